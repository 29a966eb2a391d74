//! The commands: one table for dispatch, help and completion.

mod actions;

use std::path::PathBuf;

use super::work::Commands;
use super::{Reply, Work, help, load, save, views};
use crate::language::syntax::{Language, TokenKind, tokenize};
use crate::language::term::{SourceId, Span};
use crate::program::commands::{bare, path};
use crate::program::files::Files;
use crate::program::hints;
use crate::program::options::View;
use crate::render::messages::commands;
use crate::render::{Diagnostic, closest};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Takes {
    Nothing,
    Path,
    OptionalPath,
    Name,
    Expression,
    View(View),
    Language,
    Setting,
    Topic,
}

/// Where a command may stand, apart from the prompt.
#[derive(Clone, Copy, PartialEq, Eq)]
enum InFiles {
    Refused,
    /// It runs, except in a file that is only read for its definitions or tested.
    Shown,
    /// It bears on the definitions, so it always runs.
    Needed,
}

/// The part of a command's line after its name.
struct Argument {
    span: Span,
    /// Without a `;;` or a comment after it.
    text: String,
}

type Action = fn(&mut Work, &Argument) -> Reply;

pub struct Command {
    pub name: &'static str,
    pub argument: &'static str,
    pub about: &'static str,
    pub takes: Takes,
    in_files: InFiles,
    run: Action,
}

