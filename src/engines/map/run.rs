//! What goes on beside an evaluation: the limits, the calls for an error to show, the derivation,
//! and the operators, which are those of the rules.

use super::{Env, EnvDerivation, Value, read_back};
use crate::engines::subst::operators;
use crate::language::limits::{Budget, Stop};
use crate::language::outcome::{Call, Cause, Fault, MAX_CALLS_SHOWN, OFFENDER_PARTS, Rule, Stuck};
use crate::language::term::{BinaryOp, Kind, Name, Side, Term, UnaryOp};

pub struct Run<'a> {
    budget: &'a Budget,
    derivation: Option<&'a mut EnvDerivation>,
    /// The calls that wait for a result, outermost first.
    calls: Vec<Call>,
    /// How many of them were made outside the current premise.
    outer_calls: usize,
    /// The innermost term whose evaluation failed.
    culprit: Option<Term>,
}

impl<'a> Run<'a> {
    pub fn new(derivation: Option<&'a mut EnvDerivation>, budget: &'a Budget) -> Self {
        Run { budget, derivation, calls: Vec::new(), outer_calls: 0, culprit: None }
    }

    pub fn fault(self, cause: Cause) -> Fault {
        let calls = self.calls.into_iter().rev().take(MAX_CALLS_SHOWN).collect();
        Fault { cause, term: self.culprit, calls }
    }

    /// Derives one premise, on more stack if it needs that.
    pub fn premise(
        &mut self,
        derive: impl FnOnce(&mut Self) -> Result<Value, Cause>,
    ) -> Result<Value, Cause> {
        let depth = self.derivation.as_ref().map_or(0, |derivation| derivation.depth());
        let outer = std::mem::replace(&mut self.outer_calls, self.calls.len());
        let value = self.budget.descend(|| derive(self))?;
        self.calls.truncate(std::mem::replace(&mut self.outer_calls, outer));
        if let Some(derivation) = &mut self.derivation {
            conclude(derivation, depth, &value);
        }
        Ok(value)
    }

    /// Starts a use of a rule.
    pub fn begin(&mut self, env: &Env, term: &Term) -> Result<(), Stop> {
        match &mut self.derivation {
            Some(derivation) => derivation.open(env.clone(), term, self.budget),
            None => self.budget.tick(),
        }
    }

    pub fn blame(&mut self, term: &Term) {
        self.culprit.get_or_insert_with(|| term.clone());
    }

    /// Counts a call against the limits on steps and depth.
    pub fn call(&mut self, site: &Term, function: Option<&Name>) -> Result<(), Stop> {
        let mut call = Call { site: site.span(), function: None };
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

    /// The child at `index` gave a value of the wrong sort.
    pub fn wrong(&self, index: usize, value: &Value) -> Cause {
        match read_back(value, OFFENDER_PARTS, self.budget) {
            Ok(value) => Stuck::Operand { index, value }.into(),
            Err(stop) => stop.into(),
        }
    }

    #[inline(never)]
    pub fn unary(&self, op: UnaryOp, operand: &Value) -> Result<Value, Cause> {
        let operand = read_back(operand, OFFENDER_PARTS, self.budget)?;
        Ok(scalar(operators::unary(op, &operand)?))
    }

    #[inline(never)]
    pub fn binary(&self, op: BinaryOp, left: &Value, right: &Value) -> Result<Value, Cause> {
        let parts = if op == BinaryOp::AlphaEqual { usize::MAX } else { OFFENDER_PARTS };
        let term = |value| read_back(value, parts, self.budget);
        Ok(scalar(operators::binary(op, &term(left)?, &term(right)?, self.budget)?))
    }
}

fn scalar(result: Kind) -> Value {
    match result {
        Kind::Int(integer) => Value::Int(integer),
        Kind::Bool(truth) => Value::Bool(truth),
        _ => unreachable!("these operators give an integer or a boolean"),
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
