//! Going forward and back. A move that fails, as after Ctrl-C, leaves the debugger where it was.

use super::{Debugger, Evaluated, Finished, Position};
use crate::engines::map::record::{Phase, State};
use crate::language::limits::{Budget, Stop};
use crate::render::Diagnostic;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Movement {
    /// So many steps on, or back if it is negative.
    Steps(i64),
    /// To the step with this number.
    To(u64),
    End,
    /// To the value of the marked expression.
    Over,
    /// To the next line, without going into a call. Editors call this "step over".
    NextLine,
    /// To the value of the innermost call.
    Out,
    /// To the next breakpoint, or the end.
    Continue,
    /// To the breakpoint before, or the start.
    Reverse,
}

/// Why a move has ended.
pub enum Arrival {
    AsAsked,
    /// Where it was interrupted, if the debugger [pauses](Debugger::pauses).
    Paused,
    /// At the breakpoint with this position in the list.
    Breakpoint(usize),
    /// At a breakpoint whose condition has no answer.
    BadCondition(usize, Box<Diagnostic>),
}

impl Debugger {
    pub fn go(&mut self, movement: Movement, budget: &Budget) -> Result<Arrival, Stop> {
        self.is_pausing = false;
        let outcome = self.try_to_go(movement, budget);
        if self.is_pausing && outcome.is_ok() {
            return Ok(Arrival::Paused);
        }
        if matches!(outcome, Err(Stop::Memory(_) | Stop::SystemMemory)) {
            self.timeline.forget_after(self.position.state.time);
        }
        outcome
    }

    fn try_to_go(&mut self, movement: Movement, budget: &Budget) -> Result<Arrival, Stop> {
        self.position = match movement {
            Movement::Steps(count) => {
                // Between two steps, the first step back is to the one that began last.
                let is_between = count < 0 && !self.position.is_step();
                let target = self.step().saturating_add_signed(count + i64::from(is_between));
                self.at_step(target, budget)?
            }
            Movement::To(step) => self.at_step(step, budget)?,
            Movement::End => self.at_step(u64::MAX, budget)?,
            Movement::Over => self.over(budget)?,
            Movement::NextLine => self.next_line(budget)?,
            Movement::Out => self.out(budget)?,
            Movement::Continue => return self.on_to_breakpoint(budget),
            Movement::Reverse => return self.back_to_breakpoint(budget),
        };
        Ok(Arrival::AsAsked)
    }

    /// Runs `state` up to the first later moment that `is_wanted`, or else to the end of the run.
    fn run_until(
        &mut self,
        mut state: State,
        budget: &Budget,
        mut is_wanted: impl FnMut(&Debugger, &State) -> Result<bool, Stop>,
    ) -> Result<Position, Stop> {
        while !state.is_over() {
            match self.timeline.advance(&mut state, budget) {
                Ok(()) => {}
                // A run meets these limits at the same place each time, so they are its end.
                Err(limit @ (Stop::Steps(_) | Stop::Depth(_) | Stop::Digits(_)))
                    if budget.allowance_left() != Some(0) =>
                {
                    return Ok(Position { state, finished: None, limit: Some(limit) });
                }
                Err(stop) => self.pause_or_fail(stop, budget)?,
            }
            self.furthest_step = self.furthest_step.max(state.step);
            if self.is_pausing {
                if matches!(state.phase, Phase::Begins) {
                    break;
                }
                continue;
            }
            match is_wanted(self, &state) {
                Ok(true) => break,
                Ok(false) => {}
                Err(stop) => self.pause_or_fail(stop, budget)?,
            }
        }
        let mut position = Position::at(state);
        if position.state.value().is_some() {
            let first = self.timeline.first();
            let what = Evaluated::Expression(first.term().clone());
            position.finished = Some(Finished { what, env: first.env().clone(), depth: 0 });
        }
        Ok(position)
    }

    /// A pause waits for the next step, since only there is something to show.
    fn pause_or_fail(&mut self, stop: Stop, budget: &Budget) -> Result<(), Stop> {
        if stop != Stop::Interrupted || !self.pauses {
            return Err(stop);
        }
        budget.clear_interrupt();
        self.is_pausing = true;
        Ok(())
    }

