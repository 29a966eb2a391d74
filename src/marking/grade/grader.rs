//! Validates the checks of an assignment, and marks each submission with them.

use std::cell::{RefCell, RefMut};
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use rustc_hash::FxHashSet;

use super::checks::{Checks, DryRun};
use super::definitions::ReadOptions;
use super::file_names::{Likeness, answer_name};
use super::hand_in::{HandIn, prefix};
use super::loading::{LoadSummary, load_submission};
use super::roles::{LoadedFile, Replacement, Role, loaded_files};
use super::sandbox::{CheckFiles, SubmissionFiles};
use super::submission::{ProgramSearch, Submission};
use crate::language::limits::Watch;
use crate::language::term::Name;
use crate::program::files::{Text, read_file};
use crate::program::options::Options;
use crate::render::messages::findings;
use crate::render::{Code, Diagnostic, Reply};
use crate::session::checks::{Check, actual_text};
use crate::session::{Policy, Recorder, Session, Verbosity};
use crate::system::Disk;

/// Nobody would read more notes than this about one submission.
const MAX_NOTES: usize = 5;
/// In a class that is smaller than this, everyone may well fail the same check.
const MIN_CLASS_SIZE: usize = 3;

/// What is to be graded, and how.
pub struct Assignment<'a> {
    pub checks_file: Text,
    /// The checks in that file, none of which has run.
    pub checks: Vec<Check>,
    pub class: &'a [HandIn],
    /// The one program to take from each folder.
    pub wanted_file: Option<&'a Path>,
    /// Whether the phrases around a syntax error count.
    pub is_partial: bool,
    /// How long one submission may take.
    pub timeout: Duration,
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
    checks: Checks,
    class: &'a [HandIn],
    wanted_file: Option<&'a Path>,
    timeout: Duration,
    read_options: ReadOptions,
    loaded_files: Vec<LoadedFile>,
    /// The dry runs so far, by the names of the files that they hide.
    dry_runs: RefCell<BTreeMap<BTreeSet<String>, DryRun>>,
    /// The checks and the submissions, none of which a submission may load.
    off_limits: Rc<FxHashSet<PathBuf>>,
}

/// A run of the checks on a submission.
struct SubmissionRun {
    summary: LoadSummary,
    results: Vec<Check>,
    /// The errors of the submission, and of the phrases beside the checks that are not checks.
    errors: Vec<String>,
    has_timed_out: bool,
}

