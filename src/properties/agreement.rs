//! The evaluator, the rules, the views and the type checker all tell one story.

use std::cell::Cell;

use proptest::prelude::*;
use proptest::test_runner::TestCaseResult;

use super::{budget, for_all_programs, in_each_language, print, read};
use crate::eval::{Environment, Evaluator};
use crate::limits::Budget;
use crate::outcome::{Cause, Fault, Stuck};
use crate::rules::{self, Callee, Reduction};
use crate::syntax::Language;
use crate::term::{Term, alpha_equivalent};
use crate::types::TypeScope;
use crate::{ErrorKind, Interpreter};

/// The calls that the evaluator gets. What follows it gets far more, since each counts its own way.
const STEPS: u64 = 300;
const AMPLE_STEPS: u64 = 100_000;

type Answer = Result<Term, Cause>;

fn by_evaluator(term: &Term, steps: u64) -> Answer {
    let (mut evaluator, budget) = (Evaluator::default(), budget(steps));
    let value = evaluator
        .evaluate(term, None, &Environment::default(), &budget)
        .map_err(|fault| fault.cause)?;
    Ok(evaluator.read_back(&value, usize::MAX, &budget)?)
}

fn is_stopped(answer: &Answer) -> bool {
    matches!(answer, Err(Cause::Stopped(_)))
}

fn describe(answer: &Answer, language: Language) -> String {
    match answer {
        Ok(value) => print(value, language),
        Err(Cause::Stopped(stop)) => stop.to_string(),
        Err(Cause::Stuck(Stuck::Unbound(name))) => format!("unbound {name}"),
        Err(Cause::Stuck(Stuck::Operand { index, .. })) => format!("wrong operand {index}"),
        Err(Cause::Stuck(Stuck::DivisionByZero)) => "division by zero".into(),
    }
}

/// The same value up to bound names, or stuck for the same reason.
fn assert_same(expected: &Answer, actual: &Answer, language: Language) -> TestCaseResult {
    let [expected_text, actual_text] = [expected, actual].map(|answer| describe(answer, language));
    let is_same = match (expected, actual) {
        (Ok(a), Ok(b)) => alpha_equivalent(a, b, &Budget::default()) == Ok(true),
        _ => expected_text == actual_text,
    };
    prop_assert!(is_same, "the evaluator gives {expected_text}, but this gives {actual_text}");
    Ok(())
}

/// Runs `check` on the programs that the evaluator finishes. `typed` runs only what has a type.
fn against_evaluator(
    language: Language,
    cases: u32,
    check: impl Fn(&Term, &Answer) -> TestCaseResult,
) {
    for_all_programs(language, cases, |term| {
        let is_refused = language == Language::Typed
            && TypeScope::default().infer(term, None, &Budget::default()).is_err();
        let answer = by_evaluator(term, STEPS);
        if is_refused || is_stopped(&answer) { Ok(()) } else { check(term, &answer) }
    });
}

in_each_language!(the_rules_give_the_evaluators_answer);
fn the_rules_give_the_evaluators_answer(language: Language) {
    against_evaluator(language, 6000, |term, expected| {
        assert_same(
            expected,
            &rules::evaluate(term, &budget(AMPLE_STEPS)).map_err(|fault| fault.cause),
            language,
        )
    });
}

in_each_language!(the_evaluator_finishes_when_the_rules_do);
fn the_evaluator_finishes_when_the_rules_do(language: Language) {
    for_all_programs(language, 2000, |term| {
        let by_rules = rules::evaluate(term, &budget(STEPS)).map_err(|fault| fault.cause);
        prop_assert!(is_stopped(&by_rules) || !is_stopped(&by_evaluator(term, AMPLE_STEPS)));
        Ok(())
    });
}

in_each_language!(a_session_gives_that_answer);
/// A session parses the text, and runs its outermost chain as definitions.
fn a_session_gives_that_answer(language: Language) {
    against_evaluator(language, 1500, |term, expected| {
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

fn root<T>(result: Option<T>, fault: Option<Fault>) -> Result<T, Cause> {
    assert!(result.is_some() != fault.is_some(), "a derivation has a value or a fault");
    result.ok_or_else(|| fault.map(|fault| fault.cause).expect("just checked"))
}

in_each_language!(both_traces_end_in_that_answer);
fn both_traces_end_in_that_answer(language: Language) {
    against_evaluator(language, 2000, |term, expected| {
        let (derivation, fault) = rules::derive(term, &budget(AMPLE_STEPS));
        assert_same(expected, &root(derivation.inferences[0].result.clone(), fault), language)?;

        let (mut evaluator, budget) = (Evaluator::default(), budget(AMPLE_STEPS));
        let (observed, fault) = evaluator.observe(term, &Environment::default(), &budget);
        let value = root(observed.inferences[0].result.clone(), fault);
        assert_same(
            expected,
            &value.and_then(|value| Ok(evaluator.read_back(&value, usize::MAX, &budget)?)),
            language,
        )
    });
}

in_each_language!(steps_parse_back_and_end_in_that_answer);
fn steps_parse_back_and_end_in_that_answer(language: Language) {
    against_evaluator(language, 1000, |term, expected| {
        let (mut reduction, budget) = (Reduction::new(Callee::CheckedFirst), budget(AMPLE_STEPS));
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
                Err(cause) => return assert_same(expected, &Err(cause), language),
            }
        }
        Err(TestCaseError::fail("the steps do not end"))
    });
}

#[test]
fn a_program_with_a_type_never_gets_stuck() {
    for language in [Language::Plus, Language::K, Language::Typed] {
        let (accepted, stuck) = (Cell::new(0), Cell::new(0));
        for_all_programs(language, 5000, |term| {
            let answer = by_evaluator(term, STEPS);
            let is_stuck =
                matches!(answer, Err(Cause::Stuck(Stuck::Unbound(_) | Stuck::Operand { .. })));
            let has_type = TypeScope::default().infer(term, None, &Budget::default()).is_ok();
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
