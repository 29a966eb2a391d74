//! What the operators do to terms that are values.

use crate::limits::Budget;
use crate::outcome::{Cause, Stuck};
use crate::term::{BinaryOp, Constructor, Kind, Term, UnaryOp, alpha_equivalent};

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
        _ => return Err(Stuck::Operand { index: 0, value: value.clone() }),
    })
}

pub fn binary(op: BinaryOp, v1: &Term, v2: &Term, budget: &Budget) -> Result<Kind, Cause> {
    use BinaryOp::*;
    use Kind::{Bool, Int};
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
        (And | Or | ScalarEqual, Bool(_), _) => {
            return Err(Stuck::Operand { index: 1, value: v2.clone() }.into());
        }
        (_, Int(_), _) if !matches!(op, And | Or) => {
            return Err(Stuck::Operand { index: 1, value: v2.clone() }.into());
        }
        _ => return Err(Stuck::Operand { index: 0, value: v1.clone() }.into()),
    })
}

pub fn truth(kind: &Kind) -> Option<bool> {
    if let Kind::Bool(truth) = kind { Some(*truth) } else { None }
}
