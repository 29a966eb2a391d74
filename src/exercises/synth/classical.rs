//! Whether truth values can make a proposition false.

use crate::language::limits::{Budget, Stop};
use crate::language::term::{Name, Type, TypeNode, TypeOperator};

/// Values for the variables of `ty`, each of which it stores once, that make it false.
pub fn falsify(ty: &Type, budget: &Budget) -> Result<Option<Vec<(Name, bool)>>, Stop> {
    let mut values = vec![None; ty.nodes().len()];
    if !search(ty, &mut values, budget)? {
        return Ok(None);
    }
    let variable = |(node, value): (&TypeNode, Option<bool>)| match node {
        TypeNode::Var(name) => Some((name.clone(), value.unwrap_or(false))),
        _ => None,
    };
    let mut assignment: Vec<_> = ty.nodes().iter().zip(values).filter_map(variable).collect();
    assignment.sort_by(|a, b| a.0.as_str().cmp(b.0.as_str()));
    Ok(Some(assignment))
}

/// Tries both values for a variable that still matters. `values` has one place for each node.
fn search(ty: &Type, values: &mut [Option<bool>], budget: &Budget) -> Result<bool, Stop> {
    budget.take_steps(1 + values.len() as u64 / 64)?;
    for (index, node) in ty.nodes().iter().enumerate() {
        values[index] = match *node {
            TypeNode::Var(_) => values[index],
            TypeNode::Empty => Some(false),
            TypeNode::Int | TypeNode::Bool | TypeNode::Unit | TypeNode::List(_) => Some(true),
            TypeNode::Binary(TypeOperator::Sum, a, b) => or(values[a], values[b]),
            TypeNode::Binary(TypeOperator::Function, a, b) => or(not(values[a]), values[b]),
            TypeNode::Binary(TypeOperator::Product, a, b) => {
                not(or(not(values[a]), not(values[b])))
            }
        };
    }
    let mut open = ty.root();
    if let Some(truth) = values[open] {
        return Ok(!truth);
    }
    while let Some(part) = ty.nodes()[open].children().rfind(|&part| values[part].is_none()) {
        open = part;
    }
    for truth in [false, true] {
        values[open] = Some(truth);
        if budget.descend(|| search(ty, values, budget))? {
            return Ok(true);
        }
    }
    values[open] = None;
    Ok(false)
}

/// `None` is a value that is not known yet.
fn or(a: Option<bool>, b: Option<bool>) -> Option<bool> {
    if a == Some(true) || b == Some(true) { Some(true) } else { a.and(b) }
}

fn not(a: Option<bool>) -> Option<bool> {
    a.map(|truth| !truth)
}
