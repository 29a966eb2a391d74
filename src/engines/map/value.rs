//! Values and closures.

use std::cell::OnceCell;
use std::rc::Rc;

use super::env::{Env, Frame, Origin};
use crate::language::term::{Binder, Constructor, Integer, Kind, Name, Side, Term};

#[derive(Clone, Default)]
pub enum Value {
    Int(Integer),
    Bool(bool),
    #[default]
    Unit,
    Nil,
    /// `v1 :: v2`, or a strict pair
    Built(Constructor, Rc<Halves>),
    /// `$1 v`, whose payload is the first part
    Injected(Side, Rc<Halves>),
    /// A `lambda` in its environment
    Function(Rc<Closure>),
    /// A lazy pair or cons cell in its environment
    Lazy(Constructor, Rc<Closure>),
    /// What the name of a `fix` stands for. It is unrolled when it is looked up, so it occurs only
    /// in environments.
    Fix(Rc<Closure>),
}

pub struct Halves {
    pub first: Value,
    pub second: Value,
}

/// A term, and what its free names stand for.
pub struct Closure {
    pub env: Env,
    pub term: Term,
    /// The name that it was defined with.
    pub name: Option<Name>,
    /// The values of a lazy pair's parts, once they have been evaluated to be shown. The rules never
    /// look at them.
    pub(super) known_parts: OnceCell<Box<[OnceCell<Value>; 2]>>,
}

impl Closure {
    pub(super) fn new(env: &Env, term: &Term, name: Option<&Name>) -> Rc<Closure> {
        let own_name = term.kind().as_fixed_point().map(|(binder, _)| binder.name());
        let name = name.or(term.label()).or(own_name).cloned();
        Rc::new(Closure::of(env.captured_by(term), term.clone(), name))
    }

    pub(super) fn of(env: Env, term: Term, name: Option<Name>) -> Closure {
        Closure { env, term, name, known_parts: OnceCell::new() }
    }

    /// The `x` and the `e` of `lambda x. e`.
    pub fn parameter_and_body(&self) -> (&Binder, &Term) {
        let Kind::Lambda(parameter, body) = self.term.kind() else {
            unreachable!("a function's closure holds a lambda")
        };
        (parameter, body)
    }

    /// The `f` and the `e` of `fix f is e`.
    pub(super) fn name_and_body(&self) -> (&Binder, &Term) {
        let fixed_point = self.term.kind().as_fixed_point();
        fixed_point.unwrap_or_else(|| unreachable!("only a `fix` is unrolled"))
    }

    /// The body of this `fix` in `env`, where its name stands for it.
    pub(super) fn body_in(&self, env: Env) -> Closure {
        let (_, body) = self.name_and_body();
        Closure::of(env, body.clone(), self.name.clone())
    }

    /// The body of this `fix`, with its name added to the map.
    pub(super) fn unrolled(self: &Rc<Closure>) -> Closure {
        let (f, _) = self.name_and_body();
        self.body_in(self.env.with([(f, Value::Fix(self.clone()))]))
    }

    /// One part of a lazy pair or cons cell.
    pub fn part(&self, side: Side) -> &Term {
        self.term.kind().children()[side as usize]
    }

    pub fn known_part(&self, side: Side) -> Option<&Value> {
        self.known_parts.get()?[side as usize].get()
    }

    pub fn remember_part(&self, side: Side, value: &Value) {
        self.known_parts.get_or_init(Box::default)[side as usize].get_or_init(|| value.clone());
    }

    /// If this function is the body of a `fix`: that `fix`.
    pub fn enclosing_fix(&self) -> Option<&Rc<Closure>> {
        let frame = self.env.frame().filter(|frame| matches!(frame.origin, Origin::Fix))?;
        let fix = frame.bindings[0].value.closure()?;
        if fix.name_and_body().1.id() == self.term.id() { Some(fix) } else { None }
    }

    /// If this function is what `f a` gave while `f` waits for more arguments: the frame of `a`.
    pub fn partial_application(&self) -> Option<&Rc<Frame>> {
        let frame = self.env.frame()?;
        let (_, body) = frame.function()?.parameter_and_body();
        if body.id() == self.term.id() { Some(frame) } else { None }
    }
}

impl Value {
    pub(super) fn built(constructor: Constructor, first: Value, second: Value) -> Value {
        Value::Built(constructor, Rc::new(Halves { first, second }))
    }

    pub(super) fn injected(side: Side, payload: Value) -> Value {
        Value::Injected(side, Rc::new(Halves { first: payload, second: Value::Unit }))
    }

    /// Identifies a value that has parts, for as long as it lives.
    pub fn address(&self) -> Option<*const ()> {
        match self {
            Value::Built(_, parts) | Value::Injected(_, parts) => Some(Rc::as_ptr(parts).cast()),
            other => other.closure().map(|closure| Rc::as_ptr(closure).cast()),
        }
    }

    pub fn closure(&self) -> Option<&Rc<Closure>> {
        match self {
            Value::Function(closure) | Value::Lazy(_, closure) | Value::Fix(closure) => {
                Some(closure)
            }
            _ => None,
        }
    }

    /// The name of a recursive function as the function that looking it up gives.
    pub fn as_looked_up(&self) -> Value {
        match self {
            Value::Fix(fix) if fix.term.is_function() => Value::Function(Rc::new(fix.unrolled())),
            other => other.clone(),
        }
    }

    /// After `let add5 = adder 5`, that function goes by `add5`.
    pub(super) fn name_if_anonymous(&mut self, name: &Name) {
        if let Value::Function(function) = self
            && function.name.is_none()
        {
            let env = function.env.clone();
            *function = Rc::new(Closure::of(env, function.term.clone(), Some(name.clone())));
        }
    }
}
