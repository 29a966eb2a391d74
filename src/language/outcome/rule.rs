//! The rules of the core. Each language gives them its own names when they are shown.

use crate::language::term::{BinaryOp, Constructor, Kind, Side, Term, UnaryOp};

/// One rule for each construct. Where evaluation has two, the payload says which applied; it is
/// `None` in a typing rule, and where evaluation did not get far enough to tell.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Rule {
    Int,
    Bool(bool),
    Unit,
    Nil,
    Var,
    /// With the boolean that it gave, if it gave one.
    Unary(UnaryOp, Option<bool>),
    /// With the boolean that it gave, if it gave one.
    Binary(BinaryOp, Option<bool>),
    Build(Constructor),
    If(Option<bool>),
    Lambda,
    App,
    Let,
    Fix,
    /// `Left` for `Nil`, `Right` for a cons cell.
    MatchList(Option<Side>),
    MatchSum(Option<Side>),
    Case(Option<Side>),
    Annotation,
}

impl Rule {
    /// Enough rules to meet every name that a rule has.
    pub fn samples() -> impl Iterator<Item = Rule> {
        use Rule::*;
        let mut rules = vec![Int, Unit, Nil, Var, Lambda, App, Let, Fix, Annotation];
        rules.extend([If(None), MatchList(None), Binary(BinaryOp::Less, None)]);
        for op in [UnaryOp::Not, UnaryOp::IsNil, UnaryOp::Absurd, UnaryOp::Fix] {
            rules.push(Unary(op, None));
        }
        rules.extend([
            Binary(BinaryOp::Add, None),
            Build(Constructor::Cons),
            Build(Constructor::Pair),
        ]);
        for (side, truth) in [(Side::Left, true), (Side::Right, false)] {
            for op in [UnaryOp::ListPart(side), UnaryOp::Project(side), UnaryOp::Inject(side)] {
                rules.push(Unary(op, None));
            }
            rules.extend([MatchList(Some(side)), MatchSum(Some(side)), Case(Some(side))]);
            rules.extend([Bool(truth), If(Some(truth)), Binary(BinaryOp::Less, Some(truth))]);
        }
        rules.into_iter()
    }

    /// The rule for `term`, before anything is known about its premises.
    pub fn of(term: &Term) -> Rule {
        match term.kind() {
            Kind::Int(_) => Rule::Int,
            Kind::Bool(truth) => Rule::Bool(*truth),
            Kind::Unit => Rule::Unit,
            Kind::Nil(_) => Rule::Nil,
            Kind::Var(_) => Rule::Var,
            Kind::Unary(op, _) => Rule::Unary(*op, None),
            Kind::Binary(op, ..) => Rule::Binary(*op, None),
            Kind::Build(constructor, ..) => Rule::Build(*constructor),
            Kind::If(..) => Rule::If(None),
            Kind::Lambda(..) => Rule::Lambda,
            Kind::App(..) => Rule::App,
            Kind::Let(..) => Rule::Let,
            Kind::Fix(..) => Rule::Fix,
            Kind::MatchList { .. } => Rule::MatchList(None),
            Kind::MatchSum { .. } => Rule::MatchSum(None),
            Kind::Case(..) => Rule::Case(None),
            Kind::Annotated(..) => Rule::Annotation,
        }
    }
}
