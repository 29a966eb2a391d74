//! The chumsky grammars, over tokens. Every choice is decided by its first token, so parsing is
//! linear, and chains are read as flat lists, so only brackets and initialisers recurse.

mod chain;
mod common;
mod context;
mod k;
mod plus;
mod typed;
mod types;
mod untyped;

use chumsky::error::{Error, LabelError};
use chumsky::prelude::*;
use chumsky::util::MaybeRef;

pub(super) use context::Context;

use super::token::{Token, TokenKind, TokenSet};
use super::{Definition, Expression, Language, Phrase};
use crate::term::Term;

type Tokens<'a> = &'a [Token];
type Extra = extra::Err<Failure>;
type Grammar<'a, Output> = Boxed<'a, 'a, Tokens<'a>, Output, Extra>;

/// The furthest token that the parser reached, and what it would have taken there.
#[derive(Clone, Copy)]
pub(super) struct Failure {
    pub at: usize,
    pub expected: TokenSet,
}

impl<'a> Error<'a, Tokens<'a>> for Failure {
    fn merge(self, other: Failure) -> Failure {
        Failure { at: self.at, expected: self.expected.union(other.expected) }
    }
}

impl<'a, Label> LabelError<'a, Tokens<'a>, Label> for Failure {
    fn expected_found<Labels: IntoIterator<Item = Label>>(
        _: Labels,
        _: Option<MaybeRef<'a, Token>>,
        span: SimpleSpan,
    ) -> Failure {
        Failure { at: span.start, expected: TokenSet::default() }
    }
}

/// What a language contributes, given the parser for its expressions.
struct Forms<'a> {
    /// A `let` or its like, up to where `in` may follow.
    definition: Grammar<'a, Definition>,
    expression: Grammar<'a, Term>,
}

pub(super) struct PhraseParser<'a>(Grammar<'a, Phrase>);

impl<'a> PhraseParser<'a> {
    pub fn new(cx: &'a Context<'a>) -> Self {
        let forms = match cx.dialect.language {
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
            None => Phrase::Definition(first),
            Some((mut links, body)) => {
                links.insert(0, first);
                let whole =
                    links.iter().rfold(body.clone(), |body, link| cx.let_in(link.clone(), body));
                Phrase::Expression(Expression { whole, links, body })
            }
        });
        let plain = expression.map(|body: Term| {
            Phrase::Expression(Expression { whole: body.clone(), links: Vec::new(), body })
        });
        PhraseParser(chain.or(plain).boxed())
    }

    pub fn parse(&self, tokens: &'a [Token]) -> Result<Phrase, Failure> {
        let nowhere = Failure { at: 0, expected: TokenSet::default() };
        self.0
            .parse(tokens)
            .into_result()
            .map_err(|errors| errors.last().copied().unwrap_or(nowhere))
    }
}
