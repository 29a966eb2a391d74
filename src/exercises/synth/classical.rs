//! Looks for truth values that make a proposition false.
//!
//! It chooses a value for one variable at a time. After each choice it evaluates the proposition
//! as far as it can, and backtracks as soon as that gives true.

use crate::language::limits::{Budget, Stop};
use crate::language::term::{Name, Type, TypeIndex, TypeNode, TypeOperator};

/// Evaluating this many nodes counts as one step.
const NODES_PER_STEP: u64 = 64;

/// `None` is a truth value that is not known yet.
type Truth = Option<bool>;

/// Values for the variables of `ty` that make it false, sorted by name. `ty` must have only one
/// node for each variable.
pub fn falsify(ty: &Type, budget: &Budget) -> Result<Option<Vec<(Name, bool)>>, Stop> {
    let mut values = vec![None; ty.nodes().len()];
    if !can_be_false(ty, &mut values, budget)? {
        return Ok(None);
    }
    let mut assignment = Vec::new();
    for (node, value) in ty.nodes().iter().zip(values) {
        if let TypeNode::Var(name) = node {
            // A variable that was never chosen does not matter.
            assignment.push((name.clone(), value.unwrap_or(false)));
        }
    }
    assignment.sort_by(|(a, _), (b, _)| a.as_str().cmp(b.as_str()));
    Ok(Some(assignment))
}

/// Whether further choices can make `ty` false. If so, they are left in `values`, which has an
/// entry for each node.
fn can_be_false(ty: &Type, values: &mut [Truth], budget: &Budget) -> Result<bool, Stop> {
    budget.take_steps(1 + values.len() as u64 / NODES_PER_STEP)?;
    evaluate(ty, values);
    if let Some(truth) = values[ty.root()] {
        return Ok(!truth);
    }
    let variable = undecided_variable(ty, values);
    for truth in [false, true] {
        values[variable] = Some(truth);
        if budget.descend(|| can_be_false(ty, values, budget))? {
            return Ok(true);
        }
    }
    values[variable] = None;
    Ok(false)
}

/// Works out the value of each node from those of the variables. A node comes after its children.
fn evaluate(ty: &Type, values: &mut [Truth]) {
    for (index, node) in ty.nodes().iter().enumerate() {
        values[index] = match *node {
            TypeNode::Var(_) => values[index],
            TypeNode::Empty => Some(false),
            TypeNode::Int | TypeNode::Bool | TypeNode::Unit | TypeNode::List(_) => Some(true),
            TypeNode::Binary(TypeOperator::Sum, a, b) => or(values[a], values[b]),
            TypeNode::Binary(TypeOperator::Product, a, b) => and(values[a], values[b]),
            TypeNode::Binary(TypeOperator::Function, a, b) => or(not(values[a]), values[b]),
        };
    }
}

/// A variable that still matters. Following unknown values down from the root leads to one.
fn undecided_variable(ty: &Type, values: &[Truth]) -> TypeIndex {
    let mut node = ty.root();
    while let Some(child) = ty.nodes()[node].children().rfind(|&child| values[child].is_none()) {
        node = child;
    }
    node
}

fn or(a: Truth, b: Truth) -> Truth {
    match (a, b) {
        (Some(true), _) | (_, Some(true)) => Some(true),
        (Some(false), Some(false)) => Some(false),
        (None, _) | (_, None) => None,
    }
}

fn and(a: Truth, b: Truth) -> Truth {
    not(or(not(a), not(b)))
}

fn not(a: Truth) -> Truth {
    a.map(|truth| !truth)
}
