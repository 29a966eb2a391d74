//! Splits a row that holds several statements into one cell for each.
//!
//! ```text
//! 1 ⇓ 1    2 ⇓ 2    1 + 2 = 3        three cells, separated by wide gaps
//! 1 ⇓ 1, 2 ⇓ 2; 3 ⇓ 3                three cells, separated by punctuation
//! 1 + 2  ⇓  3   [Arith]              one cell, with wide gaps inside it
//! ```

use super::labels::{as_label, looks_like_rule};
use super::spans::{starting_at, within};
use super::symbols::{JudgementKind, has_judgement, judgement_symbol};
use super::text::DerivationText;
use crate::language::syntax::{Structure, TokenKind, tokenize};
use crate::language::term::Span;

/// `trace` puts one of these where it leaves a premise out, or where evaluation is stuck.
const OMISSIONS: [char; 2] = ['⋮', '✗'];

/// Splits `span` at each wide gap that ends a statement, and then at commas.
pub fn split_side_by_side(text: &DerivationText, span: Span) -> Vec<Span> {
    let pieces = split_at_wide_gaps(text, span);
    let mut joined = Vec::<Span>::new();
    for (index, &piece) in pieces.iter().enumerate() {
        let next = pieces.get(index + 1).copied();
        match joined.last_mut() {
            Some(cell) if continues(text, *cell, piece, next) => *cell = cell.to(piece),
            _ => joined.push(piece),
        }
    }
    joined.into_iter().flat_map(|cell| split_at_commas(text, cell)).collect()
}

/// A wide gap is a tab, or at least two spaces.
fn split_at_wide_gaps(text: &DerivationText, span: Span) -> Vec<Span> {
    let mut pieces = Vec::new();
    let mut start = 0;
    for between_tabs in text.slice(span).split('\t') {
        let mut piece_start = start;
        for piece in between_tabs.split("  ") {
            if !piece.trim().is_empty() {
                pieces.push(text.trimmed(within(span, piece_start..piece_start + piece.len())));
            }
            piece_start += piece.len() + "  ".len();
        }
        start += between_tabs.len() + "\t".len();
    }
    pieces
}

/// Whether `piece` is more of `cell`, although a wide gap lies between them. `next` is the piece
/// after it. The examples have the cell on the left of the gap and the piece on its right.
fn continues(text: &DerivationText, cell: Span, piece: Span, next: Option<Span>) -> bool {
    let cell_text = text.slice(cell);
    let piece_text = text.slice(piece);
    if let Some(symbol) = judgement_symbol(piece_text) {
        // `1 ⇓ 1   2 ⇓ 2` is two cells.
        if has_judgement(cell_text) {
            return false;
        }
        // `x : Int   ⊢ x : Int` is one cell, and `Int = Int   ⊢ 1 : Int` is two.
        if symbol.kind == JudgementKind::Typing && symbol.range.start == 0 {
            return !has_relation(cell_text);
        }
    }
    // `D1   4 ⇓ 4` is two cells.
    if is_placeholder(cell_text) || is_placeholder(piece_text) {
        return false;
    }
    // `1 ⇓ 1   Int` is one cell, but the name in `1 ⇓ 1   Nil   ⇓ Nil` starts another.
    if ends_statement(piece_text) && next.is_none_or(|next| can_start_statement(text, next)) {
        return true;
    }
    // `1 + 2   ⇓ 3` and `1 ⇓   1` are one cell each.
    !can_start_statement(text, piece) || !is_whole_statement(text, cell)
}

/// Whether `text` has a symbol that makes it a judgement or a side condition.
fn has_relation(text: &str) -> bool {
    has_judgement(text) || text.contains(['=', '<', '>', '∈', '⋮', '✗', '≠'])
}

/// Whether `text` stands in for a derivation. People write `D1` for one that they give elsewhere.
fn is_placeholder(text: &str) -> bool {
    let stem = text.trim_end_matches(|c: char| c.is_numeric() || "_'".contains(c));
    ["D", "𝒟"].contains(&stem) || text.starts_with(OMISSIONS)
}

/// Whether `piece` is a word that can follow a whole statement: a rule's name, or `holds`.
fn ends_statement(piece: &str) -> bool {
    let Some(name) = as_label(piece) else { return false };
    piece.starts_with('[') || name == "holds" || looks_like_rule(name)
}

