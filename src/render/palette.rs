//! Colour. Escape codes have no width, so a piece of text is measured before it is painted.

use std::ops::Range;

use colored::Colorize;

use crate::language::syntax::{Class, Language, tokenize};
use crate::language::term::SourceId;

/// Whether one stream takes colour.
#[derive(Clone, Copy, Debug, Default)]
pub struct Palette {
    pub is_on: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Style {
    Keyword,
    Literal,
    Faint,
    Strong,
    Command,
    Rule,
    Error,
    Warning,
    Hint,
    Mark,
}

impl Palette {
    pub fn paint(self, style: Style, text: &str) -> String {
        if !self.is_on || text.is_empty() {
            return text.into();
        }
        // `colored` would decide by standard output alone. Each palette decides for its own stream.
        colored::control::set_override(true);
        match style {
            Style::Keyword => text.magenta(),
            Style::Literal => text.cyan(),
            Style::Faint => text.dimmed(),
            Style::Strong => text.bold(),
            Style::Command => text.blue().bold(),
            Style::Rule => text.green(),
            Style::Error => text.red().bold(),
            Style::Warning => text.yellow().bold(),
            Style::Hint => text.cyan().bold(),
            Style::Mark => text.yellow().bold().underline(),
        }
        .to_string()
    }

    /// Source text, coloured by its tokens.
    pub fn code(self, text: &str, language: Language) -> String {
        self.code_with_marks(text, 0..text.len(), language, &[])
    }

    /// `text[range]` coloured by its tokens, of which those that start at `marks` stand out.
    pub fn code_with_marks(
        self,
        text: &str,
        range: Range<usize>,
        language: Language,
        marks: &[usize],
    ) -> String {
        if !self.is_on {
            return text[range].into();
        }
        let mut painted = String::new();
        let mut done = range.start;
        for token in tokenize(text, range.clone(), SourceId(0), language) {
            let at = token.span.range();
            let style = match Class::of(token, text) {
                _ if marks.contains(&at.start) => Style::Mark,
                Some(Class::Literal) => Style::Literal,
                Some(Class::Comment) => Style::Faint,
                Some(Class::Command) => Style::Command,
                Some(Class::Keyword) => Style::Keyword,
                _ => continue,
            };
            painted.push_str(&text[done..at.start]);
            done = at.end;
            painted.push_str(&self.paint(style, &text[at]));
        }
        painted + &text[done..range.end]
    }
}

pub fn without_colour(painted: &str) -> String {
    let mut pieces = painted.split('\x1b');
    let mut plain = pieces.next().unwrap_or_default().to_string();
    // Each later piece begins with the rest of an escape code, which ends in `m`.
    for piece in pieces {
        if let Some((_, text)) = piece.split_once('m') {
            plain += text;
        }
    }
    plain
}
