//! Forgetting a file's definitions before it is loaded again, and going back if it cannot run.

use std::path::Path;

use rustc_hash::FxHashMap;

use super::{Entry, Workspace};
use crate::language::limits::{Budget, Stop};
use crate::language::term::{Name, Term, close};
use crate::session::engines::{Bindings, Computed};

/// A state to return to whatever happens meanwhile. It copies the history.
pub struct Backup {
    bindings: Bindings,
    history: Vec<Entry>,
    has_prelude: bool,
}

/// A definition that is being forgotten, and whose name nothing has defined again so far.
struct Forgotten {
    value: Option<Computed>,
    /// What its name stood for before it.
    shadowed: Option<Computed>,
}

impl Workspace {
    pub fn has_loaded(&self, file: &Path) -> bool {
        self.history.iter().any(|entry| entry.is_from(file))
    }

    /// Forgets what `file` defined, and gives the names. A later definition that used one of them
    /// keeps its meaning, since the value is put in place of the name.
    pub fn forget(&mut self, file: &Path, budget: &Budget) -> Result<Vec<Name>, Stop> {
        let mut forgotten: FxHashMap<Name, Forgotten> = FxHashMap::default();
        let mut kept = Vec::new();
        for (entry, value) in self.history.iter().zip(self.values_of_entries()) {
            let mut entry = entry.clone();
            if !entry.is_from(file) && !forgotten.is_empty() {
                let old = &entry.definition.value;
                let new = self.put_in(&forgotten, old, budget)?;
                // A name that a value brings with it was unbound where that value was made.
                let brought = new.free_variables().iter();
                let brought = brought.filter(|name| !old.free_variables().contains(name));
                entry.unbound = entry.unbound.iter().chain(brought).cloned().collect();
                entry.definition.value = new;
            }
            if let Some(earlier) = forgotten.remove(entry.name()) {
                entry.shadowed = earlier.shadowed;
            }
            if entry.is_from(file) {
                let name = entry.name().clone();
                forgotten.insert(name, Forgotten { value, shadowed: entry.shadowed });
            } else {
                kept.push(entry);
            }
        }
        let mut names = self.visible_since(0);
        names.retain(|name| forgotten.contains_key(name));
        for (name, definition) in forgotten {
            self.engines.replace(&name, definition.shadowed);
        }
        self.history = kept;
        self.types = None;
        Ok(names)
    }

    /// The value of each entry of the history. A shadowed one is kept by the entry that shadows it.
    fn values_of_entries(&self) -> Vec<Option<Computed>> {
        let mut bindings = self.engines.bindings.clone();
        let mut values = Vec::new();
        for entry in self.history.iter().rev() {
            values.push(bindings.remove(entry.name()));
            if let Some(shadowed) = &entry.shadowed {
                bindings.insert(entry.name().clone(), shadowed.clone());
            }
        }
        values.reverse();
        values
    }

    /// `term` with the value of each forgotten definition in place of its name.
    fn put_in(
        &self,
        forgotten: &FxHashMap<Name, Forgotten>,
        term: &Term,
        budget: &Budget,
    ) -> Result<Term, Stop> {
        let meaning = |name: &Name| match forgotten.get(name) {
            Some(Forgotten { value: Some(value), .. }) => {
                Ok(Some(self.engines.term_of(value, usize::MAX, budget)?))
            }
            _ => Ok(None),
        };
        close(term, meaning, budget)
    }

    pub fn backup(&self) -> Backup {
        Backup {
            bindings: self.engines.bindings.clone(),
            history: self.history.clone(),
            has_prelude: self.has_prelude,
        }
    }

    pub fn recover(&mut self, backup: Backup) {
        self.engines.bindings = backup.bindings;
        self.history = backup.history;
        self.has_prelude = backup.has_prelude;
        self.types = None;
    }
}
