//! Where a grammar gave up, and what it would have taken there.

use chumsky::DefaultExpected;
use chumsky::error::{Error, LabelError};
use chumsky::prelude::SimpleSpan;
use chumsky::util::MaybeRef;

use super::Tokens;
use crate::language::syntax::Expected;
use crate::language::syntax::token::{Token, TokenKind, TokenSet};

/// What a part of the grammar calls itself. Where several could come next, the greatest is named.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Category {
    /// It would only make a type or a list of parameters longer, so it is never worth naming.
    Unremarkable,
    Name,
    Type,
    Component,
    Atom,
    Expression,
    Operator,
}

#[derive(Clone, Copy, Default)]
pub struct ParseFailure {
    /// The index of the furthest token that the parser reached.
    pub at: usize,
    pub tokens: TokenSet,
    pub label: Option<Category>,
}

impl ParseFailure {
    pub fn expected(&self) -> Expected {
        use TokenKind::*;
        const CLOSERS: [TokenKind; 9] =
            [In, Then, Else, With, Bar, End, CloseParen, CloseBrace, CloseBracket];
        const SEPARATORS: [TokenKind; 10] =
            [Nil, Inject1, Inject2, Equal, Dot, Is, Arrow, DoubleColon, OpenBracket, Comma];
        let among = |kinds: &[TokenKind], some: fn(Vec<TokenKind>) -> Expected| {
            let kinds: Vec<_> =
                kinds.iter().copied().filter(|&kind| self.tokens.contains(kind)).collect();
            if kinds.is_empty() { Expected::Continuation } else { some(kinds) }
        };
        match self.label {
            Some(Category::Operator) => among(&CLOSERS, Expected::Closer),
            Some(Category::Expression) => Expected::Expression,
            Some(Category::Atom) => Expected::Atom,
            Some(Category::Component) => Expected::Component,
            Some(Category::Type) => Expected::Type,
            Some(Category::Name) => Expected::Name,
            Some(Category::Unremarkable) | None => {
                among(&[&SEPARATORS[..], &CLOSERS].concat(), Expected::OneOf)
            }
        }
    }
}

impl<'a> Error<'a, Tokens<'a>> for ParseFailure {
    fn merge(self, other: ParseFailure) -> ParseFailure {
        ParseFailure {
            at: self.at,
            tokens: self.tokens.union(other.tokens),
            label: self.label.max(other.label),
        }
    }
}

impl<'a> LabelError<'a, Tokens<'a>, DefaultExpected<'a, Token>> for ParseFailure {
    fn expected_found<Labels: IntoIterator<Item = DefaultExpected<'a, Token>>>(
        _: Labels,
        _: Option<MaybeRef<'a, Token>>,
        span: SimpleSpan,
    ) -> ParseFailure {
        ParseFailure { at: span.start, ..ParseFailure::default() }
    }
}

impl<'a> LabelError<'a, Tokens<'a>, Category> for ParseFailure {
    fn expected_found<Labels: IntoIterator<Item = Category>>(
        labels: Labels,
        _: Option<MaybeRef<'a, Token>>,
        span: SimpleSpan,
    ) -> ParseFailure {
        ParseFailure {
            at: span.start,
            tokens: TokenSet::default(),
            label: labels.into_iter().max(),
        }
    }

    fn label_with(&mut self, label: Category) {
        self.tokens = TokenSet::default();
        self.label = Some(label);
    }
}
