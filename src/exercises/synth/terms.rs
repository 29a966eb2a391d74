//! Builds the terms that proofs are made of.

use super::present::initial;
use crate::language::term::{
    Binder, Constructor, Integer, Kind, Name, Side, Term, TypeNode, UnaryOp,
};

/// A term with a variable bound around it: the parts of a lambda, or an arm of a `match`.
pub struct Abstraction {
    pub parameter: Binder,
    pub body: Term,
}

impl Abstraction {
    pub fn uses_parameter(&self) -> bool {
        self.body.free_variables().contains(self.parameter.name())
    }
}

/// The binder of variable `number`, which has this type. The name's first letter tells `present`
/// what sort of value it is.
pub fn numbered_binder(number: usize, ty: &TypeNode) -> Binder {
    Binder::new(Name::new(&format!("{}{number}", initial(ty))), None)
}

/// The simplest value of a type that always has one.
pub fn constant(ty: &TypeNode) -> Option<Term> {
    let kind = match ty {
        TypeNode::Int => Kind::Int(Integer::ZERO),
        TypeNode::Bool => Kind::Bool(true),
        TypeNode::Unit => Kind::Unit,
        TypeNode::List(_) => Kind::Nil(None),
        TypeNode::Empty | TypeNode::Var(_) | TypeNode::Binary(..) => return None,
    };
    Some(Term::synthetic(kind))
}

/// `x`
pub fn variable(x: &Binder) -> Term {
    Term::synthetic(Kind::Var(x.name().clone()))
}

/// `lambda parameter. body`
pub fn lambda(parameter: Binder, body: Term) -> Term {
    Term::synthetic(Kind::Lambda(parameter, body))
}

/// `function argument`
pub fn call(function: &Term, argument: Term) -> Term {
    Term::synthetic(Kind::App(function.clone(), argument))
}

/// `(first, second)`
pub fn pair(first: Term, second: Term) -> Term {
    Term::synthetic(Kind::Build(Constructor::LazyPair, first, second))
}

/// `pair.1` or `pair.2`
pub fn project(side: Side, pair: &Term) -> Term {
    Term::synthetic(Kind::Unary(UnaryOp::Project(side), pair.clone()))
}

/// `$1 payload` or `$2 payload`
pub fn inject(side: Side, payload: Term) -> Term {
    Term::synthetic(Kind::Unary(UnaryOp::Inject(side), payload))
}

/// `match sum with $1 x -> … | $2 y -> … end`
pub fn match_sum(sum: Term, left: Abstraction, right: Abstraction) -> Term {
    Term::synthetic(Kind::MatchSum {
        sum,
        left: left.parameter,
        on_left: left.body,
        right: right.parameter,
        on_right: right.body,
    })
}

/// `match impossible with end`, which has every type.
pub fn absurd(impossible: Term) -> Term {
    Term::synthetic(Kind::Unary(UnaryOp::Absurd, impossible))
}
