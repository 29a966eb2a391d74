//! Seeded property tests, over generated programs in all four languages.
//!
//! `PROPERTY_SEED` and `PROPERTY_SCALE` choose other programs and multiply their number.

mod agreement;
mod calls;
mod coverage;
mod derivations;
mod editing;
mod homework;
mod loading;
mod mutation;
mod printing;
mod sharing;
mod stepping;
mod structure;
mod tidying;
mod viewing;
mod why;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestCaseResult, TestError, TestRunner};

use crate::language::limits::{Budget, Limits, Watch};
use crate::language::syntax::{Dialect, Language, Layout, Phrase, Printer, Sugar, parse};
use crate::language::term::{SourceId, Term};
use crate::marking::generate;

fn setting(name: &str, default: u32) -> u32 {
    std::env::var(name).ok().and_then(|value| value.parse().ok()).unwrap_or(default)
}

/// Checks `property` on lists of random numbers.
fn for_all_choices(cases: u32, property: impl Fn(&[u16]) -> TestCaseResult) {
    let config = Config {
        cases: cases * setting("PROPERTY_SCALE", 1),
        rng_seed: RngSeed::Fixed(setting("PROPERTY_SEED", 1).into()),
        failure_persistence: None,
        ..Config::default()
    };
    match TestRunner::new(config).run(&vec(any::<u16>(), 0..600), |choices| property(&choices)) {
        Ok(()) => {}
        Err(TestError::Fail(reason, _) | TestError::Abort(reason)) => panic!("{reason}"),
    }
}

/// Checks `property` on generated programs. A failure shows the smallest program found.
fn for_all_programs(language: Language, cases: u32, property: impl Fn(&Term) -> TestCaseResult) {
    for_all_choices(cases, |choices| {
        // Going through the source gives the terms their places and their sugar.
        let text = source(language, choices);
        let term = read(&text, language).ok_or_else(|| TestCaseError::fail("it does not parse"));
        term.and_then(|term| property(&term)).map_err(|error| {
            TestCaseError::fail(format!("{error}\n  in {}: {text}", language.name()))
        })
    });
}

/// A generated program as a person might write it.
fn source(language: Language, choices: &[u16]) -> String {
    let printer = Printer { sugar: Sugar::Restored, ..Printer::new(language) };
    let term = generate::program(language, choices);
    printer.whole(&term, &unlimited()).expect("the term is small").text
}

fn budget(steps: u64) -> Budget {
    Budget::new(Limits { steps: Some(steps), digits: 400, ..Limits::default() }, watch())
}

fn unlimited() -> Budget {
    Budget::new(Limits::default(), watch())
}

fn watch() -> Watch {
    Watch { platform: crate::system::platform(), ..Watch::default() }
}

fn print(term: &Term, language: Language) -> String {
    Printer::new(language).whole(term, &unlimited()).expect("the term is small").text
}

/// The expression that `text` is, if it is one and needs no warning.
fn read(text: &str, language: Language) -> Option<Term> {
    let dialect = Dialect { language, strict: false };
    let program = parse(text, 0..text.len(), SourceId(0), dialect, Layout::File, &unlimited());
    match (&program.phrases[..], &program.errors[..], &program.loose_cons[..]) {
        ([Phrase::Expression(expression)], [], []) => Some(expression.whole.clone()),
        _ => None,
    }
}

/// Defines one test for each language.
macro_rules! in_each_language {
    ($check:ident) => {
        mod $check {
            use crate::language::syntax::Language;

            #[test]
            fn plus() {
                super::$check(Language::Plus);
            }
            #[test]
            fn k() {
                super::$check(Language::K);
            }
            #[test]
            fn untyped() {
                super::$check(Language::Untyped);
            }
            #[test]
            fn typed() {
                super::$check(Language::Typed);
            }
        }
    };
}
use in_each_language;
