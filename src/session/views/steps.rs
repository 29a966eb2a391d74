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
        while let Some(last) = self
            .states
            .last()
            .filter(|last| self.states.len() <= index && self.fault.is_none() && !last.is_final())
        {
            let limit = budget.limits.rule_uses();
            let step = self.reduction.step(last, budget);
            match step.and_then(|step| {
                if self.rules.len() as u64 >= limit {
                    Err(Stop::RuleUses(limit).into())
                } else {
                    Ok(step)
                }
            }) {
                Ok((rule, state)) => {
                    self.rules.push(rule);
                    self.states.push(state);
                }
                Err(Cause::Stopped(Stop::Interrupted)) => return Err(Stop::Interrupted),
                Err(cause) => {
                    self.fault =
                        Some(Fault { cause, term: Some(last.redex().clone()), calls: Vec::new() })
                }
            }
        }
        if let Some(last) =
            self.states.last().filter(|last| last.is_final() && !last.redex().is_value())
        {
            self.fault = self.fault.take().or_else(|| stuck_in(last.redex(), budget));
        }
        Ok(index < self.states.len())
    }

    fn stage(&mut self, index: usize, printer: Printer, budget: &Budget) -> Result<Stage, Stop> {
        self.reach(index + 1, budget)?;
        let state = &self.states[index];
        let (term, redex) = self.reduction.term(state);
        let printed = Printer { mark: (!state.is_final()).then_some(redex), ..printer }
            .whole(&term, budget)?;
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

    /// The first state in which the call at hand in the one at `index` has its value.
    fn after_call(&mut self, index: usize, budget: &Budget) -> Result<usize, Stop> {
        let (depth, mut target) = (self.reduction.call_depth(&self.states[index]), index + 1);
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

pub fn list(runner: &Runner, request: &Request) -> Reply<Shown> {
    let mut run = Stepper::new(runner, request)?;
    let (mut stages, mut bytes) = (Vec::new(), 0);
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
            other => return Err(other.err().unwrap_or(Stop::PrintedSize).into()),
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

pub fn walk(runner: &Runner, request: &Request, out: &mut Output) -> Reply {
    let mut run = Stepper::new(runner, request)?;
    out.remark(notices::STEPPER_KEYS)?;
    let mut index = 0;
    loop {
        let stage = run.stage(index, request.printer, runner.budget)?;
        let is_last = stage.step.is_none();
        let failure = run
            .fault
            .as_ref()
            .filter(|_| is_last)
            .map(|fault| runner.analyser().explain_fault(fault, request.subject));
        let message = failure.as_ref().map(|failure| failure.message.as_str());
        out.host.print(&steps::text(
            &stage,
            &format!("{index:>3}  "),
            message,
            runner.language(),
            out.host.screen(),
        ))?;
        if is_last && failure.is_none() {
            let is_normal = runner.options.strategy == Strategy::Normal;
            out.remark(&if is_normal {
                notices::reached_normal_form(index)
            } else {
                notices::reached_value(index)
            })?;
        }
        index = loop {
            let answer = out.host.ask("step> ").unwrap_or_else(|| "q".into());
            runner.budget.resume();
            if matches!(answer.trim(), "q" | "quit" | ":q" | ":quit")
                || (is_last && answer.trim().is_empty())
            {
                return failure.map_or(Ok(()), Err);
            }
            match run.destination(&answer, index, runner.budget)? {
                Some(destination) => break destination,
                None => out.remark(notices::STEPPER_KEYS)?,
            }
        };
    }
}
