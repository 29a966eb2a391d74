//! Standard input where it is no terminal. The prompt's inputs and the answers to `:why` share it.

use std::collections::VecDeque;
use std::io::{self, BufRead, BufReader, Read, Stdin};

use crate::language::limits::MAX_SOURCE_BYTES;
use crate::language::syntax::decode;
use crate::program::files::{Text, decode_text};
use crate::render::Diagnostic;
use crate::render::messages::files;
use crate::system::Disk;

pub struct PipedInput {
    stdin: BufReader<Stdin>,
    /// Lines that have been decoded and not yet taken.
    lines: VecDeque<String>,
}

impl PipedInput {
    pub fn new() -> PipedInput {
        PipedInput { stdin: BufReader::new(io::stdin()), lines: VecDeque::new() }
    }

    /// Whether the next line has yet to come.
    pub fn may_wait(&self) -> bool {
        self.lines.is_empty() && self.stdin.buffer().is_empty()
    }

    pub fn next_line(&mut self) -> Result<Option<String>, Diagnostic> {
        if self.lines.is_empty()
            && let Some(text) = read_lines(&mut self.stdin)?
        {
            self.lines
                .extend(text.strip_suffix('\n').unwrap_or(&text).split('\n').map(String::from));
        }
        Ok(self.lines.pop_front())
    }
}

pub fn read_stream(name: &str, stream: impl Read) -> Result<Text, Diagnostic> {
    let bytes = Disk::read_stream(stream).map_err(|error| files::unreadable(name, &error, None))?;
    decode_text(name, &bytes)
}

/// The next line, or all that is left if it is in UTF-16, where a byte `\n` does not end one.
fn read_lines(stdin: &mut impl BufRead) -> Result<Option<String>, Diagnostic> {
    let mut bytes = Vec::new();
    let mut longest = stdin.by_ref().take(MAX_SOURCE_BYTES as u64 + 1);
    longest
        .read_until(b'\n', &mut bytes)
        .map_err(|error| files::unreadable("standard input", &error, None))?;
    if bytes.contains(&0) || bytes.starts_with(b"\xff\xfe") {
        return read_stream("standard input", bytes.chain(stdin)).map(|text| Some(text.text));
    }
    if bytes.len() > MAX_SOURCE_BYTES && !bytes.ends_with(b"\n") {
        // The session refuses this much, and the rest of the line must not pass for the next.
        let _ = stdin.skip_until(b'\n');
    }
    Ok(if bytes.is_empty() { None } else { decode(&bytes) })
}
