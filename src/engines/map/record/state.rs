//! One moment of a run, and the move to the next.
//!
//! The rules of `eval.rs` ask for their premises by a call, which cannot be left and come back to.
//! So a state answers with the values that it has, and pauses the rule at the first premise that it
//! lacks. When that has its value, the rule is tried again from its start.

use std::mem;
use std::rc::Rc;

use super::calls::{Call, OpenCalls};
use super::goal::{Attempt, Goal, LazyPart, shared_part};
use crate::engines::map::eval::{Tail, rule};
use crate::engines::map::run::Exit;
use crate::engines::map::{Env, Frame, Value};
use crate::language::limits::{Budget, Stop};
use crate::language::outcome::{CallSite, Cause, Fault, MAX_CALLS_SHOWN, Stuck};
use crate::language::term::{Name, PersistentVector, Span, Term};

const FIRST_FRAME_ASIDE: u64 = 1 << 60;

#[derive(Clone)]
pub enum Phase {
    /// The evaluation of the current expression begins. Each such moment is one step.
    Begins,
    /// The current expression has its value. So have those that it is the last premise of.
    Returns(Value),
    /// No rule applies to the current expression.
    Stuck(Stuck),
}

#[derive(Clone)]
pub struct State {
    goal: Goal,
    /// The goals that wait for a premise, outermost first.
    waiting: PersistentVector<Goal>,
    pub phase: Phase,
    pub calls: OpenCalls,
    /// The moves so far. It orders the moments of one run.
    pub time: u64,
    /// The number of the latest expression to begin, from 0.
    pub step: u64,
    pub calls_made: u64,
    pub frames_made: u64,
    /// The frame that the last move made.
    pub new_frame: Option<Rc<Frame>>,
    /// What the limit on steps counts: calls, and entries into a `fix` or a lazy part.
    steps_counted: u64,
    shares_lazy_parts: bool,
}

impl State {
    /// The first moment of evaluating `term`. Its frames are numbered from `frames_made`.
    pub fn new(env: &Env, term: &Term, name: Option<&Name>, frames_made: u64) -> State {
        State {
            goal: Goal::new(env, term, name),
            waiting: PersistentVector::new(),
            phase: Phase::Begins,
            calls: OpenCalls::default(),
            time: 0,
            step: 0,
            calls_made: 0,
            frames_made,
            new_frame: None,
            steps_counted: 0,
            shares_lazy_parts: false,
        }
    }

    /// Makes the run evaluate each lazy part only once. The value is the same, but the steps are not
    /// those of the rules, and they depend on what other such runs have evaluated.
    pub fn sharing_lazy_parts(self) -> State {
        State { shares_lazy_parts: true, ..self }
    }

    /// An evaluation on the side, whose frames are numbered far from those of any run.
    pub fn aside(env: &Env, term: &Term) -> State {
        State::new(env, term, None, FIRST_FRAME_ASIDE).sharing_lazy_parts()
    }

    /// The current expression.
    pub fn term(&self) -> &Term {
        &self.goal.term
    }

    pub fn env(&self) -> &Env {
        &self.goal.env
    }

    /// How many expressions wait for the current one.
    pub fn height(&self) -> usize {
        self.waiting.len()
    }

    /// The depth of the calls that stay open when the current expression has its value.
    pub fn outer_depth(&self) -> u64 {
        let innermost =
            self.goal.outer_calls.checked_sub(1).and_then(|index| self.calls.get(index));
        innermost.map_or(0, |call| call.depth)
    }

    /// This state with the expression whose rule comes next as the current one. After a limit, that
    /// is the expression that met it. The result is only to be looked at.
    pub fn at_next_rule(&self) -> State {
        let mut state = self.clone();
        if matches!(state.phase, Phase::Returns(_))
            && let Some(outer) = state.waiting.pop_back()
        {
            state.calls.truncate(state.goal.outer_calls);
            state.goal = outer;
            state.phase = Phase::Begins;
        }
        state
    }

    /// The call whose body begins at this moment.
    pub fn new_call(&self) -> Option<&Rc<Call>> {
        let call = self.calls.innermost()?;
        if call.step == self.step && matches!(self.phase, Phase::Begins) {
            Some(call)
        } else {
            None
        }
    }

    /// The value of the whole run, if it has come to that.
    pub fn value(&self) -> Option<&Value> {
        match &self.phase {
            Phase::Returns(value) if self.waiting.is_empty() => Some(value),
            _ => None,
        }
    }

    pub fn is_over(&self) -> bool {
        self.value().is_some() || matches!(self.phase, Phase::Stuck(_))
    }

    /// Why the run has no value, if it is stuck or its last move had this `outcome`.
    pub fn fault(&self, outcome: Result<(), Stop>) -> Option<Fault> {
        let cause = match (outcome, &self.phase) {
            (Err(stop), _) => Cause::Stopped(stop),
            (Ok(()), Phase::Stuck(stuck)) => Cause::Stuck(stuck.clone()),
            (Ok(()), Phase::Begins | Phase::Returns(_)) => return None,
        };
        let state = self.at_next_rule();
        let innermost = state.calls.iter().rev().take(MAX_CALLS_SHOWN);
        let calls = innermost.map(|call| CallSite {
            site: call.site,
            function: call.application().function.name.clone(),
        });
        Some(Fault { cause, term: Some(state.term().clone()), calls: calls.collect() })
    }

