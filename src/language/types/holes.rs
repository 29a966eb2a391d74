//! Typed holes: the type that an unbound `_` needs, and the names in scope that would fit there.

use super::{TypeError, TypeScope};
use crate::language::limits::Budget;
use crate::language::syntax::Subject;
use crate::language::term::{Kind, Name, Span, Term, Type, TypeNode};

/// How far down a term a hole is looked for.
const MAX_DEPTH: usize = 1000;

pub struct Hole {
    pub ty: Type,
    /// Local names first, innermost first, and then the definitions in alphabetical order.
    pub fitting: Vec<Name>,
}

/// A term, and which of its children leads to the hole.
struct PathStep<'t> {
    term: &'t Term,
    child: usize,
}

/// An unbound name such as `_` or `_rest` is taken to stand for something still to be written.
pub fn is_hole(name: &Name) -> bool {
    name.as_str().starts_with('_')
}

impl TypeScope {
    /// The hole at `span` in `term`, if the term has a type apart from its holes.
    pub fn hole(&self, term: &Term, span: Span, budget: &Budget) -> Option<Hole> {
        let mut scope = self.clone();
        for name in term.free_variables().iter() {
            if is_hole(name) && self.get(name).is_none() {
                scope.assume(name, Type::leaf(TypeNode::Var(Name::new("'a"))));
            }
        }
        let mut parts = Vec::new();
        scope.infer_parts(Subject::Expression(term), Some(&mut parts), budget).ok()?;
        let ty = parts.into_iter().find(|part| part.span == span)?.ty;

        let path = path_to(term, span)?;
        let mut fitting = Vec::new();
        for name in self.names_at(&path) {
            let mut filled = Term::new(Kind::Var(name.clone()), span);
            for step in path.iter().rev() {
                filled = step.term.with_child(step.child, filled);
            }
            match scope.infer(Subject::Expression(&filled), budget) {
                Ok(_) => fitting.push(name),
                Err(TypeError::Stopped(_)) => break,
                Err(_) => {}
            }
        }
        Some(Hole { ty, fitting })
    }

    fn names_at(&self, path: &[PathStep]) -> Vec<Name> {
        let mut locals = Vec::new();
        for step in path.iter().rev() {
            for binder in step.term.kind().binders(step.child) {
                if !locals.contains(binder.name()) {
                    locals.push(binder.name().clone());
                }
            }
        }
        let mut defined: Vec<Name> =
            self.names().filter(|name| !locals.contains(name)).cloned().collect();
        defined.sort_by(|a, b| a.as_str().cmp(b.as_str()));
        [locals, defined].concat()
    }
}

/// The way from the root of `term` to the variable at `span`.
fn path_to(mut term: &Term, span: Span) -> Option<Vec<PathStep<'_>>> {
    let mut path = Vec::new();
    while !matches!(term.kind(), Kind::Var(_)) {
        let children = term.kind().children();
        // The lambda of a `let` macro spans its argument too, so the last child that fits is meant.
        let child = children.iter().rposition(|child| child.span().contains(span))?;
        path.push(PathStep { term, child });
        term = children[child];
        if path.len() > MAX_DEPTH {
            return None;
        }
    }
    Some(path)
}
