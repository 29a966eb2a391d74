//! Input that failed as a program because it was meant as a command or as a file's name.

use std::path::Path;

use super::commands::COMMANDS;
use super::words::bare;
use super::workspace::Workspace;
use crate::language::syntax::Language;
use crate::language::term::Name;
use crate::program::analysis::Known;
use crate::render::messages::commands;
use crate::render::{Code, Diagnostic, ErrorKind};

/// Replaces the hints of `error` if `input` is a command without its colon, or a file's name.
pub fn at_prompt(error: Diagnostic, input: &str, workspace: &Workspace) -> Diagnostic {
    let input = bare(input);
    let (word, rest) = input.split_once(char::is_whitespace).unwrap_or((input, ""));
    let starts_an_operation = rest.trim_start().starts_with(['=', '+', '*', '<', '>', ':']);
    let is_misread = error.kind == Some(ErrorKind::Syntax) || error.code == Code::UnboundName;
    if !is_misread || starts_an_operation || workspace.defines(&Name::new(word)) {
        return error;
    }
    let hint = match word {
        "lambdaplus" => commands::shell_command(),
        "run" | "use" | "import" | "open" if names_program(rest) => {
            commands::file_for_expression(None, rest)
        }
        "print" => return error,
        _ if COMMANDS.iter().any(|command| command.name == word) => commands::needs_colon(input),
        _ => return for_expression(error, input, None),
    };
    Diagnostic { hints: vec![hint], fix: Vec::new(), ..error }
}

/// Replaces the hints of `error` if `text`, which should be an expression, is a file's name.
pub fn for_expression(error: Diagnostic, text: &str, view: Option<&str>) -> Diagnostic {
    if error.kind != Some(ErrorKind::Syntax) || !names_program(text) {
        return error;
    }
    Diagnostic {
        hints: vec![commands::file_for_expression(view, text.trim())],
        fix: Vec::new(),
        ..error
    }
}

fn names_program(text: &str) -> bool {
    let path = text.trim().trim_matches(['"', '\'']);
    !path.contains(['\n', '='])
        && !path.starts_with("lambda ")
        && Language::of_path(Path::new(path)).is_some()
}
