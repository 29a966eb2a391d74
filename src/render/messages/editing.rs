//! What `check`, `fmt` and an editor say.

use crate::language::term::Span;
use crate::render::diagnostic::Label;
use crate::render::{Code, Diagnostic, count, one_short_line};

/// Why a name is not renamed.
#[derive(Debug, thiserror::Error)]
pub enum RenameRefusal {
    #[error("There is no bound name here")]
    Nothing,
    #[error("A file has changed meanwhile; try again")]
    Changed,
    #[error("`{0}` cannot be a name")]
    NotAName(String),
    #[error("`{0}` is predefined")]
    Predefined(String),
    #[error("`letrec` uses names with a `$` internally, so it might capture `{0}`")]
    OfMacros(String),
    #[error("Renaming would capture the `{name}` at {place}: it would refer to another binder")]
    Captures { name: String, place: String },
    #[error(
        "The `{name}` at {place} is in a command or beside a syntax error, so it is not known what it refers to"
    )]
    Unread { name: String, place: String },
}

pub fn left_out(findings: usize) -> Diagnostic {
    let message =
        format!("There are too many errors and warnings to show; {findings} more are left out");
    Diagnostic::warning(Code::LimitReached, message)
}

/// A type error in a program that runs without types.
pub fn advisory(error: Diagnostic) -> Diagnostic {
    Diagnostic { kind: None, is_note: true, ..error }
        .hint("types are off, so this does not stop the program from running")
}

pub fn in_loaded_file(mut error: Diagnostic, line: Span, place: Option<String>) -> Diagnostic {
    error.labels.insert(0, Label { span: line, text: "loaded here".into() });
    let message = format!("At {}: {}", place.unwrap_or_default(), error.message);
    Diagnostic { message, fix: Box::default(), ..error }
}

pub fn not_a_file(name: &str) -> Diagnostic {
    Diagnostic::usage(Code::UnreadableFile, format!("{name} is not an ordinary file"))
}

pub fn formatting_would_change(name: &str) -> Diagnostic {
    let message =
        format!("{name} is left alone, because formatting would change more than its spacing");
    Diagnostic::usage(Code::UnwritableFile, message)
}

pub fn no_programs() -> Diagnostic {
    Diagnostic::usage(Code::UnreadableFile, "There is no .lp, .lambda, .ulc or .tlc file there")
}

pub fn check_summary(errors: usize, warnings: usize, files: usize) -> String {
    format!(
        "{}, {}, in {}",
        count(errors, "error"),
        count(warnings, "warning"),
        count(files, "file")
    )
}

/// A diagnostic without its excerpt, for an editor, which marks the place itself.
pub fn as_plain_text(diagnostic: &Diagnostic) -> String {
    let mut text = diagnostic.message.clone();
    for hint in &diagnostic.hints {
        text += &format!("\nhint: {}", hint.text);
    }
    text
}

pub fn fix_title(old: &str, new: &str) -> String {
    match (one_short_line(old.trim()), one_short_line(new.trim())) {
        (old, new) if old.is_empty() => format!("Insert `{new}`"),
        (old, new) if new.is_empty() => format!("Remove `{old}`"),
        (_, new) => format!("Change to `{new}`"),
    }
}
