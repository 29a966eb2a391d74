//! The open calls of a stuck run are those of the rules, whichever engine ran it.

use std::cell::Cell;

use proptest::prelude::*;

use super::{budget, for_all_programs, in_each_language, print, watch};
use crate::engines::map::Env;
use crate::engines::map::record::State;
use crate::engines::subst::{self, Strategy};
use crate::language::outcome::{Cause, Derivation, Fault, Rule};
use crate::language::syntax::Language;
use crate::language::term::{Span, Term};
use crate::program::files::Text;
use crate::program::options::{Engine, Options};
use crate::session::{Recorder, Session};

const RULE_USES: u64 = 3000;

/// The applications whose function's body is still being evaluated where `derivation` is stuck.
fn open_applications(derivation: &Derivation<(), Term>) -> Vec<Span> {
    let mut sites = Vec::new();
    for (inference, premises) in derivation.inferences.iter().zip(derivation.premises()) {
        let is_let_macro =
            inference.term.kind().as_applied_lambda().is_some_and(|(x, ..)| x.is_from_let());
        if matches!(inference.rule, Rule::App | Rule::Case(_))
            && !is_let_macro
            && let [_, _, body] = premises[..]
            && derivation.inferences[body].result.is_none()
        {
            sites.push(inference.term.span());
        }
    }
    sites
}

fn messages(text: &str, language: Language, engine: Engine) -> String {
    let mut options = Options { engine, is_terse: true, ..Options::default() };
    options.dialect.language = language;
    let mut host = Recorder::default();
    let _ = Session::new(options, watch()).run(Text::given("test", text), &mut host);
    host.messages
}

in_each_language!(every_engine_lists_the_open_calls_of_the_rules);
fn every_engine_lists_the_open_calls_of_the_rules(language: Language) {
    let with_calls = Cell::new(0);
    for_all_programs(language, 2500, |written| {
        let budget = budget(RULE_USES);
        let term = written.with_letrec_as_fix(&budget).expect("the term is small");
        let (derivation, Some(Fault { cause: Cause::Stuck(_), .. })) =
            subst::derive(&term, Strategy::Value, &budget)
        else {
            return Ok(());
        };
        let mut state = State::new(&Env::default(), &term, None, 0);
        state.finish(&budget).expect("the rules needed more steps");
        let sites: Vec<Span> = state.calls.iter().map(|call| call.site).collect();
        prop_assert_eq!(&sites, &open_applications(&derivation));
        if sites.is_empty() {
            return Ok(());
        }
        with_calls.update(|count| count + 1);

        let text = print(written, language);
        let list = |engine| {
            let messages = messages(&text, language, engine);
            messages.split_once("╯\n").map(|(_, list)| list.to_string())
        };
        prop_assert_eq!(list(Engine::Env), list(Engine::Map));
        prop_assert_eq!(list(Engine::Env), list(Engine::Subst));
        Ok(())
    });
    assert!(with_calls.get() > 20, "only {} stuck runs had a call", with_calls.get());
}
