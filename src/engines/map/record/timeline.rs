//! Copies of a run's state, from which any earlier moment is reached again quickly.
//!
//! Their number is bounded, so memory does not grow with the length of the run.

use std::collections::VecDeque;

use super::State;
use crate::language::limits::{Budget, Stop};

/// The moves between two recent copies. Repeating so many takes a few milliseconds.
const RECENT_SPACING: u64 = 1 << 14;
const MAX_RECENT: usize = 32;
const MAX_SPREAD: usize = 128;

pub struct Timeline {
    /// Evenly spread over all of the run so far, starting with its first moment.
    spread: Vec<State>,
    /// The moves between two of those. It doubles whenever there are too many.
    spacing: u64,
    /// Close together, where the run was last. They make the next move back quick.
    recent: VecDeque<State>,
}

impl Timeline {
    pub fn new(first: State) -> Timeline {
        Timeline { spread: vec![first], spacing: RECENT_SPACING, recent: VecDeque::new() }
    }

    /// Moves `state` on by one move, and keeps a copy of it now and then.
    pub fn advance(&mut self, state: &mut State, budget: &Budget) -> Result<(), Stop> {
        state.advance(budget)?;
        if state.time.is_multiple_of(RECENT_SPACING) {
            self.keep(state);
        }
        Ok(())
    }

    fn keep(&mut self, state: &State) {
        if self.recent.iter().all(|kept| kept.time != state.time) {
            self.recent.push_back(state.clone());
        }
        if self.recent.len() > MAX_RECENT {
            self.recent.pop_front();
        }
        if state.time == self.spread.len() as u64 * self.spacing {
            self.spread.push(state.clone());
        }
        if self.spread.len() > MAX_SPREAD {
            self.spacing *= 2;
            self.spread.retain(|kept| kept.time.is_multiple_of(self.spacing));
        }
    }

    pub fn first(&self) -> &State {
        &self.spread[0]
    }

    /// The latest copy that is early enough, or else the first moment.
    pub fn latest(&self, is_early_enough: impl Fn(&State) -> bool) -> &State {
        let early = self.spread.iter().chain(&self.recent).filter(|kept| is_early_enough(kept));
        early.max_by_key(|kept| kept.time).unwrap_or(self.first())
    }

    /// Frees the copies after `time`.
    pub fn forget_after(&mut self, time: u64) {
        self.spread.retain(|kept| kept.time <= time);
        self.recent.retain(|kept| kept.time <= time);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engines::map::Env;
    use crate::language::syntax::expression;

    #[test]
    fn a_long_run_keeps_a_bounded_number_of_copies_that_cover_it() {
        let program =
            expression("fun rec down with n = if n = 0 then 0 else down (n - 1) in down 200000");
        let mut state = State::new(&Env::default(), &program, None, 0);
        let mut timeline = Timeline::new(state.clone());
        let budget = Budget::default();
        while !state.is_over() {
            timeline.advance(&mut state, &budget).expect("no limit is met");
        }
        assert!(state.time > MAX_SPREAD as u64 * RECENT_SPACING);
        assert!(timeline.spread.len() <= MAX_SPREAD && timeline.recent.len() <= MAX_RECENT);
        for time in [state.time / 3, state.time / 2] {
            assert!(time - timeline.latest(|kept| kept.time <= time).time < state.time / 64);
        }
        assert!(state.time - timeline.latest(|_| true).time < RECENT_SPACING);
    }
}
