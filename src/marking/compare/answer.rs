//! Reading what the course's interpreters print.

use super::printed_type::PrintedType;
use crate::language::limits::Budget;
use crate::language::syntax::parse_term;
use crate::render::{fit, without_colour};
use crate::system::{Ending, Transcript};

const TYPE_MARKS: [&str; 2] = [" type:", "type ==>"];
/// These, and the next, are looked for in lower case.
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
const PLACEHOLDERS: [&str; 5] =
    ["failure(\"todo", "failure(\"hmm", "failure(\"bonus", "not implemented", "unimplemented"];
/// What the placeholders of one edition evaluate to.
const PLACEHOLDER_VALUES: [&str; 2] = ["-1000", "-2000"];

#[derive(Clone, Debug, PartialEq)]
pub enum Answer {
    /// As it is printed.
    Value(String),
    Type(PrintedType),
    Stuck,
    IllTyped,
    StackOverflow,
    /// The skeleton's placeholder has raised its exception.
    Unwritten,
    SyntaxError,
    Unreadable,
    Abnormal(Ending),
}

impl Answer {
    pub fn is_result(&self) -> bool {
        match self {
            Answer::Value(text) => text.parse::<i128>().is_ok() || text.parse::<bool>().is_ok(),
            other => matches!(other, Answer::Type(_)),
        }
    }

    pub fn is_placeholder(&self) -> bool {
        matches!(self, Answer::Value(text) if PLACEHOLDER_VALUES.contains(&text.as_str()))
            || *self == Answer::Unwritten
    }

    /// Whether this is `expected` after other digits, as a print with no line end would make it.
    pub(super) fn has_stray_start(&self, expected: &Answer) -> bool {
        let (Answer::Value(actual), Answer::Value(expected)) = (self, expected) else {
            return false;
        };
        actual
            .strip_suffix(expected.as_str())
            .is_some_and(|start| start.ends_with(|c: char| c.is_ascii_digit()))
    }

    pub(super) fn is_endless(&self) -> bool {
        matches!(self, Answer::StackOverflow | Answer::Abnormal(Ending::TimedOut | Ending::Flooded))
    }

    /// What an interpreter has said of the value of `program`, or else of its type.
    pub(super) fn read(
        printed: &Transcript,
        program: &str,
        wants_type: bool,
        budget: &Budget,
    ) -> Answer {
        let (out, err) =
            (without_colour(&printed.out), without_colour(&printed.err).to_lowercase());
        let all = format!("{}\n{err}", out.to_lowercase());
        let says = |words: &[&str]| {
            all.lines().any(|line| words.iter().any(|word| line.trim_start().starts_with(word)))
        };
        let complains = |words: &[&str]| words.iter().any(|word| err.contains(word));
        let raises =
            |name| err.lines().any(|line| line.contains("exception") && line.contains(name));
        let marked =
            TYPE_MARKS.iter().filter(|_| wants_type).find_map(|mark| out.rsplit_once(mark));
        let marked = marked.and_then(|(_, rest)| PrintedType::at_start(rest, budget));
        match &printed.ending {
            _ if says(&["type error"]) || raises("type_error") => Answer::IllTyped,
            // The type stands, whatever happens when the program is run.
            _ if let Some(ty) = marked => Answer::Type(ty),
            own @ (Ending::TimedOut | Ending::Flooded) => Answer::Abnormal(own.clone()),
            _ if all.contains("stack overflow") || all.contains("stack_overflow") => {
                Answer::StackOverflow
            }
            _ if says(&["runtime error", "run-time error"]) || raises("stuck") => Answer::Stuck,
            _ if says(&SYNTAX_ERRORS) || complains(&SYNTAX_ERRORS) => Answer::SyntaxError,
            // What failed came after a type that we cannot read.
            _ if wants_type && TYPE_MARKS.iter().any(|mark| out.contains(mark)) => {
                Answer::Unreadable
            }
            _ if complains(&PLACEHOLDERS) => Answer::Unwritten,
            own @ Ending::Failure(_) => Answer::Abnormal(own.clone()),
            Ending::Success if wants_type => {
                let ty = PrintedType::at_start(&last_thing(&out), budget);
                // A lone letter is more likely a term's variable than a type's.
                ty.filter(|printed| printed.ty.nodes().len() > printed.ty.variables().count())
                    .map_or(Answer::Unreadable, Answer::Type)
            }
            Ending::Success => value_in(&last_thing(&out), program, budget),
        }
    }
}

/// Whether an error says that a case is missing, in the student's words or in OCaml's.
pub fn admits_gap(printed: &Transcript) -> bool {
    let all = format!("{}{}", printed.out, printed.err).to_lowercase();
    ["todo", "implemented", "match_failure", "pattern matching failed"]
        .iter()
        .any(|words| all.contains(words))
}

/// The last line, with the indented lines that it wraps onto.
fn last_thing(out: &str) -> String {
    let lines: Vec<&str> = out.lines().filter(|line| !line.trim().is_empty()).collect();
    let start = lines.iter().rposition(|line| !line.starts_with(char::is_whitespace)).unwrap_or(0);
    lines[start..].iter().flat_map(|line| line.split_whitespace()).collect::<Vec<_>>().join(" ")
}

/// `text` is a value if it is some term that could have come from `program`.
fn value_in(text: &str, program: &str, budget: &Budget) -> Answer {
    let text = ["<--", "==>", "=>"]
        .iter()
        .find_map(|arrow| text.strip_prefix(arrow))
        .unwrap_or(text)
        .trim();
    let bare = text.trim_start_matches('(').trim_end_matches(')');
    let is_term = || {
        let words: Vec<&str> = program.split(|c: char| !c.is_alphanumeric()).collect();
        parse_term(text, budget).is_some_and(|term| {
            term.free_variables().iter().all(|name| words.contains(&name.as_str()))
        })
    };
    match bare.parse::<i128>() {
        Ok(number) => Answer::Value(number.to_string()),
        _ if text.starts_with("Parsed:") => Answer::Unreadable,
        _ if text.contains("Ast.") || text.starts_with("lambda ") || is_term() => {
            Answer::Value(fit(text, 200).into())
        }
        _ => Answer::Unreadable,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[track_caller]
    fn check(out: &str, err: &str, expected: &str) {
        let printed = Transcript { out: out.into(), err: err.into(), ending: Ending::Success };
        let actual = match Answer::read(&printed, "x + 1", false, &Budget::default()) {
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
        check("", "Fatal error: exception Failure(\"TODO: Part 2\")", "Unwritten");
        check("", "Fatal error: exception Eval.Stuck(\"x\")", "Stuck");
    }
}
