//! A comparison as text and as JSON.

use std::time::Duration;

use serde_json::{Value, json};

use super::{Answer, Comparison, Finding, Form, Habits, Remark, Skipped, Syllabus, Trial};
use crate::language::limits::Watch;
use crate::language::syntax::Language;
use crate::language::types::Discipline;
use crate::marking::generate::Aim;
use crate::program::files::Text;
use crate::program::options::{Options, View, ViewOptions};
use crate::render::messages::comparing as words;
use crate::render::values::brief_type;
use crate::render::{Diagnostic, Screen, Style, fit, harmless};
use crate::session::{Recorder, Session};
use crate::system::{Ending, Transcript};

/// Of a stream that is longer, so many lines are shown from each end.
const LINES_SHOWN: usize = 4;

pub struct Report<'a> {
    pub seed: u64,
    pub timeout: Duration,
    pub screen: Screen,
    pub watch: &'a Watch,
}

impl Habits {
    pub fn summary(&self) -> String {
        words::testing(&self.syllabuses.iter().map(Syllabus::summary).collect::<Vec<_>>())
    }
}

impl Syllabus {
    fn summary(&self) -> String {
        let subject = match (self.compares_types, self.discipline) {
            (false, _) if !self.forms.contains(&Form::Lists) => words::FIRST_EVALUATOR,
            (false, _) => words::EVALUATOR,
            (true, Discipline::Annotated) => words::CHECKER,
            (true, Discipline::Mono) => words::INFERENCE,
            (true, Discipline::Poly) => words::POLYMORPHIC_INFERENCE,
        };
        let bonuses = self.forms.iter().filter(|form| form.is_bonus()).map(|&form| name(form));
        let habits = [
            (self.has_typed_flag, "`-typed`"),
            (self.older.pairs, words::OLDER_PAIRS),
            (self.older.annotations, words::OLDER_ANNOTATIONS),
            (self.needs_lambda, words::UNDER_LAMBDA),
        ];
        let habits = habits.into_iter().filter_map(|(has, words)| has.then_some(words));
        words::subject_with(subject, &bonuses.chain(habits).collect::<Vec<_>>())
    }
}

fn name(form: Form) -> &'static str {
    match form {
        Form::Lists => "booleans, lists and `fix`",
        Form::Annotations => "`(e : T)`",
        Form::Pairs => "pairs",
        Form::Sums => "sums",
        Form::Unit => "`()`",
        Form::Void => "`!`",
    }
}

