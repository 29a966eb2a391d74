//! Writes the result of a comparison as text or as JSON.

use std::time::Duration;

use serde_json::{Value, json};

use super::Comparison;
use super::answer::Answer;
use super::features::Feature;
use super::findings::Finding;
use super::plan::TestPlan;
use super::profile::{Profile, Remark, Skipped, TestRequest};
use super::tester::TestResult;
use crate::language::limits::Watch;
use crate::language::syntax::Language;
use crate::language::types::Discipline;
use crate::marking::generate::TopicKind;
use crate::program::files::Text;
use crate::program::options::{Options, View, ViewOptions};
use crate::render::messages::comparing;
use crate::render::values::brief_type;
use crate::render::{Diagnostic, Screen, Style, fit, harmless};
use crate::session::{Recorder, Session};
use crate::system::{ChildExit, Transcript};

/// This many lines are shown from each end of a long output.
const LINES_SHOWN: usize = 4;

pub struct ComparisonReport<'a> {
    pub seed: u64,
    pub timeout: Duration,
    pub screen: Screen,
    pub watch: &'a Watch,
}

impl Profile {
    /// A sentence that says what is tested.
    pub fn summary(&self) -> String {
        let plans: Vec<String> = self.plans.iter().map(describe_plan).collect();
        comparing::testing(&plans)
    }
}

fn describe_plan(plan: &TestPlan) -> String {
    let tested = if plan.compares_types {
        match plan.discipline {
            Discipline::Annotated => comparing::CHECKER,
            Discipline::Mono => comparing::INFERENCE,
            Discipline::Poly => comparing::POLYMORPHIC_INFERENCE,
        }
    } else if plan.features.contains(&Feature::Lists) {
        comparing::EVALUATOR
    } else {
        comparing::FIRST_EVALUATOR
    };
    let bonuses = plan.features.iter().filter(|feature| feature.is_bonus());
    let mut details: Vec<&str> = bonuses.map(|&feature| feature_name(feature)).collect();
    if plan.has_typed_flag {
        details.push("`-typed`");
    }
    if plan.has_poly_flag {
        details.push("`-poly`");
    }
    if plan.older_spelling.pairs {
        details.push(comparing::OLDER_PAIRS);
    }
    if plan.older_spelling.annotations {
        details.push(comparing::OLDER_ANNOTATIONS);
    }
    if plan.needs_lambda {
        details.push(comparing::UNDER_LAMBDA);
    }
    comparing::with_details(tested, &details)
}

fn feature_name(feature: Feature) -> &'static str {
    match feature {
        Feature::Lists => "booleans, lists and `fix`",
        Feature::Annotations => "`(e : T)`",
        Feature::Pairs => "pairs",
        Feature::Sums => "sums",
        Feature::Unit => "`()`",
        Feature::Void => "`!`",
    }
}

