//! Remembering the values of lazy parts, so that each is evaluated only once.
//!
//! A remembered value is stored in its pair, and listed here. The list is what makes it a cache: when
//! the values weigh too much, the oldest are forgotten. Without that, holding the start of a stream would
//! hold all of it that was ever visited. All are forgotten at the end of a run, which frees a stream that
//! refers to itself, and keeps one phrase from changing the steps of the next.
//!
//! A value that owns no memory, such as a small integer, costs nothing. It stays, and is not listed.

use std::collections::VecDeque;
use std::rc::{Rc, Weak};

use smallvec::SmallVec;

use crate::engines::machine::Datum;
use crate::engines::machine::value::{FlatClosure, Lazy, Parts};
use crate::language::term::Side;

/// Weights are about the bytes of a 64-bit machine. They are the same everywhere, so a run's steps are too.
const ENTRY_WEIGHT: usize = 192;
const CELL_WEIGHT: usize = 48;
const CLOSURE_WEIGHT: usize = 112;
const WORD_WEIGHT: usize = 8;
/// Most pairs are freed soon after their use. So many entries are gathered before the dead ones are dropped.
const NEW_ENTRIES: usize = 256;
/// A value with a few owners may have all of them inside the value that is being weighed.
const FEW_OWNERS: usize = 4;
const SHARED_VALUES_TRACKED: usize = 16;

struct Entry {
    /// It is weak, so that remembering a part never keeps its pair alive.
    lazy: Weak<Lazy>,
    side: Side,
    weight: usize,
}

/// A part whose evaluation was a tail call. It will have the value of the part whose frame it took over.
struct TailPart {
    lazy: Weak<Lazy>,
    side: Side,
    depth: usize,
}

#[derive(Default)]
pub struct Cache {
    pub capacity: usize,
    /// Oldest first.
    old: VecDeque<Entry>,
    new: Vec<Entry>,
    weight: usize,
    tail_parts: Vec<TailPart>,
}

impl Cache {
    #[inline(always)]
    pub fn remember(&mut self, lazy: &Rc<Lazy>, side: Side, value: &Datum) {
        if value.is_plain() {
            lazy.set_known(side, Some(value.clone()));
        } else {
            self.add(lazy, side, value);
        }
    }

    #[inline(never)]
    fn add(&mut self, lazy: &Rc<Lazy>, side: Side, value: &Datum) {
        let weight = ENTRY_WEIGHT + fresh_weight(value);
        if weight > self.capacity {
            return;
        }
        lazy.set_known(side, Some(value.clone()));
        self.new.push(Entry { lazy: Rc::downgrade(lazy), side, weight });
        self.weight += weight;
        if self.new.len() == NEW_ENTRIES || self.weight > self.capacity {
            self.age();
        }
    }

    /// Moves the new entries that are still alive to the old ones, and forgets what no longer fits.
    fn age(&mut self) {
        for entry in self.new.drain(..) {
            if entry.lazy.strong_count() > 0 {
                self.old.push_back(entry);
            } else {
                self.weight -= entry.weight;
            }
        }
        while self.weight > self.capacity
            && let Some(oldest) = self.old.pop_front()
        {
            self.weight -= oldest.weight;
            oldest.forget();
        }
    }

    /// Notes a part that is about to run in the frame at `depth`. An endless run of those must not fill
    /// the memory, so past a bound they are not noted.
    #[inline(never)]
    pub fn begin_tail_part(&mut self, lazy: &Rc<Lazy>, side: Side, depth: usize) {
        if self.tail_parts.len() < self.capacity / ENTRY_WEIGHT / 4 {
            self.tail_parts.push(TailPart { lazy: Rc::downgrade(lazy), side, depth });
        }
    }

    /// The frame above `depth` has returned `value`, which is that of each part that ran in it.
    #[inline(always)]
    pub fn finish_tail_parts(&mut self, depth: usize, value: &Datum) {
        while let Some(part) = self.tail_parts.pop_if(|part| part.depth > depth) {
            if let Some(lazy) = part.lazy.upgrade() {
                self.remember(&lazy, part.side, value);
            }
        }
    }

