//! What `grade` says.

use std::path::{Path, PathBuf};
use std::time::Duration;

use crate::language::syntax::Language;
use crate::language::term::{Name, Span};
use crate::render::{Code, Diagnostic, ErrorKind, listing};

pub const ALL_WRONG: &str = "It was read, and passes no check";
pub const NEED_ATTENTION: &str =
    "These need attention, since their marks may not be what their answers deserve:";

/// The first few of `names`.
fn some_of(names: impl IntoIterator<Item = impl ToString>) -> String {
    let mut names: Vec<String> = names.into_iter().take(6).map(|name| name.to_string()).collect();
    if let Some(sixth) = names.get_mut(5) {
        *sixth = "more".into();
    }
    listing(&names, "and")
}

pub fn flagged(note: &str) -> String {
    format!("Needs attention: {note}")
}

pub fn no_program(wanted: Option<&Path>, language: Language, others: &[String]) -> String {
    let name = wanted.map_or(format!("program ending in .{}", language.extension()), |name| {
        name.display().to_string()
    });
    match others {
        [] => format!("The folder holds no {name}, and is empty: ask for the work again"),
        _ => format!(
            "The folder holds no {name}, but {}: rename the one with the work",
            some_of(others)
        ),
    }
}

pub fn archive(name: &str) -> String {
    format!("{name} is an archive: unpack it, and grade the folder")
}

pub fn document(name: &str) -> String {
    format!("{name} is not plain text: copy the program into a file of its own, and grade that")
}

pub fn conflict(name: &Name, first: &str, second: &str) -> String {
    format!(
        "{first} and {second} define `{name}` differently, and the second counts: `--file` chooses one"
    )
}

pub fn definition_in(name: &Name, file: &str) -> String {
    format!("`{name}` in {file}")
}

pub fn expression_in(file: &str) -> String {
    format!("an expression in {file}")
}

pub fn unused(parts: &[String]) -> String {
    format!("It lost marks, and no check used {}", some_of(parts))
}

fn quoted(names: &[Name]) -> String {
    some_of(names.iter().map(|name| format!("`{name}`")))
}

pub fn borrowed(names: &[Name]) -> String {
    format!("It uses {} from the checks' helpers, which a submission cannot see", quoted(names))
}

pub fn overridden(names: &[Name]) -> String {
    format!("The checks, or a file that they load, replace its {} with their own", quoted(names))
}

pub fn model_or_helper(file: &Path) -> String {
    let name = file.file_name().unwrap_or_default().display();
    format!(
        "It replaced the checks' {name}, which may be a helper: if that is the model solution, take its \
         `#load` out of the checks"
    )
}

pub fn one_of_a_group(prefix: &str) -> String {
    format!("Other files start with {prefix}_ too: `--group` grades them as one submission")
}

pub fn out_of_time(timeout: Duration) -> String {
    let seconds = timeout.as_secs_f64();
    format!(
        "It ran out of time after {seconds} s, and keeps its marks so far: `--timeout` allows more"
    )
}

pub fn check_out_of_time() -> Diagnostic {
    Diagnostic::error(ErrorKind::Limit, Code::LimitReached, "The submission's time has run out")
}

pub fn nothing_defined(names: &[Name]) -> String {
    match names {
        [] => "It defines nothing".into(),
        _ => format!("It defines {}, and no name that the checks use", some_of(names)),
    }
}

fn loads(loaded: &[PathBuf]) -> String {
    some_of(
        loaded
            .iter()
            .map(|path| format!("`#load {}`", path.file_name().unwrap_or_default().display())),
    )
}

pub fn empty_passes_all(submission: &str, loaded: &[PathBuf]) -> Diagnostic {
    let message = format!("An empty file in the place of {submission} would pass every check");
    match loaded {
        [] => Diagnostic::usage(Code::MalformedCheck, message)
            .hint("a check must use a name that the submission defines"),
        _ => Diagnostic::usage(
            Code::MalformedCheck,
            format!("{message}, since {} defines the same names", loads(loaded)),
        )
        .hint("take the `#load` of the model solution out of the checks, or name it with `--file`"),
    }
}

fn lines(numbers: &[usize]) -> String {
    format!("line{} {}", if numbers.len() == 1 { "" } else { "s" }, some_of(numbers))
}

pub fn empty_passes_some(passed: &[usize], loaded: &[PathBuf]) -> Diagnostic {
    let message = format!("An empty submission would pass the checks on {}", lines(passed));
    let warning = Diagnostic::warning(Code::MalformedCheck, message);
    if loaded.is_empty() {
        return warning;
    }
    warning.hint(format!("see whether {} already defines what students must write", loads(loaded)))
}

pub fn failed_load(line: usize, reason: &str) -> Diagnostic {
    let message = format!("The `#load` on line {line} of the checks fails: {reason}");
    Diagnostic::warning(Code::MalformedCheck, message)
}

pub fn nobody_passes(failed: &[usize]) -> Diagnostic {
    let message = format!("No submission passes the checks on {}", lines(failed));
    Diagnostic::warning(Code::MalformedCheck, message)
        .hint("grade a model solution, to see whether they are right")
}

pub fn one_submission_only() -> Diagnostic {
    Diagnostic::usage(Code::WrongOption, "`--format gradescope` is for one submission")
}

pub fn visibility_needs_gradescope() -> Diagnostic {
    Diagnostic::usage(Code::WrongOption, "`--visibility` needs `--format gradescope`")
}

pub fn idle_points(comment: Span) -> Diagnostic {
    Diagnostic::warning(Code::IdleComment, "This comment gives no points").label(
        comment,
        "write `// points: N`, once, on the line before a check or after its `// expect:`",
    )
}
