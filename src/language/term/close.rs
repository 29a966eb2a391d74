//! Turns a term and the meanings of its free names into one term.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Binder, Kind, Name, NameSet, Scopes, Term};
use crate::language::limits::{Budget, Stop};

/// A subterm with more free names than this is walked without first asking whether it must be.
const FEW_NAMES: usize = 32;

/// Puts in, all at once, the term that `meaning` gives for each free name of `term`. A bound name
/// changes only where it would capture a name that is free in one of those terms.
pub fn close(
    term: &Term,
    mut meaning: impl FnMut(&Name) -> Result<Option<Term>, Stop>,
    budget: &Budget,
) -> Result<Term, Stop> {
    let mut closing = Closing {
        whole: term,
        budget,
        meanings: Scopes::default(),
        at_risk: NameSet::default(),
        open: Vec::new(),
        taken: None,
        last_numbers: FxHashMap::default(),
    };
    for name in term.free_variables().iter() {
        if let Some(meaning) = meaning(name)? {
            closing.at_risk = closing.at_risk.union(meaning.free_variables().clone());
            if meaning.free_variables().len() > 0 {
                closing.open.push(name);
            }
            closing.meanings.bind(name, Some(meaning));
        }
    }
    closing.term(term)
}

impl Term {
    /// The body of this `fix`, with the `fix` in place of its name. Any other term is itself.
    pub fn unrolled(&self, budget: &Budget) -> Result<Term, Stop> {
        let Some((binder, body)) = self.kind().as_fixed_point() else { return Ok(self.clone()) };
        let meaning =
            |free: &Name| Ok(if free == binder.name() { Some(self.clone()) } else { None });
        close(body, meaning, budget)
    }
}

struct Closing<'a> {
    whole: &'a Term,
    budget: &'a Budget,
    /// `None` where a binder hides the outer meaning.
    meanings: Scopes<Option<Term>>,
    /// The names that are free in some meaning.
    at_risk: NameSet,
    /// The names that have such a meaning.
    open: Vec<&'a Name>,
    /// Every name that a renamed binder must not take, gathered when the first is renamed.
    taken: Option<FxHashSet<Name>>,
    /// For each stem, the number of its latest fresh name.
    last_numbers: FxHashMap<String, u64>,
}

impl Closing<'_> {
    fn meaning(&self, name: &Name) -> Option<&Term> {
        self.meanings.get(name)?.as_ref()
    }

    fn term(&mut self, term: &Term) -> Result<Term, Stop> {
        let free = term.free_variables();
        if free.len() <= FEW_NAMES && free.iter().all(|name| self.meaning(name).is_none()) {
            return Ok(term.clone());
        }
        if let Kind::Var(name) = term.kind() {
            return Ok(self.meaning(name).unwrap_or(term).clone().at(term.span()));
        }
        let mut kind = term.kind().clone();
        for (index, child) in term.kind().children().into_iter().enumerate() {
            let outer = self.meanings.len();
            self.enter(kind.binders_mut(index), child);
            kind.set_child(index, self.budget.descend(|| self.term(child))?);
            self.meanings.truncate(outer);
        }
        Ok(Term::new(kind, term.span()))
    }

    fn would_capture(&self, bound: &Name, body: &Term) -> bool {
        let used = body.free_variables();
        let brings_it =
            |name| self.meaning(name).is_some_and(|term| term.free_variables().contains(bound));
        // Either list can be long, and both give the answer.
        if self.open.len() < used.len() {
            self.open.iter().any(|name| used.contains(name) && brings_it(name))
        } else {
            used.iter().any(brings_it)
        }
    }

    #[inline(never)]
    fn enter(&mut self, binders: &mut [Binder], body: &Term) {
        for binder in binders.iter() {
            self.meanings.bind(binder.name(), None);
        }
        for binder in binders.iter_mut().rev() {
            let name = binder.name().clone();
            if self.at_risk.contains(&name) && self.would_capture(&name, body) {
                let taken = self.taken.get_or_insert_with(|| names_in(self.whole));
                let last = self.last_numbers.entry(name.stem().into()).or_default();
                let fresh = name.fresh_after(last, |other| {
                    taken.contains(other) || self.at_risk.contains(other)
                });
                taken.insert(fresh.clone());
                self.meanings.bind(&name, Some(Term::synthetic(Kind::Var(fresh.clone()))));
                *binder = binder.renamed(fresh);
            }
        }
    }
}

fn names_in(whole: &Term) -> FxHashSet<Name> {
    let binders =
        whole.subterms().flat_map(|term| (0..3).flat_map(|child| term.kind().binders(child)));
    binders.map(Binder::name).chain(whole.free_variables().iter()).cloned().collect()
}
