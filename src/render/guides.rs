//! The lines that join the rows of an indented tree.

use crate::language::outcome::children;
use crate::render::Format;

/// One node of a tree that is kept as a list in preorder.
pub trait TreeRow {
    fn depth(&self) -> usize;
}

/// The start of each row, such as `│ ├ `. Past the depth that suits `columns`, the indentation starts
/// again behind a count of the levels left out, so no tree runs off the page.
pub fn guides(rows: &[impl TreeRow], columns: usize) -> impl Iterator<Item = String> {
    let max_levels = (columns / 4).max(4);
    let mut has_later_sibling = vec![false; rows.len()];
    let mut seen: Vec<bool> = Vec::new();
    for (row, depth) in rows.iter().map(TreeRow::depth).enumerate().rev() {
        seen.resize(depth + 1, false);
        has_later_sibling[row] = std::mem::replace(&mut seen[depth], true);
    }
    let mut continues: Vec<bool> = Vec::new();
    rows.iter().map(TreeRow::depth).zip(has_later_sibling).map(move |(depth, has_later_sibling)| {
        continues.resize(depth, false);
        continues.push(has_later_sibling);
        if depth == 0 {
            return String::new();
        }
        let left_out = (depth - 1) / max_levels * max_levels;
        let mut guide = if left_out == 0 { String::new() } else { format!("+{left_out} ") };
        guide.extend(
            continues[left_out + 1..depth].iter().map(|&goes_on| if goes_on { "│ " } else { "  " }),
        );
        guide + if has_later_sibling { "├ " } else { "└ " }
    })
}

/// Visits each row in preorder, and again once its children are done, so that a nested
/// format can be written from the flat list.
pub fn nest<Row: TreeRow>(rows: &[Row], mut visit: impl FnMut(Visit<'_, Row>)) {
    // The ancestors of the next row, each with the number of its children so far.
    let mut open: Vec<(&Row, usize)> = Vec::new();
    for row in rows {
        while let Some((row, children)) = open.pop_if(|(last, _)| last.depth() >= row.depth()) {
            visit(Visit::Close { row, children });
        }
        let mut is_first = true;
        if let Some((_, children)) = open.last_mut() {
            is_first = *children == 0;
            *children += 1;
        }
        visit(Visit::Open { row, is_first });
        open.push((row, 0));
    }
    while let Some((row, children)) = open.pop() {
        visit(Visit::Close { row, children });
    }
}

pub enum Visit<'a, Row> {
    Open { row: &'a Row, is_first: bool },
    Close { row: &'a Row, children: usize },
}

/// A tree as JSON. `fields` gives a node's keys and values, and `link` is the key of its children.
/// A flat tree is a list, in which a node's `id` is its position.
pub fn json_tree<R: TreeRow>(
    rows: &[R],
    format: Format,
    link: &str,
    fields: impl Fn(&R) -> String,
) -> String {
    if format == Format::FlatJson {
        let children = children(rows.iter().map(R::depth));
        let node = |(id, row): (usize, &R)| {
            format!("{{\"id\": {id}, {}, \"{link}\": {:?}}}", fields(row), children[id])
        };
        let nodes: Vec<String> = rows.iter().enumerate().map(node).collect();
        return format!("{{\"root\": 0, \"nodes\": [{}]}}\n", nodes.join(", "));
    }
    let mut json = String::new();
    nest(rows, |visit| match visit {
        Visit::Open { row, is_first } => {
            let comma = if is_first { "" } else { ", " };
            json += &format!("{comma}{{{}, \"{link}\": [", fields(row));
        }
        Visit::Close { .. } => json += "]}",
    });
    json + "\n"
}