    /// The environments of the expressions that wait, innermost first, and the values that they hold.
    pub fn waiting(&self) -> impl Iterator<Item = (&Env, &[Value])> {
        let goals = (0..self.waiting.len()).rev().filter_map(|index| self.waiting.get(index));
        goals.map(|goal| (&goal.env, &goal.values[..]))
    }

    /// The lazy parts that are being evaluated, in a run that shares them.
    pub fn parts_in_progress(&self) -> Vec<LazyPart> {
        let goals = (0..self.waiting.len()).filter_map(|index| self.waiting.get(index));
        goals.filter_map(Goal::lazy_part).collect()
    }

    /// Goes on to the end of the run.
    pub fn finish(&mut self, budget: &Budget) -> Result<(), Stop> {
        while !self.is_over() {
            self.advance(budget)?;
        }
        Ok(())
    }

    /// Goes on to the next moment, if there is one. After an error, the state is as it was.
    pub fn advance(&mut self, budget: &Budget) -> Result<(), Stop> {
        budget.tick()?;
        let next = match &self.phase {
            Phase::Stuck(_) => return Ok(()),
            Phase::Begins => self.try_rule(&self.goal, self.calls.len(), budget)?,
            Phase::Returns(value) => {
                let Some(mut outer) = self.waiting.pop_back() else { return Ok(()) };
                outer.values.push(value.clone());
                match self.try_rule(&outer, self.goal.outer_calls, budget) {
                    Ok(next) => {
                        self.calls.truncate(self.goal.outer_calls);
                        self.goal = outer;
                        next
                    }
                    Err(stop) => {
                        outer.values.pop();
                        self.waiting.push_back(outer);
                        return Err(stop);
                    }
                }
            }
        };
        self.commit(next);
        Ok(())
    }

    /// What `goal` does next, while `open_calls` are open. It changes nothing in the state.
    fn try_rule(&self, goal: &Goal, open_calls: usize, budget: &Budget) -> Result<Move, Stop> {
        let mut attempt = Attempt {
            budget,
            known: goal.values.iter(),
            site: goal.term.span(),
            frame_id: self.frames_made,
            wanted: None,
            new_frame: None,
            is_counted: false,
        };
        let outcome = if self.shares_lazy_parts
            && let Some(part) = goal.lazy_part()
        {
            shared_part(&part.lazy, part.side, &mut attempt)
        } else {
            rule(&goal.env, &goal.term, goal.name.as_ref(), &mut attempt)
        };
        if attempt.is_counted {
            if let Some(limit) = budget.limits.steps.filter(|&limit| self.steps_counted >= limit) {
                return Err(Stop::Steps(limit));
            }
            if goal.waiting_calls > budget.limits.depth {
                return Err(Stop::Depth(budget.limits.depth));
            }
        }
        let next = match (outcome, attempt.wanted) {
            (Ok(Tail::Value(value)), _) => Next::Return(value),
            (Ok(Tail::Finally(env, term)), _) => Next::LastPremise(env, term),
            (Err(Exit::Failed(Cause::Stuck(stuck))), _) => Next::Stuck(stuck),
            (Err(Exit::Failed(Cause::Stopped(stop))), _) => return Err(stop),
            (Err(Exit::Paused), Some(mut premise)) => {
                let is_in_call = open_calls > goal.outer_calls;
                premise.outer_calls = open_calls;
                premise.waiting_calls = goal.waiting_calls + usize::from(is_in_call);
                Next::Premise(premise)
            }
            (Err(Exit::Paused), None) => unreachable!("a rule pauses only for a premise"),
        };
        Ok(Move { next, new_frame: attempt.new_frame, is_counted: attempt.is_counted })
    }

    fn commit(&mut self, Move { next, new_frame, is_counted }: Move) {
        self.time += 1;
        if is_counted {
            self.steps_counted += 1;
        }
        if new_frame.is_some() {
            self.frames_made += 1;
        }
        self.new_frame = new_frame;
        match next {
            Next::Return(value) => self.phase = Phase::Returns(value),
            Next::Stuck(stuck) => self.phase = Phase::Stuck(stuck),
            Next::Premise(premise) => {
                self.begin_step();
                self.waiting.push_back(mem::replace(&mut self.goal, premise));
            }
            Next::LastPremise(env, term) => {
                self.begin_step();
                let site_env = mem::replace(&mut self.goal.env, env);
                let site = mem::replace(&mut self.goal.term, term).span();
                self.goal.values.clear();
                self.open_call(site, site_env);
            }
        }
    }

    fn begin_step(&mut self) {
        self.step += 1;
        self.phase = Phase::Begins;
    }

    /// Notes a call, if the current expression is a function's body and is no `lambda`.
    fn open_call(&mut self, site: Span, site_env: Env) {
        let Some(frame) = &self.new_frame else { return };
        let Some(function) = frame.function() else { return };
        if self.goal.term.is_lambda() {
            return;
        }
        let depth = self.calls.depth() + 1;
        let call = Call {
            number: self.calls_made,
            depth,
            step: self.step,
            site,
            site_env,
            frame: frame.clone(),
            function: function.clone(),
        };
        self.calls_made += 1;
        self.calls.push(Rc::new(call), self.goal.outer_calls);
    }
}

struct Move {
    next: Next,
    new_frame: Option<Rc<Frame>>,
    is_counted: bool,
}

enum Next {
    Premise(Goal),
    LastPremise(Env, Term),
    Return(Value),
    Stuck(Stuck),
}
