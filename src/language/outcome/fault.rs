//! Why an evaluation has no value.

use crate::language::limits::Stop;
use crate::language::term::{
    BinaryOp, Constructor, Kind, Name, Span, Term, Type, TypeNode, TypeOperator, UnaryOp,
};

/// How many of the innermost pending calls a fault keeps.
pub const MAX_CALLS_SHOWN: usize = 32;

/// How much of an offending value is kept for the error message.
pub const OFFENDER_PARTS: usize = 200;

pub struct Fault {
    pub cause: Cause,
    /// The expression that was being evaluated.
    pub term: Option<Term>,
    /// The calls that led here, innermost first.
    pub calls: Vec<CallSite>,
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
pub struct CallSite {
    pub site: Span,
    pub function: Option<Name>,
}

/// A sort of value: what a construct takes, or what it was given.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sort {
    Integer,
    Boolean,
    Function,
    List,
    NonEmptyList,
    Pair,
    Sum,
    Nothing,
}

impl Sort {
    pub fn of_value(value: &Term) -> Sort {
        match value.kind() {
            Kind::Int(_) => Sort::Integer,
            Kind::Bool(_) => Sort::Boolean,
            Kind::Lambda(..) => Sort::Function,
            Kind::Nil(_) | Kind::Build(Constructor::Cons | Constructor::LazyCons, ..) => Sort::List,
            Kind::Build(..) => Sort::Pair,
            Kind::Unary(UnaryOp::Inject(_), _) => Sort::Sum,
            _ => Sort::Nothing,
        }
    }

    pub fn of_type(ty: &Type) -> Sort {
        match ty.nodes()[ty.root()] {
            TypeNode::Int => Sort::Integer,
            TypeNode::Bool => Sort::Boolean,
            TypeNode::List(_) => Sort::List,
            TypeNode::Binary(TypeOperator::Function, ..) => Sort::Function,
            TypeNode::Binary(TypeOperator::Product, ..) => Sort::Pair,
            TypeNode::Binary(TypeOperator::Sum, ..) => Sort::Sum,
            _ => Sort::Nothing,
        }
    }

    /// What `term` takes as its child at `index`.
    pub fn wanted_by(term: &Term, index: usize) -> Sort {
        use BinaryOp::*;
        match term.kind() {
            Kind::If(..) | Kind::Unary(UnaryOp::Not, _) | Kind::Binary(And | Or, ..) => {
                Sort::Boolean
            }
            Kind::Binary(Add | Subtract | Multiply | Divide(_), ..)
            | Kind::Binary(Less | Greater | AtMost | IntEqual | ScalarEqual | AlphaEqual, ..)
            | Kind::Unary(UnaryOp::Negate, _) => Sort::Integer,
            Kind::MatchList { .. } | Kind::Unary(UnaryOp::IsNil, _) => Sort::List,
            Kind::Unary(UnaryOp::ListPart(_), _) => Sort::NonEmptyList,
            Kind::Unary(UnaryOp::Project(_), _) => Sort::Pair,
            Kind::Unary(UnaryOp::Absurd, _) => Sort::Nothing,
            Kind::MatchSum { .. } | Kind::Case(..) if index == 0 => Sort::Sum,
            Kind::App(..)
            | Kind::Unary(UnaryOp::Fix, _)
            | Kind::MatchSum { .. }
            | Kind::Case(..) => Sort::Function,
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
            | Kind::Annotated(..) => Sort::Nothing,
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
