//! What the rules of `eval.rs` ask of whoever runs them. `direct.rs` runs them straight through,
//! and `record/` runs them one step at a time.

use super::env::{Env, Origin};
use super::{Value, read_back};
use crate::engines::subst::operators;
use crate::language::limits::{Budget, Stop};
use crate::language::outcome::{Cause, OFFENDER_PARTS, Stuck};
use crate::language::term::{BinaryOp, Binder, Kind, Name, Term, UnaryOp};

/// Why a rule did not come to its end.
pub enum Exit {
    Failed(Cause),
    /// The run goes one step at a time, and will try the rule again with one more premise known.
    Paused,
}

impl<T: Into<Cause>> From<T> for Exit {
    fn from(cause: T) -> Exit {
        Exit::Failed(cause.into())
    }
}

pub trait Run {
    fn budget(&self) -> &Budget;

    /// The value of a premise. If `term` is a function, it goes by `name` in messages.
    fn eval_named(&mut self, env: &Env, term: &Term, name: Option<&Name>) -> Result<Value, Exit>;

    fn eval(&mut self, env: &Env, term: &Term) -> Result<Value, Exit> {
        self.eval_named(env, term, None)
    }

    /// `ρ[x ↦ v]`. Of two binders with one name, as in `x :: x`, the first counts.
    fn extend<const N: usize>(
        &mut self,
        env: &Env,
        origin: Origin,
        bindings: [(&Binder, Value); N],
    ) -> Env;

    /// Counts going into a function, a `fix` or a lazy part against the limits.
    fn call(&mut self, site: &Term, function: Option<&Name>) -> Result<(), Stop>;

    /// The child at `index` gave a value of the wrong sort.
    fn wrong(&self, index: usize, value: &Value) -> Exit {
        match read_back(value, OFFENDER_PARTS, self.budget()) {
            Ok(value) => Stuck::Operand { index, value }.into(),
            Err(stop) => stop.into(),
        }
    }

    /// The operators are those of the substitution rules.
    #[inline(never)]
    fn unary(&self, op: UnaryOp, operand: &Value) -> Result<Value, Exit> {
        let operand = read_back(operand, OFFENDER_PARTS, self.budget())?;
        Ok(scalar(operators::unary(op, &operand)?))
    }

    #[inline(never)]
    fn binary(&self, op: BinaryOp, left: &Value, right: &Value) -> Result<Value, Exit> {
        let parts = if op == BinaryOp::AlphaEqual { usize::MAX } else { OFFENDER_PARTS };
        let term = |value| read_back(value, parts, self.budget());
        Ok(scalar(operators::binary(op, &term(left)?, &term(right)?, self.budget())?))
    }
}

fn scalar(result: Kind) -> Value {
    match result {
        Kind::Int(integer) => Value::Int(integer),
        Kind::Bool(truth) => Value::Bool(truth),
        _ => unreachable!("these operators give an integer or a boolean"),
    }
}
