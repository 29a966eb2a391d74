//! The pencil exercises agree with the engines and with inference.

use std::cell::Cell;

use proptest::prelude::*;

use super::{
    budget, for_all_choices, for_all_programs, in_each_language, print, read, source, unlimited,
    watch,
};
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
use crate::program::files::Text;
use crate::program::options::{Options, View, ViewOptions};
use crate::render::Format;
use crate::session::{Recorder, Session};

const TYPED_LANGUAGES: [Language; 3] = [Language::Plus, Language::K, Language::Typed];

#[test]
fn the_solved_constraints_give_the_monomorphic_type() {
    for language in TYPED_LANGUAGES {
        let (scope, refused) = (TypeScope::default().under(Discipline::Mono), Cell::new(0));
        for_all_programs(language, 1500, |term| {
            let inferred = scope.infer(Subject::Expression(term), &unlimited()).ok();
            let worksheet =
                scope.worksheet(Subject::Expression(term), &unlimited()).expect("it is small");
            refused.set(refused.get() + u32::from(inferred.is_none()));
            prop_assert_eq!(worksheet.result.ok(), inferred);
            Ok(())
        });
        assert!(refused.get() > 50);
    }
}

in_each_language!(what_has_a_value_by_value_has_one_by_name);
fn what_has_a_value_by_value_has_one_by_name(language: Language) {
    for_all_programs(language, 2000, |term| {
        // untyped's `=` compares functions as terms, and so can tell the strategies apart.
        let compares_terms = term
            .subterms()
            .any(|part| matches!(part.kind(), Kind::Binary(BinaryOp::AlphaEqual, ..)));
        let Ok(by_value) = subst::evaluate(term, Strategy::Value, &budget(60)) else {
            return Ok(());
        };
        let is_scalar = matches!(by_value.kind(), Kind::Int(_) | Kind::Bool(_));
        // A function need not have a normal form.
        for strategy in [Strategy::Name, Strategy::Normal].into_iter().take(if compares_terms {
            0
        } else {
            1 + usize::from(is_scalar)
        }) {
            let other = subst::evaluate(term, strategy, &budget(1_000_000));
            let is_same = |other: &Term| {
                !is_scalar || alpha_equivalent(other, &by_value, &unlimited()) == Ok(true)
            };
            prop_assert!(
                other.as_ref().is_ok_and(is_same),
                "{:?}, stuck: {}",
                strategy,
                other.is_err_and(|fault| matches!(fault.cause, Cause::Stuck(_)))
            );
        }
        Ok(())
    });
}

const VARIABLES: [&str; 4] = ["'a", "'b", "'c", "'d"];

fn proposition(
    symbols: u16,
    choices: &mut impl Iterator<Item = u16>,
    builder: &mut TypeBuilder,
) -> TypeIndex {
    let choice = choices.next().unwrap_or(0);
    if symbols < 3 {
        let variable =
            VARIABLES.get(usize::from(choice % 9) / 2).map(|name| TypeNode::Var(Name::new(name)));
        return builder.push(variable.unwrap_or(TypeNode::Empty));
    }
    let left = 1 + choice / 4 % (symbols - 2);
    let [left, right] = [left, symbols - 1 - left].map(|size| proposition(size, choices, builder));
    let operator = [TypeOperator::Sum, TypeOperator::Product].get(usize::from(choice % 4)).copied();
    builder.push(TypeNode::Binary(operator.unwrap_or(TypeOperator::Function), left, right))
}

fn holds(ty: &Type, index: TypeIndex, is_true: &impl Fn(&Name) -> bool) -> bool {
    match ty.nodes()[index] {
        TypeNode::Var(ref name) => is_true(name),
        TypeNode::Binary(operator, a, b) => {
            let (a, b) = (holds(ty, a, is_true), holds(ty, b, is_true));
            [!a || b, a || b, a && b][operator as usize]
        }
        _ => false,
    }
}

fn is_tautology(ty: &Type) -> bool {
    let position =
        |name: &Name| VARIABLES.iter().position(|variable| *variable == name.as_str()).unwrap_or(0);
    (0..16).all(|row| holds(ty, ty.root(), &|name| row >> position(name) & 1 == 1))
}

#[test]
fn a_synthesised_term_has_its_type_and_a_false_proposition_has_none() {
    let (found, only_classical) = (Cell::new(0), Cell::new(0));
    for_all_choices(1000, |choices| {
        let (mut builder, mut choices) = (TypeBuilder::default(), choices.iter().copied());
        let claim = proposition(3 + choices.next().unwrap_or(0) % 58, &mut choices, &mut builder);
        // Glivenko: the double negation of a tautology has a proof. So this tests completeness.
        let is_doubly_negated = choices.next().is_some_and(|choice| choice % 3 == 0);
        if is_doubly_negated {
            let empty = builder.push(TypeNode::Empty);
            let negation = builder.push(TypeNode::Binary(TypeOperator::Function, claim, empty));
            builder.push(TypeNode::Binary(TypeOperator::Function, negation, empty));
        }
        let (ty, budget) = (builder.finish(), unlimited());
        match synthesise(&ty, Language::Plus, &budget).expect("it is small") {
            Synthesis::Found(term) => {
                let term =
                    read(&print(&term, Language::Plus), Language::Plus).expect("it parses back");
                prop_assert!(
                    is_tautology(&ty)
                        && term.subterms().all(|part| !matches!(part.kind(), Kind::Fix(..)))
                );
                let principal = TypeScope::default()
                    .infer(Subject::Expression(&term), &budget)
                    .ok()
                    .expect("it has a type");
                let mut store = Store::new(&budget);
                let mut unknowns = std::collections::HashMap::new();
                let general = store.import(&principal, |store, name| {
                    Some(*unknowns.entry(name.clone()).or_insert_with(|| store.fresh()))
                });
                let sides = [store.import(&ty, |_, _| None), general];
                prop_assert_eq!(Solver::default().admits(sides, &mut store), Ok(true));
                found.set(found.get() + 1);
            }
            Synthesis::False(values) => {
                prop_assert!(!holds(&ty, ty.root(), &|name| values.contains(&(name.clone(), true))))
            }
            Synthesis::OnlyClassical => {
                prop_assert!(is_tautology(&ty) && !is_doubly_negated);
                only_classical.set(only_classical.get() + 1);
            }
        }
        Ok(())
    });
    assert!(found.get() > 100 && only_classical.get() > 5, "{found:?} {only_classical:?}");
}

