//! The language server. This thread only reads messages and keeps the texts, so it is never busy.
//! Workers analyse the open files, and take their answers from `program/document`.

mod analysis;
mod convert;
mod protocol;
mod requests;
mod rpc;
mod state;
mod users;
mod worker;

pub use convert::{path_of, uri_of};

use std::sync::mpsc::channel;
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use serde_json::Value;

use self::protocol::{
    CancelParams, ConfigurationParams, InitializeParams, InitializeResult, RequestParams,
    SyncParams, read,
};
use self::rpc::{ErrorCode, Incoming, RequestId, ResponseError, respond, success};
use self::state::ClientState;
use self::worker::{Job, PendingRequest, RequestJob, SharedState, Worker, publish};
use super::transport::receive;
use crate::language::syntax::Language;
use crate::program::options::Options;
use crate::render::ErrorKind;
use crate::session::Status;
use crate::system::signals::end_with_process;

/// At the end, diagnostics that are under way get this long.
const GRACE_PERIOD: Duration = Duration::from_secs(1);
/// Each thread reserves address space, of which there may be only 4 GiB.
const MAX_WORKERS: usize = 8;
/// As much as the main thread has.
const WORKER_STACK_BYTES: usize = 8 << 20;

enum Lifecycle {
    /// Before `initialize`, with what the command line has said.
    Starting {
        options: Box<Options>,
        language: Option<Language>,
    },
    Serving(Server),
    ShutDown,
}

struct Server {
    shared: SharedState,
    threads: Vec<JoinHandle<()>>,
}

/// Serves one client on the standard streams. `language` overrules the extensions of files.
/// `client` is the editor's process, if it is known.
pub fn serve(options: Options, language: Option<Language>, client: Option<i32>) -> Status {
    if let Some(id) = client {
        end_with_process(id);
    }
    let mut phase = Lifecycle::Starting { options: Box::new(options), language };
    let mut input = std::io::stdin().lock();
    while let Some(message) = receive(&mut input) {
        match message.map(Incoming::from) {
            Ok(Incoming::Request { id, method, params }) => {
                if let Err(error) = phase.handle_request(&id, &method, params) {
                    respond(Some(&id), Err(error));
                }
            }
            Ok(Incoming::Notification { method, .. }) if method == "exit" => break,
            Ok(Incoming::Notification { method, params }) => {
                if let Lifecycle::Serving(server) = &mut phase {
                    server.handle_notification(&method, params);
                }
            }
            // The server sends no requests, so it expects no response.
            Ok(Incoming::Response) => {}
            Ok(Incoming::Invalid { id }) => {
                respond(id.as_ref(), Err(invalid("This is neither a request nor a notification")));
            }
            Err(error) => respond(None, Err(error.into())),
        }
    }
    // The protocol asks for exit code 1 unless `shutdown` came first.
    match phase {
        Lifecycle::ShutDown => return Ok(()),
        Lifecycle::Serving(server) => server.finish(),
        Lifecycle::Starting { .. } => {}
    }
    Err(ErrorKind::Runtime)
}

fn invalid(message: &str) -> ResponseError {
    ResponseError::new(ErrorCode::InvalidRequest, message)
}

impl Lifecycle {
    /// Responds, or has a worker respond later. An error is for the caller to send.
    fn handle_request(
        &mut self,
        id: &RequestId,
        method: &str,
        params: Value,
    ) -> Result<(), ResponseError> {
        match (&*self, method) {
            (Lifecycle::Starting { options, language }, "initialize") => {
                let params: InitializeParams = read(params).unwrap_or_default();
                if let Some(id) = params.process_id.as_i64().and_then(|id| id.try_into().ok()) {
                    end_with_process(id);
                }
                let client = ClientState::new(**options, *language, &params);
                respond(Some(id), success(InitializeResult::new(client.capabilities)));
                *self = Lifecycle::Serving(Server {
                    shared: SharedState::new(client),
                    threads: Vec::new(),
                });
                Ok(())
            }
            (Lifecycle::Starting { .. }, _) => {
                Err(ResponseError::new(ErrorCode::NotInitialized, "`initialize` comes first"))
            }
            (Lifecycle::Serving(_), "initialize") => Err(invalid("The server has started already")),
            (Lifecycle::Serving(server), "shutdown") => {
                server.finish();
                *self = Lifecycle::ShutDown;
                respond(Some(id), Ok(Value::Null));
                Ok(())
            }
            (Lifecycle::Serving(server), _) => server.pass_to_worker(id, method, params),
            (Lifecycle::ShutDown, _) => Err(invalid("The server has shut down")),
        }
    }
}

