//! Freeing what was reloaded, undone or reset. No backup or checkpoint may be held meanwhile.

use rustc_hash::FxHashSet;

use super::Workspace;
use crate::language::term::SourceId;
use crate::session::engines::Computed;

impl Workspace {
    /// Frees the code and values that no definition needs, and adds the sources that they need to `sources`.
    pub fn tidy(&mut self, sources: &mut FxHashSet<SourceId>) {
        self.drop_unused_results();
        let hidden = self.history.iter().filter_map(|entry| entry.shadowed.as_ref());
        let values = self.engines.bindings.values().chain(hidden);
        self.engines.machine.keep_only(values.filter_map(|value| match value {
            Computed::Env(datum) => Some(datum),
            Computed::Map(_) | Computed::Subst(_) => None,
        }));
        // A definition that outlives one that it used has that one's term inside its own.
        for definition in self.history.iter().map(|entry| &entry.definition).chain(&self.prelude) {
            sources.insert(definition.span.source);
            sources.extend(definition.value.subterms().map(|term| term.span().source));
        }
    }

    /// An `it` is unused if the next entry is an `it` that does not mention it.
    fn drop_unused_results(&mut self) {
        let length = self.history.len();
        for mut entry in std::mem::take(&mut self.history) {
            if entry.is_implicit && !entry.definition.value.free_variables().contains(entry.name())
            {
                while let Some(unused) = self.history.pop_if(|earlier| earlier.is_implicit) {
                    entry.shadowed = unused.shadowed;
                }
            }
            self.history.push(entry);
        }
        if self.history.len() < length {
            self.types = None;
        }
    }
}