impl ComparisonReport<'_> {
    pub fn text(&self, comparison: &Comparison) -> String {
        let mut text = comparing::outcome(comparison.agreed, self.seed, comparison.findings.len());
        text.push('\n');
        for finding in &comparison.findings {
            text += &self.finding_text(finding);
        }
        let mut notes: Vec<String> =
            skipped_parts(comparison).iter().map(|part| comparing::skipped(part)).collect();
        notes.extend(remarks(comparison).into_iter().map(comparing::remark));
        if !notes.is_empty() && comparison.has_findings() {
            text.push('\n');
        }
        for note in &notes {
            text += &self.screen.wrapped(note, "");
            text.push('\n');
        }
        text
    }

    pub fn json(&self, comparison: &Comparison) -> Value {
        let findings: Vec<Value> =
            comparison.findings.iter().map(|finding| self.finding_json(finding)).collect();
        json!({
            "seed": self.seed,
            "agreed": comparison.agreed,
            "counterexample": findings.first(),
            "findings": findings,
            "skipped": skipped_parts(comparison),
            "remarks": remarks(comparison),
            "tested": comparison.profile.summary(),
        })
    }

    /// The error for a comparison that has found nothing, because it did not test what was asked.
    pub fn untested(comparison: &Comparison, request: &TestRequest) -> Option<Diagnostic> {
        if let Some(skipped) = comparison.profile.shortfall(request) {
            return Some(comparing::not_tested(&skipped_part(skipped)));
        }
        if comparison.agreed == 0 { Some(comparing::not_tested("every program")) } else { None }
    }

    pub fn wrong_set_up(&self, result: &TestResult) -> Diagnostic {
        let program = &result.case.text;
        let actual = self.describe(&result.actual);
        let printed = quoted_output(&result.printed);
        if result.actual.is_placeholder() {
            comparing::nothing_to_test(program, &actual, &printed)
        } else {
            comparing::wrong_set_up(program, &actual, &printed)
        }
    }

    fn describe(&self, answer: &Answer) -> String {
        match answer {
            Answer::Value(text) => harmless(text),
            Answer::Type(printed) => brief_type(&printed.ty, Language::Plus, 400),
            Answer::Stuck => comparing::STUCK.into(),
            Answer::IllTyped => comparing::ILL_TYPED.into(),
            Answer::StackOverflow => comparing::STACK_OVERFLOW.into(),
            Answer::Unimplemented => comparing::UNIMPLEMENTED.into(),
            Answer::SyntaxError => comparing::SYNTAX_ERROR.into(),
            Answer::Unreadable | Answer::Abnormal(ChildExit::Success) => {
                comparing::UNREADABLE.into()
            }
            Answer::Abnormal(ChildExit::Failure(status)) => comparing::crashed(status),
            Answer::Abnormal(ChildExit::TimedOut) => {
                comparing::timed_out(self.timeout.as_secs_f64())
            }
            Answer::Abnormal(ChildExit::TooMuchOutput) => comparing::TOO_MUCH_OUTPUT.into(),
        }
    }

    fn finding_json(&self, finding: &Finding) -> Value {
        let TestResult { case, actual, .. } = &finding.result;
        json!({
            "program": case.text,
            "expected": self.describe(&case.expected),
            "actual": self.describe(actual),
            "advice": advice(finding).unwrap_or_default(),
        })
    }

    /// The program, both answers, the right derivation and any advice.
    fn finding_text(&self, finding: &Finding) -> String {
        let TestResult { case, actual, printed, .. } = &finding.result;
        let palette = self.screen.palette;
        let mut text = format!("\n  {}\n\n", palette.code(&case.text, Language::Plus));
        text += &format!("  expected: {}\n", self.describe(&case.expected));
        text += &format!("  actual:   {}\n", palette.paint(Style::Error, &self.describe(actual)));
        if !actual.is_result() {
            text += &quoted_output(printed);
        }
        let derivation = self.derivation(finding);
        if !derivation.is_empty() {
            text += &format!("\n{derivation}");
        }
        if let Some(advice) = advice(finding) {
            text += &format!("\n{}\n", self.screen.wrapped(&advice, ""));
        }
        text
    }

    /// How the rules derive the program's type or value.
    fn derivation(&self, Finding { result, plan, .. }: &Finding) -> String {
        let view = if plan.compares_types { View::Type } else { View::Trace };
        let view_options = ViewOptions {
            derivation: plan.compares_types,
            older: plan.older_spelling,
            ..ViewOptions::default()
        };
        let options = Options { typing: plan.discipline, ..Options::default() };
        let program = Text::given("program", &result.case.standard_text);
        let mut host = Recorder { screen: self.screen, ..Recorder::default() };
        // The status is not needed, because a derivation that is stuck shows that itself.
        let _ =
            Session::new(options, self.watch.clone()).view(view, &view_options, program, &mut host);
        host.results
    }
}

fn advice(finding: &Finding) -> Option<String> {
    if finding.result.actual.is_placeholder() {
        return Some(comparing::STILL_TO_WRITE.into());
    }
    let topic = finding.cause?;
    Some(match topic.kind {
        TopicKind::Rule => comparing::look_at_rule(topic.description),
        TopicKind::Substitution => comparing::look_at_substitution(topic.description),
        TopicKind::TypeEquality if finding.plan.discipline == Discipline::Annotated => {
            comparing::look_at_equality()
        }
        TopicKind::TypeEquality => comparing::look_at_unification(topic.description),
    })
}

fn skipped_part(skipped: Skipped) -> String {
    match skipped {
        Skipped::NotParsed(feature) => comparing::not_parsed(feature_name(feature)),
        Skipped::Unimplemented(feature) => comparing::unimplemented(feature_name(feature)),
        Skipped::Types => comparing::UNTESTED_TYPES.into(),
        Skipped::Polymorphism => comparing::UNTESTED_POLYMORPHISM.into(),
        Skipped::Evaluation => comparing::unimplemented("`eval`"),
    }
}

fn skipped_parts(comparison: &Comparison) -> Vec<String> {
    let mut parts: Vec<String> =
        comparison.profile.skipped.iter().copied().map(skipped_part).collect();
    let programs = comparison.inconclusive.iter().map(|result| &result.case.text);
    if let Some(shortest) = programs.min_by_key(|program| program.len()) {
        parts.push(comparing::inconclusive(comparison.inconclusive.len(), shortest));
    }
    parts
}

fn remarks(comparison: &Comparison) -> Vec<&'static str> {
    let describe = |remark: &Remark| match remark {
        Remark::RepeatedName => comparing::REPEATED_NAME,
        Remark::MissingAnnotation => comparing::MISSING_ANNOTATION,
    };
    comparison.profile.remarks.iter().map(describe).collect()
}

/// The two ends of each stream. A backtrace has its exception first, and an answer comes last.
fn quoted_output(printed: &Transcript) -> String {
    let mut text = String::new();
    for stream in [&printed.out, &printed.err] {
        let mut lines: Vec<&str> = stream.lines().collect();
        if lines.len() > 2 * LINES_SHOWN + 1 {
            lines.splice(LINES_SHOWN..lines.len() - LINES_SHOWN, ["…"]);
        }
        for line in lines {
            text += &format!("  | {}\n", harmless(&fit(line, 160)));
        }
    }
    text
}
