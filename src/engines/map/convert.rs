//! The other engines' values as this one's, so that it can use their definitions.

use std::cell::Cell;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{Closure, Env, Origin, Value};
use crate::engines::machine::{self, Closed, Evaluator};
use crate::language::limits::{Budget, Stop};
use crate::language::term::{
    Binder, Constructor, Integer, Kind, Name, NodeKey, Side, Span, Term, UnaryOp,
};

/// Converts a shared part once. What it has converted must outlive it.
pub struct Converter<'a> {
    machine: &'a Evaluator,
    budget: &'a Budget,
    values: FxHashMap<*const (), Value>,
    terms: FxHashMap<NodeKey, Value>,
    /// If closures are to have frames, the count of frames so far.
    pub frames_made: Option<&'a Cell<u64>>,
}

impl<'a> Converter<'a> {
    pub fn new(machine: &'a Evaluator, budget: &'a Budget) -> Self {
        Converter {
            machine,
            budget,
            values: FxHashMap::default(),
            terms: FxHashMap::default(),
            frames_made: None,
        }
    }

    /// A term that is a value, as the rules give it.
    pub fn term(&mut self, term: &Term) -> Result<Value, Stop> {
        if let Some(value) = term.key().and_then(|key| self.terms.get(&key)) {
            return Ok(value.clone());
        }
        let closure = || Closure::new(&Env::default(), term, None);
        let value = self.budget.descend(|| {
            Ok::<_, Stop>(match term.kind() {
                Kind::Int(integer) => Value::Int(integer.clone()),
                Kind::Bool(truth) => Value::Bool(*truth),
                Kind::Unit => Value::Unit,
                Kind::Nil(_) => Value::Nil,
                Kind::Build(lazy, ..) if lazy.is_lazy() => Value::Lazy(*lazy, closure()),
                Kind::Build(strict, a, b) => Value::built(*strict, self.term(a)?, self.term(b)?),
                Kind::Unary(UnaryOp::Inject(side), a) => Value::injected(*side, self.term(a)?),
                _ => Value::Function(closure()),
            })
        })?;
        if let Some(key) = term.key() {
            self.terms.insert(key, value.clone());
        }
        Ok(value)
    }

    /// A value of the machine. Its closures keep their environments.
    pub fn value(&mut self, value: &machine::Datum) -> Result<Value, Stop> {
        use machine::Datum::*;
        if let Some(known) = value.address().and_then(|address| self.values.get(&address)) {
            return Ok(known.clone());
        }
        let converted = self.budget.descend(|| {
            let mut built = |constructor, parts: &machine::Parts| {
                Ok::<_, Stop>(Value::built(
                    constructor,
                    self.value(&parts.first)?,
                    self.value(&parts.second)?,
                ))
            };
            Ok::<_, Stop>(match value {
                Int(small) => Value::Int(Integer::Small(*small)),
                Big(big) => Value::Int(Integer::Big(big.clone())),
                False => Value::Bool(false),
                True => Value::Bool(true),
                Unit => Value::Unit,
                Nil => Value::Nil,
                Cons(parts) => built(Constructor::Cons, parts)?,
                Pair(parts) => built(Constructor::Pair, parts)?,
                Left(parts) => Value::injected(Side::Left, self.value(&parts.first)?),
                Right(parts) => Value::injected(Side::Right, self.value(&parts.first)?),
                LazyPair(_) => Value::Lazy(Constructor::LazyPair, self.closed(value)?),
                LazyCons(_) => Value::Lazy(Constructor::LazyCons, self.closed(value)?),
                Closure(_) => Value::Function(self.closed(value)?),
            })
        })?;
        if let Some(address) = value.address() {
            self.values.insert(address, converted.clone());
        }
        Ok(converted)
    }

    fn closed(&mut self, value: &machine::Datum) -> Result<Rc<Closure>, Stop> {
        let closed = self.machine.closed(value);
        self.closure(closed.unwrap_or_else(|| unreachable!("the value has a closure")))
    }

    fn closure(&mut self, closed: Closed) -> Result<Rc<Closure>, Stop> {
        let Closed { term, name, locals, definitions } = closed;
        let mut env = Env::default();
        for free in term.free_variables().iter() {
            if let Some(value) = definitions.get(free) {
                let value = self.value(value)?;
                self.extend(&mut env, Origin::Definition, free, value);
            }
        }
        for local in &locals {
            let value = match self.machine.fixed_point(local) {
                Some(fix) => Value::Fix(self.budget.descend(|| self.closure(fix))?),
                None => self.value(&local.value)?,
            };
            let origin = if matches!(value, Value::Fix(_)) { Origin::Fix } else { Origin::Let };
            self.extend(&mut env, origin, local.name(), value);
        }
        Ok(Rc::new(Closure::of(env, term, name)))
    }

    /// The machine keeps no frames, so each name that a closure uses gets one of its own.
    fn extend(&self, env: &mut Env, origin: Origin, name: &Name, value: Value) {
        match (self.frames_made, &origin) {
            (Some(frames_made), _) => {
                let id = frames_made.replace(frames_made.get() + 1);
                let binder = Binder::new(name.clone(), None);
                *env = env.with_frame(id, origin, Span::NOWHERE, [(&binder, value)]);
            }
            (None, Origin::Definition) => env.define(name, value),
            (None, _) => env.bind(name, value),
        }
    }
}
