//! Whether the outcome of a phrase is what a comment expects.

use super::check::Check;
use crate::language::syntax::{Phrase, Printer, parse_all};
use crate::language::term::Term;
use crate::program::expectations::Expectation;
use crate::render::messages::checks;
use crate::render::{ErrorKind, Reply};
use crate::session::engines::Computed;
use crate::session::lazy::matches_expected;
use crate::session::runner::Runner;

/// How much of an actual value a check keeps.
const ACTUAL_CHARS: usize = 2000;

pub fn judge(expectation: &Expectation, outcome: &Reply<Computed>, runner: &Runner) -> Check {
    match outcome {
        Ok(value) => judge_value(expectation, value, runner)
            .unwrap_or_else(|error| Check::failed(expectation, error)),
        Err(error) => {
            // A limit is not the error that a comment expects: a program that loops must fail.
            let can_be_expected = matches!(error.kind, Some(ErrorKind::Runtime | ErrorKind::Type));
            let has_passed = can_be_expected && expectation.accepts(error);
            Check::new(expectation, Err(error.clone()), has_passed)
        }
    }
}

fn judge_value(expectation: &Expectation, value: &Computed, runner: &Runner) -> Reply<Check> {
    let value = runner.term_of(value, usize::MAX)?;
    let has_passed = expectation.wanted_error().is_none()
        && matches_expected(&expected_value(expectation, runner)?, &value, runner.budget)?;
    let actual = Printer::new(runner.language()).brief(&value, ACTUAL_CHARS);
    Ok(Check::new(expectation, Ok(actual), has_passed))
}

/// The value that is written in the comment.
pub fn expected_value(expectation: &Expectation, runner: &Runner) -> Reply<Term> {
    let source = expectation.comment.source;
    let program = parse_all(&expectation.text, source, runner.language(), runner.budget);
    if let [Phrase::Expression(expected)] = &program.phrases[..]
        && program.errors.is_empty()
        && expected.whole.is_value()
    {
        return Ok(expected.whole.clone());
    }
    Err(checks::not_a_value())
}
