//! Files, lines and columns as the client writes them.

use std::path::PathBuf;

use super::protocol::{InitializeArguments, Source};
use crate::language::syntax::{self, Sources};
use crate::language::term::SourceId;
use crate::terminal::lsp::{path_of, uri_of};

#[derive(Clone, Copy)]
pub struct Conventions {
    first_line: usize,
    first_column: usize,
    has_uris: bool,
}

pub struct Position {
    pub line: usize,
    pub column: usize,
}

impl Default for Conventions {
    fn default() -> Conventions {
        Conventions { first_line: 1, first_column: 1, has_uris: false }
    }
}

impl Conventions {
    pub fn of(client: &InitializeArguments) -> Conventions {
        Conventions {
            first_line: client.lines_start_at1.unwrap_or(true).into(),
            first_column: client.columns_start_at1.unwrap_or(true).into(),
            has_uris: client.path_format.as_deref() == Some("uri"),
        }
    }

    pub fn our_line(self, line: usize) -> usize {
        line.saturating_add(1 - self.first_line)
    }

    /// A column counts UTF-16 units.
    pub fn position(self, source: &syntax::Source, offset: u32) -> Position {
        let line = source.line(offset as usize);
        let start = source.line_range(line).map_or(0, |line| line.start);
        let before = source.text.get(start..offset as usize).unwrap_or_default();
        Position {
            line: line - 1 + self.first_line,
            column: before.encode_utf16().count() + self.first_column,
        }
    }

    /// A source that is no file gets a number, by which the client asks for its text.
    pub fn source(self, id: SourceId, sources: &Sources) -> Option<Source> {
        let source = sources.get(id)?;
        let Some(path) = &source.path else {
            return Some(Source {
                name: Some(source.name.clone()),
                path: None,
                source_reference: Some(id.0 + 1),
            });
        };
        let path = std::path::absolute(path).ok()?;
        Some(Source {
            name: path.file_name().map(|name| name.to_string_lossy().into()),
            path: if self.has_uris { uri_of(&path) } else { Some(path.to_string_lossy().into()) },
            source_reference: None,
        })
    }
}

/// The file that a path or a URI leads to.
pub fn file_at(written: &str) -> PathBuf {
    let path = path_of(written).unwrap_or_else(|| written.into());
    path.canonicalize().unwrap_or(path)
}
