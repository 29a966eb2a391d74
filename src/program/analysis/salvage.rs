//! What can still be known of the text that did not parse.

use std::rc::Rc;

use crate::language::limits::MAX_SOURCE_BYTES;
use crate::language::syntax::{
    Layout, LinePosition, Phrase, Program, Token, TokenKind, Unparsed, code_tokens,
};
use crate::language::term::{Binder, Name, Span};
use crate::program::Analyser;

impl Analyser<'_> {
    /// The phrases of `program`, which is the text at `whole`, with what lies between them.
    pub fn salvage(&self, program: Program, whole: Span) -> Vec<Phrase> {
        if whole.range().len() > MAX_SOURCE_BYTES {
            return Vec::new();
        }
        let (mut phrases, mut done, is_sound) =
            (Vec::new(), whole.start, program.errors.is_empty());
        for phrase in program.phrases {
            if !is_sound && done < phrase.span().start {
                self.salvage_gap(
                    Span { start: done, end: phrase.span().start, ..whole },
                    &mut phrases,
                );
            }
            done = phrase.span().end;
            phrases.push(phrase);
        }
        if !is_sound {
            self.salvage_gap(Span { start: done, ..whole }, &mut phrases);
        }
        phrases
    }

    /// One broken link takes a whole chain with it, so each link at the margin is read again alone.
    fn salvage_gap(&self, gap: Span, phrases: &mut Vec<Phrase>) {
        let text = self.sources.text(gap.source);
        let tokens = code_tokens(text, gap, self.dialect.language);
        let starts_piece = |last: &Token, token: &Token| {
            token.position == LinePosition::Margin
                && (token.kind.begins_definition() || last.kind == TokenKind::In)
        };
        let name = |token: &Token| Name::new(&text[token.span.range()]);
        for piece in tokens.chunk_by(|last, next| !starts_piece(last, next)) {
            let is_ending =
                |token: &Token| matches!(token.kind, TokenKind::In | TokenKind::DoubleSemicolon);
            let Some(last) = piece.iter().rfind(|token| !is_ending(token)) else { continue };
            let span = piece[0].span.to(last.span);
            let mut again = self.parse(span, Layout::Phrases);
            if again.errors.is_empty() && matches!(again.phrases[..], [Phrase::Definition(_)]) {
                phrases.extend(again.phrases.pop());
                continue;
            }
            let names = piece.iter().filter(|token| token.kind == TokenKind::Name);
            let first = names.clone().next().filter(|_| piece[0].kind.begins_definition());
            let binder = first.map(|token| Binder::written(name(token), None, token.span));
            phrases.push(Phrase::Unparsed(Rc::new(Unparsed {
                span,
                names: names.map(name).collect(),
                binder,
            })));
        }
    }
}
