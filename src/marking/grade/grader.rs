//! Validates the checks of an assignment, and marks each submission with them.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::definitions::ReadOptions;
use super::file_names::name_key;
use super::loading::{LoadSummary, load_submission};
use super::sandbox::{CheckFiles, SubmissionFiles};
use super::submission::{ProgramSearch, Submission};
use crate::language::limits::Watch;
use crate::language::term::Name;
use crate::program::files::Text;
use crate::program::options::Options;
use crate::render::messages::findings;
use crate::render::{Code, Diagnostic, Reply};
use crate::session::checks::{Check, Purpose, actual_text};
use crate::session::{Policy, Recorder, Session, Verbosity};

/// Nobody would read more notes than this about one submission.
const MAX_NOTES: usize = 5;
/// In a class that is smaller than this, everyone may well fail the same check.
const MIN_CLASS_SIZE: usize = 3;

/// What is to be graded, and how.
pub struct Assignment<'a> {
    pub checks_file: Text,
    /// The checks in that file, none of which has run.
    pub checks: Vec<Check>,
    pub submissions: &'a [PathBuf],
    /// The one program to take from each folder.
    pub wanted_file: Option<&'a Path>,
    /// Whether the phrases around a syntax error count.
    pub is_partial: bool,
}

pub struct GradedSubmission {
    pub name: String,
    /// Why it scores nothing, or what went wrong apart from the checks.
    pub note: String,
    /// A result for each check of the assignment, in the same order for every submission.
    pub checks: Vec<Check>,
    /// Whether the checks ran on it. If not, they all count as failed.
    pub was_checked: bool,
    /// Whether its marks may come from how it was handed in, and not from its answers.
    pub needs_attention: bool,
}

pub struct Grader<'a> {
    assignment: Assignment<'a>,
    read_options: ReadOptions,
    options: Options,
    watch: Watch,
    /// The checks and the submissions, none of which a submission may load.
    off_limits: Rc<FxHashSet<PathBuf>>,
}

/// A run of the checks on an empty submission.
struct DryRun {
    results: Vec<Check>,
    /// The files that the checks loaded.
    loaded: Vec<PathBuf>,
}

/// A run of the checks on a submission.
struct SubmissionRun {
    summary: LoadSummary,
    results: Vec<Check>,
    /// The errors of the submission, and of the phrases beside the checks that are not checks.
    errors: Vec<String>,
}

