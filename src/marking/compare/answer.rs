//! Reads an interpreter's answer out of what it printed. The editions of the course word their
//! answers and errors differently, and students add prints of their own.

use super::printed_type::PrintedType;
use crate::language::limits::Budget;
use crate::language::syntax::parse_term;
use crate::render::{fit, without_colour};
use crate::system::{ChildExit, Transcript};

/// What stands before a type.
const TYPE_LABELS: [&str; 2] = [" type:", "type ==>"];
/// What may stand before a value.
const VALUE_LABELS: [&str; 3] = ["<--", "==>", "=>"];
/// The signs of a syntax error, in lower case.
const SYNTAX_ERRORS: [&str; 11] = [
    "syntax error",
    "lexing error",
    "parse error",
    "parseerror",
    "parse_error",
    "lexerror",
    "[parser]",
    "[lexer]",
    "err.syntax",
    "err.lexing",
    "menhirbasics",
];
/// What the placeholders in a homework's skeleton raise, in lower case.
const PLACEHOLDERS: [&str; 5] =
    ["failure(\"todo", "failure(\"hmm", "failure(\"bonus", "not implemented", "unimplemented"];
/// What the placeholders of one edition evaluate to.
const PLACEHOLDER_VALUES: [&str; 2] = ["-1000", "-2000"];
/// The signs that a case is missing, in the student's words or in OCaml's, in lower case.
const MISSING_CASES: [&str; 4] =
    ["todo", "implemented", "match_failure", "pattern matching failed"];

#[derive(Clone, Debug, PartialEq)]
pub enum Answer {
    /// The text of a value.
    Value(String),
    Type(PrintedType),
    Stuck,
    IllTyped,
    StackOverflow,
    /// A placeholder of the skeleton has raised its exception.
    Unimplemented,
    SyntaxError,
    Unreadable,
    /// The interpreter crashed, or had to be stopped.
    Abnormal(ChildExit),
}

impl Answer {
    /// What an interpreter has said of the value of `program`.
    pub fn read_value(printed: &Transcript, program: &str, budget: &Budget) -> Answer {
        let output = InterpreterOutput::of(printed);
        if output.has_type_error() {
            return Answer::IllTyped;
        }
        if let Some(error) = output.error() {
            return error;
        }
        output.crash().unwrap_or_else(|| value_in(&output.last_line(), program, budget))
    }

    /// What an interpreter has said of the type of a program.
    pub fn read_type(printed: &Transcript, budget: &Budget) -> Answer {
        let output = InterpreterOutput::of(printed);
        if output.has_type_error() {
            return Answer::IllTyped;
        }
        let after_label = TYPE_LABELS.iter().find_map(|label| output.out.rsplit_once(label));
        // A type that was printed stands, whatever happened when the program was then run.
        if let Some((_, text)) = after_label
            && let Some(ty) = PrintedType::at_start(text, budget)
        {
            return Answer::Type(ty);
        }
        if let Some(error) = output.error() {
            return error;
        }
        // The checker did answer, so a crash after that is not its fault.
        if after_label.is_some() {
            return Answer::Unreadable;
        }
        output.crash().unwrap_or_else(|| type_in(&output.last_line(), budget))
    }

    /// Whether this is an integer, a boolean or a type.
    pub fn is_result(&self) -> bool {
        if let Answer::Value(text) = self {
            return text.parse::<i128>().is_ok() || text.parse::<bool>().is_ok();
        }
        matches!(self, Answer::Type(_))
    }

    /// Whether this comes from a part of the skeleton that is still to be written.
    pub fn is_placeholder(&self) -> bool {
        if let Answer::Value(text) = self {
            return PLACEHOLDER_VALUES.contains(&text.as_str());
        }
        *self == Answer::Unimplemented
    }

    /// Whether this is `expected` after other digits, as a print with no line end would make it.
    pub fn is_after_stray_digits(&self, expected: &Answer) -> bool {
        let (Answer::Value(actual), Answer::Value(expected)) = (self, expected) else {
            return false;
        };
        let Some(before) = actual.strip_suffix(expected.as_str()) else { return false };
        before.ends_with(|c: char| c.is_ascii_digit())
    }

    /// Whether the interpreter seems not to terminate.
    pub fn is_endless(&self) -> bool {
        if let Answer::Abnormal(exit) = self {
            return exit.was_stopped();
        }
        *self == Answer::StackOverflow
    }
}

/// A transcript without colour, prepared for searching.
struct InterpreterOutput<'a> {
    out: String,
    /// Standard error, in lower case.
    err: String,
    /// Both streams, in lower case.
    both: String,
    exit: &'a ChildExit,
}

