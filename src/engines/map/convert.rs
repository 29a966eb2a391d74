//! The other engines' values as this one's, so that it can use their definitions.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{Closure, Env, Value};
use crate::engines::machine::{self, Closed, Evaluator};
use crate::language::limits::{Budget, Stop};
use crate::language::term::{Constructor, Integer, Kind, NodeKey, Side, Term, UnaryOp};

/// Converts a shared part once. What it has converted must outlive it.
pub struct Converter<'a> {
    machine: &'a Evaluator,
    budget: &'a Budget,
    values: FxHashMap<*const (), Value>,
    terms: FxHashMap<NodeKey, Value>,
}

impl<'a> Converter<'a> {
    pub fn new(machine: &'a Evaluator, budget: &'a Budget) -> Self {
        Converter { machine, budget, values: FxHashMap::default(), terms: FxHashMap::default() }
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
                Closure(_) | Partial(_) => Value::Function(self.closed(value)?),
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
                env.define(free, self.value(value)?);
            }
        }
        for local in &locals {
            let value = match self.machine.fixed_point(local) {
                Some(fix) => Value::Fix(self.budget.descend(|| self.closure(fix))?),
                None => self.value(&local.value)?,
            };
            env.bind(local.name(), value);
        }
        Ok(Rc::new(Closure::of(env, term, name)))
    }
}