    /// Runs ahead for at most `moves` without leaving this stop, to learn how long the run is.
    #[cfg(feature = "web")]
    pub fn look_ahead(&mut self, moves: u64, budget: &Budget) {
        // A run that is too long only has a shorter slider at first.
        let _ = budget.search(moves, budget.limits, |search| self.at_step(u64::MAX, search));
    }

    fn next_line(&mut self, budget: &Budget) -> Result<Position, Stop> {
        let marked = self.span();
        let line = self.recording.sources.line(marked);
        let depth = self.innermost_call().map_or(0, |call| call.depth);
        self.run_until(self.position.state.clone(), budget, |debugger, state| {
            if !matches!(state.phase, Phase::Begins) || state.calls.depth() > depth {
                return Ok(false);
            }
            let span = state.term().span();
            let is_elsewhere =
                span.source != marked.source || debugger.recording.sources.line(span) != line;
            Ok(is_elsewhere || state.calls.depth() < depth)
        })
    }

    fn at_step(&mut self, target: u64, budget: &Budget) -> Result<Position, Stop> {
        if target == 0 {
            return Ok(Position::at(self.timeline.first().clone()));
        }
        let mut from = self.timeline.latest(|kept| kept.step < target);
        if self.step() < target && self.position.state.time > from.time {
            from = &self.position.state;
        }
        self.run_until(from.clone(), budget, |_, state| Ok(state.step == target))
    }

    fn over(&mut self, budget: &Budget) -> Result<Position, Stop> {
        if !self.position.is_step() {
            return self.at_step(self.step() + 1, budget);
        }
        let from = self.position.state.clone();
        let height = from.height();
        let what = Evaluated::Expression(from.term().clone());
        let finished = Finished { what, env: from.env().clone(), depth: from.calls.depth() };
        let position = self
            .run_until(from, budget, |_, state| Ok(returns(state) && state.height() == height))?;
        Ok(position.having_finished(finished))
    }

    fn out(&mut self, budget: &Budget) -> Result<Position, Stop> {
        let Some(call) = self.innermost_call() else { return self.at_step(u64::MAX, budget) };
        let depth = call.depth;
        let finished =
            Finished { env: call.site_env.clone(), depth: depth - 1, what: Evaluated::Call(call) };
        let has_returned = |state: &State| returns(state) && state.outer_depth() < depth;
        // After a tail call, the caller has its value at the same moment.
        if has_returned(&self.position.state) {
            return Ok(self.position.clone().having_finished(finished));
        }
        let position = self
            .run_until(self.position.state.clone(), budget, |_, state| Ok(has_returned(state)))?;
        Ok(position.having_finished(finished))
    }

    fn on_to_breakpoint(&mut self, budget: &Budget) -> Result<Arrival, Stop> {
        let mut arrival = None;
        self.position =
            self.run_until(self.position.state.clone(), budget, |debugger, state| {
                arrival = debugger.breakpoint_at(state, budget)?;
                Ok(arrival.is_some())
            })?;
        Ok(arrival.unwrap_or(Arrival::AsAsked))
    }

    /// Searches the stretches between the timeline's copies, latest first, for their last stop.
    fn back_to_breakpoint(&mut self, budget: &Budget) -> Result<Arrival, Stop> {
        let mut before = self.position.state.time + u64::from(!self.position.is_step());
        while before > 0 && !self.breakpoints.is_empty() {
            let mut state = self.timeline.latest(|kept| kept.time < before).clone();
            let stretch_start = state.time;
            let mut last = None;
            loop {
                if let Some(arrival) = self.breakpoint_at(&state, budget)? {
                    last = Some((state.clone(), arrival));
                }
                if state.time + 1 == before || state.is_over() {
                    break;
                }
                state.advance(budget)?;
            }
            if let Some((state, arrival)) = last {
                self.position = Position::at(state);
                return Ok(arrival);
            }
            before = stretch_start;
        }
        self.position = Position::at(self.timeline.first().clone());
        Ok(Arrival::AsAsked)
    }
}

impl Position {
    /// Marks what has the value that is returned here, unless the run has failed on the way.
    fn having_finished(self, finished: Finished) -> Position {
        if returns(&self.state) && self.limit.is_none() {
            Position { finished: Some(finished), ..self }
        } else {
            self
        }
    }
}

fn returns(state: &State) -> bool {
    matches!(state.phase, Phase::Returns(_))
}
