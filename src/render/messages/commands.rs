//! Commands and options that are used wrongly.

use crate::language::syntax::Language;
use crate::render::{Code, Diagnostic, Format, fit, listing};

/// The longest unknown word that a message repeats.
const WORD_WIDTH: usize = 40;
const ENVIRONMENTS: &str = "the derivation with environments is `--env`";

fn unknown(
    code: Code,
    what: &str,
    word: &str,
    similar: Option<String>,
    otherwise: &str,
) -> Diagnostic {
    let hint = similar.map_or(otherwise.into(), |similar| format!("did you mean `{similar}`?"));
    Diagnostic::usage(code, format!("{what} `{}`", fit(word, WORD_WIDTH))).hint(hint)
}

pub fn unknown_command(word: &str, similar: Option<&str>) -> Diagnostic {
    let similar = similar.map(|name| format!(":{name}"));
    unknown(
        Code::UnknownCommand,
        "Unknown command",
        &format!(":{word}"),
        similar,
        "`:help` lists the commands",
    )
}

pub fn unknown_setting(name: &str, similar: Option<&str>) -> Diagnostic {
    unknown(
        Code::WrongOption,
        "Unknown option",
        name,
        similar.map(Into::into),
        "`:set` lists the options",
    )
}

pub fn unknown_topic(topic: &str, similar: Option<&str>) -> Diagnostic {
    let similar = similar.map(|topic| format!(":help {topic}"));
    unknown(Code::WrongArgument, "There is no help on", topic, similar, "`:help` lists the topics")
}

pub fn unknown_language(name: &str) -> Diagnostic {
    let all = listing(&Language::ALL.map(Language::name), "and");
    unknown(Code::WrongArgument, "Unknown language", name, None, &format!("there are {all}"))
}

pub fn unknown_option(view: &str, name: &str, similar: Option<&str>) -> Diagnostic {
    let help = match (view, name) {
        ("trace", "engine") => ENVIRONMENTS.into(),
        _ => format!("`:help {view}` lists its options"),
    };
    let what = format!("`{view}` has no option");
    let similar = similar.map(|name| format!("--{name}"));
    unknown(Code::WrongOption, &what, &format!("--{name}"), similar, &help)
}

/// For a word on the command line that is no file.
pub fn unknown_subcommand(word: &str, similar: Option<&str>) -> Diagnostic {
    let similar = similar.map(|name| format!("lambdaplus {name}"));
    unknown(
        Code::UnknownCommand,
        "There is no file or subcommand called",
        word,
        similar,
        "`lambdaplus FILE` runs a file",
    )
}

pub fn in_command(diagnostic: Diagnostic, line: crate::language::term::Span) -> Diagnostic {
    diagnostic.label(line, "in this command")
}

pub fn not_available() -> Diagnostic {
    Diagnostic::usage(Code::MisplacedCommand, "Commands are not available here")
}

pub fn only_at_prompt(command: &str) -> Diagnostic {
    Diagnostic::usage(Code::MisplacedCommand, format!("`:{command}` works only at the prompt"))
}

pub fn takes_nothing(command: &str) -> Diagnostic {
    Diagnostic::usage(Code::WrongArgument, format!("`:{command}` takes no argument"))
}

pub fn takes_one_expression(command: &str) -> Diagnostic {
    Diagnostic::usage(Code::WrongArgument, format!("`:{command}` takes one expression"))
}

pub fn missing_path(command: &str) -> Diagnostic {
    missing(command, "a file name")
}

pub fn missing_expression(command: &str) -> Diagnostic {
    missing(command, "an expression")
}

fn missing(command: &str, what: &str) -> Diagnostic {
    Diagnostic::usage(Code::WrongArgument, format!("`:{command}` needs {what}"))
        .hint(format!("`:help {command}` has an example"))
}

pub fn needs_expression(view: &str) -> Diagnostic {
    Diagnostic::usage(Code::WrongArgument, format!("`{view}` needs an expression"))
}

pub fn no_such_option(view: &str, option: &str) -> Diagnostic {
    Diagnostic::usage(Code::WrongOption, format!("`{view}` has no option `--{option}`"))
}

pub fn wrong_value(option: &str, least: Option<usize>, words: &[&str]) -> Diagnostic {
    let mut values: Vec<String> = words.iter().map(ToString::to_string).collect();
    if let Some(least) = least {
        values.insert(0, format!("a whole number ({least} or more)"));
    }
    let values = if values.is_empty() { "a value".into() } else { listing(&values, "or") };
    Diagnostic::usage(Code::WrongOption, format!("`{option}` takes {values}"))
}

/// `remedy` is an option with which the view has that format.
pub fn no_such_format(
    view: &str,
    format: Format,
    formats: &[Format],
    remedy: Option<&str>,
) -> Diagnostic {
    let names: Vec<&str> = formats.iter().map(|format| format.name()).collect();
    let format = format.name();
    let names = listing(&names, "and");
    Diagnostic::usage(Code::WrongOption, format!("`{view}` has no format {format}; it has {names}"))
        .hints(remedy.map(|option| format!("add `--{option}`")))
}

pub fn no_pictures(extension: &str) -> Diagnostic {
    Diagnostic::usage(Code::WrongOption, format!("`--out` cannot make a .{extension} file"))
        .hint("write a .tex, .dot, .svg or .html file, and make the picture from that")
}

pub fn no_type_system() -> Diagnostic {
    Diagnostic::usage(Code::WrongOption, "The language untyped has no type system")
        .hint("run it without types, or use the language `typed`")
}

pub fn not_defined(name: &str, similar: Option<&str>) -> Diagnostic {
    unknown(
        Code::WrongArgument,
        "There is no definition of",
        name,
        similar.map(Into::into),
        "`:env` lists the definitions",
    )
}

pub fn space_among_names() -> Diagnostic {
    Diagnostic::usage(Code::WrongOption, "The names after `--only` end in a comma")
        .hint("write them with no spaces, as in `--only merge,split`")
}

pub fn flat_is_json() -> Diagnostic {
    Diagnostic::usage(Code::WrongOption, "`--flat` needs `--format json`")
}

pub fn engine_in_trace() -> Diagnostic {
    Diagnostic::note(Code::WrongOption, "`--engine` does not change a derivation")
        .hint(ENVIRONMENTS)
}

pub fn file_named_like_subcommand(name: &str) -> Diagnostic {
    let message = format!("This runs the file `{name}` in this folder, and not the subcommand");
    let call = if ["lsp", "dap"].contains(&name) {
        format!("{name} --stdio")
    } else {
        format!("{name} ARGUMENT…")
    };
    Diagnostic::note(Code::WrongArgument, message)
        .hint(format!("`lambdaplus {call}` is the subcommand, and `lambdaplus ./{name}` the file"))
}

/// For a word of the command line that may be a mistaken flag. `options` are the long ones.
pub fn flag_tip(word: &str, options: &[&str], subcommands: &[&str]) -> Option<String> {
    let bare = word.trim_start_matches('-');
    match word.strip_prefix('-')? {
        _ if subcommands.contains(&bare) && !options.contains(&bare) => {
            Some(format!("`{bare}` is a subcommand, with no dashes: `lambdaplus {bare} FILE`"))
        }
        "c" | "-command" | "-exec" => Some("a program is given with `-e`".into()),
        "q" | "quiet" => {
            Some(format!("leave `{word}` out: only the values are printed, and no `Parsed:` line"))
        }
        name if options.contains(&name) || ["help", "version"].contains(&name) => {
            Some(format!("this option has two dashes: `--{name}`"))
        }
        _ => None,
    }
}
