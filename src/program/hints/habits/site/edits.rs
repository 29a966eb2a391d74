//! Building the edits of a repair from token indices, with the right spaces and parentheses.

use std::ops::Range;

use super::{Site, StopAt};
use crate::language::syntax::Edit;
use crate::language::syntax::TokenKind::*;
use crate::language::term::Span;

impl Site<'_> {
    pub fn replace(&self, tokens: Range<usize>, text: impl Into<String>) -> Edit {
        Edit::replace(self.span_of(tokens), text)
    }

    pub fn replace_token(&self, index: usize, text: impl Into<String>) -> Edit {
        self.replace(index..index + 1, text)
    }

    /// Replaces the token at `index`, and adds a space on each side that has none. A dot gets none
    /// before it.
    pub fn replace_spaced(&self, index: usize, word: &str) -> Edit {
        let before = if word == "." { "" } else { self.missing_space_before(index) };
        let after = self.missing_space_before(index + 1);
        self.replace_token(index, format!("{before}{word}{after}"))
    }

    /// Replaces the token at `index` together with the space before it.
    pub fn replace_with_space_before(&self, index: usize, text: &str) -> Edit {
        Edit::replace(self.span_of(index..index).to(self.tokens[index].span), text)
    }

    /// Replaces `tokens` with `expression`, in parentheses unless it would stand by itself.
    pub fn replace_with_expression(&self, tokens: Range<usize>, expression: String) -> Edit {
        let is_first = tokens.start == 0
            || self.is_kind(tokens.start - 1, OpenParen)
            || self.is_header_end(tokens.start - 1);
        let is_last =
            tokens.end == self.tokens.len() || self.is_any_kind(tokens.end, &[CloseParen, In]);
        if is_first && is_last {
            self.replace(tokens, expression)
        } else {
            self.replace(tokens, format!("({expression})"))
        }
    }

    /// Replaces `operator` and its two operands with the expression that `rewrite` makes of them.
    pub fn replace_infix(
        &self,
        operator: Range<usize>,
        stop_at: StopAt,
        rewrite: impl Fn(Range<usize>, Range<usize>) -> String,
    ) -> Option<Edit> {
        let left = self.operand_before(operator.start, stop_at)?;
        let right = self.operand_from(operator.end, stop_at)?;
        let whole = left.start..right.end;
        Some(self.replace_with_expression(whole, rewrite(left, right)))
    }

    /// Inserts `text` between the token at `index` and the one before it. The text goes straight
    /// after the earlier token, so it stays on that token's line.
    pub fn insert(&self, index: usize, text: &str) -> Edit {
        self.replace(index..index, text)
    }

    /// Removes `tokens` together with the space after them.
    pub fn remove(&self, tokens: Range<usize>) -> Edit {
        let span = self.span_of(tokens.clone());
        let end = self.tokens.get(tokens.end).map_or(span.end, |next| next.span.start);
        Edit::replace(Span { end, ..span }, "")
    }

    /// A space if the token at `index` touches the one before it, and otherwise nothing.
    pub fn missing_space_before(&self, index: usize) -> &'static str {
        if self.touches_previous(index) { " " } else { "" }
    }

    /// The text of `tokens`, in parentheses if it needs them to be one argument.
    pub fn as_argument(&self, tokens: Range<usize>) -> String {
        let is_atom =
            tokens.len() == 1 || self.matching_bracket(tokens.start) == tokens.end.checked_sub(1);
        let text = self.text_of(tokens);
        if is_atom { text.into() } else { format!("({text})") }
    }
}
