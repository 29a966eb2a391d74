//! Detects, with a few programs, what an interpreter implements and how it must be called.
//!
//! The editions of the course differ, and a student may have left out the bonus parts. Neither
//! should need an option, and neither is a mistake.

use super::CompareError;
use super::answer::Answer;
use super::features::Feature;
use super::interpreter::{StudentInterpreter, TimeLimit};
use super::plan::TestPlan;
use super::samples::{detect_feature, features_to_try, test_one};
use super::tester::{TestResult, Tester};
use crate::language::limits::Budget;
use crate::language::types::Discipline;
use crate::marking::generate::Level;
use crate::system::Transcript;

/// It has a type only with let-polymorphism.
const POLYMORPHIC: &str = "let i = lambda x. x in if i true then i 1 else 2";

/// What the user wants tested. Whatever this leaves open is detected.
pub struct TestRequest {
    pub target: TestTarget,
    pub level: Level,
    /// The level that the user has asked for, by name or by a homework's number.
    pub required_level: Level,
    pub discipline: Option<Discipline>,
    pub only_well_typed: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum TestTarget {
    Values,
    Types,
    /// Types if the interpreter prints them, with `-typed` or without, and else values.
    TypesOrElseValues,
    /// Values, and types too if the command prints them as it is given.
    WhateverIsPrinted,
}

/// What has been detected about an interpreter.
#[derive(Default)]
pub struct Profile {
    /// There is a plan for types, one for values, or both.
    pub(super) plans: Vec<TestPlan>,
    pub(super) skipped: Vec<Skipped>,
    pub(super) remarks: Vec<Remark>,
}

/// A part of the interpreter that is not tested, and why not.
#[derive(Clone, Copy, PartialEq)]
pub enum Skipped {
    NotParsed(Feature),
    Unimplemented(Feature),
    /// Its `eval` is not written.
    Evaluation,
    /// It has a checker, which the command as given does not run.
    Types,
    /// It has let-polymorphism behind the flag `-poly`.
    Polymorphism,
}

/// A difference from the manual, where the course leaves the matter open.
#[derive(Clone, Copy, PartialEq)]
pub enum Remark {
    /// The pattern `x :: x` does not bind the head.
    RepeatedName,
    /// The checker does not refuse `lambda x. x`.
    MissingAnnotation,
}

impl Skipped {
    /// The unwritten part that a test has come to.
    pub fn reached_by(result: &TestResult) -> Skipped {
        match Feature::all_in(&result.case.term).find(|feature| feature.is_bonus()) {
            Some(bonus) => Skipped::Unimplemented(bonus),
            None => Skipped::Evaluation,
        }
    }
}

impl Profile {
    pub fn detect(
        interpreter: &mut StudentInterpreter,
        request: &TestRequest,
        budget: &Budget,
    ) -> Result<Profile, CompareError> {
        let mut detector = Detector { interpreter, request, budget, profile: Profile::default() };
        detector.choose_plans()?;
        Ok(detector.profile)
    }

    /// What the user asked for, and was left out.
    pub fn shortfall(&self, request: &TestRequest) -> Option<Skipped> {
        let has = |feature| self.plans.iter().any(|plan| plan.features.contains(&feature));
        let tests_types = self.plans.iter().any(|plan| plan.compares_types);
        self.skipped.iter().copied().find(|skipped| match *skipped {
            Skipped::Evaluation => !tests_types,
            Skipped::NotParsed(Feature::Lists) => request.required_level >= Level::Lists,
            Skipped::NotParsed(Feature::Pairs) | Skipped::Unimplemented(Feature::Pairs) => {
                request.required_level == Level::Sums && !has(Feature::Pairs) && !has(Feature::Sums)
            }
            _ => false,
        })
    }

