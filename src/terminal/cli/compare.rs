//! `lambdaplus compare`: builds a student's interpreter, and has it compared with the rules.

use std::ffi::OsString;
use std::process::Command;
use std::time::Duration;

use clap::{Args, ValueEnum, ValueHint};

use super::options::PlainFormat;
use super::progress::progress_bar;
use crate::language::limits::{Budget, Stop, Watch};
use crate::language::syntax::Language;
use crate::language::types::Discipline;
use crate::marking::compare::{
    Build, Habits, Halt, Interpreter, Project, Report, Request, Subject, compare,
};
use crate::marking::generate::Level;
use crate::program::options::Options;
use crate::render::ErrorKind;
use crate::render::messages::comparing;
use crate::session::{Host, Status};
use crate::system::signals::end_by_interrupt;
use crate::system::{Ending, run_child};
use crate::terminal::repl::Console;

/// A build may be waiting for another dune to let go of the project.
const BUILD_TIME: Duration = Duration::from_secs(600);

#[derive(Args)]
pub struct Compare {
    /// Which homework to test [default: the one in this folder]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(2..=5))]
    homework: Option<u8>,
    /// How much of λ+ to try [default: all that it has; lists for a COMMAND]
    #[arg(long, value_enum)]
    level: Option<Extent>,
    /// Compare types instead of values
    #[arg(long)]
    types: bool,
    /// How many programs to try [default: 300 or more]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    runs: Option<u32>,
    /// Repeat the programs of an earlier run [default: random]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// How long one program may take
    #[arg(long, value_name = "SECONDS", default_value = "5", value_parser = seconds)]
    timeout: Duration,
    /// The form of the report
    #[arg(long, value_enum, default_value_t)]
    format: PlainFormat,
    /// The interpreter, if not this folder's. A program's file replaces `{}`, or comes last
    #[arg(last = true, value_name = "COMMAND", value_hint = ValueHint::CommandName)]
    command: Vec<OsString>,
    /// Whether `--typing` was given, and is not just at its default.
    #[arg(skip)]
    pub has_typing: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum Extent {
    Functions,
    Lists,
    Sums,
}

fn seconds(word: &str) -> Result<Duration, &'static str> {
    let duration = word.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.filter(|duration| !duration.is_zero()).ok_or("expected a number above 0")
}

impl Compare {
    fn request(&self, project: Option<&Project>, options: Options) -> Request {
        let homework = self.homework.or(project.and_then(Project::homework));
        let has_choices = self.level.is_some() || self.has_typing || options.typed;
        let subject = match homework {
            _ if self.types => Subject::Types,
            Some(4..) => Subject::Types,
            None if project.is_some() => Subject::Newest,
            None if !has_choices => Subject::Printed,
            _ => Subject::Values,
        };
        let level = match (self.level, homework) {
            (Some(Extent::Functions), _) | (None, Some(2)) => Level::Functions,
            (Some(Extent::Lists), _) => Level::Lists,
            (None, None) if project.is_none() => Level::Lists,
            _ => Level::Sums,
        };
        let discipline = match homework {
            _ if self.has_typing => Some(options.typing),
            Some(4) => Some(Discipline::Annotated),
            Some(5) => Some(Discipline::Mono),
            _ => None,
        };
        Request { subject, level, discipline, only_well_typed: options.typed }
    }
}

pub fn run(arguments: &Compare, options: Options, console: &mut Console) -> Status {
    if options.dialect.language != Language::Plus {
        return Err(console.fail(&comparing::only_for_plus()));
    }
    // Ctrl-C must not end the process before the child and the folder are gone.
    console.outlive_reader();
    console.keep_running_on_any_signal();
    let watch = Watch { heartbeat: None, ..console.watch() };
    let (project, words) = locate(&arguments.command, &watch, console)?;
    let name = words[0].to_string_lossy();
    let folder = tempfile::tempdir()
        .map_err(|error| console.fail(&comparing::cannot_start(&name, error)))?;
    let mut interpreter = Interpreter::new(
        &words,
        folder.path().join("program.lp"),
        arguments.timeout,
        &watch.interrupt,
    );
    let (request, budget) =
        (arguments.request(project.as_ref(), options), Budget::new(options.limits, watch.clone()));
    let seed = arguments.seed.unwrap_or_else(|| fastrand::u64(..1_000_000));
    let report =
        Report { seed, timeout: arguments.timeout, screen: console.screen(), watch: &watch };
    let outcome = Habits::learn(&mut interpreter, &request, &budget).and_then(|habits| {
        if arguments.format == PlainFormat::Text {
            console.say(&report.screen.wrapped(&habits.summary(), ""));
        }
        let bar = progress_bar(1, "Comparing");
        let progress = |done: usize, all: usize| {
            bar.set_length(all as u64);
            bar.set_position(done as u64);
        };
        let runs = arguments.runs.map(|runs| runs as usize);
        compare(habits, &mut interpreter, runs, seed, &progress, &budget)
    });
    drop(folder);
    let comparison = match outcome {
        Ok(comparison) => comparison,
        Err(Halt::Stopped(Stop::Interrupted)) => end_by_interrupt(),
        Err(Halt::Stopped(stop)) => return Err(console.fail(&stop.into())),
        Err(Halt::CannotStart(error)) => {
            return Err(console.fail(&comparing::cannot_start(&name, error)));
        }
        Err(Halt::WrongSetUp(trial)) => return Err(console.fail(&report.wrong_set_up(&trial))),
    };
    console.show(&match arguments.format {
        PlainFormat::Json => format!("{}\n", report.json(&comparison)),
        PlainFormat::Text => report.text(&comparison),
    })?;
    if comparison.findings.is_empty() { Ok(()) } else { Err(ErrorKind::Runtime) }
}

/// How to call the interpreter, which is built first if dune is to make it. Without a command it
/// is the one of the project that we are in.
fn locate(
    given: &[OsString],
    watch: &Watch,
    console: &mut Console,
) -> Result<(Option<Project>, Vec<OsString>), ErrorKind> {
    let here = std::env::current_dir().unwrap_or_default();
    let (project, build) = if given.is_empty() {
        let project =
            Project::around(&here).ok_or_else(|| console.fail(&comparing::no_project()))?;
        let build = project.build().ok_or_else(|| console.fail(&comparing::no_interpreter()))?;
        (Some(project), build)
    } else {
        let Some(build) = Build::instead_of_exec(given, &here) else {
            return Ok((None, given.into()));
        };
        (None, build)
    };
    let spinner = progress_bar(1, "Building");
    spinner.tick();
    let built = run_child(
        Command::new(&build.words[0]).args(&build.words[1..]),
        BUILD_TIME,
        &watch.interrupt,
    );
    drop(spinner);
    match built {
        Err(error) => Err(console.fail(&comparing::no_dune(error))),
        Ok(None) => end_by_interrupt(),
        Ok(Some(printed)) if printed.ending != Ending::Success => {
            Err(console.fail(&comparing::failed_build(&(printed.out + &printed.err))))
        }
        Ok(Some(_)) => match build.command() {
            Some(words) => Ok((project, words)),
            None if project.is_none() => Ok((None, given.into())),
            None => Err(console.fail(&comparing::no_interpreter())),
        },
    }
}
