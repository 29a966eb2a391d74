//! Checking a program against its `// expect:` comments, for `test` and for `grade`.

use std::path::Path;

use super::engines::Computed;
use super::runner::Runner;
use super::{Host, Policy, Reply, Session, Status, Voice, Work, lazy, load, run};
use crate::language::syntax::{Layout, Phrase, Printer, Program, parse_all};
use crate::language::term::{Span, Term};
use crate::program::Known;
use crate::program::expectations::{Expectation, Points, expectations};
use crate::program::files::read_file;
use crate::render::messages::{self, checks};
use crate::render::{Code, Diagnostic, ErrorKind, one_short_line};

/// How much of an actual value a check keeps.
const ACTUAL_CHARS: usize = 2000;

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
enum Purpose {
    Test,
    /// A name that nobody defined fails a check, whatever that expects.
    Grade,
    /// Nothing runs, and every check fails.
    List,
}

impl Session {
    /// Runs a file that has `// expect:` comments, and gives a check for each, in order.
    pub fn test(&mut self, path: &Path, host: &mut dyn Host) -> Vec<Check> {
        self.check_file(path, Purpose::Test, host)
    }

    /// Makes the definitions of a submission. One that fails is reported, and the rest go on.
    pub fn adopt(&mut self, path: &Path, host: &mut dyn Host) -> Status {
        self.work(host, Policy::SUBMISSION, Voice::Silent, |work| load::command(work, path.into()))
    }

    /// Like [`test`](Self::test), after a submission has been adopted.
    pub fn grade(&mut self, path: &Path, host: &mut dyn Host) -> Vec<Check> {
        self.check_file(path, Purpose::Grade, host)
    }

    /// The checks of a file, without running them. A file that cannot be used is an error.
    pub fn list_checks(
        &mut self,
        path: &Path,
        host: &mut dyn Host,
    ) -> Result<Vec<Check>, ErrorKind> {
        let mut checks = Vec::new();
        self.work(host, Policy::LIBRARY, Voice::Silent, |work| {
            load::inside(work, read_file(work.files(), path)?, |work, whole| {
                check(work, whole, Purpose::List, &mut checks)
            })
        })?;
        Ok(checks)
    }

    fn check_file(&mut self, path: &Path, purpose: Purpose, host: &mut dyn Host) -> Vec<Check> {
        let mut checks = Vec::new();
        // Failures become checks, so there is none left to report.
        let _ = self.work(host, Policy::LIBRARY, Voice::Silent, |work| {
            let text = read_file(work.files(), path);
            let outcome = text.and_then(|text| {
                load::inside(work, text, |work, whole| check(work, whole, purpose, &mut checks))
            });
            checks.extend(outcome.err().map(|error| Check::unexpected(1, error)));
            Ok(())
        });
        for check in &mut checks {
            check.place =
                check.actual.as_ref().err().and_then(|error| self.sources.place(error.span()?));
        }
        checks
    }
}

fn check(work: &mut Work, whole: Span, purpose: Purpose, checks: &mut Vec<Check>) -> Reply {
    let runner = work.session.runner(&work.budget);
    let program = runner.analyser().parse(whole, Layout::File);
    let (expectations, warnings) = expectations(&program.comments, runner.sources);
    let error = runner.analyser().syntax_errors(&program).into_iter().next();
    warnings.iter().for_each(|warning| work.report(warning));
    match error {
        Some(error) if purpose == Purpose::List => return Err(error),
        Some(error) => {
            // Nothing runs, so only a file whose one point is to be wrong can pass.
            let has_passed = matches!(&expectations[..], [only] if only.accepts(&error) && error.kind == Some(ErrorKind::Syntax));
            checks.extend(
                expectations
                    .iter()
                    .map(|own| Check { has_passed, ..Check::failed(own, error.clone()) }),
            );
        }
        None if expectations.is_empty() => {}
        None => check_phrases(work, &program, &expectations, purpose, checks),
    }
    Ok(())
}

fn check_phrases(
    work: &mut Work,
    program: &Program,
    mut waiting: &[Expectation],
    purpose: Purpose,
    checks: &mut Vec<Check>,
) {
    let mut before = |offset: u32| {
        waiting
            .split_off(..waiting.partition_point(|next| next.comment.start < offset))
            .unwrap_or_default()
    };
    let misplaced = |expectation| Check::failed(expectation, checks::misplaced());
    for (index, phrase) in program.phrases.iter().enumerate() {
        checks.extend(before(phrase.span().end).iter().map(misplaced));
        let later = program.phrases[index + 1..].iter().find(|later| later.term().is_some());
        let own = match phrase.term() {
            Some(_) => before(later.map_or(u32::MAX, |later| later.span().start)),
            None => &[],
        };
        let Some(outcome) = outcome_of(work, phrase, own, purpose) else { continue };
        let runner = work.session.runner(&work.budget);
        let (source, line) = (
            one_short_line(runner.sources.slice(phrase.span())),
            runner.sources.line(phrase.span()),
        );
        let judged: Vec<Check> = own.iter().map(|own| compare(own, &outcome, &runner)).collect();
        let unbound = outcome.as_ref().err().filter(|error| error.code == Code::UnboundName);
        for (expectation, check) in own.iter().zip(judged) {
            if let (Some(error), Purpose::Test, Some("")) =
                (unbound, purpose, expectation.wanted_error())
            {
                work.report(&checks::passes_by_accident(expectation.comment, error));
            }
            let counts =
                purpose == Purpose::Test || (purpose == Purpose::Grade && unbound.is_none());
            checks.push(Check {
                source: source.clone(),
                has_passed: check.has_passed && counts,
                ..check
            });
        }
        checks.extend(
            outcome.err().filter(|_| own.is_empty()).map(|error| Check::unexpected(line, error)),
        );
    }
    checks.extend(before(u32::MAX).iter().map(misplaced));
}

/// A command that succeeds has no outcome.
fn outcome_of(
    work: &mut Work,
    phrase: &Phrase,
    own: &[Expectation],
    purpose: Purpose,
) -> Option<Reply<Computed>> {
    let workspace = work.session.workspace();
    let undefined =
        phrase.term().filter(|_| purpose == Purpose::Grade && !own.is_empty()).and_then(|term| {
            term.free_variables()
                .iter()
                .filter(|name| !workspace.defines(name))
                .min_by_key(|name| name.as_str())
        });
    match undefined {
        _ if purpose == Purpose::List => own.first().map(|_| Err(Diagnostic::verdict())),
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
            && lazy::matches(&expected_term(expectation, runner)?, &value, runner.budget)?;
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
