//! k: the K tutorial's LAMBDA.

use chumsky::prelude::*;

use super::common::Ingredients;
use super::{Context, Forms, Grammar};
use crate::language::syntax::surface::{Head, Node, Prefix, SurfaceDefinition};
use crate::language::syntax::token::TokenKind::*;

pub(super) fn forms<'a>(cx: &'a Context<'a>, expression: Grammar<'a, Node>) -> Forms<'a> {
    let binder = cx.plain_binder();
    let head = group((cx.token(LetRec), binder.clone(), binder.clone(), cx.token(Equal)));
    let recursive = head.then(expression.clone()).map(|((start, binder, parameter, _), body)| {
        SurfaceDefinition {
            binder,
            head: Head::LetRec { parameter },
            body,
            span: start.span.to(body.span),
        }
    });
    let definition = cx.let_definition(binder.clone(), expression.clone()).or(recursive).boxed();

    let mu = group((cx.token(Mu), binder.clone(), cx.token(Dot)))
        .map(|(start, name, _)| Prefix::Fix(start.span, name));
    let prefix =
        choice((cx.single_lambda_prefix(binder), cx.if_prefix(expression.clone()), mu)).boxed();

    // With no binary minus, a negative literal is an atom like any other.
    let atom = choice((cx.leaf(), cx.parenthesised(expression), cx.negative_literal())).boxed();
    let operand = cx.application(atom.clone(), atom);
    let parts = Ingredients { definition: definition.clone(), prefix, operand, annotation: None };
    Forms { definition, expression: cx.expression(parts) }
}
