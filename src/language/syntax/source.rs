//! Source texts, kept for error messages.

use std::cell::OnceCell;
use std::ops::Range;
use std::path::PathBuf;
use std::rc::Rc;

use crate::language::term::{SourceId, Span};

/// A file or an input.
pub struct Source {
    pub name: String,
    pub text: String,
    /// The file that it was read from, if any.
    pub path: Option<PathBuf>,
    /// The number of the text's first line, which is not 1 for an input further down a pipe.
    first_line: usize,
    /// Where each line ends, found when the first place is asked for.
    line_ends: OnceCell<Vec<usize>>,
}

/// A place as an editor counts it: from 1, and in characters.
#[derive(Clone, Copy)]
pub struct Location {
    pub line: usize,
    pub column: usize,
}

impl Source {
    pub fn new(name: String, text: String, first_line: usize) -> Source {
        Source { name, text, path: None, first_line, line_ends: OnceCell::new() }
    }

    /// `name:line:column`
    pub fn place(&self, offset: usize) -> String {
        let Location { line, column } = self.locate(offset);
        format!("{}:{line}:{column}", self.name)
    }

    pub fn locate(&self, offset: usize) -> Location {
        let before = &self.text[..self.text.floor_char_boundary(offset)];
        let column = 1 + before.chars().rev().take_while(|&c| c != '\n').count();
        Location { line: self.line(offset), column }
    }

    /// The number of the line that has the byte at `offset`.
    pub fn line(&self, offset: usize) -> usize {
        self.first_line + self.line_ends().partition_point(|&end| end < offset)
    }

    /// The bytes of the line with this number, without its line break.
    pub fn line_range(&self, line: usize) -> Option<Range<usize>> {
        let index = line.checked_sub(self.first_line)?;
        let ends = self.line_ends();
        let start = if index == 0 { 0 } else { ends.get(index - 1)? + 1 };
        Some(start..ends.get(index).copied().unwrap_or(self.text.len()))
    }

    fn line_ends(&self) -> &[usize] {
        self.line_ends.get_or_init(|| self.text.match_indices('\n').map(|(end, _)| end).collect())
    }
}

/// The sources of a session. A later error may point into any that a definition came from.
#[derive(Clone, Default)]
pub struct Sources(Vec<Option<Rc<Source>>>);

impl Sources {
    /// Gives the span of the whole text.
    pub fn add(&mut self, source: Source) -> Span {
        let whole = Span::new(SourceId(self.0.len() as u32), 0..source.text.len());
        self.0.push(Some(Rc::new(source)));
        whole
    }

    pub fn get(&self, id: SourceId) -> Option<&Source> {
        self.0.get(id.0 as usize)?.as_deref()
    }

    /// Frees the sources that are not needed. Their numbers are not given again.
    pub fn keep_only(&mut self, is_needed: impl Fn(SourceId) -> bool) {
        for (number, source) in (0..).zip(&mut self.0) {
            if source.is_some() && !is_needed(SourceId(number)) {
                *source = None;
            }
        }
    }

    #[cfg(test)]
    pub fn count(&self) -> usize {
        self.0.iter().flatten().count()
    }

    /// The whole text of a source.
    pub fn text(&self, id: SourceId) -> &str {
        self.get(id).map_or("", |source| &source.text)
    }

    /// `name:line:column`
    pub fn place(&self, span: Span) -> Option<String> {
        Some(self.get(span.source)?.place(span.start as usize))
    }

    /// The number of the line on which `span` starts.
    pub fn line(&self, span: Span) -> usize {
        self.get(span.source).map_or(1, |source| source.line(span.start as usize))
    }

    /// The text at `span`, which is empty for a term that stands nowhere.
    pub fn slice(&self, span: Span) -> &str {
        self.text(span.source).get(span.range()).unwrap_or("")
    }
}
