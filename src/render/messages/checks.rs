//! `// expect:` comments that are wrong or missing.

use crate::language::term::Span;
use crate::render::{Code, Diagnostic, count};

pub fn misplaced() -> Diagnostic {
    Diagnostic::usage(Code::MalformedCheck, "No expression ends before this comment")
}

pub fn near_miss(comment: Span) -> Diagnostic {
    Diagnostic::warning(Code::IdleComment, "This comment checks nothing")
        .label(comment, "a check starts with exactly `// expect:`")
}

pub fn not_a_value() -> Diagnostic {
    let message = "`expect:` needs a value or the word `error`; write `3`, say, and not `1 + 2`";
    Diagnostic::usage(Code::MalformedCheck, message)
}

pub fn not_run(files: &[impl std::borrow::Borrow<str>]) -> Diagnostic {
    let message = format!("No `// expect:` comment, so not run: {}", files.join(", "));
    Diagnostic::warning(Code::NoChecks, message)
}

pub fn nothing_to_check(files: usize) -> Diagnostic {
    let programs = count(files, "program");
    let message = format!("Nothing to check: no `// expect:` comment in {programs}");
    Diagnostic::usage(Code::NoChecks, message)
        .hint("write `// expect: VALUE` or `// expect: error` after an expression")
}

pub fn passes_by_accident(comment: Span, error: &Diagnostic) -> Diagnostic {
    let message = "This check passes, but perhaps only because a name is not defined";
    Diagnostic::warning(Code::AccidentalPass, message)
        .label(comment, format!("the error is: {}", error.message))
        .hint("with `// expect: error: WORDS`, the error's message must contain those words")
}

pub const NOBODY_PASSES: &str = "no submission could pass this";
