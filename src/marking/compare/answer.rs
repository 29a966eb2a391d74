//! Reading what the course's interpreters print.

use super::Syllabus;
use crate::language::limits::Budget;
use crate::language::syntax::{Language, parse_type};
use crate::language::term::{SourceId, Span, Type};
use crate::language::types::with_usual_names;
use crate::render::{fit, without_colour};
use crate::system::{Ending, Transcript};

const TYPE_MARKS: [&str; 2] = ["<-- type:", "type ==>"];
/// A type is looked for on this many lines.
const TYPE_LINES: usize = 100;

#[derive(Clone, Debug, PartialEq)]
pub enum Answer {
    /// As it is printed.
    Value(String),
    Type(Type),
    Stuck,
    IllTyped,
    StackOverflow,
    Nothing,
    Abnormal(Ending),
}

impl Answer {
    pub fn is_result(&self) -> bool {
        match self {
            Answer::Value(text) => text.parse::<i128>().is_ok() || text.parse::<bool>().is_ok(),
            other => matches!(other, Answer::Type(_)),
        }
    }

    pub(super) fn is_endless(&self) -> bool {
        matches!(self, Answer::StackOverflow | Answer::Abnormal(Ending::TimedOut | Ending::Flooded))
    }
}

impl Syllabus {
    pub(super) fn read(&self, printed: &Transcript, budget: &Budget) -> Answer {
        let (out, err) = (without_colour(&printed.out), without_colour(&printed.err));
        let all = format!("{out}\n{err}").to_lowercase();
        let says = |words: &[&str]| {
            all.lines().any(|line| words.iter().any(|word| line.trim_start().starts_with(word)))
        };
        // The type comes before the run, so it stands whatever happens then.
        let marked = TYPE_MARKS
            .iter()
            .find_map(|mark| out.rsplit_once(mark))
            .filter(|_| self.compares_types);
        let last = out
            .lines()
            .map(str::trim)
            .rfind(|line| !line.is_empty() && !line.starts_with("Parsed:"));
        match &printed.ending {
            _ if let Some(ty) = marked.and_then(|(_, rest)| type_at_start(rest, budget)) => {
                Answer::Type(ty)
            }
            own @ (Ending::TimedOut | Ending::Flooded) => Answer::Abnormal(own.clone()),
            _ if says(&["type error"]) => Answer::IllTyped,
            _ if all.contains("stack overflow") || all.contains("stack_overflow") => {
                Answer::StackOverflow
            }
            _ if says(&["runtime error", "run-time error"]) => Answer::Stuck,
            own @ Ending::Failure(_) => Answer::Abnormal(own.clone()),
            Ending::Success => match last {
                Some(line)
                    if self.compares_types
                        && let Some(ty) = type_at_start(line, budget) =>
                {
                    Answer::Type(ty)
                }
                Some(line) => Answer::Value(value_in(line)),
                None => Answer::Nothing,
            },
        }
    }
}

/// The value on a line, without an arrow before it or parentheses around a negative number.
fn value_in(line: &str) -> String {
    let value =
        ["<--", "==>", "=>"].iter().find_map(|arrow| line.strip_prefix(arrow)).unwrap_or(line);
    let bare = value.trim().trim_start_matches('(').trim_end_matches(')');
    fit(if bare.parse::<i128>().is_ok() { bare } else { value.trim() }, 200).into()
}

/// The type that takes up the most lines at the start of `text`.
fn type_at_start(text: &str, budget: &Budget) -> Option<Type> {
    let lines: Vec<&str> = text.lines().take(TYPE_LINES).collect();
    let ty = (1..=lines.len()).rev().find_map(|count| {
        let text = with_quoted_variables(&lines[..count].join(" "));
        parse_type(&text, Span::new(SourceId(0), 0..text.len()), Language::Plus, budget).ok()
    })?;
    with_usual_names(&ty.ty, |_| false, budget).ok()
}

/// Editions write a type variable as `'a`, `X1` or `'0`.
fn with_quoted_variables(text: &str) -> String {
    let is_in_word = |c: char| c.is_alphanumeric() || "'_".contains(c);
    let quoted = |piece: &str| {
        let word = piece.trim_end_matches(|c| !is_in_word(c));
        let is_variable = word.starts_with('\'')
            || (word.starts_with(char::is_alphabetic)
                && (word.len() == 1 || word.ends_with(|c: char| c.is_ascii_digit())));
        if is_variable { format!("'v{}", piece.trim_start_matches('\'')) } else { piece.into() }
    };
    text.split_inclusive(|c| !is_in_word(c)).map(quoted).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::render::values::brief_type;

    #[track_caller]
    fn check(compares_types: bool, out: &str, err: &str, expected: &str) {
        let printed = Transcript { out: out.into(), err: err.into(), ending: Ending::Success };
        let actual = match (Syllabus { compares_types, ..Syllabus::default() })
            .read(&printed, &Budget::default())
        {
            Answer::Value(text) => text,
            Answer::Type(ty) => brief_type(&ty, Language::Plus, 80),
            other => format!("{other:?}"),
        };
        assert_eq!(actual, expected);
    }

    #[test]
    fn the_value_is_the_last_thing_printed() {
        check(false, "Parsed: 1 -\n  4\n<-- type: Int\r\n-3\r\n\n", "", "-3");
        check(false, "Parsed: 1\n", "", "Nothing");
        check(false, "runtime error: cannot apply\n  1\n", "", "Stuck");
        check(false, "Parsed: f\n 1\n", "Stack overflow", "StackOverflow");
    }

    #[test]
    fn a_type_may_wrap_and_name_its_variables_in_any_way() {
        check(
            true,
            "inferred type ==> (X7 -> '2) ->\n  List[X7]\nlambda x. x\n",
            "",
            "('a -> 'b) -> List['a]",
        );
        check(true, "Parsed: 1 2\n", "Type error: no", "IllTyped");
    }
}
