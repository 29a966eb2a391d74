//! Finding a small program on which someone's interpreter disagrees with the rules. Running that
//! interpreter is the caller's business.

mod annotate;
mod answer;
mod cases;
mod shrink;

use fastrand::Rng;

use crate::language::limits::{Budget, Stop};
use crate::marking::generate::{self, Probe};
use crate::system::Transcript;

pub use answer::Answer;
pub use cases::{Case, Syllabus};

/// An aimed program of up to this many nodes says more as it is than shrunk.
const SMALL: usize = 12;

/// The interpreter under test.
pub trait Candidate {
    /// Runs it on a program, with all the time that it is allowed.
    fn run(&mut self, program: &str) -> Result<Transcript, Stop>;

    /// The same while a finding is being shrunk: with less patience, and `None` once time is up.
    fn retry(&mut self, program: &str) -> Result<Option<Transcript>, Stop>;
}

pub struct Finding {
    pub case: Case,
    pub actual: Answer,
    pub printed: Transcript,
    /// What the program was aimed at, if it was.
    pub topic: Option<&'static str>,
}

pub enum Comparison {
    /// It fails even on the program `1`.
    WrongSetUp(Answer, Transcript),
    Done {
        agreed: usize,
        finding: Option<Box<Finding>>,
    },
}

pub fn compare(
    syllabus: Syllabus,
    runs: usize,
    seed: u64,
    candidate: &mut dyn Candidate,
    budget: &Budget,
) -> Result<Comparison, Stop> {
    let mut rng = Rng::with_seed(seed);
    let list = if syllabus.compares_types { generate::OF_TYPES } else { generate::OF_VALUES };
    let aimed = |Probe { topic, term }| Some((syllabus.case(&term, budget)?, Some(topic)));
    let one = Probe { topic: "integers", term: generate::int(1) };
    let mut probes =
        [one].into_iter().chain(generate::probes(list, &mut rng, budget)).filter_map(aimed);
    for agreed in 0..runs {
        let (case, topic) = match probes.next() {
            Some(probe) => probe,
            None => (syllabus.random_case(&mut rng, budget)?, None),
        };
        let printed = candidate.run(&case.text)?;
        let actual = syllabus.read(&printed, budget);
        if case.accepts(&actual) {
            continue;
        }
        if agreed == 0 && !actual.is_result() {
            return Ok(Comparison::WrongSetUp(actual, printed));
        }
        let mut finding = Finding { case, actual, printed, topic };
        if topic.is_none() || finding.case.term.size() > SMALL {
            finding = shrink::shrink(finding, syllabus, candidate, budget)?;
        }
        return Ok(Comparison::Done { agreed, finding: Some(Box::new(finding)) });
    }
    Ok(Comparison::Done { agreed: runs, finding: None })
}
