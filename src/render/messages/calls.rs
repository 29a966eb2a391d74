//! The words around a list or a tree of calls.

use crate::language::limits::grouped;
use crate::language::term::Name;
use crate::render::{count, fit, listing};

/// How many functions a line for calls that are left out names.
pub const NAMES_LISTED: usize = 3;

pub const NOTHING_REPEATED: &str =
    "The run is too long to repeat, so its calls and their arguments are missing.";

pub fn function_name(name: Option<&Name>) -> String {
    fit(name.map_or("a lambda", Name::as_str), 20).into()
}

/// "… 28 more calls of sum"
pub fn more_calls(number: u64, names: &[String]) -> String {
    let calls = if number == 1 { "call" } else { "calls" };
    let functions = match names {
        [] => String::new(),
        _ if names.len() > NAMES_LISTED => {
            format!(" of {} and others", names[..NAMES_LISTED].join(", "))
        }
        _ => format!(" of {}", listing(names, "and")),
    };
    format!("… {} more {calls}{functions}", grouped(number))
}

pub fn can_never_end(call: &str) -> String {
    format!("`{call}` leads to the same call again, so it can never end.")
}

pub fn failure_not_reached(calls_made: u64) -> String {
    format!(
        "The run is too long to repeat, so the calls at the error and their arguments are missing. \
         These calls were open after its first {}:",
        count(calls_made as usize, "call")
    )
}

pub fn only_the_start(calls_made: u64) -> String {
    format!(
        "Only the first {} were recorded. These had not returned yet:",
        count(calls_made as usize, "call")
    )
}

pub fn never_called(name: &Name, similar: Option<&str>) -> String {
    let suggestion = similar.map_or(String::new(), |similar| format!(" Did you mean `{similar}`?"));
    format!("The run makes no call of `{name}`.{suggestion}")
}

pub fn too_many_rows(calls: usize) -> String {
    format!("{}. `--only NAME` shows just the calls of one function.", count(calls, "call"))
}

pub fn folded(calls: usize) -> String {
    format!(
        "{}, folded. `--only NAME` shows one function, `--depth N` shows N levels, \
         and `--out FILE.html` writes them all.",
        count(calls, "call")
    )
}
