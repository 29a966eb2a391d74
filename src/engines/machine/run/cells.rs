//! List cells that have been emptied, kept for the next ones to be built. Most functions over lists
//! take one apart and build another, and then need no allocation.

use std::rc::Rc;

use crate::engines::machine::{Datum, Parts};

/// Few enough to stay in the processor's cache.
const MOST_KEPT: usize = 4096;

#[derive(Default)]
pub struct SpareCells(Vec<Rc<Parts>>);

impl SpareCells {
    /// Nothing else refers to `cell`, and its parts have been taken.
    #[inline(always)]
    pub fn keep(&mut self, cell: Datum) {
        match cell {
            Datum::Cons(cell) if self.0.len() < MOST_KEPT => self.0.push(cell),
            _ => cell.discard(),
        }
    }

    #[inline(always)]
    pub fn fill(&mut self, first: Datum, second: Datum) -> Rc<Parts> {
        if let Some(mut cell) = self.0.pop()
            && let Some(parts) = Rc::get_mut(&mut cell)
        {
            parts.first.set(first);
            parts.second.set(second);
            return cell;
        }
        Parts::new(first, second)
    }
}
