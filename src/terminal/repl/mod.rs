//! The terminal: standard streams, the line editor and the loops that feed a session.

mod console;
mod ctrl_c;
mod editor;
mod external;
mod helper;
mod history;
mod output;
mod paste;
mod paths;
mod pipe;

use std::io::{self, IsTerminal};

use crate::render::Style;
use crate::session::{Host, Session, Status};
use editor::Response;

pub use console::Console;
pub use pipe::read_stream;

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
    let mut status = Ok(());
    while !session.has_quit() {
        match console.next_piped_line() {
            Ok(Some(line)) => status = status.and(session.feed_line(&line, console)),
            Ok(None) => return status.and(session.finish(console)),
            Err(diagnostic) => return status.and(Err(console.fail(&diagnostic))),
        }
        console.set_color(session.options.color);
    }
    status
}
