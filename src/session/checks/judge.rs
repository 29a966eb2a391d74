//! Running a file, and judging each phrase by the comments after it.

use crate::engines::subst::Strategy;
use crate::language::limits::CHECK_STEPS;
use crate::language::syntax::{Layout, Phrase, Printer, parse_all};
use crate::language::term::{Span, Term};
use crate::program::Known;
use crate::program::expectations::{Expectation, Points, expectations};
use crate::program::files::Text;
use crate::program::options::{Engine, Options};
use crate::program::reading::{self, Passage, PhraseError, Reader};
use crate::render::messages::{self, checks};
use crate::render::{Code, Diagnostic, ErrorKind, Reply, one_short_line};
use crate::session::engines::Computed;
use crate::session::lazy::matches_expected;
use crate::session::run;
use crate::session::runner::Runner;
use crate::session::work::Work;

/// How much of an actual value a check keeps.
const ACTUAL_CHARS: usize = 2000;

/// Unless `--max-steps` is given, a phrase gets a few seconds' worth of calls at most.
pub fn for_checking(mut options: Options) -> Options {
    let is_fast = options.engine == Engine::Env && options.strategy == Strategy::Value;
    options.limits.steps.get_or_insert(if is_fast { CHECK_STEPS } else { CHECK_STEPS / 50 });
    Options { is_terse: true, ..options }
}

/// The outcome of one comment, or a failure of the program that no comment was waiting for.
#[derive(Clone)]
pub struct Check {
    pub line: usize,
    /// The start of the phrase that is checked.
    pub source: String,
    /// The comment's text after `expect:`.
    pub expected: Option<String>,
    /// The value, or what went wrong.
    pub actual: Result<String, Diagnostic>,
    pub has_passed: bool,
    /// Where the error lies, as `file:line:column`.
    pub place: Option<String>,
    pub points: Points,
}

impl Check {
    pub fn unexpected(line: usize, error: Diagnostic) -> Check {
        let (source, expected, place, points) = Default::default();
        Check { line, source, expected, actual: Err(error), has_passed: false, place, points }
    }

    fn failed(expectation: &Expectation, error: Diagnostic) -> Check {
        Check {
            expected: Some(expectation.text.clone()),
            points: expectation.points,
            ..Check::unexpected(expectation.line, error)
        }
    }

    pub fn earned(&self) -> Points {
        if self.has_passed { self.points } else { Points::default() }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    Test,
    /// A name that nobody defined fails a check, whatever that expects.
    Grade,
    /// Nothing runs, and every check fails.
    List,
}

/// Runs a file that has `// expect:` comments, and gives a check for each, in order. Whatever goes
/// wrong becomes a check too.
pub fn check_file(work: &mut Work, text: Reply<Text>, purpose: Purpose) -> Vec<Check> {
    let mut checks = Vec::new();
    let outcome = text.and_then(|text| check(work, text, purpose, &mut checks));
    checks.extend(outcome.err().map(|error| Check::unexpected(1, error)));
    for check in &mut checks {
        let span = check.actual.as_ref().err().and_then(Diagnostic::span);
        check.place = span.and_then(|span| work.library().sources.place(span));
    }
    checks
}

pub fn check(work: &mut Work, text: Text, purpose: Purpose, checks: &mut Vec<Check>) -> Reply {
    Ok(reading::inside(work, text, |work, whole| check_text(work, whole, purpose, checks))?)
}

fn check_text(
    work: &mut Work,
    whole: Span,
    purpose: Purpose,
    checks: &mut Vec<Check>,
) -> Result<(), PhraseError> {
    let runner = work.session.runner(&work.budget);
    let program = runner.analyser().parse(whole, Layout::File);
    let (expectations, warnings) = expectations(&program.comments, runner.sources);
    let error = runner.analyser().syntax_errors(&program).into_iter().next();
    if purpose == Purpose::List && error.is_none() {
        let mut faults = malformed(&program.phrases, &expectations, &runner);
        faults.extend(warnings);
        let mut errors: Vec<_> = faults
            .into_iter()
            .map(|fault| Diagnostic { kind: Some(ErrorKind::Syntax), ..fault })
            .collect();
        errors.sort_by_key(|error| error.span().map(|span| span.start));
        let last = errors.pop();
        errors.iter().for_each(|error| work.report(error));
        last.map_or(Ok(()), Err)?;
    } else {
        warnings.iter().for_each(|warning| work.report(warning));
    }
    match error {
        Some(error) if purpose == Purpose::List => return Err(error.into()),
        Some(error) => {
            // Nothing runs, so only a file whose one point is to be wrong can pass.
            let has_passed = matches!(&expectations[..], [only] if only.accepts(&error) && error.kind == Some(ErrorKind::Syntax));
            checks.extend(
                expectations
                    .iter()
                    .map(|comment| Check { has_passed, ..Check::failed(comment, error.clone()) }),
            );
        }
        None if expectations.is_empty() => {}
        None => {
            let mut checker =
                Checker { phrases: &program.phrases, waiting: &expectations, purpose, checks };
            match purpose {
                Purpose::List => checker.phrases(work, &program.phrases),
                _ => reading::follow(work, &program.phrases, |work, passage| {
                    checker.take(work, passage);
                    Ok(())
                })?,
            }
            checker.pass_over(u32::MAX);
        }
    }
    Ok(())
}

/// Why each check that nobody could pass is so.
fn malformed(phrases: &[Phrase], expectations: &[Expectation], runner: &Runner) -> Vec<Diagnostic> {
    let spans: Vec<Span> =
        phrases.iter().filter(|phrase| phrase.term().is_some()).map(Phrase::span).collect();
    let fault = |expectation: &Expectation| {
        let before = &spans[..spans.partition_point(|span| span.start < expectation.comment.start)];
        let fault = match before.last() {
            Some(span) if span.end <= expectation.comment.start => {
                expected_term(expectation, runner)
                    .err()
                    .filter(|_| expectation.wanted_error().is_none())?
            }
            _ => checks::misplaced(),
        };
        Some(fault.label(expectation.comment, checks::NOBODY_PASSES))
    };
    expectations.iter().filter_map(fault).collect()
}

/// Pairs the phrases of a file with the comments after them.
struct Checker<'a> {
    phrases: &'a [Phrase],
    waiting: &'a [Expectation],
    purpose: Purpose,
    checks: &'a mut Vec<Check>,
}

