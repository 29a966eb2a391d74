//! The labels by which functions are shown.
//!
//! A function goes by its name. A different function of the same name is `f#2`, and a long anonymous
//! one is `lambda#1`. No name in a program has a `#`, so a label is never mistaken for one.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::identity::{Identities, Identity};
use crate::engines::map::{Closure, Env, Value};
use crate::language::limits::Budget;
use crate::language::term::Name;

type Key = (Option<Name>, Identity);

#[derive(Clone)]
pub struct FunctionLabel {
    pub text: String,
    pub function: Rc<Closure>,
    key: Key,
}

#[derive(Default)]
pub struct Labels {
    pub identities: Identities,
    /// In the order of their first use.
    given: Vec<FunctionLabel>,
    positions: FxHashMap<Key, usize>,
    /// For each name, how many labels with a number it has.
    numbered: FxHashMap<Option<Name>, usize>,
    /// The function that has each name without a number.
    plain: FxHashMap<Name, Identity>,
}

impl Labels {
    /// The plain name goes to the function that it means among `definitions`, or else to the first.
    pub fn of(&mut self, function: &Rc<Closure>, definitions: &Env, budget: &Budget) -> String {
        let identity = self.identities.of(&Value::Function(function.clone()), budget);
        let key = (function.name.clone(), identity);
        if let Some(&position) = self.positions.get(&key) {
            return self.given[position].text.clone();
        }
        let text = match &function.name {
            None => format!("lambda#{}", self.next_number(&key)),
            Some(name) if self.has_plain_name(name, identity, definitions, budget) => {
                name.to_string()
            }
            Some(name) => format!("{name}#{}", self.next_number(&key) + 1),
        };
        self.positions.insert(key.clone(), self.given.len());
        self.given.push(FunctionLabel { text: text.clone(), function: function.clone(), key });
        text
    }

    fn has_plain_name(
        &mut self,
        name: &Name,
        identity: Identity,
        definitions: &Env,
        budget: &Budget,
    ) -> bool {
        if !self.plain.contains_key(name) {
            let owner = match definitions.looked_up(name) {
                Some(defined) => self.identities.of(&defined, budget),
                None => identity,
            };
            self.plain.insert(name.clone(), owner);
        }
        self.plain[name] == identity
    }

    fn next_number(&mut self, (name, _): &Key) -> usize {
        let count = self.numbered.entry(name.clone()).or_default();
        *count += 1;
        *count
    }

    pub fn given(&self) -> &[FunctionLabel] {
        &self.given
    }

    /// Whether a reader must be told which function `label` is.
    pub fn needs_explaining(&self, label: &FunctionLabel) -> bool {
        self.numbered.get(&label.key.0).is_some_and(|&count| count > 0)
    }

    /// Takes back all but the first `count` labels, which were given for a text that is not used.
    pub fn truncate(&mut self, count: usize) {
        for label in self.given.split_off(count) {
            self.positions.remove(&label.key);
            let (name, _) = label.key;
            if label.text.contains('#') {
                *self.numbered.entry(name).or_default() -= 1;
            } else if let Some(name) = name {
                self.plain.remove(&name);
            }
        }
    }
}
