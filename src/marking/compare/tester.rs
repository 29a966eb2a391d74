//! Runs one test case, and decides whether the answer counts against the interpreter.

use super::CompareError;
use super::answer::{Answer, mentions_missing_case};
use super::features::Feature;
use super::interpreter::{StudentInterpreter, TimeLimit};
use super::plan::{TestCase, TestPlan};
use crate::language::limits::Budget;
use crate::language::term::Term;
use crate::system::{ChildExit, Transcript};

/// Once one hang is certain, this many more tests may time out before the rest are left out.
const MAX_TIME_OUTS: usize = 8;

#[derive(Clone, Copy, PartialEq)]
pub enum TestVerdict {
    Passed,
    Failed,
    /// The interpreter did not parse the program, or its answer cannot be read.
    Inconclusive,
    /// It came to a placeholder in a part that need not be written.
    Unimplemented,
}

#[derive(Clone)]
pub struct TestResult {
    pub case: TestCase,
    pub actual: Answer,
    pub printed: Transcript,
    pub verdict: TestVerdict,
}

impl TestResult {
    pub fn has_timed_out(&self) -> bool {
        self.actual == Answer::Abnormal(ChildExit::TimedOut)
    }
}

pub struct Tester<'a, 'b> {
    interpreter: &'b mut StudentInterpreter<'a>,
    pub plan: TestPlan,
    pub budget: &'b Budget,
    /// How many tests have timed out, counting from the first that did so at the full limit.
    time_outs: usize,
}

impl<'a, 'b> Tester<'a, 'b> {
    pub fn new(
        interpreter: &'b mut StudentInterpreter<'a>,
        plan: TestPlan,
        budget: &'b Budget,
    ) -> Self {
        Tester { interpreter, plan, budget, time_outs: 0 }
    }

    pub fn has_hung(&self) -> bool {
        self.time_outs > 0
    }

    pub fn run(&mut self, case: TestCase, limit: TimeLimit) -> Result<TestResult, CompareError> {
        let printed = self.interpreter.run(&case.text, self.plan.has_typed_flag, limit)?;
        let actual = if self.plan.compares_types {
            Answer::read_type(&printed, self.budget)
        } else {
            Answer::read_value(&printed, &case.text, self.budget)
        };
        let verdict = self.verdict(&case, &actual, &printed);
        Ok(TestResult { case, actual, printed, verdict })
    }

    fn verdict(&self, case: &TestCase, actual: &Answer, printed: &Transcript) -> TestVerdict {
        if case.accepts(actual) {
            return TestVerdict::Passed;
        }
        if matches!(actual, Answer::SyntaxError | Answer::Unreadable) {
            return TestVerdict::Inconclusive;
        }
        if self.plan.may_not_reach_checker
            && matches!(actual, Answer::Stuck | Answer::StackOverflow)
        {
            return TestVerdict::Inconclusive;
        }
        let may_be_unwritten =
            self.plan.may_be_unwritten || Feature::all_in(&case.term).any(Feature::is_bonus);
        let lacks_result = case.expected.is_result() && !actual.is_result();
        if may_be_unwritten
            && (actual.is_placeholder() || lacks_result && mentions_missing_case(printed))
        {
            return TestVerdict::Unimplemented;
        }
        TestVerdict::Failed
    }

    /// Runs `term` once with a short time limit, unless it is not a fair test.
    fn test_quickly(&mut self, term: &Term) -> Result<Option<TestResult>, CompareError> {
        let Some(case) = self.plan.test_case(term, self.budget) else { return Ok(None) };
        Ok(Some(self.run(case, TimeLimit::Short)?))
    }

    /// Whether `term` is a fair test that passes in a quick run.
    pub fn passes(&mut self, term: &Term) -> Result<bool, CompareError> {
        Ok(self.test_quickly(term)?.is_some_and(|result| result.verdict == TestVerdict::Passed))
    }

    /// Whether `term` is a fair test that fails in a quick run.
    pub fn fails(&mut self, term: &Term) -> Result<bool, CompareError> {
        Ok(self.test_quickly(term)?.is_some_and(|result| result.verdict == TestVerdict::Failed))
    }

    /// Gives a result that can be held against the interpreter: a crash or a time-out must repeat.
    /// There is none if `term` is not a fair test, or if it would take too long to be sure.
    pub fn test_carefully(&mut self, term: &Term) -> Result<Option<TestResult>, CompareError> {
        if self.time_outs > MAX_TIME_OUTS {
            return Ok(None);
        }
        let Some(mut result) = self.test_quickly(term)? else { return Ok(None) };
        if self.may_have_evaluated_first(&result)
            && let Some(retried) = self.retry_under_lambda(term, &result.actual)?
        {
            return Ok(Some(retried));
        }
        result.verdict = self.verdict(&result.case, &result.actual, &result.printed);
        if result.has_timed_out() && self.has_hung() {
            self.time_outs += 1;
            return Ok(None);
        }
        if matches!(result.actual, Answer::Abnormal(_)) {
            result = self.run(result.case, TimeLimit::Full)?;
            if result.has_timed_out() {
                self.time_outs += 1;
            }
        }
        Ok(Some(result))
    }

    /// Whether a type was wanted, and the answer may instead have come from running the program.
    fn may_have_evaluated_first(&self, result: &TestResult) -> bool {
        self.plan.compares_types
            && !self.plan.needs_lambda
            && result.verdict != TestVerdict::Inconclusive
            && !is_from_checker(&result.actual)
    }

    /// If the checker answers once `term` is under a lambda, all later programs are put under one.
    fn retry_under_lambda(
        &mut self,
        term: &Term,
        first_answer: &Answer,
    ) -> Result<Option<TestResult>, CompareError> {
        self.plan.needs_lambda = true;
        let result = self.test_quickly(term)?;
        // A run-time error that a lambda takes away has come from `eval`.
        if *first_answer == Answer::Stuck
            && let Some(TestResult { actual, .. }) = &result
            && !is_from_checker(actual)
            && *actual != Answer::Stuck
        {
            self.plan.may_not_reach_checker = true;
        }
        let result = result.filter(|result| is_from_checker(&result.actual));
        self.plan.needs_lambda = result.is_some();
        Ok(result)
    }
}

fn is_from_checker(answer: &Answer) -> bool {
    matches!(answer, Answer::Type(_) | Answer::IllTyped)
}
