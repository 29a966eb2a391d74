//! Recovers definitions from the text that did not parse.
//!
//! One mistake can take right definitions with it. Here the open bracket makes `half` a part of `x`:
//!
//! ```text
//! let x = (1 +
//! fun half with n = n / 2
//! ```
//!
//! So the gaps between the phrases that did parse are cut into pieces, wherever a definition starts
//! at the margin, and each piece is parsed alone. The cuts are made on tokens, so nothing is taken
//! from inside a comment.

use std::rc::Rc;

use crate::language::limits::MAX_SOURCE_BYTES;
use crate::language::syntax::{
    Layout, LinePosition, Phrase, Program, Token, TokenKind, Unparsed, code_tokens,
};
use crate::language::term::{Binder, Name, Span};
use crate::program::Analyser;

/// Which pieces of a gap are recovered.
#[derive(Clone, Copy, PartialEq)]
enum Recovery {
    /// Only a piece that is exactly one definition.
    Cautious,
    /// Also a definition that is followed by other phrases, or by another language's comment.
    Generous,
}

impl Analyser<'_> {
    /// The phrases of `program`, which is the text at `whole`, with the definitions that can be
    /// recovered between them. The remaining text becomes [`Phrase::Unparsed`].
    pub fn salvage(&self, program: Program, whole: Span) -> Vec<Phrase> {
        self.fill_gaps(program, whole, Recovery::Cautious)
    }

    /// Like [`Self::salvage`], for marking. There a lost definition costs marks, while a fragment
    /// that is taken for an expression does no harm, because it is neither checked nor run.
    pub fn salvage_generously(&self, program: Program, whole: Span) -> Vec<Phrase> {
        self.fill_gaps(program, whole, Recovery::Generous)
    }

    fn fill_gaps(&self, program: Program, whole: Span, recovery: Recovery) -> Vec<Phrase> {
        if whole.range().len() > MAX_SOURCE_BYTES {
            return Vec::new();
        }
        if program.errors.is_empty() {
            return program.phrases;
        }
        let mut phrases = Vec::new();
        let mut gap_start = whole.start;
        for phrase in program.phrases {
            if gap_start < phrase.span().start {
                let gap = Span { start: gap_start, end: phrase.span().start, ..whole };
                phrases.extend(self.salvage_gap(gap, recovery));
            }
            gap_start = phrase.span().end;
            phrases.push(phrase);
        }
        phrases.extend(self.salvage_gap(Span { start: gap_start, ..whole }, recovery));
        phrases
    }

    fn salvage_gap(&self, gap: Span, recovery: Recovery) -> Vec<Phrase> {
        let text = self.sources.text(gap.source);
        let tokens = code_tokens(text, gap, self.dialect.language);
        let is_generous = recovery == Recovery::Generous;
        let starts_piece = |token: &Token| {
            token.position == LinePosition::Margin
                && (token.kind.begins_definition()
                    || is_generous && is_foreign_comment(token, text))
        };
        let mut phrases = Vec::new();
        for piece in tokens.chunk_by(|_, next| !starts_piece(next)) {
            if is_generous
                && piece[0].kind.begins_definition()
                && let Some(span) = span_without_ending(piece)
                && let Some(parsed) = self.parse_alone(span)
            {
                phrases.extend(parsed);
                continue;
            }
            // The last link of a chain is parted from the body that follows it.
            for part in piece.chunk_by(|last, next| !starts_body(last, next)) {
                if let Some(span) = span_without_ending(part) {
                    phrases.push(self.definition_or_unparsed(part, span));
                }
            }
        }
        phrases
    }

    /// The phrases at `span`, if all of it parses.
    fn parse_alone(&self, span: Span) -> Option<Vec<Phrase>> {
        let program = self.parse(span, Layout::Phrases);
        if program.errors.is_empty() { Some(program.phrases) } else { None }
    }

    fn definition_or_unparsed(&self, tokens: &[Token], span: Span) -> Phrase {
        if let Some([definition @ Phrase::Definition(_)]) = self.parse_alone(span).as_deref() {
            return definition.clone();
        }
        let text = self.sources.text(span.source);
        let mut names = Vec::new();
        let mut binder = None;
        for token in tokens.iter().filter(|token| token.kind == TokenKind::Name) {
            let name = Name::new(&text[token.span.range()]);
            if names.is_empty() && tokens[0].kind.begins_definition() {
                binder = Some(Binder::written(name.clone(), None, token.span));
            }
            names.push(name);
        }
        Phrase::Unparsed(Rc::new(Unparsed { span, names, binder }))
    }
}

/// Whether `token` is `(* … *)` or `/* … */` in a language that has no such comments.
fn is_foreign_comment(token: &Token, text: &str) -> bool {
    let spelling = &text[token.span.range()];
    spelling.starts_with("(*") || spelling.starts_with("/*")
}

fn starts_body(last: &Token, next: &Token) -> bool {
    last.kind == TokenKind::In && next.position == LinePosition::Margin
}

/// The span of `tokens` without a final `in` or `;;`, unless nothing else is there.
fn span_without_ending(tokens: &[Token]) -> Option<Span> {
    let is_ending =
        |token: &Token| matches!(token.kind, TokenKind::In | TokenKind::DoubleSemicolon);
    let last = tokens.iter().rfind(|token| !is_ending(token))?;
    Some(tokens[0].span.to(last.span))
}
