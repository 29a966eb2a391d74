//! The course's constraint rules, one arm for each construct. `type --constraints` derives each
//! premise in turn, and `verify` takes the premises that a student wrote.

use super::Store;
use crate::language::term::TypeOperator::{Function, Product, Sum};
use crate::language::term::{
    BinaryOp, Binder, Constructor, Kind, Name, Term, Type, TypeIndex, TypeNode, UnaryOp,
};

/// `left == right`
pub type Constraint = [TypeIndex; 2];

/// A name that a rule adds to the context of a premise.
#[derive(Clone, Copy)]
pub struct Bound<'t> {
    pub binder: &'t Binder,
    pub ty: TypeIndex,
    /// Whether `let` binds it, so that its type may be generalised.
    pub is_let: bool,
}

/// Where a rule gets what it does not decide itself.
pub trait Premises<'a> {
    type Error;

    fn store(&mut self) -> &mut Store<'a>;

    /// The type of `term`, with `bound` added to the context.
    fn premise(&mut self, term: &Term, bound: &[Bound]) -> Result<TypeIndex, Self::Error>;

    fn variable(&mut self, term: &Term, name: &Name) -> Result<TypeIndex, Self::Error>;

    /// The type that an annotation gives.
    fn annotated_type(&mut self, ty: &Type) -> TypeIndex;
}

/// What a rule concludes.
pub struct Conclusion {
    pub ty: TypeIndex,
    /// What it adds, after the constraints of its premises.
    pub constraints: Vec<Constraint>,
    /// A type that has to be `Int` or `Bool`, for typed's `=`.
    pub compared: Option<TypeIndex>,
}

