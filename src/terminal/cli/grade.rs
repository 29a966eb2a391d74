//! `lambdaplus grade`: reads its arguments, grades each submission and prints the report.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, ValueEnum, ValueHint};

use super::inputs::{CallOptions, seconds};
use super::progress::progress_bar;
use crate::language::limits::Watch;
use crate::language::syntax::Sources;
use crate::marking::grade::{Assignment, GradedSubmission, Grader, HandIn, failed_by_all, report};
use crate::program::files::read_file;
use crate::render::harmless;
use crate::render::messages::{checks, findings};
use crate::session::checks::for_checking;
use crate::session::{Host, Session, Status};
use crate::terminal::repl::Console;

const VISIBILITIES: [&str; 4] = ["visible", "hidden", "after_due_date", "after_published"];

#[derive(Args)]
pub struct Grade {
    /// A file of `// expect:` checks
    #[arg(value_hint = ValueHint::FilePath)]
    checks: PathBuf,
    /// Files, or folders of programs
    #[arg(required = true, value_name = "SUBMISSION", value_hint = ValueHint::AnyPath)]
    submissions: Vec<PathBuf>,
    /// The one program to take from each folder
    #[arg(long, value_name = "NAME")]
    file: Option<PathBuf>,
    /// Grade the rest of a file that has a syntax error
    #[arg(long)]
    partial: bool,
    /// Grade files together if their names agree up to the first underscore, or the Nth
    #[arg(long, value_name = "N", num_args = 0..=1, require_equals = true, default_missing_value = "1")]
    group: Option<NonZeroUsize>,
    /// How long one submission may take. It keeps the marks that it has by then
    #[arg(long, value_name = "SECONDS", default_value = "480", value_parser = seconds)]
    timeout: Duration,
    /// The form of the report
    #[arg(long, value_enum, default_value_t)]
    format: GradeFormat,
    /// When students see the tests, in Gradescope
    #[arg(long, value_name = "WORD", value_parser = VISIBILITIES)]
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

pub fn run(arguments: &Grade, call: CallOptions, console: &mut Console) -> Status {
    let is_gradescope = arguments.format == GradeFormat::Gradescope;
    let hand_ins = match arguments.group {
        Some(parts) => HandIn::grouped(&arguments.submissions, parts.get()),
        None => HandIn::each_alone(&arguments.submissions),
    };
    if is_gradescope && hand_ins.len() > 1 {
        return Err(console.fail(&findings::one_submission_only()));
    }
    if !is_gradescope && arguments.visibility.is_some() {
        return Err(console.fail(&findings::visibility_needs_gradescope()));
    }
    let mut options = for_checking(call.for_file(&arguments.checks));
    options.omits_calls = true;
    let watch = Watch { heartbeat: None, ..console.watch() };

    // The checks are read only once, so that they may come from a pipe.
    let checks_file =
        read_file(console.files(), &arguments.checks).map_err(|error| console.fail(&error))?;
    let checks = Session::new(options, watch.clone()).list_checks(&checks_file, console)?;
    if checks.is_empty() {
        return Err(console.fail(&checks::nothing_to_check(1)));
    }
    let assignment = Assignment {
        checks_file,
        checks,
        class: &hand_ins,
        wanted_file: arguments.file.as_deref(),
        is_partial: arguments.partial,
        timeout: arguments.timeout,
    };
    let grader = Grader::new(assignment, options, watch);
    for warning in grader.validate_checks().map_err(|error| console.fail(&error))? {
        console.report(&warning, &Sources::default());
    }

    let class = grade_all(&grader, &hand_ins);
    let report = match arguments.format {
        GradeFormat::Text => report::text(&class, console.screen().palette),
        GradeFormat::Csv => report::csv(&class),
        GradeFormat::Json => report::json(&class, &arguments.checks),
        GradeFormat::Gradescope => report::gradescope(&class[0], arguments.visibility.as_deref()),
    };
    console.show(&report)?;
    let failed = failed_by_all(&class);
    if !failed.is_empty() {
        console.report(&findings::nobody_passes(&failed), &Sources::default());
    }
    Ok(())
}

fn grade_all(grader: &Grader, hand_ins: &[HandIn]) -> Vec<GradedSubmission> {
    let progress = progress_bar(hand_ins.len(), "Grading");
    let mut class = Vec::new();
    for hand_in in hand_ins {
        progress.set_message(harmless(&hand_in.name));
        class.push(grader.grade(hand_in));
        progress.inc(1);
    }
    progress.finish_and_clear();
    class
}
