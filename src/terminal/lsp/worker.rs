//! The threads that analyse the open files and answer requests about them. Each file stays with one
//! thread, so a slow file holds up only the few that share it.

use std::collections::BTreeMap;
use std::rc::Rc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use serde_json::Value;

use super::analysis::Analysed;
use super::protocol::{LspDiagnostic, PublishDiagnostics, RequestParams};
use super::requests::{FileRequest, Handler};
use super::rpc::{RequestId, ResponseResult, notify, respond};
use super::state::{Buffer, ClientState};
use crate::language::limits::{MAX_SOURCE_BYTES, Watch};
use crate::program::document::Types;
use crate::program::files::Text;
use crate::program::options::Options;
use crate::system;

/// An idle worker checks this often whether a loaded file has changed on the disk.
const DISK_INTERVAL: Duration = Duration::from_secs(1);

/// What the main thread and the workers share.
pub struct ServerState {
    pub client: ClientState,
    /// The requests that have no response yet.
    pub pending: Vec<PendingRequest>,
    pub workers: Vec<Sender<Job>>,
    /// The index of the worker of each open file, by URI.
    pub assignments: BTreeMap<String, usize>,
}

pub struct PendingRequest {
    pub id: RequestId,
    pub uri: String,
}

pub enum Job {
    /// Something has changed, so the file may need a new analysis.
    Refresh,
    Request(Box<RequestJob>),
}

pub struct RequestJob {
    pub id: RequestId,
    pub uri: String,
    pub handler: Handler,
    pub params: RequestParams,
    /// The files as they were when the request came.
    pub state: ClientState,
}

impl ServerState {
    /// A request gets one response, so this does nothing after it has been cancelled.
    pub fn complete(&mut self, id: &RequestId, result: ResponseResult) {
        if let Some(index) = self.pending.iter().position(|request| request.id == *id) {
            self.pending.remove(index);
            respond(Some(id), result);
        }
    }

    fn is_pending(&self, id: &RequestId) -> bool {
        self.pending.iter().any(|request| request.id == *id)
    }

    /// Says whether the file is open, and its worker has taken the job.
    pub fn send(&self, uri: &str, job: Job) -> bool {
        let worker = self.assignments.get(uri).and_then(|&index| self.workers.get(index));
        worker.is_some_and(|worker| worker.send(job).is_ok())
    }

    /// The index of the worker with the fewest files, and their number.
    pub fn least_busy(&self) -> Option<(usize, usize)> {
        let mut files = vec![0; self.workers.len()];
        for &index in self.assignments.values() {
            files[index] += 1;
        }
        files.into_iter().enumerate().min_by_key(|&(_, count)| count)
    }

    pub fn refresh_all(&self) {
        for worker in &self.workers {
            let _ = worker.send(Job::Refresh);
        }
    }
}

#[derive(Clone)]
pub struct SharedState(Arc<Mutex<ServerState>>);

impl SharedState {
    pub fn new(client: ClientState) -> SharedState {
        let state = ServerState {
            client,
            pending: Vec::new(),
            workers: Vec::new(),
            assignments: BTreeMap::new(),
        };
        SharedState(Arc::new(Mutex::new(state)))
    }

    pub fn lock(&self) -> MutexGuard<'_, ServerState> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// A watch that interrupts a pass once `is_wanted` no longer holds.
    fn watch(&self, is_wanted: impl Fn(&ServerState) -> bool + 'static) -> Watch {
        let shared = self.clone();
        let interrupt = Arc::new(AtomicBool::new(false));
        let flag = interrupt.clone();
        let heartbeat = move |_| {
            if !is_wanted(&shared.lock()) {
                flag.store(true, Ordering::Relaxed);
            }
        };
        Watch { platform: system::platform(), interrupt, heartbeat: Some(Rc::new(heartbeat)) }
    }
}

/// An analysis, and what it was made from.
struct CachedAnalysis {
    buffer: Arc<Buffer>,
    options: Arc<Options>,
    analysed: Analysed,
}

pub struct Worker {
    shared: SharedState,
    index: usize,
    files: BTreeMap<String, OpenFile>,
}

struct OpenFile {
    shared: SharedState,
    uri: String,
    cached: Option<CachedAnalysis>,
}

impl Worker {
    pub fn new(shared: SharedState, index: usize) -> Worker {
        Worker { shared, index, files: BTreeMap::new() }
    }

