//! Choosing the hint for a syntax error.

use std::cell::OnceCell;

use super::hint::{Advice, first};
use super::site::{ErrorSite, SyntaxHint};
use super::{matches, repairs, shapes, symbols};
use crate::language::syntax::{Problem, SyntaxError, code_tokens};
use crate::program::Analyser;

/// First what the tokens leave no doubt about, then repairs that work, and last what is only likely.
pub const TABLES: [&[SyntaxHint]; 5] =
    [symbols::HINTS, shapes::OF_DEFINITIONS, repairs::HINTS, matches::HINTS, shapes::HINTS];

pub fn for_syntax(error: &SyntaxError, analyser: &Analyser) -> Option<Advice> {
    let Problem::Unexpected { expected, opener, phrase, .. } = &error.problem else { return None };
    let (text, language) = (analyser.sources.text(phrase.source), analyser.dialect.language);
    let tokens = code_tokens(text, *phrase, language);
    let (before, rest) =
        tokens.split_at(tokens.partition_point(|token| token.span.start < error.span.start));
    let site = ErrorSite {
        text,
        language,
        phrase: *phrase,
        before,
        rest,
        expected,
        opener: *opener,
        budget: analyser.budget,
        errors_before: OnceCell::new(),
    };
    first(TABLES.into_iter().flatten(), |recognise| recognise(&site))
}
