//! Making a finding as small as it will go.

use rustc_hash::FxHashSet;

use super::{Candidate, Finding, Syllabus};
use crate::engines::subst::{self, Strategy, substitute};
use crate::language::limits::{Budget, Limits, Stop};
use crate::language::term::{Kind, Term};
use crate::marking::generate::{int, samples};

pub fn shrink(
    first: Finding,
    syllabus: Syllabus,
    candidate: &mut dyn Candidate,
    budget: &Budget,
) -> Result<Finding, Stop> {
    let (mut smallest, mut tried): (Option<Finding>, _) = (None, FxHashSet::default());
    'search: loop {
        let best = &smallest.as_ref().unwrap_or(&first).case;
        let mut smaller = variants(&best.term, budget);
        smaller.retain(|term| term.size() < best.term.size());
        smaller.sort_by_key(Term::size);
        let size = best.term.size();
        for case in smaller.iter().filter_map(|term| syllabus.case(term, budget)) {
            if case.term.size() >= size || !tried.insert(case.text.clone()) {
                continue;
            }
            let Some(printed) = candidate.retry(&case.text)? else { break 'search };
            let actual = syllabus.read(&printed, budget);
            // A stuck program that shrinking made may loop, and rightly, in another order of operands.
            if !case.accepts(&actual) && (first.actual.is_endless() || !actual.is_endless()) {
                smallest = Some(Finding { case, actual, printed, topic: first.topic });
                continue 'search;
            }
        }
        break;
    }
    // It had less time for that one, so it may only have been slow.
    Ok(match smallest {
        Some(found)
            if found.actual.is_endless()
                && found
                    .case
                    .accepts(&syllabus.read(&candidate.run(&found.case.text)?, budget)) =>
        {
            first
        }
        other => other.unwrap_or(first),
    })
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
