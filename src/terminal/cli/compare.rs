//! `lambdaplus compare`: runs a student's interpreter, and reports where it leaves the rules.

use std::ffi::OsString;
use std::io;
use std::path::PathBuf;
use std::process::Command;
use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};

use clap::{Args, ValueEnum, ValueHint};
use indicatif::ProgressBar;
use serde_json::json;

use super::options::PlainFormat;
use super::progress::progress_bar;
use crate::language::limits::{Budget, Stop, Watch};
use crate::language::outcome::Rule;
use crate::language::syntax::Language;
use crate::marking::compare::{Answer, Candidate, Comparison, Finding, Syllabus, compare};
use crate::marking::generate::Level;
use crate::program::files::Text;
use crate::program::options::{Options, View, ViewOptions};
use crate::render::messages::findings;
use crate::render::values::brief_type;
use crate::render::{ErrorKind, Screen, Style, fit, harmless, rule_names};
use crate::session::{Host, Recorder, Session, Status};
use crate::system::{Ending, Transcript, run_child};
use crate::terminal::repl::{Console, end_by_interrupt};

/// Shrinking stops after this long, with the smallest program so far.
const SHRINKING_TIME: Duration = Duration::from_secs(8);
/// While shrinking, a run gets at least this, and several times what the slowest good run took.
const LEAST_PATIENCE: Duration = Duration::from_millis(200);
/// How much of what a command printed is shown.
const LINES_SHOWN: usize = 8;

#[derive(Args)]
pub struct Compare {
    /// How much of λ+ the interpreter has
    #[arg(long, value_enum, default_value = "lists")]
    level: Homework,
    /// Compare types instead of values
    #[arg(long)]
    types: bool,
    /// How many programs to try
    #[arg(long, value_name = "N", default_value_t = 300, value_parser = clap::value_parser!(u32).range(1..))]
    runs: u32,
    /// Repeat the programs of an earlier run [default: random]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// How long one program may take
    #[arg(long, value_name = "SECONDS", default_value = "5", value_parser = seconds)]
    timeout: Duration,
    /// The form of the report
    #[arg(long, value_enum, default_value_t)]
    format: PlainFormat,
    /// The interpreter. A program's file replaces `{}`, or comes last
    #[arg(required = true, last = true, value_name = "COMMAND", value_hint = ValueHint::CommandName)]
    command: Vec<OsString>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Homework {
    Functions,
    Lists,
    Sums,
}

fn seconds(word: &str) -> Result<Duration, &'static str> {
    let duration = word.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.filter(|duration| !duration.is_zero()).ok_or("expected a number above 0")
}

struct StudentCommand<'a> {
    arguments: &'a Compare,
    file: PathBuf,
    interrupt: &'a AtomicBool,
    progress: ProgressBar,
    slowest: Duration,
    shrinking_since: Option<Instant>,
    /// Why the command could not be run. That ends the comparison as an interruption does.
    error: Option<io::Error>,
}

impl StudentCommand<'_> {
    fn command(&self) -> Command {
        let (words, file) = (&self.arguments.command, self.file.to_string_lossy());
        let has_hole = |word: &OsString| word.to_str().is_some_and(|word| word.contains("{}"));
        let filled = |word: &OsString| {
            if has_hole(word) {
                word.to_string_lossy().replace("{}", &file).into()
            } else {
                word.clone()
            }
        };
        let mut command = Command::new(&words[0]);
        command
            .args(words[1..].iter().map(filled))
            .args((!words[1..].iter().any(has_hole)).then_some(&self.file));
        command
    }

    fn run_within(&mut self, program: &str, timeout: Duration) -> Result<Transcript, Stop> {
        let (started, written) =
            (Instant::now(), std::fs::write(&self.file, format!("{program}\n")));
        let outcome =
            written.and_then(|()| run_child(&mut self.command(), timeout, self.interrupt));
        let printed = outcome
            .map_err(|error| self.error = Some(error))
            .ok()
            .flatten()
            .ok_or(Stop::Interrupted)?;
        if printed.ending == Ending::Success {
            self.slowest = self.slowest.max(started.elapsed());
        }
        Ok(printed)
    }
}

impl Candidate for StudentCommand<'_> {
    fn run(&mut self, program: &str) -> Result<Transcript, Stop> {
        self.progress.inc(self.shrinking_since.is_none().into());
        self.run_within(program, self.arguments.timeout)
    }

    fn retry(&mut self, program: &str) -> Result<Option<Transcript>, Stop> {
        if self.shrinking_since.get_or_insert_with(Instant::now).elapsed() > SHRINKING_TIME {
            return Ok(None);
        }
        self.progress.set_message(format!("shrinking: {program}"));
        self.run_within(program, (5 * self.slowest).max(LEAST_PATIENCE).min(self.arguments.timeout))
            .map(Some)
    }
}

