//! The slots of the running function, and the ways in which values move between them.

use std::ops::{Index, IndexMut};
use std::rc::Rc;

use super::spares::{Spares, unshared};
use crate::engines::machine::code::{
    Address, Function, FunctionId, Leftovers, Shape, Slot, SlotSet, Source,
};
use crate::engines::machine::value::{FlatClosure, Lazy};
use crate::engines::machine::values::{INLINE_VALUES, Values};
use crate::engines::machine::{Datum, Parts};

/// The length of a quick frame. Any byte is an index of it, so none needs a check.
pub const QUICK_SLOTS: usize = 256;

/// `QUICK` is as in [`Machine::fast`](super::Machine::fast).
pub struct Frame<'a, const QUICK: bool> {
    slots: &'a mut [Datum],
    spares: &'a mut Spares,
}

/// How a call's arguments met the number that its function takes.
pub enum Matched {
    /// The frame is now that of the function at this entry.
    Exactly(Address),
    /// Slot 0 holds the result, a function that wants more.
    TooFew,
    /// The arguments left over are in slots 1 to `extra`, and the function's frame follows them.
    TooMany { entry: Address, extra: u8 },
}

impl<const QUICK: bool> Index<Slot> for Frame<'_, QUICK> {
    type Output = Datum;

    #[inline(always)]
    fn index(&self, slot: Slot) -> &Datum {
        &self.slots[Self::position(slot)]
    }
}

impl<const QUICK: bool> IndexMut<Slot> for Frame<'_, QUICK> {
    #[inline(always)]
    fn index_mut(&mut self, slot: Slot) -> &mut Datum {
        &mut self.slots[Self::position(slot)]
    }
}

impl<'a, const QUICK: bool> Frame<'a, QUICK> {
    #[inline(always)]
    pub fn at(slots: &'a mut [Datum], base: u32, spares: &'a mut Spares) -> Self {
        let base = base as usize;
        let slots = if QUICK { &mut slots[base..base + QUICK_SLOTS] } else { &mut slots[base..] };
        Frame { slots, spares }
    }

    /// Writes to a slot that seldom owns memory.
    #[inline(always)]
    pub fn set(&mut self, slot: Slot, value: Datum) {
        let place = &mut self.slots[Self::position(slot)];
        if !place.is_plain() {
            self.spares.release_rarely(place);
        }
        place.fill(value);
    }

    /// Lets go of any memory that `slot` owns.
    #[inline(always)]
    pub fn empty(&mut self, slot: Slot) {
        self.spares.release(&mut self.slots[Self::position(slot)]);
    }

    #[inline(always)]
    fn position(slot: Slot) -> usize {
        if QUICK { usize::from(slot as u8) } else { slot as usize }
    }

    #[inline(always)]
    pub fn fetch(&mut self, slot: Slot, takes: bool) -> Datum {
        if takes { self[slot].take() } else { self[slot].clone() }
    }

    #[inline(always)]
    pub fn transfer(&mut self, to: Slot, from: Slot) {
        let value = self[from].take();
        self.set(to, value);
    }

    /// Ends the frame but for the function in `callee` and its arguments, which move to its start.
    #[inline(always)]
    pub fn slide(&mut self, callee: Slot, count: u8, leftovers: Leftovers) {
        self.empty(0);
        self.transfer(0, callee);
        for offset in 1..Slot::from(count) + 1 {
            self.transfer(offset, callee + offset);
        }
        self.clear(count, leftovers);
    }

    /// Ends the frame, and leaves `result` at its start.
    #[inline(always)]
    pub fn finish(&mut self, result: Datum, leftovers: Leftovers) {
        self.empty(0);
        self[0].fill(result);
        self.clear(0, leftovers);
    }

    /// Lets go of all but slot 0 and the `count` after it.
    #[inline(always)]
    pub fn clear(&mut self, count: u8, Leftovers { owners, used }: Leftovers) {
        if QUICK && owners.is_empty() {
            return;
        }
        if QUICK && used <= SlotSet::CAPACITY {
            for slot in owners {
                self.empty(slot);
            }
        } else {
            clear_all(self.slots, usize::from(count) + 1, used as usize, self.spares);
        }
    }

    #[inline(always)]
    pub fn captured(&self, index: u32) -> &Datum {
        let closure = match &self[0] {
            Datum::Closure(closure) => &**closure,
            Datum::LazyPair(lazy) | Datum::LazyCons(lazy) => {
                std::hint::cold_path();
                &lazy.closure
            }
            _ => unreachable!("code that has captures runs with its closure in slot 0"),
        };
        closure.values.get(index as usize)
    }

    #[inline(always)]
    pub fn cell(&mut self, first: Datum, second: Datum) -> Rc<Parts> {
        self.spares.cell(first, second)
    }

    /// Puts the head of the cons cell in `list` in `to`, and its tail in the slot after that.
    #[inline(always)]
    pub fn split(&mut self, list: Slot, to: Slot, takes: bool) {
        let Datum::Cons(cell) = &mut self[list] else { return };
        let head;
        let tail;
        if takes && let Some(only) = Rc::get_mut(cell) {
            head = only.first.take();
            tail = only.second.take();
            match self[list].take().into_cons() {
                Ok(cell) => self.spares.keep_cell(cell),
                Err(other) => other.discard(),
            }
        } else {
            head = Datum::clone(&cell.first);
            tail = Datum::clone(&cell.second);
            if takes {
                self.empty(list);
            }
        }
        self.set(to, head);
        self.set(to + 1, tail);
    }

