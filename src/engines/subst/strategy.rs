//! The orders in which a term can be evaluated.

use crate::language::limits::Budget;
use crate::language::outcome::{Cause, Fault, Stuck};
use crate::language::term::{BinaryOp, Constructor, Integer, Kind, Term, UnaryOp};

use super::{Callee, Reduction, driver};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Strategy {
    /// An argument is evaluated before it is substituted. These are the languages' own rules.
    #[default]
    Value,
    /// Application and `let` substitute their argument as it is.
    Name,
    /// The leftmost outermost redex first, under binders too. Free names are left alone.
    Normal,
}

pub fn evaluate(term: &Term, strategy: Strategy, budget: &Budget) -> Result<Term, Fault> {
    if strategy != Strategy::Normal {
        return driver::evaluate(term, strategy, budget);
    }
    let normal_form = normalise(term, budget)?;
    match stuck_in(&normal_form, budget) {
        Some(fault) => Err(fault),
        None => Ok(normal_form),
    }
}

pub fn normalise(term: &Term, budget: &Budget) -> Result<Term, Fault> {
    let mut reduction = Reduction::new(Callee::CheckedFirst, Strategy::Normal);
    let mut state = reduction.start(term, budget)?;
    while !state.is_final() {
        let step = budget
            .take_steps(1)
            .map_err(Cause::from)
            .and_then(|_| reduction.advance(&state, budget));
        state = step.map_err(|cause| Fault {
            cause,
            term: Some(state.redex().clone()),
            calls: Vec::new(),
        })?;
    }
    Ok(reduction.term(&state).0)
}

/// The error in a normal form, such as `1 + true`, which has no redex. A free name is no error.
pub fn stuck_in(normal_form: &Term, budget: &Budget) -> Option<Fault> {
    let fault = driver::evaluate(normal_form, Strategy::Name, budget).err()?;
    if let Cause::Stuck(Stuck::Unbound(_)) = fault.cause { None } else { Some(fault) }
}

/// Whether a rule applies to `term` as it stands, whatever is unevaluated inside its operands.
pub(super) fn is_redex(term: &Term) -> bool {
    use BinaryOp::*;
    match term.kind() {
        Kind::Let(..) | Kind::Fix(..) | Kind::Annotated(..) | Kind::Nil(Some(_)) => true,
        Kind::Int(_) | Kind::Bool(_) | Kind::Unit | Kind::Nil(None) | Kind::Var(_) => false,
        Kind::Lambda(..) | Kind::Build(..) => false,
        Kind::App(function, _) => function.is_lambda(),
        Kind::If(condition, ..) => matches!(condition.kind(), Kind::Bool(_)),
        Kind::MatchList { list, .. } => {
            matches!(list.kind(), Kind::Nil(_) | Kind::Build(Constructor::Cons, ..))
        }
        Kind::MatchSum { sum, .. } | Kind::Case(sum, ..) => {
            matches!(sum.kind(), Kind::Unary(UnaryOp::Inject(_), _))
        }
        Kind::Unary(op, operand) => match (op, operand.kind()) {
            (UnaryOp::Negate, Kind::Int(_)) | (UnaryOp::Not, Kind::Bool(_)) => true,
            (UnaryOp::IsNil, Kind::Nil(_) | Kind::Build(Constructor::LazyCons, ..)) => true,
            (UnaryOp::Fix, Kind::Lambda(..)) => true,
            _ => super::operators::part(*op, operand).is_some(),
        },
        // A free name could still turn out to be anything.
        Kind::Binary(AlphaEqual, a, b) => {
            a.is_value() && b.is_value() && term.free_variables().len() == 0
        }
        Kind::Binary(op, a, b) => match (a.kind(), b.kind()) {
            (Kind::Int(_), Kind::Int(Integer::Small(0))) if matches!(op, Divide(_)) => false,
            (Kind::Int(_), Kind::Int(_)) => !matches!(op, And | Or),
            (Kind::Bool(_), Kind::Bool(_)) => matches!(op, And | Or | ScalarEqual),
            _ => false,
        },
    }
}
