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
            if !alpha_equivalent(expected, &actual, budget)? {
                return Ok(false);
            }
            continue;
        }
        let Some(actual) = force(&actual, budget)? else { return Ok(false) };
        match (expected.kind(), actual.kind()) {
            (Kind::Build(wanted, first, second), Kind::Build(found, its_first, its_second))
                if wanted == found =>
            {
                pending.push((second, its_second.clone()));
                pending.push((first, its_first.clone()));
            }
            (Kind::Unary(wanted, part), Kind::Unary(found, its_part)) if wanted == found => {
                pending.push((part, its_part.clone()));
            }
            _ => {
                if !alpha_equivalent(expected, &actual, budget)? {
                    return Ok(false);
                }
            }
        }
    }
    Ok(true)
}

/// `value` with its lazy parts evaluated. It is `None` if no part needed that, or one is stuck or slow.
pub fn preview(value: &Term, budget: &Budget) -> Option<Term> {
    if value.size() > PREVIEW_NODES {
        return None;
    }
    let budget = budget.with_limits(Limits { steps: Some(PREVIEW_STEPS), ..budget.limits });
    let mut forced = 0;
    let evaluated = evaluate_parts(value, &mut forced, &budget).ok()?;
    if forced == 0 { None } else { evaluated }
}

/// `forced` counts the parts that had to be evaluated.
fn evaluate_parts(term: &Term, forced: &mut usize, budget: &Budget) -> Result<Option<Term>, Stop> {
    if !term.is_value() {
        *forced += 1;
        if *forced > PREVIEW_PARTS {
            return Ok(Some(Term::ellipsis()));
        }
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
