//! A command's line, checked for the place where it stands.

use super::table::{Command, CommandKind, Invocation, invocation};
use super::words::bare;
use crate::language::syntax::Sources;
use crate::language::term::Span;
use crate::render::Reply;
use crate::render::messages::commands;

/// Which commands a text may hold.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum AllowedCommands {
    /// At the prompt.
    All,
    /// Those that may stand in a file.
    OfFiles,
    /// Those that may stand in a file. All but `#load` and `#clear` are skipped.
    ForDefinitions,
    None,
}

/// A command that is ready to be carried out.
pub struct CommandLine {
    pub kind: CommandKind,
    pub line: Span,
    /// The part of the line after the command's name.
    pub rest: Span,
    /// The same, without a `;;` or a comment after it.
    pub argument: String,
}

impl CommandLine {
    /// Gives `None` for a line that is skipped.
    pub fn read(
        line: Span,
        sources: &Sources,
        allowed: AllowedCommands,
    ) -> Reply<Option<CommandLine>> {
        use CommandKind::*;
        let Some(Invocation { command, argument }) = invocation(sources.slice(line)) else {
            return Ok(None);
        };
        let &Command { kind, name, argument: placeholder, .. } = command?;
        match (allowed, kind) {
            (AllowedCommands::None, _) => return Err(commands::not_available()),
            (AllowedCommands::All, _) | (_, Load | Reset) => {}
            (_, Reload | Edit | Undo | Lang | Set | Help | Quit | Test | Debug | Why) => {
                return Err(commands::only_at_prompt(name));
            }
            (AllowedCommands::ForDefinitions, _) => return Ok(None),
            (AllowedCommands::OfFiles, View(_) | Print | Time | Env | Save) => {}
        }
        let rest = Span { start: line.start + argument as u32, ..line };
        // In help, a `FILE` without square brackets is one that must be given.
        match (placeholder, bare(sources.slice(rest))) {
            ("", argument) if !argument.is_empty() => Err(commands::takes_nothing(name)),
            ("FILE", "") => Err(commands::missing_path(name)),
            (_, "") if matches!(kind, View(_) | Print | Time) => {
                Err(commands::missing_expression(name))
            }
            (_, argument) => Ok(Some(CommandLine { kind, line, rest, argument: argument.into() })),
        }
    }
}
