//! The language server: the protocol's messages at the rim, and `ide` within.

mod convert;
mod requests;
mod workspace;

use lsp_server::{Connection, ErrorCode, Message, Notification, Response};
use lsp_types::notification::{self, Notification as Method};
use serde_json::{Value, json};

use crate::language::limits::Watch;
use crate::language::syntax::Language;
use crate::program::options::Options;
use crate::render::ErrorKind;
use crate::session::Status;
use workspace::OpenFiles;

/// Serves one client on the standard streams. `language` overrules the extensions of files.
pub fn serve(options: Options, language: Option<Language>, watch: Watch) -> Status {
    let (connection, threads) = Connection::stdio();
    // The heartbeat writes to standard output, whose lock the connection keeps.
    let mut workspace = OpenFiles::new(options, language, Watch { heartbeat: None, ..watch });
    let is_orderly = converse(&connection, &mut workspace) == Some(true);
    drop(connection);
    // The protocol asks for exit code 1 unless `shutdown` came first.
    if is_orderly && threads.join().is_ok() { Ok(()) } else { Err(ErrorKind::Runtime) }
}

/// Says whether the client asked for the end.
fn converse(connection: &Connection, workspace: &mut OpenFiles) -> Option<bool> {
    let (id, parameters) = connection.initialize_start().ok()?;
    workspace.configure(&parameters["initializationOptions"]);
    let about = json!({ "name": "lambdaplus", "version": env!("CARGO_PKG_VERSION") });
    let send = |message: Message| connection.sender.send(message).ok();
    send(
        Response::new_ok(
            id,
            json!({ "capabilities": requests::capabilities(), "serverInfo": about }),
        )
        .into(),
    )?;

    let publish = |workspace: &mut OpenFiles| {
        let method = notification::PublishDiagnostics::METHOD;
        workspace
            .refresh()
            .into_iter()
            .try_for_each(|news| send(Notification::new(method.into(), news).into()))
    };
    let mut is_shut_down = false;
    loop {
        // Edits that are waiting are all made before any is analysed.
        let waiting = connection.receiver.try_recv().ok();
        let message =
            waiting.or_else(|| publish(workspace).and_then(|()| connection.receiver.recv().ok()));
        match message {
            None => return Some(is_shut_down),
            Some(Message::Notification(notice)) if notice.method == notification::Exit::METHOD => {
                return Some(is_shut_down);
            }
            // Nobody can be told that a notification was malformed.
            Some(Message::Notification(notice)) => {
                drop(take_note(workspace, &notice.method, notice.params))
            }
            Some(Message::Request(request)) => {
                publish(workspace)?;
                let response = match request.method.as_str() {
                    _ if is_shut_down => Response::new_err(
                        request.id,
                        ErrorCode::InvalidRequest as i32,
                        "The server has shut down".into(),
                    ),
                    "shutdown" => {
                        is_shut_down = true;
                        Response::new_ok(request.id, ())
                    }
                    _ => requests::answer(workspace, request),
                };
                send(response.into())?;
            }
            Some(Message::Response(_)) => {}
        }
    }
}

fn take_note(workspace: &mut OpenFiles, method: &str, parameters: Value) -> serde_json::Result<()> {
    use notification::*;
    use serde_json::from_value;
    match method {
        DidOpenTextDocument::METHOD => workspace.open(from_value(parameters)?),
        DidChangeTextDocument::METHOD => workspace.change(from_value(parameters)?),
        DidCloseTextDocument::METHOD => workspace.close(from_value(parameters)?),
        DidSaveTextDocument::METHOD | DidChangeWatchedFiles::METHOD => workspace.outdate_all(),
        DidChangeConfiguration::METHOD => {
            let settings = &parameters["settings"];
            workspace.configure(settings.get("lambdaplus").unwrap_or(settings));
        }
        _ => {}
    }
    Ok(())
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
