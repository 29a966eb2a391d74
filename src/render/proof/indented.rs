//! A derivation as an indented tree, each conclusion before its premises.

use unicode_width::UnicodeWidthStr;

use super::{Proof, Relation, Row, Sentence};
use crate::render::guides::guides;
use crate::render::{Palette, Screen, Style, fit};

/// No part of a judgement is cut to less than this.
const NARROWEST_PART: usize = 8;

pub fn render(proof: &Proof, screen: Screen) -> String {
    let palette = screen.palette;

    let mut guides = guides(&proof.rows, screen.columns());
    let mut text = String::new();
    let mut rest = &proof.rows[..];
    while let (Some((row, later)), Some(guide)) = (rest.split_first(), guides.next()) {
        let room = screen.columns().saturating_sub(guide.width());
        text += &palette.paint(Style::Faint, &guide);
        rest = later;

        // Premises that are all axioms share their conclusion's line, if they fit on it.
        let axioms = &later[..later.iter().take_while(|next| next.depth == row.depth + 1).count()];
        let is_simple = later.get(axioms.len()).is_none_or(|next| next.depth <= row.depth)
            && !axioms.is_empty()
            && proof.relation != Relation::Calls
            && axioms.iter().chain([row]).all(|row| proof.remark(row).is_none());
        if is_simple && with_axioms(proof, row, axioms, Palette::default()).width() <= room {
            text += &with_axioms(proof, row, axioms, palette);
            rest = &later[axioms.len()..];
            guides.nth(axioms.len() - 1);
        } else {
            let mut parts = proof.parts(row);
            if screen.size.is_some() {
                let excess =
                    line(proof, row, &parts, Palette::default()).width().saturating_sub(room);
                shorten(&mut parts, excess);
            }
            text += &line(proof, row, &parts, palette);
        }
        text.push('\n');
    }
    text
}

fn line(proof: &Proof, row: &Row, parts: &Sentence, palette: Palette) -> String {
    let rule = match proof.relation {
        Relation::Calls => String::new(),
        _ => format!("  {}", palette.paint(Style::Rule, &format!("[{}]", row.judgement.rule))),
    };
    let remark = match proof.remark(row) {
        Some(remark) if row.hidden > 0 => palette.paint(Style::Faint, &format!(" ⋯ {remark}")),
        Some(remark) => palette.paint(Style::Error, &format!(" ✗ {remark}")),
        None => String::new(),
    };
    format!("{}{rule}{remark}", proof.line(parts, palette))
}

fn with_axioms(proof: &Proof, row: &Row, axioms: &[Row], palette: Palette) -> String {
    let whole = |row| line(proof, row, &proof.parts(row), palette);
    let axioms: Vec<String> = axioms.iter().map(|axiom| whole(axiom).replace("  ", " ")).collect();
    format!("{} {} {}", whole(row), palette.paint(Style::Faint, "from"), axioms.join(", "))
}

/// Takes `excess` columns from the longest parts.
fn shorten(parts: &mut Sentence, excess: usize) {
    let Sentence { context, term, result } = parts;
    let mut parts = vec![term, result];
    if let Some(context) = context {
        parts.push(context);
    }
    let widths: Vec<usize> = parts.iter().map(|part| part.width()).collect();
    let saved =
        |limit: usize| widths.iter().map(|width| width.saturating_sub(limit)).sum::<usize>();
    let widest = widths.iter().copied().max().unwrap_or(0);
    let limit = (NARROWEST_PART..=widest)
        .rev()
        .find(|&limit| saved(limit) >= excess)
        .unwrap_or(NARROWEST_PART);
    for part in parts {
        *part = fit(part, limit).into_owned();
    }
}
