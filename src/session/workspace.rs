//! One language's definitions: their values, their history and their types.

use rustc_hash::FxHashSet;

use super::Engine;
use super::engines::{Bindings, Computed, Engines};
use crate::analysis::Known;
use crate::limits::{Budget, Stop};
use crate::syntax::{Definition, Language, Phrase, parse_all};
use crate::term::{Name, SourceId};
use crate::types::{TypeError, TypeScope};

pub struct Entry {
    pub definition: Definition,
    /// Whether this is the `it` of an expression, and not a definition that someone wrote.
    pub is_implicit: bool,
    shadowed: Option<Computed>,
}

impl Entry {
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
    /// How many entries came before the last reset.
    forgotten: usize,
    prelude: Vec<Definition>,
    has_prelude: bool,
    /// The types of the prelude and of the first so many entries, worked out when first needed.
    types: Option<(TypeScope, usize)>,
}

impl Workspace {
    /// `prelude` is the source that holds the language's prelude.
    pub fn new(language: Language, prelude: SourceId) -> Workspace {
        let program = parse_all(language.prelude(), prelude, language, &Budget::default());
        let definition = |phrase| {
            if let Phrase::Definition(definition) = phrase { Some(definition) } else { None }
        };
        Workspace {
            prelude: program.phrases.into_iter().filter_map(definition).collect(),
            ..Workspace::default()
        }
    }

    /// Adds or removes the predefined names, other than those that have been redefined.
    pub fn use_prelude(&mut self, is_wanted: bool) {
        if std::mem::replace(&mut self.has_prelude, is_wanted) == is_wanted {
            return;
        }
        self.types = None;
        for Definition { binder, value, .. } in &self.prelude {
            let name = binder.name();
            let value = self.engines.evaluate(value, Some(name), Engine::Env, &Budget::default());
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
        self.history.push(Entry { definition, is_implicit: false, shadowed });
    }

    pub fn define_it(&mut self, definition: Definition, computed: Computed) {
        let mut shadowed = self.engines.replace(definition.binder.name(), Some(computed));
        // A run of `it`s is only ever undone as a whole, so the values between can go.
        if let Some(previous) = self.history.last().filter(|previous| previous.is_implicit) {
            shadowed = previous.shadowed.clone();
        }
        self.history.push(Entry { definition, is_implicit: true, shadowed });
    }

    /// Takes back the last written definition, and gives it with its value. `it` stays, unless it
    /// may have come from that definition.
    pub fn undo(&mut self) -> Option<(Definition, Option<Computed>)> {
        let index = self.history.iter().rposition(|entry| !entry.is_implicit)?;
        let it = self.history[index + 1..].last().map(|it| {
            (it.definition.clone(), self.engines.replace(it.name(), it.shadowed.clone()))
        });
        self.history.truncate(index + 1);
        let Entry { definition, shadowed, .. } = self.history.pop()?;
        let value = self.engines.replace(definition.binder.name(), shadowed);
        self.types.take_if(|(_, typed)| *typed > index);
        if let Some((it, Some(computed))) = it {
            let used = it.value.free_variables();
            if !used.contains(definition.binder.name()) && !used.contains(it.binder.name()) {
                self.define_it(it, computed);
            }
        }
        Some((definition, value))
    }

    pub fn reset(&mut self) {
        let (prelude, forgotten) = (std::mem::take(&mut self.prelude), self.entries_made());
        *self = Workspace { prelude, forgotten, ..Workspace::default() };
    }

    /// The number of the next entry. A reset does not start the count again.
    pub fn entries_made(&self) -> usize {
        self.forgotten + self.history.len()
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
        let newest_first = self.history.iter().skip(start.saturating_sub(self.forgotten)).rev();
        let mut visible: Vec<Name> = newest_first
            .filter(|entry| seen.insert(entry.name()) && !entry.is_implicit)
            .map(|entry| entry.name().clone())
            .collect();
        visible.reverse();
        visible
    }

    pub fn types(&mut self, budget: &Budget) -> Result<TypeScope, Stop> {
        let (mut scope, typed) = self.types.take().unwrap_or_default();
        let prelude = if typed == 0 { self.predefined() } else { &[] };
        let written = self.history[typed..].iter().map(|entry| &entry.definition);
        for Definition { binder, value, .. } in prelude.iter().chain(written) {
            match scope.infer(value, binder.annotation(), budget) {
                // A type that is too large is that definition's own fault. Other limits are not.
                Err(TypeError::Stopped(stop)) if !matches!(stop, Stop::TypeSize(_)) => {
                    return Err(stop);
                }
                outcome => scope.define(binder.name(), outcome),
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
}
