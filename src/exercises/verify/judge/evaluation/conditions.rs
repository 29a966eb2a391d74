//! Judges the side conditions of an evaluation. Each must be true, and must belong to its rule.
//!
//! ```text
//! under `2 < 1 ⇓ false`       2 < 1 = false                 the calculation
//!                             2 > 1, or not (2 < 1)         a fact that decides the comparison
//!                             < ∈ {<, >, =}                 the rule's operators
//! under any other rule        (x + x)[x ↦ 1] = 1 + 1        a premise, written in two ways
//! ```

use std::cmp::Ordering;

use super::{EvaluationLine, RuleUse};
use crate::engines::subst::operators;
use crate::exercises::verify::judge::Judge;
use crate::exercises::verify::judge::findings::{Findings, Rejection};
use crate::exercises::verify::tree::{Condition, Line};
use crate::exercises::verify::verdict::LineMistake;
use crate::language::limits::Stop;
use crate::language::term::{BinaryOp, Integer, Kind, Term};

/// What the rule for a binary operator has worked out: `v1 op v2` gives `result`.
struct Calculation<'a> {
    op: BinaryOp,
    v1: &'a Term,
    v2: &'a Term,
    result: &'a Term,
}

impl Calculation<'_> {
    fn operation(&self) -> Term {
        Term::synthetic(Kind::Binary(self.op, self.v1.clone(), self.v2.clone()))
    }
}

impl Judge<'_> {
    pub(super) fn judge_side_conditions(
        &self,
        conclusion: &EvaluationLine,
        rule: &RuleUse,
        findings: &mut Findings,
    ) -> Result<(), Stop> {
        for line in &conclusion.premises.conditions {
            if let Err(rejection) = self.check_side_condition(line, conclusion, rule) {
                findings.record(line, rejection)?;
            }
        }
        Ok(())
    }

    fn check_side_condition(
        &self,
        line: &Line,
        conclusion: &EvaluationLine,
        rule: &RuleUse,
    ) -> Result<(), Rejection> {
        let foreign = LineMistake::ForeignCondition { rule: rule.name };
        let (left, right, orders) = match line.condition() {
            Some(Condition::Compares { left, right, orders }) => (left, right, &orders[..]),
            Some(other) if other.lists_operator_of(&conclusion.term) => return Ok(()),
            _ => return Err(foreign.into()),
        };
        if let &Kind::Binary(op, ..) = conclusion.term.kind()
            && let [first, second] = &conclusion.evaluated[..]
        {
            let done =
                Calculation { op, v1: &first.value, v2: &second.value, result: &rule.result };
            if self.justifies([left, right], orders, &done)? {
                return Ok(());
            }
            let operation = done.operation();
            let result = rule.result.clone();
            return Err(LineMistake::Calculation { rule: rule.name, operation, result }.into());
        }
        if orders == [Ordering::Equal] && self.restates_premise([left, right], conclusion)? {
            return Ok(());
        }
        Err(foreign.into())
    }

    /// Whether the claim that the `sides` are in one of `orders` justifies the `calculation`. The
    /// sides may be written either way round.
    fn justifies(
        &self,
        sides: [&Term; 2],
        orders: &[Ordering],
        calculation: &Calculation,
    ) -> Result<bool, Stop> {
        let Calculation { v1, v2, result, .. } = *calculation;
        let [left, right] = sides;
        if orders == [Ordering::Equal] {
            let equation = [&calculation.operation(), result];
            if self.sides_are([left, right], equation)?
                || self.sides_are([right, left], equation)?
            {
                return Ok(true);
            }
        }
        if self.sides_are([left, right], [v1, v2])? && self.decides(orders, calculation) {
            return Ok(true);
        }
        let reversed: Vec<Ordering> = orders.iter().map(|order| order.reverse()).collect();
        Ok(self.sides_are([right, left], [v1, v2])? && self.decides(&reversed, calculation))
    }

    /// Whether the operands are in one of `orders`, and each of those gives the same result. So
    /// `2 ≠ 1` decides `2 = 1`, but does not decide `2 < 1`.
    fn decides(&self, orders: &[Ordering], calculation: &Calculation) -> bool {
        let Some(truth) = operators::truth(calculation.result.kind()) else { return false };
        let is_true = match (calculation.v1.kind(), calculation.v2.kind()) {
            (Kind::Int(a), Kind::Int(b)) => orders.contains(&a.cmp(b)),
            // Other values have no order, and are only equal or not.
            _ => orders == [Ordering::Equal] || orders == [Ordering::Less, Ordering::Greater],
        };
        is_true && orders.iter().all(|&order| self.truth_for(calculation.op, order) == Some(truth))
    }

    /// What the comparison `op` gives for operands in this `order`. It tries -1, 0 or 1 against 0.
    fn truth_for(&self, op: BinaryOp, order: Ordering) -> Option<bool> {
        let left = Term::synthetic(Kind::Int(Integer::Small(order as i64)));
        let zero = Term::synthetic(Kind::Int(Integer::ZERO));
        let result = operators::binary(op, &left, &zero, self.budget).ok()?;
        operators::truth(&result)
    }

    /// Whether both `sides` are ways to write the same term or value of some premise.
    fn restates_premise(
        &self,
        sides: [&Term; 2],
        conclusion: &EvaluationLine,
    ) -> Result<bool, Stop> {
        for premise in &conclusion.evaluated {
            for part in [&premise.term, &premise.value] {
                if self.sides_are(sides, [part, part])? {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    fn sides_are(&self, written: [&Term; 2], actual: [&Term; 2]) -> Result<bool, Stop> {
        Ok(self.names.stands_for(written[0], actual[0])?
            && self.names.stands_for(written[1], actual[1])?)
    }
}
