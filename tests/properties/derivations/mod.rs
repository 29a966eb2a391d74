//! `verify` accepts right derivations in every notation, and agrees with a separate checker on
//! derivations in which one thing was changed.

mod checker;
mod notation;

use std::cell::Cell;

use proptest::prelude::*;
use serde_json::Value;

use super::homework::show;
use super::{budget, for_all_choices, in_each_language, print, read, source};
use crate::engines::subst::Strategy;
use crate::language::syntax::{Language, TokenKind, tokenize};
use crate::language::term::{Kind, SourceId};
use crate::language::types::Discipline;
use crate::program::options::{Options, View, ViewOptions};
use crate::render::Format;
use notation::Notation;

const MUTANTS_OF_EACH: usize = 8;
const NAMES: [&str; 4] = ["x", "y", "f", "other"];
const TYPES: [&str; 5] = ["Int", "Bool", "'a", "Int -> Int", "'b -> 'a"];
const VALUES: [&str; 5] = ["0", "1", "true", "false", "lambda z. z"];
const RULES: [&str; 12] = [
    "Int",
    "Arith",
    "App",
    "Let",
    "Lambda",
    "IfTrue",
    "PredFalse",
    "SemApp",
    "T-Int",
    "T-Var",
    "T-App",
    "TyVar",
];

#[derive(Clone, Debug)]
pub struct Step {
    rule: Option<String>,
    /// `None` in an evaluation. No name is bound twice.
    context: Option<Vec<[String; 2]>>,
    term: String,
    /// The same term, with its substitution not yet carried out.
    pending: Option<[String; 3]>,
    result: String,
    premises: Vec<Step>,
}

impl Step {
    fn of(json: &Value, options: &Options, has_names: bool) -> Step {
        let (text, language) = (
            |value: &Value| value.as_str().unwrap_or_default().to_string(),
            options.dialect.language,
        );
        let premises = json["premises"].as_array().into_iter().flatten();
        let mut step = Step {
            rule: has_names.then(|| text(&json["rule"])),
            context: json["env"]
                .as_object()
                .map(|env| env.iter().map(|(name, ty)| [name.clone(), text(ty)]).collect()),
            term: text(&json["expr"]),
            pending: None,
            result: text(json.get("value").unwrap_or(&json["type"])),
            premises: premises.map(|premise| Step::of(premise, options, has_names)).collect(),
        };
        if let ([function, argument, body], None) = (&mut step.premises[..], &step.context)
            && json["rule"].as_str().is_some_and(|rule| rule.ends_with("App"))
            && let Some(Kind::Lambda(x, inside)) =
                read(&function.result, language).as_ref().map(|term| term.kind())
        {
            body.pending =
                Some([print(inside, language), x.name().to_string(), argument.result.clone()]);
        }
        step
    }

    fn size(&self) -> usize {
        1 + self.premises.iter().map(Step::size).sum::<usize>()
    }

    fn at(&mut self, mut number: usize) -> &mut Step {
        if number == 0 {
            return self;
        }
        let is_inside = |premise: &&mut Step| {
            number <= premise.size() || {
                number -= premise.size();
                false
            }
        };
        let premise = self.premises.iter_mut().find(is_inside).expect("the number is in range");
        premise.at(number - 1)
    }

    /// Changes one thing, unless this step has nothing of the chosen kind.
    fn mutate(&mut self, [kind, a, b]: [usize; 3], language: Language) {
        let (pick, count) = (|all: &[&str]| all[b % all.len()].to_string(), self.premises.len());
        let is_new =
            |context: &[[String; 2]]| context.iter().all(|[name, _]| *name != NAMES[a % 4]);
        match (kind % 10, &mut self.context) {
            (0, None) => self.result = pick(&VALUES),
            (0, Some(_)) => self.result = pick(&TYPES),
            (1, _) => self.rule = Some(pick(&RULES)),
            (2, _) if count > 1 => self.premises.swap(a % count, (a + 1) % count),
            (3, _) if count > 0 => drop(self.premises.remove(a % count)),
            (4, _) => self
                .premises
                .insert(a % (count + 1), self.premises.get(b % 3).unwrap_or(self).clone()),
            (5, Some(context)) if is_new(context) => {
                context.insert(0, [NAMES[a % 4].into(), pick(&TYPES)])
            }
            (6, Some(context)) if let Some(at) = a.checked_rem(context.len()) => {
                context[at][1] = pick(&TYPES)
            }
            (7, Some(context)) if let Some(at) = a.checked_rem(context.len()) => {
                drop(context.remove(at))
            }
            (5 | 6, None) => self.result = with_other_leaf(&self.result, a, b, language),
            _ => (self.term, self.pending) = (with_other_leaf(&self.term, a, b, language), None),
        }
    }
}

