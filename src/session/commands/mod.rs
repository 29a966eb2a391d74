//! The commands: one table for dispatch, help and completion.

mod actions;

use super::run::Audience;
use super::views::View;
use super::words::bare;
use super::{Job, Outcome};
use crate::render::{Diagnostic, closest, fit, listing};
use crate::syntax::{Language, TokenKind, tokenize};
use crate::term::{SourceId, Span};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Takes {
    Nothing,
    Path,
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

pub struct Command {
    pub name: &'static str,
    pub argument: &'static str,
    pub about: &'static str,
    pub takes: Takes,
    in_files: InFiles,
    run: fn(&mut Job, Span) -> Outcome,
}

const fn command(
    [name, argument, about]: [&'static str; 3],
    takes: Takes,
    in_files: InFiles,
    run: fn(&mut Job, Span) -> Outcome,
) -> Command {
    Command { name, argument, about, takes, in_files, run }
}

#[rustfmt::skip]
pub const COMMANDS: &[Command] = {
    use InFiles::*;
    use actions::*;
    &[
        command(["load", "FILE", "run a file and keep its definitions"], Takes::Path, Needed, load),
        command(["reload", "", "load the last file again"], Takes::Nothing, Refused, reload),
        command(["ast", "E", "draw the syntax tree of E"], Takes::View(View::Ast), Shown,
            |job, line| job.view_command(View::Ast, line)),
        command(["trace", "E", "draw the big-step derivation of E"], Takes::View(View::Trace), Shown,
            |job, line| job.view_command(View::Trace, line)),
        command(["step", "E", "reduce E one step at a time"], Takes::View(View::Step), Shown,
            |job, line| job.view_command(View::Step, line)),
        command(["type", "E", "show the most general type of E"], Takes::View(View::Type), Shown,
            |job, line| job.view_command(View::Type, line)),
        command(["print", "E", "print the whole value of E, however long"], Takes::Expression, Shown, print),
        command(["time", "E", "run E and say how long it took"], Takes::Expression, Shown, time),
        command(["env", "", "list the definitions"], Takes::Nothing, Shown, env),
        command(["undo", "", "take back the last definition"], Takes::Nothing, Refused, undo),
        command(["reset", "", "forget all definitions"], Takes::Nothing, Needed, reset),
        command(["save", "FILE", "write the definitions to a file"], Takes::Path, Shown, save),
        command(["lang", "[NAME]", "switch to plus, k, untyped or typed"], Takes::Language, Refused, lang),
        command(["set", "[NAME VALUE]", "show or change the options"], Takes::Setting, Refused, set),
        command(["help", "[TOPIC]", "explain a command or a part of the language"], Takes::Topic, Refused,
            |job, line| job.help(&job.argument(line))),
        command(["quit", "", "leave; Ctrl-D does the same"], Takes::Nothing, Refused, quit),
    ]
};

/// A line such as `:load file`, taken apart.
pub struct Invocation {
    pub command: Outcome<&'static Command>,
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

/// The command that `word` names, or is the start of.
pub fn find(word: &str) -> Outcome<&'static Command> {
    match COMMANDS.iter().filter(|command| command.name.starts_with(word)).collect::<Vec<_>>()[..] {
        [command] => Ok(command),
        [] => {
            let synonym = match word {
                "exit" => Some("quit"),
                "clear" => Some("reset"),
                "use" => Some("load"),
                _ => closest(word, COMMANDS.iter().map(|command| command.name)),
            };
            let hint = synonym.map_or("`:help` lists the commands".into(), |name| {
                format!("did you mean `:{name}`?")
            });
            Err(Diagnostic::usage(format!("Unknown command `:{}`", fit(word, 40))).hint(hint))
        }
        ref several => {
            let names: Vec<String> =
                several.iter().map(|command| format!("`:{}`", command.name)).collect();
            Err(Diagnostic::usage(format!(
                "`:{word}` is ambiguous: it could be {}",
                listing(&names, "or")
            )))
        }
    }
}

impl Job<'_> {
    pub(super) fn command(&mut self, line: Span) -> Outcome {
        let Some(Invocation { command, argument }) = invocation(self.session.sources.slice(line))
        else {
            return Ok(());
        };
        let rest = Span { start: line.start + argument as u32, ..line };
        let is_in_file = self.audience != Audience::Prompt;
        let place = |diagnostic: Diagnostic| {
            if is_in_file && diagnostic.labels.is_empty() {
                diagnostic.label(line, "in this command")
            } else {
                diagnostic
            }
        };
        let command = command.map_err(place)?;
        let name = command.name;
        let is_empty = self.argument(rest).is_empty();
        let outcome = match (command.in_files, self.audience) {
            (_, Audience::Embedder) => Err(Diagnostic::usage("Commands are not available here")),
            (InFiles::Refused, _) if is_in_file => {
                Err(Diagnostic::usage(format!("`:{name}` works only at the prompt")))
            }
            (InFiles::Shown, Audience::Nobody) => Ok(()),
            _ if command.takes == Takes::Nothing && !is_empty => {
                Err(Diagnostic::usage(format!("`:{name}` takes no argument")))
            }
            _ if is_empty
                && matches!(command.takes, Takes::Path | Takes::Expression | Takes::View(_)) =>
            {
                let what =
                    if command.takes == Takes::Path { "a file name" } else { "an expression" };
                Err(Diagnostic::usage(format!("`:{name}` needs {what}"))
                    .hint(format!("`:help {name}` has an example")))
            }
            _ => (command.run)(self, rest),
        };
        outcome.map_err(place)
    }

    fn argument(&self, rest: Span) -> String {
        bare(self.session.sources.slice(rest)).into()
    }
}
