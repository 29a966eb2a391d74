//! The words of a command line.

use std::path::PathBuf;

use super::{Files, expand_home};

pub struct Word {
    /// Without its quotes and escapes.
    pub text: String,
    pub start: usize,
    pub end: usize,
}

/// The words of `line` from byte `from` on. Quotes, or a `\` before a space, keep spaces in a word.
pub fn words(line: &str, from: usize) -> impl Iterator<Item = Word> {
    let mut chars = line[from..].char_indices().map(move |(index, c)| (from + index, c)).peekable();
    std::iter::from_fn(move || {
        while chars.next_if(|(_, c)| c.is_whitespace()).is_some() {}
        let (start, mut text) = (chars.peek()?.0, String::new());
        let quote = chars.next_if(|(_, c)| matches!(c, '"' | '\'')).map(|(_, quote)| quote);
        while let Some((_, c)) = chars.next_if(|(_, c)| quote.is_some() || !c.is_whitespace()) {
            match c {
                _ if Some(c) == quote => break,
                '\\' if chars.next_if(|(_, next)| *next == ' ').is_some() => text.push(' '),
                _ => text.push(c),
            }
        }
        Some(Word { text, start, end: chars.peek().map_or(line.len(), |(end, _)| *end) })
    })
}

/// The argument of a command without the `;;` or comment that may follow it.
pub fn bare(argument: &str) -> &str {
    let argument = argument.split(" //").next().unwrap_or(argument).trim();
    argument.trim_end_matches(";;").trim_end()
}

/// A command's whole argument as a path. Spaces need no quoting, but may have it.
pub fn path(files: &dyn Files, argument: &str) -> PathBuf {
    let mut parts = words(argument, 0);
    match (parts.next(), parts.next()) {
        (Some(only), None) => expand_home(files, &only.text),
        _ => expand_home(files, argument),
    }
}
