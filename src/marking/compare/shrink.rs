//! Shrinks a failing test: takes the smallest variant that still fails, again and again.

use std::time::Duration;

use super::CompareError;
use super::answer::Answer;
use super::experiments::as_binding;
use super::interpreter::TimeLimit;
use super::plan::{TestCase, is_open};
use super::tester::{TestResult, TestVerdict, Tester};
use crate::engines::subst::{self, Strategy};
use crate::language::limits::{Budget, Limits};
use crate::language::term::Term;
use crate::marking::generate::build::int;
use crate::marking::generate::small_values;

/// A subterm is evaluated for this many steps, to find terms that could replace it.
const MAX_STEPS: u64 = 200;
/// Those are taken from this many inferences of its derivation.
const MAX_INFERENCES: usize = 12;

/// The smallest test that fails in the way of `original`. The search ends once the clock of the
/// tester's budget has passed `deadline`.
pub fn shrink(
    original: &TestResult,
    tester: &mut Tester,
    deadline: Duration,
) -> Result<TestResult, CompareError> {
    let mut best = original.clone();
    while let Some(smaller) = smaller_failure(&best.case.term, original, tester, deadline)? {
        best = smaller;
    }
    // A variant has run only once and with a short limit, so it may only have been slow.
    if matches!(best.actual, Answer::Abnormal(_)) && best.case.text != original.case.text {
        best = tester.run(best.case, TimeLimit::Full)?;
    }
    Ok(if best.verdict == TestVerdict::Failed { best } else { original.clone() })
}

/// The smallest variant of `term` that fails in the way of `original`.
fn smaller_failure(
    term: &Term,
    original: &TestResult,
    tester: &mut Tester,
    deadline: Duration,
) -> Result<Option<TestResult>, CompareError> {
    let mut candidates = variants(term, tester.budget);
    candidates.retain(|candidate| candidate.size() < term.size());
    candidates.sort_by_key(Term::size);
    for candidate in candidates {
        if tester.budget.elapsed() > deadline {
            break;
        }
        let Some(case) = similar_case(&candidate, &original.case, tester) else { continue };
        // The annotations that a test case adds can make it larger again.
        if case.term.size() >= term.size() {
            continue;
        }
        let result = tester.run(case, TimeLimit::Short)?;
        // Shrinking can make a stuck program that rightly loops in another order of operands.
        let is_newly_endless = result.actual.is_endless() && !original.actual.is_endless();
        if result.verdict == TestVerdict::Failed && !is_newly_endless {
            return Ok(Some(result));
        }
    }
    Ok(None)
}

/// `term` as a test case, if it is like `original` in being open and in having a result. Otherwise
/// shrinking could drift from one mistake to another.
fn similar_case(term: &Term, original: &TestCase, tester: &Tester) -> Option<TestCase> {
    if is_open(term) != is_open(&original.term) {
        return None;
    }
    let case = tester.plan.test_case(term, tester.budget)?;
    if case.expected.is_result() == original.expected.is_result() { Some(case) } else { None }
}

/// The terms that one change makes of `term`. Most are not closed, or not fair for another reason.
fn variants(term: &Term, budget: &Budget) -> Vec<Term> {
    if term.size() <= 1 {
        return Vec::new();
    }
    let mut found: Vec<Term> = term.subterms().skip(1).cloned().collect();
    found.extend([int(0), int(2)]);
    found.extend(small_values());
    if let Some(binding) = as_binding(term)
        && let Some(substituted) = binding.substituted(budget)
    {
        found.push(substituted);
    }
    if !is_open(term) {
        found.extend(terms_in_evaluation(term, budget));
    }
    for (index, child) in term.kind().children().into_iter().enumerate() {
        for variant in variants(child, budget) {
            if variant.size() < child.size() {
                found.push(term.with_child(index, variant));
            }
        }
    }
    found
}

/// The first terms that evaluating `term` comes to, and their values.
fn terms_in_evaluation(term: &Term, budget: &Budget) -> Vec<Term> {
    let limits = Limits { steps: Some(MAX_STEPS), ..budget.limits };
    let (derivation, _) = subst::derive(term, Strategy::Value, &budget.with_limits(limits));
    let mut terms = Vec::new();
    for inference in derivation.inferences.into_iter().take(MAX_INFERENCES) {
        terms.push(inference.term);
        if let Some(value) = inference.result {
            terms.push(value);
        }
    }
    terms
}
