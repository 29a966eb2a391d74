//! Requests in, and responses and events out.

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::io;
use std::sync::mpsc::{Receiver, TryRecvError, channel};
use std::time::{Duration, Instant};

use serde_json::{Value, json};

use super::protocol::{Refusal, Request, THREAD};
use crate::terminal::transport::{self, FrameError};

/// Shorter work is finished first, so a client that sends several requests at once gets all their answers.
const PATIENCE: Duration = Duration::from_millis(250);

/// What the adapter is busy with, which decides the requests that may interrupt it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Activity {
    Launching,
    /// It can be taken up again, so a change of breakpoints interrupts it too.
    Continuing,
    Other,
}

pub struct Connection {
    incoming: Receiver<Result<Value, FrameError>>,
    /// Requests that came during long work.
    waiting: RefCell<VecDeque<Request>>,
    sent: Cell<u64>,
    activity: Cell<Activity>,
    busy_since: Cell<Instant>,
}

impl Connection {
    pub fn open() -> Connection {
        let (sender, incoming) = channel();
        // If no thread can be made, the channel closes and the adapter ends as at the end of its input.
        let _ = std::thread::Builder::new().spawn(move || {
            let mut input = io::stdin().lock();
            while let Some(message) = transport::receive(&mut input) {
                if sender.send(message).is_err() {
                    break;
                }
            }
        });
        Connection {
            incoming,
            waiting: RefCell::default(),
            sent: Cell::new(0),
            activity: Cell::new(Activity::Other),
            busy_since: Cell::new(Instant::now()),
        }
    }

    /// Waits for a request. `None` means that the client has gone.
    pub fn next_request(&self) -> Option<Request> {
        while !self.has_waiting_request() {
            self.accept(self.incoming.recv().ok()?);
        }
        self.waiting.borrow_mut().pop_front()
    }

    pub fn has_waiting_request(&self) -> bool {
        !self.waiting.borrow().is_empty()
    }

    fn accept(&self, message: Result<Value, FrameError>) {
        let mut message = match message {
            Ok(message) => message,
            Err(error) => {
                return self.output("stderr", &format!("A message could not be read: {error}\n"));
            }
        };
        let seq = message["seq"].as_i64();
        let command = message["command"].as_str().map(String::from);
        if seq.is_none() && command.is_none()
            || message["type"] == "response"
            || message["type"] == "event"
        {
            return self.output("stderr", "A message was not a request, and has been skipped.\n");
        }
        let arguments = message["arguments"].take();
        let arguments = if arguments.is_null() { json!({}) } else { arguments };
        let request =
            Request { seq: seq.unwrap_or(0), command: command.unwrap_or_default(), arguments };
        self.waiting.borrow_mut().push_back(request);
    }

    pub fn begin(&self, activity: Activity) {
        self.activity.set(activity);
        self.busy_since.set(Instant::now());
    }

    /// Takes in what has come during the current work, and says whether that work must give way.
    pub fn must_interrupt(&self) -> bool {
        if self.busy_since.get().elapsed() < PATIENCE {
            return false;
        }
        loop {
            match self.incoming.try_recv() {
                Ok(message) => self.accept(message),
                Err(TryRecvError::Empty) => break,
                Err(TryRecvError::Disconnected) => return true,
            }
        }
        let mut waiting = self.waiting.borrow_mut();
        // An editor asks for the threads before it offers to pause one.
        for request in waiting.iter().filter(|request| request.command == "threads") {
            self.respond(request, Ok(threads()));
        }
        waiting.retain(|request| request.command != "threads");
        waiting.iter().any(|request| match request.command.as_str() {
            "disconnect" | "terminate" => true,
            "pause" => self.activity.get() != Activity::Launching,
            _ => self.activity.get() == Activity::Continuing,
        })
    }

    fn send(&self, mut message: Value) {
        self.sent.set(self.sent.get() + 1);
        message["seq"] = self.sent.get().into();
        transport::send(&message);
    }

    pub fn respond(&self, request: &Request, outcome: Result<Value, Refusal>) {
        let mut response = json!({
            "type": "response",
            "request_seq": request.seq,
            "command": request.command,
            "success": outcome.is_ok(),
        });
        match outcome {
            Ok(Value::Null) => {}
            Ok(body) => response["body"] = body,
            Err(refusal) => {
                // The words go in a variable, since braces in a format would be read as placeholders.
                let is_launch = request.command == "launch";
                let error = json!({
                    "id": 1,
                    "format": "{_words}",
                    "variables": { "_words": refusal },
                    "showUser": is_launch,
                });
                response["body"] = json!({ "error": error });
                response["message"] = refusal.into();
            }
        }
        self.send(response);
    }

    pub fn event(&self, name: &str, body: Value) {
        self.send(json!({ "type": "event", "event": name, "body": body }));
    }

    pub fn output(&self, category: &str, text: &str) {
        self.event("output", json!({ "category": category, "output": text }));
    }
}

pub fn threads() -> Value {
    json!({ "threads": [{ "id": THREAD, "name": "main" }] })
}
