//! The operators, in full. The machine has fast paths for small integers and comes here otherwise.

use super::Datum;
use super::code::Bytecode;
use crate::language::limits::{Budget, Stop};
use crate::language::outcome::{Cause, OFFENDER_PARTS, Stuck};
use crate::language::term::{BinaryOp, Integer, UnaryOp, alpha_equivalent};

pub(super) struct Primitives<'a> {
    pub program: &'a Bytecode,
    pub budget: &'a Budget,
}

impl Primitives<'_> {
    /// The child at `index` gave a value of the wrong sort.
    pub fn wrong_operand(&self, index: usize, value: &Datum) -> Cause {
        match self.program.read_back(value, OFFENDER_PARTS, self.budget) {
            Ok(value) => Stuck::Operand { index, value }.into(),
            Err(stop) => stop.into(),
        }
    }

    pub fn unary(&self, op: UnaryOp, operand: &Datum) -> Result<Datum, Cause> {
        match (op, operand) {
            (UnaryOp::Negate, _) => {
                self.budget.charge(search_cost(BinaryOp::Subtract, &Datum::Int(0), operand))?;
                let integer = self.integer(0, operand)?;
                Integer::ZERO.count_steps(BinaryOp::Subtract, &integer, self.budget)?;
                Ok(integer.negated().into())
            }
            (UnaryOp::Not, _) => Ok((!self.boolean(0, operand)?).into()),
            (UnaryOp::IsNil, Datum::Nil) => Ok(Datum::True),
            (UnaryOp::IsNil, Datum::LazyCons(_)) => Ok(Datum::False),
            (UnaryOp::IsNil | UnaryOp::Absurd, _) => Err(self.wrong_operand(0, operand)),
            (UnaryOp::ListPart(_) | UnaryOp::Project(_) | UnaryOp::Inject(_) | UnaryOp::Fix, _) => {
                unreachable!("these have instructions of their own")
            }
        }
    }

    pub fn binary(&self, op: BinaryOp, left: &Datum, right: &Datum) -> Result<Datum, Cause> {
        if self.budget.allowance_left().is_some() {
            self.budget.charge(search_cost(op, left, right))?;
        } else if (matches!(left, Datum::Big(_)) || matches!(right, Datum::Big(_)))
            && let (Some(a), Some(b)) = (left.as_integer(), right.as_integer())
        {
            a.count_steps(op, &b, self.budget)?;
        }
        let booleans = || Ok::<_, Cause>([self.boolean(0, left)?, self.boolean(1, right)?]);
        let integers = || Ok::<_, Cause>([self.integer(0, left)?, self.integer(1, right)?]);
        let arithmetic = |result: Integer| Ok(result.within(self.budget)?.into());
        let truth = match op {
            BinaryOp::Add => return arithmetic(integers().map(|[a, b]| a.plus(&b))?),
            BinaryOp::Subtract => return arithmetic(integers().map(|[a, b]| a.minus(&b))?),
            BinaryOp::Multiply => return arithmetic(integers().map(|[a, b]| a.times(&b))?),
            BinaryOp::Divide(rounding) => {
                let [a, b] = integers()?;
                return arithmetic(a.divided_by(&b, rounding).ok_or(Stuck::DivisionByZero)?);
            }
            BinaryOp::Less => integers().map(|[a, b]| a < b),
            BinaryOp::Greater => integers().map(|[a, b]| a > b),
            BinaryOp::AtMost => integers().map(|[a, b]| a <= b),
            BinaryOp::ScalarEqual if left.as_bool().is_some() => booleans().map(|[a, b]| a == b),
            BinaryOp::IntEqual | BinaryOp::ScalarEqual => integers().map(|[a, b]| a == b),
            BinaryOp::AlphaEqual => Ok(self.alpha_equal(left, right)?),
            BinaryOp::And => booleans().map(|[a, b]| a && b),
            BinaryOp::Or => booleans().map(|[a, b]| a || b),
        };
        truth.map(Datum::from)
    }

    fn alpha_equal(&self, left: &Datum, right: &Datum) -> Result<bool, Stop> {
        let term = |value| self.program.read_back(value, usize::MAX, self.budget);
        match (left, right) {
            // A lazy list can be large as a term, and comparing one with `nil` is common.
            (Datum::Nil, other) | (other, Datum::Nil) => Ok(matches!(other, Datum::Nil)),
            _ => alpha_equivalent(&term(left)?, &term(right)?, self.budget),
        }
    }

    fn integer(&self, index: usize, value: &Datum) -> Result<Integer, Cause> {
        value.as_integer().ok_or_else(|| self.wrong_operand(index, value))
    }

    fn boolean(&self, index: usize, value: &Datum) -> Result<bool, Cause> {
        value.as_bool().ok_or_else(|| self.wrong_operand(index, value))
    }
}

/// What an operator costs the search for a hint. A step is as long as it takes to add about 64
/// machine words, or to multiply twice as many pairs of them.
fn search_cost(op: BinaryOp, left: &Datum, right: &Datum) -> usize {
    let words = |value: &Datum| value.as_integer().map_or(0, |integer| integer.words());
    let linear = 2 + (words(left) + words(right)) / 64;
    if matches!(op, BinaryOp::Multiply | BinaryOp::Divide(_)) {
        linear + words(left) * words(right) / 128
    } else {
        linear
    }
}
