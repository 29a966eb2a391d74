//! Reading what is typed at the debugger's prompt.

use crate::inspect::Movement;
use crate::render::Reply;
use crate::render::messages::debugging;

#[derive(Debug, PartialEq)]
pub enum Answer<'a> {
    Go(Movement),
    Break { place: BreakPlace<'a>, condition: Option<&'a str> },
    ListBreakpoints,
    ClearAll,
    Clear(&'a str),
    Print(&'a str),
    Where,
    Frames,
    Substituted,
    Help,
    Quit,
}

#[derive(Debug, PartialEq)]
pub enum BreakPlace<'a> {
    Function(&'a str),
    Line { file: Option<&'a str>, line: usize },
}

pub fn read(answer: &str) -> Reply<Answer<'_>> {
    let answer = answer.trim();
    let (word, rest) = first_word(answer);
    Ok(match (word, rest) {
        ("" | "n" | "next", "") => Answer::Go(Movement::Steps(1)),
        ("b" | "back", "") => Answer::Go(Movement::Steps(-1)),
        (number, "") | ("n" | "next", number) if let Some(steps) = steps(number) => {
            Answer::Go(Movement::Steps(steps))
        }
        ("b" | "back", number) if let Some(steps) = steps(number) => {
            Answer::Go(Movement::Steps(-steps))
        }
        ("g" | "go", number) if let Some(step @ 0..) = steps(number) => {
            Answer::Go(Movement::To(step as u64))
        }
        ("e" | "end", "") => Answer::Go(Movement::End),
        ("o" | "over", "") => Answer::Go(Movement::Over),
        ("u" | "up" | "out", "") => Answer::Go(Movement::Out),
        ("c" | "continue", "") => Answer::Go(Movement::Continue),
        ("r" | "reverse", "") => Answer::Go(Movement::Reverse),
        ("break", "") => Answer::ListBreakpoints,
        ("break", rest) => breakpoint(rest)?,
        ("clear", "") => Answer::ClearAll,
        ("clear", number) => Answer::Clear(number),
        ("p" | "print", "") => return Err(debugging::nothing_to_print()),
        ("p" | "print", expression) => Answer::Print(expression),
        ("w" | "where", "") => Answer::Where,
        ("f" | "frames", "") => Answer::Frames,
        ("s", "") => Answer::Substituted,
        ("h" | "help" | "?" | ":help" | ":h" | ":?", "") => Answer::Help,
        ("q" | "quit" | ":q" | ":quit", "") => Answer::Quit,
        // In other debuggers, `b` sets a breakpoint.
        ("b", _) => return Err(debugging::malformed_breakpoint()),
        _ => return Err(debugging::unknown_answer(answer)),
    })
}

fn first_word(text: &str) -> (&str, &str) {
    let (word, rest) = text.split_once(char::is_whitespace).unwrap_or((text, ""));
    (word, rest.trim_start())
}

/// A number of steps, which may have commas as the debugger prints it. One that is too large is the largest.
fn steps(word: &str) -> Option<i64> {
    let digits = word.strip_prefix(['-', '+']).unwrap_or(word).replace(',', "");
    if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        return None;
    }
    let size = digits.parse().unwrap_or(i64::MAX);
    Some(if word.starts_with('-') { -size } else { size })
}

/// `NAME`, `LINE` or `FILE:LINE`, perhaps with `if E`.
fn breakpoint(text: &str) -> Reply<Answer<'_>> {
    let (place, rest) = first_word(text);
    let condition = match first_word(rest) {
        ("", _) => None,
        ("if", condition) if !condition.is_empty() => Some(condition),
        _ => return Err(debugging::malformed_breakpoint()),
    };
    let place = match place.rsplit_once(':') {
        Some((file, line)) if let Ok(line) = line.parse() => {
            BreakPlace::Line { file: Some(file), line }
        }
        Some(_) => return Err(debugging::malformed_breakpoint()),
        None if let Ok(line) = place.parse() => BreakPlace::Line { file: None, line },
        None => BreakPlace::Function(place),
    };
    Ok(Answer::Break { place, condition })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_number_of_any_size_is_a_move() {
        assert_eq!(read("-1,200").ok(), Some(Answer::Go(Movement::Steps(-1200))));
        assert_eq!(read("b 3").ok(), Some(Answer::Go(Movement::Steps(-3))));
        assert_eq!(read(&"9".repeat(30)).ok(), Some(Answer::Go(Movement::Steps(i64::MAX))));
        assert!(read("-").is_err() && read("1 + 1").is_err());
    }

    #[test]
    fn a_breakpoint_has_a_place_and_perhaps_a_condition() {
        let place = BreakPlace::Line { file: Some("a.lp"), line: 7 };
        assert_eq!(
            read("break a.lp:7  if n = 0").ok(),
            Some(Answer::Break { place, condition: Some("n = 0") })
        );
        assert!(read("break f if").is_err() && read("break f g").is_err());
    }
}
