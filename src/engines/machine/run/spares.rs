//! Cells and closures that nothing refers to any more, kept for the next ones to be made. Most programs
//! free about as many as they make, and then they need no allocation.

use std::rc::Rc;

use crate::engines::machine::value::FlatClosure;
use crate::engines::machine::{Datum, Parts};

/// These bound the spares to about 4 MB and 1 MB.
const MOST_CELLS: usize = 1 << 16;
const MOST_CLOSURES: usize = 1 << 13;

/// A spare has no other owner, and holds no value that owns memory.
#[derive(Default)]
pub struct Spares {
    cells: Vec<Rc<Parts>>,
    closures: Vec<Rc<FlatClosure>>,
    /// Values without an owner that are yet to be taken apart. A list can be too long for recursion.
    pending: Vec<Datum>,
}

impl Spares {
    #[inline(always)]
    pub fn cell(&mut self, first: Datum, second: Datum) -> Rc<Parts> {
        let Some(mut cell) = self.cells.pop() else { return Parts::new(first, second) };
        let parts = unshared(&mut cell);
        parts.first.fill(first);
        parts.second.fill(second);
        cell
    }

    /// A closure without values. The caller must set all its fields.
    #[inline(always)]
    pub fn closure(&mut self) -> Rc<FlatClosure> {
        self.closures.pop().unwrap_or_else(new_closure)
    }

    /// Nothing else refers to `cell`, and its parts have been taken.
    #[inline(always)]
    pub fn keep_cell(&mut self, cell: Rc<Parts>) {
        if self.cells.len() < MOST_CELLS {
            self.cells.push(cell);
        }
    }

    /// Nothing else refers to `closure`, and its values have been taken.
    #[inline(always)]
    pub fn keep_closure(&mut self, closure: Rc<FlatClosure>) {
        if self.closures.len() < MOST_CLOSURES {
            self.closures.push(closure);
        }
    }

    /// Lets go of any memory that `place` owns, and keeps what that frees.
    #[inline(always)]
    pub fn release(&mut self, place: &mut Datum) {
        if place.is_plain() {
            return;
        }
        match place.take().into_closure() {
            Ok(closure) => self.release_closure(closure),
            Err(value) => match value.into_cons() {
                Ok(cell) => self.release_cell(cell),
                Err(other) => self.release_other(other),
            },
        }
    }

    /// `release`, where it is too seldom needed to be worth its code.
    #[cold]
    #[inline(never)]
    pub fn release_rarely(&mut self, place: &mut Datum) {
        self.release(place);
    }

    #[inline(always)]
    fn release_cell(&mut self, cell: Rc<Parts>) {
        if Rc::strong_count(&cell) == 1 {
            self.recycle(Datum::Cons(cell));
        }
    }

    #[inline(always)]
    pub fn release_closure(&mut self, closure: Rc<FlatClosure>) {
        if Rc::strong_count(&closure) == 1 {
            self.recycle(Datum::Closure(closure));
        }
    }

    #[inline(never)]
    fn release_other(&mut self, value: Datum) {
        if value.is_last_owner() {
            self.recycle(value);
        }
    }

    /// Keeps `value`, which has no other owner, and all in it that has none either.
    #[inline(never)]
    fn recycle(&mut self, mut value: Datum) {
        loop {
            match value {
                Datum::Cons(mut cell)
                | Datum::Pair(mut cell)
                | Datum::Left(mut cell)
                | Datum::Right(mut cell)
                    if self.cells.len() < MOST_CELLS =>
                {
                    let parts = unshared(&mut cell);
                    self.release_later(&mut parts.second);
                    self.release_later(&mut parts.first);
                    self.cells.push(cell);
                }
                Datum::Closure(mut closure) if self.closures.len() < MOST_CLOSURES => {
                    unshared(&mut closure).values.empty(|value| self.release_later(value));
                    self.closures.push(closure);
                }
                other => other.discard(),
            }
            match self.pending.pop() {
                Some(next) => value = next,
                None => return,
            }
        }
    }

    #[inline(always)]
    fn release_later(&mut self, place: &mut Datum) {
        if place.is_plain() {
            return;
        }
        let value = place.take();
        if value.is_last_owner() {
            self.pending.push(value);
        } else {
            value.discard();
        }
    }
}

/// The inside of a spare, or of a value that is about to be one.
#[inline(always)]
pub fn unshared<T>(spare: &mut Rc<T>) -> &mut T {
    Rc::get_mut(spare).unwrap_or_else(|| unreachable!("a spare has one owner"))
}

#[cold]
#[inline(never)]
fn new_closure() -> Rc<FlatClosure> {
    Rc::default()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn list(length: usize, tail: Datum) -> Datum {
        let mut list = tail;
        for _ in 0..length {
            list = Datum::Cons(Parts::new(Datum::Int(7), list));
        }
        list
    }

    fn closure_over(values: Vec<Datum>) -> Datum {
        let mut closure = FlatClosure::default();
        closure.values.fill(values.len(), |index| values[index].clone());
        Datum::Closure(Rc::new(closure))
    }

    #[test]
    fn what_has_another_owner_is_left_whole() {
        let mut spares = Spares::default();
        let shared = list(2, Datum::Nil);
        spares.release(&mut list(3, shared.clone()));
        assert_eq!(spares.cells.len(), 3);
        assert!(shared.is_last_owner());
        let Datum::Cons(cell) = shared else { panic!("it is a list") };
        assert!(matches!((&*cell.first, &*cell.second), (Datum::Int(7), Datum::Cons(_))));
    }

    #[test]
    fn a_spare_closure_holds_on_to_none_of_its_values() {
        let mut spares = Spares::default();
        let shared = list(1, Datum::Nil);
        let mut values = vec![shared.clone(); 5];
        values.push(closure_over(vec![list(4, shared.clone())]));
        spares.release(&mut closure_over(values));
        assert_eq!((spares.closures.len(), spares.cells.len()), (2, 4));
        assert!(shared.is_last_owner());
    }

    #[test]
    fn only_so_many_are_kept_and_the_rest_is_freed() {
        let mut spares = Spares::default();
        let innermost = list(1, Datum::Nil);
        let mut chain = innermost.clone();
        for _ in 0..2 * MOST_CELLS {
            chain = list(1, closure_over(vec![chain]));
        }
        spares.release(&mut chain);
        spares.release(&mut list(2 * MOST_CELLS, innermost.clone()));
        assert_eq!((spares.cells.len(), spares.closures.len()), (MOST_CELLS, MOST_CLOSURES));
        assert!(innermost.is_last_owner());
    }
}
