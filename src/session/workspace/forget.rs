//! Forgetting a file's definitions before it is loaded again, and going back if that load fails.

use std::path::Path;

use rustc_hash::FxHashMap;

use super::{Entry, Workspace};
use crate::language::limits::{Budget, Stop};
use crate::language::term::{Name, close};
use crate::session::engines::{Bindings, Computed};

/// A state to return to whatever happens meanwhile. It copies the history.
pub struct Backup {
    bindings: Bindings,
    history: Vec<Entry>,
    has_prelude: bool,
}

impl Workspace {
    pub fn has_loaded(&self, file: &Path) -> bool {
        self.history.iter().any(|entry| entry.is_from(file))
    }

    /// Forgets what `file` defined, and gives the names. A later definition that used one of them
    /// keeps its meaning, since the value is put in place of the name.
    pub fn forget(&mut self, file: &Path, budget: &Budget) -> Result<Vec<Name>, Stop> {
        let (mut earlier, mut values) = (self.engines.bindings.clone(), Vec::new());
        for entry in self.history.iter().rev() {
            values.push(earlier.remove(entry.name()));
            earlier.extend(entry.shadowed.clone().map(|value| (entry.name().clone(), value)));
        }
        // For each name that now means a forgotten entry: its value, and what that had hidden.
        let mut gone: FxHashMap<Name, [Option<Computed>; 2]> = FxHashMap::default();
        let mut kept = Vec::new();
        for (entry, value) in self.history.iter().zip(values.into_iter().rev()) {
            let mut entry = entry.clone();
            if !entry.is_from(file) && !gone.is_empty() {
                let meaning = |name: &Name| {
                    let value = gone.get(name).and_then(|[value, _]| value.as_ref());
                    value.map(|value| self.engines.term_of(value, usize::MAX, budget)).transpose()
                };
                entry.definition.value = close(&entry.definition.value, meaning, budget)?;
            }
            if let Some([_, hidden]) = gone.remove(entry.name()) {
                entry.shadowed = hidden;
            }
            if entry.is_from(file) {
                gone.insert(entry.name().clone(), [value, entry.shadowed]);
            } else {
                kept.push(entry);
            }
        }
        let names =
            self.visible_since(0).into_iter().filter(|name| gone.contains_key(name)).collect();
        for (name, [_, hidden]) in gone {
            self.engines.replace(&name, hidden);
        }

        (self.history, self.types) = (kept, None);
        Ok(names)
    }

    pub fn backup(&self) -> Backup {
        Backup {
            bindings: self.engines.bindings.clone(),
            history: self.history.clone(),
            has_prelude: self.has_prelude,
        }
    }

    pub fn recover(&mut self, backup: Backup) {
        Backup {
            bindings: self.engines.bindings,
            history: self.history,
            has_prelude: self.has_prelude,
        } = backup;
        self.types = None;
    }
}
