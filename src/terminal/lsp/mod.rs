//! The language server. This thread only reads messages and keeps the texts, so it is never busy.
//! Each open file has a worker, which takes its answers from `program/document`.

mod convert;
mod transport;

mod state;

mod analysis;

mod requests;
mod users;

mod worker;

use std::sync::mpsc::channel;
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use serde_json::{Value, json};

use self::state::State;
use self::transport::{ErrorCode, Refusal, receive, respond};
use self::worker::{Job, Shared, Worker, publish};
use crate::language::syntax::Language;
use crate::program::options::Options;
use crate::render::ErrorKind;
use crate::session::Status;

/// At the end, diagnostics that are under way get this long.
const LAST_CALL: Duration = Duration::from_secs(1);
/// As much as the main thread has.
const WORKER_STACK_BYTES: usize = 8 << 20;

enum Phase {
    Starting,
    Serving(Server),
    ShutDown,
}

struct Server {
    shared: Shared,
    threads: Vec<JoinHandle<()>>,
}

/// Serves one client on the standard streams. `language` overrules the extensions of files.
pub fn serve(options: Options, language: Option<Language>) -> Status {
    let (mut phase, mut input) = (Phase::Starting, std::io::stdin().lock());
    let refuse = |id: &Value, code, why: &str| respond(id, Err(Refusal(code, why.into())));
    while let Some(message) = receive(&mut input) {
        let Ok(message) = message.map_err(|refusal| respond(&Value::Null, Err(refusal))) else {
            continue;
        };
        let (id, parameters) = (message.get("id"), &message["params"]);
        let usable_id = id.filter(|id| id.is_number() || id.is_string());
        match (message["method"].as_str().filter(|_| id == usable_id), id, &mut phase) {
            // The server asks nothing, so a response means nothing.
            (None, ..) if message.get("result").or(message.get("error")).is_some() => {}
            (None, ..) => refuse(
                usable_id.unwrap_or_default(),
                ErrorCode::InvalidRequest,
                "This is no request and no notification",
            ),
            (Some("exit"), None, _) => break,
            (Some(method), None, Phase::Serving(server)) => {
                _ = server.take_note(method, parameters)
            }
            (Some(_), None, _) => {}
            (Some("initialize"), Some(id), Phase::Starting) => {
                let state = State::new(options, language, parameters);
                let about = json!({ "name": "lambdaplus", "version": env!("CARGO_PKG_VERSION") });
                respond(
                    id,
                    Ok(
                        json!({ "capabilities": requests::capabilities(&state), "serverInfo": about }),
                    ),
                );
                phase = Phase::Serving(Server { shared: Shared::new(state), threads: Vec::new() });
            }
            (_, Some(id), Phase::Starting) => {
                refuse(id, ErrorCode::NotInitialized, "`initialize` comes first")
            }
            (_, Some(id), Phase::ShutDown) => {
                refuse(id, ErrorCode::InvalidRequest, "The server has shut down")
            }
            (Some("initialize"), Some(id), _) => {
                refuse(id, ErrorCode::InvalidRequest, "The server has started already")
            }
            (Some("shutdown"), Some(id), Phase::Serving(server)) => {
                server.finish();
                phase = Phase::ShutDown;
                respond(id, Ok(Value::Null));
            }
            (Some(method), Some(id), Phase::Serving(server)) => server
                .ask(id, method, parameters)
                .unwrap_or_else(|refusal| respond(id, Err(refusal))),
        }
    }
    // The protocol asks for exit code 1 unless `shutdown` came first.
    match phase {
        Phase::ShutDown => return Ok(()),
        Phase::Serving(server) => server.finish(),
        Phase::Starting => {}
    }
    Err(ErrorKind::Runtime)
}

impl Server {
    fn ask(&self, id: &Value, method: &str, parameters: &Value) -> Result<(), Refusal> {
        let handler = requests::handler(method)?;
        let address = parameters["textDocument"]["uri"]
            .as_str()
            .ok_or_else(|| requests::lacks("textDocument.uri"))?;
        let mut board = self.shared.lock();
        board.waiting.push((id.clone(), address.into()));
        let job = Job::Request {
            id: id.clone(),
            handler,
            parameters: parameters.clone(),
            state: board.state.clone(),
        };
        // An answer about a file that is not open is `null`.
        if board.workers.get(address).is_none_or(|worker| worker.send(job).is_err()) {
            board.settle(id, Ok(Value::Null));
        }
        Ok(())
    }

    /// Nobody can be told that a notification was malformed.
    fn take_note(&mut self, method: &str, parameters: &Value) -> Option<()> {
        let (mut board, address) = (self.shared.lock(), parameters["textDocument"]["uri"].as_str());
        match method {
            "$/cancelRequest" => board
                .settle(&parameters["id"], Err(Refusal(ErrorCode::Cancelled, "Cancelled".into()))),
            "textDocument/didOpen" => {
                board.state.open(address?, &parameters["textDocument"])?;
                let (sender, jobs) = channel();
                let (shared, address) = (self.shared.clone(), address?.to_string());
                sender.send(Job::Refresh).ok()?;
                board.workers.insert(address.clone(), sender);
                let thread = thread::Builder::new().stack_size(WORKER_STACK_BYTES);
                self.threads.retain(|thread| !thread.is_finished());
                self.threads.extend(
                    thread.spawn(move || Worker { shared, address, latest: None }.serve(&jobs)),
                );
            }
            "textDocument/didChange" => {
                board.state.change(address?, parameters)?;
                board.workers.get(address?)?.send(Job::Refresh).ok()?;
            }
            "textDocument/didClose" => {
                board.state.buffers.remove(address?)?;
                board.workers.remove(address?);
                publish(address?, &Value::Null, json!([]));
                board.refresh_all();
            }
            "workspace/didChangeConfiguration" => {
                board.state.configure(&parameters["settings"]);
                board.refresh_all();
            }
            "textDocument/didSave" | "workspace/didChangeWatchedFiles" => board.refresh_all(),
            _ => {}
        }
        Some(())
    }

    /// Waits for the answers that are owed. After this, no worker sends anything.
    fn finish(&self) {
        let started = Instant::now();
        self.shared.lock().workers.clear();
        while !self.threads.iter().all(JoinHandle::is_finished)
            && (started.elapsed() < LAST_CALL || !self.shared.lock().waiting.is_empty())
        {
            thread::sleep(Duration::from_millis(1));
        }
        self.shared.lock().state.buffers.clear();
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
