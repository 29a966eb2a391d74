//! The place of a mistake, and the questions that hints ask about the tokens around it.
//!
//! The phrase does not parse, so there is no tree, and a hint works with indices into its tokens.
//! In `if a: 1`, `here` is 2, `is_at(Colon)` and `is_after(Name)` hold, and `text_at(0)` is "if".
//! A question about an index that has no token gets the answer "no", or an empty text.
//!
//! This file asks about single tokens, `structure` finds brackets and operands, and `edits` builds
//! repairs.

mod edits;
mod structure;
#[cfg(test)]
mod tests;

use std::ops::Range;

pub use structure::StopAt;

use super::idea::Idea;
use crate::language::syntax::TokenKind::{self, *};
use crate::language::syntax::{Expected, Language, LinePosition, Token};
use crate::language::term::Span;
use crate::program::hints::hint::Hint;

pub type Habit = Hint<fn(&Site) -> Option<Idea>>;

/// The most tokens that the lexer makes of another language's symbol, such as `!==`.
const MAX_SYMBOL_TOKENS: usize = 3;

/// A syntax error, or a foreign word: an unbound name that may be another language's keyword.
#[derive(Clone, Copy)]
pub struct Site<'a> {
    pub text: &'a str,
    pub language: Language,
    /// The tokens of the phrase, without its comments.
    pub tokens: &'a [Token],
    /// The index of the offending token. It is `tokens.len()` if the phrase ends too soon.
    pub here: usize,
    /// What the parser expected here. It is `None` at a foreign word.
    pub expected: Option<&'a Expected>,
    /// The token that began the construct that the parser was reading, such as `(` or `match`.
    pub opener: Option<Token>,
    /// Whether the program has a definition of this name.
    pub is_defined: &'a dyn Fn(&str) -> bool,
}

/// The language.
impl Site<'_> {
    pub fn is_lambda_plus(&self) -> bool {
        self.language == Language::Plus
    }

    pub fn language_has_operator(&self, kind: TokenKind) -> bool {
        self.language.operators().iter().any(|op| op.token() == kind)
    }

    /// Words such as "λ+ has no loops", with the name of the current language.
    pub fn language_has_no(&self, what: &str) -> String {
        format!("{} has no {what}", self.language.title())
    }
}

/// The token at any index.
impl<'a> Site<'a> {
    /// The index before `index`. Before the first token, it is an index that has no token.
    pub fn previous(&self, index: usize) -> usize {
        index.checked_sub(1).unwrap_or(self.tokens.len())
    }

    pub fn kind_at(&self, index: usize) -> Option<TokenKind> {
        self.tokens.get(index).map(|token| token.kind)
    }

    pub fn text_at(&self, index: usize) -> &'a str {
        self.tokens.get(index).map_or("", |token| &self.text[token.span.range()])
    }

    /// All the text from the token at `index` on, comments included.
    pub fn text_from(&self, index: usize) -> &'a str {
        self.tokens.get(index).map_or("", |token| &self.text[token.span.start as usize..])
    }

    /// The text from the token at `index` to the end of its line.
    pub fn line_from(&self, index: usize) -> &'a str {
        self.text_from(index).lines().next().unwrap_or_default()
    }

    pub fn is_kind(&self, index: usize, kind: TokenKind) -> bool {
        self.kind_at(index) == Some(kind)
    }

    pub fn is_any_kind(&self, index: usize, kinds: &[TokenKind]) -> bool {
        self.kind_at(index).is_some_and(|kind| kinds.contains(&kind))
    }

    /// Whether the token at `index` is written as one of `texts`.
    pub fn is_text(&self, index: usize, texts: &[&str]) -> bool {
        texts.contains(&self.text_at(index))
    }

    /// Whether an operand can end with the token at `index`, as it can with `x`, `1` or `)`.
    pub fn ends_operand(&self, index: usize) -> bool {
        self.kind_at(index).is_some_and(TokenKind::can_end_phrase)
    }

    pub fn begins_definition(&self, index: usize) -> bool {
        self.kind_at(index).is_some_and(TokenKind::begins_definition)
    }

    /// Whether there is no space between the token at `index` and the one before it.
    pub fn touches_previous(&self, index: usize) -> bool {
        match (self.tokens.get(self.previous(index)), self.tokens.get(index)) {
            (Some(previous), Some(token)) => previous.span.end == token.span.start,
            _ => false,
        }
    }

    pub fn starts_line(&self, index: usize) -> bool {
        index == 0
            || self.tokens.get(index).is_some_and(|token| token.position != LinePosition::Later)
    }
}

/// Ranges of tokens.
impl<'a> Site<'a> {
    /// The span of `tokens`. An empty range stands for the point just after the token before it.
    pub fn span_of(&self, tokens: Range<usize>) -> Span {
        match self.tokens.get(tokens.clone()) {
            Some([first, .., last]) => first.span.to(last.span),
            Some([only]) => only.span,
            Some([]) | None => {
                let mut earlier = self.tokens.iter().take(tokens.start.max(1));
                earlier.next_back().map_or(Span::NOWHERE, |last| last.span.after())
            }
        }
    }

    pub fn text_of(&self, tokens: Range<usize>) -> &'a str {
        &self.text[self.span_of(tokens).range()]
    }

    /// The index of the last token of this kind among `tokens`.
    pub fn find_last(&self, tokens: Range<usize>, kind: TokenKind) -> Option<usize> {
        tokens.rev().find(|&index| self.is_kind(index, kind))
    }

    pub fn contains_kind(&self, tokens: Range<usize>, kind: TokenKind) -> bool {
        self.find_last(tokens, kind).is_some()
    }

    pub fn contains_text(&self, mut tokens: Range<usize>, text: &str) -> bool {
        tokens.any(|index| self.text_at(index) == text)
    }

    /// Whether `name` appears anywhere in the phrase, so that a repair cannot safely bind it.
    pub fn mentions(&self, name: &str) -> bool {
        self.contains_text(0..self.tokens.len(), name)
    }

    /// Whether the phrase has fewer tokens of the kind `scarce` than of the kind `other`.
    pub fn has_fewer(&self, scarce: TokenKind, other: TokenKind) -> bool {
        let count = |kind| self.tokens.iter().filter(|token| token.kind == kind).count();
        count(scarce) < count(other)
    }
}

