//! The outcome of one `// expect:` comment.

use crate::engines::subst::Strategy;
use crate::language::limits::CHECK_STEPS;
use crate::program::expectations::{Expectation, Points};
use crate::program::options::{Engine, Options};
use crate::render::Diagnostic;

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
    /// Where its phrase starts in the file, if that phrase was run.
    pub phrase_start: Option<u32>,
}

impl Check {
    /// A failure that belongs to no comment.
    pub fn unexpected(line: usize, error: Diagnostic) -> Check {
        Check {
            line,
            source: String::new(),
            expected: None,
            actual: Err(error),
            has_passed: false,
            place: None,
            points: Points::default(),
            phrase_start: None,
        }
    }

    pub(super) fn new(
        expectation: &Expectation,
        actual: Result<String, Diagnostic>,
        has_passed: bool,
    ) -> Check {
        Check {
            line: expectation.line,
            source: String::new(),
            expected: Some(expectation.text.clone()),
            actual,
            has_passed,
            place: None,
            points: expectation.points,
            phrase_start: None,
        }
    }

    pub(super) fn failed(expectation: &Expectation, error: Diagnostic) -> Check {
        Check::new(expectation, Err(error), false)
    }

    /// Whether it is the outcome of an `// expect:` comment, and not an error of a phrase that has none.
    pub fn has_comment(&self) -> bool {
        self.expected.is_some()
    }

    pub fn earned(&self) -> Points {
        if self.has_passed { self.points } else { Points::default() }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    Test,
    /// A name that nobody defined fails a check, even one that expects an error.
    Grade,
    /// To find a phrase that fails, so a file runs even if it has no checks.
    Debug,
}

/// The options for running checks. Unless `--max-steps` is given, a phrase gets a few seconds'
/// worth of calls, so that one endless loop does not hold up the rest.
pub fn for_checking(mut options: Options) -> Options {
    let is_fast = options.engine == Engine::Env && options.strategy == Strategy::Value;
    options.limits.steps.get_or_insert(if is_fast { CHECK_STEPS } else { CHECK_STEPS / 50 });
    Options { is_terse: true, ..options }
}
