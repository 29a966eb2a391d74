//! What an editor and the page ask of a session, to debug a file.

use std::path::Path;

use super::program_file::ProgramFile;
use crate::session::{Host, Policy, Session, Verbosity};

#[cfg(feature = "cli")]
impl Session {
    /// A debugger at the start of `expression`. Without one, it is at the start of the first phrase that
    /// fails, or else of the last expression. If there is none, the host has had the reason.
    pub fn debugger_for(
        &mut self,
        path: &Path,
        language: Option<crate::language::syntax::Language>,
        expression: Option<String>,
        host: &mut dyn Host,
    ) -> Option<crate::inspect::Debugger> {
        let mut debugger = None;
        let _ = self.work(host, Policy::LIBRARY, Verbosity::Silent, |work| {
            work.session.runner(&work.budget).require_call_by_value("dap")?;
            let file = ProgramFile::read(work, path, language)?;
            let phrase = match expression {
                Some(text) => file.phrase(super::program_file::PhraseChoice::Given(text)),
                None => file.phrase_to_debug(work)?,
            };
            debugger = Some(phrase.debugger(work)?);
            Ok(())
        });
        debugger
    }
}

#[cfg(feature = "web")]
impl Session {
    /// Opens the check on `line` where it fails, or without a line the start of the file's run.
    pub fn debug_file(
        &mut self,
        path: &Path,
        line: Option<usize>,
        host: &mut dyn Host,
    ) -> crate::session::Status {
        self.work(host, Policy::PROMPT, Verbosity::Echoes, |work| {
            work.session.runner(&work.budget).require_call_by_value("debug")?;
            let file = ProgramFile::read(work, path, None)?;
            let Some(line) = line else {
                let debugger = file.phrase_to_debug(work)?.debugger(work)?;
                return super::present(debugger, &work.budget, &mut work.out);
            };
            let phrase = file.phrase_checked_at(line, work)?;
            super::open::open_at_failure(phrase.debugger(work)?, phrase.ending, work)
        })
    }

    /// `:why` for the check on `line`.
    pub fn why_at(
        &mut self,
        path: &Path,
        line: usize,
        host: &mut dyn Host,
    ) -> crate::session::Status {
        self.work(host, Policy::PROMPT, Verbosity::Echoes, |work| {
            work.session.runner(&work.budget).require_call_by_value("why")?;
            let phrase = ProgramFile::read(work, path, None)?.phrase_checked_at(line, work)?;
            super::why::why_of_check(work, phrase)
        })
    }
}
