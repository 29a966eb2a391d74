//! Source texts: decoding them as people save them, and keeping them for error messages.

use std::cell::OnceCell;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::term::{SourceId, Span};

/// A file or an input.
pub struct Source {
    pub name: String,
    pub text: String,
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
        Source { name, text, first_line, line_ends: OnceCell::new() }
    }

    /// `name:line:column`
    pub fn place(&self, offset: usize) -> String {
        let Location { line, column } = self.locate(offset);
        format!("{}:{line}:{column}", self.name)
    }

    pub fn locate(&self, offset: usize) -> Location {
        let before = &self.text[..self.text.floor_char_boundary(offset)];
        let line_ends = self
            .line_ends
            .get_or_init(|| self.text.match_indices('\n').map(|(end, _)| end).collect());
        let line = self.first_line + line_ends.partition_point(|&end| end < offset);
        Location { line, column: 1 + before.chars().rev().take_while(|&c| c != '\n').count() }
    }
}

/// Every source of a session. They stay, because a later error may point into any of them.
#[derive(Default)]
pub struct Sources(Vec<Source>);

impl Sources {
    /// Gives the span of the whole text.
    pub fn add(&mut self, source: Source) -> Span {
        let whole = Span::new(SourceId(self.0.len() as u32), 0..source.text.len());
        self.0.push(source);
        whole
    }

    pub fn get(&self, id: SourceId) -> Option<&Source> {
        self.0.get(id.0 as usize)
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
        self.get(span.source).map_or(1, |source| source.locate(span.start as usize).line)
    }

    /// The text at `span`, which is empty for a term that stands nowhere.
    pub fn slice(&self, span: Span) -> &str {
        self.text(span.source).get(span.range()).unwrap_or("")
    }
}

/// Turns a file's bytes into text with `\n` line ends, or gives `None` for a binary file.
pub fn decode(bytes: &[u8]) -> Option<String> {
    let text = match (bytes, Encoding::for_bom(bytes).map(|(encoding, _)| encoding)) {
        ([0xff, 0xfe, 0, 0, rest @ ..], _) => utf32(rest, u32::from_le_bytes),
        ([0, 0, 0xfe, 0xff, rest @ ..], _) => utf32(rest, u32::from_be_bytes),
        (_, marked) => match marked.or_else(|| unmarked_utf16(bytes)) {
            Some(utf16) if utf16 != encoding_rs::UTF_8 => utf16.decode(bytes).0.into_owned(),
            _ => utf8_or_windows_1252(bytes),
        },
    };
    // DOS editors end a file with Ctrl-Z.
    let text = text.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}');
    (!text.contains('\0')).then(|| with_plain_line_ends(text))
}

pub fn with_plain_line_ends(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n")
}

/// Programs are mostly ASCII, so in UTF-16 most of their odd or of their even bytes are zero.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let sample = &bytes[..bytes.len().min(4096)];
    let zeros = |parity| sample.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    let (even, odd) = (zeros(0), zeros(1));
    let plausible = bytes.len().is_multiple_of(2) && even.max(odd) * 4 > sample.len();
    plausible.then_some(if odd > even { UTF_16LE } else { UTF_16BE })
}

/// Decides byte by byte, since one comment in an old code page should not garble a `λ` elsewhere.
fn utf8_or_windows_1252(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.push_str(&WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0);
    }
    text
}

fn utf32(bytes: &[u8], code: fn([u8; 4]) -> u32) -> String {
    let (units, _) = bytes.as_chunks();
    units.iter().map(|&unit| char::from_u32(code(unit)).unwrap_or('\0')).collect()
}
