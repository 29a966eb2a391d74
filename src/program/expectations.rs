//! The comments that make checks: `// expect:` and `// points:`.

use std::fmt;

use crate::language::syntax::{EXPECT, Phrase, Sources, after_tag};
use crate::language::term::Span;
use crate::render::Diagnostic;
use crate::render::messages::{checks, findings};

const POINTS: &str = "points:";

/// The weight of a check, in thousandths, so that sums are exact.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Points(u64);

impl Points {
    const ONE: Points = Points(1000);

    fn parse(text: &str) -> Option<Points> {
        let points =
            text.trim().parse::<f64>().ok().filter(|points| (0.0..=1e6).contains(points))?;
        Some(Points((points * 1000.0).round() as u64))
    }
}

impl std::iter::Sum for Points {
    fn sum<I: Iterator<Item = Points>>(all: I) -> Points {
        Points(all.map(|points| points.0).sum())
    }
}

impl fmt::Display for Points {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (self.0 as f64 / 1000.0).fmt(f)
    }
}

pub struct Expectation {
    pub comment: Span,
    pub line: usize,
    pub text: String,
    pub points: Points,
}

impl Expectation {
    /// The words that the error's message must have, if the comment expects an error.
    pub fn wanted_error(&self) -> Option<&str> {
        let rest = self.text.strip_prefix("error")?;
        if rest.is_empty() { Some(rest) } else { rest.strip_prefix(':').map(str::trim) }
    }

    pub fn accepts(&self, error: &Diagnostic) -> bool {
        self.wanted_error().is_some_and(|words| error.message.contains(words))
    }
}

/// The checks that wait for an error, each with the phrase that it is about.
pub struct ExpectedErrors(Vec<(Span, Expectation)>);

impl ExpectedErrors {
    pub fn new<'a>(checks: Vec<Expectation>, phrases: impl Iterator<Item = &'a Phrase>) -> Self {
        let phrases: Vec<Span> = phrases.map(Phrase::span).collect();
        let with_phrase = |check: Expectation| {
            let ended = phrases.partition_point(|phrase| phrase.end <= check.comment.start);
            check.wanted_error()?;
            Some((*phrases[..ended].last()?, check))
        };
        ExpectedErrors(checks.into_iter().filter_map(with_phrase).collect())
    }

    pub fn has(&self, error: &Diagnostic) -> bool {
        let is_in = |phrase: Span| error.span().is_some_and(|span| phrase.contains(span));
        self.0.iter().any(|(phrase, check)| is_in(*phrase) && check.accepts(error))
    }

    pub fn is_about(&self, phrase: &Phrase) -> bool {
        self.0.iter().any(|(span, _)| *span == phrase.span())
    }
}

/// The checks among `comments`, and a warning for each comment that only looks like one.
pub fn expectations(comments: &[Span], sources: &Sources) -> (Vec<Expectation>, Vec<Diagnostic>) {
    let (mut found, mut warnings, mut weight) = (Vec::new(), Vec::new(), None);
    for &comment in comments {
        let written = sources.slice(comment);
        let after = |tag| after_tag(written, tag)?.split("//").next();
        if let Some(text) = after(EXPECT) {
            // The weight may also follow the check, in a second comment on its line.
            let beside = written
                .match_indices("//")
                .skip(1)
                .find_map(|(at, _)| after_tag(&written[at..], POINTS));
            match beside.map(|text| text.split("//").next().and_then(Points::parse)) {
                Some(Some(points)) => warnings.extend(
                    weight
                        .replace((points, comment))
                        .map(|(_, unused)| findings::idle_points(unused)),
                ),
                Some(None) => warnings.push(findings::idle_points(comment)),
                None => {}
            }
            let points = weight.take().map_or(Points::ONE, |(points, _)| points);
            found.push(Expectation {
                comment,
                line: sources.line(comment),
                text: text.trim().into(),
                points,
            });
        } else if let Some(points) = after(POINTS).and_then(Points::parse) {
            warnings.extend(
                weight.replace((points, comment)).map(|(_, unused)| findings::idle_points(unused)),
            );
        } else if is_near_miss(written, &["expected", "expects", "expect"]) {
            warnings.push(checks::near_miss(comment));
        } else if after(POINTS).is_some()
            || (is_near_miss(written, &["points", "point"])
                && written.contains(|c: char| c.is_ascii_digit()))
        {
            warnings.push(findings::idle_points(comment));
        }
    }
    warnings.extend(weight.map(|(_, unused)| findings::idle_points(unused)));
    (found, warnings)
}

/// Whether a comment looks as if it was meant to start with one of `words` and a colon.
fn is_near_miss(comment: &str, words: &[&str]) -> bool {
    let comment = comment.trim_start_matches(['/', '*', ' ', '\t']).to_lowercase();
    let rest = words.iter().find_map(|word| comment.strip_prefix(word));
    rest.is_some_and(|rest| {
        rest.trim_start().starts_with(':') || rest.split_whitespace().count() == 1
    })
}
