//! Between our places and diagnostics and the protocol's.

use std::path::{Path, PathBuf};

use line_index::{LineIndex, TextSize, WideEncoding};
use lsp_types::{DiagnosticRelatedInformation, DiagnosticSeverity, Location, Position, Range, Uri};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

use crate::language::term::Span;
use crate::render::Diagnostic;
use crate::render::messages::editing;

/// The byte offset of a position. One past the end of its line or of the text means that end.
pub fn offset(text: &str, Position { line, character }: Position) -> usize {
    let start: usize = text.split_inclusive('\n').take(line as usize).map(str::len).sum();
    let mut units = 0;
    let before = text[start..].chars().take_while(|&c| {
        units += c.len_utf16();
        c != '\n' && units <= character as usize
    });
    start + before.map(char::len_utf8).sum::<usize>()
}

pub fn range(lines: &LineIndex, span: Span) -> Range {
    let position = |offset: u32| {
        let place = lines.try_line_col(TextSize::new(offset).min(lines.len()));
        let wide = place.and_then(|place| lines.to_wide(WideEncoding::Utf16, place));
        wide.map_or(Position::default(), |wide| Position::new(wide.line, wide.col))
    };
    Range::new(position(span.start), position(span.end))
}

pub fn path_of(uri: &Uri) -> Option<PathBuf> {
    let rest = uri.as_str().strip_prefix("file:")?;
    let rest = rest
        .strip_prefix("//localhost")
        .or(rest.strip_prefix("//").filter(|rest| rest.starts_with('/')))
        .unwrap_or(rest);
    let path = percent_decode_str(rest).decode_utf8().ok()?;
    let has_drive = cfg!(windows) && path.as_bytes().get(2) == Some(&b':');
    Some(path[usize::from(has_drive)..].into())
}

pub fn uri_of(path: &Path) -> Option<Uri> {
    const ESCAPED: &AsciiSet =
        &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b'~');
    let mut path = path.to_str()?.to_string();
    if cfg!(windows) {
        path = format!("/{}", path.trim_start_matches(r"\\?\").replace('\\', "/"));
    }
    format!("file://{}", utf8_percent_encode(&path, ESCAPED)).parse().ok()
}

pub fn diagnostic(
    found: &Diagnostic,
    locate: impl Fn(Span) -> Option<Location>,
) -> lsp_types::Diagnostic {
    let related = found.labels.iter().skip(1).filter_map(|label| {
        Some(DiagnosticRelatedInformation {
            location: locate(label.span)?,
            message: label.text.clone(),
        })
    });
    lsp_types::Diagnostic {
        range: found.span().and_then(&locate).map(|place| place.range).unwrap_or_default(),
        severity: Some(match found.kind {
            Some(_) => DiagnosticSeverity::ERROR,
            None if found.is_note => DiagnosticSeverity::HINT,
            None => DiagnosticSeverity::WARNING,
        }),
        code: Some(lsp_types::NumberOrString::String(found.code.to_string())),
        source: Some("lambdaplus".into()),
        message: editing::as_plain_text(found),
        related_information: Some(related.collect()),
        ..Default::default()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn positions_count_utf16_and_stop_at_the_end() {
        let at = |line, character| offset("𝜆x\ny", Position::new(line, character));
        assert_eq!(
            [at(0, 1), at(0, 2), at(0, 3), at(0, 99), at(1, 1), at(7, 7)],
            [0, 4, 5, 5, 7, 7]
        );
    }

    #[cfg(unix)]
    #[test]
    fn a_path_survives_being_a_uri() {
        let path = Path::new("/a b/λ#1%.lp");
        assert_eq!(path_of(&uri_of(path).unwrap()).unwrap(), path);
    }
}
