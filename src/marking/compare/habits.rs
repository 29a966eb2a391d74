//! Learning by a few programs what an interpreter parses, and how it answers.

use super::exam::{Exam, Verdict};
use super::interpreter::Patience;
use super::{Answer, Form, Halt, Interpreter, Syllabus, Trial};
use crate::language::limits::Budget;
use crate::language::syntax::parse_term;
use crate::language::types::Discipline;
use crate::marking::generate::Level;

/// What is to be tested. The interpreter is asked about whatever this leaves open.
pub struct Request {
    pub subject: Subject,
    pub level: Level,
    pub discipline: Option<Discipline>,
    pub only_well_typed: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Subject {
    Values,
    Types,
    /// Types if some flag makes it print them, and else values.
    Newest,
    /// Values, and types too if the command prints them as it is given.
    Printed,
}

#[derive(Default)]
pub struct Habits {
    /// One for types, one for values, or both.
    pub syllabuses: Vec<Syllabus>,
    pub skipped: Vec<Skipped>,
    pub remarks: Vec<Remark>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Skipped {
    Unparsed(Form),
    Unwritten(Form),
    Evaluation,
    /// It has a checker, which the command as given does not run.
    Types,
}

/// A difference from the manual where the course leaves the matter open.
#[derive(Clone, Copy, PartialEq)]
pub enum Remark {
    RepeatedName,
    MissingAnnotation,
}

impl Skipped {
    pub(super) fn of_unwritten(trial: &Trial) -> Skipped {
        let bonus = Form::all_in(&trial.case.term).find(|form| form.is_bonus());
        bonus.map_or(Skipped::Evaluation, Skipped::Unwritten)
    }
}

struct Learner<'a, 'b> {
    interpreter: &'b mut Interpreter<'a>,
    request: &'b Request,
    budget: &'b Budget,
    habits: Habits,
}

impl Habits {
    pub(super) fn skip(&mut self, part: Skipped) {
        self.skipped.extend((!self.skipped.contains(&part)).then_some(part));
    }

    pub fn learn(
        interpreter: &mut Interpreter,
        request: &Request,
        budget: &Budget,
    ) -> Result<Habits, Halt> {
        let as_given = interpreter.was_given_typed_flag();
        interpreter.run("1", as_given, Patience::FirstStart)?;
        let mut learner = Learner { interpreter, request, budget, habits: Habits::default() };
        let (prints_types, lacks_eval) =
            (learner.prints_types(as_given)?, learner.lacks_eval(as_given)?);
        let typed_flag = match request.subject {
            Subject::Values => None,
            Subject::Printed if !lacks_eval => prints_types.then_some(as_given),
            _ => learner.flag_for_types(as_given)?,
        };
        match typed_flag {
            Some(flag) => {
                let syllabus = learner.syllabus_under(flag)?;
                learner.add(Syllabus { compares_types: true, ..syllabus })?;
            }
            None if request.subject == Subject::Printed && learner.prints_types(true)? => {
                learner.habits.skip(Skipped::Types)
            }
            None => {}
        }
        match (typed_flag, request.subject) {
            (Some(_), Subject::Types | Subject::Newest) => {}
            (Some(_), _) if lacks_eval => learner.habits.skip(Skipped::Evaluation),
            _ if prints_types => {
                let syllabus = learner.syllabus_under(as_given)?;
                learner.add(Syllabus { is_optional: true, ..syllabus })?;
            }
            _ => {
                let discipline = request.discipline.unwrap_or_default();
                learner.add(Syllabus {
                    discipline,
                    has_typed_flag: as_given,
                    ..Syllabus::default()
                })?;
            }
        }
        Ok(learner.habits)
    }
}

impl Learner<'_, '_> {
    /// Whether its types are to be asked for with `-typed`, if it has any to ask for.
    fn flag_for_types(&mut self, as_given: bool) -> Result<Option<bool>, Halt> {
        let Request { subject, discipline, .. } = *self.request;
        // Where there is inference, `-typed` runs the checker of the homework before.
        let expected = discipline
            .filter(|_| subject != Subject::Printed)
            .map_or(as_given, |discipline| discipline == Discipline::Annotated);
        if self.prints_types(expected)? {
            return Ok(Some(expected));
        }
        let is_demanded = subject == Subject::Types;
        let is_unwritten = is_demanded && self.answer(expected, "1", true)? == Answer::Unwritten;
        Ok(match self.prints_types(!expected)? && !is_unwritten {
            true => Some(!expected),
            false => is_demanded.then_some(expected),
        })
    }

    /// For an interpreter that checks types when it is called so.
    fn syllabus_under(&mut self, has_typed_flag: bool) -> Result<Syllabus, Halt> {
        Ok(Syllabus {
            discipline: self.discipline(has_typed_flag)?,
            has_typed_flag,
            ..Syllabus::default()
        })
    }

    fn answer(&mut self, flag: bool, program: &str, wants_type: bool) -> Result<Answer, Halt> {
        let mut printed = self.interpreter.run(program, flag, Patience::Hasty)?;
        let read = |printed: &_| Answer::read(printed, program, wants_type, self.budget);
        if read(&printed).is_endless() {
            printed = self.interpreter.run(program, flag, Patience::Full)?;
        }
        Ok(read(&printed))
    }

    fn prints_types(&mut self, flag: bool) -> Result<bool, Halt> {
        Ok(self.answer(flag, "1", true)?.is_result()
            || self.answer(flag, "lambda x: Int. 1", true)?.is_result())
    }

