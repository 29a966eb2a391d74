//! Reading what a person types: with rustyline, or plainly on a terminal that cannot edit.

use std::io::{self, BufRead, IsTerminal, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{
    Behavior, Cmd, ColorMode, CompletionType, ConditionalEventHandler, Config, Event, EventContext,
    EventHandler, KeyCode, KeyEvent, Modifiers, RepeatCount,
};
use unicode_width::UnicodeWidthStr;

use super::helper::Helper;
use super::history::{self, History};
use super::output::{is_dumb, to_stderr};
use super::paste::PasteGuard;
use crate::language::syntax::decode;
use crate::render::Palette;
use crate::session::{Session, SubmitCheck};

/// Lines that were typed during a run reach the editor sooner than this after it starts to read.
const TYPED_AHEAD: Duration = Duration::from_millis(100);

/// Each new line redraws all that the editor holds. So a long entry that is pasted without brackets
/// is read in pieces of this many lines.
const LINES_PER_PIECE: usize = 16;

pub enum Response {
    Entry(String),
    Cancelled,
    End,
}

pub struct Editor {
    /// `None` where the terminal cannot edit.
    inner: Option<rustyline::Editor<Helper, FileHistory>>,
    history: History,
    enter: Enter,
    interrupt: Arc<AtomicBool>,
}

/// The keys Enter and Ctrl-J.
#[derive(Clone, Default)]
struct Enter {
    state: Arc<Mutex<Entering>>,
    pastes: PasteGuard,
}

#[derive(Default)]
struct Entering {
    /// How to read the entry, unless a plain answer is being asked for.
    submit_check: Option<SubmitCheck>,
    /// When the editor started to read, if lines may have been waiting for it. The terminal has
    /// turned their Enter into Ctrl-J.
    backlog_since: Option<Instant>,
    /// Whether the last entry was such a line. The editor may have read others with it.
    was_backlog: bool,
    /// The lines of this entry that the editor no longer holds.
    earlier_lines: String,
    /// Whether the editor's text is only one more piece of the entry.
    goes_on: bool,
}

impl Enter {
    fn goes_on(&self) -> bool {
        self.state.lock().is_ok_and(|state| state.goes_on)
    }

    fn set(&self, submit_check: Option<SubmitCheck>, earlier_lines: &str) {
        if let Ok(mut state) = self.state.lock() {
            let may_have_backlog = state.was_backlog || has_waiting_input();
            let backlog_since = if may_have_backlog { Some(Instant::now()) } else { None };
            *state = Entering {
                submit_check,
                backlog_since,
                earlier_lines: earlier_lines.into(),
                ..Entering::default()
            };
        }
    }
}

#[cfg(unix)]
pub fn has_waiting_input() -> bool {
    rustix::io::ioctl_fionread(io::stdin()).is_ok_and(|bytes| bytes > 0)
}

#[cfg(not(unix))]
pub fn has_waiting_input() -> bool {
    false
}

/// Two empty lines submit even an unfinished entry, so that an error can say what it lacks.
fn needs_more(submit_check: &SubmitCheck, entry: &str) -> bool {
    entry.split('\n').rev().take_while(|line| line.trim().is_empty()).count() < 2
        && submit_check.is_unfinished(entry)
}

impl ConditionalEventHandler for Enter {
    fn handle(
        &self,
        event: &Event,
        _: RepeatCount,
        _: bool,
        context: &EventContext,
    ) -> Option<Cmd> {
        if let Some(command) = self.pastes.intercept(event, context.line()) {
            return Some(command);
        }
        let mut state = self.state.lock().ok()?;
        let entry = format!("{}{}", state.earlier_lines, context.line());
        let is_ctrl_j = event.get(0) == Some(&KeyEvent::ctrl('J'));
        state.was_backlog =
            is_ctrl_j && state.backlog_since.is_some_and(|since| since.elapsed() < TYPED_AHEAD);
        state.backlog_since = if state.was_backlog { Some(Instant::now()) } else { None };
        let wants_line = is_ctrl_j && !state.was_backlog;
        if let Some(submit_check) = &state.submit_check
            && (wants_line || needs_more(submit_check, &entry))
        {
            if context.line().lines().count() >= LINES_PER_PIECE && has_waiting_input() {
                state.goes_on = true;
                return Some(Cmd::AcceptLine);
            }
            // The new line starts under the first one's text, and not under the prompt.
            let indent = " ".repeat(submit_check.dialect.language.title().width() + "> ".len());
            return Some(Cmd::Insert(1, format!("\n{indent}")));
        }
        Some(Cmd::AcceptLine)
    }
}

impl Editor {
    pub fn new(interrupt: Arc<AtomicBool>) -> Editor {
        let history = History::locate();
        let enter = Enter::default();
        let inner = if is_dumb() { None } else { line_editor(&enter).ok() };
        let mut editor = Editor { inner, history, enter, interrupt };
        if let Some(inner) = &mut editor.inner {
            editor.history.load(inner.history_mut());
        }
        editor
    }

    pub fn read_entry(
        &mut self,
        prompt: &str,
        session: &mut Session,
        palette: Palette,
    ) -> Response {
        let Some(inner) = &mut self.inner else {
            return self.read_plainly(prompt, Some(&session.submit_check()));
        };
        inner.set_helper(Some(Helper::new(session.vocabulary(), palette)));
        let indent = " ".repeat(prompt.width());
        let mut entry = String::new();
        loop {
            self.enter.set(Some(session.submit_check()), &entry);
            let shown_prompt = if entry.is_empty() { prompt } else { &indent };
            match read(inner, shown_prompt, &self.enter.pastes) {
                Response::Entry(piece) => entry += &piece,
                other => return other,
            }
            if !self.enter.goes_on() {
                self.history.add(&entry, inner.history_mut());
                return Response::Entry(entry);
            }
            entry += &format!("\n{indent}");
        }
    }

    /// One line, with no highlighting, completion or history.
    pub fn read_answer(&mut self, prompt: &str) -> Response {
        let Some(inner) = &mut self.inner else { return self.read_plainly(prompt, None) };
        self.enter.set(None, "");
        inner.set_helper(None);
        read(inner, prompt, &self.enter.pastes)
    }

    /// rustyline can do this too, but it drops an unfinished entry at the end of the input.
    fn read_plainly(&self, prompt: &str, submit_check: Option<&SubmitCheck>) -> Response {
        let mut entry = String::new();
        self.interrupt.store(false, Ordering::Relaxed);
        loop {
            show_prompt(&if entry.is_empty() { prompt.into() } else { " ".repeat(prompt.width()) });
            let mut bytes = Vec::new();
            if !io::stdin().lock().read_until(b'\n', &mut bytes).is_ok_and(|length| length > 0) {
                show_prompt("\n");
                return if entry.is_empty() { Response::End } else { Response::Entry(entry) };
            }
            // The terminal has dropped the line that Ctrl-C was typed in, and the earlier ones go too.
            if self.interrupt.swap(false, Ordering::Relaxed) {
                entry.clear();
            }
            entry += decode(&bytes).unwrap_or_default().trim_end_matches('\n');
            if !submit_check.is_some_and(|submit_check| needs_more(submit_check, &entry)) {
                return Response::Entry(entry);
            }
            entry += "\n ";
        }
    }
}

fn show_prompt(prompt: &str) {
    let mut stdout = io::stdout();
    if stdout.is_terminal() {
        // If the terminal is gone, reading from it fails next.
        let _ = stdout.write_all(prompt.as_bytes()).and_then(|()| stdout.flush());
    } else {
        to_stderr(prompt);
    }
}

fn line_editor(enter: &Enter) -> rustyline::Result<rustyline::Editor<Helper, FileHistory>> {
    let config = Config::builder()
        .completion_type(CompletionType::List)
        .max_history_size(history::LENGTH)?
        // The helper's palette decides about colour.
        .color_mode(ColorMode::Forced)
        .behavior(if io::stdout().is_terminal() { Behavior::Stdio } else { Behavior::PreferTerm })
        .build();
    let mut editor = rustyline::Editor::with_config(config)?;
    for key in [KeyEvent(KeyCode::Enter, Modifiers::NONE), KeyEvent::ctrl('J')] {
        editor.bind_sequence(key, EventHandler::Conditional(Box::new(enter.clone())));
    }
    editor.bind_sequence(KeyEvent(KeyCode::Enter, Modifiers::ALT), Cmd::Newline);
    editor.bind_sequence(Event::Any, EventHandler::Conditional(Box::new(enter.pastes.clone())));
    Ok(editor)
}

fn read(
    editor: &mut rustyline::Editor<Helper, FileHistory>,
    prompt: &str,
    pastes: &PasteGuard,
) -> Response {
    match editor.readline(prompt) {
        Ok(entry) => Response::Entry(entry),
        Err(ReadlineError::Interrupted) if pastes.take_loss() => {
            to_stderr("Error: A part of the paste was lost, so none of it has run\n");
            Response::Cancelled
        }
        Err(ReadlineError::Interrupted | ReadlineError::Signal(_)) => Response::Cancelled,
        Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::InvalidData => {
            to_stderr("\nError: The terminal sent text that is not UTF-8\n");
            Response::Cancelled
        }
        Err(_) => Response::End,
    }
}
