//! The calls of named functions, picked out of a derivation.

use super::Strategy;
use crate::language::outcome::{Derivation, Inference, Rule};
use crate::language::term::{Kind, Term};

/// A tree of judgements `f v1 v2 ⇓ v`, in which the premises of a call are the calls that its
/// body makes. The root is the whole expression, unless that is just its one call.
pub fn calls(derivation: &Derivation<(), Term>, strategy: Strategy) -> Derivation<(), Term> {
    let (rows, premises) = (&derivation.inferences, derivation.premises());
    // For each application, the call so far: its function by name, and its arguments' values.
    let mut applied: Vec<Option<Term>> = vec![None; rows.len()];
    let mut is_function = vec![false; rows.len()];
    let body_index = if strategy == Strategy::Value { 2 } else { 1 };
    for (index, row) in rows.iter().enumerate().rev() {
        let (Kind::App(_, argument), above @ [first, ..]) = (row.term.kind(), &premises[index][..])
        else {
            continue;
        };
        let argument = match above.get(1).filter(|_| strategy == Strategy::Value) {
            Some(&premise) => rows[premise].result.clone(),
            None => Some(argument.clone()),
        };
        is_function[*first] = true;
        let named = || rows[*first].result.clone().filter(|value| value.label().is_some());
        let call = applied[*first].clone().or_else(named).zip(argument);
        applied[index] =
            call.map(|(function, argument)| Term::synthetic(Kind::App(function, argument)));
    }
    // A call begins where its body does, after the calls that compute its arguments.
    let mut begun_at: Vec<Option<Term>> = vec![None; rows.len()];
    for (index, call) in applied.into_iter().enumerate().filter(|(index, _)| !is_function[*index]) {
        if let Some(&body) = premises[index].get(body_index) {
            begun_at[body] = call;
        }
    }
    let judgement = |depth, term, row: &Inference<(), Term>| Inference {
        depth,
        rule: Rule::App,
        context: (),
        term,
        result: row.result.clone(),
    };
    let mut found: Vec<_> =
        rows.first().map(|root| judgement(0, root.term.clone(), root)).into_iter().collect();
    let mut open: Vec<usize> = Vec::new();
    for (row, call) in rows.iter().zip(begun_at) {
        while open.pop_if(|depth| *depth >= row.depth).is_some() {}
        match call {
            Some(call) if row.depth == 1 && found.len() == 1 && has_values_only(&found[0].term) => {
                found[0].term = call
            }
            Some(call) => {
                open.push(row.depth);
                found.push(judgement(open.len(), call, row));
            }
            None => {}
        }
    }
    Derivation::from_inferences(found)
}

fn has_values_only(mut call: &Term) -> bool {
    while let Kind::App(function, argument) = call.kind() {
        if !argument.is_value() {
            return false;
        }
        call = function;
    }
    call.label().is_some()
}