    /// Does its jobs until the server ends.
    pub fn serve(mut self, jobs: &Receiver<Job>) {
        loop {
            let first = match jobs.recv_timeout(DISK_INTERVAL) {
                Ok(job) => job,
                Err(RecvTimeoutError::Timeout) => Job::Refresh,
                Err(RecvTimeoutError::Disconnected) => return,
            };
            for job in [first].into_iter().chain(jobs.try_iter()) {
                if let Job::Request(job) = job {
                    self.file(&job.uri).answer(&job);
                }
            }
            self.refresh_files();
        }
    }

    fn file(&mut self, uri: &str) -> &mut OpenFile {
        let new = || OpenFile { shared: self.shared.clone(), uri: uri.into(), cached: None };
        self.files.entry(uri.into()).or_insert_with(new)
    }

    fn refresh_files(&mut self) {
        let server = self.shared.lock();
        let state = server.client.clone();
        let own = server.assignments.iter().filter(|(_, index)| **index == self.index);
        let uris: Vec<String> = own.map(|(uri, _)| uri.clone()).collect();
        drop(server);
        self.files.retain(|uri, _| uris.binary_search(uri).is_ok());
        for uri in uris {
            // A pending request needs its own version of the file before the latest one.
            if self.shared.lock().pending.iter().all(|request| request.uri != uri) {
                self.file(&uri).refresh(&state, None);
            }
        }
    }
}

impl OpenFile {
    fn answer(&mut self, job: &RequestJob) {
        let RequestJob { id, handler, params, state, .. } = job;
        if !self.shared.lock().is_pending(id) {
            return;
        }
        self.refresh(state, Some(id.clone()));
        // The request may have been cancelled during the analysis.
        if !self.shared.lock().is_pending(id) {
            return;
        }
        let Some(CachedAnalysis { buffer, analysed: file, .. }) = &self.cached else { return };
        let result = if file.document.text().len() > MAX_SOURCE_BYTES {
            // A text past the limit was not read, and its diagnostic says so.
            Ok(Value::Null)
        } else {
            let id = id.clone();
            let watch = &self.shared.watch(move |server| server.is_pending(&id));
            handler(&FileRequest { state, watch, uri: &self.uri, buffer, file, params })
        };
        self.shared.lock().complete(id, result);
    }

    /// Analyses the file again if it, the options or the files that it loads have changed.
    fn refresh(&mut self, state: &ClientState, request: Option<RequestId>) {
        let Some(buffer) = state.buffers.get(&self.uri) else { return };
        let is_edited = match self.cached.take() {
            Some(cached) if Arc::ptr_eq(&cached.buffer, buffer) => {
                if Arc::ptr_eq(&cached.options, &state.options) && cached.analysed.is_current(state)
                {
                    self.cached = Some(cached);
                    return;
                }
                false
            }
            _ => true,
        };
        let Some(analysed) = self.analyse(buffer, state, request) else { return };

        // An old version of a file, as in a diff, has no folder to load from, and nobody can mend it.
        let is_old_version = buffer.path.is_none() && self.uri.starts_with("git");
        let found = if is_old_version { &[][..] } else { &analysed.document.diagnostics };
        let diagnostics = found.iter().map(|found| analysed.diagnostic(found, state)).collect();
        let server = self.shared.lock();
        if server.client.has(&self.uri, buffer) {
            publish(&self.uri, buffer.version, diagnostics);
        }
        if is_edited {
            // Other open files may load this one.
            server.refresh_all();
        }
        self.cached = Some(CachedAnalysis {
            buffer: buffer.clone(),
            options: state.options.clone(),
            analysed,
        });
    }

    /// Gives up once `buffer` is no longer the latest version, unless `request` still needs it.
    fn analyse(
        &self,
        buffer: &Arc<Buffer>,
        state: &ClientState,
        request: Option<RequestId>,
    ) -> Option<Analysed> {
        let uri = self.uri.clone();
        let version = buffer.clone();
        let watch = self.shared.watch(move |server| {
            server.client.has(&uri, &version)
                || request.as_ref().is_some_and(|id| server.is_pending(id))
        });
        let mut options = *state.options;
        options.dialect.language = buffer.language;
        let name = buffer.path.as_deref().and_then(|path| path.file_name()?.to_str());
        let text = Text {
            path: buffer.path.clone(),
            ..Text::given(name.unwrap_or("untitled"), &buffer.text)
        };
        let analysed = Analysed::new(text, &self.uri, &options, Types::Advisory, state, &watch);
        if watch.interrupt.load(Ordering::Relaxed) { None } else { Some(analysed) }
    }
}

pub fn publish(uri: &str, version: Option<i64>, diagnostics: Vec<LspDiagnostic>) {
    notify("textDocument/publishDiagnostics", PublishDiagnostics { uri, diagnostics, version });
}
