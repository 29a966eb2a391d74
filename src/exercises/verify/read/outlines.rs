//! Finds the cells of an outline, where each premise is indented below its conclusion.
//!
//! People type outlines in these ways:
//!
//! ```text
//! 1 + 2 ⇓ 3          - 1 + 2 ⇓ 3          1. 1 + 2 ⇓ 3          1 + 2 ⇓ 3
//!   1 ⇓ 1              - 1 ⇓ 1               2. 1 ⇓ 1             1 ⇓ 1, 2 ⇓ 2
//!   2 ⇓ 2              - 2 ⇓ 2               3. 2 ⇓ 2
//! ```
//!
//! `trace` prints them with guides, and has three ways to save space:
//!
//! ```text
//! ├ 1 + 2 ⇓ 3  [Arith] from 1 ⇓ 1 [Int], 2 ⇓ 2 [Int]     premises in their conclusion's row
//! └ 1 + 2 ⇓ 3  [Arith] ⋯ 2 rules hidden              a remark in place of the premises
//! +20 │ └ 1 ⇓ 1  [Int]                                   20 levels of guides left out
//! ```

use super::cells::{CellFinder, Placement};
use super::rows::split_at_commas;
use super::spans::{starting_at, up_to};
use super::symbols::{JudgementKind, judgement_symbol};
use crate::language::syntax::Language;
use crate::language::term::Span;

/// What may stand in a row's indentation beside white space. The last two are invisible.
const GUIDES: [char; 7] = ['│', '├', '└', '─', '•', '\u{200b}', '\u{feff}'];
const COLUMNS_PER_LEVEL: usize = 2;
/// `trace` writes this between a rule's name and the premises that share its row.
const BEFORE_PREMISES: &str = "] from ";

impl CellFinder<'_> {
    pub fn add_outline(&mut self, rows: &[Span]) {
        let starts_with_number = rows.first().is_some_and(|&first| {
            let text = self.text.slice(first);
            text.starts_with(|c: char| c.is_ascii_digit()) && without_item_number(text) != text
        });
        for &row in rows {
            // `a.` and `b.` are the parts of `1.`, even if they are not indented.
            let text = self.text.slice(row);
            let is_part = starts_with_number
                && text.starts_with(char::is_alphabetic)
                && without_item_number(text) != text;
            self.add_outline_row(row, if is_part { 1 } else { 0 });
        }
    }

    fn add_outline_row(&mut self, row: Span, further_levels: usize) {
        let (levels, text) = split_omitted_levels(self.text.slice(row));
        let content = without_indentation(text, self.text.language());
        let indentation = &text[..text.len() - content.len()];
        let column = COLUMNS_PER_LEVEL * (levels + further_levels) + self.width(indentation);
        let content = Span { start: row.end - content.len() as u32, ..row };

        let (conclusions, premises) = self.split_off_premises(content);
        let first_conclusion = self.cells.len();
        for span in split_at_commas(self.text, conclusions) {
            self.add(span, Placement::Indented(column));
        }
        for span in premises {
            self.add(span, Placement::PremiseOf(first_conclusion));
        }
    }

    /// Splits a row into its start and the premises that `trace` put after that. A remark counts
    /// as a premise, so that it gets a mark of its own.
    fn split_off_premises(&self, content: Span) -> (Span, Vec<Span>) {
        let text = self.text.slice(content);
        if let Some(bracket) = text.find(BEFORE_PREMISES) {
            let premises = starting_at(content, bracket + BEFORE_PREMISES.len());
            return (up_to(content, bracket + 1), split_at_commas(self.text, premises));
        }
        match text.find(['⋯', '✗']) {
            None | Some(0) => (content, Vec::new()),
            Some(remark) => (up_to(content, remark), vec![starting_at(content, remark)]),
        }
    }
}

/// Splits `+20 rest` into 20 and `rest`. Any other row has omitted no levels.
fn split_omitted_levels(row: &str) -> (usize, &str) {
    if let Some(after_plus) = row.strip_prefix('+')
        && let Some((number, rest)) = after_plus.split_once(' ')
        && let Ok(levels) = number.parse::<u32>()
    {
        return (levels as usize, rest);
    }
    (0, row)
}

fn without_indentation(row: &str, language: Language) -> &str {
    let row = row.trim_start_matches(|c: char| c.is_whitespace() || GUIDES.contains(&c));
    without_item_number(without_bullet(row, language))
}

fn without_bullet(row: &str, language: Language) -> &str {
    // In `typed`, a dash negates.
    let bullets: &[&str] = if language == Language::Typed { &["* "] } else { &["* ", "- "] };
    match bullets.iter().find_map(|bullet| row.strip_prefix(bullet)) {
        // In the side condition `* ∈ {+, -, *}`, the star is an operator.
        Some(rest) if !rest.starts_with('∈') => rest,
        _ => row,
    }
}

/// `row` without the `1.`, `1.2.`, `a)` or `(ii)` of a numbered list.
fn without_item_number(row: &str) -> &str {
    match row.split_once([' ', '\t']) {
        Some((word, item)) if is_item_number(word) && can_start_item(item.trim_start()) => {
            item.trim_start()
        }
        _ => row,
    }
}

fn is_item_number(word: &str) -> bool {
    let is_number = |part: &str| !part.is_empty() && part.chars().all(|c| c.is_ascii_digit());
    let is_roman = |part: &str| ["i", "ii", "iii", "iv"].contains(&part);
    let is_letter = |part: &str| part.len() == 1 && part.starts_with(char::is_alphabetic);
    if let Some(inside) = word.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')) {
        // `(f) 1` is a call.
        return is_number(inside) || is_roman(inside) || ["a", "b", "c", "d"].contains(&inside);
    }
    match word.strip_suffix(['.', ')']) {
        Some(parts) => {
            parts.split('.').all(|part| is_number(part) || is_letter(part) || is_roman(part))
        }
        // `p.1` is a projection, but nobody projects a number.
        None => word.contains('.') && word.split('.').all(is_number),
    }
}

/// In `(1) + 2 ⇓ 3` and `(1) ⇓ 1`, the bracket is a part of the term.
fn can_start_item(text: &str) -> bool {
    let evaluates_first = judgement_symbol(text)
        .is_some_and(|symbol| symbol.range.start == 0 && symbol.kind == JudgementKind::Evaluation);
    !evaluates_first && !text.starts_with(['+', '*', '<', '>', '=', ':']) && !text.starts_with("- ")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn guides_bullets_and_numbers_are_indentation() {
        for row in [
            "│ └ 1 ⇓ 1",
            "  - 1 ⇓ 1",
            "* 1 ⇓ 1",
            "12.  1 ⇓ 1",
            "\t3) 1 ⇓ 1",
            "1.2. 1 ⇓ 1",
            "b. 1 ⇓ 1",
            "(ii) 1 ⇓ 1",
        ] {
            assert_eq!(without_indentation(row, Language::Plus), "1 ⇓ 1", "{row}");
        }
    }

    #[test]
    fn an_operator_is_no_bullet() {
        assert_eq!(without_indentation("- 1 ⇓ -1", Language::Typed), "- 1 ⇓ -1");
        assert_eq!(without_indentation("(1) + 2 ⇓ 3", Language::Plus), "(1) + 2 ⇓ 3");
        assert_eq!(without_indentation("p.1 2 ⇓ 3", Language::Plus), "p.1 2 ⇓ 3");
        assert_eq!(without_indentation("* ∈ {*}", Language::Plus), "* ∈ {*}");
        assert_eq!(without_indentation(". |- 1 : Int", Language::Plus), ". |- 1 : Int");
    }
}
