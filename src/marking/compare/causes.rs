//! Sorting wrong answers by their causes, and naming a cause where further programs confirm it.

use std::collections::BTreeSet;
use std::time::{Duration, Instant};

use super::exam::{Exam, Verdict};
use super::experiments::{binding, fails_in_every_rule, fails_under_either_binder};
use super::shrink::shrink;
use super::{Answer, Failure, Halt, Syllabus, Trial};
use crate::language::outcome::Rule;
use crate::language::syntax::Language;
use crate::language::term::{Kind, Term};
use crate::language::types::Discipline;
use crate::marking::generate::{Aim, Probe, Topic, int};
use crate::render::rule_names;

pub const MAX_FINDINGS: usize = 5;
/// The search for causes ends after this long, with what it has.
const SEARCH_TIME: Duration = Duration::from_secs(3);
/// An aimed program of up to this many nodes says more as it is than shrunk.
const SMALL: usize = 12;

pub struct Finding {
    pub trial: Trial,
    pub syllabus: Syllabus,
    /// What is wrong, if that is confirmed.
    pub cause: Option<Topic>,
    /// What matters in its smallest form, and whether an unbound variable does.
    constructs: Constructs,
    is_open: bool,
}

/// The names of typing rules, which are one to a construct.
type Constructs = BTreeSet<&'static str>;

fn construct(rule: Rule) -> &'static str {
    rule_names::typing(rule, Language::Plus)
}

fn constructs(term: &Term) -> Constructs {
    let rule = |part: &Term| match part.kind() {
        Kind::Int(_) | Kind::Bool(_) | Kind::Var(_) => None,
        // `1 2` only stands for any stuck term.
        Kind::App(function, _)
            if part.id() != term.id() && matches!(function.kind(), Kind::Int(_)) =>
        {
            None
        }
        Kind::Let(x, ..) if x.annotation().is_some() => Some(Rule::Annotation),
        _ => Some(Rule::of(part)),
    };
    term.subterms().filter_map(rule).map(construct).collect()
}

/// `all` without those that often only set the scene.
fn without_scenery(all: &Constructs) -> Constructs {
    all - &[Rule::Lambda, Rule::App, Rule::Let, Rule::Nil].map(construct).into()
}

/// Whether there are only integers and booleans in `term`, so that no other types are compared.
fn is_plain(term: &Term) -> bool {
    let is_leaf = |part: &Term| matches!(part.kind(), Kind::Int(_) | Kind::Bool(_) | Kind::Var(_));
    term.subterms().all(|part| {
        is_leaf(part) || matches!(part.kind(), Kind::Binary(..) | Kind::If(..) | Kind::Let(..))
    })
}

impl Finding {
    fn new(trial: &Trial, smallest: &Term, cause: Option<Topic>, exam: &Exam) -> Finding {
        // A mistake in substitution shows under any binder.
        let body =
            binding(smallest).filter(|_| cause.is_some_and(|topic| topic.aim == Aim::Substitution));
        let all = constructs(smallest);
        let choices = [
            without_scenery(&all),
            body.map(|(_, _, body)| constructs(body)).unwrap_or_default(),
            all,
        ];
        let is_open = smallest.free_variables().len() > 0 && choices[0].is_empty();
        let constructs = choices.into_iter().find(|some| !some.is_empty()).unwrap_or_default();
        Finding {
            trial: trial.clone(),
            syllabus: exam.syllabus.clone(),
            cause,
            constructs,
            is_open,
        }
    }

    fn may_show_in(&self, later: &Term) -> bool {
        self.constructs.is_subset(&constructs(later))
            && (!self.is_open || later.free_variables().len() > 0)
    }

    /// A check that an evaluator lacks does not explain why it fails on a good program that is aimed.
    fn explains(&self, later: &Trial, is_aimed: bool) -> bool {
        let is_more_ordinary =
            later.case.expected.is_result() && !self.trial.case.expected.is_result();
        self.may_show_in(&later.case.term)
            && (self.syllabus.compares_types || !(is_aimed && is_more_ordinary))
    }
}

