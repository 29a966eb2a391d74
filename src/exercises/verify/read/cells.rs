//! Cuts the paragraphs of a text into cells, and notes where each cell stands.
//!
//! A paragraph with a bar in it is a drawing, and any other is an outline.

use std::ops::Range;

use unicode_width::UnicodeWidthChar;

use super::symbols::has_bar;
use super::text::DerivationText;
use crate::language::term::Span;

/// The text of one judgement or side condition.
pub struct TextCell {
    pub span: Span,
    pub placement: Placement,
}

pub enum Placement {
    /// The cell is in an outline, this many columns from the margin.
    Indented(usize),
    /// The cell is in a drawing.
    Drawn(DrawnPlace),
    /// The cell is a premise of the cell with this index. It stands in that cell's row of an
    /// outline, or beside that cell's bar.
    PremiseOf(usize),
    /// The cell is a bar with nothing below it.
    StrayBar,
}

pub struct DrawnPlace {
    pub paragraph: usize,
    /// Rows are counted within their paragraph.
    pub row: usize,
    pub columns: Range<usize>,
    /// The bar straight above the cell.
    pub bar: Option<Bar>,
}

pub struct Bar {
    pub span: Span,
    pub columns: Range<usize>,
    pub rule: Option<String>,
    /// The side conditions that are written beside the bar.
    pub conditions: Vec<Span>,
}

/// How far apart two ranges of columns are. It is negative if they overlap.
pub fn distance(a: &Range<usize>, b: &Range<usize>) -> isize {
    a.start.max(b.start) as isize - a.end.min(b.end) as isize
}

/// The cells of all paragraphs, from the top down.
pub fn find_cells(text: &DerivationText, tab_width: usize) -> Vec<TextCell> {
    let mut finder = CellFinder { text, tab_width, cells: Vec::new() };
    for (paragraph, rows) in text.paragraphs.iter().enumerate() {
        if rows.iter().any(|&row| has_bar(text.slice(row))) {
            finder.add_drawing(paragraph, rows);
        } else {
            finder.add_outline(rows);
        }
    }
    finder.cells
}

pub struct CellFinder<'a> {
    pub text: &'a DerivationText<'a>,
    tab_width: usize,
    pub cells: Vec<TextCell>,
}

impl CellFinder<'_> {
    pub fn add(&mut self, span: Span, placement: Placement) {
        self.cells.push(TextCell { span, placement });
    }

    /// How many columns `text` takes on a screen, if it starts at the margin.
    pub fn width(&self, text: &str) -> usize {
        let mut column = 0;
        for character in text.chars() {
            if character == '\t' {
                column += self.tab_width - column % self.tab_width;
            } else {
                column += character.width().unwrap_or(0);
            }
        }
        column
    }

    /// The columns that `part` of `row` takes on a screen.
    pub fn columns(&self, row: Span, part: Span) -> Range<usize> {
        let column_at = |end| self.width(self.text.slice(Span { end, ..row }));
        column_at(part.start)..column_at(part.end)
    }
}
