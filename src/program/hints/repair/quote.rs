//! Words the advice for a repair that works, by quoting the lines that it changes.

use std::ops::Range;

use super::RepairChecker;
use crate::language::syntax::Edit;
use crate::language::term::Span;
use crate::program::hints::hint::Advice;
use crate::render::fit;

/// The most of a repaired text that is quoted.
const QUOTED_COLUMNS: usize = 150;

/// The part of a text that a repair replaces, and the part of the new text that replaces it.
#[derive(Debug, PartialEq)]
struct Change {
    old: Range<usize>,
    new: Range<usize>,
}

impl RepairChecker<'_> {
    /// `words`, followed by "Try `…`" with the lines of the phrase that differ in `repaired`.
    pub fn advice(&self, words: &str, repaired: &str) -> Advice {
        let change = change_between(self.analyser.sources.slice(self.phrase), repaired);
        let offset = self.phrase.start as usize;
        let place = offset + change.old.start..offset + change.old.end;
        let replacement = &repaired[change.new.clone()];
        let fix = vec![Edit::replace(Span::new(self.phrase.source, place), replacement)];

        let quote = self.quote_lines(repaired, change.new);
        // A line that is removed leaves nothing to quote, and some words hold the quotation already.
        if quote.is_empty() || words.contains(&format!("`{quote} …`")) {
            return Advice { words: words.into(), fix };
        }
        let full_stop = if words.ends_with('?') { "" } else { "." };
        let text = format!("{words}{full_stop} Try `{}`", fit(&quote, QUOTED_COLUMNS));
        Advice { words: text.into(), fix }
    }

    /// The lines of `text` that `changed` touches, as one line without comments.
    fn quote_lines(&self, text: &str, changed: Range<usize>) -> String {
        let line_start = text[..changed.start].rfind('\n').map_or(0, |newline| newline + 1);
        let end = text[changed.end..].find('\n').map_or(text.len(), |length| changed.end + length);

        // A long quotation is cut at its end, so it must start shortly before the change.
        let mut start = line_start;
        if end - line_start > QUOTED_COLUMNS {
            let shortly_before = changed.start.saturating_sub(QUOTED_COLUMNS / 3);
            start = line_start.max(text.floor_char_boundary(shortly_before));
        }

        let mut quote = String::from(if start > line_start { "…" } else { "" });
        let tokens = self.tokens(text, Span::new(self.phrase.source, start..end));
        for (index, token) in tokens.iter().enumerate() {
            if index > 0 && tokens[index - 1].span.end < token.span.start {
                quote.push(' ');
            }
            quote += &text[token.span.range()];
        }
        quote
    }
}

/// What lies between the longest start and the longest end that the two texts share.
fn change_between(old: &str, new: &str) -> Change {
    let start = common_bytes(old.chars(), new.chars());
    let tail = common_bytes(old[start..].chars().rev(), new[start..].chars().rev());
    Change { old: start..old.len() - tail, new: start..new.len() - tail }
}

/// The length in bytes of the characters that both series start with.
fn common_bytes(left: impl Iterator<Item = char>, right: impl Iterator<Item = char>) -> usize {
    let common = left.zip(right).take_while(|(left, right)| left == right);
    common.map(|(character, _)| character.len_utf8()).sum()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_change_is_counted_in_bytes_and_its_ends_do_not_overlap() {
        assert_eq!(change_between("λx -> é", "λx. é"), Change { old: 3..6, new: 3..4 });
        assert_eq!(change_between("f (x))", "f (x)"), Change { old: 5..6, new: 5..5 });
    }
}