/// One finding for each cause. The aimed programs come first in `failures`, and the simplest of those.
pub fn findings(
    failures: &[Failure],
    probes: &[Probe],
    exam: &mut Exam,
) -> Result<Vec<Finding>, Halt> {
    let deadline = Instant::now() + SEARCH_TIME;
    let mut of_agreement = None;
    for Failure { trial, topic } in failures.iter().take_while(|_| Instant::now() < deadline) {
        if topic.is_some_and(|topic| topic.aim == Aim::AgreeingTypes)
            && fails_in_every_rule(&trial.case.term, exam)?
        {
            of_agreement = Some(Finding::new(trial, &trial.case.term, *topic, exam));
            break;
        }
    }
    // Any rule may meet that mistake, so few other wrong answers can be told from it.
    let stands_out = |failure: &&Failure| {
        let is_apart = |found: &Finding| {
            is_plain(&failure.trial.case.term) && !is_plain(&found.trial.case.term)
        };
        of_agreement.as_ref().is_none_or(is_apart)
    };
    let (mut found, mut topics) = (Vec::<Finding>::new(), Vec::new());
    for failure @ Failure { trial, topic } in failures.iter().filter(stands_out) {
        let is_known =
            |trial: &Trial| found.iter().any(|earlier| earlier.explains(trial, topic.is_some()));
        let is_too_late = Instant::now() > deadline && is_known(trial);
        if is_too_late || (topic.is_some() && topics.contains(topic)) {
            continue;
        }
        let is_small = topic.is_some() && trial.case.term.size() <= SMALL;
        let smallest = if is_small && trial.has_timed_out() {
            trial.clone()
        } else {
            shrink(trial, exam, deadline)?
        };
        if is_known(&smallest) {
            continue;
        }
        let is_related = found.iter().any(|earlier| earlier.may_show_in(&smallest.case.term));
        let evidence = Evidence { failure, smallest: &smallest, failures, probes };
        let cause = if is_related { None } else { evidence.confirmed_topic(exam)? };
        let shown = if is_small && cause.is_some() { trial } else { &smallest };
        topics.push(*topic);
        let mut finding = Finding::new(shown, &smallest.case.term, cause, exam);
        let subject =
            cause.filter(|topic| topic.aim == Aim::Rule).map(|topic| evidence.constructs_of(topic));
        finding.constructs =
            subject.filter(|subject| !subject.is_empty()).unwrap_or(finding.constructs);
        found.push(finding);
    }
    found.extend(of_agreement);
    Ok(found)
}

struct Evidence<'a> {
    failure: &'a Failure,
    smallest: &'a Trial,
    failures: &'a [Failure],
    probes: &'a [Probe],
}

impl Evidence<'_> {
    fn confirmed_topic(&self, exam: &mut Exam) -> Result<Option<Topic>, Halt> {
        let Failure { trial, topic: Some(topic) } = self.failure else { return Ok(None) };
        let subject = self.constructs_of(*topic);
        let is_second = |other: &Failure| {
            other.topic == Some(*topic) && other.trial.case.text != trial.case.text
        };
        let has_second =
            self.smallest.case.text != trial.case.text || self.failures.iter().any(is_second);
        let is_on_topic = subject.is_subset(&constructs(&self.smallest.case.term));
        let is_confirmed = match (topic.aim, exam.syllabus.compares_types) {
            (Aim::AgreeingTypes, _) => false,
            (_, true) => {
                has_second && is_on_topic && self.is_apart_from_agreement(&subject, exam)?
            }
            // That is the type checker's doing.
            _ if trial.actual == Answer::IllTyped => false,
            (Aim::Substitution, _) => {
                is_on_topic && fails_under_either_binder(&trial.case.term, exam)?
            }
            (Aim::Rule, _) => {
                has_second
                    && is_on_topic
                    && !fails_under_either_binder(&self.smallest.case.term, exam)?
            }
        };
        Ok(is_confirmed.then_some(*topic))
    }

    /// What all the programs of a topic have in common.
    fn constructs_of(&self, topic: Topic) -> Constructs {
        let all = self
            .probes
            .iter()
            .filter(|probe| probe.topic == topic)
            .map(|probe| constructs(&probe.term));
        let common = all.reduce(|a, b| &a & &b).unwrap_or_default();
        let others = without_scenery(&common);
        if others.is_empty() && topic.aim == Aim::Rule { common } else { others }
    }

    /// Whether type equality or unification is not to blame: it works wherever `subject` is absent,
    /// or has only `Int` and `Bool` to compare here.
    fn is_apart_from_agreement(&self, subject: &Constructs, exam: &mut Exam) -> Result<bool, Halt> {
        let is_elsewhere = |other: &Failure| {
            let is_suspect = other.topic.is_some_and(|topic| {
                topic.aim == Aim::AgreeingTypes || exam.syllabus.discipline != Discipline::Annotated
            });
            is_suspect && !subject.is_subset(&constructs(&other.trial.case.term))
        };
        let is_apart =
            !self.failures.iter().any(is_elsewhere) || is_plain(&self.smallest.case.term);
        // The lambda that we put round every program must not be the cause.
        Ok(is_apart && exam.gets(Verdict::Right, &int(1))?)
    }
}