const fn command(
    [name, argument, about]: [&'static str; 3],
    takes: Takes,
    in_files: InFiles,
    run: Action,
) -> Command {
    Command { name, argument, about, takes, in_files, run }
}

/// A prefix names the first command that has it, so a new one goes after those that start alike.
#[rustfmt::skip]
pub const COMMANDS: &[Command] = {
    use InFiles::*;
    &[
        command(["load", "FILE", "run a file and keep its definitions"], Takes::Path, Needed,
            |work, rest| load::command(work, path(work.files(), &rest.text))),
        command(["reload", "", "load the last file again"], Takes::Nothing, Refused,
            |work, _| load::reload(work)),
        command(["ast", "E", "draw the syntax tree of E"], Takes::View(View::Ast), Shown,
            |work, rest| views::command(work, View::Ast, rest.span)),
        command(["type", "E", "show the most general type of E"], Takes::View(View::Type), Shown,
            |work, rest| views::command(work, View::Type, rest.span)),
        command(["trace", "E", "draw the big-step derivation of E"], Takes::View(View::Trace), Shown,
            |work, rest| views::command(work, View::Trace, rest.span)),
        command(["step", "E", "reduce E one step at a time"], Takes::View(View::Step), Shown,
            |work, rest| views::command(work, View::Step, rest.span)),
        command(["print", "E", "print the whole value of E, however long"], Takes::Expression, Shown,
            |work, rest| actions::print(work, rest.span)),
        command(["time", "E", "run E and say how long it took"], Takes::Expression, Shown,
            |work, rest| actions::time(work, rest.span)),
        command(["env", "[NAME]", "list the definitions, or show one as it was typed"], Takes::Name, Shown,
            |work, rest| actions::env(&rest.text, &mut work.session.runner(&work.budget), &mut work.out)),
        command(["edit", "[FILE]", "open a file in your editor, and then load it"], Takes::OptionalPath, Refused,
            |work, rest| load::edit(work, (!rest.text.is_empty()).then(|| path(work.files(), &rest.text)))),
        command(["undo", "", "take back the last definition"], Takes::Nothing, Refused,
            |work, _| actions::undo(work.session.workspace(), &mut work.out)),
        command(["reset", "", "forget all definitions"], Takes::Nothing, Needed,
            |work, _| actions::reset(work.session.workspace(), work.policy, &mut work.out)),
        command(["save", "FILE", "write the definitions to a file"], Takes::Path, Shown,
            |work, rest| save::command(&rest.text, &work.session.runner(&work.budget), &mut work.out)),
        command(["lang", "[NAME]", "switch to plus, k, untyped or typed"], Takes::Language, Refused,
            |work, rest| actions::lang(&rest.text, &mut work.session.options.dialect.language, &mut work.out)),
        command(["set", "[NAME VALUE]", "show or change the options"], Takes::Setting, Refused,
            |work, rest| actions::set(&rest.text, &mut work.session.options, &mut work.out)),
        command(["help", "[TOPIC]", "explain a command or a part of the language"], Takes::Topic, Refused,
            |work, rest| help::show(&rest.text, work.language(), work.out.host)),
        command(["quit", "", "leave; Ctrl-D does the same"], Takes::Nothing, Refused,
            |work, _| { work.session.has_quit = true; Ok(()) }),
        command(["free", "E", "list the free variables of E"], Takes::View(View::Free), Shown,
            |work, rest| views::command(work, View::Free, rest.span)),
        command(["subst", "E[x := V]", "substitute V for x in E, avoiding capture"], Takes::View(View::Subst), Shown,
            |work, rest| views::command(work, View::Subst, rest.span)),
        command(["equiv", "E ;; F", "say whether E and F are α-equivalent"], Takes::View(View::Equiv), Shown,
            |work, rest| views::command(work, View::Equiv, rest.span)),
        command(["synth", "TYPE", "find a term of that type, or show there is none"], Takes::View(View::Synth), Shown,
            |work, rest| views::command(work, View::Synth, rest.span)),
        command(["verify", "FILE", "check a derivation that you wrote"], Takes::View(View::Verify), Shown,
            |work, rest| views::command(work, View::Verify, rest.span)),
    ]
};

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
    let (word, argument, is_hash) =
        (&rest[..length], start + 1 + length, line[start..].starts_with('#'));
    let name = match word {
        "clear" if is_hash => "reset",
        "print" if is_hash && bare(&line[argument..]).is_empty() => "env",
        "?" => "help",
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

/// What a command does to the definitions.
pub enum Effect {
    Loads(PathBuf),
    Resets,
    Shows,
}

/// What `line` would do in a file, or the error that it would be there.
pub fn effect_in_file(line: &str, files: &dyn Files) -> Reply<Effect> {
    let Some(Invocation { command, argument }) = invocation(line) else { return Ok(Effect::Shows) };
    let (command, argument) = (command?, bare(&line[argument..]));
    match command.in_files {
        InFiles::Refused => return Err(commands::only_at_prompt(command.name)),
        _ => command.check_argument(argument)?,
    }
    Ok(match (command.in_files, command.takes) {
        (InFiles::Needed, Takes::Path) => Effect::Loads(path(files, argument)),
        (InFiles::Needed, _) => Effect::Resets,
        _ => Effect::Shows,
    })
}

pub fn run(work: &mut Work, line: Span) -> Reply {
    let Some(Invocation { command, argument }) = invocation(work.session.sources.slice(line))
    else {
        return Ok(());
    };
    let span = Span { start: line.start + argument as u32, ..line };
    let argument = Argument { span, text: bare(work.session.sources.slice(span)).into() };
    let outcome = command.and_then(|command| command.attempt(work, &argument));
    let outcome = outcome.map_err(|error| {
        error.advised_instead(hints::for_command(work.session.sources.slice(line)))
    });
    outcome.map_err(|error: Diagnostic| match error.labels[..] {
        [] if !work.policy.is_prompt() => commands::in_command(error, line),
        _ => error,
    })
}

impl Command {
    fn attempt(&self, work: &mut Work, argument: &Argument) -> Reply {
        match (work.policy.commands, self.in_files) {
            (Commands::None, _) => return Err(commands::not_available()),
            (Commands::OfFiles | Commands::ForDefinitions, InFiles::Refused) => {
                return Err(commands::only_at_prompt(self.name));
            }
            (Commands::ForDefinitions, InFiles::Shown) => return Ok(()),
            _ => {}
        }
        self.check_argument(&argument.text)?;
        (self.run)(work, argument)
    }

    fn check_argument(&self, argument: &str) -> Reply {
        match (self.takes, argument.is_empty()) {
            (Takes::Nothing, false) => Err(commands::takes_nothing(self.name)),
            (Takes::Path | Takes::View(View::Verify), true) => {
                Err(commands::missing_path(self.name))
            }
            (Takes::Expression | Takes::View(_), true) => {
                Err(commands::missing_expression(self.name))
            }
            _ => Ok(()),
        }
    }
}
