//! k: the K tutorial's LAMBDA.

use chumsky::prelude::*;

use super::common::Ingredients;
use super::{Category, Context, Forms, Grammar};
use crate::language::syntax::surface::{Head, Node, Prefix, SurfaceDefinition};
use crate::language::syntax::token::TokenKind::*;
use crate::language::syntax::token::{LinePosition, TokenSet};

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
    let atom =
        choice((cx.leaf(), cx.parenthesised(expression.clone()), cx.negative_literal())).boxed();
    // The last argument may be a bare `lambda`. One at the margin starts a new phrase instead.
    let lambda =
        cx.token_if(TokenSet::of([Lambda]), |token| token.position != LinePosition::Margin);
    let last_argument = lambda.labelled(Category::Unremarkable).rewind().ignore_then(expression);
    let operand = cx.application(atom.clone(), atom.or(last_argument).boxed());
    let parts = Ingredients { definition: definition.clone(), prefix, operand, annotation: None };
    Forms { definition, expression: cx.expression(parts) }
}
