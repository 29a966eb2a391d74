//! The parts of λ+ that an interpreter may lack. Each has integers, arithmetic, `lambda` and `let`.

use crate::language::term::{Constructor, Kind, Term, TypeNode, TypeOperator, UnaryOp};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Feature {
    /// All that homework 3 adds: booleans, lists and `fix`.
    Lists,
    /// `(e : T)`
    Annotations,
    Pairs,
    Sums,
    Unit,
    /// `match e with end`, which only inference can type.
    Void,
}

impl Feature {
    /// Whether the feature is an optional part of a homework.
    pub fn is_bonus(self) -> bool {
        !matches!(self, Feature::Lists | Feature::Annotations)
    }

    /// The features that `term` uses, and then those in its annotations, perhaps several times each.
    pub fn all_in(term: &Term) -> impl Iterator<Item = Feature> {
        let of_terms = term.subterms().filter_map(|part| Feature::of_term(part.kind()));
        let type_nodes = term.subterms().filter_map(Term::annotation).flat_map(|ty| ty.nodes());
        of_terms.chain(type_nodes.filter_map(Feature::of_type))
    }

    fn of_term(kind: &Kind) -> Option<Feature> {
        match kind {
            Kind::Int(_) | Kind::Var(_) | Kind::Lambda(..) | Kind::App(..) | Kind::Let(..) => None,
            Kind::Binary(op, ..) if op.is_arithmetic() => None,
            Kind::Annotated(..) => Some(Feature::Annotations),
            Kind::Build(Constructor::LazyPair, ..) | Kind::Unary(UnaryOp::Project(_), _) => {
                Some(Feature::Pairs)
            }
            Kind::MatchSum { .. } | Kind::Unary(UnaryOp::Inject(_), _) => Some(Feature::Sums),
            Kind::Unit => Some(Feature::Unit),
            Kind::Unary(..) | Kind::Case(..) => Some(Feature::Void),
            Kind::Bool(_)
            | Kind::Binary(..)
            | Kind::If(..)
            | Kind::Nil(_)
            | Kind::Build(..)
            | Kind::MatchList { .. }
            | Kind::Fix(..) => Some(Feature::Lists),
        }
    }

    fn of_type(node: &TypeNode) -> Option<Feature> {
        match node {
            TypeNode::Binary(TypeOperator::Product, ..) => Some(Feature::Pairs),
            TypeNode::Binary(TypeOperator::Sum, ..) => Some(Feature::Sums),
            TypeNode::Unit => Some(Feature::Unit),
            TypeNode::Empty => Some(Feature::Void),
            _ => None,
        }
    }

    /// Programs that have a value and a type, and that between them use all of the feature.
    pub fn samples(self) -> &'static [&'static str] {
        match self {
            Feature::Lists => &["1 < 2"],
            Feature::Annotations => &["(1 : Int)"],
            Feature::Pairs => {
                &["(1, 2).1", "(1, 2).2", "let x = 1 in (lambda y. (x, y).1 + (y, x).2) 2"]
            }
            Feature::Sums => &[
                "match $1 1 with $1 x -> x | $2 y -> 2 end",
                "let z = 1 in (lambda w. match $2 z with $1 x -> w | $2 y -> y end) 2",
            ],
            Feature::Unit => &["let x = 1 in (lambda u. x) ()"],
            Feature::Void => &["lambda x. match x with end"],
        }
    }
}
