//! The generator reaches what the other properties rely on it to reach.

use std::cell::{Cell, RefCell};
use std::collections::BTreeSet;

use super::{budget, for_all_choices, for_all_programs, in_each_language, source};
use crate::engines::subst::{self, Strategy};
use crate::language::outcome::Cause;
use crate::language::syntax::Language;
use crate::language::term::{Integer, Kind, Name, Term};
use crate::marking::generate::NAMES;
use crate::render::rule_names;

const SITUATIONS: &str = "stuck shadowing open-lambda renamed-binder overflow back-from-bignum";

fn rules_of(language: Language) -> &'static str {
    match language {
        Language::Plus => {
            "Int Bool Arith PredTrue PredFalse IfTrue IfFalse Lambda App Let Fix Nil Cons MatchNil MatchCons \
             Unit Pair Proj1 Proj2 Inj1 Inj2 MatchInj1 MatchInj2 Annot"
        }
        Language::K => "Int Bool Arith PredTrue PredFalse IfTrue IfFalse Lambda App Fix",
        Language::Untyped => {
            "Int Bool Arith PredTrue PredFalse IfTrue IfFalse Lambda App Fix Nil Cons Head Tail IsNil Neg"
        }
        Language::Typed => {
            "SemInt SemBool SemUnit SemProduct SemCoProductLeft SemCoProductRight SemLambda SemApp SemFix \
             SemPrimBinOp SemPrimOp SemCondTrue SemCondFalse SemCaseLeft SemCaseRight"
        }
    }
}

/// Whether some binder in `term` satisfies `test`, given the binders around it.
fn any_binder<'t>(
    term: &'t Term,
    around: &mut Vec<&'t Name>,
    test: &impl Fn(&Name, &[&Name]) -> bool,
) -> bool {
    term.kind().children().into_iter().enumerate().any(|(index, child)| {
        let outer = around.len();
        let binders = term.kind().binders(index);
        let is_found = binders.iter().any(|binder| test(binder.name(), around));
        around.extend(binders.iter().map(|binder| binder.name()));
        let is_found = is_found || any_binder(child, around, test);
        around.truncate(outer);
        is_found
    })
}

in_each_language!(the_generator_reaches_everything);
fn the_generator_reaches_everything(language: Language) {
    let reached = RefCell::new(BTreeSet::new());
    for_all_programs(language, 6000, |term| {
        let note = |what, is_so: bool| {
            if is_so {
                reached.borrow_mut().insert(what);
            }
        };
        let (derivation, fault) = subst::derive(term, Strategy::Value, &budget(2000));
        note("stuck", fault.is_some_and(|fault| matches!(fault.cause, Cause::Stuck(_))));
        let Some(value) = &derivation.inferences[0].result else { return Ok(()) };
        note(
            "shadowing",
            any_binder(term, &mut Vec::new(), &|name, around| around.contains(&name)),
        );
        note(
            "open-lambda",
            matches!(value.kind(), Kind::Lambda(..)) && value.free_variables().len() > 0,
        );
        let is_new = |name: &Name, _: &[&Name]| {
            !NAMES.contains(&name.as_str()) && name.as_str().ends_with(char::is_numeric)
        };
        note("renamed-binder", any_binder(value, &mut Vec::new(), &is_new));
        for inference in &derivation.inferences {
            note(rule_names::big_step(inference.rule, language), true);
            if let (Kind::Binary(_, left, right), Some(Kind::Int(result))) =
                (inference.term.kind(), inference.result.as_ref().map(Term::kind))
            {
                let is_small = |term: &Term| matches!(term.kind(), Kind::Int(Integer::Small(_)));
                note(
                    "overflow",
                    is_small(left) && is_small(right) && matches!(result, Integer::Big(_)),
                );
                note(
                    "back-from-bignum",
                    matches!(
                        (left.kind(), result),
                        (Kind::Int(Integer::Big(_)), Integer::Small(_))
                    ),
                );
            }
        }
        Ok(())
    });
    let wanted = rules_of(language).split_whitespace().chain(SITUATIONS.split(' '));
    let missed: Vec<&str> = wanted.filter(|what| !reached.borrow().contains(what)).collect();
    assert!(missed.is_empty(), "never reached: {missed:?}");
}

#[test]
fn generated_programs_use_the_sugar() {
    let forms = [
        (Language::Plus, "fun rec loop"),
        (Language::Plus, "fun x with"),
        (Language::Plus, "lambda x, y"),
        (Language::K, "letrec"),
        (Language::Typed, "let "),
    ];
    for (language, form) in forms {
        let uses = Cell::new(0);
        for_all_choices(500, |choices| {
            uses.set(uses.get() + u32::from(source(language, choices).contains(form)));
            Ok(())
        });
        assert!(uses.get() > 0, "no program has `{form}`");
    }
}
