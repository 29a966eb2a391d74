//! Decides whether the topic of a failed probe is really the cause of its failure.
//!
//! A probe for the rule Let also fails if substitution is wrong. Wrong advice is worse than none,
//! so a cause is named only if further programs confirm it.

use super::answer::Answer;
use super::constructs::{Constructs, constructs_in, has_only_base_types, without_incidental};
use super::experiments::is_substitution_wrong;
use super::tester::{TestResult, Tester};
use super::{CompareError, FailedTest};
use crate::language::types::Discipline;
use crate::marking::generate::build::int;
use crate::marking::generate::{Probe, Topic, TopicKind};

pub struct Diagnosis<'a> {
    pub failure: &'a FailedTest,
    /// The failure after shrinking.
    pub shrunk: &'a TestResult,
    pub all_failures: &'a [FailedTest],
    pub probes: &'a [Probe],
}

impl Diagnosis<'_> {
    /// The topic of the failure, if that is confirmed as its cause.
    pub fn confirmed_cause(&self, tester: &mut Tester) -> Result<Option<Topic>, CompareError> {
        if let Some(topic) = self.failure.topic
            && self.confirms(topic, tester)?
        {
            return Ok(Some(topic));
        }
        Ok(None)
    }

    fn confirms(&self, topic: Topic, tester: &mut Tester) -> Result<bool, CompareError> {
        let suspects = constructs_of_topic(topic, self.probes);
        // If shrinking has taken the topic's constructs away, the mistake is elsewhere.
        if !suspects.is_subset(&constructs_in(&self.shrunk.case.term)) {
            return Ok(false);
        }
        match topic.kind {
            // That is confirmed beforehand, for all the failures at once.
            TopicKind::TypeEquality => Ok(false),
            TopicKind::Rule | TopicKind::Substitution if tester.plan.compares_types => {
                // The test of `1` clears the lambda that may have been put round every program.
                Ok(self.has_second_failure(topic)
                    && !self.may_be_type_equality(&suspects, tester.plan.discipline)
                    && tester.passes(&int(1))?)
            }
            // A type error is the checker's doing, and says nothing about evaluation.
            _ if self.failure.result.actual == Answer::IllTyped => Ok(false),
            TopicKind::Substitution => {
                is_substitution_wrong(&self.failure.result.case.term, tester)
            }
            TopicKind::Rule => Ok(self.has_second_failure(topic)
                && !is_substitution_wrong(&self.shrunk.case.term, tester)?),
        }
    }

    /// Whether another program fails too: the shrunk one, or another probe of the topic.
    fn has_second_failure(&self, topic: Topic) -> bool {
        let is_another = |result: &TestResult| result.case.text != self.failure.result.case.text;
        let mut of_topic = self.all_failures.iter().filter(|other| other.topic == Some(topic));
        is_another(self.shrunk) || of_topic.any(|other| is_another(&other.result))
    }

    /// Type equality or unification may be to blame if this program has more than `Int` and `Bool`
    /// to compare, and a probe that relies on comparing types fails without the `suspects`.
    fn may_be_type_equality(&self, suspects: &Constructs, discipline: Discipline) -> bool {
        if has_only_base_types(&self.shrunk.case.term) {
            return false;
        }
        self.all_failures.iter().any(|other| {
            let Some(topic) = other.topic else { return false };
            // In inference, every rule relies on unification.
            let compares_types =
                topic.kind == TopicKind::TypeEquality || discipline != Discipline::Annotated;
            compares_types && !suspects.is_subset(&constructs_in(&other.result.case.term))
        })
    }
}

/// The constructs that all the probes of `topic` have. Incidental ones count only for a rule that
/// has no others, such as App.
pub fn constructs_of_topic(topic: Topic, probes: &[Probe]) -> Constructs {
    let of_topic = probes.iter().filter(|probe| probe.topic == topic);
    let common = of_topic.map(|probe| constructs_in(&probe.term)).reduce(|a, b| &a & &b);
    let common = common.unwrap_or_default();
    let essential = without_incidental(&common);
    if essential.is_empty() && topic.kind == TopicKind::Rule { common } else { essential }
}
