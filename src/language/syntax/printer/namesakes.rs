//! Telling apart the different functions that were defined with one name.

use std::cell::{Cell, RefCell};

use rustc_hash::FxHashMap;

use crate::language::limits::{Budget, Stop};
use crate::language::term::{Contents, Name, Term, alpha_equivalent};

/// A function is compared with this many of its latest namesakes, and with the first.
const COMPARED: usize = 16;

type Numbered = (Option<usize>, Term);

/// Numbers the functions of one view: the first under each name is 1.
#[derive(Default)]
pub struct Namesakes {
    /// Whether only the functions that are known already have a name.
    is_sealed: Cell<bool>,
    by_name: RefCell<FxHashMap<Name, Vec<Term>>>,
    /// Each term is kept, so that no other can take over its identity.
    numbered: RefCell<FxHashMap<(Name, Contents), Numbered>>,
}

impl Namesakes {
    pub fn seal(&self) {
        self.is_sealed.set(true);
    }

    /// Gives `None` for a function that is to be spelt out.
    pub fn number(
        &self,
        name: &Name,
        function: &Term,
        budget: &Budget,
    ) -> Result<Option<usize>, Stop> {
        let key = (name.clone(), function.contents());
        if let Some(&(number, _)) = self.numbered.borrow().get(&key) {
            return Ok(number);
        }
        // A recursive function and its `fix` are the same function.
        let unrolled = function.unrolled(budget)?;
        let mut by_name = self.by_name.borrow_mut();
        let known = by_name.entry(name.clone()).or_default();
        let mut number = None;
        for index in (1..known.len()).rev().take(COMPARED).chain(0..known.len().min(1)) {
            if alpha_equivalent(&known[index], &unrolled, budget)? {
                number = Some(index + 1);
                break;
            }
        }
        if number.is_none() && !self.is_sealed.get() {
            known.push(unrolled);
            number = Some(known.len());
        }
        self.numbered.borrow_mut().insert(key, (number, function.clone()));
        Ok(number)
    }
}
