//! Shorthands for building terms that stand in no text.

use crate::language::term::{Binder, Integer, Kind, Name, Term};

pub fn node(kind: Kind) -> Term {
    Term::synthetic(kind)
}

pub fn named(name: &str) -> Binder {
    Binder::new(Name::new(name), None)
}

pub fn var(binder: &Binder) -> Term {
    node(Kind::Var(binder.name().clone()))
}

pub fn int(value: i64) -> Term {
    node(Kind::Int(Integer::Small(value)))
}

pub fn lambda(parameter: Binder, body: Term) -> Term {
    node(Kind::Lambda(parameter, body))
}

pub fn app(function: Term, argument: Term) -> Term {
    node(Kind::App(function, argument))
}

/// `lambda x. x`
pub fn identity(x: Binder) -> Term {
    let body = var(&x);
    lambda(x, body)
}
