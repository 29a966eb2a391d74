//! The slots of the running function, and the ways in which values move between them.

use std::ops::{Index, IndexMut};
use std::rc::Rc;

use crate::engines::machine::Datum;
use crate::engines::machine::code::{
    Address, Function, FunctionId, Leftovers, Shape, Slot, SlotSet, Source,
};
use crate::engines::machine::value::{FlatClosure, Lazy};
use crate::engines::machine::values::Values;

/// The length of a quick frame. Any byte is an index of it, so none needs a check.
pub const QUICK_SLOTS: usize = 256;

/// `QUICK` is as in [`Machine::fast`](super::Machine::fast).
pub struct Frame<'a, const QUICK: bool>(&'a mut [Datum]);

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
        &self.0[if QUICK { usize::from(slot as u8) } else { slot as usize }]
    }
}

impl<const QUICK: bool> IndexMut<Slot> for Frame<'_, QUICK> {
    #[inline(always)]
    fn index_mut(&mut self, slot: Slot) -> &mut Datum {
        &mut self.0[if QUICK { usize::from(slot as u8) } else { slot as usize }]
    }
}

impl<'a, const QUICK: bool> Frame<'a, QUICK> {
    #[inline(always)]
    pub fn at(slots: &'a mut [Datum], base: u32) -> Self {
        let base = base as usize;
        Frame(if QUICK { &mut slots[base..base + QUICK_SLOTS] } else { &mut slots[base..] })
    }

    #[inline(always)]
    pub fn fetch(&mut self, slot: Slot, takes: bool) -> Datum {
        if takes { self[slot].take() } else { self[slot].clone() }
    }

    #[inline(always)]
    pub fn transfer(&mut self, to: Slot, from: Slot) {
        let value = self[from].take();
        self[to].set(value);
    }

    /// Ends the frame but for the function in `callee` and its arguments, which move to its start.
    #[inline(always)]
    pub fn slide(&mut self, callee: Slot, count: u8, leftovers: Leftovers) {
        self.transfer(0, callee);
        for offset in 1..Slot::from(count) + 1 {
            self.transfer(offset, callee + offset);
        }
        self.clear(count, leftovers);
    }

    /// Lets go of all but slot 0 and the `count` after it.
    #[inline(always)]
    pub fn clear(&mut self, count: u8, Leftovers { owners, used }: Leftovers) {
        if QUICK && used <= SlotSet::CAPACITY {
            for slot in owners {
                self[slot].clear();
            }
        } else {
            clear_all(self.0, usize::from(count) + 1, used as usize);
        }
    }

    #[inline(always)]
    pub fn captured(&self, index: u32) -> &Datum {
        let closure = match &self[0] {
            Datum::Closure(closure) => &**closure,
            Datum::LazyPair(lazy) | Datum::LazyCons(lazy) => &lazy.closure,
            _ => unreachable!("code that has captures runs with its closure in slot 0"),
        };
        closure.values.get(index as usize)
    }

    /// Makes a closure or a lazy value.
    #[inline(always)]
    pub fn close(&mut self, id: FunctionId, function: &Function) -> Datum {
        let places = &function.sources[..];
        let values = Values::gather(
            places.len(),
            #[inline(always)]
            |index| match places[index] {
                Source::Move(slot) => self[slot].take(),
                Source::Copy(slot) => self[slot].clone(),
                Source::Captured(index) => self.captured(index).clone(),
            },
        );
        let entry = function.entry;
        let closure = |arity| FlatClosure {
            function: id.into(),
            entry: entry.into(),
            arity,
            given: 0,
            values,
        };
        match function.shape {
            Shape::Closure { arity } => Datum::Closure(Rc::new(closure(arity))),
            Shape::Lazy { is_list, .. } => {
                let lazy = Lazy::new(closure(0));
                if is_list { Datum::LazyCons(lazy) } else { Datum::LazyPair(lazy) }
            }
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
            _ => mismatched(self.0, count),
        }
    }

    /// Replaces the partial application in slot 0 by its function, and puts the arguments that it
    /// has before the `count` new ones.
    #[inline(always)]
    fn spread(&mut self, count: u8) {
        let Datum::Closure(partial) = self[0].take() else { return };
        let given = Slot::from(partial.given);
        for slot in (1..Slot::from(count) + 1).rev() {
            self.transfer(slot + given, slot);
        }
        for slot in 0..given + 1 {
            self[slot].set(partial.values.get(slot as usize).clone());
        }
    }
}

#[inline(never)]
fn clear_all(slots: &mut [Datum], start: usize, end: usize) {
    let Some(slots) = slots.get_mut(start..end) else { return };
    for slot in slots {
        slot.clear();
    }
}

/// A call with more or fewer arguments than its function still takes.
#[inline(never)]
fn mismatched(slots: &mut [Datum], mut count: u8) -> Matched {
    if let Datum::Closure(partial) = &slots[0]
        && partial.given > 0
    {
        let given = partial.given;
        Frame::<false>(slots).spread(count);
        count += given;
    }
    let Datum::Closure(closure) = &slots[0] else { unreachable!("the call has found a function") };
    let arity = closure.arity;
    let function = closure.function.clone();
    let entry = closure.entry.clone();
    let Some(extra) = count.checked_sub(arity) else {
        let values = Values::gather(usize::from(count) + 1, |index| slots[index].take());
        let partial = FlatClosure { function, entry, arity: arity - count, given: count, values };
        slots[0].set(Datum::Closure(Rc::new(partial)));
        return Matched::TooFew;
    };
    // `f a… rest…` becomes `spare rest… f a…`.
    let mut frame = Frame::<false>(slots);
    let shift = Slot::from(extra) + 1;
    for slot in (0..Slot::from(count) + 1).rev() {
        frame.transfer(slot + shift, slot);
    }
    for slot in 1..shift {
        frame.transfer(slot, slot + shift + Slot::from(arity));
    }
    Matched::TooMany { entry: entry.get(), extra }
}
