//! Reduces many failed tests to a few findings, one for each cause.
//!
//! The failures are taken in order, simplest first. Each is shrunk, and is dropped if an earlier
//! finding explains it: that is, if it still has all the constructs of that finding.

use std::time::Duration;

use super::constructs::{Constructs, constructs_in, has_only_base_types, without_incidental};
use super::diagnosis::{Diagnosis, constructs_of_topic};
use super::experiments::{as_binding_of_value, is_type_equality_wrong};
use super::plan::{TestPlan, is_open};
use super::shrink::shrink;
use super::tester::{TestResult, Tester};
use super::{CompareError, FailedTest};
use crate::language::term::Term;
use crate::marking::generate::{Probe, Topic, TopicKind};

pub const MAX_FINDINGS: usize = 5;
/// The search for causes ends after this long, with what it has.
const SEARCH_TIME: Duration = Duration::from_secs(3);
/// A probe of up to this many nodes says more as it is than shrunk.
const SMALL_PROBE: usize = 12;

pub struct Finding {
    /// The test that is shown.
    pub result: TestResult,
    pub plan: TestPlan,
    /// What is wrong, if that is confirmed.
    pub cause: Option<Topic>,
    trigger: Trigger,
}

/// What a program must have in it for a mistake to show.
struct Trigger {
    constructs: Constructs,
    needs_unbound_variable: bool,
}

impl Trigger {
    /// `shrunk` is the smallest program that is known to show the mistake.
    fn new(shrunk: &Term, cause: Option<Topic>, probes: &[Probe]) -> Trigger {
        let has_essential = !without_incidental(&constructs_in(shrunk)).is_empty();
        Trigger {
            constructs: suspect_constructs(shrunk, cause, probes),
            needs_unbound_variable: is_open(shrunk) && !has_essential,
        }
    }

    fn occurs_in(&self, term: &Term) -> bool {
        self.constructs.is_subset(&constructs_in(term))
            && (!self.needs_unbound_variable || is_open(term))
    }
}

/// The constructs that are most likely to matter in `shrunk`.
fn suspect_constructs(shrunk: &Term, cause: Option<Topic>, probes: &[Probe]) -> Constructs {
    if let Some(topic @ Topic { kind: TopicKind::Rule, .. }) = cause {
        let of_rule = constructs_of_topic(topic, probes);
        if !of_rule.is_empty() {
            return of_rule;
        }
    }
    let all = constructs_in(shrunk);
    let essential = without_incidental(&all);
    if !essential.is_empty() {
        return essential;
    }
    // A mistake in substitution shows under any binder, so only the body matters.
    if let Some(Topic { kind: TopicKind::Substitution, .. }) = cause
        && let Some(binding) = as_binding_of_value(shrunk)
    {
        let of_body = constructs_in(binding.body);
        if !of_body.is_empty() {
            return of_body;
        }
    }
    all
}

impl Finding {
    /// Whether the mistake of this finding is enough to make `later` fail.
    fn explains(&self, later: &TestResult, is_probe: bool) -> bool {
        // An evaluator that misses an error has not thereby got the value of a probe wrong.
        let is_more_ordinary =
            later.case.expected.is_result() && !self.result.case.expected.is_result();
        if is_probe && is_more_ordinary && !self.plan.compares_types {
            return false;
        }
        self.trigger.occurs_in(&later.case.term)
    }
}

/// One finding for each cause. In `failures` the probes come first, and the simplest of those.
pub fn findings(
    failures: &[FailedTest],
    probes: &[Probe],
    tester: &mut Tester,
) -> Result<Vec<Finding>, CompareError> {
    let deadline = tester.budget.elapsed() + SEARCH_TIME;
    let mut search =
        CauseSearch { failures, probes, deadline, findings: Vec::new(), topics_found: Vec::new() };
    let of_type_equality = search.mistake_in_type_equality(tester)?;
    for failure in failures {
        if of_type_equality.as_ref().is_none_or(|finding| is_independent(failure, finding)) {
            search.examine(failure, tester)?;
        }
    }
    if let Some(finding) = of_type_equality {
        search.findings.push(finding);
    }
    Ok(search.findings)
}

/// Any rule may meet a mistake in type equality. A failure is known to have another cause only if
/// it compares nothing but `Int` and `Bool`, and that mistake needs more.
fn is_independent(failure: &FailedTest, of_type_equality: &Finding) -> bool {
    has_only_base_types(&failure.result.case.term)
        && !has_only_base_types(&of_type_equality.result.case.term)
}

struct CauseSearch<'a> {
    failures: &'a [FailedTest],
    probes: &'a [Probe],
    /// When to stop, by the clock of the tester's budget.
    deadline: Duration,
    findings: Vec<Finding>,
    /// The topics of the probes that have given a finding. Each gives at most one.
    topics_found: Vec<Topic>,
}

impl CauseSearch<'_> {
    fn mistake_in_type_equality(
        &self,
        tester: &mut Tester,
    ) -> Result<Option<Finding>, CompareError> {
        for FailedTest { result, topic } in self.failures {
            if tester.budget.elapsed() >= self.deadline {
                break;
            }
            if topic.is_some_and(|topic| topic.kind == TopicKind::TypeEquality)
                && is_type_equality_wrong(&result.case.term, tester)?
            {
                return Ok(Some(Finding {
                    result: result.clone(),
                    plan: tester.plan.clone(),
                    cause: *topic,
                    trigger: Trigger::new(&result.case.term, *topic, self.probes),
                }));
            }
        }
        Ok(None)
    }

    /// Adds a finding for `failure`, unless an earlier one explains it.
    fn examine(&mut self, failure: &FailedTest, tester: &mut Tester) -> Result<(), CompareError> {
        let FailedTest { result, topic } = failure;
        if topic.is_some_and(|topic| self.topics_found.contains(&topic)) {
            return Ok(());
        }
        let is_probe = topic.is_some();
        // Shrinking might show that the failure is a new one after all, but there is no time left.
        if tester.budget.elapsed() > self.deadline && self.is_explained(result, is_probe) {
            return Ok(());
        }
        let is_small_probe = is_probe && result.case.term.size() <= SMALL_PROBE;
        let shrunk = if is_small_probe && result.has_timed_out() {
            result.clone()
        } else {
            shrink(result, tester, self.deadline)?
        };
        if self.is_explained(&shrunk, is_probe) {
            return Ok(());
        }

        let cause = self.cause_of(failure, &shrunk, tester)?;
        let trigger = Trigger::new(&shrunk.case.term, cause, self.probes);
        let shown = if is_small_probe && cause.is_some() { result.clone() } else { shrunk };
        self.findings.push(Finding { result: shown, plan: tester.plan.clone(), cause, trigger });
        if let Some(topic) = topic {
            self.topics_found.push(*topic);
        }
        Ok(())
    }

    fn is_explained(&self, result: &TestResult, is_probe: bool) -> bool {
        self.findings.iter().any(|earlier| earlier.explains(result, is_probe))
    }

    fn cause_of(
        &self,
        failure: &FailedTest,
        shrunk: &TestResult,
        tester: &mut Tester,
    ) -> Result<Option<Topic>, CompareError> {
        // If an earlier mistake may play a part, no cause is sure.
        if self.findings.iter().any(|earlier| earlier.trigger.occurs_in(&shrunk.case.term)) {
            return Ok(None);
        }
        let diagnosis =
            Diagnosis { failure, shrunk, all_failures: self.failures, probes: self.probes };
        diagnosis.confirmed_cause(tester)
    }
}
