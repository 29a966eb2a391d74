//! What a front end asks of a session, apart from the prompt.

use std::path::PathBuf;

use super::checks::{self, Check, Purpose};
use super::host::Host;
use super::output::Verbosity;
use super::state::Session;
use super::work::{Policy, Work};
use super::{load, views};
use crate::language::syntax::Language;
use crate::program::files::Text;
use crate::program::options::{View, ViewOptions};
use crate::program::{hints, reading};
use crate::render::messages::debugging;
use crate::render::{ErrorKind, Reply};

/// Whether an input succeeded. If not, the host has had the reason.
pub type Status = Result<(), ErrorKind>;

impl Session {
    /// Runs a program and prints its values. Its definitions stay.
    pub fn run(&mut self, text: Text, host: &mut dyn Host) -> Status {
        self.work(host, Policy::SCRIPT, Verbosity::Values, |work| {
            // Text from the command line may really be a file's name, or a command.
            let given = if text.path.is_none() { text.text.clone() } else { String::new() };
            reading::read(work, text).map_err(|failure| {
                failure.diagnostic.with_advice(|error| hints::for_expression(error, &given, None))
            })
        })
    }

    /// Like [`run`](Self::run), for text that must not reach files through commands.
    pub fn run_embedded(&mut self, text: Text, host: &mut dyn Host) -> Status {
        self.work(host, Policy::EMBEDDED, Verbosity::Values, |work| Ok(reading::read(work, text)?))
    }

    /// Does what `:load` does, for each file. `language` overrules their extensions.
    pub fn load(
        &mut self,
        paths: &[PathBuf],
        language: Option<Language>,
        host: &mut dyn Host,
    ) -> Status {
        let status = self.work(host, Policy::PROMPT, Verbosity::Echoes, |work| {
            load::load_all(work, paths, language)
        });
        self.tidy();
        status
    }

    /// Shows a view of a program's last expression.
    pub fn view(
        &mut self,
        view: View,
        options: &ViewOptions,
        text: Text,
        host: &mut dyn Host,
    ) -> Status {
        self.work(host, Policy::SCRIPT, Verbosity::Values, |work| {
            views::of_file(work, view, options, text)
        })
    }

    /// Runs a file's `// expect:` checks.
    pub fn check(
        &mut self,
        text: Reply<Text>,
        purpose: Purpose,
        host: &mut dyn Host,
    ) -> Vec<Check> {
        let mut checks = Vec::new();
        // Failures become checks, so there is none left to report.
        let _ = self.work(host, Policy::LIBRARY, Verbosity::Silent, |work| {
            checks = checks::check_file(work, text, purpose);
            Ok(())
        });
        checks
    }

    /// Does what `:test` does.
    #[cfg(feature = "web")]
    pub fn test_last_load(&mut self, host: &mut dyn Host) -> Status {
        self.work(host, Policy::PROMPT, Verbosity::Echoes, |work| checks::command(work, None))
    }

    /// The checks of a file, without running them. One that is malformed is an error.
    pub fn list_checks(
        &mut self,
        text: &Text,
        host: &mut dyn Host,
    ) -> Result<Vec<Check>, ErrorKind> {
        let mut checks = Vec::new();
        self.work(host, Policy::LIBRARY, Verbosity::Silent, |work| {
            checks = checks::list(work, text.clone())?;
            Ok(())
        })?;
        Ok(checks)
    }

    /// Does one input's worth of work, and reports its error.
    pub fn work(
        &mut self,
        host: &mut dyn Host,
        policy: Policy,
        verbosity: Verbosity,
        task: impl FnOnce(&mut Work) -> Reply,
    ) -> Status {
        self.keeps_failures = policy.is_prompt();
        let mut work = Work::new(self, host, policy, verbosity);
        if let Err(mut diagnostic) = task(&mut work) {
            if policy.is_prompt()
                && let Some(backtrace) = &mut diagnostic.backtrace
            {
                backtrace.notes.push(debugging::OPENS_HERE.into());
            }
            work.report(&diagnostic);
            work.first_failure.get_or_insert(diagnostic.failure());
            // What is left of a paste, or of the page's Run, must see that it was interrupted.
            if diagnostic.kind == Some(ErrorKind::Interrupted) {
                return Err(ErrorKind::Interrupted);
            }
        }
        match work.first_failure {
            Some(kind) => Err(kind),
            None => Ok(()),
        }
    }
}
