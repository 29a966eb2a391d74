//! The pencil exercises agree with the engines and with inference.

use std::cell::Cell;
use std::collections::HashMap;

use proptest::prelude::*;
use proptest::test_runner::TestCaseResult;

use super::{budget, for_all_choices, for_all_programs, in_each_language, print, read, unlimited};
use crate::engines::subst::{self, Strategy};
use crate::exercises::synth::{Synthesis, synthesise};
use crate::language::outcome::Cause;
use crate::language::syntax::{Language, Subject};
use crate::language::term::{
    BinaryOp, Kind, Name, Term, Type, TypeBuilder, TypeIndex, TypeNode, TypeOperator,
    alpha_equivalent,
};
use crate::language::types::constraints::{Solver, Store};
use crate::language::types::{Discipline, TypeScope};

const TYPED_LANGUAGES: [Language; 3] = [Language::Plus, Language::K, Language::Typed];

#[test]
fn the_solved_constraints_give_the_monomorphic_type() {
    for language in TYPED_LANGUAGES {
        let scope = TypeScope::default().under(Discipline::Mono);
        let ill_typed = Cell::new(0);
        for_all_programs(language, 1500, |term| {
            let inferred = scope.infer(Subject::Expression(term), &unlimited()).ok();
            let worksheet =
                scope.worksheet(Subject::Expression(term), &unlimited()).expect("it is small");
            if inferred.is_none() {
                ill_typed.update(|count| count + 1);
            }
            prop_assert_eq!(worksheet.result.ok(), inferred);
            Ok(())
        });
        assert!(ill_typed.get() > 50);
    }
}

in_each_language!(what_has_a_value_by_value_has_one_by_name);
fn what_has_a_value_by_value_has_one_by_name(language: Language) {
    let compared = Cell::new(0);
    for_all_programs(language, 2000, |term| {
        // untyped's `=` compares functions as terms, and so can tell the strategies apart.
        if term.subterms().any(|part| matches!(part.kind(), Kind::Binary(BinaryOp::AlphaEqual, ..)))
        {
            return Ok(());
        }
        let Ok(by_value) = subst::evaluate(term, Strategy::Value, &budget(60)) else {
            return Ok(());
        };
        let by_name = value_under(Strategy::Name, term)?;
        // Other values may have unevaluated parts, and a function need not have a normal form.
        if matches!(by_value.kind(), Kind::Int(_) | Kind::Bool(_)) {
            for other in [by_name, value_under(Strategy::Normal, term)?] {
                prop_assert_eq!(alpha_equivalent(&other, &by_value, &unlimited()), Ok(true));
            }
            compared.update(|count| count + 1);
        }
        Ok(())
    });
    assert!(compared.get() > 100, "only {} values were compared", compared.get());
}

fn value_under(strategy: Strategy, term: &Term) -> Result<Term, TestCaseError> {
    subst::evaluate(term, strategy, &budget(1_000_000)).map_err(|fault| {
        let what = match fault.cause {
            Cause::Stuck(_) => "gets stuck",
            Cause::Stopped(_) => "does not end",
        };
        TestCaseError::fail(format!("under {strategy:?} it {what}"))
    })
}

const VARIABLES: [&str; 4] = ["'a", "'b", "'c", "'d"];
/// The arrow is listed twice, to make it likelier.
const CONNECTIVES: [TypeOperator; 4] =
    [TypeOperator::Sum, TypeOperator::Product, TypeOperator::Function, TypeOperator::Function];

/// Adds a random proposition of about `size` symbols to `builder`.
fn proposition(
    size: u16,
    choices: &mut impl Iterator<Item = u16>,
    builder: &mut TypeBuilder,
) -> TypeIndex {
    let choice = choices.next().unwrap_or(0);
    if size < 3 {
        // Each variable is twice as likely as the empty type.
        let leaf = match VARIABLES.get(usize::from(choice % 9) / 2) {
            Some(name) => TypeNode::Var(Name::new(name)),
            None => TypeNode::Empty,
        };
        return builder.push(leaf);
    }
    let left_size = 1 + choice / 4 % (size - 2);
    let left = proposition(left_size, choices, builder);
    let right = proposition(size - 1 - left_size, choices, builder);
    builder.push(TypeNode::Binary(CONNECTIVES[usize::from(choice % 4)], left, right))
}

