//! The three engines, the views and the type checker all tell one story.

use std::cell::Cell;

use proptest::prelude::*;
use proptest::test_runner::TestCaseResult;

use super::{budget, for_all_programs, in_each_language, print, read, unlimited};
use crate::engines::machine::Evaluator;
use crate::engines::map;
use crate::engines::subst::{self, Callee, Reduction, Strategy};
use crate::language::outcome::{Cause, Fault, Stuck};
use crate::language::syntax::{Language, Subject};
use crate::language::term::{Kind, Term, alpha_equivalent};
use crate::language::types::TypeScope;
use crate::{ErrorKind, Interpreter};

/// The calls that the machine gets. What follows it gets far more, since each counts its own way.
const STEPS: u64 = 300;
const AMPLE_STEPS: u64 = 100_000;

pub type Answer = Result<Term, Fault>;

fn by_machine(term: &Term, steps: u64) -> Answer {
    let mut machine = Evaluator::default();
    let budget = budget(steps);
    let value = machine.evaluate(term, None, &|_| None, &budget)?;
    Ok(machine.read_back(&value, usize::MAX, &budget)?)
}

pub fn by_map(term: &Term, steps: u64) -> Answer {
    let budget = budget(steps);
    let value = map::evaluate(&map::Env::default(), term, None, &budget)?;
    Ok(map::read_back(&value, usize::MAX, &budget)?)
}

pub fn is_stopped(answer: &Answer) -> bool {
    matches!(answer, Err(Fault { cause: Cause::Stopped(_), .. }))
}

fn describe(answer: &Answer, language: Language) -> String {
    let fault = match answer {
        Ok(value) => return print(value, language),
        Err(fault) => fault,
    };
    let place = fault.term.as_ref().map(|term| term.span().range());
    match &fault.cause {
        Cause::Stopped(stop) => stop.to_string(),
        Cause::Stuck(Stuck::Unbound(name)) => format!("unbound {name} at {place:?}"),
        Cause::Stuck(Stuck::Operand { index, .. }) => format!("wrong operand {index} at {place:?}"),
        Cause::Stuck(Stuck::DivisionByZero) => format!("division by zero at {place:?}"),
    }
}

/// The same value up to bound names, or stuck at the same place for the same reason.
pub fn assert_same(expected: &Answer, actual: &Answer, language: Language) -> TestCaseResult {
    let [expected_text, actual_text] = [expected, actual].map(|answer| describe(answer, language));
    let is_same = match (expected, actual) {
        (Ok(a), Ok(b)) => alpha_equivalent(a, b, &unlimited()) == Ok(true),
        _ => expected_text == actual_text,
    };
    prop_assert!(is_same, "the machine gives {expected_text}, but this gives {actual_text}");
    Ok(())
}

/// Runs `check` on the programs that the machine finishes. `typed` runs only what has a type.
fn against_machine(
    language: Language,
    cases: u32,
    check: impl Fn(&Term, &Answer) -> TestCaseResult,
) {
    for_all_programs(language, cases, |term| {
        let is_refused = language == Language::Typed
            && TypeScope::default().infer(Subject::Expression(term), &unlimited()).is_err();
        let answer = by_machine(term, STEPS);
        if is_refused || is_stopped(&answer) { Ok(()) } else { check(term, &answer) }
    });
}

in_each_language!(the_rules_give_the_machines_answer);
fn the_rules_give_the_machines_answer(language: Language) {
    against_machine(language, 6000, |term, expected| {
        assert_same(
            expected,
            &subst::evaluate(term, Strategy::Value, &budget(AMPLE_STEPS)),
            language,
        )
    });
}

in_each_language!(map_gives_the_machines_answer);
fn map_gives_the_machines_answer(language: Language) {
    against_machine(language, 4000, |term, expected| {
        assert_same(expected, &by_map(term, AMPLE_STEPS), language)
    });
}

in_each_language!(the_machine_finishes_when_the_rules_do);
fn the_machine_finishes_when_the_rules_do(language: Language) {
    for_all_programs(language, 2000, |term| {
        let by_rules = subst::evaluate(term, Strategy::Value, &budget(STEPS));
        prop_assert!(is_stopped(&by_rules) || !is_stopped(&by_machine(term, AMPLE_STEPS)));
        Ok(())
    });
}