#[expect(clippy::too_many_lines, reason = "one arm for each rule")]
pub fn apply<'a, P: Premises<'a>>(term: &Term, p: &mut P) -> Result<Conclusion, P::Error> {
    let int = p.store().add(TypeNode::Int);
    let bool = p.store().add(TypeNode::Bool);
    // An annotation stands in for the fresh variable.
    let declared = |p: &mut P, ty: Option<&Type>| match ty {
        Some(ty) => p.annotated_type(ty),
        None => p.store().fresh(),
    };
    let parameter = |binder, ty| Bound { binder, ty, is_let: false };
    let mut compared = None;
    let (ty, constraints) = match term.kind() {
        Kind::Int(_) => (int, vec![]),
        Kind::Bool(_) => (bool, vec![]),
        Kind::Unit => (p.store().add(TypeNode::Unit), vec![]),
        Kind::Var(name) => (p.variable(term, name)?, vec![]),
        Kind::Binary(op, e1, e2) => {
            use BinaryOp::*;
            let t1 = p.premise(e1, &[])?;
            let t2 = p.premise(e2, &[])?;
            if *op == ScalarEqual {
                compared = Some(t1);
            }
            match op {
                Add | Subtract | Multiply | Divide(_) => (int, vec![[t1, int], [t2, int]]),
                Less | Greater | AtMost | IntEqual => (bool, vec![[t1, int], [t2, int]]),
                And | Or => (bool, vec![[t1, bool], [t2, bool]]),
                ScalarEqual | AlphaEqual => (bool, vec![[t1, t2]]),
            }
        }
        Kind::If(e1, e2, e3) => {
            let t1 = p.premise(e1, &[])?;
            let t2 = p.premise(e2, &[])?;
            let t3 = p.premise(e3, &[])?;
            (t2, vec![[t1, bool], [t2, t3]])
        }
        Kind::Lambda(name, e1) => {
            let x = declared(p, name.annotation().map(|annotation| &annotation.ty));
            let t1 = p.premise(e1, &[parameter(name, x)])?;
            (p.store().binary(Function, x, t1), vec![])
        }
        Kind::App(e1, e2) => {
            let t1 = p.premise(e1, &[])?;
            let t2 = p.premise(e2, &[])?;
            let x1 = p.store().fresh();
            let x2 = p.store().fresh();
            (x2, vec![[t1, p.store().binary(Function, x1, x2)], [t2, x1]])
        }
        Kind::Fix(name, e1) => {
            let x = declared(p, name.annotation().map(|annotation| &annotation.ty));
            (x, vec![[p.premise(e1, &[parameter(name, x)])?, x]])
        }
        Kind::Let(binder, e1, e2) => {
            let t1 = p.premise(e1, &[])?;
            let constraints = match binder.annotation() {
                Some(annotation) => vec![[p.annotated_type(&annotation.ty), t1]],
                None => vec![],
            };
            (p.premise(e2, &[Bound { binder, ty: t1, is_let: true }])?, constraints)
        }
        Kind::Nil(element) => {
            let x = declared(p, element.as_ref());
            (p.store().add(TypeNode::List(x)), vec![])
        }
        Kind::Build(constructor, e1, e2) => {
            let t1 = p.premise(e1, &[])?;
            let t2 = p.premise(e2, &[])?;
            let list = p.store().add(TypeNode::List(t1));
            match constructor {
                Constructor::Cons | Constructor::LazyCons => (list, vec![[t2, list]]),
                Constructor::Pair | Constructor::LazyPair => {
                    (p.store().binary(Product, t1, t2), vec![])
                }
            }
        }
        Kind::MatchList { list: e1, on_nil: e2, pattern: [head, tail], on_cons: e3 } => {
            let t1 = p.premise(e1, &[])?;
            let t2 = p.premise(e2, &[])?;
            let x = p.store().fresh();
            let list = p.store().add(TypeNode::List(x));
            let t3 = p.premise(e3, &[parameter(head, x), parameter(tail, list)])?;
            (t2, vec![[t1, list], [t2, t3]])
        }
        Kind::Annotated(e1, annotation) => {
            let t1 = p.premise(e1, &[])?;
            let t = p.annotated_type(&annotation.ty);
            (t, vec![[t, t1]])
        }
        Kind::MatchSum { sum: e1, left, on_left: e2, right, on_right: e3 } => {
            let t1 = p.premise(e1, &[])?;
            let x1 = p.store().fresh();
            let x2 = p.store().fresh();
            let t2 = p.premise(e2, &[parameter(left, x1)])?;
            let t3 = p.premise(e3, &[parameter(right, x2)])?;
            (t2, vec![[t1, p.store().binary(Sum, x1, x2)], [t2, t3]])
        }
        Kind::Case(e1, e2, e3) => {
            let t1 = p.premise(e1, &[])?;
            let t2 = p.premise(e2, &[])?;
            let t3 = p.premise(e3, &[])?;
            let store = p.store();
            let x1 = store.fresh();
            let x2 = store.fresh();
            let x3 = store.fresh();
            let [on_left, on_right] = [x1, x2].map(|x| store.binary(Function, x, x3));
            (x3, vec![[t1, store.binary(Sum, x1, x2)], [t2, on_left], [t3, on_right]])
        }
        Kind::Unary(op, e1) => {
            let t1 = p.premise(e1, &[])?;
            match unary(*op, t1, p.store()) {
                (ty, Some(wanted)) => (ty, vec![[t1, wanted]]),
                (ty, None) => (ty, vec![]),
            }
        }
    };
    Ok(Conclusion { ty, constraints, compared })
}

/// The type of `op e`, and the type that `e` must have.
fn unary(op: UnaryOp, operand: TypeIndex, store: &mut Store) -> (TypeIndex, Option<TypeIndex>) {
    let int = store.add(TypeNode::Int);
    let bool = store.add(TypeNode::Bool);
    match op {
        UnaryOp::Negate => (int, Some(int)),
        UnaryOp::Not => (bool, Some(bool)),
        UnaryOp::Project(side) => {
            let x1 = store.fresh();
            let x2 = store.fresh();
            (side.pick(x1, x2), Some(store.binary(Product, x1, x2)))
        }
        UnaryOp::Inject(side) => {
            let x = store.fresh();
            (store.binary(Sum, side.pick(operand, x), side.pick(x, operand)), None)
        }
        UnaryOp::Fix => {
            let x = store.fresh();
            (x, Some(store.binary(Function, x, x)))
        }
        UnaryOp::Absurd => (store.fresh(), Some(store.add(TypeNode::Empty))),
        UnaryOp::IsNil | UnaryOp::ListPart(_) => {
            let x = store.fresh();
            let list = store.add(TypeNode::List(x));
            (if let UnaryOp::ListPart(side) = op { side.pick(x, list) } else { bool }, Some(list))
        }
    }
}
