//! Syntax errors, as data.

use super::token::{Token, TokenKind, TokenSet};
use crate::limits::Stop;
use crate::term::Span;

#[derive(Clone, Debug)]
pub struct SyntaxError {
    pub span: Span,
    pub problem: Problem,
}

#[derive(Clone, Debug)]
pub enum Problem {
    Unexpected {
        expected: Expected,
        /// `None` at the end of the phrase.
        found: Option<TokenKind>,
        /// The first token of the construct that is left open.
        opener: Option<Token>,
        hint: Option<String>,
    },
    /// A form beyond the manual, named here, under `--strict`.
    Extension(&'static str),
    Stopped(Stop),
}

/// What could have come next, as a person would put it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Expected {
    Expression,
    /// An operand of a form such as `cons`.
    Atom,
    Name,
    Type,
    /// The `1` or `2` of a projection.
    Component,
    OneOf(Vec<TokenKind>),
    /// After an operand: an operator, an argument, or one of these to close what is open.
    Closer(Vec<TokenKind>),
    /// After an operand, with nothing open.
    Continuation,
}

impl Expected {
    pub(super) fn summarise(set: TokenSet) -> Expected {
        use TokenKind::*;
        const CLOSERS: [TokenKind; 9] =
            [In, Then, Else, With, Bar, End, CloseParen, CloseBrace, CloseBracket];
        const SEPARATORS: [TokenKind; 10] =
            [Nil, Inject1, Inject2, Equal, Dot, Is, Arrow, DoubleColon, OpenBracket, Comma];
        let among = |kinds: &[TokenKind]| -> Vec<TokenKind> {
            kinds.iter().copied().filter(|&kind| set.contains(kind)).collect()
        };
        let after_operand = set.contains(Plus) && set.contains(Int);
        if after_operand {
            let closers = among(&CLOSERS);
            if closers.is_empty() { Expected::Continuation } else { Expected::Closer(closers) }
        } else if set.contains(Lambda) {
            Expected::Expression
        } else if set.contains(Int) {
            if set.contains(Name) { Expected::Atom } else { Expected::Component }
        } else if set.contains(TypeVar) {
            Expected::Type
        } else if set.contains(Name) {
            Expected::Name
        } else {
            // After a type, `->` would only make that type longer.
            let mut kinds = [among(&SEPARATORS), among(&CLOSERS)].concat();
            kinds.retain(|&kind| kind != Arrow || !set.contains(Star));
            if kinds.is_empty() { Expected::Continuation } else { Expected::OneOf(kinds) }
        }
    }

    pub fn allows(&self, kind: TokenKind) -> bool {
        matches!(self, Expected::OneOf(kinds) | Expected::Closer(kinds) if kinds.contains(&kind))
    }
}

impl SyntaxError {
    /// Whether more text could still make the phrase right.
    pub fn is_unfinished(&self) -> bool {
        matches!(
            self.problem,
            Problem::Unexpected { found: None | Some(TokenKind::UnclosedComment), .. }
        )
    }
}
