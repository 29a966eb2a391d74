//! What `compare` and `grade` say.

use std::fmt::Display;
use std::path::Path;

use crate::language::term::Span;
use crate::render::{Code, Diagnostic, count, listing};

pub const STUCK: &str = "runtime error";
pub const ILL_TYPED: &str = "type error";
pub const STACK_OVERFLOW: &str = "stack overflow";
pub const NOTHING: &str = "no answer";
pub const FLOODED: &str = "output without end";
pub const NEEDS_POLYMORPHISM: &str =
    "This needs let-polymorphism. Homework 5 has none, so for that add `--typing mono`.";

pub fn crashed(status: &str) -> String {
    format!("a crash ({status})")
}

pub fn timed_out(seconds: f64) -> String {
    format!("no answer: it timed out after {seconds} s")
}

pub fn all_agree(programs: usize, seed: u64) -> String {
    format!(
        "Your interpreter agrees with the rules on {} (--seed {seed}).",
        count(programs, "program")
    )
}

pub fn disagreement(agreed: usize, seed: u64) -> String {
    format!(
        "Your interpreter agrees with the rules on {} (--seed {seed}), but not on this one:",
        count(agreed, "program")
    )
}

pub fn look_at_topic(topic: &str) -> String {
    format!("The simpler programs before it agreed, so look at {topic}.")
}

pub fn look_at_rules(rules: &[&str]) -> String {
    format!("No smaller part of it disagrees, so look at how you handle {}.", listing(rules, "and"))
}

pub fn cannot_start(command: &str, error: impl Display) -> Diagnostic {
    Diagnostic::usage(Code::CannotCompare, format!("Cannot start `{command}`: {error}")).hint(
        "after `--` come the command and its arguments, as separate words; no shell reads them",
    )
}

pub fn wrong_set_up(actual: &str) -> Diagnostic {
    Diagnostic::usage(Code::CannotCompare, format!("The set-up is wrong: even for the program `1`, the command gives {actual}"))
        .hint("build your interpreter first, and try it on a file by hand; the file's name replaces `{}`, or comes last")
}

pub fn only_for_plus() -> Diagnostic {
    Diagnostic::usage(
        Code::CannotCompare,
        "`compare` has programs in λ+ only, since that is the language of the homework",
    )
}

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
    Diagnostic::warning(Code::IdleComment, "This comment weighs nothing")
        .label(comment, "write `// points: N`, once, on the line before a check")
}
