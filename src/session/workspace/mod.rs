//! One language's definitions: their values, their history and their types.

mod forget;
mod tidy;

use std::cell::Cell;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::engines::{Bindings, Computed, Engines, map_value};
use crate::engines::map;
use crate::language::limits::{Budget, Stop};
use crate::language::syntax::{Definition, Subject};
use crate::language::term::Name;
use crate::language::types::{Discipline, TypeError, TypeScope};
use crate::program::Known;
use crate::program::options::Options;

/// One definition in the history.
#[derive(Clone)]
pub struct Entry {
    pub definition: Definition,
    /// Whether this is the `it` of an expression, and not a definition that someone wrote.
    pub is_implicit: bool,
    /// The names that it uses and that were unbound when it was made.
    pub unbound: Box<[Name]>,
    /// The option of the command line without which it may not get its value.
    pub setting: Option<String>,
    /// The files that were being loaded when it was made.
    files: Rc<[PathBuf]>,
    /// How many entries were made before it.
    number: usize,
    /// What its name stood for before.
    shadowed: Option<Computed>,
}

impl Entry {
    fn is_from(&self, file: &Path) -> bool {
        self.files.iter().any(|loading| loading == file)
    }

    /// An `it` is typed as the expression that it was.
    fn subject(&self) -> Subject<'_> {
        if self.is_implicit {
            Subject::Expression(&self.definition.value)
        } else {
            Subject::Definition(&self.definition)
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

/// A definition that has been taken back.
pub struct Undone {
    pub definition: Definition,
    pub value: Option<Computed>,
}

/// The types of the prelude and of the start of the history.
struct KnownTypes {
    scope: TypeScope,
    /// How many entries of the history they cover.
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
    /// They are worked out when they are first needed.
    types: Option<KnownTypes>,
}

impl Workspace {
    pub fn new(prelude: Vec<Definition>) -> Workspace {
        Workspace { prelude, ..Workspace::default() }
    }

    /// Adds or removes the predefined names, other than those that have been redefined.
    pub fn use_prelude(&mut self, is_wanted: bool) {
        if self.has_prelude == is_wanted {
            return;
        }
        self.has_prelude = is_wanted;
        self.types = None;
        for Definition { binder, value, .. } in &self.prelude {
            let name = binder.name();
            let value =
                self.engines.evaluate(value, Some(name), &Options::default(), &Budget::default());
            let predefined = if is_wanted { value.ok() } else { None };
            match self.history.iter_mut().find(|entry| entry.name() == name) {
                Some(first) => first.shadowed = predefined,
                None => {
                    self.engines.replace(name, predefined);
                }
            }
        }
    }

    pub fn predefined(&self) -> &[Definition] {
        if self.has_prelude { &self.prelude } else { &[] }
    }

    /// Adds a definition. One without a value serves for its type alone.
    pub fn define(&mut self, definition: Definition, computed: Option<Computed>) {
        let used = definition.value.free_variables().iter();
        let unbound = used.filter(|name| !self.defines(name)).cloned().collect();
        let shadowed = self.engines.replace(definition.binder.name(), computed);
        let files = self.loading.clone();
        let number = self.entries_made;
        self.entries_made += 1;
        self.history.push(Entry {
            definition,
            is_implicit: false,
            unbound,
            setting: None,
            files,
            number,
            shadowed,
        });
    }

    /// Makes the value of an expression `it`.
    pub fn define_it(&mut self, definition: Definition, computed: Computed) {
        self.define(definition, Some(computed));
        let Some((it, earlier)) = self.history.split_last_mut() else { return };
        it.is_implicit = true;
        it.files = Rc::default();
        // A run of `it`s is only ever undone as a whole, so the values between can go.
        if let Some(previous) = earlier.last().filter(|previous| previous.is_implicit) {
            it.shadowed = previous.shadowed.clone();
        }
    }

    /// Takes back the last written definition. `it` stays, unless it may have come from that one.
    pub fn undo(&mut self) -> Option<Undone> {
        let index = self.history.iter().rposition(|entry| !entry.is_implicit)?;
        // Each entry after the definition is an `it`. They go too, and those that can are made again.
        let its = self.history.split_off(index + 1);
        let Entry { definition, shadowed, .. } = self.history.pop()?;
        self.forget_types_from(index);
        let name = definition.binder.name();
        let it_value = match its.last() {
            Some(last) => self.engines.replace(last.name(), last.shadowed.clone()),
            None => None,
        };
        let value = self.engines.replace(name, shadowed);
        if let Some(it_value) = it_value {
            for it in its_independent_of(name, its) {
                self.define_it(it.definition, it_value.clone());
            }
        }
        Some(Undone { definition, value })
    }

    /// Drops the known types if they cover the entry at `index`.
    fn forget_types_from(&mut self, index: usize) {
        if self.types.as_ref().is_some_and(|types| types.entries > index) {
            self.types = None;
        }
    }

    /// Forgets every definition. The machine stays, since a backup may hold its values.
    pub fn reset(&mut self) {
        self.has_prelude = false;
        self.types = None;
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
        self.forget_types_from(checkpoint.entries);
    }

    /// The value that one of the definitions has, in the form that `map` needs.
    pub fn stored_value(
        &self,
        definition: &Definition,
        frames_made: &Cell<u64>,
        budget: &Budget,
    ) -> Option<map::Value> {
        let is_it = |entry: &Entry| entry.definition.value.id() == definition.value.id();
        let index = self.history.iter().rposition(is_it)?;
        let name = definition.binder.name();
        let value = match self.history[index + 1..].iter().find(|later| later.name() == name) {
            Some(shadowing) => shadowing.shadowed.as_ref()?,
            None => self.engines.bindings.get(name)?,
        };
        let mut converter = map::Converter::new(&self.engines.machine, budget);
        converter.frames_made = Some(frames_made);
        map_value(value, name, &mut converter, budget).ok()
    }

    /// The names written from entry `start` on that nothing has shadowed, oldest first.
    pub fn visible_since(&self, start: usize) -> Vec<Name> {
        let mut seen = FxHashSet::default();
        let mut visible = Vec::new();
        for entry in self.history.iter().rev().take_while(|entry| entry.number >= start) {
            let is_newest = seen.insert(entry.name());
            if is_newest && !entry.is_implicit {
                visible.push(entry.name().clone());
            }
        }
        visible.reverse();
        visible
    }

    /// The types of all the definitions. Only those that are new since the last call are inferred.
    pub fn types(&mut self, discipline: Discipline, budget: &Budget) -> Result<TypeScope, Stop> {
        let KnownTypes { mut scope, entries } = match self.types.take() {
            Some(known) if known.scope.discipline() == discipline => known,
            _ => KnownTypes {
                scope: TypeScope::starting_with(self.predefined(), discipline, budget),
                entries: 0,
            },
        };
        for entry in &self.history[entries..] {
            match scope.infer_parts(entry.subject(), None, budget) {
                // A type that is too large is that definition's own fault. Other limits are not.
                Err(TypeError::Stopped(stop)) if !matches!(stop, Stop::TypeSize(_)) => {
                    return Err(stop);
                }
                Ok(principal) if entry.is_implicit => scope.assume(entry.name(), principal.ty),
                outcome => scope.define(entry.name(), outcome),
            }
        }
        self.types = Some(KnownTypes { scope: scope.clone(), entries: self.history.len() });
        Ok(scope)
    }
}

/// Those of a run of `it`s that do not depend on `name`, or none at all if the last one does.
/// An `it` depends on the name if it uses that, or uses an `it` that depends on it.
fn its_independent_of(name: &Name, its: Vec<Entry>) -> Vec<Entry> {
    let mut independent = Vec::new();
    let mut is_dependent = false;
    for it in its {
        let used = it.definition.value.free_variables();
        is_dependent = used.contains(name) || (is_dependent && used.contains(it.name()));
        if !is_dependent {
            independent.push(it);
        }
    }
    if is_dependent { Vec::new() } else { independent }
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
