//! Whether text that arrives a line at a time is ready to run.

use super::structure::Structure;
use super::{Dialect, Layout, TokenKind, parse, tokenize};
use crate::language::limits::{Budget, Limits, MAX_SOURCE_BYTES, Platform, Watch};
use crate::language::term::SourceId;

/// Up to this length, unfinished text is parsed after every line. Beyond it, it is parsed each
/// time it has doubled, which keeps a long piped program linear.
const ALWAYS_PARSED_BYTES: usize = 4096;

/// Follows one growing text.
pub struct Completeness {
    dialect: Dialect,
    platform: Platform,
    structure: Structure,
    start: usize,
    scanned: usize,
    parsed: usize,
    in_comment: bool,
}

impl Completeness {
    /// For a text whose program begins at byte `start`.
    pub fn new(dialect: Dialect, platform: Platform, start: usize) -> Completeness {
        let structure = Structure::new(dialect.language);
        Completeness {
            dialect,
            platform,
            structure,
            start,
            scanned: start,
            parsed: 0,
            in_comment: false,
        }
    }

    /// Whether `text` is unfinished and could still become right. Each call's text must continue
    /// that of the call before.
    pub fn needs_more(&mut self, text: &str) -> bool {
        if text.len() > MAX_SOURCE_BYTES {
            return false;
        }
        self.scan(text);
        if self.in_comment {
            return true;
        }
        if self.structure.is_empty() || self.structure.is_complete() {
            return false;
        }
        if text.len() > ALWAYS_PARSED_BYTES && text.len() < 2 * self.parsed {
            return true;
        }
        self.parsed = text.len();
        let watch = Watch { platform: self.platform, ..Watch::default() };
        let range = self.start..text.len();
        let budget = Budget::new(Limits::default(), watch);
        let program = parse(text, range, SourceId(0), self.dialect, Layout::File, &budget);
        program.errors.first().is_some_and(|error| error.is_unfinished())
    }

    fn scan(&mut self, text: &str) {
        let mut start = self.scanned;
        self.scanned = text.len();
        if self.in_comment {
            let Some(end) = text[start..].find("*/") else { return };
            start += end + 2;
        }
        self.in_comment = false;
        for token in tokenize(text, start..text.len(), SourceId(0), self.dialect.language) {
            match token.kind {
                TokenKind::Comment => {}
                TokenKind::UnclosedComment => self.in_comment = true,
                TokenKind::DoubleSemicolon => {
                    self.structure = Structure::new(self.dialect.language);
                }
                _ => self.structure.feed(token),
            }
        }
    }
}