/// What a view prints, and whether it succeeds.
pub fn show(view: View, view_options: ViewOptions, options: Options, text: &str) -> (String, bool) {
    let mut host = Recorder::default();
    let status = Session::new(options, watch()).view(
        view,
        &view_options,
        Text::given("test", text),
        &mut host,
    );
    (host.results, status.is_ok())
}

fn marked_lines(outline: &str, options: Options) -> Vec<usize> {
    let json = ViewOptions { format: Some(Format::Json), ..ViewOptions::default() };
    let verdict: serde_json::Value =
        serde_json::from_str(&show(View::Verify, json, options, outline).0)
            .expect("there is a verdict");
    let errors = verdict["errors"].as_array().into_iter().flatten();
    errors.filter_map(|error| Some(error["line"].as_u64()? as usize - 1)).collect()
}

in_each_language!(verify_accepts_our_outlines_and_marks_one_slip);
fn verify_accepts_our_outlines_and_marks_one_slip(language: Language) {
    let checked = Cell::new(0);
    for_all_choices(500, |choices| {
        let Some(([kind, line, slip], rest)) = choices.split_first_chunk() else { return Ok(()) };
        let mut options = Options { limits: budget(300).limits, ..Options::default() };
        options.dialect.language = language;
        options.strategy = if kind % 5 == 0 { Strategy::Name } else { Strategy::Value };
        // The outermost `let` becomes a definition, so that functions are shown by name.
        let whole = source(language, rest);
        let split = whole
            .match_indices(" in ")
            .map(|(at, _)| format!("{} ;;{}", &whole[..at], &whole[at + 3..]));
        let text = split
            .take(20)
            .find(|text| show(View::Ast, ViewOptions::default(), options, text).1)
            .unwrap_or(whole.clone());
        let (view, derivation) =
            if kind % 2 == 0 { (View::Trace, false) } else { (View::Type, true) };
        let (outline, is_whole) = show(
            view,
            ViewOptions { format: Some(Format::Outline), derivation, ..ViewOptions::default() },
            options,
            &text,
        );
        if !is_whole {
            return Ok(());
        }
        prop_assert_eq!(
            marked_lines(&outline, options),
            [0; 0],
            "{}in\n{}",
            show(View::Verify, ViewOptions::default(), options, &outline).0,
            outline
        );

        let mut lines: Vec<String> = outline.lines().map(Into::into).collect();
        let first = lines
            .iter()
            .position(|line| !line.ends_with(";;") && line.contains("  ["))
            .unwrap_or(0);
        let index = first + usize::from(*line) % (lines.len() - first);
        let indentation = |line: &String| line.len() - line.trim_start().len();
        let conclusion =
            lines[..index].iter().rposition(|line| indentation(line) < indentation(&lines[index]));
        let Some((judgement, rule)) = lines[index].rsplit_once("  [") else {
            return Err(TestCaseError::fail(format!("line {index} names no rule in\n{outline}")));
        };
        let (subject, _) = judgement
            .rsplit_once(if derivation { " : " } else { " => " })
            .expect("it has a result");
        lines[index] = match (slip % 2, derivation) {
            (0, _) => format!("{judgement}  [Wrong]"),
            (_, true) => format!("{subject} : 'wrong  [{rule}"),
            (_, false) => format!("{subject} => 123456  [{rule}"),
        };
        let marked = marked_lines(&lines.join("\n"), options);
        let is_near = marked.iter().all(|&at| at == index || Some(at) == conclusion);
        // A line such as `x : 'wrong` can be right by itself, if `x` has every type.
        prop_assert!(
            is_near && (marked.contains(&index) || (derivation && slip % 2 == 1)),
            "{:?} in\n{}",
            marked,
            lines.join("\n")
        );
        checked.set(checked.get() + 1);
        Ok(())
    });
    assert!(checked.get() > 100);
}

in_each_language!(a_damaged_outline_causes_no_panic);
fn a_damaged_outline_causes_no_panic(language: Language) {
    for_all_choices(300, |choices| {
        let Some(([kind, damages @ ..], rest)) = choices.split_first_chunk::<7>() else {
            return Ok(());
        };
        let mut options = Options { limits: budget(300).limits, ..Options::default() };
        options.dialect.language = language;
        let (view, derivation) =
            if kind % 2 == 0 { (View::Trace, false) } else { (View::Type, true) };
        let as_outline =
            ViewOptions { format: Some(Format::Outline), derivation, ..ViewOptions::default() };
        let (mut outline, _) = show(view, as_outline, options, &source(language, rest));
        damages.as_chunks().0.iter().for_each(|&how| super::mutation::damage(&mut outline, how));
        let (verdict, is_correct) = show(View::Verify, ViewOptions::default(), options, &outline);
        prop_assert!(!is_correct || !verdict.is_empty(), "no verdict on\n{}", outline);
        Ok(())
    });
}
