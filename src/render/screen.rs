//! Fitting text to where it goes.

use std::borrow::Cow;

use textwrap::{Options, WordSeparator, WordSplitter};
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use super::Palette;

/// Where results go.
#[derive(Clone, Copy, Debug, Default)]
pub struct Screen {
    /// `None` for a pipe or a file, which gets everything whole.
    pub size: Option<Size>,
    pub palette: Palette,
}

#[derive(Clone, Copy, Debug)]
pub struct Size {
    pub columns: usize,
    pub rows: usize,
}

impl Screen {
    /// `text` as it is for a pipe, and broken at its spaces for a terminal.
    pub fn wrapped(&self, text: &str, indent: &str) -> String {
        self.size.map_or_else(|| text.into(), |size| size.wrap(text, indent).join("\n"))
    }

    /// The width to lay things out for, where a layout has to be chosen.
    pub fn columns(&self) -> usize {
        self.size.map_or(100, |size| size.columns)
    }
}

impl Size {
    /// Breaks one long line at its spaces. Only a word longer than a line is left for the
    /// terminal to wrap, so that a long number stays one number when it is copied.
    pub fn wrap<'a>(&self, text: &'a str, indent: &'a str) -> Vec<Cow<'a, str>> {
        let options = Options::new(self.columns)
            .subsequent_indent(indent)
            .word_separator(WordSeparator::AsciiSpace)
            .word_splitter(WordSplitter::NoHyphenation)
            .break_words(false);
        textwrap::wrap(text, options)
    }

    /// As many of `lines` as fit on one screen beside a prompt, and whether that is all of them.
    pub fn screenful<'a>(&self, lines: Vec<Cow<'a, str>>) -> (Vec<Cow<'a, str>>, bool) {
        let mut rows_left = self.rows.saturating_sub(4).max(1);
        let mut kept = Vec::new();
        for line in lines {
            let rows = line.width().div_ceil(self.columns).max(1);
            if rows > rows_left {
                if rows_left > 0 {
                    kept.push(fit(&line, rows_left * self.columns).into_owned().into());
                }
                return (kept, false);
            }
            rows_left -= rows;
            kept.push(line);
        }
        (kept, true)
    }
}

/// `text`, cut with `…` if it is wider than `columns`.
pub fn fit(text: &str, columns: usize) -> Cow<'_, str> {
    if text.width() <= columns {
        return text.into();
    }
    let mut width = 0;
    let fitting = text.chars().take_while(|c| {
        width += c.width().unwrap_or(0);
        width < columns
    });
    fitting.chain(['…']).collect::<String>().into()
}

/// A stand-in for any character that a terminal would act on and not show.
pub(super) fn harmless_char(c: char) -> char {
    match c {
        '\n' | '\t' => c,
        '\0'..='\x1f' => char::from_u32(0x2400 + u32::from(c)).unwrap_or('\u{fffd}'),
        '\x7f'..='\u{9f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => '\u{fffd}',
        _ => c,
    }
}

pub fn harmless(text: &str) -> String {
    text.chars().map(harmless_char).collect()
}

/// The longest quotation of source or of a value in a message.
pub const QUOTE_WIDTH: usize = 48;

pub fn one_short_line(source: &str) -> String {
    let words: Vec<&str> = source.split_whitespace().take(QUOTE_WIDTH).collect();
    fit(&words.join(" "), QUOTE_WIDTH).into()
}
