//! Checking a program against its `// expect:` comments.

use std::path::Path;

use super::engines::Computed;
use super::run::Audience;
use super::{Host, Job, Outcome, Session, read_file};
use crate::render::{Diagnostic, ErrorKind, messages};
use crate::syntax::{Layout, Phrase, Printer, parse_all};
use crate::term::{Span, Term, alpha_equivalent};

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
    fn unexpected(line: usize, error: Diagnostic) -> Check {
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
        let _ = self.work(host, Audience::Nobody, |job| {
            let outcome = read_file(path)
                .and_then(|text| job.inside(text, |job, whole| Ok(job.check(whole))));
            checks = outcome.unwrap_or_else(|error| vec![Check::unexpected(1, error)]);
            Ok(())
        });
        for check in &mut checks {
            let span = check
                .actual
                .as_ref()
                .err()
                .and_then(|error| error.labels.first())
                .map(|label| label.span);
            check.place = span
                .and_then(|span| Some(self.sources.get(span.source)?.place(span.start as usize)));
        }
        checks
    }
}

impl Job<'_> {
    fn check(&mut self, whole: Span) -> Vec<Check> {
        let mut program = self.read(whole, Layout::File);
        let expectations = self.expectations(whole, &program.comments);
        let Some(first) = expectations.first() else { return Vec::new() };
        // A comment says that an expression ends there, even if the next line could be its argument.
        if matches!(&program.phrases[..], [only] if only.span().contains(first.comment)) {
            program = self.read(whole, Layout::Phrases);
        }
        if let Some(error) = program.errors.first() {
            let diagnostic = messages::syntax_error(error, &self.session.sources, self.language());
            // Nothing runs, so only a file whose one point is to be wrong can pass.
            let is_wanted = expectations.len() == 1
                && first.accepts(&diagnostic)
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
        let misplaced = |expectation: &Expectation| {
            expectation
                .check(Err(Diagnostic::usage("No expression ends before this comment")), false)
        };
        for (index, phrase) in program.phrases.iter().enumerate() {
            checks.extend(before(phrase.span().end).iter().map(misplaced));
            let later = program.phrases[index + 1..].iter().find(|later| later.term().is_some());
            let own = if phrase.term().is_some() {
                before(later.map_or(u32::MAX, |later| later.span().start))
            } else {
                &[]
            };
            let outcome = self.outcome_of(phrase);
            checks.extend(own.iter().map(|expectation| self.compare(expectation, &outcome)));
            if let (Err(error), []) = (outcome, own) {
                checks.push(Check::unexpected(self.line_of(phrase.span()), error));
            }
        }
        checks.extend(before(u32::MAX).iter().map(misplaced));
        checks
    }

    fn line_of(&self, span: Span) -> usize {
        self.session
            .sources
            .get(span.source)
            .map_or(1, |source| source.locate(span.start as usize).line)
    }

    fn expectations(&mut self, whole: Span, comments: &[Span]) -> Vec<Expectation> {
        let text = self.session.sources.text(whole.source);
        let mut near_misses = Vec::new();
        let expectation = |comment: Span| {
            let written = &text[comment.range()];
            let Some(expected) = written
                .strip_prefix("//")
                .and_then(|rest| rest.trim_start().strip_prefix("expect:"))
            else {
                near_misses.extend(is_near_miss(written).then_some(comment));
                return None;
            };
            Some(Expectation {
                comment,
                line: self.line_of(comment),
                text: expected.split("//").next()?.trim().into(),
            })
        };
        let expectations = comments.iter().copied().filter_map(expectation).collect();
        if let Some(&comment) = near_misses.first() {
            self.report(
                &Diagnostic::warning("This comment checks nothing")
                    .label(comment, "a check starts with exactly `// expect:`"),
            );
        }
        expectations
    }

    /// Runs one phrase. A command has no value.
    fn outcome_of(&mut self, phrase: &Phrase) -> Outcome<Option<Computed>> {
        self.check_types(std::slice::from_ref(phrase))?;
        self.budget.reset_steps();
        let value = match phrase {
            Phrase::Command(line) => return self.command(*line).map(|()| None),
            Phrase::Definition(definition) => self.define(definition),
            Phrase::Expression(expression) => self.evaluate(expression, false),
        };
        value.map(Some).map_err(|halt| halt.diagnostic)
    }

    fn compare(&mut self, expectation: &Expectation, outcome: &Outcome<Option<Computed>>) -> Check {
        let value = match outcome {
            Ok(Some(value)) => self
                .session
                .workspace()
                .engines
                .term_of(value, usize::MAX, &self.budget)
                .map_err(Diagnostic::from),
            Ok(None) => Err(Diagnostic::usage("A command has no value")),
            // A limit is not the error that a comment expects: a program that loops must fail.
            Err(error) => {
                let is_wanted = expectation.accepts(error)
                    && matches!(error.kind, Some(ErrorKind::Runtime | ErrorKind::Type));
                return expectation.check(Err(error.clone()), is_wanted);
            }
        };
        let judged = value.and_then(|value| {
            let is_equal = expectation.wanted_error().is_none()
                && alpha_equivalent(&self.expected_term(expectation)?, &value, &self.budget)?;
            Ok((Printer::new(self.language()).brief(&value, ACTUAL_CHARS), is_equal))
        });
        match judged {
            Ok((actual, is_equal)) => expectation.check(Ok(actual), is_equal),
            Err(error) => expectation.check(Err(error), false),
        }
    }

    fn expected_term(&self, Expectation { comment, text, .. }: &Expectation) -> Outcome<Term> {
        let program = parse_all(text, comment.source, self.language(), &self.budget);
        match (&program.phrases[..], &program.errors[..]) {
            ([Phrase::Expression(expected)], []) if expected.whole.is_value() => {
                Ok(expected.whole.clone())
            }
            _ => Err(Diagnostic::usage("The comment holds neither a value nor the word `error`")),
        }
    }
}
