//! untyped: the λ-calculus with integers, booleans and lazy lists.

use chumsky::prelude::*;

use super::common::Chain;
use super::{Context, Forms, Grammar};
use crate::syntax::token::TokenKind::*;
use crate::term::{Constructor, Kind, Term};

pub(super) fn forms<'a>(cx: &'a Context<'a>, expression: Grammar<'a, Term>) -> Forms<'a> {
    let definition = cx.let_definition(cx.plain_binder(), expression.clone());
    let prefix = cx.lambda_prefix(cx.plain_binder());

    let argument = cx.leaf().or(cx.parenthesised(expression)).boxed();
    let atom = argument.clone().or(cx.negative_literal()).boxed();
    let cons = group((cx.token(Cons), atom.clone(), atom.clone())).map(|(word, head, tail)| {
        let span = word.span.to(tail.span());
        Term::new(Kind::Build(Constructor::LazyCons, head, tail), span)
    });
    let head = choice((
        atom.clone(),
        cons,
        cx.ternary_word(If, atom.clone(), Kind::If),
        cx.unary_word(atom),
    ));
    let operand = cx.application(head.boxed(), argument);
    let expression =
        cx.expression(Chain { definition: definition.clone(), prefix, operand, annotation: None });
    Forms { definition, expression }
}
