//! The names in scope during a walk over a term.

use rustc_hash::FxHashMap;

use super::Name;

/// A stack of bindings with constant-time look-up, however long a `let` chain is.
pub struct Scopes<T> {
    bindings: Vec<ScopeEntry<T>>,
    innermost: FxHashMap<Name, usize>,
}

struct ScopeEntry<T> {
    name: Name,
    meaning: T,
    shadowed: Option<usize>,
}

impl<T> Default for Scopes<T> {
    fn default() -> Self {
        Scopes { bindings: Vec::new(), innermost: FxHashMap::default() }
    }
}

impl<T> Scopes<T> {
    pub fn len(&self) -> usize {
        self.bindings.len()
    }

    pub fn bind(&mut self, name: &Name, meaning: T) {
        let shadowed = self.innermost.insert(name.clone(), self.bindings.len());
        self.bindings.push(ScopeEntry { name: name.clone(), meaning, shadowed });
    }

    pub fn get(&self, name: &Name) -> Option<&T> {
        self.innermost.get(name).map(|&index| &self.bindings[index].meaning)
    }

    /// The bindings made since [`len`](Self::len) gave `len`, newest first.
    pub fn since(&self, len: usize) -> impl Iterator<Item = (&Name, &T)> {
        self.bindings[len..].iter().rev().map(|entry| (&entry.name, &entry.meaning))
    }

    pub fn get_mut(&mut self, name: &Name) -> Option<&mut T> {
        self.innermost.get(name).map(|&index| &mut self.bindings[index].meaning)
    }

    /// Leaves every scope entered since [`len`](Self::len) gave `len`.
    pub fn truncate(&mut self, len: usize) {
        for ScopeEntry { name, shadowed, .. } in self.bindings.drain(len..).rev() {
            match shadowed {
                Some(index) => self.innermost.insert(name, index),
                None => self.innermost.remove(&name),
            };
        }
    }
}