/// What the parser was doing.
impl Site<'_> {
    pub fn expects(&self, expected: &Expected) -> bool {
        self.expected == Some(expected)
    }

    /// Whether the parser named this token as one that could have come here.
    pub fn allows(&self, kind: TokenKind) -> bool {
        self.expected.is_some_and(|expected| expected.allows(kind))
    }

    pub fn is_opened_by(&self, kind: TokenKind) -> bool {
        self.opener.is_some_and(|opener| opener.kind == kind)
    }

    pub fn opener_index(&self) -> Option<usize> {
        let opener = self.opener?;
        self.tokens.iter().position(|&token| token == opener)
    }
}

/// The offending token, and its neighbours.
impl<'a> Site<'a> {
    /// The index `count` tokens before here. Before the first token, it is one that has no token.
    pub fn back(&self, count: usize) -> usize {
        self.here.checked_sub(count).unwrap_or(self.tokens.len())
    }

    pub fn text_here(&self) -> &'a str {
        self.text_at(self.here)
    }

    pub fn is_at(&self, kind: TokenKind) -> bool {
        self.is_kind(self.here, kind)
    }

    /// Whether the tokens from here on start with `kinds`.
    pub fn is_at_sequence(&self, kinds: &[TokenKind]) -> bool {
        self.is_sequence(self.here, kinds)
    }

    /// Whether the token here is written as one of `texts`.
    pub fn is_at_text(&self, texts: &[&str]) -> bool {
        self.is_text(self.here, texts)
    }

    /// Whether the token here is an unbound name, and not a syntax error.
    pub fn is_at_unbound_name(&self) -> bool {
        self.expected.is_none()
    }

    /// Whether the token here is one of `words`, and the program does not bind that name itself.
    pub fn is_at_foreign_word(&self, words: &[&str]) -> bool {
        self.is_at_unbound_name() && self.is_at_text(words)
    }

    pub fn is_at_end(&self) -> bool {
        self.here == self.tokens.len()
    }

    pub fn is_after(&self, kind: TokenKind) -> bool {
        self.is_kind(self.back(1), kind)
    }

    /// Whether the tokens before here end with `kinds`.
    pub fn is_after_sequence(&self, kinds: &[TokenKind]) -> bool {
        self.is_sequence(self.back(kinds.len()), kinds)
    }

    pub fn is_after_operand(&self) -> bool {
        self.ends_operand(self.back(1))
    }

    /// Whether an expression has just ended, and the token here cannot be meant to continue it.
    pub fn is_at_expression_end(&self) -> bool {
        if !self.is_after_operand() {
            return false;
        }
        let Some(kind) = self.kind_at(self.here) else { return true };
        (kind.is_closer() && !self.is_at_stray_closer())
            || kind.begins_definition()
            || kind == DoubleSemicolon
    }

    /// Whether the token here closes or continues a construct that was never begun, as the `)` of
    /// `1 + 2)` does.
    pub fn is_at_stray_closer(&self) -> bool {
        let Some(closer) = self.kind_at(self.here) else { return false };
        if !closer.is_closer() || matches!(closer, Bar | Comma | End) {
            return false;
        }
        let earlier = &self.tokens[..self.here];
        let opened = earlier.iter().filter(|token| is_opener_for(token.kind, closer)).count();
        let closed = earlier.iter().filter(|token| token.kind == closer).count();
        opened <= closed
    }

    /// Whether the token here is the comma of a number such as `1,000`.
    pub fn is_at_thousands_separator(&self) -> bool {
        self.is_after(Int)
            && self.is_at_sequence(&[Comma, Int])
            && self.touches_previous(self.here + 1)
            && self.text_at(self.here + 1).len() == 3
    }

    /// The tokens that spell `symbol`, if the token here is one of them.
    ///
    /// The lexer splits a symbol that it does not know, so `!=` is two tokens, and the error may
    /// be at either.
    pub fn find_symbol(&self, symbol: &str) -> Option<Range<usize>> {
        for start in self.here.saturating_sub(MAX_SYMBOL_TOKENS - 1)..=self.here {
            let last_end = (start + MAX_SYMBOL_TOKENS).min(self.tokens.len());
            for end in self.here + 1..=last_end {
                if self.text_of(start..end) == symbol {
                    return Some(start..end);
                }
            }
        }
        None
    }

    /// The tokens of the first of `symbols` that [`find_symbol`](Self::find_symbol) finds.
    pub fn find_any_symbol(&self, symbols: &[&str]) -> Option<Range<usize>> {
        symbols.iter().find_map(|symbol| self.find_symbol(symbol))
    }

    fn is_sequence(&self, start: usize, kinds: &[TokenKind]) -> bool {
        kinds.iter().enumerate().all(|(offset, &kind)| self.is_kind(start + offset, kind))
    }
}

/// Whether `opener` begins a construct that `closer` closes or continues.
fn is_opener_for(opener: TokenKind, closer: TokenKind) -> bool {
    match closer {
        Then | Else => opener == If,
        In => opener.begins_definition(),
        With => matches!(opener, Match | Fun),
        _ => opener.closing_bracket() == Some(closer),
    }
}
