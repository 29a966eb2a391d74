//! Arranges a written context so that names can be looked up in it.

use rustc_hash::FxHashMap;

use crate::exercises::verify::tree::ContextPart;
use crate::exercises::verify::verdict::TypingMistake;
use crate::language::syntax::Assumption;
use crate::language::term::{Name, TypeNode};

/// The end of a context at which a look-up starts.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    /// The manual reads contexts this way.
    FromLeft,
    /// Most textbooks read them this way, and outlines stored by release 0.2.0 need it.
    FromRight,
}

#[derive(Default)]
pub struct ContextBindings<'a> {
    /// Each bound name once, in the order of look-up.
    pub names: Vec<&'a Name>,
    /// For each name, the binding that counts and then those that it hides.
    by_name: FxHashMap<&'a Name, Vec<&'a Assumption>>,
    /// The `Γ` in which any other name is looked up.
    pub rest: Option<&'a Name>,
}

impl<'a> ContextBindings<'a> {
    pub fn new(parts: &'a [ContextPart], direction: Direction) -> Result<Self, TypingMistake> {
        match direction {
            Direction::FromLeft => Self::in_order(parts.iter()),
            Direction::FromRight => Self::in_order(parts.iter().rev()),
        }
    }

    fn in_order(parts: impl Iterator<Item = &'a ContextPart>) -> Result<Self, TypingMistake> {
        let mut bindings = ContextBindings::default();
        for part in parts {
            if let Some(rest) = bindings.rest {
                return Err(TypingMistake::BehindAnyContext(rest.clone()));
            }
            match part {
                ContextPart::Any(name) => bindings.rest = Some(name),
                ContextPart::Binding(binding) => bindings.add(binding),
            }
        }
        Ok(bindings)
    }

    fn add(&mut self, binding: &'a Assumption) {
        let of_same_name = self.by_name.entry(&binding.name).or_default();
        if of_same_name.is_empty() {
            self.names.push(&binding.name);
        }
        of_same_name.push(binding);
    }

    /// The binding of `name` that counts.
    pub fn get(&self, name: &Name) -> Option<&'a Assumption> {
        self.all(name).first().copied()
    }

    /// The binding of `name` that counts, and then those that it hides.
    pub fn all(&self, name: &Name) -> &[&'a Assumption] {
        self.by_name.get(name).map_or(&[], Vec::as_slice)
    }

    /// The bindings of `name` that another one hides.
    pub fn hidden(&self, name: &Name) -> &[&'a Assumption] {
        self.all(name).get(1..).unwrap_or_default()
    }
}

/// Whether two bindings give the same type, whatever they call their quantified variables.
pub fn is_same_scheme(a: &Assumption, b: &Assumption) -> bool {
    // The quantified variables of `a` and of `b` that have met so far.
    let mut pairs = Vec::<(&Name, &Name)>::new();
    let mut pending = vec![(a.ty.root(), b.ty.root())];
    while let Some((left, right)) = pending.pop() {
        let left = &a.ty.nodes()[left];
        let right = &b.ty.nodes()[right];
        if let (TypeNode::Var(x), TypeNode::Var(y)) = (left, right)
            && (a.quantified.contains(x) || b.quantified.contains(y))
        {
            let are_both_quantified = a.quantified.contains(x) && b.quantified.contains(y);
            let is_one_to_one = pairs.iter().all(|&(old_x, old_y)| (old_x == x) == (old_y == y));
            if !are_both_quantified || !is_one_to_one {
                return false;
            }
            if !pairs.contains(&(x, y)) {
                pairs.push((x, y));
            }
        } else if without_children(left) != without_children(right) {
            return false;
        }
        pending.extend(left.children().zip(right.children()));
    }
    true
}

fn without_children(node: &TypeNode) -> TypeNode {
    node.map(|_| 0)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::language::limits::Budget;
    use crate::language::syntax::{Language, parse_context};
    use crate::language::term::{SourceId, Span};

    fn are_same(a: &str, b: &str) -> bool {
        let text = format!("x: {a}, y: {b}");
        let whole = Span::new(SourceId(0), 0..text.len());
        let Ok(both) = parse_context(&text, whole, Language::Plus, &Budget::default()) else {
            panic!("{text} does not parse");
        };
        is_same_scheme(&both[0], &both[1])
    }

    #[test]
    fn only_quantified_variables_may_be_renamed_and_only_one_to_one() {
        assert!(are_same("forall 'a 'b. 'a -> 'b -> 'a", "forall 'b 'c. 'b -> 'c -> 'b"));
        assert!(!are_same("forall 'a 'b. 'a -> 'b", "forall 'a. 'a -> 'a"));
        assert!(!are_same("forall 'a. 'a -> 'a", "forall 'a 'b. 'a -> 'b"));
        assert!(!are_same("forall 'a. 'a", "'a"));
        assert!(!are_same("'a", "'b"));
    }
}
