//! A derivation as the manual draws it: premises over a bar, over the conclusion.

use std::ops::Range;

use unicode_width::UnicodeWidthStr;

use super::{Proof, Row};
use crate::render::guides::{Visit, nest};
use crate::render::{Palette, Screen, Style};

/// The space between two premises.
const GAP: usize = 3;

/// Text at a column. `painted` may hold escape codes, so its width is kept beside it.
struct TextAtColumn {
    column: usize,
    width: usize,
    painted: String,
}

/// A drawn derivation. Its lines run from the conclusion upwards.
#[derive(Default)]
struct Block {
    lines: Vec<Vec<TextAtColumn>>,
    width: usize,
    conclusion: Range<usize>,
}

impl Block {
    fn text(plain: &str, painted: String) -> Block {
        let width = plain.width();
        Block {
            lines: vec![vec![TextAtColumn { column: 0, width, painted }]],
            width,
            conclusion: 0..width,
        }
    }

    /// Adds `other`, moved right by `column` and up by `line`.
    fn place(&mut self, other: Block, column: usize, line: usize) {
        self.width = self.width.max(column + other.width);
        self.lines.resize_with(self.lines.len().max(line + other.lines.len()), Vec::new);
        for (row, items) in self.lines[line..].iter_mut().zip(other.lines) {
            row.extend(
                items.into_iter().map(|item| TextAtColumn { column: item.column + column, ..item }),
            );
        }
    }

    fn side_by_side(blocks: Vec<Block>) -> Block {
        let mut row = Block::default();
        for block in blocks {
            let is_first = row.lines.is_empty();
            let column = if is_first { 0 } else { row.width + GAP };
            if is_first {
                row.conclusion.start = block.conclusion.start;
            }
            row.conclusion.end = column + block.conclusion.end;
            row.place(block, column, 0);
        }
        row
    }
}

/// The drawing, unless it is too wide for the screen.
pub fn render(proof: &Proof, screen: Screen) -> Option<String> {
    if proof.rows.len() > screen.columns() {
        return None;
    }
    let mut finished: Vec<Block> = Vec::new();
    nest(&proof.rows, |visit| {
        if let Visit::Close { row, children } = visit {
            let premises = finished.split_off(finished.len() - children);
            finished.push(inference(proof, row, premises, screen.palette));
        }
    });
    let block = finished.pop().filter(|block| block.width <= screen.columns())?;
    let mut text = String::new();
    for line in block.lines.iter().rev() {
        let mut column = 0;
        for item in line {
            text += &" ".repeat(item.column - column);
            text += &item.painted;
            column = item.column + item.width;
        }
        text.push('\n');
    }
    Some(text)
}

fn inference(proof: &Proof, row: &Row, mut premises: Vec<Block>, palette: Palette) -> Block {
    if let Some(remark) = proof.remark(row) {
        let (mark, style) =
            if row.hidden > 0 { ("⋮", Style::Faint) } else { ("✗", Style::Error) };
        let remark = format!("{mark} {remark}");
        premises.push(Block::text(&remark, palette.paint(style, &remark)));
    }
    let above = Block::side_by_side(premises);
    let parts = proof.parts(row);
    let below = Block::text(&proof.line(&parts, Palette::default()), proof.line(&parts, palette));

    // The bar covers both the conclusion and the premises' conclusions, centred on each other.
    let length = below.width.max(above.conclusion.len());
    let overhang = (length - above.conclusion.len()) / 2;
    let start = above.conclusion.start.saturating_sub(overhang);
    let bar = "─".repeat(length);
    let rule = row.judgement.rule;
    let bar = Block::text(
        &format!("{bar} {rule}"),
        format!("{} {}", palette.paint(Style::Faint, &bar), palette.paint(Style::Rule, rule)),
    );

    let column = start + (length - below.width) / 2;
    let mut block = Block { conclusion: column..column + below.width, ..Block::default() };
    block.place(below, column, 0);
    block.place(bar, start, 1);
    let shift =
        if above.lines.is_empty() { 0 } else { overhang.saturating_sub(above.conclusion.start) };
    block.place(above, shift, 2);
    block
}
