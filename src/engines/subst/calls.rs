//! The calls of named functions, picked out of a derivation.

use super::Strategy;
use crate::language::outcome::{Derivation, Inference, Rule};
use crate::language::term::{Kind, Name, Term};

/// A tree of judgements `f v1 v2 ⇓ v`, in which the premises of a call are the calls that its
/// body makes. The root is the whole expression, unless that is just its one call.
/// Unless `only` is empty, just the calls of those functions are kept.
pub fn calls(
    derivation: &Derivation<(), Term>,
    strategy: Strategy,
    only: &[Name],
) -> Derivation<(), Term> {
    let rows = &derivation.inferences;
    let Some(root) = rows.first() else { return Derivation::from_inferences(Vec::new()) };
    let mut found = vec![judgement(0, root.term.clone(), root)];
    // The depths, in `derivation`, of the bodies of the calls that are under way.
    let mut open: Vec<usize> = Vec::new();
    for (row, call) in rows.iter().zip(calls_by_body(derivation, strategy)) {
        while open.last().is_some_and(|&depth| depth >= row.depth) {
            open.pop();
        }
        let Some(call) = call else { continue };
        if !only.is_empty() && !call.called_name().is_some_and(|name| only.contains(name)) {
            continue;
        }
        if row.depth == 1 && found.len() == 1 && has_values_only(&found[0].term) {
            found[0].term = call;
        } else {
            open.push(row.depth);
            found.push(judgement(open.len(), call, row));
        }
    }
    Derivation::from_inferences(found)
}

fn judgement(depth: usize, call: Term, body: &Inference<(), Term>) -> Inference<(), Term> {
    Inference { depth, rule: Rule::App, context: (), term: call, result: body.result.clone() }
}

/// For each rule use, the call `f v1 v2` whose body it evaluates, if there is one. A call begins
/// where its body does, after the calls that compute its arguments.
fn calls_by_body(derivation: &Derivation<(), Term>, strategy: Strategy) -> Vec<Option<Term>> {
    let rows = &derivation.inferences;
    let premises = derivation.premises();
    // For each application, the call so far: its function by name, and its arguments' values.
    let mut applied: Vec<Option<Term>> = vec![None; rows.len()];
    // Whether it is the left side of another application, as `f a` is in `f a b`.
    let mut is_function = vec![false; rows.len()];
    for (index, row) in rows.iter().enumerate().rev() {
        let Kind::App(_, argument) = row.term.kind() else { continue };
        let Some(&left) = premises[index].first() else { continue };
        is_function[left] = true;
        let argument = match premises[index].get(1) {
            Some(&right) if strategy == Strategy::Value => rows[right].result.as_ref(),
            _ => Some(argument),
        };
        let named = rows[left].result.as_ref().filter(|value| value.label().is_some());
        if let Some(function) = applied[left].as_ref().or(named)
            && let Some(argument) = argument
        {
            applied[index] = Some(Term::synthetic(Kind::App(function.clone(), argument.clone())));
        }
    }

    let body_index = if strategy == Strategy::Value { 2 } else { 1 };
    let mut by_body = vec![None; rows.len()];
    for (index, call) in applied.into_iter().enumerate() {
        if !is_function[index]
            && let Some(&body) = premises[index].get(body_index)
        {
            by_body[body] = call;
        }
    }
    by_body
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
