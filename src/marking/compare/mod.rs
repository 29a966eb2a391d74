//! Finding small programs on which someone's interpreter disagrees with the rules.

// In the order of the work.
mod project;

mod interpreter;

mod answer;
mod printed_type;

mod annotate;
mod cases;
mod exam;
mod forms;

mod habits;

mod causes;
mod experiments;
mod shrink;

mod report;

use fastrand::Rng;

use crate::language::limits::{Budget, Stop};
use crate::marking::generate::{self, Probe, Topic};
use exam::{Exam, Verdict};

pub use answer::Answer;
pub use cases::Syllabus;
pub use causes::Finding;
pub use exam::Trial;
pub use forms::Form;
pub use habits::{Habits, Remark, Request, Skipped, Subject};
pub use interpreter::Interpreter;
pub use project::{Build, Project};
pub use report::Report;

/// A default run has at least this many programs, and so many of them are random.
const USUAL_RUNS: usize = 300;
const LEAST_RANDOM_RUNS: usize = 100;
/// A wrong number may end in the right one by chance, but not this often and every time.
const LEAST_STRAY_PRINTS: usize = 5;

/// Why a comparison cannot go on.
pub enum Halt {
    Stopped(Stop),
    CannotStart(std::io::Error),
    /// It fails even on the program `1`, or hardly any of its answers can be read.
    WrongSetUp(Box<Trial>),
}

impl From<Stop> for Halt {
    fn from(stop: Stop) -> Halt {
        Halt::Stopped(stop)
    }
}

#[derive(Default)]
pub struct Comparison {
    pub agreed: usize,
    /// The most ordinary first.
    pub findings: Vec<Finding>,
    pub habits: Habits,
    /// The programs that it did not parse, or answered in a way that we cannot read.
    pub unheard: Vec<Trial>,
}

/// A wrong answer, before its cause is looked for.
struct Failure {
    trial: Trial,
    topic: Option<Topic>,
}

/// Tries `runs` programs in all. `progress` is told how many are done, and of how many.
pub fn compare(
    habits: Habits,
    interpreter: &mut Interpreter,
    runs: Option<usize>,
    seed: u64,
    progress: &dyn Fn(usize, usize),
    budget: &Budget,
) -> Result<Comparison, Halt> {
    let syllabuses = habits.syllabuses.clone();
    let mut comparison = Comparison { habits, ..Comparison::default() };
    let (mut rng, parts) = (Rng::with_seed(seed), syllabuses.len());
    for (number, syllabus) in syllabuses.into_iter().enumerate() {
        let list = if syllabus.compares_types { generate::OF_TYPES } else { generate::OF_VALUES };
        let mut probes = generate::probes(list, &mut rng, budget);
        probes.retain(|probe| syllabus.case(&probe.term, budget).is_some());
        let share = runs.map(|runs| (runs + parts - 1 - number) / parts);
        let runs = share.unwrap_or(USUAL_RUNS.max(probes.len() + LEAST_RANDOM_RUNS));
        let mut exam = Exam::new(interpreter, syllabus, budget);
        let mut failures = Vec::new();
        for done in 0..runs {
            progress(done, runs);
            let (term, topic) = match probes.get(done) {
                Some(Probe { term, topic }) => (term.clone(), Some(*topic)),
                None if exam.has_hung() => break,
                None => (exam.syllabus.random_term(&mut rng, budget)?, None),
            };
            let Some(trial) = exam.ask_surely(&term)? else { continue };
            match trial.verdict {
                Verdict::Right => comparison.agreed += 1,
                Verdict::Wrong => failures.push(Failure { trial, topic }),
                Verdict::Unheard => comparison.unheard.push(trial),
                Verdict::Unwritten => comparison.habits.skip(Skipped::of_unwritten(&trial)),
            }
        }
        let is_stray =
            |failure: &Failure| failure.trial.actual.has_stray_start(&failure.trial.case.expected);
        if failures.len() >= LEAST_STRAY_PRINTS && failures.iter().all(is_stray) {
            comparison.unheard.extend(
                failures
                    .drain(..)
                    .map(|failure| Trial { actual: Answer::Unreadable, ..failure.trial }),
            );
        }
        comparison.findings.extend(causes::findings(&failures, &probes, &mut exam)?);
    }
    if comparison.findings.is_empty() && comparison.unheard.len() > comparison.agreed {
        return Err(Halt::WrongSetUp(comparison.unheard.swap_remove(0).into()));
    }
    // A program that has an answer is more ordinary than one that has none.
    comparison.findings.sort_by_key(|finding| !finding.trial.case.expected.is_result());
    comparison.findings.truncate(causes::MAX_FINDINGS);
    Ok(comparison)
}
