//! Values, closures and environments.

use std::mem;
use std::rc::Rc;

use crate::language::term::{Binder, Constructor, Integer, Name, PersistentMap, Side, Term};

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
}

/// A persistent map from names to values: extending it gives a new map, and leaves the old one as it
/// was. It has no parent. A closure does not share the map that it was made in, but copies the
/// entries for its own free names.
#[derive(Clone, Default)]
pub struct Env {
    map: PersistentMap<Name, Binding>,
    locals: u32,
}

#[derive(Clone)]
struct Binding {
    value: Value,
    /// Where a local name comes when the environment is shown. A definition has none.
    position: Option<u32>,
}

impl Env {
    pub fn get(&self, name: &Name) -> Option<&Value> {
        self.map.get(name).map(|binding| &binding.value)
    }

    /// `ρ[x ↦ value]`
    pub(super) fn with(&self, x: &Binder, value: Value) -> Env {
        let mut env = self.clone();
        env.bind(x.name(), value);
        env
    }

    pub(super) fn bind(&mut self, name: &Name, value: Value) {
        self.map.insert(name.clone(), Binding { value, position: Some(self.locals) });
        self.locals += 1;
    }

    pub fn define(&mut self, name: &Name, value: Value) {
        self.map.insert(name.clone(), Binding { value, position: None });
    }

    pub(super) fn is_definition(&self, name: &Name) -> bool {
        self.map.get(name).is_some_and(|binding| binding.position.is_none())
    }

    /// What the free names of `term` stand for. Parameters come first, since they change from one
    /// line of a derivation to the next, and a narrow view cuts the end.
    pub fn entries_for<'a>(&'a self, term: &'a Term) -> Vec<(&'a Name, &'a Value)> {
        let free = term.free_variables().iter();
        let mut entries: Vec<_> =
            free.filter_map(|name| Some((name, self.map.get(name)?))).collect();
        entries.sort_by_key(|(name, binding)| {
            let rank = match binding {
                Binding { value: Value::Fix(_), .. } | Binding { position: None, .. } => u32::MAX,
                Binding { position: Some(position), .. } => *position,
            };
            (rank, name.as_str())
        });
        entries.into_iter().map(|(name, binding)| (name, &binding.value)).collect()
    }
}

impl Closure {
    /// Keeps only the names that `term` uses. With all of `env`, a loop that passes on a new
    /// function each time would hold on to every earlier one.
    pub(super) fn new(env: &Env, term: &Term, name: Option<&Name>) -> Rc<Closure> {
        let mut kept = Env::default();
        for name in term.free_variables().iter() {
            match env.map.get(name) {
                Some(Binding { value, position: Some(_) }) => kept.bind(name, value.clone()),
                Some(Binding { value, position: None }) => kept.define(name, value.clone()),
                None => {}
            }
        }
        let own_name = term.kind().as_fixed_point().map(|(binder, _)| binder.name());
        Rc::new(Closure {
            env: kept,
            term: term.clone(),
            name: name.or(term.label()).or(own_name).cloned(),
        })
    }

    /// The body of this `fix`, in an environment where its name stands for it.
    pub(super) fn unrolled(self: &Rc<Closure>) -> Closure {
        let Some((f, body)) = self.term.kind().as_fixed_point() else {
            unreachable!("only a `fix` is unrolled")
        };
        let env = self.env.with(f, Value::Fix(self.clone()));
        Closure { env, term: body.clone(), name: self.name.clone() }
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
    pub(super) fn address(&self) -> Option<*const ()> {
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
}

/// Frees values with a work list, since a list or a chain of closures can be millions deep.
fn release(values: impl IntoIterator<Item = Value>) {
    let is_deep = |value: &Value| value.address().is_some();
    let mut waiting: Vec<Value> = values.into_iter().filter(is_deep).collect();
    while let Some(value) = waiting.pop() {
        match value {
            Value::Built(_, parts) | Value::Injected(_, parts) => {
                if let Some(mut parts) = Rc::into_inner(parts) {
                    waiting.extend(parts.take());
                }
            }
            Value::Function(closure) | Value::Lazy(_, closure) | Value::Fix(closure) => {
                if let Some(mut closure) = Rc::into_inner(closure) {
                    waiting.extend(closure.take());
                }
            }
            Value::Int(_) | Value::Bool(_) | Value::Unit | Value::Nil => {}
        }
    }
}

impl Halves {
    fn take(&mut self) -> [Value; 2] {
        [mem::take(&mut self.first), mem::take(&mut self.second)]
    }
}

impl Closure {
    fn take(&mut self) -> Vec<Value> {
        if self.env.map.is_empty() {
            return Vec::new();
        }
        let values = self.env.map.values().map(|binding| binding.value.clone()).collect();
        self.env.map.clear();
        values
    }
}

impl Drop for Halves {
    fn drop(&mut self) {
        release(self.take());
    }
}

impl Drop for Closure {
    fn drop(&mut self) {
        release(self.take());
    }
}