impl<'a> Grader<'a> {
    pub fn new(assignment: Assignment<'a>, options: Options, watch: Watch) -> Grader<'a> {
        let Assignment { checks_file, checks: listed, class, wanted_file, is_partial, timeout } =
            assignment;
        let paths = class.iter().flat_map(|hand_in| &hand_in.paths).chain(&checks_file.path);
        let off_limits = Rc::new(paths.filter_map(|path| path.canonicalize().ok()).collect());
        let checks = Checks { file: checks_file, listed, options, watch };
        let loaded_files = loaded_files(&checks, wanted_file);
        let checked_names = checked_names(&checks, &loaded_files);
        let read_options = ReadOptions { is_partial, checked_names };
        let dry_runs = RefCell::default();
        Grader {
            checks,
            class,
            wanted_file,
            timeout,
            read_options,
            loaded_files,
            dry_runs,
            off_limits,
        }
    }

    /// Refuses the checks if a model solution would stand in for every submission, or if they need
    /// none at all. If they can be used, it gives the warnings about them.
    pub fn validate_checks(&self) -> Reply<Vec<Diagnostic>> {
        let mut class = Vec::new();
        for hand_in in self.class {
            let submission = self.find_submission(hand_in);
            if submission.programs.iter().any(|program| program.exists()) {
                class.push((hand_in, submission));
            }
        }
        let is_model_never_replaced =
            class.iter().all(|(_, submission)| self.passes_all(&self.namesakes(submission)));
        let mut warnings: Vec<Diagnostic> = Vec::new();
        for (hand_in, submission) in &class {
            let replacement = if is_model_never_replaced {
                self.namesakes(submission)
            } else {
                self.replacement(submission)
            };
            if self.passes_all(&replacement) {
                return Err(findings::empty_passes_all(
                    &hand_in.name,
                    &self.dry_run(&replacement).loaded,
                ));
            }
            let run = self.dry_run(&replacement);
            for warning in run.warnings() {
                if warnings.iter().all(|earlier| earlier.message != warning.message) {
                    warnings.push(warning);
                }
            }
        }
        Ok(warnings)
    }

    pub fn grade(&self, hand_in: &HandIn) -> GradedSubmission {
        let submission = self.find_submission(hand_in);
        let replacement = self.replacement(&submission);
        let run = self.run(hand_in, &submission, &replacement);
        let was_checked = run.results.len() == self.checks.listed.len();
        let has_lost_marks = run.results.iter().any(|check| !check.has_passed);

        let mut doubts = self.doubts_about_marks(&run, &replacement);
        if has_lost_marks {
            doubts.extend(self.doubts_about_lost_marks(hand_in, &submission, &run, &replacement));
        }
        let is_incomplete = run.summary.has_unread_text || !submission.problems.is_empty();
        let needs_attention =
            !was_checked || !doubts.is_empty() || (is_incomplete && has_lost_marks);

        let mut notes = submission.problems;
        let is_zero = was_checked && !run.results.iter().any(|check| check.has_passed);
        if is_zero && notes.is_empty() && run.errors.is_empty() && !run.has_timed_out {
            notes.push(self.reason_for_zero(&run.summary.names));
        }
        let note = joined_notes([notes, doubts, run.errors].concat());
        let checks = if was_checked { run.results } else { self.all_failed(&note) };
        GradedSubmission { name: hand_in.name.clone(), note, checks, was_checked, needs_attention }
    }

    /// Why the marks may be too high or too low.
    fn doubts_about_marks(&self, run: &SubmissionRun, replacement: &Replacement) -> Vec<String> {
        let mut doubts = run.summary.conflicts.clone();
        doubts.extend(replacement.unclear.iter().map(|file| findings::model_or_helper(file)));
        let mut dry_run = self.dry_run(replacement);
        if !dry_run.passed_lines().is_empty() {
            // A file that passes checks by itself may have stood in for these.
            let mut overridden = run.summary.names.clone();
            overridden.retain(|name| self.is_checked(name) && dry_run.defines(name));
            if !overridden.is_empty() {
                doubts.push(findings::overridden(&overridden));
            }
        }
        if run.has_timed_out {
            doubts.push(findings::out_of_time(self.timeout));
        }
        doubts
    }

    /// Why a mark may have been lost although the answer is there.
    fn doubts_about_lost_marks(
        &self,
        hand_in: &HandIn,
        submission: &Submission,
        run: &SubmissionRun,
        replacement: &Replacement,
    ) -> Vec<String> {
        let mut doubts = Vec::new();
        let mut unused = run.summary.unused.clone();
        for file in &submission.others {
            if !file.canonicalize().is_ok_and(|path| run.summary.files.contains(&path)) {
                unused.push(file.file_name().unwrap_or_default().display().to_string());
            }
        }
        if !unused.is_empty() {
            doubts.push(findings::unused(&unused));
        }
        let mut borrowed = run.summary.missing_names.clone();
        borrowed.retain(|name| self.dry_run(replacement).defines(name));
        if !borrowed.is_empty() {
            doubts.push(findings::borrowed(&borrowed));
        }
        if let Some(prefix) = self.prefix_shared_with_others(hand_in) {
            doubts.push(findings::one_of_a_group(&prefix));
        }
        doubts
    }

    /// A file such as `lee_333_and.lp`, beside other files of `lee`, is only a part of a submission.
    fn prefix_shared_with_others(&self, hand_in: &HandIn) -> Option<String> {
        let [path] = &hand_in.paths[..] else { return None };
        let answer = answer_name(path, &self.read_options.checked_names)?;
        let own = prefix(path, 1).filter(|_| answer.likeness == Likeness::Partial)?;
        let mut others = self.class.iter().flat_map(|other| &other.paths);
        let is_shared =
            others.any(|other| other != path && prefix(other, 1).as_ref() == Some(&own));
        if is_shared { Some(own) } else { None }
    }

    fn find_submission(&self, hand_in: &HandIn) -> Submission {
        let search = ProgramSearch {
            wanted: self.wanted_file,
            language: self.checks.options.dialect.language,
            checked_names: &self.read_options.checked_names,
            off_limits: &self.off_limits,
        };
        Submission::find(hand_in, &search)
    }

    fn namesakes(&self, submission: &Submission) -> Replacement {
        Replacement::of(&self.loaded_files, &submission.programs, self.wanted_file)
    }

    fn replacement(&self, submission: &Submission) -> Replacement {
        let mut replacement = self.namesakes(submission);
        if self.passes_all(&replacement) {
            replacement.hide_all_models(&self.loaded_files);
        }
        replacement
    }

    /// Whether an empty submission would pass every check.
    fn passes_all(&self, replacement: &Replacement) -> bool {
        self.dry_run(replacement).passed_lines().len() == self.checks.listed.len()
    }

    fn dry_run(&self, replacement: &Replacement) -> RefMut<'_, DryRun> {
        RefMut::map(self.dry_runs.borrow_mut(), |runs| {
            let entry = runs.entry(replacement.hidden.clone());
            entry.or_insert_with(|| self.checks.dry_run(replacement.hidden.clone()))
        })
    }

