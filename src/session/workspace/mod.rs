//! One language's definitions: their values, their history and their types.

mod forget;
mod tidy;

use std::path::{Path, PathBuf};
use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::engines::{Bindings, Computed, Engines};
use crate::language::limits::{Budget, Stop};
use crate::language::syntax::{Definition, Subject};
use crate::language::term::Name;
use crate::language::types::{Discipline, TypeError, TypeScope};
use crate::program::Known;
use crate::program::options::Options;

#[derive(Clone)]
pub struct Entry {
    pub definition: Definition,
    /// Whether this is the `it` of an expression, and not a definition that someone wrote.
    pub is_implicit: bool,
    /// The files that were being loaded when it was made.
    files: Rc<[PathBuf]>,
    number: usize,
    shadowed: Option<Computed>,
}

impl Entry {
    fn is_from(&self, file: &Path) -> bool {
        self.files.iter().any(|loading| loading == file)
    }

    /// An `it` is typed as the expression that it was.
    fn subject(&self) -> Subject<'_> {
        match self.is_implicit {
            true => Subject::Expression(&self.definition.value),
            false => Subject::Definition(&self.definition),
        }
    }

    pub fn name(&self) -> &Name {
        self.definition.binder.name()
    }
}

/// A state to return to. Taking one costs O(1), the maps being persistent.
pub struct Checkpoint {
    bindings: Bindings,
    entries: usize,
}

#[derive(Default)]
pub struct Workspace {
    pub engines: Engines,
    /// Every definition in the order made, shadowed ones too, since later ones may use them.
    pub history: Vec<Entry>,
    /// The files that are being loaded, outermost first.
    pub loading: Rc<[PathBuf]>,
    /// The names that expressions have bound with `in`.
    pub locals: FxHashSet<Name>,
    /// The number of the next entry. Nothing starts the count again.
    pub entries_made: usize,
    prelude: Vec<Definition>,
    has_prelude: bool,
    /// The types of the prelude and of the first so many entries, worked out when first needed.
    types: Option<(TypeScope, usize)>,
}

impl Workspace {
    pub fn new(prelude: Vec<Definition>) -> Workspace {
        Workspace { prelude, ..Workspace::default() }
    }

    /// Adds or removes the predefined names, other than those that have been redefined.
    pub fn use_prelude(&mut self, is_wanted: bool) {
        if std::mem::replace(&mut self.has_prelude, is_wanted) == is_wanted {
            return;
        }
        self.types = None;
        for Definition { binder, value, .. } in &self.prelude {
            let name = binder.name();
            let value =
                self.engines.evaluate(value, Some(name), &Options::default(), &Budget::default());
            let predefined = value.ok().filter(|_| is_wanted);
            match self.history.iter_mut().find(|entry| entry.name() == name) {
                Some(first) => first.shadowed = predefined,
                None => drop(self.engines.replace(name, predefined)),
            }
        }
    }

    pub fn predefined(&self) -> &[Definition] {
        if self.has_prelude { &self.prelude } else { &[] }
    }

    /// Adds a definition. One without a value serves for its type alone.
    pub fn define(&mut self, definition: Definition, computed: Option<Computed>) {
        let shadowed = self.engines.replace(definition.binder.name(), computed);
        let (files, number) = (self.loading.clone(), self.entries_made);
        self.entries_made += 1;
        self.history.push(Entry { definition, is_implicit: false, files, number, shadowed });
    }

    pub fn define_it(&mut self, definition: Definition, computed: Computed) {
        self.define(definition, Some(computed));
        let Some((it, earlier)) = self.history.split_last_mut() else { return };
        (it.is_implicit, it.files) = (true, Rc::default());
        // A run of `it`s is only ever undone as a whole, so the values between can go.
        if let Some(previous) = earlier.last().filter(|previous| previous.is_implicit) {
            it.shadowed = previous.shadowed.clone();
        }
    }

    /// Takes back the last written definition, and gives it with its value. `it` stays, unless it
    /// may have come from that definition.
    pub fn undo(&mut self) -> Option<(Definition, Option<Computed>)> {
        let index = self.history.iter().rposition(|entry| !entry.is_implicit)?;
        let mut its = self.history.split_off(index + 1);
        let Entry { definition, shadowed, .. } = self.history.pop()?;
        self.types.take_if(|(_, typed)| *typed > index);
        let name = definition.binder.name();
        // An `it` depends on the definition if it uses that, or an `it` that depends on it.
        let mut is_dependent = false;
        let last = its.last().map(|it| (it.name().clone(), it.shadowed.clone()));
        its.retain(|it| {
            let used = it.definition.value.free_variables();
            is_dependent = used.contains(name) || (is_dependent && used.contains(it.name()));
            !is_dependent
        });
        let it_value = last.and_then(|(it, earlier)| self.engines.replace(&it, earlier));
        let value = self.engines.replace(name, shadowed);
        if let Some(it_value) = it_value.filter(|_| !is_dependent) {
            its.into_iter().for_each(|it| self.define_it(it.definition, it_value.clone()));
        }
        Some((definition, value))
    }

    /// Forgets every definition. The machine stays, since a backup may hold its values.
    pub fn reset(&mut self) {
        (self.has_prelude, self.types) = (false, None);
        self.history.clear();
        self.locals.clear();
        self.engines.bindings.clear();
    }

    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint { bindings: self.engines.bindings.clone(), entries: self.history.len() }
    }

    /// Forgets the definitions made since `checkpoint`. Nothing may have been undone or reset since.
    pub fn restore(&mut self, checkpoint: Checkpoint) {
        self.engines.bindings = checkpoint.bindings;
        self.history.truncate(checkpoint.entries);
        self.types.take_if(|(_, typed)| *typed > checkpoint.entries);
    }

    /// The names written from entry `start` on that nothing has shadowed, oldest first.
    pub fn visible_since(&self, start: usize) -> Vec<Name> {
        let mut seen = FxHashSet::default();
        let newest_first = self.history.iter().rev().take_while(|entry| entry.number >= start);
        let mut visible: Vec<Name> = newest_first
            .filter(|entry| seen.insert(entry.name()) && !entry.is_implicit)
            .map(|entry| entry.name().clone())
            .collect();
        visible.reverse();
        visible
    }

    pub fn types(&mut self, discipline: Discipline, budget: &Budget) -> Result<TypeScope, Stop> {
        let known = self.types.take().filter(|(scope, _)| scope.discipline() == discipline);
        let (mut scope, typed) = known.unwrap_or_else(|| {
            (TypeScope::starting_with(self.predefined(), discipline, budget), 0)
        });
        for entry in &self.history[typed..] {
            match scope.infer_parts(entry.subject(), None, budget) {
                // A type that is too large is that definition's own fault. Other limits are not.
                Err(TypeError::Stopped(stop)) if !matches!(stop, Stop::TypeSize(_)) => {
                    return Err(stop);
                }
                Ok(principal) if entry.is_implicit => scope.assume(entry.name(), principal.ty),
                outcome => scope.define(entry.name(), outcome),
            }
        }
        self.types = Some((scope.clone(), self.history.len()));
        Ok(scope)
    }
}

impl Known for Workspace {
    fn definitions(&self) -> Vec<&Definition> {
        self.predefined().iter().chain(self.history.iter().map(|entry| &entry.definition)).collect()
    }

    fn defines(&self, name: &Name) -> bool {
        self.engines.bindings.contains_key(name)
    }

    fn was_local(&self, name: &Name) -> bool {
        self.locals.contains(name)
    }
}
