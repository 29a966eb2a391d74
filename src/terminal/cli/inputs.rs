//! The programs that a call names, and the options for each.

use std::io;
use std::path::Path;
use std::time::Duration;

use crate::language::syntax::Language;
use crate::program::files::{Text, read_file};
use crate::program::options::Options;
use crate::render::Reply;
use crate::system::Disk;
use crate::terminal::repl::read_stream;

/// Reads the value of a `--timeout`.
pub fn seconds(word: &str) -> Result<Duration, &'static str> {
    let duration = word.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    match duration {
        Some(duration) if !duration.is_zero() => Ok(duration),
        _ => Err("expected a number above 0"),
    }
}

/// The options that hold for every file of a call.
#[derive(Clone, Copy)]
pub struct CallOptions {
    pub options: Options,
    /// It overrules the extensions of files.
    pub language: Option<Language>,
}

impl CallOptions {
    pub fn for_file(self, path: &Path) -> Options {
        let mut options = self.options;
        options.dialect.language = self.language.or(Language::of_path(path)).unwrap_or_default();
        options
    }
}

/// A program from a file, or for `-` from standard input.
pub fn read_program(path: &Path) -> Reply<Text> {
    if path == Path::new("-") { read_stream("stdin", io::stdin()) } else { read_file(&Disk, path) }
}
