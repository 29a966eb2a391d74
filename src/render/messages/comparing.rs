//! The wording of `compare`'s report and errors.

use std::fmt::Display;

use crate::render::{Code, Diagnostic, count, harmless, listing, without_colour};

// What is tested, and how.
pub const FIRST_EVALUATOR: &str = "the evaluator of homework 2";
pub const EVALUATOR: &str = "the evaluator of homework 3";
pub const CHECKER: &str = "the type checker of homework 4";
pub const INFERENCE: &str = "the type inference of homework 5";
pub const POLYMORPHIC_INFERENCE: &str = "type inference that has let-polymorphism";
pub const OLDER_PAIRS: &str = "the spelling `{a, b}`";
pub const OLDER_ANNOTATIONS: &str = "the spelling `(e @ T)`";
pub const UNDER_LAMBDA: &str = "a lambda around each program, so that it is not evaluated";

// The answers that are neither a value nor a type.
pub const STUCK: &str = "runtime error";
pub const ILL_TYPED: &str = "type error";
pub const STACK_OVERFLOW: &str = "stack overflow";
pub const SYNTAX_ERROR: &str = "a syntax error";
pub const UNIMPLEMENTED: &str = "a crash in a part that is not written";
pub const UNREADABLE: &str = "no answer that can be read";
pub const TOO_MUCH_OUTPUT: &str = "endless output";

// Advice, a skipped part, and the remarks.
pub const STILL_TO_WRITE: &str =
    "That comes from a placeholder of the skeleton, so this part is still to be written.";
pub const UNTESTED_TYPES: &str = "its types, which `--homework 4` or `--types` would test";
pub const UNTESTED_POLYMORPHISM: &str =
    "its let-polymorphism, which `--typing poly` would test with `-poly`";
pub const REPEATED_NAME: &str =
    "in the pattern `x :: x`, the manual binds `x` to the head, and your interpreter does not";
pub const MISSING_ANNOTATION: &str =
    "your checker gives no type error for `lambda x. x`, which lacks an annotation";

pub fn testing(parts: &[String]) -> String {
    format!("Testing {}.", parts.join("; and "))
}

pub fn with_details(part: &str, details: &[&str]) -> String {
    if details.is_empty() {
        part.into()
    } else {
        format!("{part}, with {}", listing(details, "and"))
    }
}

pub fn crashed(status: &str) -> String {
    format!("a crash ({status})")
}

pub fn timed_out(seconds: f64) -> String {
    format!("no answer: it timed out after {seconds} s")
}

pub fn outcome(agreed: usize, seed: u64, findings: usize) -> String {
    let ending = match findings {
        0 => ".".into(),
        1 => ", but not on this one:".into(),
        _ => format!(", but not on these {findings}:"),
    };
    format!(
        "Your interpreter agrees with the rules on {} (--seed {seed}){ending}",
        count(agreed, "program")
    )
}

pub fn look_at_rule(topic: &str) -> String {
    format!(
        "A second program fails in the same way, and the simpler ones agree, so look at {topic}."
    )
}

pub fn look_at_substitution(topic: &str) -> String {
    format!(
        "It fails with `let` and with `lambda`, but agrees if the value is written in place of the name, \
         so look at {topic}. If that uses `free_vars`, look there too."
    )
}

pub fn look_at_equality() -> String {
    "The same types also go wrong in a list and in a `match`, so look at type equality.".into()
}

/// `detail` continues the last sentence, and so starts with a space.
pub fn look_at_unification(detail: &str) -> String {
    format!(
        "The same types also go wrong in a list and in a `match`, so look at unification. \
         This program tries it{detail}."
    )
}

pub fn skipped(part: &str) -> String {
    format!("Skipped {part}.")
}

pub fn not_parsed(feature: &str) -> String {
    format!("{feature}, which it does not parse")
}

pub fn unimplemented(feature: &str) -> String {
    format!("{feature}, which you have not finished writing")
}

pub fn inconclusive(programs: usize, example: &str) -> String {
    format!(
        "{} that it did not parse, that did not reach the part under test, or whose answer could \
         not be read, such as `{example}`",
        count(programs, "program")
    )
}

pub fn remark(difference: &str) -> String {
    format!("Remark: {difference}. The course allows either.")
}

fn cannot_compare(message: impl Into<String>) -> Diagnostic {
    Diagnostic::usage(Code::CannotCompare, message.into())
}

pub fn cannot_start(command: &str, error: impl Display) -> Diagnostic {
    cannot_compare(format!("Cannot start `{command}`: {error}")).hint(
        "after `--` come the command and its arguments, as separate words; no shell reads them",
    )
}

pub fn no_project() -> Diagnostic {
    cannot_compare("There is no `dune-project` in this folder or above it")
        .hint("go to your homework's folder, or give your interpreter's command after `--`")
}

pub fn no_interpreter() -> Diagnostic {
    cannot_compare("Cannot find an interpreter in this project").hint(
        "go to the folder of homework 2, 3, 4 or 5, or give your interpreter's command after `--`",
    )
}

pub fn no_dune(error: impl Display) -> Diagnostic {
    cannot_compare(format!("Cannot start `dune`: {error}"))
        .hint("if opam has installed it, run `eval $(opam env)` first")
}

/// Dune starts each error or warning with its place. The warnings are only counted if there is an error.
pub fn failed_build(printed: &str) -> Diagnostic {
    let printed = without_colour(printed);
    let mut reports: Vec<Vec<&str>> = vec![Vec::new()];
    for line in printed.lines() {
        if line.starts_with("File \"") {
            reports.push(Vec::new());
        }
        if !line.starts_with("Entering directory")
            && !line.starts_with("Leaving directory")
            && let Some(report) = reports.last_mut()
        {
            report.push(line);
        }
    }
    let has = |report: &[&str], word| report.iter().any(|line| line.starts_with(word));
    let all = reports.len();
    if reports.iter().any(|report| has(report, "Error")) {
        reports.retain(|report| has(report, "Error") || !has(report, "Warning"));
    }
    let mut message = "The project does not build:".to_string();
    for line in reports.iter().flatten() {
        message += &format!("\n  | {}", harmless(line));
    }
    let error = cannot_compare(message);
    match all - reports.len() {
        0 => error,
        warnings => error.hint(format!("`dune build` also shows {}", count(warnings, "warning"))),
    }
}

pub fn not_tested(part: &str) -> Diagnostic {
    cannot_compare(format!("What you asked for was not tested: it skipped {part}"))
}

pub fn nothing_to_test(program: &str, actual: &str, printed: &str) -> Diagnostic {
    useless_answer("There is nothing to test yet", program, actual, printed).hint(
        "write the cases that this program needs, in every function that your interpreter calls",
    )
}

pub fn wrong_set_up(program: &str, actual: &str, printed: &str) -> Diagnostic {
    useless_answer("The set-up is wrong", program, actual, printed).hint(
        "try your interpreter on a file by hand; \
         in a command, the file's name replaces `{}`, or comes last",
    )
}

fn useless_answer(trouble: &str, program: &str, actual: &str, printed: &str) -> Diagnostic {
    let message =
        format!("{trouble}: for the program `{program}`, the command gives {actual}\n{printed}");
    cannot_compare(message.trim_end())
}

pub fn only_for_plus() -> Diagnostic {
    cannot_compare("`compare` has programs in λ+ only, since that is the language of the homework")
}
