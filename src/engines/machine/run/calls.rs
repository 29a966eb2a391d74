//! The calls that wait for their results, and the limits that a new call must keep to.

use crate::engines::machine::code::{Address, HALT, Slot};

/// A call that waits for its result.
#[derive(Clone, Copy, Default)]
pub struct Waiting {
    pub resume: Address,
    /// Where the caller's frame begins.
    pub base: u32,
    /// The latest tail call made on the way to that result, or `HALT`.
    pub tail_call: Address,
}

/// The inner loop's view of the stack of calls. The counts are those of [`Machine`](super::Machine).
pub struct Calls<'a> {
    pub waiting: &'a mut [Waiting],
    pub depth: usize,
    pub base: u32,
    pub fuel: u64,
    /// A call that begins beyond either of these needs a longer stack, or is too deep.
    pub max_depth: usize,
    pub max_base: u32,
}

impl Calls<'_> {
    /// Counts one step, unless the budget must be looked at first.
    #[inline(always)]
    pub fn try_step(&mut self) -> bool {
        if self.fuel == 0 {
            return false;
        }
        self.fuel -= 1;
        true
    }

    /// Like `try_step`, for a call that may push a frame.
    #[inline(always)]
    pub fn try_call(&mut self) -> bool {
        self.depth < self.max_depth && self.base <= self.max_base && self.try_step()
    }

    /// Begins a frame at the slot `start` of the running one, and gives its base.
    #[inline(always)]
    pub fn push(&mut self, start: Slot, resume: Address) -> u32 {
        let depth = self.depth;
        let base = self.base;
        self.waiting[depth] = Waiting { resume, base, tail_call: HALT };
        self.depth = depth + 1;
        self.base = base + start;
        base + start
    }

    #[inline(always)]
    pub fn pop(&mut self) -> Waiting {
        self.depth -= 1;
        let caller = self.waiting[self.depth];
        self.base = caller.base;
        caller
    }

    /// The call that waits for the running one.
    #[inline(always)]
    pub fn caller(&mut self) -> &mut Waiting {
        &mut self.waiting[self.depth - 1]
    }
}
