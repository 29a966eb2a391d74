//! Proving the checks, and marking one submission with them.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::adoption::{Adopted, adopt};
use super::definitions::Terms;
use super::handin::{Handin, name_key};
use super::sandbox::{Confined, WithoutModel};
use crate::language::limits::Watch;
use crate::language::term::Name;
use crate::program::files::Text;
use crate::program::options::Options;
use crate::render::messages::findings;
use crate::render::{Code, Diagnostic, Reply};
use crate::session::checks::{Check, Purpose, actual_text};
use crate::session::{Policy, Recorder, Session, Verbosity};

/// More errors of one submission than this would not be read.
const MAX_NOTES: usize = 5;
/// Fewer than this may well all be wrong.
const LEAST_CLASS: usize = 3;

pub struct Graded {
    pub name: String,
    /// Why it scores nothing, or what went wrong apart from the checks.
    pub note: String,
    /// The same checks for every submission.
    pub checks: Vec<Check>,
    pub has_run: bool,
    /// Whether its marks may come from how it was handed in, and not from its answers.
    pub needs_attention: bool,
}

pub struct Grader<'a> {
    checks: Text,
    /// The checks as they come out with no submission.
    blank: Vec<Check>,
    /// The program to take from a folder.
    file: Option<&'a Path>,
    terms: Terms,
    options: Options,
    watch: Watch,
    /// The checks and the submissions, none of which a submission may load.
    off_limits: Rc<FxHashSet<PathBuf>>,
    submissions: &'a [PathBuf],
}

/// What is to be graded, and how.
pub struct Assignment<'a> {
    pub checks: Text,
    pub blank: Vec<Check>,
    pub submissions: &'a [PathBuf],
    pub file: Option<&'a Path>,
    pub is_partial: bool,
}

/// What the checks make of an empty submission.
struct DryRun {
    checks: Vec<Check>,
    loaded: Vec<PathBuf>,
}

