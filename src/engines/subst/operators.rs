//! What the operators do to terms that are values.

use crate::language::limits::Budget;
use crate::language::outcome::{Cause, Stuck};
use crate::language::term::{BinaryOp, Constructor, Kind, Term, UnaryOp, alpha_equivalent};

pub enum Part<'t> {
    Value(&'t Term),
    /// Still to be evaluated.
    Lazy(&'t Term),
}

/// The part of `value` that `op` selects, if it selects one.
pub fn part(op: UnaryOp, value: &Term) -> Option<Part<'_>> {
    let Kind::Build(constructor, first, second) = value.kind() else { return None };
    match (op, constructor) {
        (UnaryOp::Project(side), Constructor::Pair) => Some(Part::Value(side.pick(first, second))),
        (UnaryOp::Project(side), Constructor::LazyPair)
        | (UnaryOp::ListPart(side), Constructor::LazyCons) => {
            Some(Part::Lazy(side.pick(first, second)))
        }
        _ => None,
    }
}

pub fn unary(op: UnaryOp, value: &Term) -> Result<Kind, Stuck> {
    Ok(match (op, value.kind()) {
        (UnaryOp::Inject(_), _) => Kind::Unary(op, value.clone()),
        (UnaryOp::Negate, Kind::Int(i)) => Kind::Int(i.negated()),
        (UnaryOp::Not, Kind::Bool(b)) => Kind::Bool(!b),
        (UnaryOp::IsNil, Kind::Nil(_)) => Kind::Bool(true),
        (UnaryOp::IsNil, Kind::Build(Constructor::LazyCons, ..)) => Kind::Bool(false),
        (UnaryOp::Negate | UnaryOp::Not | UnaryOp::IsNil | UnaryOp::Absurd, _)
        | (UnaryOp::ListPart(_) | UnaryOp::Project(_) | UnaryOp::Fix, _) => {
            return Err(Stuck::Operand { index: 0, value: value.clone() });
        }
    })
}

pub fn binary(op: BinaryOp, v1: &Term, v2: &Term, budget: &Budget) -> Result<Kind, Cause> {
    use BinaryOp::*;
    use Kind::{Bool, Int};
    let wrong = |index, value: &Term| Err(Stuck::Operand { index, value: value.clone() }.into());
    if let (Int(i1), Int(i2)) = (v1.kind(), v2.kind()) {
        i1.count_steps(op, i2, budget)?;
    }
    Ok(match (op, v1.kind(), v2.kind()) {
        (Add, Int(i1), Int(i2)) => Int(i1.plus(i2).within(budget)?),
        (Subtract, Int(i1), Int(i2)) => Int(i1.minus(i2).within(budget)?),
        (Multiply, Int(i1), Int(i2)) => Int(i1.times(i2).within(budget)?),
        (Divide(rounding), Int(i1), Int(i2)) => {
            Int(i1.divided_by(i2, rounding).ok_or(Stuck::DivisionByZero)?)
        }
        (Less, Int(i1), Int(i2)) => Bool(i1 < i2),
        (Greater, Int(i1), Int(i2)) => Bool(i1 > i2),
        (AtMost, Int(i1), Int(i2)) => Bool(i1 <= i2),
        (IntEqual | ScalarEqual, Int(i1), Int(i2)) => Bool(i1 == i2),
        (ScalarEqual, Bool(b1), Bool(b2)) => Bool(b1 == b2),
        (AlphaEqual, ..) => Bool(alpha_equivalent(v1, v2, budget)?),
        (And, Bool(b1), Bool(b2)) => Bool(*b1 && *b2),
        (Or, Bool(b1), Bool(b2)) => Bool(*b1 || *b2),
        (And | Or | ScalarEqual, Bool(_), _) => return wrong(1, v2),
        (And | Or, ..) => return wrong(0, v1),
        (
            Add | Subtract | Multiply | Divide(_) | Less | Greater | AtMost | IntEqual
            | ScalarEqual,
            first,
            _,
        ) => {
            return if matches!(first, Int(_)) { wrong(1, v2) } else { wrong(0, v1) };
        }
    })
}

pub fn truth(kind: &Kind) -> Option<bool> {
    if let Kind::Bool(truth) = kind { Some(*truth) } else { None }
}
