//! Finds the two things that give a row its shape: the symbols `⇓` and `⊢`, and bars.

use std::ops::Range;

use super::labels::as_label;
use crate::render::rule_names::is_known;

/// A spelling comes before any shorter one that it starts with.
const SPELLINGS: [(&str, JudgementKind); 12] = [
    ("==>", JudgementKind::Evaluation),
    ("=>", JudgementKind::Evaluation),
    ("⇓", JudgementKind::Evaluation),
    ("⇒", JudgementKind::Evaluation),
    ("⟹", JudgementKind::Evaluation),
    ("↓↓", JudgementKind::Evaluation),
    ("↓", JudgementKind::Evaluation),
    ("\\Downarrow", JudgementKind::Evaluation),
    ("|--", JudgementKind::Typing),
    ("|-", JudgementKind::Typing),
    ("⊢", JudgementKind::Typing),
    ("\\vdash", JudgementKind::Typing),
];
const FIRST_CHARACTERS: [char; 8] = ['=', '⇓', '⇒', '⟹', '↓', '\\', '|', '⊢'];

const BAR_STROKES: [char; 8] = ['-', '─', '━', '—', '―', '_', '=', '═'];
/// The shortest bar is `---`, or a single `─`, which also takes three bytes.
const MIN_BAR_BYTES: usize = 3;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum JudgementKind {
    /// `e ⇓ v`
    Evaluation,
    /// `Γ ⊢ e : T`
    Typing,
}

/// A `⇓` or a `⊢`, in any spelling.
pub struct JudgementSymbol {
    pub kind: JudgementKind,
    pub range: Range<usize>,
}

/// The first `⇓` or `⊢` in `text`.
pub fn judgement_symbol(text: &str) -> Option<JudgementSymbol> {
    for (start, _) in text.match_indices(FIRST_CHARACTERS) {
        let rest = &text[start..];
        // The arrow of `e[x |-> v]` starts like a turnstile.
        if rest.starts_with("|->") {
            continue;
        }
        for (spelling, kind) in SPELLINGS {
            if rest.starts_with(spelling) {
                return Some(JudgementSymbol { kind, range: start..start + spelling.len() });
            }
        }
    }
    None
}

pub fn has_judgement(text: &str) -> bool {
    judgement_symbol(text).is_some()
}

/// The bytes of each bar in `row`, from left to right.
pub fn find_bars(row: &str) -> Vec<Range<usize>> {
    let mut bars = Vec::new();
    let mut end = 0;
    while let Some(offset) = row[end..].find(BAR_STROKES) {
        let start = end + offset;
        end = row.len() - row[start..].trim_start_matches(BAR_STROKES).len();
        if is_bar(row, start..end) {
            bars.push(start..end);
        }
    }
    bars
}

pub fn has_bar(row: &str) -> bool {
    !find_bars(row).is_empty()
}

/// Whether a run of strokes in `row` is a bar. These are not:
///
/// ```text
/// ├── 1 ⇓ 1       a guide, which joins the rows of an outline
/// f___g ⇓ 1       a part of a name
/// ---x ⇓ 1        negations
/// --- 0 ⇓ 0       negations of a literal, which are printed with a space
/// ```
fn is_bar(row: &str, run: Range<usize>) -> bool {
    let before = &row[..run.start];
    let after = &row[run.end..];
    let strokes = &row[run];
    if strokes.len() < MIN_BAR_BYTES {
        // `-- T-Int` on a row of its own is a short bar.
        let is_named = after.split_whitespace().next().is_some_and(|word| {
            as_label(word)
                .is_some_and(|name| name.starts_with(char::is_uppercase) && is_known(name))
        });
        return strokes == "--" && is_named && before.trim().is_empty() && !has_judgement(row);
    }
    let is_guide = before.ends_with(['├', '└', '|', '+', '`']);
    let is_in_name = strokes.starts_with('_') && before.ends_with(char::is_alphanumeric);
    let is_operator =
        strokes.starts_with(['-', '=']) && starts_operand(after) && has_judgement(row);
    !is_guide && !is_in_name && !is_operator
}

/// Whether an operand follows the strokes: directly, as in `---x`, or as a number after one space.
fn starts_operand(text: &str) -> bool {
    match text.strip_prefix(' ') {
        Some(rest) => rest.starts_with(|c: char| c.is_ascii_digit()),
        None => text.starts_with(|c: char| !c.is_whitespace()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_spelling_is_found_whole() {
        for (spelling, kind) in SPELLINGS {
            let found = judgement_symbol(&format!("a {spelling} b")).expect(spelling);
            assert!(found.kind == kind && found.range == (2..2 + spelling.len()), "{spelling}");
        }
    }

    #[test]
    fn the_arrow_of_a_substitution_is_no_turnstile() {
        assert_eq!(judgement_symbol("x[x |-> 1] ↓↓ 1").map(|found| found.range), Some(11..17));
    }

    #[test]
    fn only_some_runs_of_strokes_are_bars() {
        assert_eq!(find_bars("--- T-Int  ─ Int"), [0..3, 11..14]);
        assert!(has_bar("---Int") && has_bar("-- T-Int"));
        for row in ["├── 1 - -1 => 2", "f___g => 1", "---x => 1", "--- 0 => 0", "-- my answer"]
        {
            assert!(!has_bar(row), "{row}");
        }
    }
}
