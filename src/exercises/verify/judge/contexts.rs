//! Typing contexts, in the order in which a name is looked up.

use rustc_hash::FxHashMap;

use crate::exercises::verify::tree::ContextPart;
use crate::exercises::verify::verdict::Mistake;
use crate::language::syntax::Assumption;
use crate::language::term::{Name, TypeNode};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    /// As the manual says.
    FromLeft,
    /// As most textbooks do, and as outlines stored by 0.2.0 need.
    FromRight,
}

#[derive(Default)]
pub struct Bindings<'a> {
    /// In the order of look-up, each name once.
    pub names: Vec<&'a Name>,
    /// For each name, the binding that counts and then those that it hides.
    by_name: FxHashMap<&'a Name, Vec<&'a Assumption>>,
    /// The `Γ` in which any other name is looked up.
    pub rest: Option<&'a Name>,
}

impl<'a> Bindings<'a> {
    pub fn new(parts: &'a [ContextPart], direction: Direction) -> Result<Self, Mistake> {
        let mut bindings = Bindings::default();
        for index in 0..parts.len() {
            let part = &parts
                [if direction == Direction::FromLeft { index } else { parts.len() - 1 - index }];
            match (part, bindings.rest) {
                (_, Some(rest)) => return Err(Mistake::BehindAnyContext(rest.clone())),
                (ContextPart::Any(name), _) => bindings.rest = Some(name),
                (ContextPart::Binding(assumption), _) => {
                    let all = bindings.by_name.entry(&assumption.name).or_default();
                    bindings.names.extend(all.is_empty().then_some(&assumption.name));
                    all.push(assumption);
                }
            }
        }
        Ok(bindings)
    }

    pub fn all(&self, name: &Name) -> &[&'a Assumption] {
        self.by_name.get(name).map_or(&[], |all| all)
    }

    pub fn get(&self, name: &Name) -> Option<&'a Assumption> {
        self.all(name).first().copied()
    }
}

/// Whether two bindings give the same type, whatever they call their quantified variables.
pub fn is_same_scheme(a: &Assumption, b: &Assumption) -> bool {
    let (mut pending, mut pairs) = (vec![(a.ty.root(), b.ty.root())], Vec::<(&Name, &Name)>::new());
    while let Some((left, right)) = pending.pop() {
        let (left, right) = (&a.ty.nodes()[left], &b.ty.nodes()[right]);
        let is_same = match (left, right) {
            (TypeNode::Var(x), TypeNode::Var(y))
                if a.quantified.contains(x) || b.quantified.contains(y) =>
            {
                pairs.extend((!pairs.contains(&(x, y))).then_some((x, y)));
                a.quantified.contains(x)
                    && b.quantified.contains(y)
                    && pairs.iter().all(|&(p, q)| (p == x) == (q == y))
            }
            _ => left.map(|_| 0) == right.map(|_| 0),
        };
        if !is_same {
            return false;
        }
        pending.extend(left.children().zip(right.children()));
    }
    true
}
