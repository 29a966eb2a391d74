//! What Ctrl-C does to the process.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use super::output::to_stderr;
use crate::system::signals::end_by_interrupt;

/// How long a run has to report its calls. A process that waits for a stream never does.
const TIME_TO_REPORT: Duration = Duration::from_millis(400);

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum OnCtrlC {
    #[default]
    End,
    /// The run stops and lists its calls, and then the process ends. A second Ctrl-C ends it at once.
    ReportAndEnd,
    /// Only the current input stops.
    StopInput,
}

#[derive(Clone, Default)]
pub struct CtrlC {
    reaction: Arc<Mutex<OnCtrlC>>,
    /// What a running pass looks at.
    flag: Arc<AtomicBool>,
    is_ending: Arc<AtomicBool>,
}

impl CtrlC {
    pub fn take_over() -> CtrlC {
        let ctrl_c = CtrlC::default();
        let handler = ctrl_c.clone();
        // This fails, as it should, if the parent has the process ignore Ctrl-C.
        let _ = ctrlc::try_set_handler(move || handler.react());
        ctrl_c
    }

    pub fn flag(&self) -> Arc<AtomicBool> {
        self.flag.clone()
    }

    pub fn set(&self, reaction: OnCtrlC) {
        *self.reaction.lock().unwrap_or_else(PoisonError::into_inner) = reaction;
    }

    pub fn is_ending(&self) -> bool {
        self.is_ending.load(Ordering::Relaxed)
    }

    fn react(&self) {
        let reaction = *self.reaction.lock().unwrap_or_else(PoisonError::into_inner);
        if reaction == OnCtrlC::End || self.is_ending() {
            end();
        }
        if reaction == OnCtrlC::ReportAndEnd {
            self.is_ending.store(true, Ordering::Relaxed);
            let timer = std::thread::Builder::new().spawn(|| {
                std::thread::sleep(TIME_TO_REPORT);
                end();
            });
            if timer.is_err() {
                end();
            }
        }
        self.flag.store(true, Ordering::Relaxed);
    }
}

fn end() -> ! {
    to_stderr("\nInterrupted\n");
    end_by_interrupt()
}
