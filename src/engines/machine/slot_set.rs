//! Sets of a frame's first slots, as the bits of one word.

use std::ops::BitOr;

use super::code::Slot;

#[derive(Clone, Copy, Default)]
pub struct SlotSet(u32);

impl SlotSet {
    /// Later slots are in no set.
    pub const CAPACITY: Slot = u32::BITS;
    pub const NONE: SlotSet = SlotSet(0);
    pub const ALL: SlotSet = SlotSet(u32::MAX);

    pub fn of(slot: Slot) -> SlotSet {
        SlotSet(1u32.unbounded_shl(slot))
    }

    /// `count` slots from `first` on.
    pub fn run(first: Slot, count: usize) -> SlotSet {
        SlotSet((!u32::MAX.unbounded_shl(count as u32)).unbounded_shl(first))
    }

    #[inline(always)]
    pub fn has(self, slot: Slot) -> bool {
        self.0.unbounded_shr(slot) & 1 != 0
    }

    #[inline(always)]
    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    pub fn without(self, other: SlotSet) -> SlotSet {
        SlotSet(self.0 & !other.0)
    }
}

impl BitOr for SlotSet {
    type Output = SlotSet;

    fn bitor(self, other: SlotSet) -> SlotSet {
        SlotSet(self.0 | other.0)
    }
}

impl Iterator for SlotSet {
    type Item = Slot;

    #[inline(always)]
    fn next(&mut self) -> Option<Slot> {
        if self.0 == 0 {
            return None;
        }
        let lowest = self.0.trailing_zeros();
        self.0 &= self.0 - 1;
        Some(lowest)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_run_stops_at_the_capacity() {
        assert!(SlotSet::run(30, 5).eq([30, 31]));
        assert!(SlotSet::run(0, 40).eq(0..32));
        assert!(!SlotSet::ALL.has(32) && SlotSet::of(32).next().is_none());
    }
}
