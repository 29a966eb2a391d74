//! Standard output and standard error, and the line that shows a long run to be alive.

use std::io::{self, BufWriter, IsTerminal, Stdout, Write};
use std::process;
use std::time::Duration;

use crate::render::ErrorKind;

/// A run shows that it is alive once it has taken this long.
const PATIENCE: Duration = Duration::from_secs(1);

/// Whether the terminal understands nothing but plain text.
pub fn is_dumb() -> bool {
    std::env::var("TERM").is_ok_and(|term| ["dumb", "cons25", "emacs"].contains(&term.as_str()))
}

pub struct Streams {
    stdout: BufWriter<Stdout>,
    /// Whether a person watches standard error.
    is_watched: bool,
    /// The seconds that the status line shows, while it is there.
    status: Option<u64>,
    pub outlives_reader: bool,
}

impl Streams {
    pub fn new() -> Streams {
        Streams {
            stdout: BufWriter::new(io::stdout()),
            is_watched: io::stderr().is_terminal(),
            status: None,
            outlives_reader: false,
        }
    }

    pub fn write(&mut self, bytes: &[u8]) {
        self.clear_status();
        let result = self.stdout.write_all(bytes);
        self.leave_on_error(result);
    }

    pub fn flush(&mut self) {
        let result = self.stdout.flush();
        self.leave_on_error(result);
    }

    pub fn write_error(&mut self, text: &str) {
        self.flush();
        self.clear_status();
        to_stderr(text);
    }

    /// Called throughout a run. Results so far go out, so a slow phrase holds back no earlier one.
    pub fn heartbeat(&mut self, elapsed: Duration) {
        self.flush();
        let seconds = elapsed.as_secs();
        if !self.is_watched || elapsed < PATIENCE || self.status == Some(seconds) {
            return;
        }
        if !is_dumb() {
            to_stderr(&format!("\r\x1b[KRunning for {seconds} s; Ctrl-C stops it. "));
        } else if self.status.is_none() {
            to_stderr("Still running; Ctrl-C stops it.\n");
        }
        self.status = Some(seconds);
    }

    pub fn clear_status(&mut self) {
        if self.status.take().is_some() && !is_dumb() {
            to_stderr("\r\x1b[K");
        }
    }

    /// Nothing more can be delivered. If the reader has left, as `head` does, that is no error.
    fn leave_on_error(&self, result: io::Result<()>) {
        match result {
            Ok(()) => {}
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => {
                if !self.outlives_reader {
                    process::exit(0)
                }
            }
            Err(error) => {
                to_stderr(&format!("Error: Cannot write the results: {error}\n"));
                process::exit(ErrorKind::Usage.exit_code().into());
            }
        }
    }

    /// Moves past the `^C` that the terminal has echoed.
    pub fn clear_line(&mut self) {
        if self.is_watched {
            self.write_error(if is_dumb() { "\n" } else { "\r\x1b[K" });
        }
    }
}

/// There is nowhere left to report a failure to write an error.
pub fn to_stderr(text: &str) {
    let _ = io::stderr().write_all(text.as_bytes());
}
