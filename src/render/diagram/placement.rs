//! How far down its column each box stands. From one step of a run to the next, a box keeps its place.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::cards::{Card, CardKey};

/// The space between two boxes, and around the picture.
pub const GAP: usize = 20;
pub const MARGIN: usize = 6;

#[derive(Default)]
pub struct Placement {
    /// The top of each box that has been drawn, so that going back finds it in its old place.
    tops: FxHashMap<CardKey, usize>,
    /// The boxes of the last picture. They have the first claim to their places.
    shown: FxHashSet<CardKey>,
}

impl Placement {
    pub(super) fn top(&self, key: CardKey) -> usize {
        self.tops.get(&key).copied().unwrap_or(MARGIN)
    }

    /// Places the cards of one column. A new one takes the first free place from `wanted` down.
    pub(super) fn place(&mut self, cards: &[Card], wanted: impl Fn(&Placement, &Card) -> usize) {
        let mut taken: Vec<Range<usize>> = Vec::new();
        let (mut staying, arriving): (Vec<&Card>, Vec<&Card>) =
            cards.iter().partition(|card| self.shown.contains(&card.key));
        staying.sort_by_key(|card| self.top(card.key));
        for card in staying {
            // It moves only if the box above it has grown.
            let top = first_free(self.top(card.key), card.height(), &taken);
            self.tops.insert(card.key, top);
            taken.push(top..top + card.height());
        }
        for card in arriving {
            let top = match self.tops.get(&card.key) {
                Some(&old) if first_free(old, card.height(), &taken) == old => old,
                _ => first_free(wanted(self, card), card.height(), &taken),
            };
            self.tops.insert(card.key, top);
            taken.push(top..top + card.height());
        }
    }

    pub(super) fn finish_picture(&mut self, shown: impl Iterator<Item = CardKey>) {
        self.shown = shown.collect();
    }
}

fn first_free(mut top: usize, height: usize, taken: &[Range<usize>]) -> usize {
    while let Some(other) =
        taken.iter().find(|other| other.start < top + height + GAP && top < other.end + GAP)
    {
        top = other.end + GAP;
    }
    top
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The tops of boxes of one line that have these numbers.
    fn tops(numbers: &[usize], placement: &mut Placement) -> Vec<usize> {
        let card = |&number: &usize| Card {
            key: CardKey::Frame(number),
            title: vec![String::new()],
            subtitle: Vec::new(),
            rows: Vec::new(),
            environment: None,
        };
        let cards: Vec<Card> = numbers.iter().map(card).collect();
        placement.place(&cards, |_, _| 0);
        placement.finish_picture(cards.iter().map(|card| card.key));
        cards.iter().map(|card| placement.top(card.key)).collect()
    }

    #[test]
    fn a_box_stays_when_one_above_it_goes_and_a_new_one_fills_the_gap() {
        let mut placement = Placement::default();
        assert_eq!(tops(&[1, 2, 3], &mut placement), [0, 42, 84]);
        assert_eq!(tops(&[1, 3], &mut placement), [0, 84]);
        assert_eq!(tops(&[1, 3, 4], &mut placement), [0, 84, 42]);
        assert_eq!(tops(&[1, 2, 3, 4], &mut placement), [0, 126, 84, 42]);
    }
}
