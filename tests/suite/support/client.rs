//! An editor's end of the language server's real streams. The benchmark uses it too.

use std::io::BufReader;
use std::process::{Child, ChildStdout, Command, Stdio};

use lsp_server::{Message, Notification, Request};
use serde_json::{Value, json};

pub struct Client {
    pub server: Child,
    replies: BufReader<ChildStdout>,
}

impl Client {
    pub fn start(binary: &str, options: Value) -> Client {
        let capabilities =
            json!({ "textDocument": { "hover": { "contentFormat": ["markdown"] } } });
        Client::with(
            binary,
            json!({ "capabilities": capabilities, "initializationOptions": options }),
        )
    }

    /// `parameters` are those of `initialize`.
    pub fn with(binary: &str, parameters: Value) -> Client {
        let mut command = Command::new(binary);
        command.args(["lsp", "--stdio"]).stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut server = command.spawn().expect("the binary starts");
        let replies = BufReader::new(server.stdout.take().expect("it is piped"));
        let mut client = Client { server, replies };

        client.request("initialize", parameters).expect("it initialises");
        client.notify("initialized", json!({}));
        client
    }

    pub fn send(&mut self, message: Message) {
        message.write(self.server.stdin.as_mut().expect("it is piped")).expect("the server reads");
    }

    pub fn receive(&mut self) -> Message {
        Message::read(&mut self.replies).ok().flatten().expect("the server writes a message")
    }

    pub fn notify(&mut self, method: &str, parameters: Value) {
        self.send(Notification::new(method.into(), parameters).into());
    }

    /// The result, or the error's message.
    pub fn request(&mut self, method: &str, parameters: Value) -> Result<Value, String> {
        self.send(Request::new(1.into(), method.into(), parameters).into());
        loop {
            if let Message::Response(response) = self.receive() {
                return response.response_result.map_err(|error| error.message);
            }
        }
    }

    /// The next diagnostics that are published for `uri`.
    pub fn diagnostics(&mut self, uri: &str) -> Vec<Value> {
        loop {
            if let Message::Notification(Notification { params, .. }) = self.receive()
                && params["uri"] == uri
            {
                return params["diagnostics"].as_array().cloned().unwrap_or_default();
            }
        }
    }

    pub fn open(&mut self, uri: &str, text: &str) -> Vec<Value> {
        self.open_without_waiting(uri, text);
        self.diagnostics(uri)
    }

    pub fn open_without_waiting(&mut self, uri: &str, text: &str) {
        let document =
            json!({ "uri": uri, "languageId": "lambdaplus", "version": 0, "text": text });
        self.notify("textDocument/didOpen", json!({ "textDocument": document }));
    }

    /// Puts `text` at a range, which is `[line, column, end line, end column]`.
    pub fn edit(&mut self, uri: &str, at: [u32; 4], text: &str) -> Vec<Value> {
        let changes = json!([{ "range": range(at), "text": text }]);
        let parameters =
            json!({ "textDocument": { "uri": uri, "version": 1 }, "contentChanges": changes });
        self.notify("textDocument/didChange", parameters);
        self.diagnostics(uri)
    }

    /// Gives the exit code.
    pub fn finish(mut self) -> Option<i32> {
        self.request("shutdown", Value::Null).expect("it shuts down");
        self.notify("exit", Value::Null);
        self.server.wait().expect("it ends").code()
    }
}

pub fn range([line, column, end_line, end_column]: [u32; 4]) -> Value {
    json!({ "start": { "line": line, "character": column }, "end": { "line": end_line, "character": end_column } })
}
