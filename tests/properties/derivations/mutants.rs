//! Makes one random change in a derivation. The result is usually wrong, but not always.

use super::super::read;
use super::node::{ProofNode, TextBinding};
use crate::language::syntax::{Language, TokenKind, tokenize};
use crate::language::term::SourceId;

const NAMES: [&str; 4] = ["x", "y", "f", "other"];
const NUMBERS: [&str; 2] = ["1", "2"];
const TYPES: [&str; 5] = ["Int", "Bool", "'a", "Int -> Int", "'b -> 'a"];
const VALUES: [&str; 5] = ["0", "1", "true", "false", "lambda z. z"];
#[rustfmt::skip]
const RULES: [&str; 12] = [
    "Int", "Arith", "App", "Let", "Lambda", "IfTrue", "PredFalse", "SemApp",
    "T-Int", "T-Var", "T-App", "TyVar",
];

#[derive(Clone, Copy)]
enum Mutation {
    ReplaceResult,
    ReplaceRule,
    SwapPremises,
    RemovePremise,
    AddPremise,
    AddBinding,
    RetypeBinding,
    RemoveBinding,
    EditTerm,
}

/// Editing the term is listed twice, to make it likelier.
const MUTATIONS: [Mutation; 10] = [
    Mutation::ReplaceResult,
    Mutation::ReplaceRule,
    Mutation::SwapPremises,
    Mutation::RemovePremise,
    Mutation::AddPremise,
    Mutation::AddBinding,
    Mutation::RetypeBinding,
    Mutation::RemoveBinding,
    Mutation::EditTerm,
    Mutation::EditTerm,
];

/// The random numbers choose a `node`, a `mutation`, the `place` in that node, and the `new` text.
pub fn mutant_of(
    right: &ProofNode,
    [node, mutation, place, new]: [usize; 4],
    language: Language,
) -> ProofNode {
    let mut mutant = right.clone();
    let node = mutant.nth_mut(node % right.size());
    let count = node.premises.len();
    match (pick(&MUTATIONS, mutation), &mut node.context) {
        (Mutation::ReplaceResult, None) => node.result = pick(&VALUES, new).into(),
        (Mutation::ReplaceResult, Some(_)) => node.result = pick(&TYPES, new).into(),
        (Mutation::ReplaceRule, _) => node.rule = Some(pick(&RULES, new).into()),
        (Mutation::SwapPremises, _) if count > 1 => {
            node.premises.swap(place % count, (place + 1) % count);
        }
        (Mutation::RemovePremise, _) if count > 0 => {
            node.premises.remove(place % count);
        }
        (Mutation::AddPremise, _) => {
            let copy = node.premises.get(new % 3).unwrap_or(node).clone();
            node.premises.insert(place % (count + 1), copy);
        }
        (Mutation::AddBinding, Some(context))
            if context.iter().all(|binding| binding.name != pick(&NAMES, place)) =>
        {
            let name = pick(&NAMES, place).into();
            context.insert(0, TextBinding { name, ty: pick(&TYPES, new).into() });
        }
        (Mutation::RetypeBinding, Some(context)) if !context.is_empty() => {
            let index = place % context.len();
            context[index].ty = pick(&TYPES, new).into();
        }
        (Mutation::RemoveBinding, Some(context)) if !context.is_empty() => {
            context.remove(place % context.len());
        }
        // An evaluation has no bindings, so its value is edited.
        (Mutation::AddBinding | Mutation::RetypeBinding, None) => {
            node.result = with_other_leaf(&node.result, place, new, language);
        }
        // Editing the term also stands in for any mutation that does not fit the node.
        _ => {
            node.term = with_other_leaf(&node.term, place, new, language);
            node.pending = None;
        }
    }
    mutant
}

fn pick<T: Copy>(all: &[T], die: usize) -> T {
    all[die % all.len()]
}

/// `text` with one name or number changed, if it then still parses.
fn with_other_leaf(text: &str, place: usize, new: usize, language: Language) -> String {
    let tokens = tokenize(text, 0..text.len(), SourceId(0), language);
    let leaves: Vec<_> =
        tokens.filter(|token| matches!(token.kind, TokenKind::Name | TokenKind::Int)).collect();
    if leaves.is_empty() {
        return text.into();
    }
    let leaf = pick(&leaves, place);
    let replacements: &[&str] = if leaf.kind == TokenKind::Int { &NUMBERS } else { &NAMES };
    let mut changed = text.to_string();
    changed.replace_range(leaf.span.range(), pick(replacements, new));
    if read(&changed, language).is_some() { changed } else { text.into() }
}
