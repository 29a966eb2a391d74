//! Checking a program against its `// expect:` comments.

use std::path::Path;

use super::engines::Computed;
use super::runner::Runner;
use super::{Host, Policy, Reply, Session, Voice, Work, lazy, load, read_file, run};
use crate::render::messages::{self, checks};
use crate::render::{Diagnostic, ErrorKind};
use crate::syntax::{Layout, Phrase, Printer, parse_all};
use crate::term::{Span, Term};

/// How much of an actual value a check keeps.
const ACTUAL_CHARS: usize = 2000;

/// The outcome of one comment, or a failure of the program that no comment was waiting for.
pub struct Check {
    pub line: usize,
    /// The comment's text after `expect:`.
    pub expected: Option<String>,
    /// The value, or what went wrong.
    pub actual: Result<String, Diagnostic>,
    pub has_passed: bool,
    /// Where the error lies, as `file:line:column`.
    pub place: Option<String>,
}

struct Expectation {
    comment: Span,
    line: usize,
    text: String,
}

impl Expectation {
    /// The words that the error's message must have, if the comment expects an error.
    fn wanted_error(&self) -> Option<&str> {
        let rest = self.text.strip_prefix("error")?;
        if rest.is_empty() { Some(rest) } else { rest.strip_prefix(':').map(str::trim) }
    }

    fn accepts(&self, error: &Diagnostic) -> bool {
        self.wanted_error().is_some_and(|words| error.message.contains(words))
    }

    fn check(&self, actual: Result<String, Diagnostic>, has_passed: bool) -> Check {
        Check {
            line: self.line,
            expected: Some(self.text.clone()),
            actual,
            has_passed,
            place: None,
        }
    }
}

impl Check {
    pub fn unexpected(line: usize, error: Diagnostic) -> Check {
        Check { line, expected: None, actual: Err(error), has_passed: false, place: None }
    }
}

/// Whether a comment that is no check looks as if it was meant to be one.
fn is_near_miss(comment: &str) -> bool {
    let comment = comment.trim_start_matches(['/', '*', ' ', '\t']).to_lowercase();
    let Some(rest) =
        ["expected", "expects", "expect"].iter().find_map(|word| comment.strip_prefix(word))
    else {
        return false;
    };
    rest.trim_start().starts_with(':') || rest.split_whitespace().count() == 1
}

impl Session {
    /// Runs a file that has `// expect:` comments, and gives a check for each, in order.
    pub fn check(&mut self, path: &Path, host: &mut dyn Host) -> Vec<Check> {
        let mut checks = Vec::new();
        // Failures become checks, so there is none left to report.
        let _ = self.work(host, Policy::LIBRARY, Voice::Silent, |work| {
            let outcome = read_file(work.files(), path)
                .and_then(|text| load::inside(work, text, |work, whole| Ok(check(work, whole))));
            checks = outcome.unwrap_or_else(|error| vec![Check::unexpected(1, error)]);
            Ok(())
        });
        for check in &mut checks {
            let span = check.actual.as_ref().err().and_then(Diagnostic::span);
            check.place = span
                .and_then(|span| Some(self.sources.get(span.source)?.place(span.start as usize)));
        }
        checks
    }
}

