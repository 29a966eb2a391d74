//! A tree of calls as indented text.

use unicode_width::UnicodeWidthStr;

use super::guides::{TreeRow, guides};
use super::{Screen, Style, count};
use crate::language::limits::{Budget, MAX_PRINTED_BYTES, Stop};
use crate::language::syntax::Language;

/// A pipe has no width, but a person reads these lines too.
const COLUMNS_ON_A_PIPE: usize = 160;
/// However deep a call lies, it gets this many columns.
const LEAST_COLUMNS: usize = 24;

pub struct CallRow {
    pub depth: usize,
    pub content: RowContent,
}

pub enum RowContent {
    Call {
        /// Its position in the tree.
        index: usize,
        /// How many calls inside it are not shown.
        hidden: usize,
        /// Whether the run ended exactly here.
        is_dead_end: bool,
    },
    /// Stands for the middle of a run of like calls.
    Gap(String),
}

impl TreeRow for CallRow {
    fn depth(&self) -> usize {
        self.depth
    }
}

/// `judgement` gives a call and its result, within a number of columns. `failure` is why the run ended.
pub fn call_rows(
    rows: &[CallRow],
    mut judgement: impl FnMut(usize, usize) -> [String; 2],
    failure: Option<&str>,
    language: Language,
    screen: Screen,
    budget: &Budget,
) -> Result<String, Stop> {
    let palette = screen.palette;
    let columns = screen.size.map_or(COLUMNS_ON_A_PIPE, |size| size.columns - 1);
    let mut text = String::new();
    for (row, guide) in rows.iter().zip(guides(rows, screen.columns() / 2)) {
        budget.tick()?;
        if text.len() > MAX_PRINTED_BYTES {
            return Err(Stop::ViewSize);
        }
        text += &palette.paint(Style::Faint, &guide);
        match row.content {
            RowContent::Gap(ref words) => text += &palette.paint(Style::Faint, words),
            RowContent::Call { index, hidden, is_dead_end } => {
                let folded = match hidden {
                    0 => String::new(),
                    _ => format!(" ⋯ {} hidden", count(hidden, "call")),
                };
                let room = columns.saturating_sub(guide.width() + " ⇓ ".width() + folded.width());
                let [call, result] = judgement(index, room.max(LEAST_COLUMNS));
                text += &palette.code(&call, language);
                text += &format!(" {} ", palette.paint(Style::Strong, "⇓"));
                text += &palette.code(&result, language);
                text += &palette.paint(Style::Faint, &folded);
                if is_dead_end && let Some(failure) = failure {
                    text += &palette.paint(Style::Error, &format!(" ✗ {failure}"));
                }
            }
        }
        text.push('\n');
    }
    Ok(text)
}