    pub fn clear(&mut self) {
        for entry in std::mem::take(&mut self.old).into_iter().chain(self.new.drain(..)) {
            entry.forget();
        }
        self.tail_parts = Vec::new();
        self.weight = 0;
    }
}

impl Entry {
    fn forget(self) {
        if let Some(lazy) = self.lazy.upgrade() {
            lazy.set_known(self.side, None);
        }
    }
}

/// The weight of the parts of `value` that nothing outside it holds. Those are what remembering it keeps alive.
/// They were made by the evaluation that has just ended, so weighing takes no longer than that did.
fn fresh_weight(value: &Datum) -> usize {
    let mut weight = 0;
    let mut pending: SmallVec<[&Datum; 8]> = SmallVec::new();
    let mut shared = SharedValues::default();
    let mut next = Some(value);
    while let Some(value) = next {
        match value {
            Datum::Big(big) if shared.is_last_owner(big) => {
                weight += CELL_WEIGHT
                    + value.as_integer().map_or(0, |integer| integer.words()) * WORD_WEIGHT;
            }
            Datum::Cons(cell) | Datum::Pair(cell) | Datum::Left(cell) | Datum::Right(cell)
                if shared.is_last_owner(cell) =>
            {
                let Parts { first, second } = &**cell;
                weight += CELL_WEIGHT;
                pending.extend([&**second, &**first]);
            }
            Datum::Closure(closure) if shared.is_last_owner(closure) => {
                weight += weigh_closure(closure, &mut pending);
            }
            Datum::LazyPair(lazy) | Datum::LazyCons(lazy) if shared.is_last_owner(lazy) => {
                weight += weigh_closure(&lazy.closure, &mut pending);
            }
            _ => {}
        }
        next = pending.pop();
    }
    weight
}

fn weigh_closure<'a>(closure: &'a FlatClosure, pending: &mut SmallVec<[&'a Datum; 8]>) -> usize {
    for value in closure.values.iter() {
        if !value.is_plain() {
            pending.push(value);
        }
    }
    CLOSURE_WEIGHT + closure.values.len() * 2 * WORD_WEIGHT
}

/// The values with a few owners that a weighing has met, each with the owners that it has yet to meet.
#[derive(Default)]
struct SharedValues(SmallVec<[(*const (), usize); SHARED_VALUES_TRACKED]>);

impl SharedValues {
    fn is_last_owner<T>(&mut self, pointer: &Rc<T>) -> bool {
        let owners = Rc::strong_count(pointer);
        if owners == 1 || owners > FEW_OWNERS {
            return owners == 1;
        }
        let address = Rc::as_ptr(pointer).cast();
        let Some(position) = self.0.iter().position(|(known, _)| *known == address) else {
            if self.0.len() == SHARED_VALUES_TRACKED {
                self.0.remove(0);
            }
            self.0.push((address, owners - 1));
            return false;
        };
        self.0[position].1 -= 1;
        self.0[position].1 == 0
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engines::machine::Evaluator;
    use crate::language::limits::Budget;
    use crate::language::syntax::expression;

    fn value_of(program: &str, machine: &mut Evaluator) -> Datum {
        let value = machine.evaluate(&expression(program), None, &|_| None, &Budget::default());
        value.unwrap_or_else(|_| panic!("{program} has no value"))
    }

    #[test]
    fn a_value_weighs_what_only_it_holds() {
        let machine = &mut Evaluator::default();
        let twice = value_of("let l = 1 :: 2 :: 3 :: Nil in l :: l", machine);
        assert_eq!(fresh_weight(&twice), 4 * CELL_WEIGHT);
        let Datum::Cons(cell) = &twice else { panic!("no list") };
        let _held_elsewhere = Datum::clone(&cell.first);
        assert_eq!(fresh_weight(&twice), CELL_WEIGHT);
    }

    #[test]
    fn a_stream_that_refers_to_itself_is_freed() {
        let machine = &mut Evaluator::default();
        let Datum::LazyPair(ones) = value_of("(fix s is (1, s)).2.2", machine) else {
            panic!("no pair")
        };
        let weak = Rc::downgrade(&ones);
        drop(ones);
        assert_eq!(weak.strong_count(), 0);
    }
}
