//! `lambdaplus grade`: one file of checks, on each of many submissions.

use std::path::PathBuf;

use clap::{Args, ValueEnum, ValueHint};

use super::inputs::CallOptions;
use super::progress::progress_bar;
use crate::language::limits::Watch;
use crate::language::syntax::Sources;
use crate::marking::grade::{Assignment, Graded, Grader, failed_by_all, report};
use crate::program::files::read_file;
use crate::render::harmless;
use crate::render::messages::{checks, findings};
use crate::session::checks::for_checking;
use crate::session::{Host, Session, Status};
use crate::terminal::repl::Console;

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
    /// Let the phrases around a syntax error count
    #[arg(long)]
    partial: bool,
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

pub fn run(arguments: &Grade, call: CallOptions, console: &mut Console) -> Status {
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
    let options = for_checking(call.for_file(&arguments.checks));
    let watch = Watch { heartbeat: None, ..console.watch() };
    // It is read once, so that it may come from a pipe.
    let text =
        read_file(console.files(), &arguments.checks).map_err(|error| console.fail(&error))?;
    let blank = Session::new(options, watch.clone()).list_checks(&text, console)?;
    if blank.is_empty() {
        return Err(console.fail(&checks::nothing_to_check(1)));
    }
    let (submissions, file) = (&arguments.submissions, arguments.file.as_deref());
    let grader = Grader::new(
        Assignment { checks: text, blank, submissions, file, is_partial: arguments.partial },
        options,
        watch,
    );
    for warning in grader.prove().map_err(|error| console.fail(&error))? {
        console.report(&warning, &Sources::default());
    }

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
    console.show(&report)?;
    let failed = failed_by_all(&class);
    if !failed.is_empty() {
        console.report(&findings::nobody_passes(&failed), &Sources::default());
    }
    Ok(())
}