impl<'a> Checker<'a> {
    fn comments_before(&mut self, offset: u32) -> &'a [Expectation] {
        let count = self.waiting.partition_point(|next| next.comment.start < offset);
        self.waiting.split_off(..count).unwrap_or_default()
    }

    /// Fails the comments up to `offset`, which no phrase has claimed.
    fn pass_over(&mut self, offset: u32) {
        let unclaimed = self.comments_before(offset).iter();
        self.checks.extend(unclaimed.map(|comment| Check::failed(comment, checks::misplaced())));
    }

    fn take(&mut self, work: &mut Work, passage: Passage) {
        match passage {
            Passage::Phrases { phrases, .. } => self.phrases(work, phrases),
            Passage::FailedCommand(PhraseError { diagnostic, at }) => {
                self.pass_over(at.end);
                self.checks.push(Check::unexpected(work.library().sources.line(at), diagnostic));
            }
        }
    }

    fn phrases(&mut self, work: &mut Work, phrases: &[Phrase]) {
        for phrase in phrases.iter().filter(|phrase| phrase.term().is_some()) {
            let span = phrase.span();
            self.pass_over(span.end);
            let later = &self.phrases
                [self.phrases.partition_point(|other| other.span().start < span.end)..];
            let next = later.iter().find(|next| next.term().is_some());
            let comments = self.comments_before(next.map_or(u32::MAX, |next| next.span().start));
            let Some(outcome) = outcome_of(work, phrase, comments, self.purpose) else { continue };
            let unbound = outcome.as_ref().err().filter(|error| error.code == Code::UnboundName);
            let counts = self.purpose == Purpose::Test
                || (self.purpose == Purpose::Grade && unbound.is_none());
            for comment in comments {
                if let (Some(error), Purpose::Test, Some("")) =
                    (unbound, self.purpose, comment.wanted_error())
                {
                    work.report(&checks::passes_by_accident(comment.comment, error));
                }
                let runner = work.session.runner(&work.budget);
                let (check, source) = (
                    compare(comment, &outcome, &runner),
                    one_short_line(runner.sources.slice(span)),
                );
                self.checks.push(Check { source, has_passed: check.has_passed && counts, ..check });
            }
            if let (Err(error), []) = (outcome, comments) {
                self.checks.push(Check::unexpected(work.library().sources.line(span), error));
            }
        }
    }
}

fn outcome_of(
    work: &mut Work,
    phrase: &Phrase,
    comments: &[Expectation],
    purpose: Purpose,
) -> Option<Reply<Computed>> {
    let workspace = work.session.workspace();
    let undefined = phrase
        .term()
        .filter(|_| purpose == Purpose::Grade && !comments.is_empty())
        .and_then(|term| {
            term.free_variables()
                .iter()
                .filter(|name| !workspace.defines(name))
                .min_by_key(|name| name.as_str())
        });
    match undefined {
        _ if purpose == Purpose::List => comments.first().map(|_| Err(Diagnostic::verdict())),
        Some(name) => Some(Err(messages::unbound(ErrorKind::Runtime, name, phrase.span()))),
        None => run::alone(work, phrase).transpose(),
    }
}

fn compare(expectation: &Expectation, outcome: &Reply<Computed>, runner: &Runner) -> Check {
    let value = match outcome {
        Ok(value) => runner.term_of(value, usize::MAX).map_err(Diagnostic::from),
        // A limit is not the error that a comment expects: a program that loops must fail.
        Err(error) => {
            let has_passed = expectation.accepts(error)
                && matches!(error.kind, Some(ErrorKind::Runtime | ErrorKind::Type));
            return Check { has_passed, ..Check::failed(expectation, error.clone()) };
        }
    };
    let judged = value.and_then(|value| {
        let has_passed = expectation.wanted_error().is_none()
            && matches_expected(&expected_term(expectation, runner)?, &value, runner.budget)?;
        let actual = Ok(Printer::new(runner.language()).brief(&value, ACTUAL_CHARS));
        Ok(Check { actual, has_passed, ..Check::failed(expectation, Diagnostic::verdict()) })
    });
    judged.unwrap_or_else(|error| Check::failed(expectation, error))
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