fn check(work: &mut Work, whole: Span) -> Vec<Check> {
    let mut program = work.session.runner(&work.budget).analyser().parse(whole, Layout::File);
    let expectations = expectations(work, &program.comments);
    let Some(first) = expectations.first() else { return Vec::new() };
    let runner = work.session.runner(&work.budget);
    // A comment says that an expression ends there, even if the next line could be its argument.
    if matches!(&program.phrases[..], [only] if only.span().contains(first.comment)) {
        program = runner.analyser().parse(whole, Layout::Phrases);
    }
    if let Some(diagnostic) = runner.analyser().syntax_errors(&program).first() {
        // Nothing runs, so only a file whose one point is to be wrong can pass.
        let is_wanted = expectations.len() == 1
            && first.accepts(diagnostic)
            && diagnostic.kind == Some(ErrorKind::Syntax);
        return expectations
            .iter()
            .map(|expectation| expectation.check(Err(diagnostic.clone()), is_wanted))
            .collect();
    }

    let mut checks = Vec::new();
    let mut waiting = &expectations[..];
    let mut before = |offset: u32| {
        waiting
            .split_off(..waiting.partition_point(|next| next.comment.start < offset))
            .unwrap_or_default()
    };
    let misplaced = |expectation: &Expectation| expectation.check(Err(checks::misplaced()), false);
    for (index, phrase) in program.phrases.iter().enumerate() {
        checks.extend(before(phrase.span().end).iter().map(misplaced));
        let later = program.phrases[index + 1..].iter().find(|later| later.term().is_some());
        let own = if phrase.term().is_some() {
            before(later.map_or(u32::MAX, |later| later.span().start))
        } else {
            &[]
        };
        let outcome = run::alone(work, phrase).transpose();
        let runner = work.session.runner(&work.budget);
        if let Some(outcome) = &outcome {
            checks.extend(own.iter().map(|expectation| compare(expectation, outcome, &runner)));
        }
        let accidents: Vec<_> = match &outcome {
            Some(Err(error)) if messages::is_unbound(error) => {
                let bare = own.iter().filter(|expectation| expectation.wanted_error() == Some(""));
                bare.map(|expectation| checks::passes_by_accident(expectation.comment, error))
                    .collect()
            }
            _ => Vec::new(),
        };
        if let (Some(Err(error)), []) = (outcome, own) {
            checks.push(Check::unexpected(runner.sources.line(phrase.span()), error));
        }
        accidents.iter().for_each(|warning| work.report(warning));
    }
    checks.extend(before(u32::MAX).iter().map(misplaced));
    checks
}

fn expectations(work: &mut Work, comments: &[Span]) -> Vec<Expectation> {
    let (sources, mut near_misses) = (&work.session.sources, Vec::new());
    let expectation = |comment: Span| {
        let written = sources.slice(comment);
        let Some(expected) =
            written.strip_prefix("//").and_then(|rest| rest.trim_start().strip_prefix("expect:"))
        else {
            near_misses.extend(is_near_miss(written).then_some(comment));
            return None;
        };
        Some(Expectation {
            comment,
            line: sources.line(comment),
            text: expected.split("//").next()?.trim().into(),
        })
    };
    let expectations = comments.iter().copied().filter_map(expectation).collect();
    for comment in near_misses {
        work.report(&checks::near_miss(comment));
    }
    expectations
}

fn compare(expectation: &Expectation, outcome: &Reply<Computed>, runner: &Runner) -> Check {
    let value = match outcome {
        Ok(value) => runner.term_of(value, usize::MAX).map_err(Diagnostic::from),
        // A limit is not the error that a comment expects: a program that loops must fail.
        Err(error) => {
            let is_wanted = expectation.accepts(error)
                && matches!(error.kind, Some(ErrorKind::Runtime | ErrorKind::Type));
            return expectation.check(Err(error.clone()), is_wanted);
        }
    };
    let judged = value.and_then(|value| {
        let is_equal = expectation.wanted_error().is_none()
            && lazy::matches(&expected_term(expectation, runner)?, &value, runner.budget)?;
        Ok((Printer::new(runner.language()).brief(&value, ACTUAL_CHARS), is_equal))
    });
    match judged {
        Ok((actual, is_equal)) => expectation.check(Ok(actual), is_equal),
        Err(error) => expectation.check(Err(error), false),
    }
}

fn expected_term(Expectation { comment, text, .. }: &Expectation, runner: &Runner) -> Reply<Term> {
    let program = parse_all(text, comment.source, runner.language(), runner.budget);
    match (&program.phrases[..], &program.errors[..]) {
        ([Phrase::Expression(expected)], []) if expected.whole.is_value() => {
            Ok(expected.whole.clone())
        }
        _ => Err(checks::not_a_value()),
    }
}
