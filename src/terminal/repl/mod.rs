//! The terminal: standard streams, the line editor and the loops that feed a session.

mod console;
mod ctrl_c;
mod editor;
mod external;
mod helper;
mod history;
mod output;
mod paths;

use std::io::{self, BufRead, BufReader, IsTerminal, Read};

use crate::language::limits::MAX_SOURCE_BYTES;
use crate::language::syntax::decode;
use crate::program::files::{Text, decode_text};
use crate::render::messages::files;
use crate::render::{Diagnostic, Style};
use crate::session::{Host, Session, Status};
use crate::system::Disk;
use editor::Response;

pub use console::Console;

/// Runs the session on standard input until that ends.
pub fn run(session: &mut Session, console: &mut Console) -> Status {
    if !io::stdin().is_terminal() {
        console.report_before_ending_on_interrupt();
        return read_pipe(session, console);
    }
    console.keep_running_on_interrupt();
    let banner = format!(
        "lambdaplus {}. Type :help for help, and Ctrl-D to leave.",
        env!("CARGO_PKG_VERSION")
    );
    console.say(&console.screen().palette.paint(Style::Faint, &banner));
    while !session.has_quit() {
        console.set_color(session.options.color);
        let prompt = format!("{}> ", session.options.dialect.language.title());
        // An error has been shown by the time it is returned, and the session goes on.
        let _ = match console.read_entry(&prompt, session) {
            Response::Entry(entry) => session.submit(&entry, console),
            Response::Cancelled => Ok(()),
            Response::End => break,
        };
    }
    Ok(())
}

/// Runs each input as soon as its last line has come, and gives the first error.
fn read_pipe(session: &mut Session, console: &mut Console) -> Status {
    let mut stdin = BufReader::new(io::stdin());
    let mut status = Ok(());
    while !session.has_quit() {
        if stdin.buffer().is_empty() {
            console.flush();
        }
        let text = match read_lines(&mut stdin) {
            Ok(Some(text)) => text,
            Ok(None) => return status.and(session.finish(console)),
            Err(diagnostic) => return status.and(Err(console.fail(&diagnostic))),
        };
        for line in text.strip_suffix('\n').unwrap_or(&text).split('\n') {
            if session.has_quit() {
                break;
            }
            status = status.and(session.feed_line(line, console));
            console.set_color(session.options.color);
        }
    }
    status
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
