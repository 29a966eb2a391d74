//! What it takes to say something about a text: its sources, its dialect and the definitions before it.

use rustc_hash::FxHashSet;

use super::options::Options;
use crate::language::limits::{Budget, MAX_SOURCE_BYTES, Stop};
use crate::language::syntax::{
    Definition, Dialect, Language, Layout, Program, Sources, SyntaxError, TokenKind, parse,
    parse_all, tokenize,
};
use crate::language::term::{Name, SourceId, Span, Term};

/// A longer text is not parsed again for the sake of a hint.
const LONGEST_READ_AGAIN: usize = 1 << 20;

/// The definitions made before the text.
pub trait Known {
    /// Oldest first, shadowed ones too.
    fn definitions(&self) -> Vec<&Definition>;

    fn defines(&self, name: &Name) -> bool;

    /// Whether `name` is defined, or could be by something that is not known.
    fn may_define(&self, name: &Name) -> bool {
        self.defines(name)
    }

    /// Whether an earlier expression bound `name` with `in`, so that it did not last.
    fn was_local(&self, name: &Name) -> bool;
}

#[derive(Clone, Copy)]
pub struct Analyser<'a> {
    pub sources: &'a Sources,
    pub dialect: Dialect,
    pub known: &'a dyn Known,
    pub budget: &'a Budget,
    /// Whether to look for the hints that take a search.
    pub tries_repairs: bool,
}

impl<'a> Analyser<'a> {
    pub fn new(
        sources: &'a Sources,
        options: &Options,
        known: &'a dyn Known,
        budget: &'a Budget,
    ) -> Self {
        Analyser {
            sources,
            dialect: options.dialect,
            known,
            budget,
            tries_repairs: !options.is_terse,
        }
    }

    pub fn parse(&self, text: Span, layout: Layout) -> Program {
        if text.range().len() > MAX_SOURCE_BYTES {
            let error = SyntaxError::stopped(Stop::SourceSize, Span::NOWHERE);
            return Program { errors: vec![error], ..Program::default() };
        }
        let source = self.sources.text(text.source);
        parse(source, text.range(), text.source, self.dialect, layout, self.budget)
    }

    /// A whole source as a program of `language`, for the sake of a hint.
    pub fn read_again(&self, source: SourceId, language: Language) -> Option<Program> {
        let text = self.sources.text(source);
        (text.len() <= LONGEST_READ_AGAIN).then(|| parse_all(text, source, language, self.budget))
    }

    /// The name in a variable's span, which takes in any parentheses around it.
    pub fn name_in(&self, span: Span) -> Span {
        let text = self.sources.text(span.source);
        let mut tokens = tokenize(text, span.range(), span.source, self.dialect.language);
        tokens.find(|token| token.kind == TokenKind::Name).map_or(span, |token| token.span)
    }
}

/// Those of `all`, which are in the order made, that `term` uses directly or through others.
pub fn needed<'a, T>(all: &'a [T], definition: fn(&T) -> &Definition, term: &Term) -> Vec<&'a T> {
    let mut wanted: FxHashSet<Name> = term.free_variables().iter().cloned().collect();
    let mut needed = Vec::new();
    for item in all.iter().rev() {
        if wanted.remove(definition(item).binder.name()) {
            wanted.extend(definition(item).value.free_variables().iter().cloned());
            needed.push(item);
        }
    }
    needed.reverse();
    needed
}
