//! `verify` accepts right derivations in every notation, and rejects wrong ones.
//!
//! The test takes the derivation of a generated program as a `node::ProofNode`, and writes it in a
//! random `notation`. It then makes `mutants` of it, each with one change. A separate `checker`
//! decides whether a mutant is still right, and `verify` must agree.
//!
//! `outlines` has the tests that work on the text of an outline.

mod checker;
mod mutants;
mod node;
mod notation;
mod outlines;

use std::cell::Cell;

use proptest::prelude::*;
use proptest::test_runner::TestCaseResult;

use super::{budget, for_all_choices, in_each_language, source, watch};
use crate::engines::subst::Strategy;
use crate::language::syntax::Language;
use crate::language::types::Discipline;
use crate::program::files::Text;
use crate::program::options::{Options, View, ViewOptions};
use crate::render::Format;
use crate::session::{Recorder, Session};
use node::ProofNode;
use notation::Notation;

const MUTANTS_OF_EACH: usize = 8;
/// Four random numbers choose the derivation and its notation, and four more choose each mutant.
const DICE: usize = 4 + 4 * MUTANTS_OF_EACH;

#[derive(Clone, Copy, PartialEq, Eq)]
enum DerivationKind {
    Evaluation,
    Typing,
}

/// What a view printed, and whether it succeeded.
struct ViewOutcome {
    text: String,
    is_ok: bool,
}

fn show(view: View, view_options: &ViewOptions, options: Options, text: &str) -> ViewOutcome {
    let mut host = Recorder::default();
    let mut session = Session::new(options, watch());
    let status = session.view(view, view_options, Text::given("test", text), &mut host);
    ViewOutcome { text: host.results, is_ok: status.is_ok() }
}

/// What `trace` or `type --derivation` prints for `program`.
fn derive(kind: DerivationKind, format: Format, options: Options, program: &str) -> ViewOutcome {
    let derivation = kind == DerivationKind::Typing;
    let view = if derivation { View::Type } else { View::Trace };
    let view_options = ViewOptions { format: Some(format), derivation, ..ViewOptions::default() };
    show(view, &view_options, options, program)
}

fn verify(text: &str, options: Options) -> ViewOutcome {
    show(View::Verify, &ViewOptions::default(), options, text)
}

fn options_for(language: Language, max_steps: u64) -> Options {
    let mut options = Options { limits: budget(max_steps).limits, ..Options::default() };
    options.dialect.language = language;
    options
}

fn assert_accepted(text: &str, options: Options) -> TestCaseResult {
    let report = verify(text, options);
    prop_assert!(report.is_ok && report.text.starts_with("Correct"), "{}{}", report.text, text);
    Ok(())
}

/// It is not enough that `verify` cannot read the text. It must call some line wrong.
fn assert_called_wrong(text: &str, options: Options) -> TestCaseResult {
    let report = verify(text, options);
    prop_assert!(!report.is_ok && report.text.contains("Not correct"), "{}{}", report.text, text);
    Ok(())
}

in_each_language!(verify_agrees_with_a_separate_checker);
fn verify_agrees_with_a_separate_checker(language: Language) {
    let wrong_mutants = Cell::new(0);
    let right_mutants = Cell::new(0);
    for_all_choices(250, |choices| {
        let Some((dice, rest)) = choices.split_first_chunk::<DICE>() else { return Ok(()) };
        let [kind_die, names_die, layout_die, extras_die, mutant_dice @ ..] = dice.map(usize::from);
        let options = Options {
            typing: Discipline::Mono,
            strategy: if kind_die % 7 == 0 { Strategy::Name } else { Strategy::Value },
            ..options_for(language, 120)
        };
        let is_typing = kind_die % 2 == 1 && language != Language::Untyped;
        let kind = if is_typing { DerivationKind::Typing } else { DerivationKind::Evaluation };
        let program = source(language, rest);
        let json = derive(kind, Format::Json, options, &program);
        if !json.is_ok {
            return Ok(());
        }
        // JSON that nests too deeply to be read is a derivation too tall to be worth the time.
        let Ok(json) = serde_json::from_str(&json.text) else { return Ok(()) };
        assert_accepted(&derive(kind, Format::Text, options, &program).text, options)?;

        let mut right = ProofNode::from_json(&json, language);
        if names_die % 4 == 0 {
            right.remove_rule_names();
        }
        prop_assert!(checker::is_right(&right, &options));
        let notation = Notation::chosen_by(layout_die, extras_die);
        let right_text = notation.write(&right);
        assert_accepted(&right_text, options)?;

        for &dice in mutant_dice.as_chunks().0 {
            let mutant = mutants::mutant_of(&right, dice, language);
            let text = notation.write(&mutant);
            if text == right_text || checker::may_name_a_fix(&mutant, language) {
                continue;
            }
            if checker::is_right(&mutant, &options) {
                assert_accepted(&text, options)?;
                right_mutants.update(|count| count + 1);
            } else {
                assert_called_wrong(&text, options)?;
                wrong_mutants.update(|count| count + 1);
            }
        }
        Ok(())
    });
    assert!(wrong_mutants.get() > 300, "only {} wrong mutants", wrong_mutants.get());
    assert!(right_mutants.get() > 3, "only {} right mutants", right_mutants.get());
}
