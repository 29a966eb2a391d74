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
    Diagnostic::usage(
        Code::MalformedCheck,
        "The comment holds neither a value nor the word `error`",
    )
}

pub fn not_run(files: &[impl std::borrow::Borrow<str>]) -> Diagnostic {
    Diagnostic::warning(
        Code::NoChecks,
        format!("No `// expect:` comment, so not run: {}", files.join(", ")),
    )
}

pub fn nothing_to_check(files: usize) -> Diagnostic {
    let programs = count(files, "program");
    Diagnostic::usage(
        Code::NoChecks,
        format!("Nothing to check: no `// expect:` comment in {programs}"),
    )
    .hint("write `// expect: VALUE` or `// expect: error` after an expression")
}

pub fn passes_by_accident(comment: Span, error: &Diagnostic) -> Diagnostic {
    Diagnostic::warning(
        Code::AccidentalPass,
        "This check passes, but perhaps only because a name is not defined",
    )
    .label(comment, format!("the error is: {}", error.message))
    .hint("`// expect: error: WORDS` asks for those words in the message")
}

pub const NOBODY_PASSES: &str = "no submission could pass this";
