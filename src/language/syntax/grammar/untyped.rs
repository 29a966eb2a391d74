//! untyped: the λ-calculus with integers, booleans and lazy lists.

use chumsky::prelude::*;

use super::common::Ingredients;
use super::{Category, Context, Forms, Grammar};
use crate::language::syntax::surface::{Form, Node};
use crate::language::syntax::token::TokenKind::*;

pub(super) fn forms<'a>(cx: &'a Context<'a>, expression: Grammar<'a, Node>) -> Forms<'a> {
    let definition = cx.let_definition(cx.plain_binder(), expression.clone());
    let prefix = cx.single_lambda_prefix(cx.plain_binder());

    let argument = cx.leaf().or(cx.parenthesised(expression)).boxed();
    let atom = argument.clone().or(cx.negative_literal()).labelled(Category::Atom).boxed();
    let cons = group((cx.token(Cons), atom.clone(), atom.clone()))
        .map(|(word, head, tail)| cx.add(Form::Cons(head, tail), word.span.to(tail.span)));
    let head = choice((
        atom.clone(),
        cons,
        cx.ternary_word(If, atom.clone(), Form::If),
        cx.unary_word(atom),
    ));
    let operand = cx.application(head.boxed(), argument);
    let parts = Ingredients { definition: definition.clone(), prefix, operand, annotation: None };
    Forms { definition, expression: cx.expression(parts) }
}
