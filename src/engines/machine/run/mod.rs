//! Runs compiled code. Frames and the continuation are vectors on the heap, so the depth of
//! recursion is bounded by a number and not by the native stack.
//!
//! `fast` runs instructions for as long as they are ordinary. It leaves anything else to `slow`:
//! big integers, errors, and the checks of the budget.

mod cache;
mod calls;
mod fast;
mod faults;
mod frame;
mod slow;
mod spares;

use super::Datum;
use super::code::{Address, Bytecode, HALT, MAX_ARITY, Position};
use crate::language::limits::{Budget, STEPS_PER_BATCH, Stop};
use crate::language::outcome::{Cause, Fault};
use cache::Cache;
use calls::Waiting;
use frame::QUICK_SLOTS;
use spares::Spares;

/// Stacks larger than this are given back after a run.
const KEPT_LENGTH: usize = 1 << 18;

/// Kept from one run to the next, since a file can have very many short ones.
#[derive(Default)]
pub struct Stacks {
    slots: Vec<Datum>,
    waiting: Vec<Waiting>,
    spares: Spares,
    cache: Cache,
}

pub struct Machine<'a> {
    program: &'a mut Bytecode,
    stacks: &'a mut Stacks,
    budget: &'a Budget,
    /// The next instruction.
    next: Address,
    /// Where the running frame begins in `slots`.
    base: usize,
    /// How many entries of `waiting` are in use.
    depth: usize,
    /// The calls left before the next look at the budget.
    fuel: u64,
    /// Whether an operator has met or made anything but small integers and booleans.
    has_other_operands: bool,
}

impl<'a> Machine<'a> {
    pub fn new(program: &'a mut Bytecode, stacks: &'a mut Stacks, budget: &'a Budget) -> Self {
        Machine {
            program,
            stacks,
            budget,
            next: HALT,
            base: 0,
            depth: 0,
            fuel: 0,
            has_other_operands: false,
        }
    }

    pub fn run(mut self, entry: Address) -> Result<Datum, Fault> {
        self.stacks.cache.capacity = self.budget.limits.cache_weight();
        let outcome = self.run_to_end(entry).map_err(|cause| self.fault(cause));
        self.budget.return_steps(self.fuel);
        self.stacks.cache.clear();
        if outcome.is_err() || self.stacks.slots.len() > KEPT_LENGTH {
            *self.stacks = Stacks::default();
        }
        outcome
    }

    fn run_to_end(&mut self, entry: Address) -> Result<Datum, Cause> {
        self.make_room()?;
        self.stacks.waiting[0] = Waiting::default();
        (self.next, self.depth) = (entry, 1);
        loop {
            self.make_room()?;
            if self.is_quick() {
                self.fast::<true>();
            } else {
                self.fast::<false>();
            }
            if self.next == HALT {
                // In the properties, this catches a value that the end of its frame overlooked.
                #[cfg(test)]
                assert!(self.stacks.slots[1..QUICK_SLOTS].iter().all(Datum::is_plain));
                return Ok(self.stacks.slots[0].take());
            }
            self.slow()?;
        }
    }

    fn is_quick(&self) -> bool {
        // Any `i64` has at most 19 digits.
        self.frame_room() <= QUICK_SLOTS
            && self.budget.limits.digits >= 19
            && !self.has_other_operands
    }

    /// The slots of any frame, with room to rearrange its arguments.
    fn frame_room(&self) -> usize {
        self.program.largest_frame as usize + 4 * usize::from(MAX_ARITY)
    }

    /// The slots that must exist from the running frame's base on: its own, and a callee's.
    fn headroom(&self) -> usize {
        self.frame_room() + self.frame_room().max(QUICK_SLOTS)
    }

    /// The depth at which a call is refused. The phrase and the running call are not waiting.
    fn depth_limit(&self) -> usize {
        self.budget.limits.depth.saturating_add(2)
    }

    fn make_room(&mut self) -> Result<(), Stop> {
        let slots = self.base + self.headroom();
        if slots > u32::MAX as usize / 2 {
            return Err(Stop::SystemMemory);
        }
        lengthen(&mut self.stacks.slots, slots, self.budget)?;
        lengthen(&mut self.stacks.waiting, self.depth + 2, self.budget)
    }

    /// Makes sure that the call at `next` can go ahead.
    fn prepare_call(&mut self, position: Position) -> Result<(), Stop> {
        if position == Position::Inner && self.depth >= self.depth_limit() {
            return Err(Stop::Depth(self.budget.limits.depth));
        }
        if self.fuel == 0 {
            self.budget.poll()?;
            self.fuel = self.budget.take_steps(STEPS_PER_BATCH)?;
        }
        Ok(())
    }
}

/// Capacity doubles, but the length creeps, so that memory is touched only when it is needed.
fn lengthen<T: Clone + Default>(
    stack: &mut Vec<T>,
    needed: usize,
    budget: &Budget,
) -> Result<(), Stop> {
    if stack.len() < needed {
        let length = needed + needed.min(1 << 14);
        budget.reserve(stack, length - stack.len())?;
        stack.resize(length, T::default());
    }
    Ok(())
}
