//! The parts of λ+ that an interpreter may lack.

use crate::language::term::{Constructor, Kind, Term, TypeNode, TypeOperator, UnaryOp};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    /// All that homework 3 adds: booleans, lists and `fix`.
    Lists,
    /// `(e : T)`
    Annotations,
    Pairs,
    Sums,
    Unit,
    /// `match e with end`, which no homework's checker can type.
    Void,
}

impl Form {
    pub fn is_bonus(self) -> bool {
        !matches!(self, Form::Lists | Form::Annotations)
    }

    /// Every form in `term` and in its annotations, perhaps several times.
    pub(super) fn all_in(term: &Term) -> impl Iterator<Item = Form> {
        let types = term.subterms().filter_map(Term::annotation).flat_map(|ty| ty.nodes());
        term.subterms()
            .filter_map(|part| Form::of(part.kind()))
            .chain(types.filter_map(Form::of_type))
    }

    fn of(kind: &Kind) -> Option<Form> {
        Some(match kind {
            Kind::Int(_) | Kind::Var(_) | Kind::Lambda(..) | Kind::App(..) | Kind::Let(..) => {
                return None;
            }
            Kind::Binary(op, ..) if op.is_arithmetic() => return None,
            Kind::Annotated(..) => Form::Annotations,
            Kind::Build(Constructor::LazyPair, ..) | Kind::Unary(UnaryOp::Project(_), _) => {
                Form::Pairs
            }
            Kind::MatchSum { .. } | Kind::Unary(UnaryOp::Inject(_), _) => Form::Sums,
            Kind::Unit => Form::Unit,
            Kind::Unary(..) | Kind::Case(..) => Form::Void,
            _ => Form::Lists,
        })
    }

    fn of_type(node: &TypeNode) -> Option<Form> {
        match node {
            TypeNode::Binary(TypeOperator::Product, ..) => Some(Form::Pairs),
            TypeNode::Binary(TypeOperator::Sum, ..) => Some(Form::Sums),
            TypeNode::Unit => Some(Form::Unit),
            TypeNode::Empty => Some(Form::Void),
            _ => None,
        }
    }

    /// Programs that have a value and a type, and that between them use all of the form.
    pub(super) fn samples(self) -> &'static [&'static str] {
        match self {
            Form::Lists => &["1 < 2"],
            Form::Annotations => &["(1 : Int)"],
            Form::Pairs => {
                &["(1, 2).1", "(1, 2).2", "let x = 1 in (lambda y. (x, y).1 + (y, x).2) 2"]
            }
            Form::Sums => &[
                "match $1 1 with $1 x -> x | $2 y -> 2 end",
                "let z = 1 in (lambda w. match $2 z with $1 x -> w | $2 y -> y end) 2",
            ],
            Form::Unit => &["let x = 1 in (lambda u. x) ()"],
            Form::Void => &[],
        }
    }
}
