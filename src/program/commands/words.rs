//! The words of a command line.

use std::path::PathBuf;

use crate::program::files::{Files, expand_home};

pub struct Word {
    /// Without its quotes and escapes.
    pub text: String,
    pub start: usize,
    pub end: usize,
}

/// Whether a `\` before `c` only protects it, as when a terminal pastes a dropped file's name. On
/// Windows it also separates folders, whose names may start with any of the others.
fn is_escaped(c: char) -> bool {
    c == ' ' || (!cfg!(windows) && "()[]{}<>&;|'\"`$!#*?~,=^\\".contains(c))
}

/// The words of `line` from byte `from` on. Quotes, or a `\` before a space, keep spaces in a word.
pub fn words(line: &str, from: usize) -> impl Iterator<Item = Word> {
    let mut position = from;
    std::iter::from_fn(move || {
        let word = next_word(line, position)?;
        position = word.end;
        Some(word)
    })
}

fn next_word(line: &str, from: usize) -> Option<Word> {
    let rest = line[from..].trim_start();
    if rest.is_empty() {
        return None;
    }
    let start = line.len() - rest.len();
    let mut chars = rest.char_indices().peekable();
    // An apostrophe in an unquoted word is itself. A quoted word may go on, as in `'it'\''s'`.
    let quote = chars.next_if(|(_, c)| matches!(c, '"' | '\'')).map(|(_, quote)| quote);
    let mut is_quoted = quote.is_some();
    let mut text = String::new();
    while let Some((offset, c)) = chars.next() {
        let can_be_escaped = |next: char| if is_quoted { next == ' ' } else { is_escaped(next) };
        if c.is_whitespace() && !is_quoted {
            return Some(Word { text, start, end: start + offset });
        } else if Some(c) == quote {
            is_quoted = !is_quoted;
        } else if c == '\\'
            && let Some((_, next)) = chars.next_if(|(_, next)| can_be_escaped(*next))
        {
            text.push(next);
        } else {
            text.push(c);
        }
    }
    Some(Word { text, start, end: line.len() })
}

/// The argument of a command without the `;;` or comment that may follow it.
pub fn bare(argument: &str) -> &str {
    let is_comment = |word: &Word| word.start > 0 && argument[word.start..].starts_with("//");
    let end = words(argument, 0).find(is_comment).map_or(argument.len(), |comment| comment.start);
    argument[..end].trim().trim_end_matches(";;").trim_end()
}

/// A command's whole argument as a path. Spaces need no quoting, but may have it.
pub fn path(files: &dyn Files, argument: &str) -> PathBuf {
    let mut parts = words(argument, 0);
    match (parts.next(), parts.next()) {
        (Some(only), None) => expand_home(files, &only.text),
        _ => expand_home(files, argument),
    }
}

/// The argument of `:save` without a `--force` before or after it, and whether it had one.
pub fn without_force(argument: &str) -> (&str, bool) {
    let is_force = |word: &Word| &argument[word.start..word.end] == "--force";
    if let Some(first) = words(argument, 0).next().filter(is_force) {
        return (argument[first.end..].trim(), true);
    }
    if let Some(last) = words(argument, 0).last().filter(is_force) {
        return (argument[..last.start].trim(), true);
    }
    (argument, false)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn texts(line: &str) -> Vec<String> {
        words(line, 0).map(|word| word.text).collect()
    }

    #[test]
    fn quotes_and_backslashes_keep_a_word_together() {
        assert_eq!(texts(r#" a "b c"  d\ e "#), ["a", "b c", "d e"]);
        assert_eq!(texts("it's 'not closed"), ["it's", "not closed"]);
    }

    #[test]
    fn a_word_knows_its_place_in_the_line() {
        let places: Vec<_> = words(":load 'λ x' y", 5).map(|word| word.start..word.end).collect();
        assert_eq!(places, [6..12, 13..14]);
    }
}
