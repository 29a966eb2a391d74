//! Equality up to the names of bound variables.

use std::mem::discriminant;

use rustc_hash::FxHashSet;

use super::name::Name;
use super::{Contents, Kind, Scopes, Term, Type};
use crate::language::limits::{Budget, Stop};

/// Up to this many nodes or names, looking again is as quick as remembering.
const SMALL: usize = 32;

/// Whether two terms differ in nothing but bound names and type annotations.
pub fn alpha_equivalent(left: &Term, right: &Term, budget: &Budget) -> Result<bool, Stop> {
    AlphaCheck::new(Annotations::Ignored, budget).equal(left, right)
}

/// The first parts in which two terms differ by more than bound names. Annotations count here.
pub fn first_difference(
    left: &Term,
    right: &Term,
    budget: &Budget,
) -> Result<Option<[Term; 2]>, Stop> {
    let mut comparison = AlphaCheck::new(Annotations::Compared, budget);
    comparison.equal(left, right).map(|_| comparison.difference)
}

/// What a free name on the left may stand for, given its counterpart on the right.
pub type NameMeanings<'a> = &'a dyn Fn(&Name, &Term) -> Result<Option<Term>, Stop>;

/// The first parts in which two terms differ by more than bound names, annotations, and names on
/// the left that abbreviate.
pub fn difference_with_names(
    left: &Term,
    right: &Term,
    meanings: NameMeanings,
    budget: &Budget,
) -> Result<Option<[Term; 2]>, Stop> {
    let mut comparison =
        AlphaCheck { meanings: Some(meanings), ..AlphaCheck::new(Annotations::Ignored, budget) };
    comparison.equal(left, right).map(|_| comparison.difference)
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Annotations {
    Ignored,
    Compared,
}

struct AlphaCheck<'a> {
    budget: &'a Budget,
    annotations: Annotations,
    meanings: Option<NameMeanings<'a>>,
    difference: Option<[Term; 2]>,
    /// For each side, the depth at which every bound name was introduced.
    left: Scopes<usize>,
    right: Scopes<usize>,
    /// Shared terms that were found equal with none of their names bound outside them.
    known_equal: FxHashSet<[Contents; 2]>,
}

impl<'a> AlphaCheck<'a> {
    fn new(annotations: Annotations, budget: &'a Budget) -> Self {
        AlphaCheck {
            budget,
            annotations,
            meanings: None,
            difference: None,
            left: Scopes::default(),
            right: Scopes::default(),
            known_equal: FxHashSet::default(),
        }
    }

    fn equal(&mut self, left: &Term, right: &Term) -> Result<bool, Stop> {
        let is_ignored = self.annotations == Annotations::Ignored;
        let [left, right] =
            [left, right].map(|term| if is_ignored { without_annotations(term) } else { term });
        if let (Kind::Var(name), Some(meanings)) = (left.kind(), self.meanings)
            && self.left.get(name).is_none()
            && !self.same_node(left.kind(), right.kind())
            && let Some(meaning) = meanings(name, right)?
        {
            // What a name stands for is spelt out already.
            self.meanings = None;
            let is_equal = meaning.id() == right.id() || self.equal(&meaning, right)?;
            self.meanings = Some(meanings);
            return Ok(is_equal);
        }
        if !self.same_node(left.kind(), right.kind())
            || !(is_ignored || left.annotation() == right.annotation())
        {
            self.difference = Some([left.clone(), right.clone()]);
            return Ok(false);
        }
        let pair = [left.contents(), right.contents()];
        let is_worth_keeping = left.size() > SMALL
            && left.is_shared()
            && self.stands_alone(left)
            && self.stands_alone(right);
        if is_worth_keeping && self.known_equal.contains(&pair) {
            return Ok(true);
        }
        let children = left.kind().children().into_iter().zip(right.kind().children());
        for (index, (left_child, right_child)) in children.enumerate() {
            let depth = self.left.len();
            for (scopes, term) in [(&mut self.left, left), (&mut self.right, right)] {
                for binder in term.kind().binders(index).iter().rev() {
                    scopes.bind(binder.name(), scopes.len());
                }
            }
            let equal = self.budget.descend(|| self.equal(left_child, right_child))?;
            self.left.truncate(depth);
            self.right.truncate(depth);
            if !equal {
                return Ok(false);
            }
        }
        if is_worth_keeping {
            self.known_equal.insert(pair);
        }
        Ok(true)
    }

    fn stands_alone(&self, term: &Term) -> bool {
        let free = term.free_variables();
        free.len() <= SMALL
            && free.iter().all(|name| self.left.get(name).or(self.right.get(name)).is_none())
    }

    fn same_node(&self, left: &Kind, right: &Kind) -> bool {
        match (left, right) {
            (Kind::Int(a), Kind::Int(b)) => a == b,
            (Kind::Bool(a), Kind::Bool(b)) => a == b,
            (Kind::Var(a), Kind::Var(b)) => match (self.left.get(a), self.right.get(b)) {
                (None, None) => a == b,
                (left_depth, right_depth) => left_depth == right_depth,
            },
            (Kind::Unary(a, _), Kind::Unary(b, _)) => a == b,
            (Kind::Binary(a, ..), Kind::Binary(b, ..)) => a == b,
            (Kind::Build(a, ..), Kind::Build(b, ..)) => a == b,
            (Kind::Int(_) | Kind::Bool(_) | Kind::Var(_), _)
            | (Kind::Unary(..) | Kind::Binary(..) | Kind::Build(..), _) => false,
            (Kind::Unit | Kind::Nil(_) | Kind::If(..) | Kind::Lambda(..) | Kind::App(..), _)
            | (Kind::Let(..) | Kind::Fix(..) | Kind::Case(..) | Kind::Annotated(..), _)
            | (Kind::MatchList { .. } | Kind::MatchSum { .. }, _) => {
                discriminant(left) == discriminant(right)
            }
        }
    }
}

fn without_annotations(mut term: &Term) -> &Term {
    while let Kind::Annotated(inner, _) = term.kind() {
        term = inner;
    }
    term
}

impl Term {
    /// The type that is written at the root of this term, or on its binder.
    pub fn annotation(&self) -> Option<&Type> {
        match self.kind() {
            Kind::Lambda(binder, _) | Kind::Fix(binder, _) | Kind::Let(binder, ..) => {
                binder.annotation().map(|annotation| &annotation.ty)
            }
            Kind::Annotated(_, annotation) => Some(&annotation.ty),
            Kind::Nil(element) => element.as_ref(),
            _ => None,
        }
    }
}
