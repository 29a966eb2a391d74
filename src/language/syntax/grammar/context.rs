//! What the grammars share while they read one text: its tokens' spellings, and the tree so far.

use std::borrow::Cow;
use std::cell::RefCell;

use chumsky::prelude::*;
use rustc_hash::FxHashMap;

use super::{Extra, ParseFailure, Tokens};
use crate::language::limits::{Budget, Stop};
use crate::language::syntax::language::Opening;
use crate::language::syntax::lexer::plain_spelling;
use crate::language::syntax::surface::{Form, Node, Tree};
use crate::language::syntax::token::{Token, TokenKind, TokenSet};
use crate::language::syntax::{Language, SyntaxError};
use crate::language::term::{Integer, Name, Span};

/// Sharing a name only saves memory, and a table of more than this many would miss the cache.
const NAMES_SHARED: usize = 1024;

pub struct Context<'a> {
    text: &'a str,
    pub language: Language,
    budget: &'a Budget,
    names: RefCell<FxHashMap<&'a str, Name>>,
    tree: RefCell<Tree>,
    /// A limit that was reached. It makes every further token fail, which ends the parse quickly.
    stopped: RefCell<Option<SyntaxError>>,
}

impl<'a> Context<'a> {
    pub fn new(text: &'a str, language: Language, budget: &'a Budget) -> Self {
        Context {
            text,
            language,
            budget,
            names: RefCell::default(),
            tree: RefCell::default(),
            stopped: RefCell::new(None),
        }
    }

    /// The limit that the last phrase reached, if it did.
    pub fn take_stop(&self) -> Option<SyntaxError> {
        self.stopped.take()
    }

    pub(super) fn take_tree(&self) -> Tree {
        self.tree.take()
    }

    pub(super) fn add(&self, form: Form, span: Span) -> Node {
        self.tree.borrow_mut().add(form, span)
    }

    /// A token that opens a form of one of these sorts.
    pub(super) fn opener(
        &'a self,
        sorts: &[Opening],
    ) -> impl Parser<'a, Tokens<'a>, Token, Extra> + Clone + use<'a> {
        self.one_of(self.language.openers(sorts))
    }

    pub(super) fn token(
        &'a self,
        kind: TokenKind,
    ) -> impl Parser<'a, Tokens<'a>, Token, Extra> + Clone {
        self.token_if(TokenSet::of([kind]), |_| true)
    }

    pub(super) fn one_of(
        &'a self,
        kinds: TokenSet,
    ) -> impl Parser<'a, Tokens<'a>, Token, Extra> + Clone {
        self.token_if(kinds, |_| true)
    }

    pub(super) fn token_if(
        &'a self,
        expected: TokenSet,
        accept: impl Fn(Token) -> bool + Clone,
    ) -> impl Parser<'a, Tokens<'a>, Token, Extra> + Clone {
        custom::<_, Tokens<'a>, Token, Extra>(move |input| match input.peek() {
            Some(token)
                if expected.contains(token.kind) && accept(token) && self.may_go_on(token) =>
            {
                input.skip();
                Ok(token)
            }
            _ => Err(ParseFailure {
                at: input.span_since(&input.cursor()).start,
                tokens: expected,
                label: None,
            }),
        })
    }

    fn may_go_on(&self, token: Token) -> bool {
        if let Err(stop) = self.budget.tick() {
            self.stop(stop, token.span);
        }
        self.stopped.borrow().is_none()
    }

    fn stop(&self, stop: Stop, span: Span) {
        *self.stopped.borrow_mut() = Some(SyntaxError::stopped(stop, span));
    }

    pub(super) fn spelling(&self, token: Token) -> Cow<'a, str> {
        plain_spelling(&self.text[token.span.range()])
    }

    pub(super) fn name(&self, token: Token) -> Name {
        let mut names = self.names.borrow_mut();
        if names.len() >= NAMES_SHARED {
            names.clear();
        }
        let written = &self.text[token.span.range()];
        names.entry(written).or_insert_with(|| Name::new(&plain_spelling(written))).clone()
    }

    pub(super) fn integer(&self, token: Token) -> Integer {
        let spelling = self.spelling(token);
        let limit = self.budget.limits.digits;
        let read = if spelling.trim_start_matches('0').len() > limit {
            Err(Stop::Digits(limit))
        } else {
            Integer::parse(&spelling).unwrap_or(Integer::ZERO).within(self.budget)
        };
        read.unwrap_or_else(|stop| {
            self.stop(stop, token.span);
            Integer::ZERO
        })
    }
}
