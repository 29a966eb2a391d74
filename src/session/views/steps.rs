//! The `step` view: listed whole, or walked through at a terminal.

use super::request::{Request, Shown};
use crate::engines::subst::{Callee, Reduction, State, Strategy, stuck_in};
use crate::language::limits::{Budget, MAX_PRINTED_BYTES, Stop};
use crate::language::outcome::{Cause, Fault, Rule};
use crate::language::syntax::Printer;
use crate::render::messages::notices;
use crate::render::steps::{self, Stage, Step};
use crate::render::{Format, Reply, rule_names};
use crate::session::output::Output;
use crate::session::runner::Runner;

/// A reduction, worked out as far as it has been needed.
struct Stepper {
    reduction: Reduction,
    states: Vec<State>,
    /// The rule that leaves each state but the last.
    rules: Vec<Rule>,
    /// Why the last state is not followed by another, unless it is a value.
    fault: Option<Fault>,
}

impl Stepper {
    fn new(runner: &Runner, request: &Request) -> Result<Stepper, Stop> {
        let mut reduction = Reduction::new(Callee::of(runner.language()), runner.options.strategy);
        let states = vec![reduction.start(&request.closed_term(runner)?, runner.budget)?];
        Ok(Stepper { reduction, states, rules: Vec::new(), fault: None })
    }

    /// Works out the state at `index`, and says whether there is one.
    fn reach(&mut self, index: usize, budget: &Budget) -> Result<bool, Stop> {
        while self.states.len() <= index && self.fault.is_none() && !self.last().is_final() {
            self.advance(budget)?;
        }
        // A normal form can have a stuck part, which no step ever meets.
        if self.fault.is_none() && self.last().is_final() && !self.last().redex().is_value() {
            self.fault = stuck_in(self.last().redex(), budget);
        }
        Ok(index < self.states.len())
    }

    fn last(&self) -> &State {
        &self.states[self.states.len() - 1]
    }

    /// Takes one more step, or notes why there is none.
    fn advance(&mut self, budget: &Budget) -> Result<(), Stop> {
        let limit = budget.limits.rule_uses();
        let cause = match self.reduction.step(&self.states[self.states.len() - 1], budget) {
            Ok(_) if self.rules.len() as u64 >= limit => Stop::RuleUses(limit).into(),
            Ok((rule, state)) => {
                self.rules.push(rule);
                self.states.push(state);
                return Ok(());
            }
            Err(Cause::Stopped(Stop::Interrupted)) => return Err(Stop::Interrupted),
            Err(cause) => cause,
        };
        let term = Some(self.last().redex().clone());
        self.fault = Some(Fault { cause, term, calls: Vec::new() });
        Ok(())
    }

    /// The state at `index` as it is shown: the term, its redex, and the rule that comes next.
    fn stage(&mut self, index: usize, printer: Printer, budget: &Budget) -> Result<Stage, Stop> {
        self.reach(index + 1, budget)?;
        let state = &self.states[index];
        let (term, redex) = self.reduction.term(state);
        let mark = if state.is_final() { None } else { Some(redex) };
        let printed = Printer { mark, ..printer }.whole(&term, budget)?;
        let step = self.rules.get(index).map(|&rule| Step {
            rule: rule_names::small_step(rule),
            context: self
                .reduction
                .congruences(state)
                .into_iter()
                .map(rule_names::congruence)
                .collect(),
        });
        Ok(Stage { term: printed.text, redex: printed.mark, step, after_call: None })
    }

    /// The first state in which the call that is current at `index` has its value. If that call
    /// still waits for another among its arguments, the inner one is meant.
    fn after_call(&mut self, mut index: usize, budget: &Budget) -> Result<usize, Stop> {
        while let Some(depth) = self.reduction.depth_before_inner_call(&self.states[index]) {
            index = self.after_subterm(index, depth, budget)?;
            if index == self.states.len() {
                return Ok(index);
            }
        }
        self.after_subterm(index, self.reduction.call_depth(&self.states[index]), budget)
    }

    /// The first state after `index` in which the subterm that is `depth` layers in has its value.
    fn after_subterm(
        &mut self,
        index: usize,
        depth: usize,
        budget: &Budget,
    ) -> Result<usize, Stop> {
        let mut target = index + 1;
        while self.reach(target, budget)? && !self.states[target].has_finished(depth) {
            target += 1;
        }
        Ok(target)
    }

