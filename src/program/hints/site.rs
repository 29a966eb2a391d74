//! The tokens around a syntax error, and the questions that hints ask about them.

use std::cell::OnceCell;

use super::hint::{Advice, Hint};
use crate::language::limits::Budget;
use crate::language::syntax::{Edit, Expected, Language, Token, TokenKind, edited, parse_all};
use crate::language::term::Span;

/// No repair is tried on a longer phrase.
const LONGEST_REPAIRED: usize = 30_000;

pub type SyntaxHint = Hint<fn(&ErrorSite) -> Option<Advice>>;

/// The place where a phrase stopped making sense.
pub struct ErrorSite<'a> {
    pub text: &'a str,
    pub language: Language,
    pub phrase: Span,
    pub before: &'a [Token],
    /// The offending token and those after it. Empty at the end of the phrase.
    pub rest: &'a [Token],
    pub expected: &'a Expected,
    pub opener: Option<Token>,
    pub budget: &'a Budget,
    /// How many errors the phrase has as it stands.
    pub errors_before: OnceCell<usize>,
}

impl ErrorSite<'_> {
    pub fn is_plus(&self) -> bool {
        self.language == Language::Plus
    }

    /// "λ+ has no `what`"
    pub fn lacks(&self, what: &str) -> String {
        format!("{} has no {what}", self.language.title())
    }

    pub fn has_operator(&self, kind: TokenKind) -> bool {
        self.language.operators().iter().any(|op| op.token() == kind)
    }

    pub fn spelt(&self, token: &Token) -> &str {
        &self.text[token.span.range()]
    }

    /// The offending token as it is written, or nothing at the end of the phrase.
    pub fn word(&self) -> &str {
        self.rest.first().map_or("", |token| self.spelt(token))
    }

    pub fn is(&self, words: &[&str]) -> bool {
        words.contains(&self.word())
    }

    /// Whether the tokens from the error on start with these.
    pub fn finds(&self, kinds: &[TokenKind]) -> bool {
        self.rest.iter().map(|token| &token.kind).take(kinds.len()).eq(kinds)
    }

    /// Whether the tokens before the error end with these.
    pub fn follows(&self, kinds: &[TokenKind]) -> bool {
        self.before.iter().rev().map(|token| &token.kind).take(kinds.len()).eq(kinds.iter().rev())
    }

    pub fn follows_operand(&self) -> bool {
        self.before.last().is_some_and(|token| token.kind.can_end_phrase())
    }

    /// Whether the offending token is the second half of `++` or its like.
    pub fn doubles(&self, kind: TokenKind) -> bool {
        self.follows(&[kind])
            && self.finds(&[kind])
            && self.before[self.before.len() - 1].span.end == self.rest[0].span.start
    }

    pub fn opened_by(&self, kind: TokenKind) -> bool {
        self.opener.is_some_and(|opener| opener.kind == kind)
    }

    /// The names with which `tokens` start.
    pub fn leading_names<'t>(&self, tokens: impl IntoIterator<Item = &'t Token>) -> Vec<&str> {
        let names = tokens.into_iter().take_while(|token| token.kind == TokenKind::Name);
        names.take(9).map(|token| self.spelt(token)).collect()
    }

    /// The name before the error, and those that follow it.
    pub fn names_in_a_row(&self) -> Vec<&str> {
        self.leading_names(self.before.last().into_iter().chain(self.rest))
    }

    /// What comes after those.
    pub fn after_names(&self) -> Option<TokenKind> {
        self.rest.iter().map(|token| token.kind).find(|&kind| kind != TokenKind::Name)
    }

    /// Whether the offending word looks like an attempt at a type.
    pub fn is_type_like(&self) -> bool {
        self.finds(&[TokenKind::Name])
            && (self.word().starts_with(char::is_uppercase)
                || self.is(&["int", "bool", "list", "unit"]))
    }

    /// Whether `edits` remove an error. A long chain can have others, which they need not mend.
    fn mends(&self, edits: &[Edit]) -> bool {
        let errors_with = |edits: &[Edit]| {
            let text = edited(self.text, self.phrase, edits);
            parse_all(&text, self.phrase.source, self.language, self.budget).errors.len()
        };
        self.phrase.range().len() <= LONGEST_REPAIRED
            && errors_with(edits) < *self.errors_before.get_or_init(|| errors_with(&[]))
    }

    /// Advice that is given only if `fix` works.
    pub fn tried(&self, fix: Vec<Edit>, text: impl Into<String>) -> Option<Advice> {
        self.mends(&fix).then(|| Advice { text: text.into(), fix })
    }

    /// Advice that is right anyway, and comes with `fix` if that works.
    pub fn offer(&self, fix: Vec<Edit>, text: impl Into<String>) -> Advice {
        Advice { text: text.into(), fix: if self.mends(&fix) { fix } else { Vec::new() } }
    }

    /// The same, where the fix is to write `meant` for the offending token.
    pub fn offer_word(&self, meant: &str, text: &str) -> Advice {
        self.offer(vec![Edit::replace(self.rest[0].span, meant)], text)
    }
}