impl Report<'_> {
    pub fn text(&self, comparison: &Comparison) -> String {
        let mut text =
            words::outcome(comparison.agreed, self.seed, comparison.findings.len()) + "\n";
        text.extend(comparison.findings.iter().map(|finding| self.account(finding)));
        let skipped = skipped(comparison).into_iter().map(|part| words::skipped(&part));
        let notes: Vec<String> = skipped.chain(remarks(comparison).map(words::remark)).collect();
        text.extend((!notes.is_empty() && !comparison.findings.is_empty()).then_some('\n'));
        text.extend(notes.iter().map(|note| self.screen.wrapped(note, "") + "\n"));
        text
    }

    pub fn json(&self, comparison: &Comparison) -> Value {
        let finding = |finding @ Finding { trial, .. }: &Finding| {
            let (expected, actual) =
                (self.describe(&trial.case.expected), self.describe(&trial.actual));
            json!({ "program": trial.case.text, "expected": expected, "actual": actual, "advice": advice(finding).unwrap_or_default() })
        };
        let findings: Vec<Value> = comparison.findings.iter().map(finding).collect();
        json!({
            "seed": self.seed,
            "agreed": comparison.agreed,
            "counterexample": findings.first(),
            "findings": findings,
            "skipped": skipped(comparison),
            "remarks": remarks(comparison).collect::<Vec<_>>(),
            "tested": comparison.habits.summary(),
        })
    }

    pub fn wrong_set_up(&self, trial: &Trial) -> Diagnostic {
        let (actual, printed) = (self.describe(&trial.actual), transcript(&trial.printed));
        words::wrong_set_up(&trial.case.text, &actual, &printed, trial.actual.is_placeholder())
    }

    fn describe(&self, answer: &Answer) -> String {
        match answer {
            Answer::Value(text) => harmless(text),
            Answer::Type(printed) => brief_type(&printed.ty, Language::Plus, 400),
            Answer::Stuck => words::STUCK.into(),
            Answer::IllTyped => words::ILL_TYPED.into(),
            Answer::StackOverflow => words::STACK_OVERFLOW.into(),
            Answer::Unwritten => words::UNWRITTEN.into(),
            Answer::SyntaxError => words::SYNTAX_ERROR.into(),
            Answer::Unreadable | Answer::Abnormal(Ending::Success) => words::UNREADABLE.into(),
            Answer::Abnormal(Ending::Failure(status)) => words::crashed(status),
            Answer::Abnormal(Ending::TimedOut) => words::timed_out(self.timeout.as_secs_f64()),
            Answer::Abnormal(Ending::Flooded) => words::FLOODED.into(),
        }
    }

    /// The program, both answers, and our derivation.
    fn account(&self, finding @ Finding { trial, syllabus, .. }: &Finding) -> String {
        let mut ours = Recorder { screen: self.screen, ..Recorder::default() };
        let view = if syllabus.compares_types { View::Type } else { View::Trace };
        let options = Options { typing: syllabus.discipline, ..Options::default() };
        // A stuck derivation says so itself.
        let _ = Session::new(options, self.watch.clone()).view(
            view,
            &ViewOptions { derivation: syllabus.compares_types, ..ViewOptions::default() },
            Text::given("program", &trial.case.plain_text),
            &mut ours,
        );
        format!(
            "\n  {}\n\n  expected: {}\n  actual:   {}\n{}{}{}",
            self.screen.palette.code(&trial.case.text, Language::Plus),
            self.describe(&trial.case.expected),
            self.screen.palette.paint(Style::Error, &self.describe(&trial.actual)),
            if trial.actual.is_result() { String::new() } else { transcript(&trial.printed) },
            if ours.results.is_empty() { String::new() } else { format!("\n{}", ours.results) },
            advice(finding).map_or(String::new(), |advice| format!(
                "\n{}\n",
                self.screen.wrapped(&advice, "")
            ))
        )
    }
}

fn advice(finding: &Finding) -> Option<String> {
    if finding.trial.actual.is_placeholder() {
        return Some(words::STILL_TO_WRITE.into());
    }
    let topic = finding.cause?;
    Some(match topic.aim {
        Aim::Rule => words::look_at_rule(topic.words),
        Aim::Substitution => words::look_at_substitution(topic.words),
        Aim::AgreeingTypes if finding.syllabus.discipline == Discipline::Annotated => {
            words::look_at_equality()
        }
        Aim::AgreeingTypes => words::look_at_unification(topic.words),
    })
}

fn skipped(comparison: &Comparison) -> Vec<String> {
    let parts = comparison.habits.skipped.iter().map(|&part| match part {
        Skipped::Unparsed(form) => words::unparsed(name(form)),
        Skipped::Unwritten(form) => words::unwritten(name(form)),
        Skipped::Types => words::UNASKED_TYPES.into(),
        Skipped::Evaluation => words::unwritten("`eval`"),
    });
    let unheard = comparison.unheard.iter().min_by_key(|trial| trial.case.text.len());
    parts
        .chain(unheard.map(|trial| words::unheard(comparison.unheard.len(), &trial.case.text)))
        .collect()
}

fn remarks(comparison: &Comparison) -> impl Iterator<Item = &'static str> {
    comparison.habits.remarks.iter().map(|remark| match remark {
        Remark::RepeatedName => words::REPEATED_NAME,
        Remark::MissingAnnotation => words::MISSING_ANNOTATION,
    })
}

/// The two ends of each stream. A backtrace has its exception first, and an answer comes last.
fn transcript(printed: &Transcript) -> String {
    let ends = |text: &String| {
        let mut lines: Vec<&str> = text.lines().collect();
        if lines.len() > 2 * LINES_SHOWN + 1 {
            lines.splice(LINES_SHOWN..lines.len() - LINES_SHOWN, ["…"]);
        }
        lines.iter().map(|line| format!("  | {}\n", harmless(&fit(line, 160)))).collect::<String>()
    };
    [&printed.out, &printed.err].map(ends).concat()
}
