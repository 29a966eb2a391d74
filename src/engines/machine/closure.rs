//! A closure as the rules see it: a term, and what its free names stand for.

use super::code::{Bytecode, Role, Variable};
use super::value::FlatClosure;
use super::{Datum, Environment, Evaluator};
use crate::language::term::{Kind, Name, Term};

#[derive(Clone)]
pub struct Captured {
    pub(super) variable: Variable,
    pub value: Datum,
}

impl Captured {
    pub(super) fn new(name: &Name, role: Role, value: Datum) -> Captured {
        Captured { variable: Variable { name: name.clone(), role }, value }
    }

    pub fn name(&self) -> &Name {
        &self.variable.name
    }
}

pub struct Closed {
    pub term: Term,
    /// The name that the function was defined with.
    pub name: Option<Name>,
    /// The local variables. A later one hides an earlier one of the same name.
    pub locals: Vec<Captured>,
    pub definitions: Environment,
}

impl Closed {
    /// Steps inside a `lambda` or `fix`, whose variable then holds `value`.
    pub(super) fn enter(mut self, role: Role, value: Datum) -> Closed {
        let scope = match self.term.kind() {
            Kind::Lambda(parameter, body) => Some((parameter, body)),
            other => other.as_fixed_point(),
        };
        if let Some((binder, body)) = scope {
            self.locals.push(Captured::new(binder.name(), role, value));
            self.term = body.clone();
        }
        self
    }
}

impl Bytecode {
    /// The term that a closure was made from, which for a recursive function is the whole `fix`.
    pub(super) fn origin(&self, closure: &FlatClosure) -> Closed {
        let function = self.function(closure.function.get());
        let mut locals = Vec::new();
        if let Some(outermost) = &function.outermost {
            locals.push(outermost.clone());
        }
        for (variable, value) in function.captures.iter().zip(closure.values.iter()) {
            locals.push(Captured { variable: variable.clone(), value: value.clone() });
        }
        Closed {
            term: function.term.clone(),
            name: function.name.clone(),
            locals,
            definitions: function.definitions.environment().clone(),
        }
    }

    /// A function as a `lambda`, a lazy value as its constructor, and a suspension as its `fix`.
    pub(super) fn closed(&self, value: &Datum) -> Option<Closed> {
        match value {
            Datum::Closure(closure) if closure.given == 0 => {
                let origin = self.origin(closure);
                let is_recursive = origin.term.kind().as_fixed_point().is_some();
                Some(if is_recursive {
                    origin.enter(Role::Recursive, value.clone())
                } else {
                    origin
                })
            }
            Datum::Closure(partial) => {
                let mut closed = self.closed(partial.values.get(0))?;
                for argument in partial.values.iter().skip(1) {
                    closed = closed.enter(Role::Value, argument.clone());
                }
                Some(Closed { name: None, ..closed })
            }
            Datum::LazyPair(lazy) | Datum::LazyCons(lazy) => Some(self.origin(&lazy.closure)),
            _ => None,
        }
    }
}

impl Evaluator {
    /// The term and the environment inside `value`, if it has them.
    pub fn closed(&self, value: &Datum) -> Option<Closed> {
        self.program.closed(value)
    }

    /// The `fix` that a variable stands for, if one binds it.
    pub fn fixed_point(&self, binding: &Captured) -> Option<Closed> {
        match &binding.value {
            Datum::Closure(closure) if binding.variable.role != Role::Value => {
                Some(self.program.origin(closure))
            }
            Datum::LazyPair(fix) if binding.variable.role == Role::Suspended => {
                Some(self.program.origin(&fix.closure))
            }
            _ => None,
        }
    }
}
