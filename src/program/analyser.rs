//! What it takes to say something about a text: its sources, its dialect and the definitions before it.

use std::time::Duration;

use rustc_hash::FxHashSet;

use super::names::Names;
use super::options::Options;
use crate::language::limits::{Budget, Limits, MAX_SOURCE_BYTES, Stop};
use crate::language::syntax::{
    Definition, Dialect, Language, Layout, Phrase, Program, Sources, SyntaxError, parse, parse_all,
};
use crate::language::term::{Name, SourceId, Span, Term};
use crate::render::Diagnostic;

/// A longer text is not parsed again for the sake of a hint.
const LONGEST_READ_AGAIN: usize = 1 << 20;

/// For all the hints of one error.
const HINT_TIME: Duration = Duration::from_millis(100);
/// One operation on larger integers could take all of that time.
const HINT_DIGITS: usize = 20_000;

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

    /// All the phrases of a source, if they are at hand and need not be parsed again.
    fn phrases_of(&self, _: SourceId) -> Option<Vec<Phrase>> {
        None
    }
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

    /// Adds the names of `term` to `names`.
    pub fn resolve(&self, term: &Term, names: &mut Names) -> Result<(), Stop> {
        names.resolve(
            term,
            self.sources.text(term.span().source),
            self.dialect.language,
            self.budget,
        )
    }

    /// Looks for the hints of one error. They share a small budget, and give up when that is spent.
    pub fn hinted(
        &self,
        error: Diagnostic,
        advise: impl FnOnce(&Analyser, Diagnostic) -> Diagnostic,
    ) -> Diagnostic {
        let Limits { digits, .. } = self.budget.limits;
        let time = HINT_TIME.saturating_sub(Duration::from_millis(error.hint_millis.into()));
        let limits =
            Limits { time: Some(time), digits: digits.min(HINT_DIGITS), ..self.budget.limits };
        let budget = &self.budget.with_limits(limits);
        let error = advise(&Analyser { budget, ..*self }, error);
        let spent = budget.elapsed().min(time).as_millis() as u16;
        Diagnostic { hint_millis: error.hint_millis + spent, ..error }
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
