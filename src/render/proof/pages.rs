//! Splitting a derivation into trees that each fit a page. Sizes are estimates, in points, of
//! what `bussproofs` makes of typewriter text.

use std::ops::Range;

/// The text block of LaTeX's `article`, which is the smallest in common use, less a margin of error.
const PAGE_WIDTH: f32 = 338.0;
const PAGE_HEIGHT: f32 = 440.0;
const GAP: f32 = 14.5;
/// How far a bar reaches past the text, on both sides together.
const OVERHANG: f32 = 8.0;
const LINE_HEIGHT: f32 = 12.0;
const BAR_HEIGHT: f32 = 5.0;
/// The width of a tree's name, such as D₁₂.
const NAME_WIDTH: f32 = 26.0;

/// The most that `bussproofs` puts above one bar.
pub const MAX_ABOVE_BAR: usize = 4;
/// More premises than that are each set apart, and their names listed in lines of this many.
pub const NAMES_IN_LINE: usize = 6;

/// The size of one rule use without its premises.
pub struct ConclusionSize {
    pub width: f32,
    pub lines: usize,
    pub label_width: f32,
    /// The width of the remark that stands above it, if one does.
    pub remark_width: Option<f32>,
}

#[derive(Clone, Default)]
struct TreeSize {
    width: f32,
    height: f32,
    /// Where the last line's text lies.
    foot: Range<f32>,
}

impl TreeSize {
    fn text(width: f32) -> TreeSize {
        TreeSize { width, height: LINE_HEIGHT, foot: 0.0..width }
    }

    fn fits(&self) -> bool {
        self.width <= PAGE_WIDTH && self.height <= PAGE_HEIGHT
    }

    /// This tree, with `next` to its right.
    fn beside(self, next: TreeSize) -> TreeSize {
        let start = self.width + GAP + OVERHANG;
        let foot = self.foot.start..start + next.foot.end;
        TreeSize { width: start + next.width, height: self.height.max(next.height), foot }
    }

    /// The conclusion is centred under the feet of the premises, and the bar covers both.
    fn of(conclusion: &ConclusionSize, mut above: Vec<TreeSize>) -> TreeSize {
        if let Some(width) = conclusion.remark_width {
            above.push(TreeSize::text(width));
        }
        let row = above.into_iter().reduce(TreeSize::beside).unwrap_or_default();
        let middle = f32::midpoint(row.foot.start, row.foot.end);
        let half_bar = (conclusion.width.max(row.foot.end - row.foot.start) + OVERHANG) / 2.0;
        let left = (middle - half_bar).min(0.0);
        let start = middle - conclusion.width / 2.0 - left;
        TreeSize {
            width: row.width.max(middle + half_bar + conclusion.label_width) - left,
            height: row.height + BAR_HEIGHT + LINE_HEIGHT * conclusion.lines as f32,
            foot: start..start + conclusion.width,
        }
    }
}

/// For each rule use, in preorder, whether it is drawn as a tree of its own.
pub fn split(conclusions: &[ConclusionSize], premises: &[Vec<usize>]) -> Vec<bool> {
    let mut is_apart = vec![false; conclusions.len()];
    let mut sizes = vec![TreeSize::default(); conclusions.len()];
    for row in (0..conclusions.len()).rev() {
        let remarks = usize::from(conclusions[row].remark_width.is_some());
        if premises[row].len() + remarks > MAX_ABOVE_BAR {
            for &premise in &premises[row] {
                is_apart[premise] = true;
            }
            let lines = premises[row].len().div_ceil(NAMES_IN_LINE);
            let names = TreeSize {
                height: LINE_HEIGHT * lines as f32,
                ..TreeSize::text(NAMES_IN_LINE as f32 * NAME_WIDTH)
            };
            sizes[row] = TreeSize::of(&conclusions[row], vec![names]);
            continue;
        }
        sizes[row] = loop {
            let drawn = |&premise: &usize| {
                if is_apart[premise] { TreeSize::text(NAME_WIDTH) } else { sizes[premise].clone() }
            };
            let extent = TreeSize::of(&conclusions[row], premises[row].iter().map(drawn).collect());
            let size = |premise: usize| {
                if extent.width > PAGE_WIDTH { sizes[premise].width } else { sizes[premise].height }
            };
            let largest = premises[row]
                .iter()
                .filter(|&&premise| !is_apart[premise])
                .max_by(|&&a, &&b| size(a).total_cmp(&size(b)));
            match largest {
                Some(&largest) if !extent.fits() => is_apart[largest] = true,
                _ => break extent,
            }
        };
    }
    is_apart
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_what_does_not_fit_is_set_apart() {
        let conclusion =
            |width| ConclusionSize { width, lines: 1, label_width: 20.0, remark_width: None };
        let premises = [vec![1, 2], vec![], vec![]];
        assert_eq!(split(&[100.0, 50.0, 100.0].map(conclusion), &premises), [false; 3]);
        assert_eq!(split(&[100.0, 50.0, 250.0].map(conclusion), &premises), [false, false, true]);
    }
}
