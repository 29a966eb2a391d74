//! Telling apart the different functions that were defined with one name.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use crate::limits::{Budget, Stop};
use crate::term::{Contents, Name, Term, alpha_equivalent, close};

/// A function is compared with this many of its latest namesakes, and with the first.
const COMPARED: usize = 16;

/// Numbers the functions of one view: the first under each name is 1.
#[derive(Default)]
pub struct Namesakes {
    by_name: RefCell<FxHashMap<Name, Vec<Term>>>,
    /// Each term is kept, so that no other can take over its identity.
    numbered: RefCell<FxHashMap<(Name, Contents), (usize, Term)>>,
}

impl Namesakes {
    pub fn number(&self, name: &Name, function: &Term, budget: &Budget) -> Result<usize, Stop> {
        let key = (name.clone(), function.contents());
        if let Some(&(number, _)) = self.numbered.borrow().get(&key) {
            return Ok(number);
        }
        // A recursive function and its `fix` are the same function.
        let unrolled = match function.kind().as_fixed_point() {
            Some((own, body)) => {
                close(body, |free| Ok((free == own.name()).then(|| function.clone())), budget)?
            }
            None => function.clone(),
        };
        let mut by_name = self.by_name.borrow_mut();
        let known = by_name.entry(name.clone()).or_default();
        let mut number = known.len() + 1;
        for index in (1..known.len()).rev().take(COMPARED).chain(0..known.len().min(1)) {
            if alpha_equivalent(&known[index], &unrolled, budget)? {
                number = index + 1;
                break;
            }
        }
        if number > known.len() {
            known.push(unrolled);
        }
        self.numbered.borrow_mut().insert(key, (number, function.clone()));
        Ok(number)
    }
}
