//! Follows the big-step rules from a term to its value. The unfinished rule uses are a vector, so
//! the depth of a derivation does not depend on the native stack.

use smallvec::SmallVec;

use super::Strategy;
use super::big_step::{Next, next, premise};
use crate::language::limits::{Budget, Stop};
use crate::language::outcome::{CallSite, Cause, Derivation, Fault, MAX_CALLS_SHOWN, Rule};
use crate::language::term::{Kind, Term, UnaryOp};

/// From this depth on, an unfinished rule use lets go of the premise being derived. That costs a
/// copy, and lets recursion reach the depth limit before the memory limit.
const DEEP: usize = 10_000;

pub fn evaluate(term: &Term, strategy: Strategy, budget: &Budget) -> Result<Term, Fault> {
    Driver::new(term, strategy, None, budget).run()
}

/// The derivation of `term`, as far as it gets.
pub fn derive(
    term: &Term,
    strategy: Strategy,
    budget: &Budget,
) -> (Derivation<(), Term>, Option<Fault>) {
    let mut derivation = Derivation::default();
    let fault = Driver::new(term, strategy, Some(&mut derivation), budget).run().err();
    (derivation, fault)
}

/// A derivation that has only what [`calls`](super::calls()) needs: a value is one rule use, however
/// large. It is cut by the limit on steps, as a run is, and not by the number of its rule uses.
pub fn derive_for_calls(term: &Term, budget: &Budget) -> (Derivation<(), Term>, Option<Fault>) {
    let mut derivation = Derivation::default();
    let mut driver = Driver::new(term, Strategy::Value, Some(&mut derivation), budget);
    driver.is_for_calls = true;
    let fault = driver.run().err();
    (derivation, fault)
}

/// A rule use, with the values of the premises that are done.
struct Goal {
    term: Term,
    values: SmallVec<[Term; 2]>,
    /// The depth of the derivation when work on it began.
    depth: u32,
    /// Whether it has become the body of a call, which is then the last of `calls`.
    is_in_call: bool,
}

struct Driver<'a> {
    strategy: Strategy,
    budget: &'a Budget,
    derivation: Option<&'a mut Derivation<(), Term>>,
    is_for_calls: bool,
    goal: Goal,
    waiting: Vec<Goal>,
    calls: Vec<CallSite>,
}

impl<'a> Driver<'a> {
    fn new(
        term: &Term,
        strategy: Strategy,
        derivation: Option<&'a mut Derivation<(), Term>>,
        budget: &'a Budget,
    ) -> Self {
        let goal =
            Goal { term: term.clone(), values: SmallVec::new(), depth: 0, is_in_call: false };
        Driver {
            strategy,
            budget,
            derivation,
            is_for_calls: false,
            goal,
            waiting: Vec::new(),
            calls: Vec::new(),
        }
    }

    fn run(mut self) -> Result<Term, Fault> {
        self.search().map_err(|cause| {
            let calls = self.calls.iter().rev().take(MAX_CALLS_SHOWN).cloned().collect();
            Fault { cause, term: Some(self.goal.term), calls }
        })
    }

    fn search(&mut self) -> Result<Term, Cause> {
        self.record_start()?;
        loop {
            self.budget.tick()?;
            // A value derives itself. Only a whole derivation needs to see how.
            let skips_values = self.derivation.is_none() || self.is_for_calls;
            let next = if skips_values && self.goal.term.is_value() {
                Next::Conclude(Rule::of(&self.goal.term), self.goal.term.clone())
            } else {
                next(&self.goal.term, &self.goal.values, self.strategy, self.budget)?
            };
            match next {
                Next::Premise(index) => self.start_premise(index)?,
                Next::Finally(rule, last) => {
                    self.record_rule(rule);
                    self.count_call(rule, &last)?;
                    // The last premise takes its conclusion's place, so tail calls need no memory.
                    self.goal.term = last;
                    self.goal.values.clear();
                    self.record_start()?;
                }
                Next::Conclude(rule, value) => {
                    self.record_rule(rule);
                    self.record_value(&value);
                    if self.goal.is_in_call {
                        self.calls.pop();
                    }
                    let Some(outer) = self.waiting.pop() else { return Ok(value) };
                    self.goal = outer;
                    self.goal.values.push(value);
                }
            }
        }
    }

    fn start_premise(&mut self, index: usize) -> Result<(), Stop> {
        let kind = self.goal.term.kind();
        let term = premise(&self.goal.term, index);
        if self.derivation.is_none() && term.is_value() {
            self.goal.values.push(term);
            return Ok(());
        }
        if self.waiting.len() >= DEEP && !matches!((kind, index), (Kind::App(..), 0)) {
            self.goal.term = self.goal.term.with_child(index, Term::new(Kind::Unit, term.span()));
        }
        let depth = self.derivation.as_ref().map_or(0, |derivation| derivation.depth() as u32);
        let premise = Goal { term, values: SmallVec::new(), depth, is_in_call: false };
        self.budget.reserve(&mut self.waiting, 1)?;
        self.waiting.push(std::mem::replace(&mut self.goal, premise));
        self.record_start()
    }

    /// Applies the step and depth limits, if going on to `body` is a call.
    fn count_call(&mut self, rule: Rule, body: &Term) -> Result<(), Stop> {
        let function = match (rule, self.goal.values.last(), self.goal.values.first()) {
            (Rule::App, _, Some(function)) | (Rule::Case(_), Some(function), _) => function.label(),
            _ if body.is_value() => return Ok(()),
            (Rule::Fix | Rule::Unary(UnaryOp::Fix, _), ..) => {
                let fix = &self.goal.term;
                let own_name = fix.kind().as_fixed_point().map(|(binder, _)| binder.name());
                fix.label().or(own_name)
            }
            (Rule::Unary(..), ..) => None,
            _ => return Ok(()),
        };
        let is_let_macro =
            self.goal.values.first().is_some_and(|left| left.let_macro_name().is_some());
        let begins_call = !body.is_lambda() && !is_let_macro;
        if self.derivation.is_none() || (self.is_for_calls && begins_call) {
            self.budget.take_steps(1)?;
        }
        // In `f a b`, the second application is still a call of `f`.
        let function = function.or_else(|| self.goal.term.called_name()).cloned();
        if std::mem::replace(&mut self.goal.is_in_call, true) {
            self.calls.pop();
        } else if self.calls.len() > self.budget.limits.depth {
            return Err(Stop::Depth(self.budget.limits.depth));
        }
        self.budget.reserve(&mut self.calls, 1)?;
        self.calls.push(CallSite { site: self.goal.term.span(), function });
        Ok(())
    }

    fn record_start(&mut self) -> Result<(), Stop> {
        match &mut self.derivation {
            Some(derivation) if self.is_for_calls => {
                derivation.open_without_limit((), &self.goal.term, self.budget)
            }
            Some(derivation) => derivation.open((), &self.goal.term, self.budget),
            None => Ok(()),
        }
    }

    fn record_rule(&mut self, rule: Rule) {
        if let Some(current) =
            self.derivation.as_mut().and_then(|derivation| derivation.current_rule())
        {
            *current = rule;
        }
    }

    /// Gives `value` to the current rule use, and to those that it is the last premise of.
    fn record_value(&mut self, value: &Term) {
        if let Some(derivation) = &mut self.derivation {
            while derivation.depth() > self.goal.depth as usize {
                derivation.close(value.clone());
            }
        }
    }
}
