//! k: the K tutorial's LAMBDA.

use chumsky::prelude::*;

use super::chain::{Prefix, lambdas};
use super::common::Chain;
use super::{Context, Forms, Grammar};
use crate::syntax::Definition;
use crate::syntax::token::TokenKind::*;
use crate::term::{Term, letrec};

pub(super) fn forms<'a>(cx: &'a Context<'a>, expression: Grammar<'a, Term>) -> Forms<'a> {
    let binder = cx.plain_binder();
    let recursive = group((
        cx.token(LetRec),
        binder.clone(),
        binder.clone(),
        cx.token(Equal),
        expression.clone(),
    ))
    .map(|(start, binder, parameter, _, body)| {
        let span = start.span.to(body.span());
        let value = letrec::encode(&binder, lambdas(span, vec![parameter], body), span);
        Definition { binder, value, span }
    });
    let definition = cx.let_definition(binder.clone(), expression.clone()).or(recursive).boxed();

    let mu = group((cx.token(Mu), binder.clone(), cx.token(Dot)))
        .map(|(start, name, _)| Prefix::Fix(start.span, name));
    let prefix = choice((cx.lambda_prefix(binder), cx.if_prefix(expression.clone()), mu)).boxed();

    // With no binary minus, a negative literal is an atom like any other.
    let atom = choice((cx.leaf(), cx.parenthesised(expression), cx.negative_literal())).boxed();
    let operand = cx.application(atom.clone(), atom);
    let expression =
        cx.expression(Chain { definition: definition.clone(), prefix, operand, annotation: None });
    Forms { definition, expression }
}
