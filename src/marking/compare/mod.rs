//! `lambdaplus compare`: finds small programs on which a student's interpreter breaks the rules.
//!
//! 1. `profile` runs a few programs to detect which `features` the interpreter has (see `samples`), and how it must
//!    be called. That gives a test `plan` for its values, one for its types, or both.
//! 2. The plan turns the probes, and then random programs, into test cases with expected answers.
//! 3. `tester` runs each case on the `interpreter`, reads its `answer`, and gives a verdict.
//! 4. `findings` keeps one failure for each cause. `shrink` makes it small, and `diagnosis` names
//!    the cause if further `experiments` confirm it.
//! 5. `report` writes the result.

mod annotate;
mod answer;
mod constructs;
mod diagnosis;
mod experiments;
mod features;
mod findings;
mod interpreter;
mod plan;
mod printed_type;
mod profile;
mod report;
mod samples;
mod shrink;
mod tester;

use fastrand::Rng;

use crate::language::limits::{Budget, Stop};
use crate::marking::generate::{self, Probe, TYPE_PROBES, Topic, VALUE_PROBES};
use answer::Answer;
use findings::{Finding, MAX_FINDINGS};
use plan::TestPlan;
use profile::Skipped;
use tester::{TestResult, TestVerdict, Tester};

pub use interpreter::StudentInterpreter;
pub use profile::{Profile, TestRequest, TestTarget};
pub use report::ComparisonReport;

/// By default a plan gets at least this many programs.
const MIN_RUNS: usize = 300;
/// At least this many of those are random.
const MIN_RANDOM_RUNS: usize = 100;
/// A wrong number may end in the right one by chance, but not in this many failures and all of them.
const MIN_STRAY_PRINTS: usize = 5;

/// Why a comparison cannot go on.
pub enum CompareError {
    Stopped(Stop),
    CannotStart(std::io::Error),
    /// The interpreter fails even on the program `1`, or hardly any of its answers can be read.
    WrongSetUp(Box<TestResult>),
}

impl From<Stop> for CompareError {
    fn from(stop: Stop) -> CompareError {
        CompareError::Stopped(stop)
    }
}

/// Which programs are run.
#[derive(Clone, Copy)]
pub struct Sampling {
    /// How many there are in all, if not the default.
    pub runs: Option<usize>,
    pub seed: u64,
}

#[derive(Default)]
pub struct Comparison {
    /// How many tests passed.
    agreed: usize,
    /// The most ordinary mistakes come first.
    findings: Vec<Finding>,
    profile: Profile,
    /// The tests that the interpreter did not parse, or answered in a way that cannot be read.
    inconclusive: Vec<TestResult>,
}

/// A wrong answer, before its cause is looked for.
struct FailedTest {
    result: TestResult,
    /// The topic of the probe. A random program has none.
    topic: Option<Topic>,
}

/// Carries out the plans of `profile`. `progress` is told how many tests of the current plan are
/// done, and how many it has.
pub fn compare(
    profile: Profile,
    interpreter: &mut StudentInterpreter,
    sampling: Sampling,
    progress: &dyn Fn(usize, usize),
    budget: &Budget,
) -> Result<Comparison, CompareError> {
    let plans = profile.plans.clone();
    let mut comparison = Comparison { profile, ..Comparison::default() };
    let mut rng = Rng::with_seed(sampling.seed);
    for (index, plan) in plans.iter().enumerate() {
        let probes = fair_probes(plan, &mut rng, budget);
        let runs = match sampling.runs {
            // The plans share the runs evenly, and the first gets an odd one.
            Some(all) => all.saturating_sub(index).div_ceil(plans.len()),
            None => MIN_RUNS.max(probes.len() + MIN_RANDOM_RUNS),
        };
        let mut tester = Tester::new(interpreter, plan.clone(), budget);
        let mut failures = comparison.run_tests(&mut tester, &probes, runs, &mut rng, progress)?;
        if are_all_stray_prints(&failures) {
            for FailedTest { result, .. } in failures.drain(..) {
                comparison.inconclusive.push(TestResult { actual: Answer::Unreadable, ..result });
            }
        }
        comparison.findings.extend(findings::findings(&failures, &probes, &mut tester)?);
    }
    if comparison.findings.is_empty() && comparison.inconclusive.len() > comparison.agreed {
        return Err(CompareError::WrongSetUp(comparison.inconclusive.swap_remove(0).into()));
    }
    // A program that has a result is more ordinary than one that is stuck or ill typed.
    comparison.findings.sort_by_key(|finding| !finding.result.case.expected.is_result());
    comparison.findings.truncate(MAX_FINDINGS);
    Ok(comparison)
}

impl Comparison {
    pub fn has_findings(&self) -> bool {
        !self.findings.is_empty()
    }

    /// Runs the probes and then random programs, `runs` in all. It gives the failures, and records
    /// the other results.
    fn run_tests(
        &mut self,
        tester: &mut Tester,
        probes: &[Probe],
        runs: usize,
        rng: &mut Rng,
        progress: &dyn Fn(usize, usize),
    ) -> Result<Vec<FailedTest>, CompareError> {
        let mut failures = Vec::new();
        for done in 0..runs {
            progress(done, runs);
            let probe = probes.get(done);
            let term = match probe {
                Some(probe) => probe.term.clone(),
                None if tester.has_hung() => break,
                None => tester.plan.random_term(rng, tester.budget)?,
            };
            let Some(result) = tester.test_carefully(&term)? else { continue };
            match result.verdict {
                TestVerdict::Passed => self.agreed += 1,
                TestVerdict::Failed => {
                    failures.push(FailedTest { result, topic: probe.map(|probe| probe.topic) });
                }
                TestVerdict::Inconclusive => self.inconclusive.push(result),
                TestVerdict::Unimplemented => self.profile.skip(Skipped::reached_by(&result)),
            }
        }
        Ok(failures)
    }
}

fn fair_probes(plan: &TestPlan, rng: &mut Rng, budget: &Budget) -> Vec<Probe> {
    let list = if plan.compares_types { TYPE_PROBES } else { VALUE_PROBES };
    let mut probes = generate::probes(list, rng, budget);
    probes.retain(|probe| plan.test_case(&probe.term, budget).is_some());
    probes
}

/// Whether the failures all come from a print for debugging, which puts digits before right answers.
fn are_all_stray_prints(failures: &[FailedTest]) -> bool {
    let is_stray = |result: &TestResult| result.actual.is_after_stray_digits(&result.case.expected);
    failures.len() >= MIN_STRAY_PRINTS && failures.iter().all(|failure| is_stray(&failure.result))
}
