//! The operators, in full. The machine has fast paths for small integers and comes here otherwise.

use super::Value;
use super::code::Program;
use crate::limits::{Budget, Stop};
use crate::outcome::{Cause, Stuck};
use crate::term::{BinaryOp, Integer, UnaryOp, alpha_equivalent};

/// How much of an offending value is kept for the error message.
const OFFENDER_PARTS: usize = 200;

pub(super) struct Primitives<'a> {
    pub program: &'a Program,
    pub budget: &'a Budget,
}

impl Primitives<'_> {
    /// The child at `index` gave a value of the wrong sort.
    pub fn wrong_operand(&self, index: usize, value: &Value) -> Cause {
        match self.program.read_back(value, OFFENDER_PARTS, self.budget) {
            Ok(value) => Stuck::Operand { index, value }.into(),
            Err(stop) => stop.into(),
        }
    }

    pub fn unary(&self, op: UnaryOp, operand: &Value) -> Result<Value, Cause> {
        match (op, operand) {
            (UnaryOp::Negate, _) => Ok(self.integer(0, operand)?.negated().into()),
            (UnaryOp::Not, _) => Ok((!self.boolean(0, operand)?).into()),
            (UnaryOp::IsNil, Value::Nil) => Ok(Value::True),
            (UnaryOp::IsNil, Value::LazyCons(_)) => Ok(Value::False),
            _ => Err(self.wrong_operand(0, operand)),
        }
    }

    pub fn binary(&self, op: BinaryOp, left: &Value, right: &Value) -> Result<Value, Cause> {
        let booleans = || Ok::<_, Cause>([self.boolean(0, left)?, self.boolean(1, right)?]);
        match op {
            BinaryOp::AlphaEqual => return Ok(self.alpha_equal(left, right)?.into()),
            BinaryOp::And => return booleans().map(|[a, b]| (a && b).into()),
            BinaryOp::Or => return booleans().map(|[a, b]| (a || b).into()),
            BinaryOp::ScalarEqual if left.as_bool().is_some() => {
                return booleans().map(|[a, b]| (a == b).into());
            }
            _ => {}
        }
        let (a, b) = (self.integer(0, left)?, self.integer(1, right)?);
        let result = match op {
            BinaryOp::Add => a.plus(&b),
            BinaryOp::Subtract => a.minus(&b),
            BinaryOp::Multiply => a.times(&b),
            BinaryOp::Divide(rounding) => {
                a.divided_by(&b, rounding).ok_or(Stuck::DivisionByZero)?
            }
            BinaryOp::Less => return Ok((a < b).into()),
            BinaryOp::Greater => return Ok((a > b).into()),
            BinaryOp::AtMost => return Ok((a <= b).into()),
            _ => return Ok((a == b).into()),
        };
        Ok(result.within(self.budget)?.into())
    }

    fn alpha_equal(&self, left: &Value, right: &Value) -> Result<bool, Stop> {
        let term = |value| self.program.read_back(value, usize::MAX, self.budget);
        match (left, right) {
            // A lazy list can be large as a term, and comparing one with `nil` is common.
            (Value::Nil, other) | (other, Value::Nil) => Ok(matches!(other, Value::Nil)),
            _ => alpha_equivalent(&term(left)?, &term(right)?, self.budget),
        }
    }

    fn integer(&self, index: usize, value: &Value) -> Result<Integer, Cause> {
        value.as_integer().ok_or_else(|| self.wrong_operand(index, value))
    }

    fn boolean(&self, index: usize, value: &Value) -> Result<bool, Cause> {
        value.as_bool().ok_or_else(|| self.wrong_operand(index, value))
    }
}
