//! Checking a program against its `// expect:` comments.

use std::path::Path;

use super::run::Audience;
use super::workspace::Computed;
use super::{Host, Job, Outcome, Session, read_file};
use crate::render::{Diagnostic, ErrorKind, messages};
use crate::syntax::{Dialect, Layout, Phrase, Printer, TokenKind, parse, tokenize};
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
}

struct Expectation {
    comment: Span,
    line: usize,
    text: String,
}

impl Expectation {
    fn wants_error(&self) -> bool {
        self.text == "error"
    }

    fn check(&self, actual: Result<String, Diagnostic>, has_passed: bool) -> Check {
        Check { line: self.line, expected: Some(self.text.clone()), actual, has_passed }
    }
}

fn span_of(phrase: &Phrase) -> Span {
    match phrase {
        Phrase::Definition(definition) => definition.span,
        Phrase::Expression(expression) => expression.whole.span(),
        Phrase::Command(line) => *line,
    }
}

impl Session {
    /// Runs a file that has `// expect:` comments, and gives a check for each, in order.
    pub fn check(&mut self, path: &Path, host: &mut dyn Host) -> Vec<Check> {
        let mut checks = Vec::new();
        // Failures become checks, so there is none left to report.
        let _ = self.work(host, Audience::Nobody, |job| {
            let outcome = read_file(path)
                .and_then(|text| job.inside(text, |job, whole| Ok(job.check(whole))));
            checks = outcome.unwrap_or_else(|error| {
                vec![Check { line: 1, expected: None, actual: Err(error), has_passed: false }]
            });
            Ok(())
        });
        checks
    }
}

impl Job<'_> {
    fn check(&mut self, whole: Span) -> Vec<Check> {
        let expectations = self.expectations(whole);
        let Some(first) = expectations.first() else { return Vec::new() };
        let mut program = self.read(whole, Layout::File);
        // A comment says that an expression ends there, even if the next line could be its argument.
        if matches!(&program.phrases[..], [only] if span_of(only).contains(first.comment)) {
            program = self.read(whole, Layout::Phrases);
        }
        if let Some(error) = program.errors.first() {
            let diagnostic = messages::syntax_error(error, &self.session.sources, self.language());
            // Nothing runs, so only a file whose one point is to be wrong can pass.
            let is_wanted = expectations.len() == 1
                && first.wants_error()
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
            checks.extend(before(span_of(phrase).end).iter().map(misplaced));
            let later = program.phrases[index + 1..].iter().find(|later| later.term().is_some());
            let own = if phrase.term().is_some() {
                before(later.map_or(u32::MAX, |later| span_of(later).start))
            } else {
                &[]
            };
            let outcome = self.outcome_of(phrase);
            checks.extend(own.iter().map(|expectation| self.compare(expectation, &outcome)));
            if let (Err(error), []) = (outcome, own) {
                let line = self
                    .session
                    .sources
                    .get(whole.source)
                    .map_or(1, |source| source.locate(span_of(phrase).start as usize).line);
                checks.push(Check { line, expected: None, actual: Err(error), has_passed: false });
            }
        }
        checks.extend(before(u32::MAX).iter().map(misplaced));
        checks
    }

    fn expectations(&self, whole: Span) -> Vec<Expectation> {
        let text = self.session.sources.text(whole.source);
        let (mut line, mut counted) = (1, 0);
        let comments = tokenize(text, whole.range(), whole.source, self.language())
            .filter(|token| token.kind == TokenKind::Comment);
        let expectation = |comment: Span| {
            let expected =
                text[comment.range()].strip_prefix("//")?.trim_start().strip_prefix("expect:")?;
            line += text
                [std::mem::replace(&mut counted, comment.start as usize)..comment.start as usize]
                .matches('\n')
                .count();
            Some(Expectation { comment, line, text: expected.split("//").next()?.trim().into() })
        };
        comments.map(|token| token.span).filter_map(expectation).collect()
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
                .term_of(value, usize::MAX, &self.budget)
                .map_err(Diagnostic::from),
            Ok(None) => Err(Diagnostic::usage("A command has no value")),
            // A limit is not the error that a comment expects: a program that loops must fail.
            Err(error) => {
                let is_wanted = expectation.wants_error()
                    && matches!(error.kind, Some(ErrorKind::Runtime | ErrorKind::Type));
                return expectation.check(Err(error.clone()), is_wanted);
            }
        };
        let judged = value.and_then(|value| {
            let is_equal = !expectation.wants_error()
                && alpha_equivalent(&self.expected_term(expectation)?, &value, &self.budget)?;
            Ok((Printer::new(self.language()).brief(&value, ACTUAL_CHARS), is_equal))
        });
        match judged {
            Ok((actual, is_equal)) => expectation.check(Ok(actual), is_equal),
            Err(error) => expectation.check(Err(error), false),
        }
    }

    fn expected_term(&self, Expectation { comment, text, .. }: &Expectation) -> Outcome<Term> {
        let dialect = Dialect { language: self.language(), strict: false };
        let program =
            parse(text, 0..text.len(), comment.source, dialect, Layout::File, &self.budget);
        match (&program.phrases[..], &program.errors[..]) {
            ([Phrase::Expression(expected)], []) => Ok(expected.whole.clone()),
            _ => Err(Diagnostic::usage("The comment holds neither a value nor the word `error`")),
        }
    }
}
