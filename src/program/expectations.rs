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

/// An `// expect:` comment.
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
pub struct ExpectedErrors(Vec<ExpectedError>);

struct ExpectedError {
    phrase: Span,
    check: Expectation,
}

impl ExpectedErrors {
    pub fn new<'a>(checks: Vec<Expectation>, phrases: impl Iterator<Item = &'a Phrase>) -> Self {
        let phrases: Vec<Span> = phrases.map(Phrase::span).collect();
        let mut expected = Vec::new();
        for check in checks {
            let ended = phrases.partition_point(|phrase| phrase.end <= check.comment.start);
            if check.wanted_error().is_some()
                && let Some(&phrase) = phrases[..ended].last()
            {
                expected.push(ExpectedError { phrase, check });
            }
        }
        ExpectedErrors(expected)
    }

    /// Whether a check expects this very error.
    pub fn has(&self, error: &Diagnostic) -> bool {
        let Some(span) = error.span() else { return false };
        self.0
            .iter()
            .any(|expected| expected.phrase.contains(span) && expected.check.accepts(error))
    }

    /// The phrases that a check expects to fail.
    pub fn phrases(&self) -> impl Iterator<Item = Span> {
        self.0.iter().map(|expected| expected.phrase)
    }
}

/// The checks among `comments`, and a warning for each comment that only looks like one.
pub fn expectations(comments: &[Span], sources: &Sources) -> (Vec<Expectation>, Vec<Diagnostic>) {
    let mut reader = CommentReader::default();
    for &comment in comments {
        reader.read(comment, sources);
    }
    reader.drop_weight();
    (reader.checks, reader.warnings)
}

/// A `// points:` comment.
struct Weight {
    points: Points,
    comment: Span,
}

#[derive(Default)]
struct CommentReader {
    checks: Vec<Expectation>,
    warnings: Vec<Diagnostic>,
    /// The weight that the next check will have.
    weight: Option<Weight>,
}

impl CommentReader {
    fn read(&mut self, comment: Span, sources: &Sources) {
        let written = sources.slice(comment);
        if let Some(text) = tagged(written, EXPECT) {
            // The weight may also follow the check, in a second comment on its line.
            let mut later_comments = written.match_indices("//").skip(1);
            if let Some(points) = later_comments.find_map(|(at, _)| tagged(&written[at..], POINTS))
            {
                self.set_weight(points, comment);
            }
            let points = self.weight.take().map_or(Points::ONE, |weight| weight.points);
            let line = sources.line(comment);
            self.checks.push(Expectation { comment, line, text: text.trim().into(), points });
        } else if let Some(points) = tagged(written, POINTS) {
            self.set_weight(points, comment);
        } else if is_near_miss(written, &["expected", "expects", "expect"]) {
            self.warnings.push(checks::near_miss(comment));
        } else if is_near_miss(written, &["points", "point"])
            && written.contains(|c: char| c.is_ascii_digit())
        {
            self.warnings.push(findings::idle_points(comment));
        }
    }

    fn set_weight(&mut self, text: &str, comment: Span) {
        let Some(points) = Points::parse(text) else {
            self.warnings.push(findings::idle_points(comment));
            return;
        };
        self.drop_weight();
        self.weight = Some(Weight { points, comment });
    }

    /// Warns about a weight that no check has taken.
    fn drop_weight(&mut self) {
        if let Some(unused) = self.weight.take() {
            self.warnings.push(findings::idle_points(unused.comment));
        }
    }
}

/// The text after `tag` at the start of a comment, up to any second comment on the line.
fn tagged<'a>(comment: &'a str, tag: &str) -> Option<&'a str> {
    after_tag(comment, tag)?.split("//").next()
}

/// Whether a comment starts with one of `words`, followed by a colon (`// Expected: 3`) or by just
/// one more word (`// expect 3`).
fn is_near_miss(comment: &str, words: &[&str]) -> bool {
    let comment = comment.trim_start_matches(['/', '*', ' ', '\t']).to_lowercase();
    let rest = words.iter().find_map(|word| comment.strip_prefix(word));
    rest.is_some_and(|rest| {
        rest.trim_start().starts_with(':') || rest.split_whitespace().count() == 1
    })
}