    fn is_checked(&self, name: &Name) -> bool {
        self.read_options.checked_names.contains(name)
    }

    /// Loads the submission into a session of its own, and runs the checks there.
    fn run(
        &self,
        hand_in: &HandIn,
        submission: &Submission,
        replacement: &Replacement,
    ) -> SubmissionRun {
        let mut wanted_names = self.read_options.checked_names.clone();
        wanted_names.retain(|name| !self.dry_run(replacement).defines(name));
        let files = SubmissionFiles {
            folder: submission.folder.clone(),
            named: hand_in.paths.iter().filter_map(|path| path.canonicalize().ok()).collect(),
            off_limits: self.off_limits.clone(),
        };
        let mut host = Recorder { files: Box::new(files), ..Recorder::default() };
        let watch = with_timeout(&self.checks.watch, self.timeout);
        let mut session = Session::new(self.checks.options, watch.clone());
        let mut summary = LoadSummary::default();
        // Every error has gone to `host`, so the status adds nothing.
        let _ = session.work(&mut host, Policy::LIBRARY, Verbosity::Silent, |work| {
            summary =
                load_submission(work, &submission.programs, &self.read_options, &wanted_names);
            Ok(())
        });

        let mut results = Vec::new();
        if summary.was_read {
            host.files = Box::new(CheckFiles::hiding(replacement.hidden.clone()));
            for mut result in self.checks.run(&mut session, &mut host) {
                if result.actual.as_ref().is_err_and(|error| error.code == Code::RunInterrupted) {
                    result.actual = Err(findings::check_out_of_time());
                }
                if result.has_comment() {
                    results.push(result);
                } else {
                    host.errors.push(actual_text(&result));
                }
            }
        }
        let has_timed_out = watch.interrupt.load(Ordering::Relaxed);
        SubmissionRun { summary, results, errors: host.errors, has_timed_out }
    }

    /// Why a submission that defines `names`, and has no error, passes no check.
    fn reason_for_zero(&self, names: &[Name]) -> String {
        if names.iter().any(|name| self.is_checked(name)) {
            findings::ALL_WRONG.into()
        } else {
            findings::nothing_defined(names)
        }
    }

    fn all_failed(&self, reason: &str) -> Vec<Check> {
        let mut checks = self.checks.listed.clone();
        for check in &mut checks {
            check.actual = Err(Diagnostic::usage(Code::UnusableSubmission, reason));
        }
        checks
    }
}

/// The names that the checks and their helpers use, in order of spelling.
fn checked_names(checks: &Checks, loaded: &[LoadedFile]) -> Vec<Name> {
    let mut names = checks.names_used_by(checks.file.clone());
    for file in loaded.iter().filter(|file| file.role != Role::Model) {
        if let Ok(text) = read_file(&Disk, &file.path) {
            names.extend(checks.names_used_by(text));
        }
    }
    names.sort_by(|one, other| one.as_str().cmp(other.as_str()));
    names.dedup();
    names
}

/// A watch that interrupts all work once `timeout` has passed.
fn with_timeout(watch: &Watch, timeout: Duration) -> Watch {
    let started = Instant::now();
    let interrupt = Arc::new(AtomicBool::new(false));
    let alarm = Arc::clone(&interrupt);
    let heartbeat = move |_| {
        if started.elapsed() > timeout {
            alarm.store(true, Ordering::Relaxed);
        }
    };
    Watch { platform: watch.platform, interrupt, heartbeat: Some(Rc::new(heartbeat)) }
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
    fn notes_are_few_and_distinct() {
        let notes = ["a", "b", "a", "c", "d", "e", "f"].map(String::from);
        assert_eq!(joined_notes(notes.into()), "a; b; c; d; e");
    }
}
