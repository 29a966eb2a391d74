//! Lays out a verdict as text or as JSON.
//!
//! ```text
//! line 1: 1 + * 2 => 3
//!             ^
//!   cannot read this line: …
//! Could not read the derivation: 1 of 1 line not understood, and no error in the rest.
//! ```

use serde_json::json;
use unicode_width::UnicodeWidthStr;

use super::verdict::{DerivationVerdict, LineProblem, Mark};
use super::wording::{self, VerdictWording};
use crate::language::syntax::Sources;
use crate::language::term::Span;
use crate::render::{Screen, Style, fit, harmless};

/// How many columns of the screen an excerpt leaves free, beside those of its heading.
const MARGIN: usize = 4;
/// How many shortcuts get a remark of their own.
const MAX_SHORTCUTS: usize = 3;

pub struct VerdictReport<'a> {
    pub verdict: &'a DerivationVerdict,
    pub sources: &'a Sources,
    pub wording: VerdictWording,
}

/// As much of a marked line as fits on the screen.
struct QuotedLine {
    text: String,
    /// The column of `text` at which reading stopped.
    caret: Option<usize>,
}

impl VerdictReport<'_> {
    pub fn message(&self, mark: &Mark) -> String {
        match &mark.problem {
            LineProblem::Wrong(mistake) => self.wording.mistake(mistake),
            LineProblem::CannotTell(doubt) => self.wording.doubt(doubt),
        }
    }

    fn remarks(&self) -> Vec<String> {
        let mut remarks = Vec::new();
        if self.verdict.missing_names > 0 {
            remarks.push(wording::missing_names(self.verdict.missing_names));
        }
        if self.verdict.reads_from_right {
            remarks.push(wording::READ_FROM_RIGHT.into());
        }
        let shortcuts = &self.verdict.shortcuts;
        remarks.extend(shortcuts.iter().take(MAX_SHORTCUTS).map(|it| self.wording.shortcut(it)));
        if let Some(others) = shortcuts.get(MAX_SHORTCUTS..).filter(|rest| !rest.is_empty()) {
            remarks.push(wording::more_shortcuts(others));
        }
        remarks
    }

    pub fn text(&self, screen: Screen) -> String {
        let marks = &self.verdict.marks;
        let mut text = String::new();
        for mark in marks {
            text += &self.mark_as_text(mark, screen);
        }
        let wrong = marks.iter().filter(|mark| mark.is_wrong()).count();
        let summary = wording::summary(self.verdict.lines, wrong, marks.len() - wrong);
        text += &screen.wrapped(&summary, "");
        for remark in self.remarks() {
            text.push('\n');
            text += &screen.wrapped(&remark, "");
        }
        text
    }

    fn mark_as_text(&self, mark: &Mark, screen: Screen) -> String {
        let heading = format!("line {}:", self.sources.line(mark.place()));
        let style = if mark.is_wrong() { Style::Error } else { Style::Warning };
        let quote = self.quote(mark, screen.columns().saturating_sub(heading.len() + MARGIN));
        let mut text = format!("{} {}\n", screen.palette.paint(style, &heading), quote.text);
        if let Some(column) = quote.caret {
            let indentation = " ".repeat(heading.len() + 1 + column);
            text += &format!("{indentation}{}\n", screen.palette.paint(style, "^"));
        }
        let message = format!("  {}\n", self.message(mark));
        text + &screen.wrapped(&harmless(&message), "  ")
    }

    /// Quotes the marked line in at most `width` columns.
    fn quote(&self, mark: &Mark, width: usize) -> QuotedLine {
        let line = mark.line;
        let at = match mark.at {
            Some(at) if line.contains(at) && line.start < line.end => at,
            _ => {
                let text = fit(first_row(&self.printable(line)), width).into();
                return QuotedLine { text, caret: None };
            }
        };
        let before = self.printable(Span { end: at.start, ..line });
        let after = self.printable(Span { start: at.start, ..line });
        // A third of the width is kept for what follows the caret.
        let before = end_of_last_row(&before, width * 2 / 3);
        let text = fit(&format!("{before}{}", first_row(&after)), width).into();
        QuotedLine { text, caret: Some(before.width()) }
    }

    fn printable(&self, span: Span) -> String {
        harmless(&self.sources.slice(span).replace('\t', " "))
    }

    pub fn json(&self) -> serde_json::Value {
        let errors: Vec<_> =
            self.verdict.marks.iter().map(|mark| self.mark_as_json(mark)).collect();
        json!({
            "correct": errors.is_empty(),
            "errors": errors,
            "missing_names": self.verdict.missing_names,
            "remarks": self.remarks(),
        })
    }

    fn mark_as_json(&self, mark: &Mark) -> serde_json::Value {
        let place = mark.place();
        let source = self.sources.get(place.source);
        json!({
            "line": self.sources.line(place),
            "message": self.message(mark),
            "kind": if mark.is_wrong() { "wrong" } else { "unreadable" },
            "column": source.map(|source| source.locate(place.start as usize).column),
        })
    }
}

fn first_row(text: &str) -> &str {
    text.lines().next().unwrap_or_default()
}

/// About `characters` from the end of the last row of `text`, after a `…` if the row has more.
fn end_of_last_row(text: &str, characters: usize) -> String {
    let row = text.rsplit('\n').next().unwrap_or_default();
    match row.char_indices().rev().nth(characters) {
        None | Some((0, _)) => row.into(),
        Some((start, _)) => format!("…{}", &row[start..]),
    }
}
