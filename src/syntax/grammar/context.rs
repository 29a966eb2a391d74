//! What the grammars share while they read one text: its tokens' spellings, and notes on the side.

use std::borrow::Cow;
use std::cell::RefCell;

use chumsky::prelude::*;
use rustc_hash::FxHashMap;

use super::{Extra, Failure, Tokens};
use crate::limits::{Budget, Stop};
use crate::syntax::lexer::plain_spelling;
use crate::syntax::token::{Token, TokenKind, TokenSet};
use crate::syntax::{Definition, Dialect, Language, Problem, SyntaxError};
use crate::term::{Integer, Kind, Name, Span, Term};

/// Sharing a name only saves memory, and a table of more than this many would miss the cache.
const NAMES_SHARED: usize = 1024;

pub struct Context<'a> {
    text: &'a str,
    pub dialect: Dialect,
    budget: &'a Budget,
    names: RefCell<FxHashMap<&'a str, Name>>,
    notes: RefCell<Notes>,
}

/// What the grammar noticed in the phrase that it last read.
#[derive(Default)]
pub struct Notes {
    pub loose_cons: Option<Term>,
    /// A reason to refuse a phrase that the grammar accepts.
    pub refusal: Option<SyntaxError>,
    /// Makes every further token fail, which ends the parse quickly.
    is_stopped: bool,
}

impl<'a> Context<'a> {
    pub fn new(text: &'a str, dialect: Dialect, budget: &'a Budget) -> Self {
        Context { text, dialect, budget, names: RefCell::default(), notes: RefCell::default() }
    }

    pub fn take_notes(&self) -> Notes {
        self.notes.take()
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
            _ => Err(Failure { at: input.span_since(&input.cursor()).start, expected }),
        })
    }

    fn may_go_on(&self, token: Token) -> bool {
        if let Err(stop) = self.budget.tick() {
            self.stop(stop, token.span);
        }
        !self.notes.borrow().is_stopped
    }

    /// Whether there is memory for `count` more terms, which are about to be built in one go.
    pub(super) fn can_build(&self, count: usize, span: Span) -> bool {
        const ALWAYS_AFFORDABLE: usize = 10_000;
        let afforded = if count < ALWAYS_AFFORDABLE {
            Ok(())
        } else {
            self.budget.afford(count * Term::NODE_BYTES * 3 / 2)
        };
        afforded.map_err(|stop| self.stop(stop, span)).is_ok()
    }

    fn stop(&self, stop: Stop, span: Span) {
        let mut notes = self.notes.borrow_mut();
        notes.refusal = Some(SyntaxError { span, problem: Problem::Stopped(stop) });
        notes.is_stopped = true;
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

    /// Notes the use of a form that the λ+ manual does not have.
    pub(super) fn extension(&self, name: &'static str, span: Span) {
        if self.dialect.strict && self.dialect.language == Language::Plus {
            let error = SyntaxError { span, problem: Problem::Extension(name) };
            self.notes.borrow_mut().refusal.get_or_insert(error);
        }
    }

    pub(super) fn note_loose_cons(&self, chain: &Term) {
        self.notes.borrow_mut().loose_cons.get_or_insert_with(|| chain.clone());
    }

    /// `let … in body`. Only λ+ has a rule for it; elsewhere it is a macro for an application.
    pub(super) fn let_in(&self, definition: Definition, body: Term) -> Term {
        let Definition { binder, value, span } = definition;
        let span = span.to(body.span());
        let kind = match self.dialect.language {
            Language::Plus => Kind::Let(binder, value, body),
            _ => Kind::App(Term::new(Kind::Lambda(binder.for_let_macro(), body), span), value),
        };
        Term::new(kind, span)
    }
}