    /// Makes a closure or a lazy value.
    #[inline(always)]
    pub fn close(&mut self, id: FunctionId, function: &Function) -> Datum {
        let Function { entry, ref sources, .. } = *function;
        match function.shape {
            Shape::Closure { arity } => {
                let mut spare = self.spares.closure();
                let closure = unshared(&mut spare);
                closure.function.set(id);
                closure.entry.set(entry);
                closure.arity = arity;
                closure.given = 0;
                closure.values.fill(
                    sources.len(),
                    #[inline(always)]
                    |index| self.capture(sources[index]),
                );
                Datum::Closure(spare)
            }
            Shape::Lazy { is_list, .. } => {
                let mut values = Values::default();
                values.fill(
                    sources.len(),
                    #[inline(always)]
                    |index| self.capture(sources[index]),
                );
                let lazy = Lazy::new(FlatClosure {
                    function: id.into(),
                    entry: entry.into(),
                    arity: 0,
                    given: 0,
                    values,
                });
                if is_list { Datum::LazyCons(lazy) } else { Datum::LazyPair(lazy) }
            }
        }
    }

    #[inline(always)]
    fn capture(&mut self, source: Source) -> Datum {
        match source {
            Source::Move(slot) => self[slot].take(),
            Source::Copy(slot) => self[slot].clone(),
            Source::Captured(index) => self.captured(index).clone(),
        }
    }

    /// Empties slot 0, and puts the few values of its closure in the slots from `to` on.
    #[inline(always)]
    pub fn open(&mut self, to: Slot) {
        let closure = self.take_closure();
        self.unpack(closure, to);
    }

    #[inline(always)]
    fn take_closure(&mut self) -> Rc<FlatClosure> {
        match self[0].take().into_closure() {
            Ok(closure) => closure,
            Err(_) => unreachable!("slot 0 holds the function that was called"),
        }
    }

    /// Puts the values of `closure` in the slots from `to` on. They move if it has no other owner.
    #[inline(always)]
    fn unpack(&mut self, mut closure: Rc<FlatClosure>, to: Slot) {
        let count = closure.values.len();
        if count <= INLINE_VALUES
            && let Some(only) = Rc::get_mut(&mut closure)
        {
            for index in 0..count {
                self.set(to + index as Slot, only.values.take(index));
            }
            self.spares.keep_closure(closure);
        } else {
            for index in 0..count {
                self.set(to + index as Slot, closure.values.get(index).clone());
            }
            self.spares.release_closure(closure);
        }
    }

    /// Slot 0 holds a function, and `count` arguments follow.
    #[inline(always)]
    pub fn match_arguments(&mut self, count: u8) -> Matched {
        match &self[0] {
            Datum::Closure(closure) if closure.arity == count => {
                let entry = closure.entry.get();
                if closure.given > 0 {
                    self.spread(count);
                }
                Matched::Exactly(entry)
            }
            _ => mismatched(self.slots, self.spares, count),
        }
    }

    /// Replaces the partial application in slot 0 by its function, and puts the arguments that it
    /// has before the `count` new ones.
    #[inline(always)]
    fn spread(&mut self, count: u8) {
        let partial = self.take_closure();
        let given = Slot::from(partial.given);
        for slot in (1..Slot::from(count) + 1).rev() {
            self.transfer(slot + given, slot);
        }
        self.unpack(partial, 0);
    }
}

#[inline(never)]
fn clear_all(slots: &mut [Datum], start: usize, end: usize, spares: &mut Spares) {
    let Some(slots) = slots.get_mut(start..end) else { return };
    for slot in slots {
        spares.release(slot);
    }
}

/// A call with more or fewer arguments than its function still takes.
#[inline(never)]
fn mismatched(slots: &mut [Datum], spares: &mut Spares, mut count: u8) -> Matched {
    let mut frame = Frame::<false> { slots, spares };
    if let Datum::Closure(partial) = &frame[0]
        && partial.given > 0
    {
        let given = partial.given;
        frame.spread(count);
        count += given;
    }
    let Datum::Closure(closure) = &frame[0] else { unreachable!("the call has found a function") };
    let arity = closure.arity;
    let function = closure.function.get();
    let entry = closure.entry.get();
    let Some(extra) = count.checked_sub(arity) else {
        let mut spare = frame.spares.closure();
        let partial = unshared(&mut spare);
        partial.function.set(function);
        partial.entry.set(entry);
        partial.arity = arity - count;
        partial.given = count;
        partial.values.fill(usize::from(count) + 1, |index| frame.slots[index].take());
        frame[0].fill(Datum::Closure(spare));
        return Matched::TooFew;
    };
    // `f a… rest…` becomes `spare rest… f a…`.
    let shift = Slot::from(extra) + 1;
    for slot in (0..Slot::from(count) + 1).rev() {
        frame.transfer(slot + shift, slot);
    }
    for slot in 1..shift {
        frame.transfer(slot, slot + shift + Slot::from(arity));
    }
    Matched::TooMany { entry, extra }
}
