//! Looking inside lazy pairs and cons cells, whose parts a value leaves unevaluated.

use crate::engines::machine::Evaluator;
use crate::language::limits::{Budget, Limits, Stop};
use crate::language::outcome::Cause;
use crate::language::term::{Kind, Term, UnaryOp, alpha_equivalent};

/// What showing the parts of a value may cost. A stream is cut after so many.
const PREVIEW_STEPS: u64 = 200_000;
const PREVIEW_PARTS: usize = 16;
const PREVIEW_NODES: usize = 100_000;

/// The value of a closed part, or `None` if it is stuck.
fn force(part: &Term, budget: &Budget) -> Result<Option<Term>, Stop> {
    if part.is_value() {
        return Ok(Some(part.clone()));
    }
    let mut machine = Evaluator::default();
    match machine.import(part, None, budget).map_err(|fault| fault.cause) {
        Ok(value) => machine.read_back(&value, usize::MAX, budget).map(Some),
        Err(Cause::Stuck(_)) => Ok(None),
        Err(Cause::Stopped(stop)) => Err(stop),
    }
}

/// Whether `actual` is `expected`, where a lazy part may also match by its value.
pub fn matches_expected(expected: &Term, actual: &Term, budget: &Budget) -> Result<bool, Stop> {
    let mut pending = vec![(expected, actual.clone())];
    while let Some((expected, actual)) = pending.pop() {
        budget.tick()?;
        if !expected.is_value() {
            if alpha_equivalent(expected, &actual, budget)? { continue } else { return Ok(false) }
        }
        let Some(actual) = force(&actual, budget)? else { return Ok(false) };
        match (expected.kind(), actual.kind()) {
            (Kind::Build(wanted, a, b), Kind::Build(other, c, d)) if wanted == other => {
                pending.extend([(b, d.clone()), (a, c.clone())])
            }
            (Kind::Unary(wanted, a), Kind::Unary(other, b)) if wanted == other => {
                pending.push((a, b.clone()))
            }
            _ if alpha_equivalent(expected, &actual, budget)? => {}
            _ => return Ok(false),
        }
    }
    Ok(true)
}

/// `value` with its lazy parts evaluated, if it has any that are not and that is quick.
pub fn preview(value: &Term, budget: &Budget) -> Option<Term> {
    let budget = budget.with_limits(Limits { steps: Some(PREVIEW_STEPS), ..budget.limits });
    let mut forced = 0;
    let shown =
        (value.size() <= PREVIEW_NODES).then(|| evaluate_parts(value, &mut forced, &budget))?;
    shown.ok().flatten().filter(|_| forced > 0)
}

fn evaluate_parts(term: &Term, forced: &mut usize, budget: &Budget) -> Result<Option<Term>, Stop> {
    *forced += usize::from(!term.is_value());
    if *forced > PREVIEW_PARTS && !term.is_value() {
        return Ok(Some(Term::ellipsis()));
    }
    let Some(value) = force(term, budget)?.filter(|value| value.size() <= PREVIEW_NODES) else {
        return Ok(None);
    };
    let mut shown = value.clone();
    if let Kind::Build(..) | Kind::Unary(UnaryOp::Inject(_), _) = value.kind() {
        for (index, part) in value.kind().children().into_iter().enumerate() {
            let Some(part) = budget.descend(|| evaluate_parts(part, forced, budget))? else {
                return Ok(None);
            };
            shown = shown.with_child(index, part);
        }
    }
    Ok(Some(shown))
}
