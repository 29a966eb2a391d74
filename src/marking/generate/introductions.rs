//! Generates the forms that build a value of some type: literals, operators and constructors.

use super::Generator;
use super::build::{int, lambda, node};
use super::types::Ty;
use crate::language::syntax::Language;
use crate::language::term::TypeOperator::{Function, Product, Sum};
use crate::language::term::{BinaryOp, Constructor, Integer, Kind, Side, Term, UnaryOp};

impl Generator<'_> {
    pub(super) fn introduce(&mut self, ty: &Ty, depth: usize) -> Term {
        let inner = depth.saturating_sub(1);
        let is_plus = self.language == Language::Plus;
        match ty {
            Ty::Int | Ty::Bool if depth > 0 => self.operation(ty, inner),
            Ty::Int => self.integer(),
            Ty::Bool => node(Kind::Bool(self.one_in(2))),
            Ty::Unit => node(Kind::Unit),

            // e1 :: e2
            Ty::List(element) if depth > 0 || self.one_in(2) => {
                let cons = if is_plus { Constructor::Cons } else { Constructor::LazyCons };
                node(Kind::Build(cons, self.term(element, inner), self.term(ty, inner)))
            }

            // Nil[T], or Nil
            Ty::List(element) if self.has_pairs() && self.unrestricted_one_in(4) => {
                node(Kind::Nil(Some(element.annotation().ty)))
            }
            Ty::List(_) => node(Kind::Nil(None)),

            // lambda x. e
            Ty::Binary(Function, parameter, result) => {
                let x = self.binder(parameter);
                let body = self.term_under(&[(&x, parameter)], result, inner);
                lambda(x, body)
            }

            // (e1, e2)
            Ty::Binary(Product, first, second) => {
                let pair = if is_plus { Constructor::LazyPair } else { Constructor::Pair };
                node(Kind::Build(pair, self.term(first, inner), self.term(second, inner)))
            }

            // $1 e, or $2 e
            Ty::Binary(Sum, left, right) => {
                let side = self.pick(&[Side::Left, Side::Right]);
                let payload = self.term(side.pick(left, right), inner);
                node(Kind::Unary(UnaryOp::Inject(side), payload))
            }
        }
    }

    /// A digit for a student. Otherwise the integer is near 0, or near to where words overflow.
    fn integer(&mut self) -> Term {
        if !self.is_unrestricted() {
            return int(self.below(10) as i64);
        }
        let offset = Integer::Small(self.below(7) as i64 - 2);
        let edges = [i64::MAX, i64::MIN, i32::MAX.into(), 1 << 32];
        let base = if self.one_in(5) { self.pick(&edges) } else { 0 };
        node(Kind::Int(Integer::Small(base).plus(&offset)))
    }

    /// An operator with its operands. `ty` is `Int` or `Bool`.
    fn operation(&mut self, ty: &Ty, depth: usize) -> Term {
        match (ty, self.language, self.below(5)) {
            (Ty::Int, Language::Typed, 4) => self.unary(UnaryOp::Negate, ty, depth),
            (Ty::Bool, Language::Typed | Language::Untyped, 4) => {
                self.unary(UnaryOp::Not, ty, depth)
            }
            (Ty::Bool, Language::Untyped, 3) => {
                self.unary(UnaryOp::IsNil, &Ty::list(&Ty::Int), depth)
            }
            _ => self.binary(ty, depth),
        }
    }

    /// `op`, applied to a term of type `operand`.
    pub(super) fn unary(&mut self, op: UnaryOp, operand: &Ty, depth: usize) -> Term {
        node(Kind::Unary(op, self.term(operand, depth)))
    }

    fn binary(&mut self, result: &Ty, depth: usize) -> Term {
        let mut operators = self.language.operators().to_vec();
        operators.retain(|op| op.is_arithmetic() == (*result == Ty::Int));
        let op = self.pick(&operators);
        let operands = match op {
            BinaryOp::And | BinaryOp::Or => Ty::Bool,
            BinaryOp::ScalarEqual => self.type_of_depth(0),
            BinaryOp::AlphaEqual => self.type_of_depth(1),
            _ => Ty::Int,
        };
        node(Kind::Binary(op, self.term(&operands, depth), self.term(&operands, depth)))
    }
}