impl<'a> Grader<'a> {
    pub fn new(assignment: Assignment<'a>, options: Options, watch: Watch) -> Grader<'a> {
        let Assignment { checks, blank, submissions, file, is_partial } = assignment;
        let code = checks
            .text
            .lines()
            .filter(|line| !line.trim_start().starts_with(['#', ':']))
            .filter_map(|line| line.split("//").next());
        let words: BTreeSet<&str> = code
            .flat_map(|line| line.split(|c: char| !c.is_alphanumeric() && !"_'".contains(c)))
            .collect();
        let terms = Terms { is_partial, words: words.into_iter().map(Name::new).collect() };
        let off_limits = submissions
            .iter()
            .chain(&checks.path)
            .filter_map(|path| path.canonicalize().ok())
            .collect();
        Grader {
            checks,
            blank,
            file,
            terms,
            options,
            watch,
            off_limits: Rc::new(off_limits),
            submissions,
        }
    }

    fn handin(&self, path: &Path) -> Handin {
        Handin::at(path, self.file, self.options.dialect.language, &self.terms.words, |inside| {
            self.off_limits.contains(inside)
        })
    }

    /// The files that the checks do not load for this submission, since it stands in for them.
    fn own_names(&self, handin: &Handin) -> BTreeSet<String> {
        handin.programs.iter().map(PathBuf::as_path).chain(self.file).map(name_key).collect()
    }

    fn dry_run(&self, names: BTreeSet<String>) -> DryRun {
        let files = WithoutModel { names, ..WithoutModel::default() };
        let loaded = files.loaded.clone();
        let mut host = Recorder { files: Box::new(files), ..Recorder::default() };
        let checks = Session::new(self.options, self.watch.clone()).check(
            Ok(self.checks.clone()),
            Purpose::Grade,
            &mut host,
        );
        DryRun { checks, loaded: loaded.take() }
    }

    /// Refuses checks that an empty file would pass, in the place of any submission. Gives warnings.
    pub fn prove(&self) -> Reply<Vec<Diagnostic>> {
        let loads: BTreeSet<String> =
            self.dry_run(BTreeSet::new()).loaded.iter().map(|path| name_key(path)).collect();
        let (mut tried, mut warnings) = (FxHashSet::default(), Vec::<Diagnostic>::new());
        for path in self.submissions {
            let handin = self.handin(path);
            let names = &self.own_names(&handin) & &loads;
            if !handin.programs.iter().any(|program| program.exists())
                || !tried.insert(names.clone())
            {
                continue;
            }
            let DryRun { checks, loaded } = self.dry_run(names);
            let passed: Vec<usize> =
                checks.iter().filter(|check| check.has_passed).map(|check| check.line).collect();
            if passed.len() == self.blank.len() {
                return Err(findings::empty_passes_all(path, &loaded));
            }
            let failed_loads =
                checks.iter().filter(|check| check.expected.is_none()).filter(|check| {
                    check.actual.as_ref().is_err_and(|error| error.code == Code::UnreadableFile)
                });
            let new =
                failed_loads.map(|check| findings::failed_load(check.line, &actual_text(check)));
            for warning in new
                .chain((!passed.is_empty()).then(|| findings::empty_passes_some(&passed, &loaded)))
            {
                warnings.extend(
                    warnings
                        .iter()
                        .all(|known| known.message != warning.message)
                        .then_some(warning),
                );
            }
        }
        Ok(warnings)
    }

    pub fn grade(&self, path: &Path) -> Graded {
        let (name, handin) = (path.display().to_string(), self.handin(path));
        let mut session = Session::new(self.options, self.watch.clone());
        let named = path.canonicalize().unwrap_or_default();
        let confined =
            Confined { folder: handin.folder.clone(), named, off_limits: self.off_limits.clone() };
        let (mut host, mut adopted) =
            (Recorder { files: Box::new(confined), ..Recorder::default() }, Adopted::default());
        let _ = session.work(&mut host, Policy::LIBRARY, Verbosity::Silent, |work| {
            adopted = adopt(work, &handin.programs, &self.terms);
            Ok(())
        });
        host.files =
            Box::new(WithoutModel { names: self.own_names(&handin), ..WithoutModel::default() });
        let results = if adopted.is_read {
            session.check(Ok(self.checks.clone()), Purpose::Grade, &mut host)
        } else {
            Vec::new()
        };
        let (checks, others): (Vec<_>, Vec<_>) =
            results.into_iter().partition(|check| check.expected.is_some());

        let has_run = checks.len() == self.blank.len();
        let has_gap = adopted.has_gap || !handin.obstacles.is_empty();
        let needs_attention = !has_run
            || !adopted.conflicts.is_empty()
            || (has_gap && checks.iter().any(|check| !check.has_passed));
        let mut notes = Vec::new();
        for note in [handin.obstacles, adopted.conflicts, host.errors]
            .concat()
            .into_iter()
            .chain(others.iter().map(actual_text))
        {
            notes.extend((notes.len() < MAX_NOTES && !notes.contains(&note)).then_some(note));
        }
        if has_run && notes.is_empty() && !checks.iter().any(|check| check.has_passed) {
            let is_used = adopted.names.iter().any(|name| self.terms.words.contains(name));
            notes.push(if is_used {
                findings::ALL_WRONG.into()
            } else {
                findings::nothing_defined(&adopted.names)
            });
        }
        let note = notes.join("; ");
        let failed = |check: &Check| Check {
            actual: Err(Diagnostic::usage(Code::UnusableSubmission, &note)),
            ..check.clone()
        };
        let checks = if has_run { checks } else { self.blank.iter().map(failed).collect() };
        Graded { name, note, checks, has_run, needs_attention }
    }
}

/// The lines of the checks that a whole class has failed. A slip in a check is then likely.
pub fn failed_by_all(class: &[Graded]) -> Vec<usize> {
    let read: Vec<&Graded> = class.iter().filter(|graded| graded.has_run).collect();
    let checks = read
        .iter()
        .skip(LEAST_CLASS - 1)
        .take(1)
        .flat_map(|graded| graded.checks.iter().enumerate());
    checks
        .filter(|(index, _)| read.iter().all(|graded| !graded.checks[*index].has_passed))
        .map(|(_, check)| check.line)
        .collect()
}
