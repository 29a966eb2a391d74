//! What the debugger and the environment diagram say.

use crate::language::limits::{Stop, grouped};
use crate::language::syntax::Source;
use crate::language::term::Span;
use crate::render::{Code, Diagnostic, ErrorKind, count, fit};

pub const DEFINITIONS: &str = "definitions";
pub const HIDDEN: &str = "(hidden)";
pub const NO_FRAMES: &str = "There are no frames: nothing is bound here.";
pub const FUNCTION_NOT_DRAWN: &str = "a function";
pub const OPENS_HERE: &str = "`:debug` opens the run here.";
pub const KEYS: &str = "Enter: next · b: back · o: over · u: out · p E: print · h: help · q: quit";
pub const NO_OPEN_CALLS: &str = "No call is open.";
pub const NO_BREAKPOINTS: &str = "There are no breakpoints. `break NAME` or `break LINE` sets one.";
pub const AT_THE_START: &str = "This is the start of the run.";
pub const AT_THE_END: &str = "This is the end of the run. `b` goes back, and `q` leaves.";
pub const OPENED_AT_THE_START: &str =
    "The run is too long to repeat up to its failure, so this is its start. `c` goes on from here.";

pub const HELP: &str = "\
Enter, b          one step forward, or back
N, -N             that many steps forward, or back
o                 step over the marked expression, to its value
u                 step out of the current call, to its value
c, r              continue to the next breakpoint, or go back to the last
g N, e            go to step N, or to the end of the run
break NAME        stop at each call of a function
break LINE        stop at a line; FILE:LINE names another file
break … if E      stop there only if E is true
break, clear [N]  list the breakpoints; remove them all, or number N
p E               print the value of E in this environment
w                 show where you are: all the open calls
f                 draw the frames and closures
s                 show the marked expression with values in place of its names
q                 leave
";

pub fn frames_finished(frames: usize) -> String {
    format!("Not shown: {} that no closure refers to.", count(frames, "finished frame"))
}

pub fn frames_cut(frames: usize) -> String {
    format!("Not shown: {}, finished or further away.", count(frames, "more frame"))
}

pub fn definitions_cut(definitions: usize) -> String {
    format!("Not shown: {}.", count(definitions, "earlier definition"))
}

pub fn past_the_last_step(last: u64) -> Diagnostic {
    Diagnostic::note(
        Code::WrongOption,
        format!("The last step is {}, so this is the end of the run", grouped(last)),
    )
}

pub fn breakpoint(number: usize, description: &str) -> String {
    format!("Breakpoint {number}: {description}")
}

pub fn cleared(breakpoints: usize) -> String {
    format!("Removed {}.", count(breakpoints, "breakpoint"))
}

/// For a move that Ctrl-C or the memory limit has ended.
pub fn move_failed(stop: Stop, step: u64) -> Diagnostic {
    let place = format!("you are still at step {}", grouped(step));
    match stop {
        Stop::Memory(_) | Stop::SystemMemory => Diagnostic::from(stop).hint(format!(
            "this run is too deep for the debugger, which uses the engine `map`; {place}, and can walk through \
             the start of the run"
        )),
        _ => Diagnostic::from(stop).hint(place),
    }
}

fn wrong_answer(message: impl Into<String>) -> Diagnostic {
    Diagnostic::usage(Code::WrongArgument, message)
}

pub fn unknown_answer(answer: &str) -> Diagnostic {
    let hint = if answer.starts_with(':') {
        "`q` leaves the debugger, and then the prompt's commands work again".into()
    } else {
        format!("`p {}` prints a value, and `h` lists the debugger's commands", fit(answer, 20))
    };
    wrong_answer(format!("The debugger does not understand `{}`", fit(answer, 30))).hint(hint)
}

pub fn nothing_to_print() -> Diagnostic {
    wrong_answer("`p` needs an expression, as in `p n + 1`")
}

pub fn needs_one_expression() -> Diagnostic {
    wrong_answer("This needs one expression")
        .hint("a definition cannot be made here, but `let x = 1 in E` works")
}

pub fn malformed_breakpoint() -> Diagnostic {
    wrong_answer("A breakpoint is a function's name or a line's number, perhaps with a condition")
        .hint("write `break fact`, `break 12` or `break fact if n = 0`")
}

pub fn no_such_breakpoint(number: &str) -> Diagnostic {
    wrong_answer(format!("There is no breakpoint `{}`", fit(number, 30)))
        .hint("`break` lists them by their numbers")
}

pub fn no_such_function(name: &str, similar: Option<&str>) -> Diagnostic {
    wrong_answer(format!("The program has no function `{}`", fit(name, 40)))
        .hints(similar.map(|similar| format!("did you mean `{similar}`?")))
}

pub fn nothing_on_line(line: usize, source: Option<&Source>) -> Diagnostic {
    let file = source.map_or("this input", |source| &source.name);
    wrong_answer(format!("The run cannot stop on line {line} of {file}"))
        .hint("choose a line inside a function, on which an expression starts")
}

pub fn no_such_file(name: &str) -> Diagnostic {
    wrong_answer(format!("This run has no code from `{}`", fit(name, 40)))
}

pub fn condition_is_no_boolean(condition: Span) -> Diagnostic {
    Diagnostic::error(
        ErrorKind::Runtime,
        Code::WrongOperand,
        "The condition of a breakpoint must be a boolean",
    )
    .label(condition, "this is neither `true` nor `false`")
}

pub fn nothing_has_failed() -> Diagnostic {
    wrong_answer("No run has failed yet").hint("`:debug E` walks through the expression E")
}

pub fn nothing_to_debug(file: &str) -> Diagnostic {
    wrong_answer(format!("{file} has no expression to debug"))
        .hint("end the file with a call of one of its functions")
}

#[cfg(feature = "web")]
pub fn nothing_checked_at(line: usize) -> Diagnostic {
    wrong_answer(format!("No expression is checked on line {line}")).hint("run the file again")
}

pub fn failed_while_loading(expressions: usize) -> Diagnostic {
    let which = if expressions == 1 { "it" } else { "the last one" };
    let message = format!("{} failed. `:debug` opens {which}.", count(expressions, "expression"));
    Diagnostic::note(Code::WrongOperand, message)
}
