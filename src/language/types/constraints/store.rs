//! Types as one writes them on paper: a variable is a name, and solving substitutes for it. Each
//! type is stored once, so two are equal exactly when their indices are.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::language::limits::{Budget, Stop};
use crate::language::term::{Name, Type, TypeBuilder, TypeIndex, TypeNode, TypeOperator};

/// What each variable stands for. Those types may hold further variables that it binds.
pub type Solution = FxHashMap<TypeIndex, TypeIndex>;

pub struct Store<'a> {
    nodes: Vec<TypeNode>,
    indices: FxHashMap<TypeNode, TypeIndex>,
    /// The variables that solving may bind. Any other is rigid.
    unknowns: FxHashSet<TypeIndex>,
    fresh_made: usize,
    pub budget: &'a Budget,
}

impl<'a> Store<'a> {
    pub fn new(budget: &'a Budget) -> Self {
        Store {
            nodes: Vec::new(),
            indices: FxHashMap::default(),
            unknowns: FxHashSet::default(),
            fresh_made: 0,
            budget,
        }
    }

    pub fn node(&self, ty: TypeIndex) -> &TypeNode {
        &self.nodes[ty]
    }

    pub fn add(&mut self, node: TypeNode) -> TypeIndex {
        *self.indices.entry(node).or_insert_with_key(|node| {
            self.nodes.push(node.clone());
            self.nodes.len() - 1
        })
    }

    pub fn binary(
        &mut self,
        operator: TypeOperator,
        left: TypeIndex,
        right: TypeIndex,
    ) -> TypeIndex {
        self.add(TypeNode::Binary(operator, left, right))
    }

    /// The next of `'x1`, `'x2`, … that is not in use.
    pub fn fresh(&mut self) -> TypeIndex {
        loop {
            self.fresh_made += 1;
            if let Some(unknown) = self.unknown_named(Name::new(&format!("'x{}", self.fresh_made)))
            {
                return unknown;
            }
        }
    }

    /// An unknown of this name, unless the name is in use.
    pub fn unknown_named(&mut self, name: Name) -> Option<TypeIndex> {
        let count = self.nodes.len();
        let index = self.add(TypeNode::Var(name));
        if index != count {
            return None;
        }
        self.unknowns.insert(index);
        Some(index)
    }

    pub fn is_unknown(&self, ty: TypeIndex) -> bool {
        self.unknowns.contains(&ty)
    }

    /// Copies a type in. `variable` says what a variable stands for; otherwise it is rigid.
    pub fn import(
        &mut self,
        ty: &Type,
        mut variable: impl FnMut(&mut Self, &Name) -> Option<TypeIndex>,
    ) -> TypeIndex {
        let mut copies = Vec::with_capacity(ty.nodes().len());
        for node in ty.nodes() {
            let meaning = if let TypeNode::Var(name) = node { variable(self, name) } else { None };
            let copy = meaning.unwrap_or_else(|| self.add(node.map(|child| copies[child])));
            copies.push(copy);
        }
        copies[ty.root()]
    }

    /// `ty` and its parts, each once and after its own parts, from left to right.
    pub fn parts(&self, ty: TypeIndex) -> Result<Vec<TypeIndex>, Stop> {
        let mut parts = Vec::new();
        let mut seen = FxHashSet::default();
        let mut pending = vec![(ty, false)];
        while let Some((part, is_finished)) = pending.pop() {
            self.budget.tick()?;
            if is_finished {
                parts.push(part);
            } else if seen.insert(part) {
                pending.push((part, true));
                pending.extend(self.nodes[part].children().rev().map(|child| (child, false)));
            }
        }
        Ok(parts)
    }

    pub fn export(&self, ty: TypeIndex) -> Result<Type, Stop> {
        let mut builder = TypeBuilder::default();
        let mut copies = FxHashMap::default();
        for part in self.parts(ty)? {
            let copy = builder.push(self.nodes[part].map(|child| copies[&child]));
            copies.insert(part, copy);
        }
        Ok(builder.finish())
    }

    /// `ty` with the solution put in.
    pub fn resolve(&mut self, ty: TypeIndex, solution: &Solution) -> Result<TypeIndex, Stop> {
        self.resolve_part(ty, solution, &mut Solution::default())
    }

    fn resolve_part(
        &mut self,
        ty: TypeIndex,
        solution: &Solution,
        done: &mut Solution,
    ) -> Result<TypeIndex, Stop> {
        if let Some(&resolved) = done.get(&ty) {
            return Ok(resolved);
        }
        let budget = self.budget;
        let resolved = if let Some(&meaning) = solution.get(&ty) {
            budget.descend(|| self.resolve_part(meaning, solution, done))?
        } else {
            let node = self.nodes[ty].clone();
            for child in node.children() {
                budget.descend(|| self.resolve_part(child, solution, done))?;
            }
            self.add(node.map(|child| done[&child]))
        };
        done.insert(ty, resolved);
        Ok(resolved)
    }
}
