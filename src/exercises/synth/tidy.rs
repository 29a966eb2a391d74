//! A proof as a person would write it: with names that suit their types, in the language at hand.

use super::node_of;
use crate::language::limits::{Budget, MAX_PRINTED_BYTES, Stop};
use crate::language::syntax::Language;
use crate::language::term::{Constructor, Kind, Name, Scopes, Term, TypeNode, TypeOperator};

const NAMES: [&[&str]; 4] =
    [&["f", "g", "h", "k"], &["p", "q", "r"], &["s", "t", "u"], &["x", "y", "z", "w", "v"]];

/// The first of the names for a value of this type.
pub(super) fn initial(node: &TypeNode) -> &'static str {
    match node {
        TypeNode::Binary(TypeOperator::Function, ..) => "f",
        TypeNode::Binary(TypeOperator::Product, ..) => "p",
        TypeNode::Binary(TypeOperator::Sum, ..) => "s",
        _ => "x",
    }
}

pub(super) fn tidy(term: &Term, language: Language, budget: &Budget) -> Result<Term, Stop> {
    if term.size() > MAX_PRINTED_BYTES / 16 {
        return Err(Stop::PrintedSize);
    }
    Tidier { language, budget, renamed: Scopes::default(), in_scope: [0; NAMES.len()] }.term(term)
}

struct Tidier<'a> {
    language: Language,
    budget: &'a Budget,
    renamed: Scopes<Name>,
    /// How many names of each sort are in scope.
    in_scope: [usize; NAMES.len()],
}

impl Tidier<'_> {
    fn term(&mut self, term: &Term) -> Result<Term, Stop> {
        let mut kind = term.kind().clone();
        for (index, child) in term.kind().children().into_iter().enumerate() {
            let outer = (self.renamed.len(), self.in_scope);
            for binder in kind.binders_mut(index) {
                let name = self.next_name(binder.name());
                self.renamed.bind(binder.name(), name.clone());
                *binder = binder.renamed(name);
            }
            kind.set_child(index, self.budget.descend(|| self.term(child))?);
            self.renamed.truncate(outer.0);
            self.in_scope = outer.1;
        }
        Ok(node_of(match kind {
            Kind::Var(name) => Kind::Var(self.renamed.get(&name).unwrap_or(&name).clone()),
            Kind::Build(_, a, b) if self.language == Language::Typed => {
                Kind::Build(Constructor::Pair, a, b)
            }
            Kind::MatchSum { sum, left, on_left, right, on_right }
                if self.language == Language::Typed =>
            {
                Kind::Case(
                    sum,
                    node_of(Kind::Lambda(left, on_left)),
                    node_of(Kind::Lambda(right, on_right)),
                )
            }
            other => other,
        }))
    }

    fn next_name(&mut self, old: &Name) -> Name {
        let sort = NAMES.iter().position(|names| old.as_str().starts_with(names[0])).unwrap_or(0);
        let (names, count) = (NAMES[sort], self.in_scope[sort]);
        self.in_scope[sort] += 1;
        let numbered = || format!("{}{}", names[0], count + 1 - names.len());
        Name::new(&names.get(count).map_or_else(numbered, |name| (*name).into()))
    }
}
