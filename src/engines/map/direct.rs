//! Running the rules straight through, by recursion. Beside that it keeps the limits, the calls for
//! an error to point at, and the derivation if one is wanted.

use super::env::Origin;
use super::eval::{Tail, rule};
use super::run::{Exit, Run};
use super::{Env, EnvDerivation, Value};
use crate::language::limits::{Budget, Stop};
use crate::language::outcome::{CallSite, Fault, MAX_CALLS_SHOWN, Rule};
use crate::language::term::{Binder, Name, Side, Span, Term};

pub struct DirectRun<'a> {
    budget: &'a Budget,
    derivation: Option<&'a mut EnvDerivation>,
    /// Whether environments are made of frames, which keep the bindings that are hidden or unused.
    pub keeps_frames: bool,
    /// The calls that wait for a result, outermost first.
    calls: Vec<CallSite>,
    /// How many of them were made outside the current premise.
    outer_calls: usize,
    /// The innermost term whose evaluation failed.
    culprit: Option<Term>,
}

impl<'a> DirectRun<'a> {
    pub fn new(derivation: Option<&'a mut EnvDerivation>, budget: &'a Budget) -> Self {
        DirectRun {
            budget,
            derivation,
            keeps_frames: false,
            calls: Vec::new(),
            outer_calls: 0,
            culprit: None,
        }
    }

    pub fn fault(self, exit: Exit) -> Fault {
        let Exit::Failed(cause) = exit else { unreachable!("a direct run never pauses") };
        let calls = self.calls.into_iter().rev().take(MAX_CALLS_SHOWN).collect();
        Fault { cause, term: self.culprit, calls }
    }

    /// Applies rules until one gives a value. A last premise takes its conclusion's place, so a tail
    /// call needs no memory.
    fn follow_rules(&mut self, env: &Env, term: &Term, name: Option<&Name>) -> Result<Value, Exit> {
        let mut env = env.clone();
        let mut term = term.clone();
        loop {
            match &mut self.derivation {
                Some(derivation) => derivation.open(env.clone(), &term, self.budget)?,
                None => self.budget.tick()?,
            }
            match rule(&env, &term, name, self) {
                Ok(Tail::Value(value)) => return Ok(value),
                Ok(Tail::Finally(next_env, next_term)) => {
                    env = next_env;
                    term = next_term;
                }
                Err(exit) => {
                    self.culprit.get_or_insert(term);
                    return Err(exit);
                }
            }
        }
    }
}

impl Run for DirectRun<'_> {
    fn budget(&self) -> &Budget {
        self.budget
    }

    fn eval_named(&mut self, env: &Env, term: &Term, name: Option<&Name>) -> Result<Value, Exit> {
        let name = if term.is_function() { name } else { None };
        let depth = self.derivation.as_ref().map_or(0, |derivation| derivation.depth());
        let outer = std::mem::replace(&mut self.outer_calls, self.calls.len());
        let value = self.budget.descend(|| self.follow_rules(env, term, name))?;
        self.calls.truncate(std::mem::replace(&mut self.outer_calls, outer));
        if let Some(derivation) = &mut self.derivation {
            conclude(derivation, depth, &value);
        }
        Ok(value)
    }

    fn extend<const N: usize>(
        &mut self,
        env: &Env,
        origin: Origin,
        bindings: [(&Binder, Value); N],
    ) -> Env {
        if self.keeps_frames {
            // A derivation tells its frames apart by their addresses, and shows no places.
            env.with_frame(0, origin, Span::NOWHERE, bindings)
        } else {
            env.with(bindings)
        }
    }

    fn call(&mut self, site: &Term, function: Option<&Name>) -> Result<(), Stop> {
        let mut call = CallSite { site: site.span(), function: None };
        // A derivation keeps every call, and shows their functions itself.
        if self.derivation.is_none() {
            self.budget.take_steps(1)?;
            let replaced = self.calls.drain(self.outer_calls..).next();
            call.function =
                function.or_else(|| site.called_name()).cloned().or_else(|| replaced?.function);
        }
        if self.calls.len() > self.budget.limits.depth {
            return Err(Stop::Depth(self.budget.limits.depth));
        }
        self.budget.reserve(&mut self.calls, 1)?;
        self.calls.push(call);
        Ok(())
    }
}

/// Gives `value` to the rule uses above `depth`. It also tells which of two rules applies, to the
/// innermost of them or to the one that waits for this premise.
#[inline(never)]
fn conclude(derivation: &mut EnvDerivation, depth: usize, value: &Value) {
    let truth = if let Value::Bool(truth) = value { Some(*truth) } else { None };
    while derivation.depth() > depth {
        if let Some(Rule::Unary(_, result) | Rule::Binary(_, result)) = derivation.current_rule() {
            *result = truth;
        }
        derivation.close(value.clone());
    }
    match (derivation.current_rule(), value) {
        (Some(Rule::If(taken @ None)), _) => *taken = truth,
        (Some(Rule::MatchList(taken @ None)), Value::Nil) => *taken = Some(Side::Left),
        (Some(Rule::MatchList(taken @ None)), Value::Built(..)) => *taken = Some(Side::Right),
        (
            Some(Rule::MatchSum(taken @ None) | Rule::Case(taken @ None)),
            Value::Injected(side, _),
        ) => *taken = Some(*side),
        _ => {}
    }
}
