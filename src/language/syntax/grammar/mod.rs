//! The chumsky grammars, from tokens to the surface tree. Every choice is decided by its first
//! token, so parsing is linear, and chains are read as flat lists, so only brackets and
//! initialisers recurse.

mod common;
mod context;
mod failure;
mod k;
mod plus;
mod typed;
mod types;
mod untyped;

use chumsky::prelude::*;

pub(super) use context::Context;
use failure::Category;
pub(super) use failure::ParseFailure;

use super::surface::{Node, PhraseShape, SurfaceDefinition, SurfacePhrase};
use super::token::{Token, TokenKind};
use super::{Assumption, Language};
use crate::language::term::Annotation;

type Tokens<'a> = &'a [Token];
type Extra = extra::Err<ParseFailure>;
type Grammar<'a, Output> = Boxed<'a, 'a, Tokens<'a>, Output, Extra>;

/// What a language contributes, given the parser for its expressions.
struct Forms<'a> {
    /// A `let` or its like, up to where `in` may follow.
    definition: Grammar<'a, SurfaceDefinition>,
    expression: Grammar<'a, Node>,
}

pub(super) struct PhraseParser<'a> {
    cx: &'a Context<'a>,
    phrase: Grammar<'a, PhraseShape>,
}

impl<'a> PhraseParser<'a> {
    pub fn new(cx: &'a Context<'a>) -> Self {
        let forms = match cx.language {
            Language::Plus => plus::forms,
            Language::K => k::forms,
            Language::Untyped => untyped::forms,
            Language::Typed => typed::forms,
        };
        let mut definition = None;
        let expression = recursive(|expression| {
            let forms = forms(cx, expression.boxed());
            definition = Some(forms.definition);
            forms.expression
        });
        let definition =
            definition.unwrap_or_else(|| unreachable!("`recursive` calls its closure"));

        let keyword_in = cx.token(TokenKind::In);
        let more_links =
            keyword_in.clone().ignore_then(definition.clone()).repeated().collect::<Vec<_>>();
        let scope = more_links.then(keyword_in.ignore_then(expression.clone()));
        let chain = definition.then(scope.or_not()).map(move |(first, scope)| match scope {
            None => PhraseShape::Definition(first),
            Some((mut links, body)) => {
                links.insert(0, first);
                PhraseShape::Expression { links, body }
            }
        });
        let plain = expression.map(|body| PhraseShape::Expression { links: Vec::new(), body });
        PhraseParser { cx, phrase: chain.or(plain).boxed() }
    }

    pub fn parse(&self, tokens: &'a [Token]) -> Result<SurfacePhrase, ParseFailure> {
        let shape = run(&self.phrase, tokens);
        let tree = self.cx.take_tree();
        Ok(SurfacePhrase { tree, shape: shape? })
    }
}

fn run<'a, T>(grammar: &Grammar<'a, T>, tokens: &'a [Token]) -> Result<T, ParseFailure> {
    grammar.parse(tokens).into_result().map_err(|errors| errors.last().copied().unwrap_or_default())
}

pub(super) fn ty<'a>(cx: &'a Context<'a>, tokens: &'a [Token]) -> Result<Annotation, ParseFailure> {
    run(&cx.ty(), tokens)
}

pub(super) fn context<'a>(
    cx: &'a Context<'a>,
    tokens: &'a [Token],
) -> Result<Vec<Assumption>, ParseFailure> {
    run(&cx.assumptions(), tokens)
}
