//! The record, on small programs.

use super::{Phase, State};
use crate::engines::map::{Env, Origin, Value};
use crate::language::limits::{Budget, Limits, Stop};
use crate::language::syntax::expression;
use crate::language::term::Integer;

const SUM: &str = "fun rec sum with n, total = if n = 0 then total else sum (n - 1) (total + n) in";

fn start(program: &str) -> State {
    State::new(&Env::default(), &expression(program), None, 0)
}

/// The value of a λ+ program, with frames in its closures.
pub fn value_of(program: &str) -> Value {
    let mut state = start(program);
    state.finish(&Budget::default()).expect("no limit is met");
    state.value().expect("it is not stuck").clone()
}

/// The state after each move.
fn moments(program: &str) -> Vec<State> {
    let mut state = start(program);
    let mut moments = vec![state.clone()];
    while !state.is_over() {
        state.advance(&Budget::default()).expect("no limit is met");
        moments.push(state.clone());
    }
    moments
}

fn calls_made(program: &str) -> u64 {
    moments(program).last().expect("there is a first moment").calls_made
}

#[test]
fn a_curried_call_is_one_call_and_a_partial_application_is_none() {
    assert_eq!(calls_made("fun add with a, b = a + b in add 1 2"), 1);
    assert_eq!(calls_made("fun add with a, b = a + b in add 1"), 0);
    assert_eq!(calls_made("(lambda x. x) 1"), 1);
}

#[test]
fn a_tail_call_leaves_its_caller_open() {
    let deepest = moments(&format!("{SUM} sum 3 0")).iter().map(|state| state.calls.depth()).max();
    assert_eq!(deepest, Some(4));
}

#[test]
fn a_long_loop_keeps_its_first_calls_and_its_latest() {
    let mut state =
        start("fun rec down with n = if n = 0 then 1 + true else down (n - 1) in down 50000");
    state.finish(&Budget::default()).expect("no limit is met");
    assert!(matches!(state.phase, Phase::Stuck(_)));
    assert_eq!(state.calls.depth(), 50_001);
    assert!(state.calls.len() <= 3000);
    let depths: Vec<u64> = state.calls.iter().map(|call| call.depth).collect();
    assert_eq!(depths[..3], [1, 2, 3]);
    assert_eq!(depths[depths.len() - 2..], [50_000, 50_001]);
}

#[test]
fn a_fix_makes_one_frame_however_often_its_name_is_used() {
    let moments = moments(&format!("{SUM} sum 3 0"));
    let frames = moments.iter().filter_map(|state| state.new_frame.as_ref());
    assert_eq!(frames.filter(|frame| matches!(frame.origin, Origin::Fix)).count(), 1);
}

#[test]
fn a_copy_goes_on_as_the_state_did() {
    let moments = moments(&format!("{SUM} 1 + sum 3 0"));
    for moment in &moments {
        let mut copy = moment.clone();
        copy.finish(&Budget::default()).expect("no limit is met");
        assert!(matches!(copy.value(), Some(Value::Int(Integer::Small(7)))));
        assert_eq!(copy.time as usize, moments.len() - 1);
    }
}

#[test]
fn a_limit_leaves_the_state_as_it_was() {
    let mut state = start(&format!("{SUM} 1 + sum 10 0"));
    let budget = Budget::default();
    let few_steps = budget.with_limits(Limits { steps: Some(4), ..budget.limits });
    assert_eq!(state.finish(&few_steps), Err(Stop::Steps(4)));
    assert_eq!(state.calls_made, 4);
    state.finish(&budget).expect("no limit is met");
    assert!(matches!(state.value(), Some(Value::Int(Integer::Small(56)))));
}

#[test]
fn a_long_chain_of_closures_is_freed_without_recursion() {
    let chain = "fun rec wrap with n, k = if n = 0 then k else wrap (n - 1) (lambda x. k x) in";
    drop(value_of(&format!("{chain} wrap 100000 (lambda x. x)")));
}
