//! `lambdaplus compare`: builds a student's interpreter, and compares it with the rules.

use std::ffi::OsString;
use std::time::Duration;

use clap::{Args, ValueEnum, ValueHint};

use super::inputs::seconds;
use super::options::PlainFormat;
use super::progress::progress_bar;
use crate::language::limits::{Budget, Stop, Watch};
use crate::language::syntax::Language;
use crate::language::types::Discipline;
use crate::marking::compare::{
    CompareError, Comparison, ComparisonReport, Profile, Sampling, StudentInterpreter, TestRequest,
    TestTarget, compare,
};
use crate::marking::generate::Level;
use crate::program::options::Options;
use crate::render::ErrorKind;
use crate::render::messages::comparing;
use crate::session::{Host, Status};
use crate::system::ChildExit;
use crate::system::dune::{DuneBuild, DuneProject};
use crate::system::signals::end_by_interrupt;
use crate::terminal::repl::Console;

#[derive(Args)]
pub struct Compare {
    /// Which homework to test [default: the one in this folder]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(2..=5))]
    homework: Option<u8>,
    /// How much of λ+ to try [default: all that it has; lists for a COMMAND]
    #[arg(long, value_enum)]
    level: Option<LevelArgument>,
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
    /// The command that runs your interpreter [default: the one built in this folder].
    /// Each program's file name replaces `{}`, or is added at the end
    #[arg(last = true, value_name = "COMMAND", value_hint = ValueHint::CommandName)]
    command: Vec<OsString>,
    /// Whether `--typing` was given, and is not just at its default.
    #[arg(skip)]
    pub has_typing: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum LevelArgument {
    Functions,
    Lists,
    Sums,
}

impl Compare {
    /// `project` is the one that is tested, if no command is given.
    fn request(&self, project: Option<&DuneProject>, options: Options) -> TestRequest {
        let homework = self.homework.or(project.and_then(homework_of));
        let has_choices = self.level.is_some() || self.has_typing || options.typed;
        let target = match homework {
            _ if self.types => TestTarget::Types,
            Some(4..) => TestTarget::Types,
            // With `--typed`, the rules only choose which programs are evaluated.
            None if self.has_typing && !options.typed => TestTarget::Types,
            None if project.is_some() => TestTarget::TypesOrElseValues,
            None if !has_choices => TestTarget::WhateverIsPrinted,
            _ => TestTarget::Values,
        };
        let level = match self.level {
            Some(LevelArgument::Functions) => Level::Functions,
            Some(LevelArgument::Lists) => Level::Lists,
            Some(LevelArgument::Sums) => Level::Sums,
            None if homework == Some(2) => Level::Functions,
            None if homework.is_none() && project.is_none() && !self.has_typing => Level::Lists,
            None => Level::Sums,
        };
        let discipline = match homework {
            _ if self.has_typing => Some(options.typing),
            Some(4) => Some(Discipline::Annotated),
            Some(5) if self.command.iter().any(|word| word == "-poly") => Some(Discipline::Poly),
            Some(5) => Some(Discipline::Mono),
            _ => None,
        };
        let required_level = match homework {
            _ if self.level.is_some() => level,
            Some(3..) => Level::Lists,
            _ => Level::Functions,
        };
        TestRequest { target, level, required_level, discipline, only_well_typed: options.typed }
    }
}

/// Homeworks 4 and 5 each add a file. The interpreter's answers cannot tell which homework it is
/// while that file is still unwritten.
fn homework_of(project: &DuneProject) -> Option<u8> {
    if project.has_file("typeinfer.ml") {
        Some(5)
    } else if project.has_file("typecheck.ml") {
        Some(4)
    } else {
        None
    }
}

pub fn run(arguments: &Compare, options: Options, console: &mut Console) -> Status {
    if options.dialect.language != Language::Plus {
        return Err(console.fail(&comparing::only_for_plus()));
    }
    // Ctrl-C must not end the process before the child and its temporary file are gone.
    console.outlive_reader();
    console.keep_running_on_any_signal();
    let watch = Watch { heartbeat: None, ..console.watch() };

    let project = if arguments.command.is_empty() {
        Some(DuneProject::current().ok_or_else(|| console.fail(&comparing::no_project()))?)
    } else {
        None
    };
    let command = match &project {
        Some(project) => command_of_project(project, &watch, console)?,
        None => without_dune_exec(&arguments.command, &watch, console)?,
    };
    let request = arguments.request(project.as_ref(), options);
    let budget = Budget::new(options.limits, watch.clone());
    let report = ComparisonReport {
        seed: arguments.seed.unwrap_or_else(|| fastrand::u64(..1_000_000)),
        timeout: arguments.timeout,
        screen: console.screen(),
        watch: &watch,
    };

    let comparison = match test(arguments, &command, &request, &report, &budget, console) {
        Ok(comparison) => comparison,
        Err(CompareError::Stopped(Stop::Interrupted)) => end_by_interrupt(),
        Err(CompareError::Stopped(stop)) => return Err(console.fail(&stop.into())),
        Err(CompareError::CannotStart(error)) => {
            let name = command[0].to_string_lossy();
            return Err(console.fail(&comparing::cannot_start(&name, error)));
        }
        Err(CompareError::WrongSetUp(result)) => {
            return Err(console.fail(&report.wrong_set_up(&result)));
        }
    };
    console.show(&match arguments.format {
        PlainFormat::Json => format!("{}\n", report.json(&comparison)),
        PlainFormat::Text => report.text(&comparison),
    })?;
    if comparison.has_findings() {
        return Err(ErrorKind::Runtime);
    }
    match ComparisonReport::untested(&comparison, &request) {
        Some(error) => Err(console.fail(&error)),
        None => Ok(()),
    }
}

/// Tests the interpreter that `command` calls. Its temporary file is gone when this returns.
fn test(
    arguments: &Compare,
    command: &[OsString],
    request: &TestRequest,
    report: &ComparisonReport,
    budget: &Budget,
    console: &mut Console,
) -> Result<Comparison, CompareError> {
    let mut interpreter =
        StudentInterpreter::new(command, arguments.timeout, &report.watch.interrupt)?;
    let profile = Profile::detect(&mut interpreter, request, budget)?;
    if arguments.format == PlainFormat::Text {
        console.say(&report.screen.wrapped(&profile.summary(), ""));
    }
    let bar = progress_bar(1, "Comparing");
    let show_progress = |done: usize, all: usize| {
        bar.set_length(all as u64);
        bar.set_position(done as u64);
    };
    let sampling = Sampling { runs: arguments.runs.map(|runs| runs as usize), seed: report.seed };
    compare(profile, &mut interpreter, sampling, &show_progress, budget)
}

/// Builds the interpreter of `project`, and gives the command that calls it.
fn command_of_project(
    project: &DuneProject,
    watch: &Watch,
    console: &mut Console,
) -> Result<Vec<OsString>, ErrorKind> {
    if let Some(build) = project.interpreter_build() {
        run_build(&build, watch, console)?;
        if let Some(command) = build.interpreter_command() {
            return Ok(command);
        }
    }
    Err(console.fail(&comparing::no_interpreter()))
}

/// If `given` is a `dune exec`, this builds its program once and gives a command that calls that
/// directly. Any other command stays as it is.
fn without_dune_exec(
    given: &[OsString],
    watch: &Watch,
    console: &mut Console,
) -> Result<Vec<OsString>, ErrorKind> {
    if let Some(build) = DuneBuild::instead_of_exec(given) {
        run_build(&build, watch, console)?;
        if let Some(command) = build.interpreter_command() {
            return Ok(command);
        }
    }
    Ok(given.into())
}

fn run_build(build: &DuneBuild, watch: &Watch, console: &mut Console) -> Status {
    let spinner = progress_bar(1, "Building");
    spinner.tick();
    let outcome = build.run(&watch.interrupt);
    drop(spinner);
    match outcome {
        Err(error) => Err(console.fail(&comparing::no_dune(error))),
        Ok(None) => end_by_interrupt(),
        Ok(Some(printed)) if printed.exit == ChildExit::Success => Ok(()),
        Ok(Some(printed)) => {
            Err(console.fail(&comparing::failed_build(&(printed.out + &printed.err))))
        }
    }
}
