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
//! └ 1 + 2 ⇓ 3  [Arith] ⋯ 2 rule uses hidden              a remark in place of the premises
//! +20 │ └ 1 ⇓ 1  [Int]                                   20 levels of guides left out
//! ```

use super::cells::{CellFinder, Placement};
use super::rows::split_at_commas;
use super::spans::{starting_at, up_to};
use crate::language::syntax::Language;
use crate::language::term::Span;

/// What may stand in a row's indentation beside white space. The last two are invisible.
const GUIDES: [char; 7] = ['│', '├', '└', '─', '•', '\u{200b}', '\u{feff}'];
const COLUMNS_PER_LEVEL: usize = 2;
/// `trace` writes this between a rule's name and the premises that share its row.
const BEFORE_PREMISES: &str = "] from ";

impl CellFinder<'_> {
    pub fn add_outline_row(&mut self, row: Span) {
        let (levels, text) = split_omitted_levels(self.text.slice(row));
        let content = without_indentation(text, self.text.language());
        let indentation = &text[..text.len() - content.len()];
        let column = COLUMNS_PER_LEVEL * levels + self.width(indentation);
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

/// `row` without the `1.` or `1)` of a numbered list.
fn without_item_number(row: &str) -> &str {
    let after_digits = row.trim_start_matches(|c: char| c.is_ascii_digit());
    if after_digits.len() == row.len() {
        return row;
    }
    match [". ", ") "].iter().find_map(|ending| after_digits.strip_prefix(ending)) {
        Some(item) => item.trim_start(),
        None => row,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn guides_bullets_and_numbers_are_indentation() {
        for row in ["│ └ 1 ⇓ 1", "  - 1 ⇓ 1", "* 1 ⇓ 1", "12.  1 ⇓ 1", "\t3) 1 ⇓ 1"] {
            assert_eq!(without_indentation(row, Language::Plus), "1 ⇓ 1", "{row}");
        }
    }

    #[test]
    fn an_operator_is_no_bullet() {
        assert_eq!(without_indentation("- 1 ⇓ -1", Language::Typed), "- 1 ⇓ -1");
        assert_eq!(without_indentation("* ∈ {*}", Language::Plus), "* ∈ {*}");
        assert_eq!(without_indentation(". |- 1 : Int", Language::Plus), ". |- 1 : Int");
    }
}
