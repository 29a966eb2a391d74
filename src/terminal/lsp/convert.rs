//! Conversion between our spans and paths and the protocol's positions and URIs.

use std::path::{Path, PathBuf};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};
use ropey::Rope;
use serde::{Deserialize, Deserializer, Serialize};

use crate::language::syntax::Utf16Offsets;
use crate::language::term::Span;

/// Both count from 0, and a character is a UTF-16 unit.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct TextPosition {
    #[serde(deserialize_with = "saturating")]
    pub line: u32,
    #[serde(deserialize_with = "saturating")]
    pub character: u32,
}

/// Some clients say "the end" with a number that is too large for the protocol.
fn saturating<'de, D: Deserializer<'de>>(number: D) -> Result<u32, D::Error> {
    Ok(u64::deserialize(number)?.try_into().unwrap_or(u32::MAX))
}

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Serialize)]
pub struct TextRange {
    pub start: TextPosition,
    pub end: TextPosition,
}

impl TextPosition {
    /// Its byte offset in a text with any line ends. A position past the end of its line, or of the
    /// text, means that end.
    pub fn offset_in(self, text: &str) -> usize {
        let mut start = 0;
        for _ in 0..self.line {
            let Some(length) = text[start..].find(['\r', '\n']) else { return text.len() };
            start += length;
            start += if text[start..].starts_with("\r\n") { 2 } else { 1 };
        }
        let line = text[start..].split(['\r', '\n']).next().unwrap_or_default();
        start + Utf16Offsets::of(line).to_byte(self.character as usize)
    }

    /// The same place as `offset_in` gives, counted in characters.
    pub fn index_in(self, text: &Rope) -> usize {
        let Some(line) = text.get_line(self.line as usize) else { return text.len_chars() };
        let line_end = line.chars_at(line.len_chars()).reversed();
        let length = line.len_chars() - line_end.take_while(|c| ['\r', '\n'].contains(c)).count();
        let units = line.len_utf16_cu().min(self.character as usize);
        text.line_to_char(self.line as usize) + line.utf16_cu_to_char(units).min(length)
    }
}

/// Finds the positions of spans in one source, whose lines all end in `\n`.
pub struct PositionIndex {
    line_starts: Vec<usize>,
    offsets: Utf16Offsets,
}

impl PositionIndex {
    pub fn new(text: &str) -> PositionIndex {
        let mut line_starts = vec![0];
        line_starts.extend(text.match_indices('\n').map(|(end, _)| end + 1));
        PositionIndex { line_starts, offsets: Utf16Offsets::of(text) }
    }

    pub fn range(&self, span: Span) -> TextRange {
        TextRange {
            start: self.position(span.start as usize),
            end: self.position(span.end as usize),
        }
    }

    fn position(&self, offset: usize) -> TextPosition {
        let line = self.line_starts.partition_point(|&start| start <= offset) - 1;
        let character =
            self.offsets.to_utf16(offset) - self.offsets.to_utf16(self.line_starts[line]);
        TextPosition { line: line as u32, character: character as u32 }
    }
}

/// The path of a `file:` URI. Clients differ in what they escape, so any character may also stand
/// for itself.
pub fn path_of(uri: &str) -> Option<PathBuf> {
    let (scheme, rest) = uri.split_once(':')?;
    if !scheme.eq_ignore_ascii_case("file") {
        return None;
    }
    let (host, path) = match rest.strip_prefix("//") {
        Some(rest) if let Some(slash) = rest.find('/') => rest.split_at(slash),
        _ => ("", rest),
    };
    let path = percent_decode_str(path).decode_utf8().ok()?;
    if !matches!(host, "" | "localhost") {
        return Some(format!("//{host}{path}").into());
    }
    // `/C:/folder` is `C:/folder`.
    let has_drive = cfg!(windows) && path.as_bytes().get(2) == Some(&b':');
    Some(if has_drive { path.get(1..)?.into() } else { path.as_ref().into() })
}

pub fn uri_of(path: &Path) -> Option<String> {
    const ESCAPED: &AsciiSet =
        &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b'~');
    let mut path = path.to_str()?.to_string();
    if cfg!(windows) {
        path = match path.strip_prefix(r"\\?\UNC\") {
            Some(on_network) => on_network.to_string(),
            None => format!("/{}", path.trim_start_matches(r"\\?\")),
        };
        path = path.replace('\\', "/");
    }
    Some(format!("file://{}", utf8_percent_encode(&path, ESCAPED)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn positions_count_utf16_and_stop_at_the_end() {
        let at = |line, character| TextPosition { line, character }.offset_in("𝜆x\ny\r\nz\rw");
        assert_eq!([at(0, 1), at(0, 2), at(0, 3), at(0, 99), at(1, 1)], [0, 4, 5, 5, 7]);
        assert_eq!([at(1, 99), at(2, 0), at(3, 0), at(7, 7)], [7, 9, 11, 12]);
    }

    #[test]
    fn an_offset_survives_being_a_position() {
        let text = "𝜆x\n\nλ↦y\n";
        let index = PositionIndex::new(text);
        for offset in (0..=text.len()).filter(|&offset| text.is_char_boundary(offset)) {
            assert_eq!(index.position(offset).offset_in(text), offset);
        }
    }

    #[cfg(unix)]
    #[test]
    fn a_path_survives_being_a_uri() {
        let path = Path::new("/a b/[λ]#1%.lp");
        for uri in [&uri_of(path).unwrap(), "FILE://localhost/a b/[λ]#1%.lp"] {
            assert_eq!(path_of(uri).unwrap(), path);
        }
    }
}
