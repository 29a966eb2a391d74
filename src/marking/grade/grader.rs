//! Marking one submission.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::submission::{Confined, WithoutModel, program_of};
use crate::language::limits::Watch;
use crate::marking::test::Check;
use crate::marking::test::actual_text;
use crate::program::options::Options;
use crate::render::{Code, Diagnostic};
use crate::session::{Recorder, Session};

/// More errors of one submission than this would not be read.
const MAX_NOTES: usize = 5;

pub struct Graded {
    pub name: String,
    /// Why it scores nothing, or what went wrong apart from the checks.
    pub note: String,
    /// The same checks for every submission.
    pub checks: Vec<Check>,
    pub has_run: bool,
}

pub struct Grader<'a> {
    pub checks: &'a Path,
    /// The program to take from a folder.
    pub file: Option<&'a Path>,
    pub options: Options,
    pub watch: Watch,
    /// The checks as they come out with no submission.
    pub blank: Vec<Check>,
    /// The checks and the submissions, none of which a submission may load.
    pub off_limits: Rc<[PathBuf]>,
}

impl Grader<'_> {
    pub fn grade(&self, path: &Path) -> Graded {
        let name = path.display().to_string();
        match self.attempt(path) {
            Ok((checks, notes)) => Graded { name, note: notes.join("; "), checks, has_run: true },
            Err(note) => {
                let failed = |check: &Check| Check {
                    actual: Err(Diagnostic::usage(Code::UnusableSubmission, &note)),
                    ..check.clone()
                };
                Graded {
                    name,
                    checks: self.blank.iter().map(failed).collect(),
                    note,
                    has_run: false,
                }
            }
        }
    }

    /// The checks and the errors beside them, or the reason for a score of 0.
    fn attempt(&self, path: &Path) -> Result<(Vec<Check>, Vec<String>), String> {
        let language = self.options.dialect.language;
        let (program, folder) =
            program_of(path, self.file, language).map_err(|error| error.message)?;
        let mut session = Session::new(self.options, self.watch.clone());
        let confined = Confined {
            folder,
            program: program.canonicalize().unwrap_or_default(),
            off_limits: self.off_limits.clone(),
        };
        let mut host = Recorder { files: Box::new(confined), ..Recorder::default() };
        if session.adopt(&program, &mut host).is_err() {
            return Err(host.errors.into_iter().next().unwrap_or_default());
        }
        host.files = Box::new(WithoutModel {
            checks: self.checks.into(),
            name: program.file_name().unwrap_or_default().into(),
        });
        let (checks, others): (Vec<_>, Vec<_>) = session
            .grade(self.checks, &mut host)
            .into_iter()
            .partition(|check| check.expected.is_some());
        let mut notes = host.errors;
        notes.extend(others.iter().map(actual_text));
        if checks.len() != self.blank.len() {
            return Err(notes.pop().unwrap_or_default());
        }
        notes.truncate(MAX_NOTES);
        Ok((checks, notes))
    }
}
