//! Syntax errors, as data.

use super::token::{Token, TokenKind};
use crate::language::limits::Stop;
use crate::language::term::Span;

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
        /// The phrase up to where reading goes on, for a repair to be tried on.
        phrase: Span,
    },
    /// A form beyond the manual, under `--strict`.
    Extension(Extension),
    Stopped(Stop),
}

/// What the course adds to the manual's λ+.
#[derive(Clone, Copy, Debug)]
pub enum Extension {
    Unit,
    Pair,
    Projection,
    Sum,
    EmptyMatch,
    Annotation,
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
    pub fn allows(&self, kind: TokenKind) -> bool {
        matches!(self, Expected::OneOf(kinds) | Expected::Closer(kinds) if kinds.contains(&kind))
    }
}

impl SyntaxError {
    pub fn stopped(stop: Stop, span: Span) -> SyntaxError {
        SyntaxError { span, problem: Problem::Stopped(stop) }
    }

    pub fn is_stop(&self) -> bool {
        matches!(self.problem, Problem::Stopped(_))
    }

    /// Whether more text could still make the phrase right.
    pub fn is_unfinished(&self) -> bool {
        matches!(
            self.problem,
            Problem::Unexpected { found: None | Some(TokenKind::UnclosedComment), .. }
        )
    }
}
