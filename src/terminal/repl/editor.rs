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
use crate::language::syntax::decode;
use crate::render::Palette;
use crate::session::{Session, SubmitCheck};

/// Lines that were typed during a run reach the editor sooner than this after it starts to read.
const TYPED_AHEAD: Duration = Duration::from_millis(100);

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
struct Enter(Arc<Mutex<Entering>>);

#[derive(Default)]
struct Entering {
    /// How to read the entry, unless a plain answer is being asked for.
    submit_check: Option<SubmitCheck>,
    /// When the editor started to read, if lines may have been waiting for it. The terminal has
    /// turned their Enter into Ctrl-J.
    backlog_since: Option<Instant>,
    /// Whether the last entry was such a line. The editor may have read others with it.
    was_backlog: bool,
}

impl Enter {
    fn set(&self, submit_check: Option<SubmitCheck>) {
        if let Ok(mut state) = self.0.lock() {
            let may_have_backlog = state.was_backlog || has_waiting_input();
            let backlog_since = if may_have_backlog { Some(Instant::now()) } else { None };
            *state = Entering { submit_check, backlog_since, was_backlog: false };
        }
    }
}

#[cfg(unix)]
fn has_waiting_input() -> bool {
    rustix::io::ioctl_fionread(io::stdin()).is_ok_and(|bytes| bytes > 0)
}

#[cfg(not(unix))]
fn has_waiting_input() -> bool {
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
        let mut state = self.0.lock().ok()?;
        let is_ctrl_j = event.get(0) == Some(&KeyEvent::ctrl('J'));
        state.was_backlog =
            is_ctrl_j && state.backlog_since.is_some_and(|since| since.elapsed() < TYPED_AHEAD);
        state.backlog_since = if state.was_backlog { Some(Instant::now()) } else { None };
        let wants_line = is_ctrl_j && !state.was_backlog;
        if let Some(submit_check) = &state.submit_check
            && (wants_line || needs_more(submit_check, context.line()))
        {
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
        self.enter.set(Some(session.submit_check()));
        inner.set_helper(Some(Helper::new(session.vocabulary(), palette)));
        let line = read(inner, prompt);
        if let Response::Entry(entry) = &line {
            self.history.add(entry, inner.history_mut());
        }
        line
    }

    /// One line, with no highlighting, completion or history.
    pub fn read_answer(&mut self, prompt: &str) -> Response {
        let Some(inner) = &mut self.inner else { return self.read_plainly(prompt, None) };
        self.enter.set(None);
        inner.set_helper(None);
        read(inner, prompt)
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
    Ok(editor)
}

fn read(editor: &mut rustyline::Editor<Helper, FileHistory>, prompt: &str) -> Response {
    match editor.readline(prompt) {
        Ok(entry) => Response::Entry(entry),
        Err(ReadlineError::Interrupted | ReadlineError::Signal(_)) => Response::Cancelled,
        Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::InvalidData => {
            to_stderr("\nError: The terminal sent text that is not UTF-8\n");
            Response::Cancelled
        }
        Err(_) => Response::End,
    }
}
