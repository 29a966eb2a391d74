//! Free variables, computed on demand and kept in each node.

use std::rc::Rc;

use smallvec::SmallVec;

use super::{Kind, Name, PersistentMap, Term};

/// Up to this many names a list beats a map.
const FEW: usize = 24;

/// A persistent set of names.
#[derive(Clone, Default)]
pub struct NameSet(Option<Rc<NameStore>>);

#[derive(Clone)]
enum NameStore {
    Few(SmallVec<[Name; 4]>),
    Many(PersistentMap<Name, ()>),
}

impl NameSet {
    pub fn len(&self) -> usize {
        match self.0.as_deref() {
            None => 0,
            Some(NameStore::Few(names)) => names.len(),
            Some(NameStore::Many(names)) => names.len(),
        }
    }

    pub fn contains(&self, name: &Name) -> bool {
        match self.0.as_deref() {
            None => false,
            Some(NameStore::Few(names)) => names.contains(name),
            Some(NameStore::Many(names)) => names.contains_key(name),
        }
    }

    /// The names, in no particular order.
    pub fn iter(&self) -> impl Iterator<Item = &Name> {
        let (few, many) = match self.0.as_deref() {
            None => (None, None),
            Some(NameStore::Few(names)) => (Some(names.iter()), None),
            Some(NameStore::Many(names)) => (None, Some(names.keys())),
        };
        few.into_iter().flatten().chain(many.into_iter().flatten())
    }

    pub fn insert(&mut self, name: &Name) {
        if self.contains(name) {
            return;
        }
        let names =
            Rc::make_mut(self.0.get_or_insert_with(|| Rc::new(NameStore::Few(SmallVec::new()))));
        match names {
            NameStore::Few(few) if few.len() < FEW => few.push(name.clone()),
            NameStore::Few(few) => {
                *names =
                    NameStore::Many(few.iter().chain([name]).map(|n| (n.clone(), ())).collect());
            }
            NameStore::Many(many) => drop(many.insert(name.clone(), ())),
        }
    }

    fn remove(&mut self, name: &Name) {
        if !self.contains(name) {
            return;
        }
        match self.0.as_mut().map(Rc::make_mut) {
            Some(NameStore::Few(few)) => few.retain(|other| other != name),
            Some(NameStore::Many(many)) => drop(many.remove(name)),
            None => {}
        }
    }

    pub fn union(self, other: NameSet) -> NameSet {
        let (mut larger, smaller) =
            if self.len() >= other.len() { (self, other) } else { (other, self) };
        for name in smaller.iter() {
            larger.insert(name);
        }
        larger
    }
}

impl Term {
    pub fn free_variables(&self) -> &NameSet {
        self.0.free.get_or_init(|| {
            // Fill in the descendants from below first, so that no call recurses deeply.
            let unknown = |term: &&Term| term.0.free.get().is_none();
            let mut pending: SmallVec<[&Term; 16]> =
                self.kind().children().into_iter().filter(unknown).collect();
            while let Some(&term) = pending.last() {
                let waiting = pending.len();
                pending.extend(term.kind().children().into_iter().filter(unknown));
                if pending.len() == waiting {
                    term.0.free.get_or_init(|| term.free_from_children());
                    pending.pop();
                }
            }
            self.free_from_children()
        })
    }

    fn free_from_children(&self) -> NameSet {
        let mut free = NameSet::default();
        if let Kind::Var(name) = self.kind() {
            free.insert(name);
        }
        for (index, child) in self.kind().children().into_iter().enumerate() {
            let mut inner = child.free_variables().clone();
            for binder in self.kind().binders(index) {
                inner.remove(binder.name());
            }
            free = free.union(inner);
        }
        free
    }
}
