//! Decides which cells are the premises of which.
//!
//! In an outline, a cell is a premise of the nearest cell above it that is indented less. In a
//! drawing, it is a premise of the cell below the next bar. That is ambiguous when premises are
//! stacked, because two premises with their own bars look like a premise and its conclusion:
//!
//! ```text
//! ----- Int
//! 1 ⇓ 1                 By position, this is a premise of `2 ⇓ 2`.
//! ----- Int             By count, Int has no premises, so `1 ⇓ 1` waits for the next bar.
//! 2 ⇓ 2
//! --------- Arith
//! 1 + 2 ⇓ 3
//! ```
//!
//! All readings are made, and the judge takes the one with fewer marks.

use super::cells::{Bar, DrawnPlace, Placement, TextCell, distance};

/// For each cell, the indices of its premises.
pub type PremiseLists = Vec<Vec<usize>>;

/// How a bar chooses its premises.
#[derive(Clone, Copy)]
pub enum GroupBy<'a> {
    /// It takes all that stands above it.
    Position,
    /// It takes only what it runs under, since all the leaves may stand in the top row.
    Overlap,
    /// It takes as many judgements as its rule has premises. The slice has that number for each
    /// cell, and `None` for a cell that is no judgement.
    Count(&'a [Option<usize>]),
}

/// A row of an outline that may still get premises.
struct OpenRow {
    index: usize,
    column: usize,
}

#[derive(Clone, Copy)]
struct DrawnCell<'a> {
    index: usize,
    place: &'a DrawnPlace,
}

/// Indentations that differ by at most `tolerance` columns count as equal.
pub fn find_premises(cells: &[TextCell], tolerance: usize, grouping: GroupBy) -> PremiseLists {
    let mut premises = vec![Vec::new(); cells.len()];
    let mut open_rows = Vec::<OpenRow>::new();
    let mut drawn = Vec::new();
    for (index, cell) in cells.iter().enumerate() {
        match &cell.placement {
            &Placement::Indented(column) => {
                while open_rows.last().is_some_and(|open| open.column + tolerance >= column) {
                    open_rows.pop();
                }
                if let Some(conclusion) = open_rows.last() {
                    premises[conclusion.index].push(index);
                }
                open_rows.push(OpenRow { index, column });
            }
            &Placement::PremiseOf(conclusion) => premises[conclusion].push(index),
            Placement::Drawn(place) => {
                open_rows.clear();
                drawn.push(DrawnCell { index, place });
            }
            Placement::StrayBar => {}
        }
    }
    let mut linker = DrawingLinker { grouping, waiting: Vec::new(), earlier_roots: Vec::new() };
    for paragraph in drawn.chunk_by(|a, b| a.place.paragraph == b.place.paragraph) {
        linker.link_paragraph(paragraph, &mut premises);
    }
    premises
}

/// Goes down the rows of the drawings, and gives each bar its premises.
struct DrawingLinker<'a> {
    grouping: GroupBy<'a>,
    /// The cells of this paragraph that are no premise yet, from the top left on.
    waiting: Vec<DrawnCell<'a>>,
    /// The same for earlier paragraphs, since people leave a blank row between stacked premises.
    earlier_roots: Vec<usize>,
}

/// A bar that is about to get its premises.
struct BarInRow<'a> {
    bar: &'a Bar,
    conclusion: DrawnCell<'a>,
    /// All cells in the conclusion's row.
    row: &'a [DrawnCell<'a>],
    /// Whether the paragraph has no bar further down.
    is_lowest: bool,
}

