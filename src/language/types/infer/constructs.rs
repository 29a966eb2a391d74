//! The typing rules, one arm for each construct.

use std::slice::from_ref;

use super::{Inferred, Inferrer, Placed};
use crate::language::term::TypeOperator::{Function, Product, Sum};
use crate::language::term::{
    BinaryOp, Constructor, Kind, Span, Term, TypeIndex, TypeNode, TypeOperator, UnaryOp,
};
use crate::language::types::Demand;

/// Where the keyword or operator of `term` stands.
fn operator_span(term: &Term) -> Span {
    let whole = term.span();
    let children = term.kind().children();
    match term.kind() {
        Kind::Binary(..) => {
            Span { start: children[0].span().end, end: children[1].span().start, ..whole }
        }
        Kind::Unary(UnaryOp::Project(_), _) if whole.end > children[0].span().end + 1 => {
            Span { start: children[0].span().end, ..whole }
        }
        _ => Span { end: children[0].span().start, ..whole },
    }
}

impl Inferrer<'_> {
    pub(super) fn construct(&mut self, term: &Term) -> Inferred {
        let span = term.span();
        match term.kind() {
            Kind::Int(_) => self.node(TypeNode::Int, span),
            Kind::Bool(_) => self.node(TypeNode::Bool, span),
            Kind::Unit => self.node(TypeNode::Unit, span),
            Kind::Nil(element) => {
                let element = match element {
                    Some(ty) => self.written(ty, span)?,
                    None => self.unknown()?,
                };
                self.node(TypeNode::List(element), span)
            }
            Kind::Var(name) => self.variable(term, name),
            Kind::Unary(op, operand) => self.unary(term, *op, operand),
            Kind::Binary(op, left, right) => self.binary(term, *op, left, right),
            Kind::Build(constructor, first, second) => {
                self.build(*constructor, first, second, span)
            }
            Kind::If(_, then, otherwise) => {
                self.operand(term, 0, TypeNode::Bool)?;
                let branches = [self.infer(then)?, self.infer(otherwise)?];
                self.either(branches)
            }
            Kind::Lambda(parameter, body) => {
                let ty = self.binder_type(parameter)?;
                let result = self.infer_under(from_ref(parameter), &[ty], body)?;
                self.node(TypeNode::Binary(Function, ty, result.ty), span)
            }
            Kind::App(..) if let Some((binder, value, body)) = self.as_let_macro(term) => {
                let scope = self.locals.len();
                self.macro_binding(binder, value)?;
                self.infer_to_end_of(scope, body)
            }
            Kind::App(function, argument) => self.application(function, argument),
            Kind::Let(binder, value, body) => {
                let scope = self.locals.len();
                self.let_binding(binder, value)?;
                self.infer_to_end_of(scope, body)
            }
            Kind::Fix(binder, body) => self.fix(binder, body, span),
            Kind::MatchList { on_nil, pattern, on_cons, .. } => {
                let element = self.unknown()?;
                let list = self.operand(term, 0, TypeNode::List(element))?;
                let arms =
                    [self.infer(on_nil)?, self.infer_under(pattern, &[element, list], on_cons)?];
                self.either(arms)
            }
            Kind::MatchSum { left, on_left, right, on_right, .. } => {
                let [a, b] = self.operand_halves(term, Sum)?;
                let arms = [
                    self.infer_under(from_ref(left), &[a], on_left)?,
                    self.infer_under(from_ref(right), &[b], on_right)?,
                ];
                self.either(arms)
            }
            Kind::Case(..) => {
                let result = self.unknown()?;
                for (index, payload) in (1..).zip(self.operand_halves(term, Sum)?) {
                    self.operand(term, index, TypeNode::Binary(Function, payload, result))?;
                }
                Ok(result)
            }
            Kind::Annotated(inner, annotation) => {
                Ok(self.infer_annotated(inner, Some(annotation))?.ty)
            }
        }
    }

    #[inline(never)]
    fn unary(&mut self, term: &Term, op: UnaryOp, operand: &Term) -> Inferred {
        let span = term.span();
        let any = self.unknown()?;
        match op {
            UnaryOp::Negate => self.operand(term, 0, TypeNode::Int),
            UnaryOp::Not => self.operand(term, 0, TypeNode::Bool),
            UnaryOp::IsNil => self
                .operand(term, 0, TypeNode::List(any))
                .and_then(|_| self.node(TypeNode::Bool, span)),
            UnaryOp::ListPart(side) => {
                self.operand(term, 0, TypeNode::List(any)).map(|list| side.pick(any, list))
            }
            UnaryOp::Project(side) => {
                self.operand_halves(term, Product).map(|[a, b]| side.pick(a, b))
            }
            UnaryOp::Inject(side) => {
                let payload = self.infer(operand)?.ty;
                self.node(
                    TypeNode::Binary(Sum, side.pick(payload, any), side.pick(any, payload)),
                    span,
                )
            }
            UnaryOp::Fix => {
                self.operand(term, 0, TypeNode::Binary(Function, any, any)).map(|_| any)
            }
            UnaryOp::Absurd => self.operand(term, 0, TypeNode::Empty).map(|_| any),
        }
    }

    #[inline(never)]
    fn binary(&mut self, term: &Term, op: BinaryOp, left: &Term, right: &Term) -> Inferred {
        use BinaryOp::*;
        let operands = match op {
            Add | Subtract | Multiply | Divide(_) => Some(TypeNode::Int),
            Less | Greater | AtMost | IntEqual => Some(TypeNode::Int),
            And | Or => Some(TypeNode::Bool),
            ScalarEqual | AlphaEqual => None,
        };
        if let Some(wanted) = operands {
            self.operand(term, 0, wanted.clone())?;
            self.operand(term, 1, wanted)?;
        } else {
            let left = self.infer(left)?;
            let right = self.infer(right)?;
            self.expect(right, left, Demand::OtherOperand)?;
            if op == ScalarEqual {
                self.compared.push(left);
            }
        }
        self.node(if op.is_arithmetic() { TypeNode::Int } else { TypeNode::Bool }, term.span())
    }

    #[inline(never)]
    fn build(
        &mut self,
        constructor: Constructor,
        first: &Term,
        second: &Term,
        span: Span,
    ) -> Inferred {
        let first = self.infer(first)?;
        let second = self.infer(second)?;
        if matches!(constructor, Constructor::Pair | Constructor::LazyPair) {
            return self.node(TypeNode::Binary(Product, first.ty, second.ty), span);
        }
        let list = self.node(TypeNode::List(first.ty), span)?;
        self.expect(second, Placed { ty: list, ..first }, Demand::Head)?;
        Ok(list)
    }

    #[inline(never)]
    fn application(&mut self, function: &Term, argument: &Term) -> Inferred {
        let function = self.infer(function)?;
        let argument = self.infer(argument)?;
        if let Some(&TypeNode::Binary(Function, parameter, result)) = self.arena.node(function.ty) {
            self.expect(argument, Placed { ty: parameter, ..function }, Demand::Parameter)?;
            return Ok(result);
        }
        let result = self.unknown()?;
        let wanted = self.node(
            TypeNode::Binary(Function, argument.ty, result),
            function.span.to(argument.span),
        )?;
        self.expect(function, Placed { ty: wanted, ..argument }, Demand::Application)?;
        Ok(result)
    }

    fn infer_to_end_of(&mut self, scope: usize, body: &Term) -> Inferred {
        let body = self.infer(body)?;
        self.locals.truncate(scope);
        Ok(body.ty)
    }

    fn node(&mut self, node: TypeNode, origin: Span) -> Inferred {
        Ok(self.arena.known(node, origin)?)
    }

    /// Infers the child at `index`, which `term` needs to have the type `wanted`.
    fn operand(&mut self, term: &Term, index: usize, wanted: TypeNode) -> Inferred {
        let found = self.infer(term.kind().children()[index])?;
        let ty = self.node(wanted, found.span)?;
        self.expect(found, Placed { ty, span: operator_span(term) }, Demand::Construct)?;
        Ok(ty)
    }

    /// Infers the first child as a pair or a sum, and gives the types of its halves.
    fn operand_halves(&mut self, term: &Term, operator: TypeOperator) -> Inferred<[TypeIndex; 2]> {
        let halves = [self.unknown()?, self.unknown()?];
        self.operand(term, 0, TypeNode::Binary(operator, halves[0], halves[1]))?;
        Ok(halves)
    }

    fn either(&mut self, [first, second]: [Placed; 2]) -> Inferred {
        self.expect(second, first, Demand::OtherBranch)?;
        Ok(first.ty)
    }
}
