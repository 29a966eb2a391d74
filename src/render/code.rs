//! What a diagnostic is about. Code decides by this, and never by a message's words.

/// JSON and the server show a variant as `unbound-name`, so its name must never change.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display, strum::EnumIter)]
#[strum(serialize_all = "kebab-case")]
pub enum Code {
    // About a program's text.
    SyntaxError,
    RefusedExtension,
    LooseCons,
    UnboundName,
    EarlierNamesake,
    ComparisonAsAssignment,
    TypeMismatch,
    CircularType,
    NoEquality,
    MissingAnnotation,
    UntypableDefinition,
    IdleComment,
    // About its files and commands.
    UnreadableFile,
    CircularLoad,
    OtherLanguage,
    UnknownCommand,
    MisplacedCommand,
    WrongArgument,
    WrongOption,
    LimitReached,
    // From here on, none is about a text that has only been read.
    RunInterrupted,
    WrongOperand,
    DivisionByZero,
    OddValue,
    UnsolvableConstraints,
    TermsDiffer,
    /// A result is a no. That has been printed, so there is nothing more to show.
    NegativeVerdict,

    UnwritableFile,
    AmbiguousLoad,
    EditorFailed,
    MalformedCheck,
    NoChecks,
    AccidentalPass,
    UnusableSubmission,
    CannotCompare,
}

#[cfg(test)]
mod tests {
    use strum::IntoEnumIterator;

    use super::Code;

    #[test]
    fn the_docs_list_each_code_that_check_can_give() {
        let page = include_str!("../../docs/reference/editor-tools.md");
        for code in Code::iter().take_while(|code| *code != Code::RunInterrupted) {
            assert!(page.contains(&format!("`{code}`")), "{code}");
        }
    }
}
