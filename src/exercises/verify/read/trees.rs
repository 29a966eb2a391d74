//! Which cells are the premises of which.

use super::layout::{Bar, Cell, Drawn, Place, distance};

/// What decides where a drawing leaves it open. Stacked under one another, two premises with their
/// own bars look just like a premise and its conclusion.
#[derive(Clone, Copy)]
pub enum Grouping<'a> {
    /// A bar takes all that stands above it.
    ByPosition,
    /// A bar takes as many judgements as its rule has premises. This gives that number for each
    /// cell, and `None` for what is no judgement.
    ByCount(&'a [Option<usize>]),
}

/// For each cell, its premises. Indentation that differs by at most `slack` counts as the same.
pub fn premises(cells: &[Cell], slack: usize, grouping: Grouping) -> Vec<Vec<usize>> {
    let mut premises = vec![Vec::new(); cells.len()];
    let (mut open, mut drawn) = (Vec::<(usize, usize)>::new(), Vec::new());
    for (position, cell) in cells.iter().enumerate() {
        match &cell.place {
            &Place::Indented(column) => {
                while open.pop_if(|(_, outer)| *outer + slack >= column).is_some() {}
                open.last()
                    .into_iter()
                    .for_each(|&(conclusion, _)| premises[conclusion].push(position));
                open.push((position, column));
            }
            &Place::With(conclusion) => premises[conclusion].push(position),
            Place::Drawn(place) => {
                open.clear();
                drawn.push(Item { position, place });
            }
            Place::Stray => {}
        }
    }
    let mut finished = Vec::new();
    for paragraph in drawn.chunk_by(|a, b| a.place.paragraph == b.place.paragraph) {
        let mut drawing = Drawing { waiting: Vec::new(), earlier: &mut finished, grouping };
        let last_row =
            paragraph.iter().rfind(|item| item.place.bar.is_some()).map(|item| item.place.row);
        for row in paragraph.chunk_by(|a, b| a.place.row == b.place.row) {
            for (item, bar) in with_bars(row) {
                let above = drawing.take(item, bar, row, Some(item.place.row) == last_row);
                premises[item.position].splice(..0, above);
            }
            drawing.waiting.extend(row);
        }
        let roots = drawing.waiting;
        finished.extend(roots.iter().map(|root| root.position));
    }
    premises
}

#[derive(Clone, Copy)]
struct Item<'a> {
    position: usize,
    place: &'a Drawn,
}

fn with_bars<'a>(row: &[Item<'a>]) -> impl Iterator<Item = (Item<'a>, &'a Bar)> {
    row.iter().filter_map(|&item| Some((item, item.place.bar.as_ref()?)))
}

struct Drawing<'a, 'b> {
    /// What is not yet a premise of anything, from the top left on.
    waiting: Vec<Item<'a>>,
    /// The same in earlier paragraphs, since people leave a line between stacked premises.
    earlier: &'b mut Vec<usize>,
    grouping: Grouping<'a>,
}

impl Drawing<'_, '_> {
    /// The premises of `conclusion`. The bars of the last row take all that is left.
    fn take(&mut self, conclusion: Item, bar: &Bar, row: &[Item], is_last: bool) -> Vec<usize> {
        let is_above = |item: &mut Item| {
            let from = |bar: &Bar| distance(&item.place.columns, &bar.columns);
            let nearest = with_bars(row).min_by_key(|(_, bar)| from(bar));
            let is_straight_above = item.place.row + 2 == conclusion.place.row;
            nearest.is_some_and(|(owner, _)| owner.position == conclusion.position)
                && (from(bar) < 0 || is_last || is_straight_above)
        };
        let mut taken: Vec<Item> = self.waiting.extract_if(.., is_above).collect();
        let mut lacking = 0;
        if let Grouping::ByCount(counts) = self.grouping {
            let wanted = counts[conclusion.position].unwrap_or(taken.len());
            let is_judgement = |at: &usize| counts[taken[*at].position].is_some();
            let judgements: Vec<usize> = (0..taken.len()).filter(is_judgement).collect();
            lacking = wanted.saturating_sub(judgements.len());
            let cut = judgements.iter().rev().nth(wanted).map_or(0, |surplus| surplus + 1);
            let splits_row = cut > 0
                && taken.get(cut).is_some_and(|next| next.place.row == taken[cut - 1].place.row);
            if !is_last && !splits_row {
                self.waiting.extend(taken.drain(..cut));
                self.waiting.sort_by_key(|item| item.position);
            }
            // A stacked premise need not be centred over the bar.
            while lacking > 0
                && with_bars(row).count() == 1
                && let Some(item) = self.waiting.pop()
            {
                lacking -= usize::from(counts[item.position].is_some());
                taken.insert(0, item);
            }
        }
        // Trees of different heights stand side by side, whatever rows their conclusions are on.
        let mut from_left = taken.clone();
        from_left.sort_by_key(|item| item.place.columns.start);
        let is_stack = from_left
            .windows(2)
            .any(|pair| distance(&pair[0].place.columns, &pair[1].place.columns) < 0);
        let in_order = if is_stack { taken } else { from_left };
        let borrowed = self.earlier.drain(self.earlier.len().saturating_sub(lacking)..);
        borrowed.chain(in_order.iter().map(|item| item.position)).collect()
    }
}
