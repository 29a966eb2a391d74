//! λ+: the manual's Figure 1, and the pairs, sums and annotations that the course adds later.

use chumsky::prelude::*;

use super::chain::{Prefix, lambdas};
use super::common::Chain;
use super::{Context, Forms, Grammar};
use crate::syntax::Definition;
use crate::syntax::token::TokenKind::{self, *};
use crate::syntax::token::TokenSet;
use crate::term::{Annotation, Binder, Constructor, Kind, Side, Term, UnaryOp};

pub(super) fn forms<'a>(cx: &'a Context<'a>, expression: Grammar<'a, Term>) -> Forms<'a> {
    let ty = cx.ty();
    let binder = cx.typed_binder(ty.clone());
    let parameters =
        binder.clone().separated_by(cx.token(Comma)).at_least(1).collect::<Vec<_>>().boxed();

    let function = function(cx, parameters.clone(), ty.clone(), expression.clone());
    let definition = cx.let_definition(binder.clone(), expression.clone()).or(function).boxed();

    let lambda = group((cx.token(Lambda), parameters, cx.token(Dot)))
        .map(|(start, parameters, _)| Prefix::Lambda(start.span, parameters));
    let fix = group((cx.token(Fix), binder, cx.token(Is)))
        .map(|(start, name, _)| Prefix::Fix(start.span, name));
    let inject = cx.one_of(TokenSet::of([Inject1, Inject2])).map(|token| {
        cx.extension("sums", token.span);
        Prefix::Inject(token.span, if token.kind == Inject1 { Side::Left } else { Side::Right })
    });
    let prefix = choice((cx.if_prefix(expression.clone()), lambda, fix, inject)).boxed();

    let atom = atom(cx, ty.clone(), expression);
    let head = projections(cx, atom.clone().or(cx.negative_literal()).boxed());
    let operand = cx.application(head, projections(cx, atom));
    let annotation = Some(cx.one_of(TokenSet::of([Colon, At])).ignore_then(ty).boxed());
    let expression =
        cx.expression(Chain { definition: definition.clone(), prefix, operand, annotation });
    Forms { definition, expression }
}

/// `fun rec f: Result with x, y = e`
fn function<'a>(
    cx: &'a Context<'a>,
    parameters: Grammar<'a, Vec<Binder>>,
    ty: Grammar<'a, Annotation>,
    expression: Grammar<'a, Term>,
) -> Grammar<'a, Definition> {
    let result = cx.token(Colon).ignore_then(ty).or_not();
    let parameters = parameters.delimited_by(cx.token(With), cx.token(Equal));
    group((
        cx.token(Fun),
        cx.token(Rec).or_not(),
        cx.plain_binder(),
        result,
        parameters,
        expression,
    ))
    .map(|(start, rec, binder, result, parameters, body)| {
        let span = start.span.to(body.span());
        let body = match result {
            Some(result) => Term::new(Kind::Annotated(body.clone(), result), body.span()),
            None => body,
        };
        let mut value = lambdas(span, parameters, body);
        if rec.is_some() {
            value = Term::new(Kind::Fix(binder.clone(), value), span);
        }
        Definition { binder, value, span }
    })
    .boxed()
}

fn atom<'a>(
    cx: &'a Context<'a>,
    ty: Grammar<'a, Annotation>,
    expression: Grammar<'a, Term>,
) -> Grammar<'a, Term> {
    let element = cx.token(OpenBracket).ignore_then(ty).then(cx.token(CloseBracket));
    let nil = cx.token(Nil).then(element.or_not()).map(|(nil, element)| match element {
        Some((element, close)) => Term::new(Kind::Nil(Some(element.ty)), nil.span.to(close.span)),
        None => Term::new(Kind::Nil(None), nil.span),
    });
    let first = expression.clone().then_ignore(cx.token(Comma));
    let braces = group((cx.token(OpenBrace), first, expression.clone(), cx.token(CloseBrace)));
    let braces = braces.map(|(open, first, second, close)| {
        let span = open.span.to(close.span);
        cx.extension("pairs", span);
        Term::new(Kind::Build(Constructor::LazyPair, first, second), span)
    });
    let round = cx.round_forms(expression.clone(), Constructor::LazyPair);
    let starts =
        cx.one_of(TokenSet::of([Name, Int, True, False, Nil, OpenParen, OpenBrace, Match]));
    starts
        .rewind()
        .ignore_then(choice((nil, cx.leaf(), round, braces, match_form(cx, expression))))
        .boxed()
}

/// `atom.1.2`
fn projections<'a>(cx: &'a Context<'a>, atom: Grammar<'a, Term>) -> Grammar<'a, Term> {
    let component =
        cx.token_if(TokenSet::of([Int]), |token| matches!(&*cx.spelling(token), "1" | "2"));
    atom.foldl(cx.token(Dot).ignore_then(component).repeated(), |pair, component| {
        let side = if cx.spelling(component) == "1" { Side::Left } else { Side::Right };
        let span = pair.span().to(component.span);
        cx.extension("pair projections", span);
        Term::new(Kind::Unary(UnaryOp::Project(side), pair), span)
    })
    .boxed()
}

enum Arms {
    List { on_nil: Term, pattern: [Binder; 2], on_cons: Term },
    Sum { left: Binder, on_left: Term, right: Binder, on_right: Term },
}

/// `match e with … end`, over a list, a sum or the empty type.
fn match_form<'a>(cx: &'a Context<'a>, expression: Grammar<'a, Term>) -> Grammar<'a, Term> {
    let body = cx.token(Arrow).ignore_then(expression.clone());
    let pattern = cx.plain_binder().then_ignore(cx.token(DoubleColon)).then(cx.plain_binder());
    let list = group((cx.token(Nil), body.clone(), cx.token(Bar), pattern, body.clone())).map(
        |(_, on_nil, _, pattern, on_cons)| Arms::List { on_nil, pattern: pattern.into(), on_cons },
    );
    let sum_arm = |tag: TokenKind| cx.token(tag).ignore_then(cx.plain_binder()).then(body.clone());
    let sum = group((sum_arm(Inject1), cx.token(Bar), sum_arm(Inject2))).map(
        |((left, on_left), _, (right, on_right))| Arms::Sum { left, on_left, right, on_right },
    );
    let arms = cx.token(Bar).or_not().ignore_then(list.or(sum));
    group((cx.token(Match), expression, cx.token(With), arms.or_not(), cx.token(End)))
        .map(|(start, subject, _, arms, end)| {
            let span = start.span.to(end.span);
            let kind = match arms {
                Some(Arms::List { on_nil, pattern, on_cons }) => {
                    Kind::MatchList { list: subject, on_nil, pattern, on_cons }
                }
                Some(Arms::Sum { left, on_left, right, on_right }) => {
                    cx.extension("sums", span);
                    Kind::MatchSum { sum: subject, left, on_left, right, on_right }
                }
                None => {
                    cx.extension("a `match` on the empty type", span);
                    Kind::Unary(UnaryOp::Absurd, subject)
                }
            };
            Term::new(kind, span)
        })
        .boxed()
}
