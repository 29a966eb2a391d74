//! Running a file, and pairing each of its phrases with the `// expect:` comments after it.

use super::check::{Check, Purpose};
use super::judge::judge;
use crate::language::syntax::{Layout, Phrase};
use crate::language::term::{Name, Span};
use crate::program::Known;
use crate::program::expectations::{Expectation, expectations};
use crate::program::files::Text;
use crate::program::reading::{self, Passage, PhraseError, Reader};
use crate::render::messages::{self, checks};
use crate::render::{Code, Diagnostic, ErrorKind, Reply, one_short_line};
use crate::session::engines::Computed;
use crate::session::run;
use crate::session::work::Work;

/// An offset after everything in any text.
const END_OF_TEXT: u32 = u32::MAX;

/// Runs a file that has `// expect:` comments, and gives a check for each, in order. Whatever goes
/// wrong becomes a check too.
pub fn check_file(work: &mut Work, text: Reply<Text>, purpose: Purpose) -> Vec<Check> {
    let outcome = text.and_then(|text| {
        Ok(reading::inside(work, text, |work, whole| check_text(work, whole, purpose))?)
    });
    let mut checks = outcome.unwrap_or_else(|error| vec![Check::unexpected(1, error)]);
    for check in &mut checks {
        if let Err(error) = &check.actual
            && let Some(span) = error.span()
        {
            check.place = work.library().sources.place(span);
        }
    }
    checks
}

fn check_text(work: &mut Work, whole: Span, purpose: Purpose) -> Result<Vec<Check>, PhraseError> {
    let runner = work.session.runner(&work.budget);
    let program = runner.analyser().parse(whole, Layout::File);
    let (expectations, warnings) = expectations(&program.comments, runner.sources);
    let syntax_error = runner.analyser().syntax_errors(&program).into_iter().next();
    for warning in &warnings {
        work.report(warning);
    }
    if let Some(error) = syntax_error {
        return Ok(checks_of_unparsed(&expectations, &error));
    }
    if expectations.is_empty() && purpose != Purpose::Debug {
        return Ok(Vec::new());
    }
    let mut checker =
        Checker { phrases: &program.phrases, waiting: &expectations, purpose, checks: Vec::new() };
    reading::follow(work, &program.phrases, |work, passage| {
        checker.take(work, passage);
        Ok(())
    })?;
    checker.fail_misplaced_before(END_OF_TEXT);
    Ok(checker.checks)
}

/// Nothing runs in a file that does not parse. It passes only if its one check expects that error.
fn checks_of_unparsed(expectations: &[Expectation], error: &Diagnostic) -> Vec<Check> {
    let has_passed = match expectations {
        [only] => only.accepts(error) && error.kind == Some(ErrorKind::Syntax),
        _ => false,
    };
    expectations.iter().map(|comment| Check::new(comment, Err(error.clone()), has_passed)).collect()
}

struct Checker<'a> {
    /// All the phrases of the file.
    phrases: &'a [Phrase],
    /// The comments that have no check yet, in the order of the text.
    waiting: &'a [Expectation],
    purpose: Purpose,
    checks: Vec<Check>,
}

impl<'a> Checker<'a> {
    fn take(&mut self, work: &mut Work, passage: Passage) {
        match passage {
            Passage::Phrases { phrases, .. } => {
                for phrase in phrases.iter().filter(|phrase| phrase.term().is_some()) {
                    self.check_phrase(work, phrase);
                }
            }
            Passage::FailedCommand(PhraseError { diagnostic, at }) => {
                self.fail_misplaced_before(at.end);
                self.checks.push(Check::unexpected(work.library().sources.line(at), diagnostic));
            }
        }
    }

    fn check_phrase(&mut self, work: &mut Work, phrase: &Phrase) {
        let span = phrase.span();
        self.fail_misplaced_before(span.end);
        let comments = self.take_comments_before(self.start_of_next_phrase(span));
        let Some(outcome) = self.outcome_of(work, phrase, comments) else { return };
        if comments.is_empty() {
            if let Err(error) = outcome {
                let sources = &work.library().sources;
                let source = one_short_line(sources.slice(span));
                self.checks.push(Check {
                    source,
                    phrase_start: Some(span.start),
                    ..Check::unexpected(sources.line(span), error)
                });
            }
            return;
        }
        for comment in comments {
            let runner = work.session.runner(&work.budget);
            let mut check = judge(comment, &outcome, &runner);
            check.source = one_short_line(runner.sources.slice(span));
            check.phrase_start = Some(span.start);
            // `// expect: error` on a function that nobody wrote proves nothing.
            if let Err(error) = &outcome
                && error.code == Code::UnboundName
            {
                if self.purpose == Purpose::Grade {
                    check.has_passed = false;
                } else if comment.wanted_error() == Some("") {
                    work.report(&checks::passes_by_accident(comment.comment, error));
                }
            }
            self.checks.push(check);
        }
    }

    /// Runs a phrase. For a grade, a checked phrase that names something undefined fails at once.
    fn outcome_of(
        &self,
        work: &mut Work,
        phrase: &Phrase,
        comments: &[Expectation],
    ) -> Option<Reply<Computed>> {
        if self.purpose == Purpose::Grade
            && !comments.is_empty()
            && let Some(name) = first_undefined_name(work, phrase)
        {
            return Some(Err(messages::unbound(ErrorKind::Runtime, name, phrase.span())));
        }
        run::alone(work, phrase).transpose()
    }

    /// Where the next definition or expression after `span` starts.
    fn start_of_next_phrase(&self, span: Span) -> u32 {
        let first_later = self.phrases.partition_point(|other| other.span().start < span.end);
        let next = self.phrases[first_later..].iter().find(|phrase| phrase.term().is_some());
        next.map_or(END_OF_TEXT, |phrase| phrase.span().start)
    }

    fn take_comments_before(&mut self, offset: u32) -> &'a [Expectation] {
        let count = self.waiting.partition_point(|next| next.comment.start < offset);
        let (taken, rest) = self.waiting.split_at(count);
        self.waiting = rest;
        taken
    }

    /// Fails the comments up to `offset`: they stand inside a phrase, or follow none.
    fn fail_misplaced_before(&mut self, offset: u32) {
        for comment in self.take_comments_before(offset) {
            self.checks.push(Check::failed(comment, checks::misplaced()));
        }
    }
}

/// The first in alphabetical order, so that the message is always the same.
fn first_undefined_name<'p>(work: &mut Work, phrase: &'p Phrase) -> Option<&'p Name> {
    let workspace = work.session.workspace();
    let free = phrase.term()?.free_variables().iter();
    free.filter(|name| !workspace.defines(name)).min_by_key(|name| name.as_str())
}