impl<'a> DrawingLinker<'a> {
    fn link_paragraph(&mut self, cells: &'a [DrawnCell<'a>], premises: &mut PremiseLists) {
        let lowest_conclusion = cells.iter().rfind(|cell| cell.place.bar.is_some());
        for row in cells.chunk_by(|a, b| a.place.row == b.place.row) {
            for &conclusion in row {
                let Some(bar) = &conclusion.place.bar else { continue };
                let is_lowest =
                    lowest_conclusion.is_some_and(|cell| cell.place.row == conclusion.place.row);
                let mut above = self.take_premises(&BarInRow { bar, conclusion, row, is_lowest });
                // The side conditions beside the bar are listed already, and stay last.
                above.append(&mut premises[conclusion.index]);
                premises[conclusion.index] = above;
            }
            self.waiting.extend(row);
        }
        self.earlier_roots.extend(self.waiting.drain(..).map(|root| root.index));
    }

    fn take_premises(&mut self, bar: &BarInRow) -> Vec<usize> {
        let grouping = self.grouping;
        let mut taken: Vec<_> =
            self.waiting.extract_if(.., |cell| bar.claims(cell, grouping)).collect();
        let mut premises = Vec::new();
        if let GroupBy::Count(counts) = self.grouping {
            let wanted = counts[bar.conclusion.index].unwrap_or(taken.len());
            let found = taken.iter().filter(|cell| counts[cell.index].is_some()).count();
            if found > wanted {
                self.give_back_surplus(bar, &mut taken, found - wanted, counts);
            } else {
                let lacking = self.take_more(bar, &mut taken, wanted - found, counts);
                let first_taken = self.earlier_roots.len().saturating_sub(lacking);
                premises = self.earlier_roots.split_off(first_taken);
            }
        }
        premises.extend(in_reading_order(taken).iter().map(|cell| cell.index));
        premises
    }

    /// Lets the first `surplus` judgements of `taken` wait for a later bar, if there is one.
    fn give_back_surplus(
        &mut self,
        bar: &BarInRow,
        taken: &mut Vec<DrawnCell<'a>>,
        surplus: usize,
        counts: &[Option<usize>],
    ) {
        let mut judgements = (0..taken.len()).filter(|&at| counts[taken[at].index].is_some());
        let Some(last) = judgements.nth(surplus - 1) else { return };
        // Cells that stand side by side belong to the same bar.
        let splits_row =
            taken.get(last + 1).is_some_and(|next| next.place.row == taken[last].place.row);
        if bar.is_lowest || splits_row {
            return;
        }
        self.waiting.extend(taken.drain(..=last));
        self.waiting.sort_by_key(|cell| cell.index);
    }

    /// Adds up to `lacking` waiting judgements to `taken`, since a stacked premise need not stand
    /// straight above its bar. Returns how many are still lacking.
    fn take_more(
        &mut self,
        bar: &BarInRow,
        taken: &mut Vec<DrawnCell<'a>>,
        mut lacking: usize,
        counts: &[Option<usize>],
    ) -> usize {
        while lacking > 0 && bar.is_alone_in_row() {
            let Some(cell) = self.waiting.pop() else { break };
            if counts[cell.index].is_some() {
                lacking -= 1;
            }
            taken.insert(0, cell);
        }
        lacking
    }
}

impl BarInRow<'_> {
    /// Whether `cell`, which is in an earlier row, stands above this bar. The lowest bars take all
    /// that is left.
    fn claims(&self, cell: &DrawnCell, grouping: GroupBy) -> bool {
        if nearest_conclusion(self.row, cell) != Some(self.conclusion.index) {
            return false;
        }
        let overlaps = distance(&cell.place.columns, &self.bar.columns) < 0;
        let is_in_row_above_bar = cell.place.row + 2 == self.conclusion.place.row;
        let may_be_askew = is_in_row_above_bar && !matches!(grouping, GroupBy::Overlap);
        overlaps || may_be_askew || self.is_lowest
    }

    fn is_alone_in_row(&self) -> bool {
        self.row.iter().filter(|cell| cell.place.bar.is_some()).count() == 1
    }
}

/// The index of the cell in `row` whose bar is nearest to the columns of `premise`.
fn nearest_conclusion(row: &[DrawnCell], premise: &DrawnCell) -> Option<usize> {
    let bars = row.iter().filter_map(|cell| Some((cell.index, cell.place.bar.as_ref()?)));
    let (index, _) = bars.min_by_key(|(_, bar)| distance(&premise.place.columns, &bar.columns))?;
    Some(index)
}

/// Stacked premises are read from the top down. Others are read from left to right, even if their
/// trees differ in height and so end in different rows.
fn in_reading_order(from_top: Vec<DrawnCell>) -> Vec<DrawnCell> {
    let mut from_left = from_top.clone();
    from_left.sort_by_key(|cell| cell.place.columns.start);
    let overlap = |pair: &[DrawnCell]| distance(&pair[0].place.columns, &pair[1].place.columns) < 0;
    if from_left.windows(2).any(overlap) { from_top } else { from_left }
}
