//! The values that a closure carries.

use std::mem::ManuallyDrop;

use super::Datum;

pub const INLINE_VALUES: usize = 3;

/// A list whose first few values need no allocation, and no test of where they are.
#[derive(Default)]
pub(super) struct Values {
    len: u32,
    first: ManuallyDrop<[Datum; INLINE_VALUES]>,
    rest: ManuallyDrop<Option<Box<[Datum]>>>,
}

impl Values {
    /// Gives it `count` values. It must be new, or its values must all have been taken.
    #[inline(always)]
    pub fn fill(&mut self, count: usize, mut value: impl FnMut(usize) -> Datum) {
        self.len = count as u32;
        for (index, place) in self.first.iter_mut().enumerate() {
            if index == count {
                return;
            }
            place.fill(value(index));
        }
        if count > INLINE_VALUES {
            let mut rest = Vec::with_capacity(count - INLINE_VALUES);
            for index in INLINE_VALUES..count {
                rest.push(value(index));
            }
            *self.rest = Some(rest.into());
        }
    }

    /// Leaves no value. `take` must leave no memory with a place that it is given.
    #[inline(always)]
    pub fn empty(&mut self, take: impl FnMut(&mut Datum)) {
        self.visit_all(take);
        if self.rest.is_some() {
            *self.rest = None;
        }
    }

    /// Takes one of the first `INLINE_VALUES`.
    #[inline(always)]
    pub fn take(&mut self, index: usize) -> Datum {
        self.first[index].take()
    }

    pub fn len(&self) -> usize {
        self.len as usize
    }

    #[inline(always)]
    pub fn get(&self, index: usize) -> &Datum {
        self.first
            .get(index)
            .unwrap_or_else(|| &self.rest.as_deref().unwrap_or_default()[index - INLINE_VALUES])
    }

    pub fn iter(&self) -> impl Iterator<Item = &Datum> {
        (0..self.len()).map(|index| self.get(index))
    }

    #[inline(always)]
    pub fn visit_all(&mut self, mut visit: impl FnMut(&mut Datum)) {
        for value in self.first.iter_mut() {
            visit(value);
        }
        if let Some(rest) = &mut *self.rest {
            for value in rest {
                visit(value);
            }
        }
    }
}

impl Drop for Values {
    #[inline]
    fn drop(&mut self) {
        self.visit_all(Datum::release);
        drop(self.rest.take());
    }
}
