//! What `grade` says.

use std::path::Path;

use crate::language::term::Span;
use crate::render::{Code, Diagnostic, listing};

pub fn no_program(wanted: Option<&Path>) -> Diagnostic {
    Diagnostic::usage(
        Code::UnusableSubmission,
        wanted.map_or("The folder holds no program".into(), |name| {
            format!("The folder holds no {}", name.display())
        }),
    )
}

pub fn several_programs(names: &[String]) -> Diagnostic {
    Diagnostic::usage(
        Code::UnusableSubmission,
        format!(
            "The folder holds several programs, {}; `--file NAME` chooses",
            listing(names, "and")
        ),
    )
}

pub fn one_submission_only() -> Diagnostic {
    Diagnostic::usage(Code::WrongOption, "`--format gradescope` is for one submission")
}

pub fn visibility_needs_gradescope() -> Diagnostic {
    Diagnostic::usage(Code::WrongOption, "`--visibility` goes with `--format gradescope`")
}

pub fn idle_points(comment: Span) -> Diagnostic {
    Diagnostic::warning(Code::IdleComment, "This comment weighs nothing").label(
        comment,
        "write `// points: N`, once, on the line before a check or after its `// expect:`",
    )
}
