//! Keeps the rest of a damaged paste from being run.
//!
//! rustyline reads a bracketed paste in one go. At a byte that is not UTF-8, or if the window is
//! resized, it drops what it has read, and takes the rest for keys. Those are swallowed here.

use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use rustyline::{
    Cmd, ConditionalEventHandler, Event, EventContext, KeyCode, KeyEvent, RepeatCount,
};

/// A key that comes after such a silence was typed, and the paste's end has been lost.
const SILENCE: Duration = Duration::from_secs(1);

#[derive(Clone, Default)]
pub struct PasteGuard(Arc<Mutex<PasteState>>);

#[derive(Default)]
enum PasteState {
    #[default]
    Typing,
    /// A paste has begun, and the entry had this length. If it still has, the paste was dropped.
    Begun { length: usize, last_key: Instant },
    /// A damaged paste has ended, and the user has not been told yet.
    Lost,
}

impl PasteGuard {
    /// What to do about `event`, if it belongs to a damaged paste.
    pub fn intercept(&self, event: &Event, entry: &str) -> Option<Cmd> {
        let mut state = self.0.lock().ok()?;
        let key = event.get(0)?;
        if key.0 == KeyCode::BracketedPasteStart {
            *state = PasteState::Begun { length: entry.len(), last_key: Instant::now() };
            return None;
        }
        let PasteState::Begun { length, last_key } = &mut *state else { return None };
        if entry.len() > *length || last_key.elapsed() > SILENCE || *key == KeyEvent::ctrl('C') {
            *state = PasteState::Typing;
            return None;
        }
        if key.0 == KeyCode::BracketedPasteEnd {
            *state = PasteState::Lost;
            return Some(Cmd::Interrupt);
        }
        *last_key = Instant::now();
        Some(Cmd::Noop)
    }

    /// Whether a damaged paste has just ended.
    pub fn take_loss(&self) -> bool {
        let Ok(mut state) = self.0.lock() else { return false };
        let is_lost = matches!(*state, PasteState::Lost);
        if is_lost {
            *state = PasteState::Typing;
        }
        is_lost
    }
}

impl ConditionalEventHandler for PasteGuard {
    fn handle(
        &self,
        event: &Event,
        _: RepeatCount,
        _: bool,
        context: &EventContext,
    ) -> Option<Cmd> {
        self.intercept(event, context.line())
    }
}
