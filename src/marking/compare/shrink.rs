//! Making a finding as small as it will go.

use std::time::Instant;

use super::exam::{Exam, Verdict};
use super::interpreter::Patience;
use super::{Answer, Halt, Trial};
use crate::engines::subst::{self, Strategy, substitute};
use crate::language::limits::{Budget, Limits};
use crate::language::term::{Kind, Term};
use crate::marking::generate::{int, samples};

/// The smallest program, found by `deadline`, that is wrong in the way of `first`.
pub fn shrink(first: &Trial, exam: &mut Exam, deadline: Instant) -> Result<Trial, Halt> {
    let mut best = first.clone();
    'search: loop {
        let size = best.case.term.size();
        let mut smaller = variants(&best.case.term, exam.budget);
        smaller.retain(|term| term.size() < size);
        smaller.sort_by_key(Term::size);
        for term in smaller {
            if Instant::now() > deadline {
                break 'search;
            }
            let is_open = |term: &Term| term.free_variables().len() > 0;
            let case = (is_open(&term) == is_open(&first.case.term))
                .then(|| exam.syllabus.case(&term, exam.budget));
            let Some(case) = case.flatten().filter(|case| {
                case.term.size() < size
                    && case.expected.is_result() == first.case.expected.is_result()
            }) else {
                continue;
            };
            let trial = exam.run(case, Patience::Hasty)?;
            // A stuck program that shrinking made may loop, and rightly, in another order of operands.
            if trial.verdict == Verdict::Wrong
                && (first.actual.is_endless() || !trial.actual.is_endless())
            {
                best = trial;
                continue 'search;
            }
        }
        break;
    }
    // That one has run only once and in haste, so it may only have been slow.
    if matches!(best.actual, Answer::Abnormal(_)) && best.case.text != first.case.text {
        best = exam.run(best.case, Patience::Full)?;
    }
    Ok(if best.verdict == Verdict::Wrong { best } else { first.clone() })
}

/// The terms that one change makes of `term`. Most are not closed, or not fair for another reason.
fn variants(term: &Term, budget: &Budget) -> Vec<Term> {
    let mut found: Vec<Term> = term.subterms().skip(1).cloned().collect();
    if term.size() > 1 {
        found.extend([int(0), int(2)].into_iter().chain(samples()));
    }
    let bound = match term.kind() {
        Kind::Let(x, value, body) => Some((x, value, body)),
        kind => kind.as_applied_lambda(),
    };
    found.extend(bound.and_then(|(x, value, body)| substitute(body, x.name(), value, budget).ok()));
    if term.size() > 1 && term.free_variables().len() == 0 {
        // Whatever evaluating it comes to on the way, and at the end.
        let limits = Limits { steps: Some(200), ..budget.limits };
        for inference in subst::derive(term, Strategy::Value, &budget.with_limits(limits))
            .0
            .inferences
            .into_iter()
            .take(12)
        {
            found.extend([inference.term].into_iter().chain(inference.result));
        }
    }
    for (index, child) in term.kind().children().into_iter().enumerate() {
        found.extend(
            variants(child, budget)
                .into_iter()
                .filter(|own| own.size() < child.size())
                .map(|own| term.with_child(index, own)),
        );
    }
    found
}
