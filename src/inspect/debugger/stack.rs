//! The open calls as an editor's stack, and values as trees that can be opened.

use super::Debugger;
use crate::engines::map::{Env, Value};
use crate::inspect::show::visible_locals;
use crate::language::limits::Budget;
use crate::language::term::{Constructor, Name, Side, Span};
use crate::render::one_short_line;

const CALL_COLUMNS: usize = 80;

/// An open call, or the whole expression, and the place that it has got to.
pub struct StackFrame {
    pub name: String,
    pub span: Span,
    pub env: Env,
}

pub struct Variable {
    pub name: String,
    /// A lazy part that is stuck or slow has none.
    pub value: Option<Value>,
}

impl Debugger {
    /// The open calls, and the expression that made the first of them.
    pub fn stack_size(&self) -> usize {
        self.calls_around() + 1
    }

    /// The innermost has index 0.
    pub fn stack_frame(&mut self, index: usize, budget: &Budget) -> Option<StackFrame> {
        let calls_outside = self.calls_around().checked_sub(index)?;
        let calls = &self.position.state.calls;
        let name = match calls_outside.checked_sub(1) {
            Some(position) => self.values.call(calls.get(position)?, CALL_COLUMNS, budget),
            None => {
                one_short_line(self.recording.sources.slice(self.recording.first.term().span()))
            }
        };
        if index == 0 {
            return Some(StackFrame { name, span: self.span(), env: self.env() });
        }
        let inner = calls.get(calls_outside)?;
        Some(StackFrame { name, span: inner.site, env: inner.site_env.clone() })
    }

    pub fn local_variables(env: &Env) -> Vec<Variable> {
        visible_locals(env).iter().map(|name| variable(name, env)).collect()
    }

    /// The written definitions that `env` sees, oldest first.
    pub fn definitions_in(&self, env: &Env) -> Vec<Variable> {
        let Some(newest) = env.frames().find(|frame| frame.is_definition()) else {
            return Vec::new();
        };
        let mut seen = rustc_hash::FxHashSet::default();
        let mut variables = Vec::new();
        for made in self.recording.start.definitions.iter().rev() {
            let name = made.definition.binder.name();
            if made.frame.id <= newest.id && seen.insert(name) && self.recording.is_written(made) {
                variables.push(Variable {
                    name: name.to_string(),
                    value: Some(made.frame.bindings[0].value.clone()),
                });
            }
        }
        variables.reverse();
        variables
    }

    /// The elements of a list, the parts of a pair, or the environment of a closure.
    pub fn parts_of(&mut self, value: &Value, budget: &Budget) -> Vec<Variable> {
        let part =
            |name: &str, value: &Value| Variable { name: name.into(), value: Some(value.clone()) };
        match value {
            Value::Int(_) | Value::Bool(_) | Value::Unit | Value::Nil => Vec::new(),
            Value::Built(Constructor::Cons, _) => {
                let mut parts = Vec::new();
                let mut rest = value;
                while let Value::Built(Constructor::Cons, cell) = rest {
                    parts.push(part(&format!("[{}]", parts.len()), &cell.first));
                    rest = &cell.second;
                }
                if !matches!(rest, Value::Nil) {
                    parts.push(part("tail", rest));
                }
                parts
            }
            Value::Built(_, pair) => vec![part(".1", &pair.first), part(".2", &pair.second)],
            Value::Injected(side, payload) => vec![part(side.pick("$1", "$2"), &payload.first)],
            Value::Lazy(constructor, lazy) => {
                let [first, second] = if *constructor == Constructor::LazyCons {
                    ["head", "tail"]
                } else {
                    [".1", ".2"]
                };
                vec![
                    Variable {
                        name: first.into(),
                        value: self.values.force(lazy, Side::Left, budget),
                    },
                    Variable {
                        name: second.into(),
                        value: self.values.force(lazy, Side::Right, budget),
                    },
                ]
            }
            Value::Function(closure) | Value::Fix(closure) => {
                let env = &closure.env;
                environment_names(value).iter().map(|name| variable(name, env)).collect()
            }
        }
    }
}

/// How many parts a value opens to.
pub fn part_count(value: &Value) -> usize {
    match value {
        Value::Int(_) | Value::Bool(_) | Value::Unit | Value::Nil => 0,
        Value::Built(Constructor::Cons, _) => {
            let mut count = 0;
            let mut rest = value;
            while let Value::Built(Constructor::Cons, cell) = rest {
                count += 1;
                rest = &cell.second;
            }
            if matches!(rest, Value::Nil) { count } else { count + 1 }
        }
        Value::Injected(..) => 1,
        Value::Built(..) | Value::Lazy(..) => 2,
        Value::Function(_) | Value::Fix(_) => environment_names(value).len(),
    }
}

/// A closure's local names, and then the other names that it uses.
fn environment_names(value: &Value) -> Vec<Name> {
    let Some(closure) = value.closure() else { return Vec::new() };
    let mut names = visible_locals(&closure.env);
    let free = closure.term.free_variables().iter();
    let mut others: Vec<Name> = free
        .filter(|name| !names.contains(name) && closure.env.get(name).is_some())
        .cloned()
        .collect();
    others.sort_by(|a, b| a.as_str().cmp(b.as_str()));
    names.append(&mut others);
    names
}

fn variable(name: &Name, env: &Env) -> Variable {
    Variable { name: name.to_string(), value: env.looked_up(name) }
}
