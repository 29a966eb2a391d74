//! Writing a phrase's tokens into a `pretty` document. Comments belong to the gaps between tokens,
//! and each gap is written once, so none is lost or moved.

use pretty::{Arena, Doc, DocAllocator, DocBuilder};

use super::COLUMNS;
use crate::language::limits::{Budget, Stop};
use crate::language::syntax::surface::{SurfacePhrase, Tree};
use crate::language::syntax::token::{LinePosition, Token, TokenKind};

/// Deeper nesting is not indented further, or its output would be quadratic.
const MAX_INDENT: isize = 48;

pub type Fragment<'a> = DocBuilder<'a, Arena<'a>>;
pub type Emitted = Result<(), Stop>;

/// What stands between two tokens, unless a comment does.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Gap {
    Tight,
    Space,
    /// A new line if what follows does not fit, up to its own first break.
    Soft,
    /// A new line if the enclosing group does not fit.
    Line,
    /// A new line, after a blank one if the text has that.
    Hard,
}

pub struct Writer<'a> {
    pub tree: &'a Tree,
    pub budget: &'a Budget,
    arena: &'a Arena<'a>,
    text: &'a str,
    tokens: &'a [Token],
    /// The first token that is not written yet.
    next: usize,
    is_gap_written: bool,
    indent: isize,
    /// The innermost group or indented part so far.
    piece: Fragment<'a>,
}

pub fn has_blank_line(text: &str, before: Token, after: Token) -> bool {
    text[before.span.end as usize..after.span.start as usize].matches('\n').nth(1).is_some()
}

impl<'a> Writer<'a> {
    /// The phrase at the start of `tokens` as text, and how many of them it has.
    pub fn render(
        phrase: &SurfacePhrase,
        text: &str,
        tokens: &[Token],
        budget: &Budget,
    ) -> Result<(String, usize), Stop> {
        let arena = &Arena::new();
        let mut writer = Writer {
            tree: &phrase.tree,
            budget,
            arena,
            text,
            tokens,
            next: 0,
            is_gap_written: true,
            indent: 0,
            piece: arena.nil(),
        };
        writer.phrase(&phrase.shape)?;
        if tokens.get(writer.next).is_some_and(|next| next.kind == TokenKind::DoubleSemicolon) {
            writer.word(Gap::Space);
        }
        Ok((writer.piece.pretty(COLUMNS).to_string(), writer.next))
    }

    /// The next token that is no comment.
    pub fn peek(&self) -> Option<Token> {
        self.tokens[self.next..].iter().copied().find(|token| token.kind != TokenKind::Comment)
    }

    pub fn is_at(&self, kind: TokenKind) -> bool {
        self.peek().is_some_and(|token| token.kind == kind)
    }

    /// Whether the author has started a line with the next token. After `=`, `in` or `->` that stays.
    pub fn is_at_line_start(&self) -> bool {
        let comments =
            self.tokens[self.next..].iter().take_while(|token| token.kind == TokenKind::Comment);
        comments.copied().chain(self.peek()).any(|token| token.position != LinePosition::Later)
    }

    pub fn is_comment_after_next(&self) -> bool {
        let is_comment = |token: &&Token| token.kind == TokenKind::Comment;
        self.tokens[self.next..].iter().skip_while(is_comment).nth(1).filter(is_comment).is_some()
    }

    pub fn group(&mut self, write: impl FnOnce(&mut Self) -> Emitted) -> Emitted {
        self.wrapped(Fragment::group, write)
    }

    pub fn indented(&mut self, by: isize, write: impl FnOnce(&mut Self) -> Emitted) -> Emitted {
        let by = if self.indent < MAX_INDENT { by } else { 0 };
        self.indent += by;
        self.wrapped(|piece| piece.nest(by), write)?;
        self.indent -= by;
        Ok(())
    }

