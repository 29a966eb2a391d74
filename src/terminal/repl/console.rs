//! The host that a session has when it runs as a process.

use std::cell::RefCell;
use std::io::{self, IsTerminal};
use std::path::Path;
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use terminal_size::{Height, Width, terminal_size_of};

use super::ctrl_c::{CtrlC, OnCtrlC};
use super::editor::{Editor, Response};
use super::output::{Streams, is_dumb};
use super::pipe::PipedInput;
use crate::language::limits::{Stop, Watch};
use crate::language::syntax::Sources;
use crate::program::files::Files;
use crate::program::options::Color;
use crate::render::{Diagnostic, ErrorKind, Palette, Screen, Size, report};
use crate::session::{Host, Session, Status};
use crate::system::signals::{catch_termination, end_by_interrupt};
use crate::system::{self, Disk};

/// A long result is written in pieces of this size, with a look at Ctrl-C between them.
const PIECE_BYTES: usize = 2048;

pub struct Console {
    output: Rc<RefCell<Streams>>,
    stdout: Stream,
    stderr: Stream,
    color: Color,
    interrupt: Arc<AtomicBool>,
    ctrl_c: CtrlC,
    editor: Option<Editor>,
    piped_input: PipedInput,
}

/// What is decided once about an output stream.
#[derive(Clone, Copy)]
struct Stream {
    is_terminal: bool,
    takes_color: bool,
}

impl Stream {
    fn new(stream: impl IsTerminal) -> Stream {
        let is_terminal = stream.is_terminal();
        let is_declined = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
        let is_plain = std::env::var_os("CLICOLOR").is_some_and(|value| value == "0");
        let is_forced = std::env::var_os("CLICOLOR_FORCE")
            .is_some_and(|value| !value.is_empty() && value != "0");
        Stream {
            is_terminal,
            takes_color: !is_declined && (is_forced || (is_terminal && !is_dumb() && !is_plain)),
        }
    }

    /// The size is asked for each time, since a window can change.
    fn screen(self, color: Color, measure: impl Fn() -> Option<(Width, Height)>) -> Screen {
        let is_on = if color == Color::Auto { self.takes_color } else { color == Color::Always };
        let palette = Palette { is_on };
        if !self.is_terminal {
            return Screen { size: None, palette };
        }
        let (Width(columns), Height(rows)) = measure().unwrap_or((Width(80), Height(24)));
        let size = Size { columns: usize::from(columns).max(20), rows: usize::from(rows).max(6) };
        Screen { size: Some(size), palette }
    }
}

impl Console {
    /// Also takes over Ctrl-C, so a process has one console.
    pub fn new(color: Color) -> Console {
        // An older console shows escape codes as text until it is told otherwise.
        #[cfg(windows)]
        let _ = colored::control::set_virtual_terminal(true);
        let ctrl_c = CtrlC::take_over();
        Console {
            output: Rc::new(RefCell::new(Streams::new())),
            stdout: Stream::new(io::stdout()),
            stderr: Stream::new(io::stderr()),
            color,
            interrupt: ctrl_c.flag(),
            ctrl_c,
            editor: None,
            piped_input: PipedInput::new(),
        }
    }

    pub fn watch(&self) -> Watch {
        let output = self.output.clone();
        Watch {
            platform: system::platform(),
            interrupt: self.interrupt.clone(),
            heartbeat: Some(Rc::new(move |elapsed| output.borrow_mut().heartbeat(elapsed))),
        }
    }

    pub fn set_color(&mut self, color: Color) {
        self.color = color;
    }

    pub fn keep_running_on_interrupt(&self) {
        self.ctrl_c.set(OnCtrlC::StopInput);
    }

    /// Gives an interrupted run a moment to list its calls before the process ends.
    pub fn report_before_ending_on_interrupt(&self) {
        self.ctrl_c.set(OnCtrlC::ReportAndEnd);
    }

    /// Ends the process if Ctrl-C was pressed and was meant to end it.
    pub fn end_if_interrupted(&mut self) {
        if self.ctrl_c.is_ending() {
            self.flush();
            end_by_interrupt();
        }
    }