    fn lacks_eval(&mut self, flag: bool) -> Result<bool, Halt> {
        for program in ["1", "1 + 1", "let x = 1 in x"] {
            if self.answer(flag, program, false)?.is_placeholder() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn discipline(&mut self, flag: bool) -> Result<Discipline, Halt> {
        if let Some(discipline) = self.request.discipline {
            return Ok(discipline);
        }
        // A checker may put some type for a missing annotation, but never a variable.
        let mut infers = false;
        for program in ["lambda x. x", "Nil"] {
            infers |= matches!(self.answer(flag, program, true)?, Answer::Type(printed) if printed.ty.variables().next().is_some());
        }
        Ok(match infers {
            false => Discipline::Annotated,
            true if self
                .answer(flag, "let i = lambda x. x in if i true then i 1 else 2", true)?
                .is_result() =>
            {
                Discipline::Poly
            }
            true => Discipline::Mono,
        })
    }

    /// Completes `syllabus` with the forms that the interpreter has, in the spellings that it takes.
    fn add(&mut self, syllabus: Syllabus) -> Result<(), Halt> {
        let has_annotations =
            syllabus.compares_types || syllabus.discipline == Discipline::Annotated;
        let offered = [
            (Form::Lists, self.request.level >= Level::Lists),
            (Form::Annotations, has_annotations),
            (Form::Pairs, self.request.level == Level::Sums),
            (Form::Sums, self.request.level == Level::Sums),
            (Form::Unit, self.request.level == Level::Sums && syllabus.compares_types),
        ];
        let mut exam = Exam::new(self.interpreter, syllabus, self.budget);
        if let Some(one) = trials(&mut exam, &["1"])?
            .pop()
            .filter(|one| !one.actual.is_result() || one.actual.is_placeholder())
        {
            return Err(Halt::WrongSetUp(one.into()));
        }
        // This shows whether it evaluates before it checks.
        trials(&mut exam, &["1 2"])?;
        for (form, _) in offered.into_iter().filter(|(_, is_offered)| *is_offered) {
            let lack = learn_form(&mut exam, form)?;
            let is_homework_2 = lack == Some(Skipped::Unparsed(Form::Lists));
            // Nobody misses what was not asked for, and is not set yet.
            let is_missed =
                !is_homework_2 || matches!(self.request.subject, Subject::Values | Subject::Types);
            lack.into_iter().filter(|_| is_missed).for_each(|lack| self.habits.skip(lack));
            if is_homework_2 {
                break;
            }
        }
        let syllabus = Syllabus { only_well_typed: self.request.only_well_typed, ..exam.syllabus };
        let remark = self.remark(&syllabus)?;
        self.habits.remarks.extend(remark);
        self.habits.syllabuses.push(syllabus);
        Ok(())
    }

    fn remark(&mut self, syllabus: &Syllabus) -> Result<Option<Remark>, Halt> {
        let flag = syllabus.has_typed_flag;
        Ok(if syllabus.compares_types {
            let needs_annotation = syllabus.discipline == Discipline::Annotated;
            (needs_annotation && self.answer(flag, "lambda x. x", true)? != Answer::IllTyped)
                .then_some(Remark::MissingAnnotation)
        } else if syllabus.forms.contains(&Form::Lists) {
            let answer =
                self.answer(flag, "match 1 :: Nil with Nil -> 0 | x :: x -> x end", false)?;
            let differs =
                matches!(&answer, Answer::Value(text) if text != "1") && !answer.is_placeholder();
            differs.then_some(Remark::RepeatedName)
        } else {
            None
        })
    }
}

fn trials(exam: &mut Exam, programs: &[&str]) -> Result<Vec<Trial>, Halt> {
    let mut trials = Vec::new();
    for term in programs.iter().filter_map(|program| parse_term(program, exam.budget)) {
        trials.extend(exam.ask_surely(&term)?);
    }
    Ok(trials)
}

/// Adds `form` to the syllabus, or says why not.
fn learn_form(exam: &mut Exam, form: Form) -> Result<Option<Skipped>, Halt> {
    let is_parsed =
        |trials: &[Trial]| trials.iter().all(|trial| trial.actual != Answer::SyntaxError);
    let before = exam.syllabus.clone();
    exam.syllabus.forms.push(form);
    let mut tried = trials(exam, form.samples())?;
    // A parser may also take the newer spelling for something else.
    if !tried.iter().any(|trial| trial.verdict == Verdict::Right)
        && matches!(form, Form::Pairs | Form::Annotations)
    {
        exam.syllabus.older.pairs |= form == Form::Pairs;
        exam.syllabus.older.annotations |= form == Form::Annotations;
        match trials(exam, form.samples())? {
            again
                if is_parsed(&again) && !is_parsed(&tried)
                    || again.iter().all(|trial| trial.verdict == Verdict::Right) =>
            {
                tried = again
            }
            _ => exam.syllabus.older = before.older,
        }
    }
    // A last case such as `| _ -> im_stuck …` leaves a bonus unwritten too.
    let is_unwritten = tried.iter().any(|trial| trial.verdict == Verdict::Unwritten)
        || tried.iter().all(|trial| !matches!(trial.actual, Answer::Value(_) | Answer::Type(_)));
    let lack = match is_parsed(&tried) {
        false => Some(Skipped::Unparsed(form)),
        true => (form.is_bonus() && is_unwritten).then_some(Skipped::Unwritten(form)),
    };
    if lack.is_some() {
        exam.syllabus = before;
    }
    Ok(lack)
}
