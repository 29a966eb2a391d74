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
    let mut chars = line[from..].char_indices().map(move |(index, c)| (from + index, c)).peekable();
    std::iter::from_fn(move || {
        while chars.next_if(|(_, c)| c.is_whitespace()).is_some() {}
        let (start, mut text) = (chars.peek()?.0, String::new());
        // An apostrophe in an unquoted word is itself. A quoted one may go on, as in `'it'\''s'`.
        let opener = chars.next_if(|(_, c)| matches!(c, '"' | '\'')).map(|(_, quote)| quote);
        let mut is_quoted = opener.is_some();
        while let Some((_, c)) = chars.next_if(|(_, c)| is_quoted || !c.is_whitespace()) {
            let is_protected = |(_, next): &(usize, char)| {
                if is_quoted { *next == ' ' } else { is_escaped(*next) }
            };
            match c {
                _ if Some(c) == opener => is_quoted = !is_quoted,
                '\\' if let Some((_, next)) = chars.next_if(is_protected) => text.push(next),
                _ => text.push(c),
            }
        }
        Some(Word { text, start, end: chars.peek().map_or(line.len(), |(end, _)| *end) })
    })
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
    match (words(argument, 0).next().filter(is_force), words(argument, 0).last().filter(is_force)) {
        (Some(first), _) => (argument[first.end..].trim(), true),
        (_, Some(last)) => (argument[..last.start].trim(), true),
        _ => (argument, false),
    }
}