    pub(super) fn skip(&mut self, part: Skipped) {
        if !self.skipped.contains(&part) {
            self.skipped.push(part);
        }
    }
}

/// What the interpreter does when it is called just as the user gave it.
#[derive(Clone, Copy)]
struct GivenCommand {
    /// Whether that call has `-typed`.
    flag: bool,
    prints_types: bool,
    lacks_eval: bool,
}

/// In its methods, `flag` says whether the interpreter is given `-typed`.
struct Detector<'a, 'b> {
    interpreter: &'b mut StudentInterpreter<'a>,
    request: &'b TestRequest,
    budget: &'b Budget,
    profile: Profile,
}

impl Detector<'_, '_> {
    fn choose_plans(&mut self) -> Result<(), CompareError> {
        let given_flag = self.interpreter.was_given_typed_flag();
        // The first start may be slow, so it is got over before the short time limits apply.
        self.interpreter.run("1", given_flag, TimeLimit::FirstStart)?;
        let given = GivenCommand {
            flag: given_flag,
            prints_types: self.prints_types(given_flag)?,
            lacks_eval: self.lacks_eval(given_flag)?,
        };
        match self.request.target {
            TestTarget::Values => self.add_value_plan(given),
            TestTarget::Types | TestTarget::TypesOrElseValues => {
                match self.find_flag_for_types(given.flag)? {
                    Some(flag) => self.add_type_plan(flag),
                    None => self.add_value_plan(given),
                }
            }
            TestTarget::WhateverIsPrinted => self.add_plans_for_what_is_printed(given),
        }
    }

    fn add_plans_for_what_is_printed(&mut self, given: GivenCommand) -> Result<(), CompareError> {
        if given.lacks_eval {
            // With no values to test, the checker is worth looking for.
            if let Some(flag) = self.find_flag_for_types(given.flag)? {
                self.add_type_plan(flag)?;
                self.profile.skip(Skipped::Evaluation);
                return Ok(());
            }
        } else if given.prints_types {
            self.add_type_plan(given.flag)?;
            return self.add_value_plan(given);
        }
        if self.prints_types(true)? {
            self.profile.skip(Skipped::Types);
        }
        self.add_value_plan(given)
    }

    fn add_type_plan(&mut self, flag: bool) -> Result<(), CompareError> {
        let plan = self.plan_with_checker(flag)?;
        self.add_plan(TestPlan { compares_types: true, ..plan })
    }

    fn add_value_plan(&mut self, given: GivenCommand) -> Result<(), CompareError> {
        let plan = if given.prints_types {
            TestPlan { may_be_unwritten: true, ..self.plan_with_checker(given.flag)? }
        } else {
            let discipline = self.request.discipline.unwrap_or_default();
            TestPlan { discipline, has_typed_flag: given.flag, ..TestPlan::default() }
        };
        self.add_plan(plan)
    }

    /// Whether types are to be asked for with `-typed` or without. `None` means not at all.
    fn find_flag_for_types(&mut self, given_flag: bool) -> Result<Option<bool>, CompareError> {
        let TestRequest { target, discipline, .. } = *self.request;
        let likely = match discipline {
            // `-typed` runs the older checker, which needs annotations. Inference runs without it.
            Some(discipline) if target != TestTarget::WhateverIsPrinted => {
                discipline == Discipline::Annotated
            }
            _ => given_flag,
        };
        if self.prints_types(likely)? {
            return Ok(Some(likely));
        }
        // If the wanted checker is not written yet, another one must not be tested in its place.
        let is_demanded = target == TestTarget::Types;
        let is_unwritten = is_demanded && self.type_of("1", likely)? == Answer::Unimplemented;
        if self.prints_types(!likely)? && !is_unwritten {
            return Ok(Some(!likely));
        }
        Ok(if is_demanded { Some(likely) } else { None })
    }

    /// The start of a plan for a call of the interpreter that checks types.
    fn plan_with_checker(&mut self, flag: bool) -> Result<TestPlan, CompareError> {
        let discipline = self.detect_discipline(flag)?;
        if discipline != Discipline::Annotated && !self.interpreter.has_poly_flag() {
            self.try_poly_flag(discipline, flag)?;
        }
        let has_poly_flag = self.interpreter.has_poly_flag();
        Ok(TestPlan { discipline, has_typed_flag: flag, has_poly_flag, ..TestPlan::default() })
    }

    /// Gives `-poly` from now on, if let-polymorphism is wanted and that flag may bring it.
    fn try_poly_flag(&mut self, discipline: Discipline, flag: bool) -> Result<(), CompareError> {
        let without = self.type_of(POLYMORPHIC, flag)?;
        self.interpreter.set_adds_poly_flag(true);
        let is_known = self.prints_types(flag)? && self.type_of(POLYMORPHIC, flag)? != without;
        if is_known && discipline == Discipline::Poly {
            return Ok(());
        }
        if is_known {
            self.profile.skip(Skipped::Polymorphism);
        }
        self.interpreter.set_adds_poly_flag(false);
        Ok(())
    }

