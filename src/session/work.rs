//! A session at work on one input, and what that input may do.

use super::Session;
use super::output::{Output, Voice};
use crate::language::limits::Budget;
use crate::language::syntax::Language;
use crate::language::term::Span;
use crate::program::files::Files;
use crate::render::{Code, Diagnostic};

/// The parts that a command can ask for. A function that needs fewer takes those alone.
pub struct Work<'a> {
    pub session: &'a mut Session,
    pub out: Output<'a>,
    pub budget: Budget,
    pub policy: Policy,
    /// Text that is run a second time, and whose warnings have been given.
    pub warned: Span,
}

/// What phrases mean, apart from their values. What is printed is the [`Voice`]'s business.
#[derive(Clone, Copy)]
pub struct Policy {
    /// Whether a value becomes `it`.
    pub binds_it: bool,
    /// Whether the outermost `let` chain of a final expression stays defined.
    pub keeps_chain: bool,
    pub commands: Commands,
    /// Whether only definitions run, and one that fails does not stop the rest.
    pub is_forgiving: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Commands {
    All,
    /// Those that may stand in a file.
    OfFiles,
    /// The same, but those that do not bear on the definitions are skipped.
    ForDefinitions,
    None,
}

impl Policy {
    pub const PROMPT: Policy =
        Policy { binds_it: true, keeps_chain: false, commands: Commands::All, is_forgiving: false };
    /// A file that a person loads.
    pub const LOADED: Policy = Policy { binds_it: true, ..Policy::SCRIPT };
    pub const SCRIPT: Policy = Policy {
        binds_it: false,
        keeps_chain: true,
        commands: Commands::OfFiles,
        is_forgiving: false,
    };
    /// A program that is run for its definitions, or to be tested.
    pub const LIBRARY: Policy = Policy { commands: Commands::ForDefinitions, ..Policy::SCRIPT };
    pub const SUBMISSION: Policy = Policy { is_forgiving: true, ..Policy::LIBRARY };
    pub const EMBEDDED: Policy = Policy {
        binds_it: false,
        keeps_chain: false,
        commands: Commands::None,
        is_forgiving: false,
    };

    pub fn is_prompt(self) -> bool {
        self.commands == Commands::All
    }
}

impl Work<'_> {
    pub fn language(&self) -> Language {
        self.session.options.dialect.language
    }

    pub fn files(&self) -> &dyn Files {
        self.out.host.files()
    }

    pub fn report(&mut self, diagnostic: &Diagnostic) {
        if diagnostic.code != Code::NegativeVerdict {
            self.out.host.report(diagnostic, &self.session.sources);
        }
    }

    pub fn warn(&mut self, warning: &Diagnostic) {
        if warning.span().is_none_or(|span| !self.warned.contains(span)) {
            self.report(warning);
        }
    }

    /// Runs `task` under another policy and in another voice.
    pub fn nested<T>(
        &mut self,
        policy: Policy,
        voice: Voice,
        task: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let own = (self.policy, self.out.voice);
        (self.policy, self.out.voice) = (policy, voice);
        let result = task(self);
        (self.policy, self.out.voice) = own;
        result
    }
}