impl InterpreterOutput<'_> {
    fn of(printed: &Transcript) -> InterpreterOutput<'_> {
        let out = without_colour(&printed.out).to_string();
        let err = without_colour(&printed.err).to_lowercase();
        let both = format!("{}\n{err}", out.to_lowercase());
        InterpreterOutput { out, err, both, exit: &printed.exit }
    }

    fn has_line_starting(&self, starts: &[&str]) -> bool {
        let mut lines = self.both.lines().map(str::trim_start);
        lines.any(|line| starts.iter().any(|start| line.starts_with(start)))
    }

    fn has_on_stderr(&self, signs: &[&str]) -> bool {
        signs.iter().any(|sign| self.err.contains(sign))
    }

    fn has_raised(&self, exception: &str) -> bool {
        self.err.lines().any(|line| line.contains("exception") && line.contains(exception))
    }

    fn has_type_error(&self) -> bool {
        self.has_line_starting(&["type error"]) || self.has_raised("type_error")
    }

    /// The limit that the interpreter has met, or the error that it has found in the program.
    fn error(&self) -> Option<Answer> {
        if self.exit.was_stopped() {
            return Some(Answer::Abnormal(self.exit.clone()));
        }
        if self.both.contains("stack overflow") || self.both.contains("stack_overflow") {
            return Some(Answer::StackOverflow);
        }
        if self.has_line_starting(&["runtime error", "run-time error"]) || self.has_raised("stuck")
        {
            return Some(Answer::Stuck);
        }
        if self.has_line_starting(&SYNTAX_ERRORS) || self.has_on_stderr(&SYNTAX_ERRORS) {
            return Some(Answer::SyntaxError);
        }
        None
    }

    /// How the interpreter itself has failed, if it has.
    fn crash(&self) -> Option<Answer> {
        if self.has_on_stderr(&PLACEHOLDERS) {
            return Some(Answer::Unimplemented);
        }
        if *self.exit != ChildExit::Success {
            return Some(Answer::Abnormal(self.exit.clone()));
        }
        None
    }

    /// The last line of standard output, joined with the indented lines that it wraps onto.
    fn last_line(&self) -> String {
        let lines: Vec<&str> = self.out.lines().filter(|line| !line.trim().is_empty()).collect();
        let start = lines.iter().rposition(|line| !line.starts_with(char::is_whitespace));
        let wrapped = &lines[start.unwrap_or(0)..];
        let words: Vec<&str> = wrapped.iter().flat_map(|line| line.split_whitespace()).collect();
        words.join(" ")
    }
}

/// Whether what an interpreter printed says that one of its cases is missing.
pub fn mentions_missing_case(printed: &Transcript) -> bool {
    let both = format!("{}{}", printed.out, printed.err).to_lowercase();
    MISSING_CASES.iter().any(|sign| both.contains(sign))
}

/// Reads a type that has no label before it.
fn type_in(line: &str, budget: &Budget) -> Answer {
    let Some(printed) = PrintedType::at_start(line, budget) else { return Answer::Unreadable };
    // A lone letter is more likely a term's variable than a type's.
    let is_only_variable = printed.ty.nodes().len() <= printed.ty.variables().count();
    if is_only_variable { Answer::Unreadable } else { Answer::Type(printed) }
}

/// `line` is a value if it is some term that could have come from `program`.
fn value_in(line: &str, program: &str, budget: &Budget) -> Answer {
    let after_label = VALUE_LABELS.iter().find_map(|label| line.strip_prefix(label));
    let text = after_label.unwrap_or(line).trim();
    if let Ok(number) = text.trim_start_matches('(').trim_end_matches(')').parse::<i128>() {
        return Answer::Value(number.to_string());
    }
    // Some editions echo the program, and here nothing has followed the echo.
    if text.starts_with("Parsed:") {
        return Answer::Unreadable;
    }
    if text.contains("Ast.") || text.starts_with("lambda ") || is_term_from(program, text, budget) {
        return Answer::Value(fit(text, 200).into());
    }
    Answer::Unreadable
}

/// Whether `text` is a term whose free names all occur in `program`. A stray print such as `done`
/// parses too, but has other words.
fn is_term_from(program: &str, text: &str, budget: &Budget) -> bool {
    let Some(term) = parse_term(text, budget) else { return false };
    let words: Vec<&str> = program.split(|c: char| !c.is_alphanumeric()).collect();
    term.free_variables().iter().all(|name| words.contains(&name.as_str()))
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use super::*;

    #[track_caller]
    fn check(out: &str, err: &str, expected: &str) {
        let exit = ChildExit::Success;
        let printed =
            Transcript { out: out.into(), err: err.into(), exit, duration: Duration::ZERO };
        let actual = match Answer::read_value(&printed, "x + 1", &Budget::default()) {
            Answer::Value(text) => text,
            other => format!("{other:?}"),
        };
        assert_eq!(actual, expected);
    }

    #[test]
    fn the_value_is_the_last_thing_printed() {
        check("Parsed: 1 -\n  4\n<-- type: Int\r\n-3\r\n\n", "", "-3");
        check("lambda y.\n  1\n", "", "lambda y. 1");
        check("x\n", "", "x");
        check("runtime error: cannot apply\n  1\n", "", "Stuck");
        check("Parsed: f\n 1\n", "Stack overflow", "StackOverflow");
    }

    #[test]
    fn what_is_no_answer_is_not_taken_for_one() {
        check("Parsed: 1 +\n  1\n", "", "Unreadable");
        check("2\ndone\n", "", "Unreadable");
        check("", "Lexing error: At offset 3", "SyntaxError");
        check("", "Fatal error: exception Failure(\"TODO: Part 2\")", "Unimplemented");
        check("", "Fatal error: exception Eval.Stuck(\"x\")", "Stuck");
    }

    #[test]
    fn a_crash_after_a_type_is_not_held_against_the_checker() {
        let read = |out: &str| {
            let exit = ChildExit::Failure("exit status: 2".into());
            let printed =
                Transcript { out: out.into(), err: String::new(), exit, duration: Duration::ZERO };
            Answer::read_type(&printed, &Budget::default())
        };
        assert!(matches!(read("<-- type: Int\n"), Answer::Type(_)));
        assert_eq!(read("<-- type: <abstr>\n"), Answer::Unreadable);
        assert!(matches!(read(""), Answer::Abnormal(_)));
    }
}
