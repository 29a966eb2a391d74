//! Types under construction: a graph of unknowns and constructors, with levels that say which
//! unknowns a `let` may generalise.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::language::limits::{Budget, Stop};
use crate::language::term::{Name, Span, Type, TypeIndex, TypeNode};

/// How many `let` initialisers lie around a point. A type without unknowns has level 0.
pub type LetDepth = u32;
/// The level of a generalised unknown, and of every type that contains one.
const GENERAL: LetDepth = LetDepth::MAX;

enum Content {
    Unknown,
    SameAs(TypeIndex),
    Known(TypeNode),
}

struct TypeCell {
    content: Content,
    /// No unknown inside has a higher level, so most walks can stop early.
    level: LetDepth,
    origin: Span,
}

/// The two parts that keep two types from being equal.
pub enum Clash {
    Different([TypeIndex; 2]),
    Circular([TypeIndex; 2]),
    Stopped(Stop),
}

impl From<Stop> for Clash {
    fn from(stop: Stop) -> Clash {
        Clash::Stopped(stop)
    }
}

pub struct Arena<'a> {
    cells: Vec<TypeCell>,
    pub max_cells: usize,
    pub budget: &'a Budget,
}

impl<'a> Arena<'a> {
    pub fn new(max_cells: usize, budget: &'a Budget) -> Self {
        Arena { cells: Vec::new(), max_cells, budget }
    }

    fn add(&mut self, content: Content, level: LetDepth, origin: Span) -> Result<TypeIndex, Stop> {
        if self.cells.len() >= self.max_cells {
            return Err(Stop::TypeSize(self.max_cells));
        }
        self.budget.reserve(&mut self.cells, 1)?;
        self.cells.push(TypeCell { content, level, origin });
        Ok(self.cells.len() - 1)
    }

    pub fn unknown(&mut self, level: LetDepth) -> Result<TypeIndex, Stop> {
        self.add(Content::Unknown, level, Span::NOWHERE)
    }

    pub fn known(&mut self, node: TypeNode, origin: Span) -> Result<TypeIndex, Stop> {
        let level = self.level_of_children(&node);
        self.add(Content::Known(node), level, origin)
    }

    fn level_of_children(&self, node: &TypeNode) -> LetDepth {
        node.children().map(|child| self.cells[self.find(child)].level).max().unwrap_or(0)
    }

    pub fn find(&self, mut ty: TypeIndex) -> TypeIndex {
        while let Content::SameAs(other) = self.cells[ty].content {
            ty = other;
        }
        ty
    }

    /// `find`, which also shortens the way for next time.
    fn shorten(&mut self, mut ty: TypeIndex) -> TypeIndex {
        let root = self.find(ty);
        while let Content::SameAs(other) = &mut self.cells[ty].content {
            ty = std::mem::replace(other, root);
        }
        root
    }

    /// The outermost constructor, unless the type is unknown.
    pub fn node(&self, ty: TypeIndex) -> Option<&TypeNode> {
        match &self.cells[self.find(ty)].content {
            Content::Known(node) => Some(node),
            _ => None,
        }
    }

    pub fn origin(&self, ty: TypeIndex) -> Span {
        self.cells[self.find(ty)].origin
    }

    /// Copies a written or stored type in. Its variables are looked up in, or added to, `variables`.
    pub fn import(
        &mut self,
        ty: &Type,
        variables: &mut FxHashMap<Name, TypeIndex>,
        level: LetDepth,
        origin: Span,
    ) -> Result<TypeIndex, Stop> {
        let mut copies = Vec::with_capacity(ty.nodes().len());
        for node in ty.nodes() {
            let copy = match node {
                TypeNode::Var(name) if variables.contains_key(name) => variables[name],
                TypeNode::Var(name) => {
                    *variables.entry(name.clone()).or_insert(self.unknown(level)?)
                }
                _ => self.known(node.map(|child| copies[child]), origin)?,
            };
            copies.push(copy);
        }
        Ok(copies[ty.root()])
    }

    pub fn unify(&mut self, found: TypeIndex, expected: TypeIndex) -> Result<(), Clash> {
        let mut pending = vec![[found, expected]];
        let mut seen = FxHashSet::default();
        while let Some(pair) = pending.pop() {
            self.budget.tick()?;
            let pair @ [found, expected] = pair.map(|ty| self.shorten(ty));
            match (self.node(found), self.node(expected)) {
                _ if found == expected => {}
                // The newer unknown gives way, which keeps the chains of links short.
                (None, None) => self.bind(found.max(expected), found.min(expected), pair)?,
                (None, _) => self.bind(found, expected, pair)?,
                (_, None) => self.bind(expected, found, pair)?,
                (Some(a), Some(b)) if a.map(|_| 0) != b.map(|_| 0) => {
                    return Err(Clash::Different(pair));
                }
                (Some(a), Some(b)) if a.children().next().is_some() && seen.insert(pair) => {
                    pending.extend(a.children().rev().zip(b.children().rev()).map(<[_; 2]>::from));
                }
                _ => {}
            }
        }
        Ok(())
    }

