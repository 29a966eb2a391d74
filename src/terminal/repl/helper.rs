//! Highlighting, completion and hints while a line is edited.

use std::borrow::Cow;
use std::cell::Cell;

use rustyline::Context;
use rustyline::completion::{Completer, Pair};
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::hint::{Hinter, HistoryHinter};
use rustyline::validate::Validator;

use super::editor::has_waiting_input;
use super::paths;
use crate::language::syntax::{Language, tokenize};
use crate::language::term::SourceId;
use crate::program::commands::program_start;
use crate::render::{Palette, Style, harmless};
use crate::session::{Completions, Vocabulary};

/// A longer entry is not coloured, since each key would colour all of it again.
const LONGEST_HIGHLIGHTED: usize = 20_000;

pub struct Helper {
    vocabulary: Vocabulary,
    palette: Palette,
    /// Off for the last drawing of an entry, which stays on the screen.
    marks_brackets: Cell<bool>,
    /// The brackets that are marked on the screen.
    marked: Cell<Option<[usize; 2]>>,
}

impl Helper {
    pub fn new(vocabulary: Vocabulary, palette: Palette) -> Helper {
        Helper { vocabulary, palette, marks_brackets: Cell::new(true), marked: Cell::new(None) }
    }

    fn marks(&self, entry: &str, cursor: usize) -> Option<[usize; 2]> {
        if !self.marks_brackets.get() {
            return None;
        }
        bracket_pair(entry, code_start(entry), cursor, self.vocabulary.language)
    }
}

impl rustyline::Helper for Helper {}

/// Enter has a handler of its own, which also indents.
impl Validator for Helper {}

impl Completer for Helper {
    type Candidate = Pair;

    fn complete(
        &self,
        entry: &str,
        cursor: usize,
        _: &Context<'_>,
    ) -> rustyline::Result<(usize, Vec<Pair>)> {
        let typed = &entry[..cursor];
        let pair = |word: String| Pair { display: word.clone(), replacement: word };
        // At the start of a later line, Tab indents.
        if typed.rsplit_once('\n').is_some_and(|(_, line)| line.trim().is_empty()) {
            return Ok((cursor, vec![pair("  ".into())]));
        }
        Ok(match self.vocabulary.complete(typed) {
            Completions::Words { start, words } => (start, words.into_iter().map(pair).collect()),
            Completions::Path { start, is_one_word } => {
                (start, paths::complete(&typed[start..], is_one_word))
            }
        })
    }
}

impl Hinter for Helper {
    type Hint = String;

    /// Without colour, a hint could not be told from what was typed.
    fn hint(&self, entry: &str, cursor: usize, context: &Context<'_>) -> Option<String> {
        if !self.palette.is_on || is_being_pasted(entry) {
            return None;
        }
        let rest = HistoryHinter::new().hint(entry, cursor, context)?;
        rest.lines().next().filter(|line| !line.is_empty()).map(harmless)
    }
}

impl Highlighter for Helper {
    fn highlight<'l>(&self, entry: &'l str, cursor: usize) -> Cow<'l, str> {
        // A pasted escape code must not reach the terminal. The editor gives it no width.
        let is_control = |c: char| c.is_control() && !matches!(c, '\n' | '\t');
        if entry.contains(is_control) {
            return entry.replace(is_control, "").into();
        }
        if entry.len() > LONGEST_HIGHLIGHTED {
            return entry.into();
        }
        let start = code_start(entry);
        let language = self.vocabulary.language;
        let marks = self.marks(entry, cursor);
        self.marked.set(marks);
        let code = self.palette.code_with_marks(
            entry,
            start..entry.len(),
            language,
            marks.as_ref().map_or(&[], |marks| marks),
        );
        let (command, options) = entry[..start].split_at(entry[..start].find(' ').unwrap_or(start));
        format!("{}{options}{code}", self.palette.paint(Style::Command, command)).into()
    }

    fn highlight_prompt<'b, 's: 'b, 'p: 'b>(&'s self, prompt: &'p str, _: bool) -> Cow<'b, str> {
        self.palette.paint(Style::Strong, prompt).into()
    }

    fn highlight_hint<'h>(&self, hint: &'h str) -> Cow<'h, str> {
        self.palette.paint(Style::Faint, hint).into()
    }

    fn highlight_char(&self, entry: &str, cursor: usize, kind: CmdKind) -> bool {
        self.marks_brackets.set(kind != CmdKind::ForcedRefresh);
        // Drawing an entry that is taller than the window leaves a copy of it in the scrollback.
        let has_changed =
            || kind == CmdKind::Other || self.marks(entry, cursor) != self.marked.get();
        self.palette.is_on
            && entry.len() <= LONGEST_HIGHLIGHTED
            && !is_being_pasted(entry)
            && has_changed()
    }
}

/// Drawing the entry again is wasted while more keys wait.
fn is_being_pasted(entry: &str) -> bool {
    entry.contains('\n') && has_waiting_input()
}

fn code_start(entry: &str) -> usize {
    program_start(entry).unwrap_or_else(|| entry.find('\n').unwrap_or(entry.len()))
}

/// Where the bracket at or just before the cursor and its partner stand.
fn bracket_pair(
    entry: &str,
    start: usize,
    cursor: usize,
    language: Language,
) -> Option<[usize; 2]> {
    let mut open = Vec::new();
    let mut pairs = Vec::new();
    for token in tokenize(entry, start..entry.len(), SourceId(0), language) {
        if token.kind.closing_bracket().is_some() {
            open.push(token);
        } else if let Some(opener) =
            open.pop_if(|opener| opener.kind.closing_bracket() == Some(token.kind))
        {
            pairs.push([opener.span.start as usize, token.span.start as usize]);
        }
    }
    let pair_at = |offset| pairs.iter().find(|pair| pair.contains(&offset)).copied();
    pair_at(cursor).or_else(|| pair_at(cursor.checked_sub(1)?))
}
