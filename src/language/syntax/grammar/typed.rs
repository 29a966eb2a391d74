//! typed: the simply typed λ-calculus with unit, pairs and sums.

use chumsky::prelude::*;

use super::common::Ingredients;
use super::{Category, Context, Forms, Grammar};
use crate::language::syntax::surface::{Form, Node};
use crate::language::syntax::token::TokenKind::*;
use crate::language::term::UnaryOp;

pub(super) fn forms<'a>(cx: &'a Context<'a>, expression: Grammar<'a, Node>) -> Forms<'a> {
    let binder = cx.typed_binder(cx.ty());
    let definition = cx.let_definition(binder.clone(), expression.clone());
    let prefix = cx.single_lambda_prefix(binder).or(cx.if_prefix(expression.clone())).boxed();

    let argument = cx.leaf().or(cx.round_forms(expression)).boxed();
    let atom = argument.clone().or(cx.negative_literal()).labelled(Category::Atom).boxed();
    let head = choice((
        atom.clone(),
        cx.ternary_word(Case, atom.clone(), Form::Case),
        cx.unary_word(atom),
    ));
    let operand = cx
        .token(Minus)
        .repeated()
        .foldr(cx.application(head.boxed(), argument), |minus, operand| {
            cx.unary(minus.span, UnaryOp::Negate, operand)
        })
        .boxed();
    let parts = Ingredients { definition: definition.clone(), prefix, operand, annotation: None };
    Forms { definition, expression: cx.expression(parts) }
}
