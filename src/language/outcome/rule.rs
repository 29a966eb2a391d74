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
        let plain = [
            Int,
            Unit,
            Nil,
            Var,
            Lambda,
            App,
            Let,
            Fix,
            Annotation,
            If(None),
            MatchList(None),
            Binary(BinaryOp::Less, None),
        ];
        let unary =
            [UnaryOp::Not, UnaryOp::IsNil, UnaryOp::Absurd, UnaryOp::Fix].map(|op| Unary(op, None));
        let others =
            [Binary(BinaryOp::Add, None), Build(Constructor::Cons), Build(Constructor::Pair)];
        let paired =
            [(Side::Left, true), (Side::Right, false)].into_iter().flat_map(|(side, truth)| {
                let parts =
                    [UnaryOp::ListPart(side), UnaryOp::Project(side), UnaryOp::Inject(side)];
                let choices = [MatchList, MatchSum, Case].map(|rule| rule(Some(side)));
                let truths = [Bool(truth), If(Some(truth)), Binary(BinaryOp::Less, Some(truth))];
                parts.map(|op| Unary(op, None)).into_iter().chain(choices).chain(truths)
            });
        plain.into_iter().chain(unary).chain(others).chain(paired)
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
