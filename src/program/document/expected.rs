//! The errors that `// expect: error` comments wait for.

use crate::language::term::Span;
use crate::program::analysis::Portion;
use crate::program::expectations::Expectation;
use crate::render::Diagnostic;

/// Each check, with the phrase that it is about.
pub struct ExpectedErrors(Vec<(Span, Expectation)>);

impl ExpectedErrors {
    pub fn new(checks: Vec<Expectation>, whole: Span, parts: &[Portion]) -> Self {
        let in_document = |part: &Portion| match part {
            Portion::Phrase(phrase) if whole.contains(phrase.span()) => Some(phrase.span()),
            _ => None,
        };
        let phrases: Vec<Span> = parts.iter().filter_map(in_document).collect();
        let with_phrase = |check: Expectation| {
            let ended = phrases.partition_point(|phrase| phrase.end <= check.comment.start);
            Some((*phrases[..ended].last()?, check))
        };
        ExpectedErrors(checks.into_iter().filter_map(with_phrase).collect())
    }

    pub fn has(&self, error: &Diagnostic) -> bool {
        let is_in = |phrase: Span| error.span().is_some_and(|span| phrase.contains(span));
        self.0.iter().any(|(phrase, check)| is_in(*phrase) && check.accepts(error))
    }
}