/// `text` with one name or number changed, if it then still parses.
fn with_other_leaf(text: &str, which: usize, to: usize, language: Language) -> String {
    let tokens = tokenize(text, 0..text.len(), SourceId(0), language);
    let leaves: Vec<_> =
        tokens.filter(|token| matches!(token.kind, TokenKind::Name | TokenKind::Int)).collect();
    let mut changed = text.to_string();
    if let Some(leaf) = which.checked_rem(leaves.len()).map(|at| leaves[at]) {
        changed.replace_range(
            leaf.span.range(),
            if leaf.kind == TokenKind::Int { ["1", "2"][to % 2] } else { NAMES[to % 4] },
        );
    }
    if read(&changed, language).is_some() { changed } else { text.into() }
}

/// `verify` must accept a right derivation, and call some line of any other wrong.
fn agrees(text: &str, is_right: bool, options: Options) -> Result<(), TestCaseError> {
    let (report, is_accepted) = show(View::Verify, ViewOptions::default(), options, text);
    prop_assert!(
        [is_accepted, report.contains("Not correct")] == [is_right, !is_right],
        "{}{}",
        report,
        text
    );
    Ok(())
}

in_each_language!(verify_agrees_with_a_separate_checker);
fn verify_agrees_with_a_separate_checker(language: Language) {
    let counts = [Cell::new(0), Cell::new(0)];
    for_all_choices(250, |choices| {
        let Some((dice, rest)) = choices.split_first_chunk::<{ 4 + 4 * MUTANTS_OF_EACH }>() else {
            return Ok(());
        };
        let dice = dice.map(usize::from);
        let mut options =
            Options { limits: budget(120).limits, typing: Discipline::Mono, ..Options::default() };
        options.dialect.language = language;
        options.strategy = if dice[0] % 7 == 0 { Strategy::Name } else { Strategy::Value };
        let derivation = dice[0] % 2 == 1 && language != Language::Untyped;
        let view = if derivation { View::Type } else { View::Trace };
        let in_format = |format| {
            show(
                view,
                ViewOptions { format: Some(format), derivation, ..ViewOptions::default() },
                options,
                &source(language, rest),
            )
        };
        let (json, true) = in_format(Format::Json) else { return Ok(()) };
        // JSON that nests too deeply to be read is a derivation too tall to be worth the time.
        let Ok(json) = serde_json::from_str(&json) else { return Ok(()) };
        let printed = in_format(Format::Text).0;
        agrees(&printed, true, options)?;

        let (right, notation) =
            (Step::of(&json, &options, dice[1] % 4 > 0), Notation::chosen_by(dice[2], dice[3]));
        prop_assert!(checker::is_right(&right, &options));
        let text = notation.write(&right);
        agrees(&text, true, options)?;
        for &[place, kind, a, b] in dice[4..].as_chunks().0 {
            let mut mutant = right.clone();
            mutant.at(place % right.size()).mutate([kind, a, b], language);
            let (changed, is_right) =
                (notation.write(&mutant), checker::is_right(&mutant, &options));
            if changed != text && !checker::may_name_a_fix(&mutant, language) {
                agrees(&changed, is_right, options)?;
                counts[usize::from(is_right)].update(|count| count + 1);
            }
        }
        Ok(())
    });
    let [wrong, right] = counts.map(Cell::into_inner);
    println!("{}: {wrong} wrong mutants, and {right} that are still right", language.name());
    assert!(wrong > 300 && right > 3);
}
