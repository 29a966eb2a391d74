//! An error or a warning, ready to be shown.

use super::Code;
use super::backtrace::Backtrace;
use crate::language::limits::Stop;
use crate::language::syntax::Edit;
use crate::language::term::Span;

/// `:set max-steps` would raise the limit of a view too, but it would put one on plain runs.
pub const RAISE_FOR_VIEW: &str = "to raise the limit, give this view the option `--max-steps N`";

/// What sort of thing went wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// Evaluation got stuck.
    Runtime,
    /// A command was used wrongly, or a file could not be read or written.
    Usage,
    /// The text is not a program.
    Syntax,
    /// The program has no type.
    Type,
    /// A limit on steps, depth, size or memory was reached.
    Limit,
    /// The user stopped the run.
    Interrupted,
}

impl ErrorKind {
    pub(crate) fn exit_code(self) -> u8 {
        match self {
            ErrorKind::Runtime => 1,
            ErrorKind::Usage => 2,
            ErrorKind::Syntax => 3,
            ErrorKind::Type => 4,
            ErrorKind::Limit => 5,
            ErrorKind::Interrupted => 130,
        }
    }
}

/// A result, or the error to report.
pub type Reply<T = ()> = Result<T, Diagnostic>;

#[derive(Clone, Debug)]
pub struct Diagnostic {
    pub code: Code,
    /// It is `None` for a warning or a note.
    pub kind: Option<ErrorKind>,
    /// Whether this is a note, which adds to a result and warns of nothing.
    pub is_note: bool,
    pub message: String,
    /// The first label marks the place of the fault itself.
    pub labels: Vec<Label>,
    pub hints: Vec<Wording>,
    /// The repair that a hint describes, where there is just one.
    pub fix: Box<[Edit]>,
    /// The calls that were open when a run failed.
    pub backtrace: Option<Box<Backtrace>>,
}

/// The words of a hint.
#[derive(Clone, Debug, PartialEq)]
pub struct Wording {
    pub text: String,
    /// What to say where there is no shell, if `text` speaks of the command or its flags.
    pub without_shell: Option<String>,
}

impl Wording {
    /// `shell_words` stand between the other two, but only for someone who has the command.
    pub fn with_shell_words(before: &str, shell_words: &str, after: &str) -> Wording {
        Wording {
            text: format!("{before}{shell_words}{after}"),
            without_shell: Some(format!("{before}{after}")),
        }
    }
}

impl<T: Into<String>> From<T> for Wording {
    fn from(text: T) -> Wording {
        Wording { text: text.into(), without_shell: None }
    }
}

#[derive(Clone, Debug)]
pub struct Label {
    pub span: Span,
    pub text: String,
}

impl Diagnostic {
    pub fn error(kind: ErrorKind, code: Code, message: impl Into<String>) -> Diagnostic {
        Diagnostic { kind: Some(kind), ..Diagnostic::warning(code, message) }
    }

    pub fn usage(code: Code, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(ErrorKind::Usage, code, message)
    }

    pub fn warning(code: Code, message: impl Into<String>) -> Diagnostic {
        Diagnostic {
            code,
            kind: None,
            is_note: false,
            message: message.into(),
            labels: Vec::new(),
            hints: Vec::new(),
            fix: Box::default(),
            backtrace: None,
        }
    }

    pub fn note(code: Code, message: impl Into<String>) -> Diagnostic {
        Diagnostic { is_note: true, ..Diagnostic::warning(code, message) }
    }

    /// The failure of a command that worked and whose answer is no. It has no message.
    pub fn verdict() -> Diagnostic {
        Diagnostic::error(ErrorKind::Runtime, Code::NegativeVerdict, "")
    }

    /// A failure of the same kind that has no message, for an error that has been shown.
    pub fn silenced(&self) -> Diagnostic {
        Diagnostic { kind: self.kind, ..Diagnostic::verdict() }
    }

    /// The kind of failure to report if this diagnostic ends the work.
    pub fn failure(&self) -> ErrorKind {
        self.kind.unwrap_or(ErrorKind::Usage)
    }

    /// "error", "warning", or "hint" for a note, as editors call it.
    pub fn severity(&self) -> &'static str {
        match self.kind {
            Some(_) => "error",
            None if self.is_note => "hint",
            None => "warning",
        }
    }

    /// Where the fault itself lies.
    pub fn span(&self) -> Option<Span> {
        self.labels.first().map(|label| label.span)
    }

    /// Adds a label, unless `span` is in no source or has a label already.
    pub fn label(mut self, span: Span, text: impl Into<String>) -> Diagnostic {
        if span != Span::NOWHERE && self.labels.iter().all(|label| label.span != span) {
            self.labels.push(Label { span, text: text.into() });
        }
        self
    }

    pub fn hint(mut self, hint: impl Into<Wording>) -> Diagnostic {
        self.hints.push(hint.into());
        self
    }

    pub fn hints(mut self, hints: impl IntoIterator<Item = String>) -> Diagnostic {
        self.hints.extend(hints.into_iter().map(Wording::from));
        self
    }

    /// The same diagnostic for someone who has no shell, as in the page.
    #[cfg(any(feature = "web", test))]
    pub fn without_shell(&self) -> Diagnostic {
        let mut diagnostic = self.clone();
        for hint in &mut diagnostic.hints {
            if let Some(text) = hint.without_shell.take() {
                hint.text = text;
            }
        }
        diagnostic
    }
}

impl From<Stop> for Diagnostic {
    fn from(stop: Stop) -> Diagnostic {
        let (kind, code) = match stop {
            Stop::Interrupted => (ErrorKind::Interrupted, Code::RunInterrupted),
            _ => (ErrorKind::Limit, Code::LimitReached),
        };
        let error = Diagnostic::error(kind, code, stop.to_string());
        if matches!(stop, Stop::RuleUses(_)) {
            error.hint(RAISE_FOR_VIEW)
        } else if let Some(option) = stop.option() {
            error.hint(Wording::with_shell_words(
                "to raise the limit, use ",
                &format!("`--{option} N`, or "),
                &format!("`:set {option} N` at the prompt"),
            ))
        } else if stop == Stop::ViewSize {
            error.hint("`--max-steps N` cuts a view sooner")
        } else {
            error
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_hint_speaks_of_flags_only_where_there_is_a_shell() {
        let error = Diagnostic::from(Stop::Steps(10));
        assert!(error.hints[0].text.contains("use `--max-steps N`, or `:set max-steps N`"));
        assert!(error.without_shell().hints[0].text.contains("use `:set max-steps N`"));
    }
}