in_each_language!(a_session_gives_that_answer);
/// A session parses the text, and runs its outermost chain as definitions.
fn a_session_gives_that_answer(language: Language) {
    against_machine(language, 1500, |term, expected| {
        match Interpreter::new(language).run(&print(term, language)) {
            Ok(values) => assert_same(
                expected,
                &Ok(read(&values[0], language).expect("a value parses back")),
                language,
            ),
            Err(error) => {
                prop_assert!(expected.is_err() && error.kind() == ErrorKind::Runtime, "{error}");
                Ok(())
            }
        }
    });
}

fn root<T>(result: Option<T>, fault: Option<Fault>) -> Result<T, Fault> {
    assert!(result.is_some() != fault.is_some(), "a derivation has a value or a fault");
    result.ok_or_else(|| fault.expect("just checked"))
}

in_each_language!(both_traces_end_in_that_answer);
fn both_traces_end_in_that_answer(language: Language) {
    against_machine(language, 2000, |term, expected| {
        let (derivation, fault) = subst::derive(term, Strategy::Value, &budget(AMPLE_STEPS));
        assert_same(expected, &root(derivation.inferences[0].result.clone(), fault), language)?;

        let budget = budget(AMPLE_STEPS);
        let (observed, fault) = map::derive(&map::Env::default(), term, true, &budget);
        let value = root(observed.inferences[0].result.clone(), fault);
        assert_same(
            expected,
            &value.and_then(|value| Ok(map::read_back(&value, usize::MAX, &budget)?)),
            language,
        )
    });
}

in_each_language!(steps_parse_back_and_end_in_that_answer);
fn steps_parse_back_and_end_in_that_answer(language: Language) {
    against_machine(language, 1000, |term, expected| {
        let mut reduction = Reduction::new(Callee::of(language), Strategy::Value);
        let budget = budget(AMPLE_STEPS);
        let checks_callee_last = Callee::of(language) == Callee::CheckedLast
            && expected.as_ref().is_err_and(|fault| {
                fault.term.as_ref().is_some_and(|term| matches!(term.kind(), Kind::App(..)))
            });
        let mut state = reduction.start(term, &budget).expect("there is room");
        for step in 0..AMPLE_STEPS {
            if step < 20 {
                let (whole, _) = reduction.term(&state);
                assert_same(
                    &Ok(whole.clone()),
                    &Ok(read(&print(&whole, language), language).expect("it parses back")),
                    language,
                )?;
            }
            if state.is_final() {
                return assert_same(expected, &Ok(reduction.term(&state).0), language);
            }
            match reduction.step(&state, &budget) {
                Ok((_, next)) => state = next,
                // untyped steps an argument before it finds that there is no function to take it.
                Err(_) if checks_callee_last => return Ok(()),
                Err(cause) => {
                    let fault =
                        Fault { cause, term: Some(state.redex().clone()), calls: Vec::new() };
                    return assert_same(expected, &Err(fault), language);
                }
            }
        }
        prop_assert!(checks_callee_last, "the steps do not end");
        Ok(())
    });
}

#[test]
fn a_program_with_a_type_never_gets_stuck() {
    for language in [Language::Plus, Language::K, Language::Typed] {
        let accepted = Cell::new(0);
        let stuck = Cell::new(0);
        for_all_programs(language, 5000, |term| {
            let answer = by_machine(term, STEPS);
            let is_stuck = answer.as_ref().is_err_and(|fault| {
                matches!(fault.cause, Cause::Stuck(Stuck::Unbound(_) | Stuck::Operand { .. }))
            });
            let has_type =
                TypeScope::default().infer(Subject::Expression(term), &unlimited()).is_ok();
            accepted.set(accepted.get() + u32::from(has_type));
            stuck.set(stuck.get() + u32::from(is_stuck));
            prop_assert!(
                !(has_type && is_stuck),
                "it has a type, yet: {}",
                describe(&answer, language)
            );
            Ok(())
        });
        assert!(
            accepted.get() > 2000 && stuck.get() > 200,
            "{} accepted, {} stuck",
            accepted.get(),
            stuck.get()
        );
    }
}
