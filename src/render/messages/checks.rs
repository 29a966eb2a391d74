//! `// expect:` comments that are wrong or missing.

use crate::language::term::Span;
use crate::render::{Diagnostic, count};

pub fn misplaced() -> Diagnostic {
    Diagnostic::usage("No expression ends before this comment")
}

pub fn near_miss(comment: Span) -> Diagnostic {
    Diagnostic::warning("This comment checks nothing")
        .label(comment, "a check starts with exactly `// expect:`")
}

pub fn not_a_value() -> Diagnostic {
    Diagnostic::usage("The comment holds neither a value nor the word `error`")
}

pub fn not_run(files: &[impl std::borrow::Borrow<str>]) -> Diagnostic {
    Diagnostic::warning(format!("No `// expect:` comment, so not run: {}", files.join(", ")))
}

pub fn nothing_to_check(files: usize) -> Diagnostic {
    let programs = count(files, "program");
    Diagnostic::usage(format!("Nothing to check: no `// expect:` comment in {programs}"))
        .hint("write `// expect: VALUE` or `// expect: error` after an expression")
}

pub fn passes_by_accident(comment: Span, error: &Diagnostic) -> Diagnostic {
    Diagnostic::warning("This check passes, but perhaps only because a name is not defined")
        .label(comment, format!("the error is: {}", error.message))
        .hint("`// expect: error: WORDS` asks for those words in the message")
}
