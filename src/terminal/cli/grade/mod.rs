//! `lambdaplus grade`: one file of checks, on each of many submissions.

mod report;
mod submission;

use std::path::{Path, PathBuf};
use std::rc::Rc;

use clap::{Args, ValueEnum, ValueHint};

use super::progress::progress_bar;
use super::test::{actual_text, for_checking};
use crate::language::limits::Watch;
use crate::language::syntax::Language;
use crate::program::options::Options;
use crate::render::messages::{checks, findings};
use crate::render::{Code, Diagnostic, ErrorKind, harmless};
use crate::session::{Check, Host, Recorder, Session, Status};
use crate::terminal::repl::Console;
use submission::{Confined, WithoutModel, program_of};

/// More errors of one submission than this would not be read.
const MAX_NOTES: usize = 5;

#[derive(Args)]
pub struct Grade {
    /// A file of `// expect:` checks
    #[arg(value_hint = ValueHint::FilePath)]
    checks: PathBuf,
    /// Files, or folders that each hold one program
    #[arg(required = true, value_name = "SUBMISSION", value_hint = ValueHint::AnyPath)]
    submissions: Vec<PathBuf>,
    /// The program to take from a folder that holds several
    #[arg(long, value_name = "NAME")]
    file: Option<PathBuf>,
    /// The form of the report
    #[arg(long, value_enum, default_value_t)]
    format: GradeFormat,
    /// When students see the tests, in Gradescope
    #[arg(long, value_name = "WORD", value_parser = ["visible", "hidden", "after_due_date", "after_published"])]
    visibility: Option<String>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
enum GradeFormat {
    #[default]
    Text,
    Csv,
    Json,
    Gradescope,
}

struct Graded {
    name: String,
    /// Why it scores nothing, or what went wrong apart from the checks.
    note: String,
    /// The same checks for every submission.
    checks: Vec<Check>,
    has_run: bool,
}

struct Grader<'a> {
    arguments: &'a Grade,
    options: Options,
    watch: Watch,
    /// The checks as they come out with no submission.
    blank: Vec<Check>,
    /// The checks and the submissions, none of which a submission may load.
    off_limits: Rc<[PathBuf]>,
}

pub fn run(
    arguments: &Grade,
    options: Options,
    language: Option<Language>,
    console: &mut Console,
) -> Status {
    match arguments.format {
        GradeFormat::Gradescope if arguments.submissions.len() > 1 => {
            return Err(console.fail(&findings::one_submission_only()));
        }
        GradeFormat::Gradescope => {}
        _ if arguments.visibility.is_some() => {
            return Err(console.fail(&findings::visibility_needs_gradescope()));
        }
        _ => {}
    }
    let mut options = for_checking(options);
    options.dialect.language =
        language.or(Language::of_path(&arguments.checks)).unwrap_or_default();
    let watch = Watch { heartbeat: None, ..console.watch() };
    let blank = Session::new(options, watch.clone()).list_checks(&arguments.checks, console)?;
    if blank.is_empty() {
        return Err(console.fail(&checks::nothing_to_check(1)));
    }
    let off_limits = arguments
        .submissions
        .iter()
        .chain([&arguments.checks])
        .filter_map(|path| path.canonicalize().ok())
        .collect();
    let grader = Grader { arguments, options, watch, blank, off_limits };

    let progress = progress_bar(arguments.submissions.len(), "Grading");
    let grade = |path: &PathBuf| {
        progress.set_message(harmless(&path.to_string_lossy()));
        let graded = grader.grade(path);
        progress.inc(1);
        graded
    };
    let class: Vec<Graded> = arguments.submissions.iter().map(grade).collect();
    progress.finish_and_clear();
    let report = match arguments.format {
        GradeFormat::Text => report::text(&class, console.screen().palette),
        GradeFormat::Csv => report::csv(&class),
        GradeFormat::Json => report::json(&class, &arguments.checks),
        GradeFormat::Gradescope => report::gradescope(&class[0], arguments.visibility.as_deref()),
    };
    console.print(&report).map_err(|_| ErrorKind::Interrupted)
}

impl Grader<'_> {
    fn grade(&self, path: &Path) -> Graded {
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
        let (program, folder) = program_of(path, self.arguments.file.as_deref(), language)
            .map_err(|error| error.message)?;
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
            checks: self.arguments.checks.clone(),
            name: program.file_name().unwrap_or_default().into(),
        });
        let (checks, others): (Vec<_>, Vec<_>) = session
            .grade(&self.arguments.checks, &mut host)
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
