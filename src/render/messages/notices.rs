//! What the prompt says that is neither a result nor an error.

use std::path::Path;
use std::time::Duration;

use crate::language::syntax::{Language, Source};
use crate::language::term::{Name, Span};
use crate::render::{count, listing};

/// How many definitions a notice lists by name.
const NAMES_LISTED: usize = 100;

pub const NO_DEFINITIONS: &str = "No definitions yet.";
pub const CLOSED: &str = "No free variables: the term is closed.";
pub const NOTHING_TO_UNDO: &str = "There is no definition to take back.";
pub const PRINT_SHOWS_ALL: &str = "`:print it` shows all";
pub const PIPE_GETS_ALL: &str = "the whole value is written to a pipe or a file";
pub const OUT_WRITES_ALL: &str = "`--out FILE` writes all";
pub const STEPPER_KEYS: &str =
    "Enter: next · b: back · N or -N: that many · o: over the call · e: end · q: quit";

fn listed(names: &[Name]) -> String {
    let first: Vec<&str> = names.iter().take(NAMES_LISTED).map(Name::as_str).collect();
    match names.len() - first.len() {
        0 => first.join(", "),
        more => format!("{} and {}", first.join(", "), count(more, "other")),
    }
}

pub fn loaded(file: &str, names: &[Name]) -> String {
    match names {
        [] => format!("Loaded {file}: no definitions"),
        _ => format!("Loaded {file}: defined {}", listed(names)),
    }
}

pub fn loading_stopped(source: &Source, at: Span, kept: &[Name]) -> String {
    let line = source.locate(at.start as usize).line;
    let kept =
        if kept.is_empty() { String::new() } else { format!("; still defined: {}", listed(kept)) };
    format!("loading stopped at line {line} of {}{kept}", source.name)
}

pub fn no_longer_in_file(names: &[Name]) -> String {
    format!("No longer in the file, and so forgotten: {}", listed(names))
}

pub fn nothing_loaded(file: &str) -> String {
    format!("nothing was loaded from {file}")
}

pub fn earlier_load_stands(file: &str) -> String {
    format!("nothing was loaded from {file}; you still have the definitions from its last load")
}

pub fn not_saved(path: &Path) -> String {
    format!("{} was not saved, so there is nothing to load.", path.display())
}

/// For a function that has been `given` some arguments, and lacks those for the `missing` parameters.
pub fn waits_for(function: &Name, given: usize, missing: &[&Name]) -> String {
    let arguments = count(missing.len(), if given == 0 { "argument" } else { "more argument" });
    let names: Vec<&str> = missing.iter().take(NAMES_LISTED).map(|name| name.as_str()).collect();
    format!("`{function}` waits for {arguments}: {}", listing(&names, "and"))
}

pub fn defined_at(place: &str) -> String {
    format!("defined at {place}")
}

pub fn parts_evaluated(value: &str) -> String {
    format!("with its parts evaluated: {value}")
}

pub fn saved(definitions: usize, path: &Path) -> String {
    format!("Saved {} to {}", count(definitions, "definition"), path.display())
}

pub fn wrote(path: &Path) -> String {
    format!("Wrote {}", path.display())
}

pub fn took_back(name: &Name) -> String {
    format!("Took back {name}.")
}

pub fn took_back_to_earlier(name: &Name) -> String {
    format!("Took back {name}; its earlier definition holds again.")
}

pub fn forgot(definitions: usize) -> String {
    format!("Forgot {}.", count(definitions, "definition"))
}

pub fn language(current: Language) -> String {
    let all = listing(&Language::ALL.map(Language::name), "and");
    format!("The language is {}. There are {all}.", current.name())
}

pub fn switched(language: Language) -> String {
    format!("Switched to {}.", language.title())
}

pub fn setting(name: &str, value: &str) -> String {
    format!("{name} is now {value}.")
}

pub fn time(taken: Duration) -> String {
    match taken.as_secs_f64() {
        seconds if seconds < 1.0 => format!("Time: {:.2} ms", seconds * 1e3),
        seconds => format!("Time: {seconds:.2} s"),
    }
}

pub fn folded(lines: usize, noun: &str, depth: usize) -> String {
    let uses = count(lines, noun);
    format!("{uses}, folded at depth {depth}. `--depth N` shows more, and `--out FILE.html` all.")
}

pub fn reached_normal_form(steps: usize) -> String {
    format!("A normal form, after {}. Enter leaves, b goes back.", count(steps, "step"))
}

pub fn reached_value(steps: usize) -> String {
    format!("A value, after {}. Enter leaves, b goes back.", count(steps, "step"))
}
