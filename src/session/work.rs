//! A session at work on one input, and what that input may do.

use std::mem;

use rustc_hash::FxHashSet;

use super::edit::place_in_file;
use super::host::Host;
use super::output::{Output, Verbosity};
use super::state::Session;
use crate::engines::subst::Strategy;
use crate::language::limits::Budget;
use crate::language::syntax::Language;
use crate::language::term::Span;
use crate::program::commands::AllowedCommands;
use crate::render::{Code, Diagnostic, ErrorKind, Reply};

/// Everything that running one input needs: the session, where results go, and the limits.
pub struct Work<'a> {
    pub session: &'a mut Session,
    pub out: Output<'a>,
    pub budget: Budget,
    pub policy: Policy,
    /// Text that is being run a second time, and whose warnings are not to be repeated.
    pub warned: Span,
    /// The phrases of loaded files that are marked `// expect: error`, and so are left to `:test`.
    pub left_to_test: FxHashSet<Span>,
    /// The kind of the first error that a load has reported and gone past.
    pub first_failure: Option<ErrorKind>,
    /// How many of those errors `:debug` could open.
    pub failed_runs: usize,
}

/// What a text leaves defined, and which commands it may hold. [`Verbosity`] says what is printed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Policy {
    /// Whether a value becomes `it`.
    pub binds_it: bool,
    /// Whether the outermost `let` chain of a final expression stays defined.
    pub keeps_chain: bool,
    pub commands: AllowedCommands,
}

impl Policy {
    /// What a person types.
    pub const PROMPT: Policy =
        Policy { binds_it: true, keeps_chain: false, commands: AllowedCommands::All };
    /// A file that a person loads.
    pub const LOADED: Policy = Policy { binds_it: true, ..Policy::SCRIPT };
    /// A file that is run from the shell.
    pub const SCRIPT: Policy =
        Policy { binds_it: false, keeps_chain: true, commands: AllowedCommands::OfFiles };
    /// A program that is run for its definitions, or to be tested.
    pub const LIBRARY: Policy =
        Policy { commands: AllowedCommands::ForDefinitions, ..Policy::SCRIPT };
    /// A program that is given to the library's `Interpreter`.
    pub const EMBEDDED: Policy =
        Policy { binds_it: false, keeps_chain: false, commands: AllowedCommands::None };

    pub fn is_prompt(self) -> bool {
        self.commands == AllowedCommands::All
    }
}

impl<'a> Work<'a> {
    pub fn new(
        session: &'a mut Session,
        host: &'a mut dyn Host,
        policy: Policy,
        verbosity: Verbosity,
    ) -> Self {
        Work {
            budget: session.budget(),
            session,
            out: Output { host, verbosity },
            policy,
            warned: Span::NOWHERE,
            left_to_test: FxHashSet::default(),
            first_failure: None,
            failed_runs: 0,
        }
    }

    pub fn language(&self) -> Language {
        self.session.options.dialect.language
    }

    /// Shows a diagnostic. A negative verdict has been printed as a result, and needs no message.
    pub fn report(&mut self, diagnostic: &Diagnostic) {
        if diagnostic.kind.is_some()
            && let Some(place) = diagnostic.span().and_then(|span| place_in_file(self, span))
        {
            self.session.last_error = Some(place);
        }
        if diagnostic.code != Code::NegativeVerdict {
            self.out.host.report(diagnostic, &self.session.library.sources);
        }
    }

    /// Shows `error` now, and gives one of its kind that shows nothing more.
    pub fn reported(&mut self, error: Diagnostic) -> Diagnostic {
        self.report(&error);
        error.silenced()
    }

    /// In a file that a person loads, this reports `error` and lets the load go on. Anywhere else,
    /// and after Ctrl-C, it fails.
    pub fn go_on_if_loading(&mut self, error: Diagnostic) -> Reply {
        if self.policy != Policy::LOADED || error.kind == Some(ErrorKind::Interrupted) {
            return Err(error);
        }
        self.report(&error);
        self.first_failure.get_or_insert(error.failure());
        if matches!(error.kind, Some(ErrorKind::Runtime | ErrorKind::Limit))
            && error.code != Code::NegativeVerdict
            && self.session.options.strategy == Strategy::Value
        {
            self.failed_runs += 1;
        }
        Ok(())
    }

    /// Fails if there are errors. All but the last are reported here, and the caller gets that one.
    pub fn fail_with_all(&mut self, mut errors: Vec<Diagnostic>) -> Reply {
        let Some(last) = errors.pop() else { return Ok(()) };
        for error in &errors {
            self.report(error);
        }
        Err(last)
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
        let outer_policy = mem::replace(&mut self.policy, policy);
        let outer_verbosity = mem::replace(&mut self.out.verbosity, verbosity);
        let result = task(self);
        self.policy = outer_policy;
        self.out.verbosity = outer_verbosity;
        result
    }
}
