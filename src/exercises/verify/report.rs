//! A verdict as text and as JSON.

use serde_json::json;

use super::verdict::{LineProblem, Mark, Verdict};
use super::wording::{self, Wording};
use crate::language::syntax::Sources;
use crate::language::term::Span;
use crate::render::{Screen, Style, fit, harmless};
use unicode_width::UnicodeWidthStr;

pub struct VerdictReport<'a> {
    pub verdict: &'a Verdict,
    pub sources: &'a Sources,
    pub wording: Wording,
}

impl VerdictReport<'_> {
    pub fn message(&self, mark: &Mark) -> String {
        match &mark.problem {
            LineProblem::Wrong(mistake) => self.wording.mistake(mistake),
            LineProblem::CannotTell(doubt) => self.wording.doubt(doubt),
        }
    }

    fn remarks(&self) -> Vec<String> {
        let Verdict { missing_names, reads_from_right, .. } = *self.verdict;
        let names = (missing_names > 0).then(|| wording::missing_names(missing_names));
        names.into_iter().chain(reads_from_right.then(|| wording::READ_FROM_RIGHT.into())).collect()
    }

    pub fn text(&self, screen: Screen) -> String {
        let Verdict { lines, marks, .. } = self.verdict;
        let mut text = String::new();
        for mark in marks {
            let heading = format!("line {}:", self.sources.line(mark.at.unwrap_or(mark.line)));
            let style = if mark.is_wrong() { Style::Error } else { Style::Warning };
            let (excerpt, column) =
                self.excerpt(mark, screen.columns().saturating_sub(heading.len() + 4));
            text += &format!("{} {excerpt}\n", screen.palette.paint(style, &heading));
            text.extend(column.map(|column| {
                format!(
                    "{}{}\n",
                    " ".repeat(heading.len() + 1 + column),
                    screen.palette.paint(style, "^")
                )
            }));
            text += &screen.wrapped(&harmless(&format!("  {}\n", self.message(mark))), "  ");
        }
        let wrong = marks.iter().filter(|mark| mark.is_wrong()).count();
        let tally = wording::tally(*lines, wrong, marks.len() - wrong);
        let summary: Vec<String> = [tally]
            .into_iter()
            .chain(self.remarks())
            .map(|line| screen.wrapped(&line, ""))
            .collect();
        text + &summary.join("\n")
    }

    /// The line in at most `room` columns, and the column in that at which reading stopped.
    fn excerpt(&self, Mark { line, at, .. }: &Mark, room: usize) -> (String, Option<usize>) {
        let plain = |span| harmless(&self.sources.slice(span).replace('\t', " "));
        let Some(at) = at.filter(|at| line.contains(*at) && line.start < line.end) else {
            return (fit(plain(*line).lines().next().unwrap_or_default(), room).into(), None);
        };
        let (before, after) =
            (plain(Span { end: at.start, ..*line }), plain(Span { start: at.start, ..*line }));
        let (before, after) = (
            before.rsplit('\n').next().unwrap_or_default(),
            after.lines().next().unwrap_or_default(),
        );
        let start = before.char_indices().rev().nth(room * 2 / 3).map_or(0, |(start, _)| start);
        let before = format!("{}{}", if start > 0 { "…" } else { "" }, &before[start..]);
        (fit(&format!("{before}{after}"), room).into(), Some(before.width()))
    }

    pub fn json(&self) -> serde_json::Value {
        let error = |mark: &Mark| {
            let at = mark.at.unwrap_or(mark.line);
            let place = self.sources.get(at.source).map(|source| source.locate(at.start as usize));
            let kind = if mark.is_wrong() { "wrong" } else { "unreadable" };
            json!({ "line": self.sources.line(at), "message": self.message(mark), "kind": kind, "column": place.map(|place| place.column) })
        };
        let errors: Vec<_> = self.verdict.marks.iter().map(error).collect();
        json!({ "correct": errors.is_empty(), "errors": errors, "missing_names": self.verdict.missing_names, "remarks": self.remarks() })
    }
}
