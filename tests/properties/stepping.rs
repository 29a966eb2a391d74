//! The debugger's steps agree with the substitution rules, and going back retraces them.

use std::cell::Cell;

use proptest::prelude::*;

use super::{budget, for_all_programs, in_each_language, print, unlimited};
use crate::engines::map::{read_back, substituted};
use crate::engines::subst::{self, Strategy};
use crate::inspect::{Debugger, Ending, Movement, Replay};
use crate::language::outcome::Cause;
use crate::language::syntax::{Language, Sources};
use crate::language::term::{Span, Term, alpha_equivalent};

const RULE_USES: u64 = 300;

/// A debugger for `term`, if that ends soon and has no free names that a substitution could capture.
fn debugger_for(term: &Term, language: Language) -> Option<Debugger> {
    let (_, fault) = subst::derive(term, Strategy::Value, &budget(RULE_USES));
    if fault.is_some_and(|fault| matches!(fault.cause, Cause::Stopped(_))) {
        return None;
    }
    let sources = Sources::default();
    let replay = Replay {
        language,
        sources,
        definitions: Vec::new(),
        term: term.clone(),
        ending: Ending::Unknown,
    };
    Some(Debugger::new(
        replay.record(&|_, _, _| None, &unlimited()).expect("there is nothing to define"),
    ))
}

fn go(debugger: &mut Debugger, movement: Movement) {
    assert!(debugger.go(movement, &unlimited()).is_ok());
}

in_each_language!(each_step_closed_by_its_frames_has_the_value_of_the_rules);

fn each_step_closed_by_its_frames_has_the_value_of_the_rules(language: Language) {
    let steps = Cell::new(0);
    for_all_programs(language, 300, |term| {
        let Some(mut debugger) = debugger_for(term, language) else { return Ok(()) };
        let budget = unlimited();
        while !debugger.is_at_end() {
            let step = debugger.step();
            let closed = substituted(&debugger.term(), &debugger.env(), usize::MAX, &budget)
                .expect("it is small");
            let (derivation, _) = subst::derive(&closed, Strategy::Value, &budget);
            go(&mut debugger, Movement::Over);
            let found = debugger
                .value()
                .map(|value| read_back(value, usize::MAX, &budget).expect("it is small"));
            let agrees = match (&derivation.inferences[0].result, &found) {
                (Some(expected), Some(found)) => {
                    alpha_equivalent(expected, found, &budget) == Ok(true)
                }
                (expected, found) => expected.is_none() && found.is_none(),
            };
            prop_assert!(agrees, "step {} is {}", step, print(&closed, language));
            // From between two steps, the first step back is to the one that began last.
            let back = debugger.step() - step + 1;
            go(&mut debugger, Movement::Steps(-(back as i64)));
            prop_assert_eq!(debugger.step(), step);
            go(&mut debugger, Movement::Steps(1));
            steps.update(|count| count + 1);
        }
        Ok(())
    });
    assert!(steps.get() > 2000, "only {} steps were checked", steps.get());
}

in_each_language!(going_back_retraces_the_steps);

fn going_back_retraces_the_steps(language: Language) {
    for_all_programs(language, 100, |term| {
        let Some(mut debugger) = debugger_for(term, language) else { return Ok(()) };
        let place =
            |debugger: &Debugger| (debugger.span(), debugger.env().frame().map(|frame| frame.id));
        let mut forward: Vec<(Span, Option<u64>)> = Vec::new();
        while !debugger.is_at_end() {
            forward.push(place(&debugger));
            go(&mut debugger, Movement::Steps(1));
        }
        for expected in forward.into_iter().rev() {
            go(&mut debugger, Movement::Steps(-1));
            prop_assert_eq!(place(&debugger), expected);
        }
        prop_assert!(debugger.is_at_start());
        Ok(())
    });
}