    /// The state that an answer at the stepper's prompt leads to from the one at `index`.
    fn destination(
        &mut self,
        answer: &str,
        index: usize,
        budget: &Budget,
    ) -> Result<Option<usize>, Stop> {
        let words: Vec<&str> = answer.split_whitespace().collect();
        let target = match words[..] {
            [] | ["n" | "next" | "s" | "step"] => index + 1,
            ["b" | "back"] => index.saturating_sub(1),
            ["e" | "end"] => usize::MAX,
            ["o" | "over"] => self.after_call(index, budget)?,
            [number] | ["n" | "next" | "s" | "step", number] if let Ok(steps) = number.parse() => {
                index.saturating_add_signed(steps)
            }
            ["b" | "back", number] if let Ok(steps) = number.parse() => index.saturating_sub(steps),
            _ => return Ok(None),
        };
        self.reach(target, budget)?;
        Ok(Some(target.min(self.states.len() - 1)))
    }
}

/// All the steps, as far as they fit the limit on output.
pub fn list(runner: &Runner, request: &Request) -> Reply<Shown> {
    let mut run = Stepper::new(runner, request)?;
    let mut stages = Vec::new();
    let mut bytes = 0;
    while run.reach(stages.len(), runner.budget)? {
        match run.stage(stages.len(), request.printer, runner.budget) {
            Ok(stage) if bytes + stage.bytes(request.format) <= MAX_PRINTED_BYTES => {
                bytes += stage.bytes(request.format);
                stages.push(stage);
            }
            Ok(_) | Err(Stop::PrintedSize) if !stages.is_empty() => {
                run.fault = Some(Stop::ViewSize.into());
                break;
            }
            Ok(_) => return Err(Stop::PrintedSize.into()),
            Err(stop) => return Err(stop.into()),
        }
    }
    if request.format == Format::Picture {
        for (index, stage) in stages.iter_mut().enumerate() {
            stage.after_call = Some(run.after_call(index, runner.budget)?);
        }
    }
    let failure = request.failure(run.fault, runner)?;
    let message = failure.as_ref().map(|failure| failure.message.as_str());
    let text = steps::render(&stages, message, request.format, runner.language(), request.screen);
    Ok(Shown { failure, ..Shown::from(text) })
}

/// Shows one step at a time, and asks the person where to go next.
pub fn walk(runner: &Runner, request: &Request, out: &mut Output) -> Reply {
    let mut run = Stepper::new(runner, request)?;
    out.remark(notices::STEPPER_KEYS)?;
    let mut index = 0;
    loop {
        let stage = run.stage(index, request.printer, runner.budget)?;
        let is_last = stage.step.is_none();
        let failure = match &run.fault {
            Some(fault) if is_last => Some(runner.analyser().explain_fault(fault, request.subject)),
            _ => None,
        };
        let message = failure.as_ref().map(|failure| failure.message.as_str());
        let number = format!("{index:>3}  ");
        out.host.print(&steps::text(
            &stage,
            &number,
            message,
            runner.language(),
            out.host.screen(),
        ))?;
        if is_last && failure.is_none() {
            if runner.options.strategy == Strategy::Normal {
                out.remark(&notices::reached_normal_form(index))?;
            } else {
                out.remark(&notices::reached_value(index))?;
            }
        }
        match ask_destination(&mut run, index, is_last, runner.budget, out)? {
            Some(destination) => index = destination,
            None => return failure.map_or(Ok(()), Err),
        }
    }
}

/// Asks until an answer leads somewhere. `None` means that the person has left.
fn ask_destination(
    run: &mut Stepper,
    index: usize,
    is_last: bool,
    budget: &Budget,
    out: &mut Output,
) -> Reply<Option<usize>> {
    loop {
        let answer = out.host.ask("step> ").unwrap_or_else(|| "q".into());
        budget.resume();
        let answer = answer.trim();
        if matches!(answer, "q" | "quit" | ":q" | ":quit") || (is_last && answer.is_empty()) {
            return Ok(None);
        }
        if let Some(destination) = run.destination(answer, index, budget)? {
            return Ok(Some(destination));
        }
        out.remark(notices::STEPPER_KEYS)?;
    }
}
