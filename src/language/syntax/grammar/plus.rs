//! λ+: the manual's Figure 1, and the pairs, sums and annotations that the course adds later.

use chumsky::prelude::*;

use super::common::Ingredients;
use super::{Category, Context, Forms, Grammar};
use crate::language::syntax::language::Opening;
use crate::language::syntax::surface::{self, Arms, Form, Node, Prefix, SurfaceDefinition};
use crate::language::syntax::token::TokenKind::{self, *};
use crate::language::syntax::token::TokenSet;
use crate::language::term::{Annotation, Binder, Side};

pub(super) fn forms<'a>(cx: &'a Context<'a>, expression: Grammar<'a, Node>) -> Forms<'a> {
    let ty = cx.ty();
    let binder = cx.typed_binder(ty.clone());
    let parameters =
        binder.clone().separated_by(cx.token(Comma)).at_least(1).collect::<Vec<_>>().boxed();

    let function = function(cx, parameters.clone(), ty.clone(), expression.clone());
    let definition = cx.let_definition(binder.clone(), expression.clone()).or(function).boxed();

    let lambda = cx.lambda_prefix(binder.clone(), parameters);
    let fix = group((cx.token(Fix), binder, cx.token(Is)))
        .map(|(start, name, _)| Prefix::Fix(start.span, name));
    let inject = cx.one_of(TokenSet::of([Inject1, Inject2])).map(|token| {
        Prefix::Inject(token.span, if token.kind == Inject1 { Side::Left } else { Side::Right })
    });
    let prefix = choice((cx.if_prefix(expression.clone()), lambda, fix, inject)).boxed();

    let atom = atom(cx, ty.clone(), expression);
    let head = projections(cx, atom.clone().or(cx.negative_literal()).boxed());
    let operand = cx.application(head, projections(cx, atom));
    let annotation = Some(cx.one_of(TokenSet::of([Colon, At])).ignore_then(ty).boxed());
    let parts = Ingredients { definition: definition.clone(), prefix, operand, annotation };
    Forms { definition, expression: cx.expression(parts) }
}

/// `fun rec f: Result with x, y = e`
fn function<'a>(
    cx: &'a Context<'a>,
    parameters: Grammar<'a, Vec<Binder>>,
    ty: Grammar<'a, Annotation>,
    expression: Grammar<'a, Node>,
) -> Grammar<'a, SurfaceDefinition> {
    let rec = cx.token(Rec).or_not();
    let result = cx.token(Colon).ignore_then(ty).or_not();
    let parameters = parameters.delimited_by(cx.token(With), cx.token(Equal));
    group((cx.token(Fun), rec, cx.plain_binder(), result, parameters, expression))
        .map(|(start, rec, binder, result, parameters, body)| {
            let head = surface::Head::Fun { is_recursive: rec.is_some(), result, parameters };
            SurfaceDefinition { binder, head, body, span: start.span.to(body.span) }
        })
        .boxed()
}

fn atom<'a>(
    cx: &'a Context<'a>,
    ty: Grammar<'a, Annotation>,
    expression: Grammar<'a, Node>,
) -> Grammar<'a, Node> {
    let element = cx.token(OpenBracket).ignore_then(ty).then(cx.token(CloseBracket));
    let nil = cx.token(Nil).then(element.or_not()).map(|(nil, element)| match element {
        Some((element, close)) => cx.add(Form::Nil(Some(element.into())), nil.span.to(close.span)),
        None => cx.add(Form::Nil(None), nil.span),
    });
    let first = expression.clone().then_ignore(cx.token(Comma));
    let braces = group((cx.token(OpenBrace), first, expression.clone(), cx.token(CloseBrace)));
    let braces = braces.map(|(open, first, second, close)| {
        cx.add(Form::Pair(first, second), open.span.to(close.span))
    });
    let round = cx.round_forms(expression.clone());
    cx.opener(&[Opening::Leaf, Opening::Enclosed])
        .rewind()
        .ignore_then(choice((nil, cx.leaf(), round, braces, match_form(cx, expression))))
        .boxed()
}

/// `atom.1.2`
fn projections<'a>(cx: &'a Context<'a>, atom: Grammar<'a, Node>) -> Grammar<'a, Node> {
    let component = cx
        .token_if(TokenSet::of([Int]), |token| matches!(&*cx.spelling(token), "1" | "2"))
        .labelled(Category::Component);
    atom.foldl(cx.token(Dot).ignore_then(component).repeated(), |pair, component| {
        let side = if cx.spelling(component) == "1" { Side::Left } else { Side::Right };
        cx.add(Form::Project(pair, side), pair.span.to(component.span))
    })
    .boxed()
}

/// `match e with … end`, over a list, a sum or the empty type.
fn match_form<'a>(cx: &'a Context<'a>, expression: Grammar<'a, Node>) -> Grammar<'a, Node> {
    let body = cx.token(Arrow).ignore_then(expression.clone());
    let pattern = cx.plain_binder().then_ignore(cx.token(DoubleColon)).then(cx.plain_binder());
    let list = group((cx.token(Nil), body.clone(), cx.token(Bar), pattern, body.clone())).map(
        |(_, on_nil, _, pattern, on_cons)| Arms::List { on_nil, pattern: pattern.into(), on_cons },
    );
    let sum_arm = |tag: TokenKind| cx.token(tag).ignore_then(cx.plain_binder()).then(body.clone());
    let sum = group((sum_arm(Inject1), cx.token(Bar), sum_arm(Inject2))).map(
        |((left, on_left), _, (right, on_right))| Arms::Sum { left, on_left, right, on_right },
    );
    let arms = cx.token(Bar).or_not().ignore_then(list.or(sum)).map(Box::new);
    group((cx.token(Match), expression, cx.token(With), arms.or_not(), cx.token(End)))
        .map(|(start, subject, _, arms, end)| {
            cx.add(Form::Match(subject, arms), start.span.to(end.span))
        })
        .boxed()
}
