//! Remembering lazy parts changes no answer, however little can be remembered.

use std::cell::Cell;

use proptest::prelude::*;
use proptest::test_runner::TestCaseResult;

use super::agreement::{Answer, assert_same, by_map, is_stopped};
use super::{budget, for_all_choices, for_all_programs, read, unlimited, watch};
use crate::engines::machine::Evaluator;
use crate::engines::subst::substitute;
use crate::language::limits::{Budget, Limits};
use crate::language::syntax::Language;
use crate::language::term::{Name, Term};

const STEPS: u64 = 3000;
/// Room for nothing, for one value, for a few, and for all.
const CACHES: [usize; 4] = [0, 400, 2000, 1 << 20];

const STREAMS: &str = "
fun rec from with n = (n :: Nil, from (n + 1)) in
fun first with l = match l with Nil -> 0 | h :: _ -> h end in
fun rec zip with s, t = ((first s.1 + first t.1) :: t.1, zip s.2 t.2) in
fun rec drop with n, s = if n = 0 then s else drop (n - 1) s.2 in
fun rec odds with s = (s.1, odds s.2.2) in
fun rec copy with s = ((s.1, 0).1, (0, copy s.2).2) in
fun rec take with n, s = if n = 0 then Nil else s.1 :: take (n - 1) s.2 in";

/// A stream that may use the names `s0` up to `s{names - 1}`, and may be stuck or endless.
fn stream(choices: &mut impl Iterator<Item = u16>, names: u16, depth: usize) -> String {
    let choice = choices.next().unwrap_or(0);
    let number = choice / 16 % 4;
    let mut inner = |names| stream(choices, names, depth + 1);
    match if depth > 4 { choice % 3 } else { choice % 13 } {
        1 | 2 if names > 0 => format!("s{}", choice / 16 % names),
        3 | 4 => format!("(zip {} {})", inner(names), inner(names)),
        5 => format!("(drop {number} {})", inner(names)),
        6 => format!("(odds {})", inner(names)),
        7 => format!("(copy {})", inner(names)),
        8 => format!("(let s{names} = {} in {})", inner(names), inner(names + 1)),
        9 | 10 => format!("(fix s{names} is ({number} :: Nil, (Nil, {})))", inner(names + 1)),
        11 => format!("({}.2.1, {}.2)", inner(names), inner(names)),
        12 if number == 0 => format!("(true, {})", inner(names)),
        _ => format!("(from {number})"),
    }
}

fn with_cache(term: &Term, cache_bytes: usize) -> (Answer, u64) {
    let budget = Budget::new(Limits { cache_bytes, ..budget(100 * STEPS).limits }, watch());
    let mut machine = Evaluator::default();
    let value = machine.evaluate(term, None, &|_| None, &budget);
    (
        value.and_then(|value| Ok(machine.read_back(&value, usize::MAX, &budget)?)),
        budget.steps_taken(),
    )
}

/// Counts in `shortened` the programs whose run the cache makes shorter.
fn agrees_with_map(term: &Term, language: Language, shortened: &Cell<u32>) -> TestCaseResult {
    let expected = by_map(term, STEPS);
    if is_stopped(&expected) {
        return Ok(());
    }
    let mut steps = Vec::new();
    for cache_bytes in CACHES {
        let (answer, taken) = with_cache(term, cache_bytes);
        assert_same(&answer, &expected, language)?;
        steps.push(taken);
    }
    prop_assert!(steps[3] <= steps[0], "remembering has cost steps: {:?}", steps);
    if steps[3] < steps[0] {
        shortened.update(|count| count + 1);
    }
    Ok(())
}

#[test]
fn random_streams_have_the_values_of_the_rules() {
    let shortened = Cell::new(0);
    for_all_choices(500, |choices| {
        let choices = &mut choices.iter().copied();
        let text = format!(
            "{STREAMS} let s0 = {} in take 5 {} :: take 4 s0",
            stream(choices, 0, 0),
            stream(choices, 1, 1)
        );
        let term = read(&text, Language::Plus).expect("the program parses");
        agrees_with_map(&term, Language::Plus, &shortened)
            .map_err(|error| TestCaseError::fail(format!("{error}\n{text}")))
    });
    assert!(shortened.get() > 100, "the cache served only {} programs", shortened.get());
}

#[test]
fn a_generated_part_that_is_used_twice_has_the_value_of_the_rules() {
    for (language, uses) in [
        (Language::Plus, "let p = (part :: Nil, 0) in p.1 :: p.1"),
        (Language::Untyped, "let l = cons part nil in let first = head l in head l"),
    ] {
        let shortened = Cell::new(0);
        let uses = read(uses, language).expect("the program parses");
        for_all_programs(language, 600, |part| {
            let term = substitute(&uses, &Name::new("part"), part, &unlimited())?;
            agrees_with_map(&term, language, &shortened)
        });
        assert!(shortened.get() > 50, "the cache served only {} programs", shortened.get());
    }
}