impl<'a> Grader<'a> {
    pub fn new(assignment: Assignment<'a>, options: Options, watch: Watch) -> Grader<'a> {
        let read_options = ReadOptions {
            is_partial: assignment.is_partial,
            words_in_checks: words_in_code(&assignment.checks_file.text),
        };
        let mut paths = assignment.submissions.to_vec();
        if let Some(path) = &assignment.checks_file.path {
            paths.push(path.clone());
        }
        let off_limits = paths.iter().filter_map(|path| path.canonicalize().ok()).collect();
        Grader { assignment, read_options, options, watch, off_limits: Rc::new(off_limits) }
    }

    /// The checks may load a file, such as a model solution, that a submission's file of the same
    /// name replaces. This refuses them if they would all pass with that submission empty. If they
    /// can be used, it gives the warnings about them.
    pub fn validate_checks(&self) -> Reply<Vec<Diagnostic>> {
        let loaded = self.dry_run(BTreeSet::new()).loaded;
        let loaded_names: BTreeSet<String> = loaded.iter().map(|path| name_key(path)).collect();
        let mut tried = FxHashSet::default();
        let mut warnings: Vec<Diagnostic> = Vec::new();
        for path in self.assignment.submissions {
            let submission = self.find_submission(path);
            if !submission.programs.iter().any(|program| program.exists()) {
                continue;
            }
            // Two dry runs differ only if their submissions hide different files from the checks.
            let hidden: BTreeSet<String> =
                self.hidden_names(&submission).intersection(&loaded_names).cloned().collect();
            if !tried.insert(hidden.clone()) {
                continue;
            }
            let run = self.dry_run(hidden);
            if run.passed_lines().len() == self.assignment.checks.len() {
                return Err(findings::empty_passes_all(path, &run.loaded));
            }
            for warning in run.warnings() {
                if warnings.iter().all(|earlier| earlier.message != warning.message) {
                    warnings.push(warning);
                }
            }
        }
        Ok(warnings)
    }

    pub fn grade(&self, path: &Path) -> GradedSubmission {
        let submission = self.find_submission(path);
        let SubmissionRun { summary, results, errors } = self.run(path, &submission);

        let was_checked = results.len() == self.assignment.checks.len();
        let is_incomplete = summary.has_unread_text || !submission.problems.is_empty();
        let has_lost_marks = results.iter().any(|check| !check.has_passed);
        let needs_attention =
            !was_checked || !summary.conflicts.is_empty() || (is_incomplete && has_lost_marks);

        let mut note = joined_notes([submission.problems, summary.conflicts, errors].concat());
        if was_checked && note.is_empty() && !results.iter().any(|check| check.has_passed) {
            note = self.reason_for_zero(&summary.names);
        }
        let checks = if was_checked { results } else { self.all_failed(&note) };
        let name = path.display().to_string();
        GradedSubmission { name, note, checks, was_checked, needs_attention }
    }

    fn find_submission(&self, path: &Path) -> Submission {
        let search = ProgramSearch {
            wanted: self.assignment.wanted_file,
            language: self.options.dialect.language,
            words_in_checks: &self.read_options.words_in_checks,
            off_limits: &self.off_limits,
        };
        Submission::find(path, &search)
    }

    /// The names of the files that the checks must not load, because `submission` replaces them.
    fn hidden_names(&self, submission: &Submission) -> BTreeSet<String> {
        let mut names: BTreeSet<_> =
            submission.programs.iter().map(|path| name_key(path)).collect();
        if let Some(wanted) = self.assignment.wanted_file {
            names.insert(name_key(wanted));
        }
        names
    }

    fn run_checks(&self, session: &mut Session, host: &mut Recorder) -> Vec<Check> {
        session.check(Ok(self.assignment.checks_file.clone()), Purpose::Grade, host)
    }

    fn dry_run(&self, hidden: BTreeSet<String>) -> DryRun {
        let files = CheckFiles::hiding(hidden);
        // This is shared, and the run fills it.
        let loaded = Rc::clone(&files.loaded);
        let mut host = Recorder { files: Box::new(files), ..Recorder::default() };
        let mut session = Session::new(self.options, self.watch.clone());
        let results = self.run_checks(&mut session, &mut host);
        DryRun { results, loaded: loaded.take() }
    }

    /// Loads the submission into a session of its own, and runs the checks there.
    fn run(&self, path: &Path, submission: &Submission) -> SubmissionRun {
        let files = SubmissionFiles {
            folder: submission.folder.clone(),
            named: path.canonicalize().unwrap_or_default(),
            off_limits: self.off_limits.clone(),
        };
        let mut host = Recorder { files: Box::new(files), ..Recorder::default() };
        let mut session = Session::new(self.options, self.watch.clone());
        let mut summary = LoadSummary::default();
        // Every error has gone to `host`, so the status adds nothing.
        let _ = session.work(&mut host, Policy::LIBRARY, Verbosity::Silent, |work| {
            summary = load_submission(work, &submission.programs, &self.read_options);
            Ok(())
        });

        let mut results = Vec::new();
        if summary.was_read {
            host.files = Box::new(CheckFiles::hiding(self.hidden_names(submission)));
            for result in self.run_checks(&mut session, &mut host) {
                if result.has_comment() {
                    results.push(result);
                } else {
                    host.errors.push(actual_text(&result));
                }
            }
        }
        SubmissionRun { summary, results, errors: host.errors }
    }

    /// Why a submission that defines `names`, and has no error, passes no check.
    fn reason_for_zero(&self, names: &[Name]) -> String {
        if names.iter().any(|name| self.read_options.words_in_checks.contains(name)) {
            findings::ALL_WRONG.into()
        } else {
            findings::nothing_defined(names)
        }
    }

    fn all_failed(&self, reason: &str) -> Vec<Check> {
        let mut checks = self.assignment.checks.clone();
        for check in &mut checks {
            check.actual = Err(Diagnostic::usage(Code::UnusableSubmission, reason));
        }
        checks
    }
}

impl DryRun {
    fn passed_lines(&self) -> Vec<usize> {
        self.results.iter().filter(|check| check.has_passed).map(|check| check.line).collect()
    }

    fn warnings(&self) -> Vec<Diagnostic> {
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

/// The distinct words of `text` in order of spelling, leaving out commands and comments.
fn words_in_code(text: &str) -> Vec<Name> {
    let mut words = BTreeSet::new();
    for line in text.lines() {
        if line.trim_start().starts_with(['#', ':']) {
            continue;
        }
        let code = line.split("//").next().unwrap_or(line);
        words.extend(code.split(|c: char| !c.is_alphanumeric() && c != '_' && c != '\''));
    }
    words.into_iter().map(Name::new).collect()
}

/// The first few of `notes`, each of them once.
fn joined_notes(notes: Vec<String>) -> String {
    let mut kept = Vec::new();
    for note in notes {
        if kept.len() < MAX_NOTES && !kept.contains(&note) {
            kept.push(note);
        }
    }
    kept.join("; ")
}

/// The lines of the checks that a whole class has failed. Such a check is likely to be wrong.
pub fn failed_by_all(class: &[GradedSubmission]) -> Vec<usize> {
    let checked: Vec<_> = class.iter().filter(|graded| graded.was_checked).collect();
    if checked.len() < MIN_CLASS_SIZE {
        return Vec::new();
    }
    let mut lines = Vec::new();
    for (index, check) in checked[0].checks.iter().enumerate() {
        if checked.iter().all(|graded| !graded.checks[index].has_passed) {
            lines.push(check.line);
        }
    }
    lines
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn commands_and_comments_have_no_words() {
        let words = words_in_code("#load lib\nf' my_x // expect: y\n  :type z");
        let words: Vec<&str> = words.iter().map(Name::as_str).filter(|w| !w.is_empty()).collect();
        assert_eq!(words, ["f'", "my_x"]);
    }

    #[test]
    fn notes_are_few_and_distinct() {
        let notes = ["a", "b", "a", "c", "d", "e", "f"].map(String::from);
        assert_eq!(joined_notes(notes.into()), "a; b; c; d; e");
    }
}
