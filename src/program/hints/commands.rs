//! Input that failed as a program because it was meant as a command or a file's name, and the
//! other way round.

use std::path::Path;

use super::habits::OLD_LIST_OPERATORS;
use super::hint::{Advice, Hint, first, hint, when};
use crate::language::syntax::Language;
use crate::language::term::Name;
use crate::program::Known;
use crate::program::commands::{COMMANDS, bare};
use crate::render::{Code, Diagnostic, ErrorKind, fit, in_shell};

/// Given the first word of an input, and the rest.
type InputHint = Hint<fn(&str, &str) -> Option<Advice>>;
/// Given the text, and the view that wanted an expression.
type ExpressionHint = Hint<fn(&str, Option<&str>) -> Option<Advice>>;
type CommandHint = Hint<fn(&str) -> Option<Advice>>;

#[rustfmt::skip]
pub const OF_INPUTS: &[InputHint] = &[
    hint(&["lambdaplus hw.lp => already the prompt"], |word, _| {
        when(word == "lambdaplus", "that is a command for the shell, and this is already the prompt; here, `:load FILE` runs a file")
    }),
    hint(&["run hw.lp => `:load hw.lp`"], |word, rest| {
        when(["run", "use", "import", "open"].contains(&word) && names_program(rest), how_to_run(rest.trim()))
    }),
    hint(&["trace 1 + 2 => `:trace 1 + 2`"], |word, rest| {
        let is_declaration = word == "type" && rest.contains('=') && !rest.contains("let ") && !rest.contains("if ");
        let is_command = word != "print" && !is_declaration && COMMANDS.iter().any(|command| command.name == word);
        when(is_command, format!("commands start with a colon: `:{}`", fit(&format!("{word}{rest}"), 48)))
    }),
];

#[rustfmt::skip]
pub const OF_EXPRESSIONS: &[ExpressionHint] = &[
    hint(&["hw.lp => `:load hw.lp`", ":trace hw.lp => `lambdaplus trace hw.lp`"], |file, view| {
        when(names_program(file), view.map_or_else(|| how_to_run(file), |view| {
            format!("`{view}` wants an expression here; `:load {file}` and then `:{view} E`") + &in_shell(format!(", or in the shell run `lambdaplus {view} {file}`"))
        }))
    }),
];

#[rustfmt::skip]
pub const OF_COMMANDS: &[CommandHint] = &[
    hint(&["#l => older editions"], |line| {
        let word = line.strip_prefix('#')?;
        when(word.len() < 4 && word.chars().all(|c| c.is_ascii_alphabetic()), OLD_LIST_OPERATORS)
    }),
];

/// For an input at the prompt that gave `error`.
pub fn for_input(error: &Diagnostic, input: &str, known: &dyn Known) -> Option<Advice> {
    let input = bare(input);
    let (word, rest) = input.split_at(input.find(char::is_whitespace).unwrap_or(input.len()));
    let starts_an_operation = rest.trim_start().starts_with(['=', '+', '*', '<', '>', ':']);
    let is_misread = error.kind == Some(ErrorKind::Syntax) || error.code == Code::UnboundName;
    if !is_misread || starts_an_operation || known.defines(&Name::new(word)) {
        return None;
    }
    first(OF_INPUTS, |recognise| recognise(word, rest))
        .or_else(|| for_expression(error, input, None))
}

/// For a text that should be an expression, and gave `error`.
pub fn for_expression(error: &Diagnostic, text: &str, view: Option<&str>) -> Option<Advice> {
    let text = (error.kind == Some(ErrorKind::Syntax)).then(|| text.trim())?;
    first(OF_EXPRESSIONS, |recognise| recognise(text, view))
}

/// For a command that failed.
pub fn for_command(line: &str) -> Option<Advice> {
    first(OF_COMMANDS, |recognise| recognise(bare(line)))
}

fn how_to_run(file: &str) -> String {
    format!("to run a file, type `:load {file}`")
        + &in_shell(format!(", or in the shell `lambdaplus {file}`"))
}

fn names_program(text: &str) -> bool {
    let path = text.trim().trim_matches(['"', '\'']);
    !path.contains(['\n', '='])
        && !path.starts_with("lambda ")
        && Language::of_path(Path::new(path)).is_some()
}
