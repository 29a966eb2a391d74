//! Between our places and files and the protocol's positions and addresses.

use std::path::{Path, PathBuf};

use line_index::{LineIndex, TextSize, WideEncoding};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};
use serde_json::{Value, json};

use crate::language::term::Span;

/// Both count from 0, and a character is a UTF-16 unit.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Position {
    pub line: u32,
    pub character: u32,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Range {
    pub start: Position,
    pub end: Position,
}

impl Position {
    pub fn read(value: &Value) -> Option<Position> {
        let field = |name| Some(value[name].as_u64()?.min(u32::MAX.into()) as u32);
        Some(Position { line: field("line")?, character: field("character")? })
    }

    /// Its byte offset. One past the end of its line or of the text means that end.
    pub fn offset_in(self, text: &str) -> usize {
        let ends =
            text.match_indices(['\r', '\n']).filter(|(at, _)| !text[*at..].starts_with("\r\n"));
        let mut starts = [0].into_iter().chain(ends.map(|(at, _)| at + 1));
        let (start, mut units) = (starts.nth(self.line as usize).unwrap_or(text.len()), 0);
        let before = text[start..].chars().take_while(|&c| {
            units += c.len_utf16();
            !matches!(c, '\r' | '\n') && units <= self.character as usize
        });
        start + before.map(char::len_utf8).sum::<usize>()
    }
}

impl Range {
    pub fn read(value: &Value) -> Option<Range> {
        let [first, second] = [Position::read(&value["start"])?, Position::read(&value["end"])?];
        Some(Range { start: first.min(second), end: first.max(second) })
    }

    pub fn of(span: Span, lines: &LineIndex) -> Range {
        let position = |offset: u32| {
            let place = lines.try_line_col(TextSize::new(offset).min(lines.len()));
            let wide = place.and_then(|place| lines.to_wide(WideEncoding::Utf16, place));
            wide.map_or(Position::default(), |wide| Position {
                line: wide.line,
                character: wide.col,
            })
        };
        Range { start: position(span.start), end: position(span.end) }
    }

    pub fn json(self) -> Value {
        let [start, end] =
            [self.start, self.end].map(|at| json!({ "line": at.line, "character": at.character }));
        json!({ "start": start, "end": end })
    }
}

/// Clients differ in what they escape, so any character may also stand for itself.
pub fn path_of(address: &str) -> Option<PathBuf> {
    let rest = address.split_once(':').filter(|(scheme, _)| scheme.eq_ignore_ascii_case("file"))?.1;
    let (host, rest) = rest
        .strip_prefix("//")
        .and_then(|rest| Some(rest.split_at(rest.find('/')?)))
        .unwrap_or(("", rest));
    let path = percent_decode_str(rest).decode_utf8().ok()?;
    let has_drive = cfg!(windows) && path.as_bytes().get(2) == Some(&b':');
    Some(match host {
        "" | "localhost" => path.get(usize::from(has_drive)..)?.into(),
        _ => format!("//{host}{path}").into(),
    })
}

pub fn address_of(path: &Path) -> Option<String> {
    const ESCAPED: &AsciiSet =
        &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b'~');
    let mut path = path.to_str()?.to_string();
    if cfg!(windows) {
        let shared = path.strip_prefix(r"\\?\UNC\").map(String::from);
        path =
            shared.unwrap_or(format!("/{}", path.trim_start_matches(r"\\?\"))).replace('\\', "/");
    }
    Some(format!("file://{}", utf8_percent_encode(&path, ESCAPED)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn positions_count_utf16_and_stop_at_the_end() {
        let at = |line, character| Position { line, character }.offset_in("𝜆x\ny\r\nz\rw");
        assert_eq!([at(0, 1), at(0, 2), at(0, 3), at(0, 99), at(1, 1)], [0, 4, 5, 5, 7]);
        assert_eq!([at(1, 99), at(2, 0), at(3, 0), at(7, 7)], [7, 9, 11, 12]);
    }

    #[cfg(unix)]
    #[test]
    fn a_path_survives_being_an_address() {
        let path = Path::new("/a b/[λ]#1%.lp");
        for address in [&address_of(path).unwrap(), "FILE://localhost/a b/[λ]#1%.lp"] {
            assert_eq!(path_of(address).unwrap(), path);
        }
    }
}
