//! Why an evaluation has no value.

use crate::language::limits::Stop;
use crate::language::term::{BinaryOp, Kind, Name, Span, Term, UnaryOp};

/// How many of the innermost pending calls a fault keeps.
pub const MAX_CALLS_SHOWN: usize = 32;

/// How much of an offending value is kept for the error message.
pub const OFFENDER_PARTS: usize = 200;

pub struct Fault {
    pub cause: Cause,
    /// The expression that was being evaluated.
    pub term: Option<Term>,
    /// The calls that led here, innermost first.
    pub calls: Vec<Call>,
}

pub enum Cause {
    Stuck(Stuck),
    Stopped(Stop),
}

/// The reason why no rule applies.
#[derive(Clone)]
pub enum Stuck {
    Unbound(Name),
    /// The child at `index` gave `value`, which is not what the construct takes.
    Operand {
        index: usize,
        value: Term,
    },
    DivisionByZero,
}

#[derive(Clone)]
pub struct Call {
    pub site: Span,
    pub function: Option<Name>,
}

/// The sort of value that a construct takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wanted {
    Integer,
    Boolean,
    Function,
    List,
    NonEmptyList,
    Pair,
    Sum,
    Nothing,
}

impl Wanted {
    /// What `term` takes as its child at `index`.
    pub fn by(term: &Term, index: usize) -> Wanted {
        use BinaryOp::*;
        match term.kind() {
            Kind::If(..) | Kind::Unary(UnaryOp::Not, _) | Kind::Binary(And | Or, ..) => {
                Wanted::Boolean
            }
            Kind::Binary(Add | Subtract | Multiply | Divide(_), ..)
            | Kind::Binary(Less | Greater | AtMost | IntEqual | ScalarEqual | AlphaEqual, ..)
            | Kind::Unary(UnaryOp::Negate, _) => Wanted::Integer,
            Kind::MatchList { .. } | Kind::Unary(UnaryOp::IsNil, _) => Wanted::List,
            Kind::Unary(UnaryOp::ListPart(_), _) => Wanted::NonEmptyList,
            Kind::Unary(UnaryOp::Project(_), _) => Wanted::Pair,
            Kind::Unary(UnaryOp::Absurd, _) => Wanted::Nothing,
            Kind::MatchSum { .. } | Kind::Case(..) if index == 0 => Wanted::Sum,
            Kind::App(..)
            | Kind::Unary(UnaryOp::Fix, _)
            | Kind::MatchSum { .. }
            | Kind::Case(..) => Wanted::Function,
            Kind::Int(_)
            | Kind::Bool(_)
            | Kind::Unit
            | Kind::Nil(_)
            | Kind::Var(_)
            | Kind::Build(..)
            | Kind::Unary(UnaryOp::Inject(_), _)
            | Kind::Lambda(..)
            | Kind::Let(..)
            | Kind::Fix(..)
            | Kind::Annotated(..) => Wanted::Nothing,
        }
    }
}

impl From<Stop> for Cause {
    fn from(stop: Stop) -> Cause {
        Cause::Stopped(stop)
    }
}

impl From<Stuck> for Cause {
    fn from(stuck: Stuck) -> Cause {
        Cause::Stuck(stuck)
    }
}

impl From<Stop> for Fault {
    fn from(stop: Stop) -> Fault {
        Fault { cause: stop.into(), term: None, calls: Vec::new() }
    }
}