    fn wrapped(
        &mut self,
        wrap: impl FnOnce(Fragment<'a>) -> Fragment<'a>,
        write: impl FnOnce(&mut Self) -> Emitted,
    ) -> Emitted {
        let outer = std::mem::replace(&mut self.piece, self.arena.nil());
        write(self)?;
        let inner = std::mem::replace(&mut self.piece, outer);
        self.add(wrap(inner));
        Ok(())
    }

    pub fn add(&mut self, piece: impl pretty::Pretty<'a, Arena<'a>>) {
        self.piece = self.piece.clone().append(piece);
    }

    /// Writes the next token, after `gap` unless the gap before it is written already.
    pub fn word(&mut self, gap: Gap) {
        self.gap(gap);
        if let Some(token) = self.tokens.get(self.next) {
            self.add(&self.text[token.span.range()]);
            self.next += 1;
            self.is_gap_written = false;
        }
    }

    /// Writes the tokens that start before `end`, spaced as in a header, a pattern or a type.
    pub fn words(&mut self, end: u32) {
        use TokenKind::*;
        let mut last = None::<Token>;
        while let Some(token) = self.peek().filter(|token| token.span.start < end) {
            let is_symbol = |token: Token| self.text[token.span.range()].chars().nth(1).is_none();
            let gap = match (last.map(|last| last.kind), token.kind) {
                (Some(OpenParen | OpenBracket | Sign), _) => Gap::Tight,
                (Some(Lambda), _) if last.is_some_and(is_symbol) => Gap::Tight,
                (_, CloseParen | OpenBracket | CloseBracket | Comma | Dot | Colon) => Gap::Tight,
                (Some(Comma), _) | (_, Arrow | With | Plus | Star) => Gap::Soft,
                _ => Gap::Space,
            };
            self.gap_indented(4, gap);
            self.word(gap);
            last = Some(token);
        }
    }

    /// Writes the gap before the next token.
    pub fn gap(&mut self, gap: Gap) {
        // A line that only a comment breaks must not start at the margin, like a new phrase.
        self.gap_indented(if matches!(gap, Gap::Tight | Gap::Space) { 2 } else { 0 }, gap);
    }

    pub fn gap_indented(&mut self, by: isize, mut gap: Gap) {
        if std::mem::replace(&mut self.is_gap_written, true) {
            return;
        }
        let arena = self.arena;
        let mut piece = arena.nil();
        let mut keeps_blank_line = gap == Gap::Hard;
        // Before a closer, a comment is about the code that is being closed.
        let inside = match self.peek().map(|token| token.kind) {
            Some(TokenKind::End) => 4,
            Some(TokenKind::In) => 2,
            Some(TokenKind::CloseParen | TokenKind::CloseBrace) => 1,
            _ => 0,
        };
        while let Some(&comment) =
            self.tokens.get(self.next).filter(|token| token.kind == TokenKind::Comment)
        {
            let written = &self.text[comment.span.range()];
            let is_alone = comment.position != LinePosition::Later;
            let ends_line = written.starts_with("//");
            keeps_blank_line = keeps_blank_line || is_alone;
            piece += if is_alone { self.new_line(true).nest(inside) } else { arena.space() };
            // Code is not broken for the sake of a comment at the end of its line.
            piece += if ends_line {
                self.raw(Doc::RenderLen(0, arena.alloc(Doc::BorrowedText(written))))
            } else {
                arena.text(written)
            };
            gap = match gap {
                _ if is_alone || ends_line => Gap::Hard,
                Gap::Tight => Gap::Space,
                _ => gap,
            };
            self.next += 1;
        }
        piece += match gap {
            Gap::Tight => arena.nil(),
            Gap::Space => arena.space(),
            Gap::Soft => arena.softline(),
            Gap::Line => arena.line(),
            Gap::Hard => self.new_line(keeps_blank_line),
        };
        // `pretty` indents a line as the text that comes next, so some text has to come from here.
        self.add((piece + self.raw(Doc::BorrowedText(""))).nest(by));
    }

    fn new_line(&self, keeps_blank_line: bool) -> Fragment<'a> {
        let is_blank = keeps_blank_line
            && matches!(self.tokens[self.next - 1..], [before, after, ..] if has_blank_line(self.text, before, after));
        let line = self.arena.hardline() + self.raw(Doc::BorrowedText(""));
        if is_blank { line.clone() + line } else { line }
    }

    fn raw(&self, doc: Doc<'a, pretty::RefDoc<'a>>) -> Fragment<'a> {
        DocBuilder(self.arena, doc.into())
    }
}
