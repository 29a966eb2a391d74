//! Asking about one program, and deciding whether the answer counts against the interpreter.

use super::answer::admits_gap;
use super::cases::Case;
use super::interpreter::Patience;
use super::{Answer, Form, Halt, Interpreter, Syllabus};
use crate::language::limits::Budget;
use crate::language::term::Term;
use crate::system::{Ending, Transcript};

/// Once one hang is certain, so many more programs may time out before the rest are left untried.
const MAX_TIME_OUTS: usize = 8;

#[derive(Clone, Copy, PartialEq)]
pub enum Verdict {
    Right,
    Wrong,
    /// It did not parse the program, or we cannot read its answer.
    Unheard,
    /// It came to a placeholder in a part that need not be written.
    Unwritten,
}

#[derive(Clone)]
pub struct Trial {
    pub case: Case,
    pub actual: Answer,
    pub printed: Transcript,
    pub(super) verdict: Verdict,
}

impl Trial {
    pub(super) fn has_timed_out(&self) -> bool {
        self.actual == Answer::Abnormal(Ending::TimedOut)
    }
}

pub struct Exam<'a, 'b> {
    interpreter: &'b mut Interpreter<'a>,
    pub syllabus: Syllabus,
    pub budget: &'b Budget,

    time_outs: usize,
}

impl<'a, 'b> Exam<'a, 'b> {
    pub fn new(
        interpreter: &'b mut Interpreter<'a>,
        syllabus: Syllabus,
        budget: &'b Budget,
    ) -> Self {
        Exam { interpreter, syllabus, budget, time_outs: 0 }
    }

    pub fn has_hung(&self) -> bool {
        self.time_outs > 0
    }

    pub fn run(&mut self, case: Case, patience: Patience) -> Result<Trial, Halt> {
        let printed = self.interpreter.run(&case.text, self.syllabus.has_typed_flag, patience)?;
        let actual = Answer::read(&printed, &case.text, self.syllabus.compares_types, self.budget);
        let may_be_unwritten =
            self.syllabus.is_optional || Form::all_in(&case.term).any(Form::is_bonus);
        let verdict = match &actual {
            actual if case.accepts(actual) => Verdict::Right,
            Answer::SyntaxError | Answer::Unreadable => Verdict::Unheard,
            actual if actual.is_placeholder() && may_be_unwritten => Verdict::Unwritten,
            actual
                if may_be_unwritten
                    && !actual.is_result()
                    && case.expected.is_result()
                    && admits_gap(&printed) =>
            {
                Verdict::Unwritten
            }
            _ => Verdict::Wrong,
        };
        Ok(Trial { case, actual, printed, verdict })
    }

    /// A quick try, unless `term` is not fair to ask about.
    pub fn ask(&mut self, term: &Term) -> Result<Option<Trial>, Halt> {
        let case = self.syllabus.case(term, self.budget);
        case.map(|case| self.run(case, Patience::Hasty)).transpose()
    }

    /// Whether a quick try of `term` gets this verdict.
    pub fn gets(&mut self, verdict: Verdict, term: &Term) -> Result<bool, Halt> {
        Ok(self.ask(term)?.is_some_and(|trial| trial.verdict == verdict))
    }

    /// A try that can be held against the interpreter: a crash or a time-out has repeated.
    pub fn ask_surely(&mut self, term: &Term) -> Result<Option<Trial>, Halt> {
        if self.time_outs > MAX_TIME_OUTS {
            return Ok(None);
        }
        let Some(mut trial) = self.ask(term)? else { return Ok(None) };
        if self.may_have_evaluated(&trial) {
            self.syllabus.needs_lambda = true;
            match self.ask(term)? {
                Some(inside) if is_from_checker(&inside.actual) => return Ok(Some(inside)),
                _ => self.syllabus.needs_lambda = false,
            }
        }
        if trial.has_timed_out() && self.has_hung() {
            self.time_outs += 1;
            return Ok(None);
        }
        if matches!(trial.actual, Answer::Abnormal(_)) {
            trial = self.run(trial.case, Patience::Full)?;
            self.time_outs += usize::from(trial.has_timed_out());
        }
        Ok(Some(trial))
    }

    fn may_have_evaluated(&self, trial: &Trial) -> bool {
        let is_open = self.syllabus.compares_types && !self.syllabus.needs_lambda;
        is_open && trial.verdict != Verdict::Unheard && !is_from_checker(&trial.actual)
    }
}

fn is_from_checker(answer: &Answer) -> bool {
    matches!(answer, Answer::Type(_) | Answer::IllTyped)
}
