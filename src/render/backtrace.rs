//! The open calls after an error, and the local variables there.

use unicode_width::UnicodeWidthStr;

use super::{Screen, Style, fit, harmless};
use crate::language::syntax::{Language, Sources};
use crate::language::term::Span;

/// The width that a backtrace is made for.
pub const BACKTRACE_COLUMNS: usize = 79;
/// A longer place loses its start, so that the call beside it can still be read.
const PLACE_COLUMNS: usize = 24;

#[derive(Clone, Debug)]
pub struct Backtrace {
    pub language: Language,
    /// How many calls are open.
    pub depth: u64,
    /// What is missing, if the run was too long to repeat. The calls are then those of its start.
    pub missing: Option<String>,
    /// Each as `name = value`.
    pub locals: Vec<String>,
    /// Innermost first.
    pub lines: Vec<BacktraceLine>,
    pub notes: Vec<String>,
}

#[derive(Clone, Debug)]
pub enum BacktraceLine {
    Call(PlacedText),
    /// Stands for calls that are not shown.
    Gap(String),
    /// The phrase that the user wrote, where no call has its place in it.
    Phrase(PlacedText),
}

#[derive(Clone, Debug)]
pub struct PlacedText {
    pub text: String,
    /// `file:line`, for a person.
    pub short_place: String,
    /// `file:line:column`
    pub place: Option<String>,
}

/// `sums.lp:4`, or `input 2` for what is only one line.
pub fn short_place(span: Span, sources: &Sources) -> String {
    let Some(source) = sources.get(span.source) else { return "an earlier input".into() };
    let line = sources.line(span);
    let is_one_line = line == 1 && !source.text.contains('\n') && !source.name.contains('.');
    let place = if is_one_line { source.name.clone() } else { format!("{}:{line}", source.name) };
    let excess = place.chars().count().saturating_sub(PLACE_COLUMNS);
    if excess == 0 {
        return harmless(&place);
    }
    let end: String = place.chars().skip(excess + 1).collect();
    harmless(&format!("…{end}"))
}

impl Backtrace {
    pub fn calls(&self) -> impl Iterator<Item = &PlacedText> {
        self.lines.iter().filter_map(|line| match line {
            BacktraceLine::Call(call) => Some(call),
            BacktraceLine::Gap(_) | BacktraceLine::Phrase(_) => None,
        })
    }

    pub fn text(&self, screen: Screen) -> String {
        let palette = screen.palette;
        let mut text = String::new();
        if !self.locals.is_empty() {
            let locals = palette.code(&self.locals.join(", "), self.language);
            text += &format!("{} {locals}\n", palette.paint(Style::Hint, "where"));
        }
        if let Some(missing) = &self.missing {
            text += &screen.wrapped(missing, "");
            text.push('\n');
        }
        text += &call_lines(&self.lines, self.language, screen);
        for note in &self.notes {
            text += &screen.wrapped(note, "    ");
            text.push('\n');
        }
        text
    }
}

/// `in` and the calls, with their places in a column.
pub fn call_lines(lines: &[BacktraceLine], language: Language, screen: Screen) -> String {
    let palette = screen.palette;
    let placed = lines.iter().filter_map(|line| match line {
        BacktraceLine::Call(placed) | BacktraceLine::Phrase(placed) => Some(placed),
        BacktraceLine::Gap(_) => None,
    });
    let places = placed.clone().map(|line| line.short_place.width()).max().unwrap_or(0);
    let widest = placed.map(|line| line.text.width()).max().unwrap_or(0);
    let width = widest.min(screen.columns().saturating_sub(places + "in    ".len() + 1).max(8));

    let mut text = String::new();
    for (index, line) in lines.iter().enumerate() {
        text += &if index == 0 { palette.paint(Style::Hint, "in") } else { "  ".into() };
        text += "  ";
        match line {
            BacktraceLine::Gap(words) => text += &palette.paint(Style::Faint, words),
            BacktraceLine::Call(placed) | BacktraceLine::Phrase(placed) => {
                let shown = fit(&placed.text, width);
                text += &palette.code(&shown, language);
                text += &" ".repeat(width.saturating_sub(shown.width()) + 2);
                text += &palette.paint(Style::Faint, &placed.short_place);
            }
        }
        text.push('\n');
    }
    text
}