    /// For a command that must clean up, also when it is terminated or its terminal is closed.
    pub fn keep_running_on_any_signal(&self) {
        self.keep_running_on_interrupt();
        catch_termination(&self.interrupt);
    }

    /// For a command whose exit code is a verdict, which must be reached even if nobody reads on.
    pub fn outlive_reader(&self) {
        self.output.borrow_mut().outlives_reader = true;
    }

    /// Tells the person at the terminal something that is no result.
    pub fn say(&mut self, line: &str) {
        let mut output = self.output.borrow_mut();
        let line = format!("{line}\n");
        if self.stdout.is_terminal {
            output.write(line.as_bytes());
        } else {
            output.write_error(&line);
        }
    }

    /// Prints the report of a subcommand.
    pub fn show(&mut self, text: &str) -> Status {
        self.print(text).map_err(|_| ErrorKind::Interrupted)
    }

    /// Reports an error that points into no source.
    pub fn fail(&mut self, diagnostic: &Diagnostic) -> ErrorKind {
        self.report(diagnostic, &Sources::default());
        diagnostic.failure()
    }

    pub(super) fn next_piped_line(&mut self) -> Result<Option<String>, Diagnostic> {
        if self.piped_input.may_wait() {
            self.flush();
        }
        self.piped_input.next_line()
    }

    pub(super) fn read_entry(&mut self, prompt: &str, session: &mut Session) -> Response {
        self.read(prompt, Some(session))
    }

    fn read(&mut self, prompt: &str, session: Option<&mut Session>) -> Response {
        self.flush();
        let palette = self.screen().palette;
        let editor = self.editor.get_or_insert_with(|| Editor::new(self.interrupt.clone()));
        let line = match session {
            Some(session) => editor.read_entry(prompt, session, palette),
            None => editor.read_answer(prompt),
        };
        // A Ctrl-C from before this line was not meant for it.
        self.interrupt.store(false, Ordering::Relaxed);
        line
    }
}

impl Host for Console {
    fn screen(&self) -> Screen {
        self.stdout.screen(self.color, || terminal_size_of(io::stdout()))
    }

    fn print(&mut self, text: &str) -> Result<(), Stop> {
        let mut output = self.output.borrow_mut();
        let mut rest = text;
        while !rest.is_empty() {
            if self.interrupt.load(Ordering::Relaxed) {
                // The text may have stopped in the middle of a colour.
                output.write(if self.screen().palette.is_on { b"\x1b[0m\n" } else { b"\n" });
                return Err(Stop::Interrupted);
            }
            let piece;
            (piece, rest) = rest.split_at(rest.floor_char_boundary(PIECE_BYTES));
            output.write(piece.as_bytes());
            if self.stdout.is_terminal {
                output.flush();
            }
        }
        Ok(())
    }

    fn report(&mut self, diagnostic: &Diagnostic, sources: &Sources) {
        let mut output = self.output.borrow_mut();
        if diagnostic.kind == Some(ErrorKind::Interrupted) {
            output.clear_line();
        }
        output.write_error(&report(
            diagnostic,
            sources,
            self.stderr.screen(self.color, || terminal_size_of(io::stderr())),
        ));
        drop(output);
        if diagnostic.kind == Some(ErrorKind::Interrupted) {
            self.end_if_interrupted();
        }
    }

    fn flush(&mut self) {
        let mut output = self.output.borrow_mut();
        output.clear_status();
        output.flush();
    }

    fn edit(&mut self, path: &Path, line: Option<usize>) -> Result<(), Diagnostic> {
        self.flush();
        super::external::edit(path, line)?;
        // A Ctrl-C in the editor was not meant for us.
        self.interrupt.store(false, Ordering::Relaxed);
        Ok(())
    }

    fn files(&self) -> &dyn Files {
        &Disk
    }

    fn is_watched(&self) -> bool {
        self.stderr.is_terminal
    }

    fn is_interactive(&self) -> bool {
        self.stdout.is_terminal && io::stdin().is_terminal()
    }

    fn ask(&mut self, prompt: &str) -> Option<String> {
        if !io::stdin().is_terminal() {
            return self.next_piped_line().ok()?;
        }
        if let Response::Entry(answer) = self.read(prompt, None) { Some(answer) } else { None }
    }
}
