//! What one row of text holds: the marks of judgements, bars, and the names of rules.

use std::ops::Range;

use crate::render::rule_names;

/// Longer spellings come before their own starts.
const EVALUATES: [&str; 8] = ["==>", "=>", "⇓", "⇒", "⟹", "↓↓", "↓", "\\Downarrow"];
const TURNSTILES: [&str; 4] = ["|--", "|-", "⊢", "\\vdash"];
const BAR_STROKES: [char; 8] = ['-', '─', '━', '—', '―', '_', '=', '═'];

#[derive(Clone)]
pub struct Marker {
    pub range: Range<usize>,
    pub is_turnstile: bool,
}

/// The first `⇓` or `⊢`, in any spelling.
pub fn marker(text: &str) -> Option<Marker> {
    text.match_indices(['=', '⇓', '⇒', '⟹', '↓', '\\', '|', '⊢']).find_map(|(start, _)| {
        let rest = Some(&text[start..]).filter(|rest| !rest.starts_with("|->"))?;
        let symbol =
            EVALUATES.iter().chain(&TURNSTILES).find(|symbol| rest.starts_with(**symbol))?;
        Some(Marker {
            range: start..start + symbol.len(),
            is_turnstile: TURNSTILES.contains(symbol),
        })
    })
}

pub fn bars(row: &str) -> Vec<Range<usize>> {
    let (mut bars, mut end) = (Vec::new(), 0);
    while let Some(start) = row[end..].find(BAR_STROKES).map(|found| end + found) {
        end = row.len() - row[start..].trim_start_matches(BAR_STROKES).len();
        // A stroke after `├` only joins the rows of an outline. Three bytes are one `─`, or `---`.
        let is_guide = row[..start].ends_with(['├', '└', '|', '+', '`']);
        let is_in_name =
            row[start..].starts_with('_') && row[..start].ends_with(char::is_alphanumeric);
        // The negation of a literal is printed with a space: `--- 0`.
        let is_literal = row[end..]
            .strip_prefix(' ')
            .is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_digit()));
        let is_negation = row[start..].starts_with(['-', '='])
            && (is_literal || row[end..].starts_with(|c: char| !c.is_whitespace()))
            && marker(row).is_some();
        bars.extend(
            (end - start >= 3 && !is_guide && !is_in_name && !is_negation).then_some(start..end),
        );
    }
    bars
}

pub fn has_bar(row: &str) -> bool {
    !bars(row).is_empty()
}

/// The name in `App`, `[App]`, `(App)` or `by App`, if `text` is no more than that.
pub fn label(text: &str) -> Option<&str> {
    let text = text.trim();
    let text = text.strip_prefix("by ").unwrap_or(text).trim_start();
    let inside = |open, close| text.strip_prefix(open)?.strip_suffix(close);
    let (name, may_have_spaces) = match inside('[', ']') {
        Some(name) => (name.trim(), true),
        None => (inside('(', ')').unwrap_or(text).trim(), false),
    };
    let is_letter =
        |c: char| c.is_alphanumeric() || "-_‐–".contains(c) || (may_have_spaces && c == ' ');
    (name.starts_with(char::is_alphabetic) && name.chars().all(is_letter)).then_some(name)
}

/// Whether a word without square brackets is more likely a rule's name than a part of a term.
pub fn looks_like_rule(word: &str) -> bool {
    rule_names::is_known(word)
        || (word.starts_with(char::is_uppercase)
            && word.chars().filter(|c| c.is_alphabetic()).count() > 2)
}

/// Where the last word or bracket of `text` starts, with a `by` before it.
pub fn last_label_start(text: &str) -> Option<usize> {
    let start = match text.chars().next_back()? {
        ']' => text.rfind('[')?,
        ')' => text.rfind('(')?,
        _ => text.trim_end_matches(|c: char| !c.is_whitespace()).len(),
    };
    Some(text[..start].strip_suffix(" by ").map_or(start, |before| before.len() + 1))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_substitution_is_no_turnstile_and_a_guide_no_bar() {
        assert_eq!(marker("x[x |-> 1] ↓↓ 1").map(|found| found.range), Some(11..17));
        assert_eq!(bars("--- T-Int  ─ Int"), [0..3, 11..14]);
        assert!(!has_bar("├── 1 - -1 => 2") && !has_bar("f___g => 1") && !has_bar("--- 0 => 0"));
    }
}
