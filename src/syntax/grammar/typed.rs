//! typed: the simply typed λ-calculus with unit, pairs and sums.

use chumsky::prelude::*;

use super::common::{Chain, unary};
use super::{Context, Forms, Grammar};
use crate::syntax::token::TokenKind::*;
use crate::term::{Constructor, Kind, Term, UnaryOp};

pub(super) fn forms<'a>(cx: &'a Context<'a>, expression: Grammar<'a, Term>) -> Forms<'a> {
    let binder = cx.typed_binder(cx.ty());
    let definition = cx.let_definition(binder.clone(), expression.clone());
    let prefix = cx.lambda_prefix(binder).or(cx.if_prefix(expression.clone())).boxed();

    let argument = cx.leaf().or(cx.round_forms(expression, Constructor::Pair)).boxed();
    let atom = argument.clone().or(cx.negative_literal()).boxed();
    let head = choice((
        atom.clone(),
        cx.ternary_word(Case, atom.clone(), Kind::Case),
        cx.unary_word(atom),
    ));
    let operand = cx
        .token(Minus)
        .repeated()
        .foldr(cx.application(head.boxed(), argument), |minus, operand| {
            unary(minus.span, UnaryOp::Negate, operand)
        })
        .boxed();
    let expression =
        cx.expression(Chain { definition: definition.clone(), prefix, operand, annotation: None });
    Forms { definition, expression }
}
