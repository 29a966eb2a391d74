//! The search for hints keeps to its steps whatever the input, and the clock has no say in it.

use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use crate::engines::machine::Evaluator;
use crate::language::limits::{Budget, Limits, Platform, Watch};
use crate::language::syntax::{Layout, Source, Sources, Subject};
use crate::program::Analyser;
use crate::program::analyser::{HINT_STEPS, MIN_HINT_STEPS};
use crate::program::analysis::Earlier;
use crate::program::options::Options;
use crate::render::Diagnostic;

/// A search finishes the piece of work in which its steps run out.
const OVERRUN: u64 = HINT_STEPS / 20;

struct Explained {
    errors: Vec<Diagnostic>,
    steps: u64,
}

/// Explains the syntax errors of `text` or, if it has none, the fault of its one expression.
fn explain_on(platform: Platform, text: &str) -> Explained {
    let mut sources = Sources::default();
    let whole = sources.add(Source::new("test".into(), text.into(), 1));
    let limits = Limits { steps: Some(100_000), ..Limits::default() };
    let budget = Budget::new(limits, Watch { platform, ..Watch::default() });
    let nothing = Earlier::default();
    let analyser = Analyser::new(&sources, &Options::default(), &nothing, &budget);
    let program = analyser.parse(whole, Layout::File);
    let mut errors = analyser.syntax_errors(&program);
    if errors.is_empty() {
        let term = program.phrases[0].term().expect("the text is an expression");
        let outcome = Evaluator::default().evaluate(term, None, &|_| None, &budget);
        let fault = outcome.err().expect("the text fails");
        errors.push(analyser.explain_fault(&fault, Subject::Expression(term)));
    }
    Explained { errors, steps: budget.search_steps() }
}

fn explain(text: &str) -> Explained {
    explain_on(Platform::default(), text)
}

#[track_caller]
fn assert_runs_out(text: &str) {
    let steps = explain(text).steps;
    assert!((HINT_STEPS..HINT_STEPS + OVERRUN).contains(&steps), "{steps} steps");
}

/// A program that is stuck at `add(1, 2)`, and makes `call` of `function` once that is repaired.
fn stuck_before(function: &str, call: &str) -> String {
    format!("fun add with x, y = x + y in {function} in let sum = 0 + add(1, 2) in {call}")
}

/// A phrase that no repair makes work, and in which each missing `then` has many possible places.
fn hopeless_phrase() -> String {
    format!("let a = {} true + 1\n", "if f a b c d e g h i j else ".repeat(12))
}

#[test]
fn a_slow_clock_changes_nothing() {
    static HOURS: AtomicU64 = AtomicU64::new(0);
    let clock = || Duration::from_secs(3600 * HOURS.fetch_add(1, Ordering::Relaxed));
    let text = "fun rec f with n = if n = 0 then 0 else 1 + f (n - 1) in
                fun add with x, y = x + y in 1 + add(f 50000, 2)";
    let slow = explain_on(Platform { clock, ..Platform::default() }, text);
    assert!(slow.errors[0].hints[0].text.contains("`add (f 50000) 2`"), "{:?}", slow.errors);
    assert_eq!(slow.steps, explain(text).steps);
}

#[test]
fn an_ordinary_hint_needs_few_steps() {
    for text in ["def f(x, y): return x", "fun add with x, y = x + y in 1 + add(1, 2)"] {
        let Explained { errors, steps } = explain(text);
        assert!(!errors[0].fix.is_empty() && steps < MIN_HINT_STEPS / 5, "{text}: {steps} steps");
    }
}

#[test]
fn parsing_counts() {
    assert_runs_out(&hopeless_phrase());
}

#[test]
fn an_endless_run_counts_its_long_body_and_leaves_steps_for_other_repairs() {
    let body = "(n * n + n * n + n * n + n * n + n * n) + ".repeat(100);
    let endless = format!("fun rec spin with n = if {body} 0 < 0 then 0 else spin n");
    let steps = explain(&stuck_before(&endless, "spin 1")).steps;
    assert!((HINT_STEPS / 4..HINT_STEPS / 2).contains(&steps), "{steps} steps");
}

#[test]
fn big_integers_count() {
    let big = "9".repeat(9000);
    let endless = "fun rec spin with n = if n * n < 0 then 0 else spin n";
    assert_runs_out(&stuck_before(endless, &format!("spin {big}")));
}

#[test]
fn the_errors_of_one_text_share_the_steps_and_each_still_gets_a_few() {
    let text = hopeless_phrase().repeat(9) + "let last = lambda x -> x";
    let Explained { errors, steps } = explain(&text);
    assert_eq!(errors.len(), 10);
    assert!(steps < HINT_STEPS + 9 * MIN_HINT_STEPS + OVERRUN, "{steps} steps");
    assert!(errors[9].hints[0].text.contains("Try `let last = lambda x. x`"), "{:?}", errors[9]);
}