pub fn run(arguments: &Compare, options: Options, console: &mut Console) -> Status {
    if options.dialect.language != Language::Plus {
        return Err(console.fail(&findings::only_for_plus()));
    }
    let level = match arguments.level {
        Homework::Functions => Level::Functions,
        Homework::Lists => Level::Lists,
        Homework::Sums => Level::Sums,
    };
    let syllabus = Syllabus {
        level,
        discipline: options.typing,
        only_well_typed: options.typed,
        compares_types: arguments.types,
    };
    let seed = arguments.seed.unwrap_or_else(|| fastrand::u64(..1_000_000));
    let name = arguments.command[0].to_string_lossy();
    let folder =
        tempfile::tempdir().map_err(|error| console.fail(&findings::cannot_start(&name, error)))?;

    // Ctrl-C must not end the process before the child and the folder are gone.
    console.outlive_reader();
    console.keep_running_on_any_signal();
    let watch = Watch { heartbeat: None, ..console.watch() };
    let mut interpreter = StudentCommand {
        arguments,
        file: folder.path().join("program.lp"),
        interrupt: &watch.interrupt,
        progress: progress_bar(arguments.runs as usize, "Comparing"),
        slowest: Duration::ZERO,
        shrinking_since: None,
        error: None,
    };
    let comparison = compare(
        syllabus,
        arguments.runs as usize,
        seed,
        &mut interpreter,
        &Budget::new(options.limits, watch.clone()),
    );
    interpreter.progress.finish_and_clear();
    drop(folder);

    let (agreed, finding) = match (comparison, interpreter.error) {
        (_, Some(error)) => return Err(console.fail(&findings::cannot_start(&name, error))),
        (Err(Stop::Interrupted), _) => end_by_interrupt(),
        (Err(stop), _) => return Err(console.fail(&stop.into())),
        (Ok(Comparison::WrongSetUp(actual, printed)), _) => {
            let mut error = findings::wrong_set_up(&describe(&actual, arguments));
            error.message += format!("\n{}", transcript(&printed)).trim_end();
            return Err(console.fail(&error));
        }
        (Ok(Comparison::Done { agreed, finding }), _) => (agreed, finding),
    };
    let report = match (arguments.format, &finding) {
        (PlainFormat::Json, _) => {
            let found = finding.as_ref().map(|finding| {
                let (expected, actual) = (describe(&finding.case.expected, arguments), describe(&finding.actual, arguments));
                json!({ "program": finding.case.text, "expected": expected, "actual": actual, "advice": advice(finding, arguments) })
            });
            format!("{}\n", json!({ "seed": seed, "agreed": agreed, "counterexample": found }))
        }
        (PlainFormat::Text, None) => findings::all_agree(agreed, seed) + "\n",
        (PlainFormat::Text, Some(finding)) => {
            format!(
                "{}\n{}",
                findings::disagreement(agreed, seed),
                account(finding, arguments, options, watch, console.screen())
            )
        }
    };
    console.show(&report)?;
    if finding.is_some() { Err(ErrorKind::Runtime) } else { Ok(()) }
}

fn describe(answer: &Answer, arguments: &Compare) -> String {
    match answer {
        Answer::Value(text) => harmless(text),
        Answer::Type(ty) => brief_type(ty, Language::Plus, 400),
        Answer::Stuck => findings::STUCK.into(),
        Answer::IllTyped => findings::ILL_TYPED.into(),
        Answer::StackOverflow => findings::STACK_OVERFLOW.into(),
        Answer::Nothing | Answer::Abnormal(Ending::Success) => findings::NOTHING.into(),
        Answer::Abnormal(Ending::Failure(status)) => findings::crashed(status),
        Answer::Abnormal(Ending::TimedOut) => findings::timed_out(arguments.timeout.as_secs_f64()),
        Answer::Abnormal(Ending::Flooded) => findings::FLOODED.into(),
    }
}

/// The end of each stream.
fn transcript(printed: &Transcript) -> String {
    let last_lines = |text: &String| {
        let lines: Vec<&str> = text.lines().collect();
        let shown = lines[lines.len().saturating_sub(LINES_SHOWN)..].iter();
        shown.map(|line| format!("  | {}\n", harmless(&fit(line, 160)))).collect::<String>()
    };
    [&printed.out, &printed.err].map(last_lines).concat()
}

fn advice(finding: &Finding, arguments: &Compare) -> String {
    if matches!(finding.case.expected, Answer::Type(_)) && !finding.case.has_simple_type {
        return findings::NEEDS_POLYMORPHISM.into();
    }
    let name = if arguments.types { rule_names::typing } else { rule_names::big_step };
    let mut rules = Vec::new();
    for part in finding.case.term.subterms().filter(|part| part.size() > 1) {
        let rule = name(Rule::of(part), Language::Plus);
        rules.extend((!rules.contains(&rule)).then_some(rule));
    }
    finding.topic.map_or_else(|| findings::look_at_rules(&rules), findings::look_at_topic)
}

/// The program, both answers, and our derivation.
fn account(
    finding: &Finding,
    arguments: &Compare,
    options: Options,
    watch: Watch,
    screen: Screen,
) -> String {
    let mut ours = Recorder { screen, ..Recorder::default() };
    let (view, derivation) =
        if arguments.types { (View::Type, true) } else { (View::Trace, false) };
    let options = Options { typing: options.typing, ..Options::default() };
    // A stuck derivation says so itself.
    let _ = Session::new(options, watch).view(
        view,
        &ViewOptions { derivation, ..ViewOptions::default() },
        Text::given("program", &finding.case.text),
        &mut ours,
    );
    format!(
        "\n  {}\n\n  expected: {}\n  actual:   {}\n{}\n{}\n{}\n",
        screen.palette.code(&finding.case.text, Language::Plus),
        describe(&finding.case.expected, arguments),
        screen.palette.paint(Style::Error, &describe(&finding.actual, arguments)),
        if finding.actual.is_result() { String::new() } else { transcript(&finding.printed) },
        ours.results,
        advice(finding, arguments)
    )
}
