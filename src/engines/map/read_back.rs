//! From values to the terms that the substitution rules would have given. The substitutions that
//! `eval` put off are made here.

use rustc_hash::FxHashMap;

use super::{Closure, Env, Value};
use crate::language::limits::{Budget, Stop};
use crate::language::term::{Kind, Name, Term, UnaryOp, close};

/// Reads about `max_parts` of a value, and puts `…` for the rest.
pub fn read_back(value: &Value, max_parts: usize, budget: &Budget) -> Result<Term, Stop> {
    ValueReader { budget, parts_left: max_parts, known: FxHashMap::default() }.read(value)
}

/// `term` with its environment substituted, which is the term that the rules have in its place.
pub fn substituted(
    term: &Term,
    env: &Env,
    max_parts: usize,
    budget: &Budget,
) -> Result<Term, Stop> {
    let closure = Closure::of(env.clone(), term.clone(), None);
    ValueReader { budget, parts_left: max_parts, known: FxHashMap::default() }.closure(&closure)
}

struct ValueReader<'a> {
    budget: &'a Budget,
    parts_left: usize,
    /// Each value is read once, so the term is as small a graph as the value.
    known: FxHashMap<*const (), Term>,
}

impl ValueReader<'_> {
    fn read(&mut self, value: &Value) -> Result<Term, Stop> {
        if let Some(term) = value.address().and_then(|address| self.known.get(&address)) {
            return Ok(term.clone());
        }
        let Some(parts_left) = self.parts_left.checked_sub(1) else {
            return Ok(Term::ellipsis());
        };
        self.parts_left = parts_left;
        let term = self.budget.descend(|| self.spell_out(value))?;
        if let Some(address) = value.address() {
            self.known.insert(address, term.clone());
        }
        Ok(term)
    }

    fn spell_out(&mut self, value: &Value) -> Result<Term, Stop> {
        Ok(Term::synthetic(match value {
            Value::Int(integer) => Kind::Int(integer.clone()),
            Value::Bool(truth) => Kind::Bool(*truth),
            Value::Unit => Kind::Unit,
            Value::Nil => Kind::Nil(None),
            Value::Built(constructor, parts) => {
                Kind::Build(*constructor, self.read(&parts.first)?, self.read(&parts.second)?)
            }
            Value::Injected(side, parts) => {
                Kind::Unary(UnaryOp::Inject(*side), self.read(&parts.first)?)
            }
            Value::Function(closure) | Value::Lazy(_, closure) | Value::Fix(closure) => {
                return self.closure(closure);
            }
        }))
    }

    #[inline(never)]
    fn closure(&mut self, Closure { env, term, name, .. }: &Closure) -> Result<Term, Stop> {
        let budget = self.budget;
        let meaning = |free: &Name| {
            let Some(value) = env.get(free) else { return Ok(None) };
            let term = self.read(value)?;
            Ok(Some(if env.is_definition(free) { term.labelled(free) } else { term }))
        };
        let closed = close(term, meaning, budget)?;
        Ok(match name {
            Some(name) => closed.labelled(name),
            None => closed,
        })
    }
}
