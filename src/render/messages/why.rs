//! What `:why` says around its questions.

use crate::language::term::Name;
use crate::render::{Code, Diagnostic, ErrorKind, fit};

pub const THIS_FUNCTION: &str = "this function";
pub const ANSWERS: &str = "Answer y if the result is right for those arguments, and n if it is wrong. \
     `?` skips the question, `t` trusts the function from now on, `b` takes back an answer, and `q` leaves.";
pub const JUDGING_AN_ERROR: &str =
    "`error` is the right result if the function is not meant for these arguments.";
pub const JUDGING_A_LAMBDA: &str =
    "Assume that each `lambda` shown is meant as it is written, even if it looks wrong.";
pub const NO_EARLIER_QUESTION: &str = "This is the first question.";

pub fn is_that_right(function: &str) -> String {
    format!("Is that right? (y, n, ? if unsure, t to trust {function}, b, q)")
}

pub fn comment(name: &Name, text: &str) -> String {
    format!("{name}: {}", fit(text, 200))
}

pub fn defined_at(name: &Name, place: &str) -> String {
    format!("`{name}` is defined at {place}.")
}

pub fn hidden_definition(name: &Name, place: &str) -> String {
    format!("This is the earlier `{name}`, from {place}.")
}

pub fn taking_check(expression: &str, place: &str, expected: Option<&str>) -> String {
    let expected = expected.map_or(String::new(), |text| format!(" It expects {}.", fit(text, 70)));
    format!("The check of `{expression}` at {place} fails.{expected}")
}

pub fn no_failed_check() -> Diagnostic {
    Diagnostic::usage(Code::WrongArgument, "No check has failed")
        .hint("`:why E` looks for the mistake that makes the value of E wrong")
}

pub fn check_met_a_limit() -> Diagnostic {
    Diagnostic::error(
        ErrorKind::Limit,
        Code::LimitReached,
        "The first check that fails reaches a limit before it has a value",
    )
}

/// `limit` is the error that stopped the run.
pub fn does_not_end(limit: Diagnostic) -> Diagnostic {
    Diagnostic { hints: Vec::new(), backtrace: None, ..limit }
        .hint("`:why` needs a run that ends; `:debug` walks through the start of this one")
}