impl Server {
    fn pass_to_worker(
        &self,
        id: &RequestId,
        method: &str,
        params: Value,
    ) -> Result<(), ResponseError> {
        let handler = requests::handler(method)?;
        let no_uri = || ResponseError::missing("textDocument.uri");
        let params: RequestParams = read(params).ok_or_else(no_uri)?;
        let uri = params.text_document.0.as_ref().ok_or_else(no_uri)?.uri.clone();
        let mut server = self.shared.lock();
        server.pending.push(PendingRequest { id: id.clone(), uri: uri.clone() });
        let job = RequestJob {
            id: id.clone(),
            uri: uri.clone(),
            handler,
            params,
            state: server.client.clone(),
        };
        if !server.send(&uri, Job::Request(Box::new(job))) {
            // An answer about a file that is not open is `null`.
            server.complete(id, Ok(Value::Null));
        }
        Ok(())
    }

    /// A malformed notification gives `None`, and is ignored: the protocol has no way to refuse one.
    fn handle_notification(&mut self, method: &str, params: Value) -> Option<()> {
        match method {
            "textDocument/didOpen" => self.open(read(params)?)?,
            "textDocument/didChange" => self.change(read(params)?)?,
            "textDocument/didClose" => self.close(read(params)?)?,
            "textDocument/didSave" | "workspace/didChangeWatchedFiles" => {
                self.shared.lock().refresh_all();
            }
            "workspace/didChangeConfiguration" => {
                let params: ConfigurationParams = read(params).unwrap_or_default();
                let mut server = self.shared.lock();
                server.client.configure(&params.settings);
                server.refresh_all();
            }
            "$/cancelRequest" => {
                let CancelParams { id } = read(params)?;
                let error = ResponseError::new(ErrorCode::Cancelled, "Cancelled");
                self.shared.lock().complete(&id, Err(error));
            }
            _ => {}
        }
        Some(())
    }

    fn open(&mut self, params: SyncParams) -> Option<()> {
        let document = params.text_document.0?;
        let uri = document.uri.clone();
        let mut server = self.shared.lock();
        server.client.open(document)?;
        let least_busy = server.least_busy();
        let is_one_free = least_busy.is_some_and(|(_, files)| files == 0);
        let mut index = least_busy.map(|(index, _)| index);
        if !is_one_free && server.workers.len() < MAX_WORKERS {
            let (sender, jobs) = channel();
            let shared = self.shared.clone();
            let new_index = server.workers.len();
            let builder = thread::Builder::new().stack_size(WORKER_STACK_BYTES);
            if let Ok(thread) = builder.spawn(move || Worker::new(shared, new_index).serve(&jobs)) {
                self.threads.push(thread);
                server.workers.push(sender);
                index = Some(new_index);
            }
        }
        server.assignments.entry(uri.clone()).or_insert(index?);
        server.send(&uri, Job::Refresh);
        Some(())
    }

    fn change(&self, params: SyncParams) -> Option<()> {
        let document = params.text_document.0?;
        let mut server = self.shared.lock();
        server.client.change(&document, params.content_changes.0?)?;
        server.send(&document.uri, Job::Refresh);
        Some(())
    }

    fn close(&self, params: SyncParams) -> Option<()> {
        let uri = params.text_document.0?.uri;
        let mut server = self.shared.lock();
        server.client.buffers.remove(&uri)?;
        server.assignments.remove(&uri);
        publish(&uri, None, Vec::new());
        server.refresh_all();
        Some(())
    }

    /// Waits for the pending responses. After this, no worker sends anything.
    fn finish(&self) {
        let started = Instant::now();
        self.shared.lock().workers.clear();
        while !self.threads.iter().all(JoinHandle::is_finished)
            && (started.elapsed() < GRACE_PERIOD || !self.shared.lock().pending.is_empty())
        {
            thread::sleep(Duration::from_millis(1));
        }
        self.shared.lock().client.buffers.clear();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_extension_knows_every_keyword() {
        for language in Language::ALL {
            let path = format!("src/vscode/syntaxes/{}.tmLanguage.json", language.name());
            let grammar = std::fs::read_to_string(path).unwrap();
            let words: Vec<&str> = grammar.split([':', '|', ')']).collect();
            assert!(
                language.keywords().all(|(keyword, _)| words.contains(&keyword)),
                "{language:?}"
            );
        }
    }
}
