//! The thread of one open file. It analyses that and answers about it, so a slow file holds up no other.

use std::collections::BTreeMap;
use std::rc::Rc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use serde_json::{Value, json};

use super::analysis::Analysed;
use super::requests::{Handler, Question};
use super::state::{Buffer, State};
use super::transport::{Answer, notify, respond};
use crate::language::limits::{MAX_SOURCE_BYTES, Watch};
use crate::program::document::Types;
use crate::program::files::Text;
use crate::program::options::Options;
use crate::system;

/// An idle worker looks this often whether a file that its own loads has changed on the disk.
const DISK_INTERVAL: Duration = Duration::from_secs(1);

/// What the threads share.
#[derive(Clone)]
pub struct Shared(Arc<Mutex<Board>>);

pub struct Board {
    pub state: State,
    /// The requests that wait for an answer, each with the address of its file.
    pub waiting: Vec<(Value, String)>,
    pub workers: BTreeMap<String, Sender<Job>>,
}

pub enum Job {
    /// Something has changed.
    Refresh,
    /// A request is about the files as they were when it came.
    Request { id: Value, handler: Handler, parameters: Value, state: State },
}

impl Shared {
    pub fn new(state: State) -> Shared {
        Shared(Arc::new(Mutex::new(Board { state, waiting: Vec::new(), workers: BTreeMap::new() })))
    }

    pub fn lock(&self) -> MutexGuard<'_, Board> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// A line to a pass, which stops it once `is_wanted` no longer holds.
    fn watch(&self, is_wanted: impl Fn(&Board) -> bool + 'static) -> Watch {
        let (shared, interrupt) = (self.clone(), Arc::<AtomicBool>::default());
        let flag = interrupt.clone();
        let heartbeat = move |_| {
            flag.fetch_or(!is_wanted(&shared.lock()), Ordering::Relaxed);
        };
        Watch { platform: system::platform(), interrupt, heartbeat: Some(Rc::new(heartbeat)) }
    }
}

impl Board {
    /// A request gets one answer, so this does nothing after it has been cancelled.
    pub fn settle(&mut self, id: &Value, answer: Answer) {
        if let Some(index) = self.waiting.iter().position(|(waiting, _)| waiting == id) {
            self.waiting.remove(index);
            respond(id, answer);
        }
    }

    fn awaits(&self, id: &Value) -> bool {
        self.waiting.iter().any(|(waiting, _)| waiting == id)
    }

    pub fn refresh_all(&self) {
        self.workers.values().for_each(|worker| drop(worker.send(Job::Refresh)));
    }
}

pub struct Worker {
    pub shared: Shared,
    pub address: String,
    pub latest: Option<Known>,
}

/// An analysis, and what it was made from.
pub struct Known {
    buffer: Arc<Buffer>,
    options: Arc<Options>,
    analysed: Analysed,
}

impl Worker {
    pub fn serve(mut self, jobs: &Receiver<Job>) {
        loop {
            match jobs.recv_timeout(DISK_INTERVAL) {
                Ok(Job::Request { id, handler, parameters, state }) => {
                    self.answer(id, handler, &parameters, &state)
                }
                Ok(Job::Refresh) | Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => return,
            }
            // A request that is waiting needs its own version first.
            let board = self.shared.lock();
            if board.waiting.iter().all(|(_, address)| *address != self.address) {
                let state = board.state.clone();
                drop(board);
                self.refresh(&state, None);
            }
        }
    }

    fn answer(&mut self, id: Value, handler: Handler, parameters: &Value, state: &State) {
        if self.shared.lock().awaits(&id) {
            self.refresh(state, Some(id.clone()));
        }
        let asked = id.clone();
        let watch = &self.shared.watch(move |board| board.awaits(&asked));
        if let Some(Known { buffer, analysed: file, .. }) =
            self.latest.as_ref().filter(|_| self.shared.lock().awaits(&id))
        {
            let question =
                Question { state, watch, address: &self.address, buffer, file, parameters };
            // A text past the limit was not read, and its diagnostic says so.
            let is_read = file.document.text().len() <= MAX_SOURCE_BYTES;
            let answer = if is_read { handler(&question) } else { Ok(Value::Null) };
            self.shared.lock().settle(&id, answer);
        }
    }

    /// Analyses the file again if it, the options or what it loads have changed.
    fn refresh(&mut self, state: &State, request: Option<Value>) {
        let Some(buffer) = state.buffers.get(&self.address).cloned() else { return };
        let is_edited =
            self.latest.as_ref().is_none_or(|known| !Arc::ptr_eq(&known.buffer, &buffer));
        if !is_edited
            && self.latest.as_ref().is_some_and(|known| {
                Arc::ptr_eq(&known.options, &state.options) && known.analysed.is_current(state)
            })
        {
            return;
        }
        self.latest = None;
        let (address, version) = (self.address.clone(), buffer.clone());
        let watch = self.shared.watch(move |board| {
            board.state.has(&address, &version)
                || request.as_ref().is_some_and(|id| board.awaits(id))
        });
        let mut options = *state.options;
        options.dialect.language = buffer.language;
        let name = buffer
            .path
            .as_deref()
            .and_then(|path| path.file_name()?.to_str())
            .unwrap_or("untitled");
        let text = Text { path: buffer.path.clone(), ..Text::given(name, &buffer.text) };
        let analysed = Analysed::new(text, &self.address, &options, Types::Advisory, state, &watch);
        if watch.interrupt.load(Ordering::Relaxed) {
            return;
        }
        // An old version of a file, as in a diff, has no folder to load from, and nobody can mend it.
        let is_live = buffer.path.is_some() || !self.address.starts_with("git");
        let found = analysed.document.diagnostics.iter().filter(|_| is_live);
        let diagnostics: Value = found.map(|found| analysed.diagnostic(found, state)).collect();
        let board = self.shared.lock();
        if board.state.has(&self.address, &buffer) {
            publish(&self.address, &buffer.version, diagnostics);
        }
        if is_edited {
            board.refresh_all();
        }
        self.latest = Some(Known { buffer, options: state.options.clone(), analysed });
    }
}

pub fn publish(address: &str, version: &Value, diagnostics: Value) {
    let mut news = json!({ "uri": address, "diagnostics": diagnostics });
    if !version.is_null() {
        news["version"] = version.clone();
    }
    notify("textDocument/publishDiagnostics", news);
}