    /// Checks that `unknown` does not occur in `ty`, lowers `ty` to its level, and makes them one.
    fn bind(
        &mut self,
        unknown: TypeIndex,
        ty: TypeIndex,
        pair: [TypeIndex; 2],
    ) -> Result<(), Clash> {
        let level = self.cells[unknown].level;
        let mut pending = vec![ty];
        let mut seen = FxHashSet::default();
        while let Some(part) = pending.pop() {
            self.budget.tick()?;
            let part = self.shorten(part);
            if part == unknown {
                return Err(Clash::Circular(pair));
            }
            if self.cells[part].level >= level && seen.insert(part) {
                self.cells[part].level = level;
                if let Some(node) = self.node(part) {
                    pending.extend(node.children());
                }
            }
        }
        self.cells[unknown].content = Content::SameAs(ty);
        Ok(())
    }

    /// Generalises the unknowns of `ty` that were made inside `level`, and adds them to `general`.
    pub fn generalise(
        &mut self,
        ty: TypeIndex,
        level: LetDepth,
        general: &mut Vec<TypeIndex>,
    ) -> Result<(), Stop> {
        let ty = self.shorten(ty);
        if self.cells[ty].level <= level || self.cells[ty].level == GENERAL {
            return Ok(());
        }
        let Some(node) = self.node(ty).cloned() else {
            self.cells[ty].level = GENERAL;
            general.push(ty);
            return Ok(());
        };
        for child in node.children() {
            self.budget.descend(|| self.generalise(child, level, general))?;
        }
        self.cells[ty].level = self.level_of_children(&node);
        Ok(())
    }

    /// Copies `ty` with fresh unknowns for the general ones. The rest of it is shared.
    pub fn instantiate(
        &mut self,
        ty: TypeIndex,
        level: LetDepth,
        copies: &mut FxHashMap<TypeIndex, TypeIndex>,
    ) -> Result<TypeIndex, Stop> {
        let ty = self.shorten(ty);
        if self.cells[ty].level != GENERAL {
            return Ok(ty);
        }
        if let Some(&copy) = copies.get(&ty) {
            return Ok(copy);
        }
        let copy = match self.node(ty).cloned() {
            None => self.unknown(level)?,
            Some(node) => {
                let mut children = Vec::new();
                for child in node.children().rev() {
                    children.push(self.budget.descend(|| self.instantiate(child, level, copies))?);
                }
                self.known(
                    node.map(|child| children.pop().unwrap_or(child)),
                    self.cells[ty].origin,
                )?
            }
        };
        copies.insert(ty, copy);
        Ok(copy)
    }
}

#[cfg(test)]
mod tests {
    use super::super::export::Exporter;
    use super::*;
    use crate::language::syntax::{Language, expression, print_type};
    use crate::language::term::Kind;

    /// Unifies two written types, and compares what the first has become.
    #[track_caller]
    fn check(left: &str, right: &str, expected: &str) {
        let budget = Budget::default();
        let mut arena = Arena::new(100, &budget);
        let mut variables = FxHashMap::default();
        let [left, right] = [left, right].map(|written| {
            let term = expression(&format!("x : {written}"));
            let Kind::Annotated(_, annotation) = term.kind() else {
                panic!("{written} is no type")
            };
            arena.import(&annotation.ty, &mut variables, 1, Span::NOWHERE).unwrap()
        });
        let mut actual = String::new();
        match arena.unify(left, right) {
            Ok(()) => print_type(
                &Exporter::new(&arena).export(left).unwrap(),
                Language::Plus,
                200,
                &mut actual,
            ),
            Err(Clash::Different(_)) => actual += "different",
            Err(Clash::Circular(_)) => actual += "circular",
            Err(Clash::Stopped(stop)) => panic!("{stop}"),
        }
        assert_eq!(actual, expected);
    }

    #[test]
    fn a_binding_holds_for_the_other_parts() {
        check("'a -> 'a", "Int -> 'b", "Int -> Int");
        check("'a * 'b * 'a", "'b * 'c * List['d]", "List['a] * List['a] * List['a]");
        check("'a -> 'a", "Int -> Bool", "different");
        check("'a * 'b", "'a + 'b", "different");
    }

    #[test]
    fn no_type_contains_itself() {
        check("'a", "List['a]", "circular");
        check("'a * 'b", "'b * ('a -> Int)", "circular");
    }
}