/// The truth value of the part of `ty` at `index`.
fn holds(ty: &Type, index: TypeIndex, is_true: &impl Fn(&Name) -> bool) -> bool {
    match ty.nodes()[index] {
        TypeNode::Var(ref name) => is_true(name),
        TypeNode::Empty => false,
        TypeNode::Int | TypeNode::Bool | TypeNode::Unit | TypeNode::List(_) => true,
        TypeNode::Binary(operator, a, b) => match operator {
            TypeOperator::Function => !holds(ty, a, is_true) || holds(ty, b, is_true),
            TypeOperator::Sum => holds(ty, a, is_true) || holds(ty, b, is_true),
            TypeOperator::Product => holds(ty, a, is_true) && holds(ty, b, is_true),
        },
    }
}

/// Goes through the truth table. Each bit of a row's number is the value of one variable.
fn is_tautology(ty: &Type) -> bool {
    let bit = |name: &Name| {
        VARIABLES.iter().position(|variable| *variable == name.as_str()).expect("it is one of ours")
    };
    (0..1 << VARIABLES.len()).all(|row| holds(ty, ty.root(), &|name| (row >> bit(name)) & 1 == 1))
}

/// Checks that `term`, as it is printed, has no `fix` and has the type `ty`.
fn assert_proves(term: &Term, ty: &Type) -> TestCaseResult {
    let term = read(&print(term, Language::Plus), Language::Plus).expect("it parses back");
    prop_assert!(!term.subterms().any(|part| matches!(part.kind(), Kind::Fix(..))));
    let budget = unlimited();
    let Ok(principal) = TypeScope::default().infer(Subject::Expression(&term), &budget) else {
        return Err(TestCaseError::fail("the term has no type"));
    };
    // `ty` must be an instance of the principal type, so only that one's variables are unknowns.
    let mut store = Store::new(&budget);
    let mut unknowns = HashMap::new();
    let general = store.import(&principal, |store, name| {
        Some(*unknowns.entry(name.clone()).or_insert_with(|| store.fresh()))
    });
    let wanted = store.import(ty, |_, _| None);
    prop_assert_eq!(Solver::default().admits([wanted, general], &mut store), Ok(true));
    Ok(())
}

#[test]
fn a_synthesised_term_has_its_type_and_a_false_proposition_has_none() {
    let found = Cell::new(0);
    let only_classical = Cell::new(0);
    for_all_choices(1000, |choices| {
        let mut choices = choices.iter().copied();
        let mut builder = TypeBuilder::default();
        let size = 3 + choices.next().unwrap_or(0) % 58;
        let claim = proposition(size, &mut choices, &mut builder);
        // By Glivenko's theorem, the double negation of a tautology has a proof. So the search must
        // find one, which tests that it is complete.
        let is_doubly_negated = choices.next().is_some_and(|choice| choice % 3 == 0);
        if is_doubly_negated {
            let empty = builder.push(TypeNode::Empty);
            let negation = builder.push(TypeNode::Binary(TypeOperator::Function, claim, empty));
            builder.push(TypeNode::Binary(TypeOperator::Function, negation, empty));
        }
        let ty = builder.finish();
        match synthesise(&ty, Language::Plus, &unlimited()).expect("it is small") {
            Synthesis::Found(term) => {
                prop_assert!(is_tautology(&ty));
                assert_proves(&term, &ty)?;
                found.update(|count| count + 1);
            }
            Synthesis::False(assignment) => {
                let is_true = |name: &Name| assignment.contains(&(name.clone(), true));
                prop_assert!(!holds(&ty, ty.root(), &is_true));
            }
            Synthesis::OnlyClassical => {
                prop_assert!(is_tautology(&ty) && !is_doubly_negated);
                only_classical.update(|count| count + 1);
            }
        }
        Ok(())
    });
    assert!(found.get() > 100 && only_classical.get() > 5, "{found:?} {only_classical:?}");
}