fn can_start_statement(text: &DerivationText, piece: Span) -> bool {
    if let Some(first) = text.tokens(piece).first()
        && (text.language().can_begin_phrase(first.kind) || first.kind == TokenKind::TypeVar)
    {
        return true;
    }
    let piece = text.slice(piece);
    piece.starts_with(['∅', '·', '¬', '['])
        || piece.starts_with(OMISSIONS)
        || piece.contains('∈')
        || judgement_symbol(piece).is_some_and(|symbol| symbol.kind == JudgementKind::Typing)
}

fn is_whole_statement(text: &DerivationText, cell: Span) -> bool {
    let cell_text = text.slice(cell);
    // A typing may have no turnstile, as in `1 : Int`.
    if !has_relation(cell_text) && !cell_text.contains(" :") {
        return false;
    }
    cell_text.ends_with([',', '?'])
        || Structure::after(&text.tokens(cell), text.language()).is_complete()
}

/// Splits `span` at each comma or semicolon that follows a whole judgement, and trims the parts.
pub fn split_at_commas(text: &DerivationText, span: Span) -> Vec<Span> {
    let mut cells = Vec::new();
    let mut rest = span;
    while let Some(comma) = comma_after_judgement(text, rest) {
        cells.push(text.trimmed(Span { end: comma.start, ..rest }));
        rest.start = comma.end;
    }
    cells.push(text.trimmed(rest));
    cells.retain(|cell| cell.start < cell.end);
    cells
}

/// The comma or semicolon that ends the first judgement in `span`. The commas of a context come
/// before the `⊢`, and those of `(1, 2)` and `lambda x, y. x` come where the term is unfinished.
fn comma_after_judgement(text: &DerivationText, span: Span) -> Option<Span> {
    let symbol = judgement_symbol(text.slice(span))?;
    let right_side = starting_at(span, symbol.range.end);
    let mut structure = Structure::new(text.language());
    for token in tokenize(&text.code, right_side.range(), span.source, text.language()) {
        if structure.is_complete() && [",", ";"].contains(&text.slice(token.span)) {
            return Some(token.span);
        }
        structure.feed(token);
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::language::limits::Budget;
    use crate::language::syntax::{Dialect, Language, Source, Sources};

    /// `row` with a `¦` between its cells.
    fn divided(row: &str) -> String {
        let mut sources = Sources::default();
        let whole = sources.add(Source::new("test".into(), row.into(), 1));
        let dialect = Dialect { language: Language::Plus, strict: false };
        let text = DerivationText::read(&sources, whole, dialect, &Budget::default()).unwrap();
        let cells = split_side_by_side(&text, whole);
        cells.iter().map(|&cell| text.slice(cell)).collect::<Vec<_>>().join("¦")
    }

    #[test]
    fn a_gap_or_a_comma_after_a_whole_statement_ends_its_cell() {
        for (row, cells) in [
            ("1 ⇓ 1   2 ⇓ 2\t1 + 2 = 3", "1 ⇓ 1¦2 ⇓ 2¦1 + 2 = 3"),
            ("1 ⇓ 1, (1, 2) ⇓ (1, 2); 3 ⇓ 3", "1 ⇓ 1¦(1, 2) ⇓ (1, 2)¦3 ⇓ 3"),
            ("Int = Int   ⊢ 1 : Int", "Int = Int¦⊢ 1 : Int"),
            ("1 : Int   2 : Int", "1 : Int¦2 : Int"),
            ("D1   4 ⇓ 4", "D1¦4 ⇓ 4"),
            ("1 ⇓ 1   Nil   ⇓ Nil", "1 ⇓ 1¦Nil   ⇓ Nil"),
        ] {
            assert_eq!(divided(row), cells);
        }
    }

    #[test]
    fn a_statement_may_have_gaps_and_commas_inside_it() {
        for row in [
            "1 + 2  ⇓  3   [Arith]",
            "1 ⇓ 1   Int",
            "1 < 2   holds",
            "x : Int, y : Int   ⊢ x : Int",
            "f ⇓ lambda x, y.  x",
        ] {
            assert_eq!(divided(row), row);
        }
    }
}