    fn type_of(&mut self, program: &str, flag: bool) -> Result<Answer, CompareError> {
        let budget = self.budget;
        self.ask(program, flag, |printed| Answer::read_type(printed, budget))
    }

    fn value_of(&mut self, program: &str, flag: bool) -> Result<Answer, CompareError> {
        let budget = self.budget;
        self.ask(program, flag, |printed| Answer::read_value(printed, program, budget))
    }

    /// Runs `program`, and runs it again with the full time limit if it seems not to end.
    fn ask(
        &mut self,
        program: &str,
        flag: bool,
        read: impl Fn(&Transcript) -> Answer,
    ) -> Result<Answer, CompareError> {
        let answer = read(&self.interpreter.run(program, flag, TimeLimit::Short)?);
        if answer.is_endless() {
            return Ok(read(&self.interpreter.run(program, flag, TimeLimit::Full)?));
        }
        Ok(answer)
    }

    fn prints_types(&mut self, flag: bool) -> Result<bool, CompareError> {
        Ok(self.type_of("1", flag)?.is_result()
            || self.type_of("lambda x: Int. 1", flag)?.is_result())
    }

    fn lacks_eval(&mut self, flag: bool) -> Result<bool, CompareError> {
        for program in ["1", "1 + 1", "let x = 1 in x"] {
            if self.value_of(program, flag)?.is_placeholder() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn detect_discipline(&mut self, flag: bool) -> Result<Discipline, CompareError> {
        if let Some(discipline) = self.request.discipline {
            return Ok(discipline);
        }
        // A checker may put some type for a missing annotation, but never a variable.
        let answers = [self.type_of("lambda x. x", flag)?, self.type_of("Nil", flag)?];
        if !answers.iter().any(has_type_variable) {
            return Ok(Discipline::Annotated);
        }
        if self.interpreter.has_poly_flag() || self.type_of(POLYMORPHIC, flag)?.is_result() {
            return Ok(Discipline::Poly);
        }
        Ok(Discipline::Mono)
    }

    /// Completes `plan` with the features that the interpreter has, and adds it to the profile.
    fn add_plan(&mut self, plan: TestPlan) -> Result<(), CompareError> {
        let features = features_to_try(&plan, self.request.level);
        let mut tester = Tester::new(self.interpreter, plan, self.budget);
        if let Some(result) = test_one(&mut tester, "1")?
            && (!result.actual.is_result() || result.actual.is_placeholder())
        {
            return Err(CompareError::WrongSetUp(result.into()));
        }
        // From this the tester learns whether the interpreter evaluates before it checks.
        test_one(&mut tester, "1 2")?;
        for feature in features {
            let Some(skipped) = detect_feature(&mut tester, feature)? else { continue };
            if skipped == Skipped::NotParsed(Feature::Lists) {
                // An interpreter without lists is at homework 2, and has no later feature either.
                // That is worth a note only if the user asked for values or for types.
                if matches!(self.request.target, TestTarget::Values | TestTarget::Types) {
                    self.profile.skip(skipped);
                }
                break;
            }
            self.profile.skip(skipped);
        }
        let plan = TestPlan { only_well_typed: self.request.only_well_typed, ..tester.plan };
        self.add_remarks(&plan)?;
        self.profile.plans.push(plan);
        Ok(())
    }

    fn add_remarks(&mut self, plan: &TestPlan) -> Result<(), CompareError> {
        let flag = plan.has_typed_flag;
        if plan.compares_types {
            if plan.discipline == Discipline::Annotated
                && self.type_of("lambda x. x", flag)?.is_result()
            {
                self.profile.remarks.push(Remark::MissingAnnotation);
            }
        } else if plan.features.contains(&Feature::Lists) {
            let answer = self.value_of("match 1 :: Nil with Nil -> 0 | x :: x -> x end", flag)?;
            if matches!(&answer, Answer::Value(text) if text != "1") && !answer.is_placeholder() {
                self.profile.remarks.push(Remark::RepeatedName);
            }
        }
        Ok(())
    }
}

fn has_type_variable(answer: &Answer) -> bool {
    matches!(answer, Answer::Type(printed) if printed.ty.variables().next().is_some())
}
