//! The `Analyser` holds what is needed to report on a text: the sources, the dialect, and the
//! definitions made before it. `analysis/` has the methods that make the reports.

use super::names::Names;
use super::options::Options;
use crate::language::limits::{Budget, Limits, MAX_SOURCE_BYTES, Stop};
use crate::language::syntax::{
    Definition, Dialect, Language, Layout, Phrase, Program, Sources, SyntaxError, parse, parse_all,
};
use crate::language::term::{Name, SourceId, Span, Term};

/// A longer text is not parsed again for the sake of a hint.
pub const MAX_REPARSED_BYTES: usize = 1 << 20;

/// The steps that the searches for one input's hints share. They take about a tenth of a second.
pub const HINT_STEPS: u64 = 2_000_000;
/// The steps that a search gets when earlier ones have used up the rest. An ordinary hint needs
/// fewer, so one costly error does not cost the others their hints.
pub const MIN_HINT_STEPS: u64 = 50_000;
/// Past this many steps, the later errors of one input get no hints. Otherwise thousands of errors
/// would each go through all the definitions.
const MAX_HINT_STEPS: u64 = 4 * HINT_STEPS;
/// A search computes with no larger integers, since one operation on them cannot be stopped.
const HINT_DIGITS: usize = 20_000;

/// The definitions made before the text.
pub trait Known {
    /// All of them, oldest first, including those that are shadowed.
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

    /// Parses the part of a source at `text`.
    pub fn parse(&self, text: Span, layout: Layout) -> Program {
        if text.range().len() > MAX_SOURCE_BYTES {
            let error = SyntaxError::stopped(Stop::SourceSize, Span::NOWHERE);
            return Program { errors: vec![error], ..Program::default() };
        }
        let source = self.sources.text(text.source);
        parse(source, text.range(), text.source, self.dialect, layout, self.budget)
    }

    /// Parses a whole source again as a program of `language`, unless it is too long for a hint.
    pub fn reparse(&self, source: SourceId, language: Language) -> Option<Program> {
        let text = self.sources.text(source);
        if text.len() > MAX_REPARSED_BYTES {
            return None;
        }
        self.charge_for_text(text);
        if !self.can_search() {
            return None;
        }
        Some(parse_all(text, source, language, self.budget))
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

    /// Runs the search for one diagnostic's hint. Parsing, typing and evaluation all count against
    /// its steps, and it gives up when those are used.
    pub fn search<T>(&self, task: impl FnOnce(&Analyser) -> T) -> T {
        let steps = HINT_STEPS.saturating_sub(self.budget.search_steps()).max(MIN_HINT_STEPS);
        let digits = self.budget.limits.digits.min(HINT_DIGITS);
        let limits = Limits { digits, ..self.budget.limits };
        self.budget.search(steps, limits, |budget| task(&Analyser { budget, ..*self }))
    }

    /// Whether hints will be shown, and one more search is allowed.
    pub fn wants_hints(&self) -> bool {
        self.tries_repairs && self.budget.search_steps() < MAX_HINT_STEPS
    }

    /// Whether the search has steps left, and has not been interrupted.
    pub fn can_search(&self) -> bool {
        self.budget.poll().is_ok()
    }

    /// Counts work that has to be finished once it is begun. If it was too much, the search ends
    /// at the next [`can_search`](Self::can_search).
    pub fn charge(&self, steps: usize) {
        let _ = self.budget.charge(steps);
    }

    /// Counts the work of copying and scanning `text`. The parser counts only its tokens.
    pub fn charge_for_text(&self, text: &str) {
        self.charge(text.len() / 8);
    }
}
