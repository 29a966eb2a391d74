//! Finds the cells of a drawing, and gives each bar to the cell below it.
//!
//! A rule's name stands on the right of its bar, or on the left if the row starts with a name.
//! Beside a bar, a judgement belongs to another tree, and anything else is a side condition.
//!
//! ```text
//! ----- Int   ----- Int                      Int -----   Int -----
//! 1 ⇓ 1       2 ⇓ 2                              1 ⇓ 1       2 ⇓ 2
//! ----------------- Arith  1 + 2 = 3         Arith ---------------
//!     1 + 2 ⇓ 3                                      1 + 2 ⇓ 3
//! ```
//!
//! What stands above a bar is decided later, in `trees`.

use super::cells::{Bar, CellFinder, DrawnPlace, Placement, TextCell, distance};
use super::labels::{as_label, leading_label};
use super::rows::split_side_by_side;
use super::spans::{starting_at, within};
use super::symbols::{find_bars, has_judgement};
use crate::language::term::Span;

/// What one row of a drawing holds, from left to right.
struct DrawnRow {
    bars: Vec<Bar>,
    /// The judgements, and the side conditions that stand beside no bar.
    statements: Vec<Span>,
}

impl CellFinder<'_> {
    pub fn add_drawing(&mut self, paragraph: usize, rows: &[Span]) {
        let mut bars_above = Vec::new();
        for (number, &row) in rows.iter().enumerate() {
            let DrawnRow { bars, statements } = self.split_row(row);
            let mut places = Vec::new();
            for &statement in &statements {
                let columns = self.columns(row, statement);
                places.push(DrawnPlace { paragraph, row: number, columns, bar: None });
            }
            let further_cells = attach_bars(bars_above, &mut places, self.cells.len());
            for (statement, place) in statements.into_iter().zip(places) {
                self.add(statement, Placement::Drawn(place));
            }
            self.cells.extend(further_cells);
            bars_above = bars;
        }
        // A bar that is a paragraph by itself only separates two derivations.
        if rows.len() > 1 {
            for bar in bars_above {
                self.add(bar.span, Placement::StrayBar);
            }
        }
    }

    fn split_row(&self, row: Span) -> DrawnRow {
        // Gap `n` is on the left of bar `n`, and one more gap follows the last bar.
        let mut bars = Vec::new();
        let mut gaps = Vec::new();
        let mut gap_start = 0;
        for strokes in find_bars(self.text.slice(row)) {
            gaps.push(within(row, gap_start..strokes.start));
            gap_start = strokes.end;
            let span = within(row, strokes);
            let columns = self.columns(row, span);
            bars.push(Bar { span, columns, rule: None, conditions: Vec::new() });
        }
        gaps.push(starting_at(row, gap_start));

        let names_are_on_left = !bars.is_empty() && as_label(self.text.slice(gaps[0])).is_some();
        let mut statements = Vec::new();
        for (index, &gap) in gaps.iter().enumerate() {
            let bar = match index {
                _ if names_are_on_left => bars.get_mut(index),
                0 => None,
                _ => bars.get_mut(index - 1),
            };
            match bar {
                Some(bar) => statements.extend(self.read_beside_bar(bar, gap)),
                None => statements.extend(split_side_by_side(self.text, gap)),
            }
        }
        DrawnRow { bars, statements }
    }

    /// Gives `bar` the name and the side conditions in `gap`. Returns the judgements there.
    fn read_beside_bar(&self, bar: &mut Bar, gap: Span) -> Vec<Span> {
        let mut rest = gap;
        if let Some((name, end)) = leading_label(self.text.slice(gap)) {
            bar.rule = Some(name.into());
            rest = starting_at(gap, end);
        }
        let mut judgements = Vec::new();
        for span in split_side_by_side(self.text, rest) {
            if has_judgement(self.text.slice(span)) {
                judgements.push(span);
            } else {
                bar.conditions.push(span);
            }
        }
        judgements
    }
}

/// Gives each of `bars` to one of the `places` in the row below, whose first cell will have the
/// index `first_cell`. Returns the cells of the bars' side conditions, and of the bars left over.
fn attach_bars(bars: Vec<Bar>, places: &mut [DrawnPlace], first_cell: usize) -> Vec<TextCell> {
    // With as many cells as bars, they pair off in order, however badly they are aligned.
    let pair_off = bars.len() == places.len();
    let mut cells = Vec::new();
    for (index, bar) in bars.into_iter().enumerate() {
        let below = if pair_off { Some(index) } else { nearest_without_bar(places, &bar) };
        let Some(below) = below else {
            cells.push(TextCell { span: bar.span, placement: Placement::StrayBar });
            continue;
        };
        for &span in &bar.conditions {
            cells.push(TextCell { span, placement: Placement::PremiseOf(first_cell + below) });
        }
        places[below].bar = Some(bar);
    }
    cells
}

fn nearest_without_bar(places: &[DrawnPlace], bar: &Bar) -> Option<usize> {
    let free = (0..places.len()).filter(|&index| places[index].bar.is_none());
    free.min_by_key(|&index| distance(&places[index].columns, &bar.columns))
}
