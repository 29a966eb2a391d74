//! A stop of the debugger: as text, as data for the page, and as a page of its own.

use serde_json::{Value as Json, json};

use super::backtrace::{BacktraceLine, call_lines};
use super::marked_source::marked_source;
use super::{Screen, Style, harmless, short_place};
use crate::language::limits::grouped;
use crate::language::syntax::{Language, Sources, Utf16Offsets};
use crate::language::term::Span;

pub struct StopView {
    pub language: Language,
    pub step: u64,
    pub is_end: bool,
    /// The marked expression.
    pub span: Span,
    pub outcome: StopOutcome,
    /// Each as `name = value`.
    pub variables: Vec<String>,
    /// Innermost first.
    pub calls: Vec<BacktraceLine>,
    pub notes: Vec<String>,
}

pub enum StopOutcome {
    /// The marked expression is about to be evaluated.
    Begins,
    /// It has its value. If it is a call that was stepped out of, `call` has the arguments.
    Value {
        call: Option<String>,
        value: String,
    },
    Failure(String),
}

impl StopView {
    fn heading(&self, sources: &Sources) -> String {
        let step = grouped(self.step);
        let moment = match self.outcome {
            StopOutcome::Begins => format!("step {step}"),
            StopOutcome::Value { .. } if self.is_end => format!("the end, after step {step}"),
            StopOutcome::Value { .. } => format!("after step {step}"),
            StopOutcome::Failure(_) => format!("the run fails after step {step}"),
        };
        format!("{moment} · {}", short_place(self.span, sources))
    }

    /// `⇓ 6`, `fact 3 ⇓ 6`, or the error.
    fn outcome_text(&self) -> Option<String> {
        match &self.outcome {
            StopOutcome::Begins => None,
            StopOutcome::Value { call: None, value } => Some(format!("⇓ {value}")),
            StopOutcome::Value { call: Some(call), value } => Some(format!("{call} ⇓ {value}")),
            StopOutcome::Failure(message) => Some(format!("✗ {}", harmless(message))),
        }
    }

    fn has_failed(&self) -> bool {
        matches!(self.outcome, StopOutcome::Failure(_))
    }

    pub fn text(&self, sources: &Sources, screen: Screen) -> String {
        let palette = screen.palette;
        let mut text =
            palette.paint(Style::Strong, &format!("── {}", self.heading(sources))) + "\n";
        text += &marked_source(self.span, sources, self.language, screen);
        if let Some(outcome) = self.outcome_text() {
            let style = if self.has_failed() { Style::Error } else { Style::Rule };
            text += &format!("{}\n", palette.paint(style, &screen.wrapped(&outcome, "  ")));
        }
        text += &variable_lines(&self.variables, self.language, screen);
        text += &call_lines(&self.calls, self.language, screen);
        for note in &self.notes {
            text += &format!("{}\n", screen.wrapped(note, "    "));
        }
        text
    }

    /// `offsets` are those of the marked expression's source.
    pub fn picture(&self, sources: &Sources, offsets: &Utf16Offsets) -> Json {
        let call = |line: &BacktraceLine| match line {
            BacktraceLine::Call(placed) | BacktraceLine::Phrase(placed) => {
                json!({ "text": placed.text, "place": placed.short_place })
            }
            BacktraceLine::Gap(words) => json!({ "text": words, "place": "" }),
        };
        let range = [self.span.start, self.span.end].map(|byte| offsets.to_utf16(byte as usize));
        json!({
            "step": self.step,
            "isEnd": self.is_end,
            "heading": self.heading(sources),
            "range": range,
            "outcome": self.outcome_text(),
            "hasFailed": self.has_failed(),
            "variables": self.variables,
            "calls": self.calls.iter().map(call).collect::<Json>(),
            "notes": self.notes,
        })
    }
}

/// `where x = 1, y = 2`
pub(super) fn variable_lines(variables: &[String], language: Language, screen: Screen) -> String {
    let mut text = String::new();
    for (index, line) in packed(variables, screen.columns() - "where ,".len()).iter().enumerate() {
        let lead =
            if index == 0 { screen.palette.paint(Style::Hint, "where") } else { "     ".into() };
        text += &format!("{lead} {}\n", screen.palette.code(line, language));
    }
    text
}

/// `items` with commas between them, on lines that break only between two items.
fn packed(items: &[String], columns: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for item in items {
        match lines.last_mut() {
            Some(line) if line.chars().count() + item.chars().count() + 2 <= columns => {
                *line += &format!(", {item}");
            }
            Some(line) => {
                line.push(',');
                lines.push(item.clone());
            }
            None => lines.push(item.clone()),
        }
    }
    lines
}

/// A page that needs no other file and walks through `stops`. Each of those has the positions of its
/// `source` and its `diagram` in the other two lists.
pub fn stepper_page(stops: &[Json], sources: &[&str], diagrams: &[String]) -> String {
    let data = json!({ "stops": stops, "sources": sources, "diagrams": diagrams });
    // Nothing in a program may end the script's element.
    include_str!("stepper.html").replace("/* run */", &data.to_string().replace('<', "\\u003c"))
}
