//! The file of checks: the names that it uses, and what it does with no submission at all.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::rc::Rc;

use super::sandbox::CheckFiles;
use crate::language::limits::Watch;
use crate::language::syntax::Layout;
use crate::language::term::Name;
use crate::program::Known;
use crate::program::files::Text;
use crate::program::options::Options;
use crate::program::reading;
use crate::render::messages::findings;
use crate::render::{Code, Diagnostic};
use crate::session::checks::{Check, Purpose, actual_text};
use crate::session::{Policy, Recorder, Session, Verbosity};

pub struct Checks {
    pub file: Text,
    /// The checks in that file, none of which has run.
    pub listed: Vec<Check>,
    pub options: Options,
    pub watch: Watch,
}

/// A run of the checks on an empty submission.
pub struct DryRun {
    results: Vec<Check>,
    /// The files that the checks asked for.
    pub loaded: Vec<PathBuf>,
    session: Session,
}

impl Checks {
    pub fn run(&self, session: &mut Session, host: &mut Recorder) -> Vec<Check> {
        session.check(Ok(self.file.clone()), Purpose::Grade, host)
    }

    /// `hidden` are the names of the files that are to seem empty.
    pub fn dry_run(&self, hidden: BTreeSet<String>) -> DryRun {
        let files = CheckFiles::hiding(hidden);
        // This is shared, and the run fills it.
        let loaded = Rc::clone(&files.loaded);
        let mut host = Recorder { files: Box::new(files), ..Recorder::default() };
        let mut session = Session::new(self.options, self.watch.clone());
        let results = self.run(&mut session, &mut host);
        DryRun { results, loaded: loaded.take(), session }
    }

    /// The names that are free in some phrase of `text`.
    pub fn names_used_by(&self, text: Text) -> Vec<Name> {
        let mut names = Vec::new();
        let mut session = Session::new(self.options, self.watch.clone());
        // A text that cannot be read uses no name, and a dry run reports it.
        let _ =
            session.work(&mut Recorder::default(), Policy::LIBRARY, Verbosity::Silent, |work| {
                Ok(reading::inside(work, text, |work, whole| {
                    let program = work.session.analyser(&work.budget).parse(whole, Layout::File);
                    for term in program.phrases.iter().filter_map(|phrase| phrase.term()) {
                        names.extend(term.free_variables().iter().cloned());
                    }
                    Ok(())
                })?)
            });
        names
    }
}

impl DryRun {
    pub fn passed_lines(&self) -> Vec<usize> {
        self.results.iter().filter(|check| check.has_passed).map(|check| check.line).collect()
    }

    /// Whether the checks, or a file that they load, define `name` themselves.
    pub fn defines(&mut self, name: &Name) -> bool {
        self.session.workspace().defines(name)
    }

    pub fn warnings(&self) -> Vec<Diagnostic> {
        let mut warnings = Vec::new();
        for result in &self.results {
            if !result.has_comment()
                && let Err(error) = &result.actual
                && error.code == Code::UnreadableFile
            {
                warnings.push(findings::failed_load(result.line, &actual_text(result)));
            }
        }
        let passed = self.passed_lines();
        if !passed.is_empty() {
            warnings.push(findings::empty_passes_some(&passed, &self.loaded));
        }
        warnings
    }
}
