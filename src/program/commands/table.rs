//! The commands: one table for reading them, for help and for completion.

use super::words::bare;
use crate::language::syntax::{Language, TokenKind, tokenize};
use crate::language::term::SourceId;
use crate::program::options::{View, split_options};
use crate::render::messages::commands;
use crate::render::{Reply, closest};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum CommandKind {
    Load,
    Reload,
    View(View),
    Print,
    Time,
    Env,
    Edit,
    Undo,
    Reset,
    Save,
    Lang,
    Set,
    Help,
    Quit,
    Test,
    Debug,
    Why,
}

pub struct Command {
    pub kind: CommandKind,
    pub name: &'static str,
    /// What stands for its argument in help. One in square brackets may be left out.
    pub argument: &'static str,
    pub about: &'static str,
}

const fn command(
    kind: CommandKind,
    name: &'static str,
    argument: &'static str,
    about: &'static str,
) -> Command {
    Command { kind, name, argument, about }
}

/// A prefix names the first command that has it, so a new one goes after those that start alike.
#[rustfmt::skip]
pub const COMMANDS: &[Command] = &[
    command(CommandKind::Load, "load", "FILE", "run a file and keep its definitions"),
    command(CommandKind::Reload, "reload", "", "load the last file again"),
    command(CommandKind::View(View::Ast), "ast", "E", "draw the syntax tree of E"),
    command(CommandKind::View(View::Type), "type", "E", "show the most general type of E"),
    command(CommandKind::View(View::Trace), "trace", "E", "draw the derivation of E, or its --calls or --frames"),
    command(CommandKind::View(View::Step), "step", "E", "reduce E one step at a time"),
    command(CommandKind::Print, "print", "E", "print the whole value of E, however long"),
    command(CommandKind::Time, "time", "E", "run E and say how long it took"),
    command(CommandKind::Env, "env", "[NAME]", "list the definitions, or show one as it was typed"),
    command(CommandKind::Edit, "edit", "[FILE|NAME]", "edit a file or a definition, and then load it"),
    command(CommandKind::Undo, "undo", "", "take back the last definition"),
    command(CommandKind::Reset, "reset", "", "forget all definitions"),
    command(CommandKind::Save, "save", "FILE", "write the definitions to a file"),
    command(CommandKind::Lang, "lang", "[NAME]", "switch to plus, k, untyped or typed"),
    command(CommandKind::Set, "set", "[NAME VALUE]", "show or change the options"),
    command(CommandKind::Help, "help", "[TOPIC]", "explain a command or a part of the language"),
    command(CommandKind::Quit, "quit", "", "leave; Ctrl-D does the same"),
    command(CommandKind::View(View::Free), "free", "E", "list the free variables of E"),
    command(CommandKind::View(View::Subst), "subst", "E[x := V]", "substitute V for x in E, avoiding capture"),
    command(CommandKind::View(View::Equiv), "equiv", "E ;; F", "say whether E and F are α-equivalent"),
    command(CommandKind::View(View::Synth), "synth", "TYPE", "find a term of that type, or show there is none"),
    command(CommandKind::View(View::Verify), "verify", "FILE", "check a derivation that you wrote"),
    command(CommandKind::Test, "test", "[FILE]", "run the `// expect:` checks of a file"),
    command(CommandKind::Debug, "debug", "[E]", "walk through a run of E, or open the last failure"),
    command(CommandKind::Why, "why", "[E]", "find the function that makes a value wrong"),
];

/// A line such as `:load file`, taken apart.
pub struct Invocation {
    pub command: Reply<&'static Command>,
    /// Where the argument starts in the line.
    pub argument: usize,
}

/// Reads `line` as a command, if it is one.
pub fn invocation(line: &str) -> Option<Invocation> {
    let first = tokenize(line, 0..line.len(), SourceId(0), Language::Plus).next();
    let start = first.filter(|token| token.kind == TokenKind::Command)?.span.start as usize;
    let rest = &line[start + 1..];
    let length = if rest.starts_with('?') {
        1
    } else {
        rest.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(rest.len())
    };
    let word = &rest[..length];
    let argument = start + 1 + length;
    let is_hash = line[start..].starts_with('#');
    // The manual has two commands with `#` that go by other names here.
    let name = match word {
        "clear" if is_hash => "reset",
        "print" if is_hash && bare(&line[argument..]).is_empty() => "env",
        "?" => "help",
        // These are GHCi's names for it.
        "i" | "info" | "browse" => "env",
        _ => word,
    };
    Some(Invocation { command: find(name), argument })
}

/// The first command that `word` names, or is the start of.
pub fn find(word: &str) -> Reply<&'static Command> {
    COMMANDS.iter().find(|command| command.name.starts_with(word)).ok_or_else(|| {
        let synonym = match word {
            "exit" => Some("quit"),
            "clear" => Some("reset"),
            "use" => Some("load"),
            _ => closest(word, COMMANDS.iter().map(|command| command.name)),
        };
        commands::unknown_command(word, synonym)
    })
}

/// Where the program text in an input starts, or `None` for a command that takes none.
pub fn program_start(input: &str) -> Option<usize> {
    let Some(invocation) = invocation(input) else { return Some(0) };
    match invocation.command.ok()?.kind {
        CommandKind::Print | CommandKind::Time | CommandKind::Why => Some(invocation.argument),
        CommandKind::View(View::Verify | View::Synth) => None,
        CommandKind::View(_) | CommandKind::Debug => {
            Some(split_options(input, invocation.argument).program_start)
        }
        CommandKind::Load
        | CommandKind::Reload
        | CommandKind::Env
        | CommandKind::Edit
        | CommandKind::Undo
        | CommandKind::Reset
        | CommandKind::Save
        | CommandKind::Lang
        | CommandKind::Set
        | CommandKind::Help
        | CommandKind::Quit
        | CommandKind::Test => None,
    }
}
