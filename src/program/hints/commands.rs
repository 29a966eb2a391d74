//! Hints for an input that failed as a program because it was meant as a command or a file's name,
//! and for one that failed as a command because it was meant as a program.

use std::path::Path;

use super::habits::OLD_LIST_OPERATORS;
use super::hint::{Advice, Hint, first, hints, say};
use crate::language::syntax::Language;
use crate::language::term::Name;
use crate::program::Known;
use crate::program::commands::{COMMANDS, bare};
use crate::render::{Code, Diagnostic, ErrorKind, Wording, fit};

/// A hint that is given the first word of an input, and the rest.
type InputHint = Hint<fn(&str, &str) -> Option<Advice>>;
/// A hint that is given a text, and the name of the view that wanted an expression, if one did.
type ExpressionHint = Hint<fn(&str, Option<&str>) -> Option<Advice>>;
/// A hint that is given the line of a command.
type CommandHint = Hint<fn(&str) -> Option<Advice>>;

pub const INPUT_HINTS: &[InputHint] =
    hints![shell_command, other_word_for_load, command_without_colon];
pub const EXPRESSION_HINTS: &[ExpressionHint] = hints![file_name_as_expression];
pub const COMMAND_HINTS: &[CommandHint] = hints![old_list_operator];

/// Advice on an input at the prompt that gave `error`.
pub fn for_input(error: &Diagnostic, input: &str, known: &dyn Known) -> Option<Advice> {
    let input = bare(input);
    let (word, rest) = input.split_at(input.find(char::is_whitespace).unwrap_or(input.len()));
    let starts_an_operation = rest.trim_start().starts_with(['=', '+', '*', '<', '>', ':']);
    let is_misread = error.kind == Some(ErrorKind::Syntax) || error.code == Code::UnboundName;
    if !is_misread || starts_an_operation || known.defines(&Name::new(word)) {
        return None;
    }
    first(INPUT_HINTS, |recognise| recognise(word, rest))
        .or_else(|| for_expression(error, input, None))
}

/// Advice on a text that should be an expression, and gave `error`.
pub fn for_expression(error: &Diagnostic, text: &str, view: Option<&str>) -> Option<Advice> {
    if error.kind != Some(ErrorKind::Syntax) {
        return None;
    }
    first(EXPRESSION_HINTS, |recognise| recognise(text.trim(), view))
}

/// Advice on a command that failed.
pub fn for_command(line: &str) -> Option<Advice> {
    first(COMMAND_HINTS, |recognise| recognise(bare(line)))
}

/// The shell's command, typed at the prompt.
///
/// ```text
/// > lambdaplus hw.lp
/// says: already the prompt
/// ```
fn shell_command(word: &str, _rest: &str) -> Option<Advice> {
    if word != "lambdaplus" {
        return None;
    }
    say("that is a command for the shell, and this is already the prompt; here, `:load FILE` runs \
         a file")
}

/// The word with which another prompt runs a file.
///
/// ```text
/// > run hw.lp
/// says: `:load hw.lp`
/// ```
fn other_word_for_load(word: &str, rest: &str) -> Option<Advice> {
    if !matches!(word, "run" | "use" | "import" | "open") || !is_program_file(rest) {
        return None;
    }
    say(how_to_run(rest.trim()))
}

/// A command without its colon.
///
/// ```text
/// > trace 1 + 2
/// says: `:trace 1 + 2`
/// ```
fn command_without_colon(word: &str, rest: &str) -> Option<Advice> {
    // Other languages have `print` and `type t = …`, and those have hints of their own.
    let declares_type =
        word == "type" && rest.contains('=') && !rest.contains("let ") && !rest.contains("if ");
    if word == "print" || declares_type || !COMMANDS.iter().any(|command| command.name == word) {
        return None;
    }
    say(format!("commands start with a colon: `:{}`", fit(&format!("{word}{rest}"), 48)))
}

/// The name of a file where an expression is wanted.
///
/// ```text
/// > hw.lp
/// says: `:load hw.lp`
///
/// > :trace hw.lp
/// says: `lambdaplus trace hw.lp`
/// ```
fn file_name_as_expression(file: &str, view: Option<&str>) -> Option<Advice> {
    if !is_program_file(file) {
        return None;
    }
    let Some(view) = view else { return say(how_to_run(file)) };
    let at_prompt =
        format!("`{view}` wants an expression here; `:load {file}` and then `:{view} E`");
    let in_a_shell = format!(", or in the shell run `lambdaplus {view} {file}`");
    say(Wording::with_shell_words(&at_prompt, &in_a_shell, ""))
}

/// `#l`, the tail of a list in older editions of the language, which is read as a command.
///
/// ```text
/// > #l
/// says: older editions
/// ```
fn old_list_operator(line: &str) -> Option<Advice> {
    let word = line.strip_prefix('#')?;
    if word.len() >= 4 || !word.chars().all(|c| c.is_ascii_alphabetic()) {
        return None;
    }
    say(OLD_LIST_OPERATORS)
}

fn how_to_run(file: &str) -> Wording {
    let at_prompt = format!("to run a file, type `:load {file}`");
    Wording::with_shell_words(&at_prompt, &format!(", or in the shell `lambdaplus {file}`"), "")
}

/// Whether `text` looks like the name of a file in one of the languages.
fn is_program_file(text: &str) -> bool {
    let path = text.trim().trim_matches(['"', '\'']);
    !path.contains(['\n', '='])
        && !path.starts_with("lambda ")
        && Language::of_path(Path::new(path)).is_some()
}
