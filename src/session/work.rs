//! A session at work on one input, and what that input may do.

use super::output::{Output, Verbosity};
use super::state::Session;
use crate::language::limits::Budget;
use crate::language::syntax::Language;
use crate::language::term::Span;
use crate::program::commands::{AllowedCommands, CommandLine};
use crate::render::{Code, Diagnostic, Reply};

/// The parts that a command can ask for. A function that needs fewer takes those alone.
pub struct Work<'a> {
    pub session: &'a mut Session,
    pub out: Output<'a>,
    pub budget: Budget,
    pub policy: Policy,
    /// Carries out a command. Commands load files and files hold commands, so this is handed in.
    pub carry_out: fn(&mut Work, &CommandLine) -> Reply,
    /// Text that is run a second time, and whose warnings have been given.
    pub warned: Span,
}

/// What phrases mean, apart from their values. What is printed is the [`Verbosity`]'s business.
#[derive(Clone, Copy)]
pub struct Policy {
    /// Whether a value becomes `it`.
    pub binds_it: bool,
    /// Whether the outermost `let` chain of a final expression stays defined.
    pub keeps_chain: bool,
    pub commands: AllowedCommands,
}

impl Policy {
    pub const PROMPT: Policy =
        Policy { binds_it: true, keeps_chain: false, commands: AllowedCommands::All };
    /// A file that a person loads.
    pub const LOADED: Policy = Policy { binds_it: true, ..Policy::SCRIPT };
    pub const SCRIPT: Policy =
        Policy { binds_it: false, keeps_chain: true, commands: AllowedCommands::OfFiles };
    /// A program that is run for its definitions, or to be tested.
    pub const LIBRARY: Policy =
        Policy { commands: AllowedCommands::ForDefinitions, ..Policy::SCRIPT };
    pub const EMBEDDED: Policy =
        Policy { binds_it: false, keeps_chain: false, commands: AllowedCommands::None };

    pub fn is_prompt(self) -> bool {
        self.commands == AllowedCommands::All
    }
}

impl Work<'_> {
    pub fn language(&self) -> Language {
        self.session.options.dialect.language
    }

    pub fn report(&mut self, diagnostic: &Diagnostic) {
        if diagnostic.code != Code::NegativeVerdict {
            self.out.host.report(diagnostic, &self.session.library.sources);
        }
    }

    pub fn warn(&mut self, warning: &Diagnostic) {
        if warning.span().is_none_or(|span| !self.warned.contains(span)) {
            self.report(warning);
        }
    }

    /// Runs `task` under another policy and with another verbosity.
    pub fn nested<T>(
        &mut self,
        policy: Policy,
        verbosity: Verbosity,
        task: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let outer = (self.policy, self.out.verbosity);
        (self.policy, self.out.verbosity) = (policy, verbosity);
        let result = task(self);
        (self.policy, self.out.verbosity) = outer;
        result
    }
}
