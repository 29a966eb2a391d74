//! `verify` accepts the outlines that we print, finds a slip in one, and survives any damage to one.

use std::cell::Cell;

use proptest::prelude::*;

use super::super::mutation::damage;
use super::super::{for_all_choices, in_each_language, source};
use super::{DerivationKind, assert_accepted, derive, options_for, show, verify};
use crate::engines::subst::Strategy;
use crate::language::syntax::Language;
use crate::program::options::{Options, View, ViewOptions};
use crate::render::Format;

/// An outline has this between a judgement and the name of its rule.
const BEFORE_RULE: &str = "  [";

#[derive(Clone, Copy, PartialEq, Eq)]
enum Slip {
    WrongRule,
    WrongResult,
}

fn kind_chosen_by(die: u16) -> DerivationKind {
    if die.is_multiple_of(2) { DerivationKind::Evaluation } else { DerivationKind::Typing }
}

/// Turns the outermost `let` of `program` into a definition, so that functions are shown by name.
fn with_definition(program: &str, options: Options) -> String {
    for (at, _) in program.match_indices(" in ").take(20) {
        let split = format!("{} ;;{}", &program[..at], &program[at + " in".len()..]);
        if show(View::Ast, &ViewOptions::default(), options, &split).is_ok {
            return split;
        }
    }
    program.into()
}

fn with_slip(line: &str, slip: Slip, kind: DerivationKind) -> String {
    let (judgement, rule) = line.rsplit_once(BEFORE_RULE).expect("the line names its rule");
    if slip == Slip::WrongRule {
        return format!("{judgement}{BEFORE_RULE}Wrong]");
    }
    let (symbol, wrong_result) = match kind {
        DerivationKind::Evaluation => (" => ", "123456"),
        DerivationKind::Typing => (" : ", "'wrong"),
    };
    let (subject, _) = judgement.rsplit_once(symbol).expect("the line has a result");
    format!("{subject}{symbol}{wrong_result}{BEFORE_RULE}{rule}")
}

/// The index of the line whose premise is at `index`.
fn conclusion_of(lines: &[String], index: usize) -> Option<usize> {
    let indentation = |line: &str| line.len() - line.trim_start().len();
    lines[..index].iter().rposition(|line| indentation(line) < indentation(&lines[index]))
}

/// The indices of the lines that `verify` marks.
fn marked_lines(outline: &str, options: Options) -> Vec<usize> {
    let as_json = ViewOptions { format: Some(Format::Json), ..ViewOptions::default() };
    let report = show(View::Verify, &as_json, options, outline);
    let json: serde_json::Value = serde_json::from_str(&report.text).expect("there is a verdict");
    let errors = json["errors"].as_array().expect("it lists the errors");
    errors.iter().map(|error| error["line"].as_u64().expect("it has a line") as usize - 1).collect()
}

in_each_language!(verify_accepts_our_outlines_and_marks_one_slip);
fn verify_accepts_our_outlines_and_marks_one_slip(language: Language) {
    let checked = Cell::new(0);
    for_all_choices(500, |choices| {
        let Some((&[kind_die, line_die, slip_die], rest)) = choices.split_first_chunk() else {
            return Ok(());
        };
        let strategy = if kind_die % 5 == 0 { Strategy::Name } else { Strategy::Value };
        let options = Options { strategy, ..options_for(language, 300) };
        let kind = kind_chosen_by(kind_die);
        let program = with_definition(&source(language, rest), options);
        let outline = derive(kind, Format::Outline, options, &program);
        if !outline.is_ok {
            return Ok(());
        }
        assert_accepted(&outline.text, options)?;

        let mut lines: Vec<String> = outline.text.lines().map(String::from).collect();
        let is_judgement = |line: &String| !line.ends_with(";;") && line.contains(BEFORE_RULE);
        let root = lines.iter().position(is_judgement).expect("the outline has a judgement");
        let index = root + usize::from(line_die) % (lines.len() - root);
        let slip = if slip_die % 2 == 0 { Slip::WrongRule } else { Slip::WrongResult };
        lines[index] = with_slip(&lines[index], slip, kind);

        let text = lines.join("\n");
        let marked = marked_lines(&text, options);
        let conclusion = conclusion_of(&lines, index);
        let marks_others = marked.iter().any(|&at| at != index && Some(at) != conclusion);
        // A line such as `x : 'wrong` can be right by itself, if `x` has every type.
        let may_be_right = kind == DerivationKind::Typing && slip == Slip::WrongResult;
        let marks_slip = marked.contains(&index);
        prop_assert!(!marks_others && (marks_slip || may_be_right), "{:?} in\n{}", marked, text);
        checked.update(|count| count + 1);
        Ok(())
    });
    assert!(checked.get() > 100);
}

in_each_language!(a_damaged_outline_causes_no_panic);
fn a_damaged_outline_causes_no_panic(language: Language) {
    let rejected = Cell::new(0);
    for_all_choices(300, |choices| {
        let Some(([kind_die, damages @ ..], rest)) = choices.split_first_chunk::<7>() else {
            return Ok(());
        };
        let options = options_for(language, 300);
        let program = source(language, rest);
        let outline = derive(kind_chosen_by(*kind_die), Format::Outline, options, &program);
        let mut text = outline.text;
        for &dice in damages.as_chunks().0 {
            damage(&mut text, dice);
        }
        // The exit code and the report must agree.
        let report = verify(&text, options);
        prop_assert_eq!(
            report.is_ok,
            report.text.starts_with("Correct"),
            "{}{}",
            report.text,
            text
        );
        if outline.is_ok && report.text.starts_with("line ") {
            rejected.update(|count| count + 1);
        }
        Ok(())
    });
    assert!(rejected.get() > 50, "only {} damaged outlines got a mark", rejected.get());
}
