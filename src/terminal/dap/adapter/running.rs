//! Moving through the run, and the events that tell the client where it has got to.

use serde_json::{Value, json};

use super::{Adapter, Start};
use crate::inspect::{Arrival, Movement};
use crate::language::limits::Stop;
use crate::render::messages::debugging;
use crate::render::{ErrorKind, Screen, one_short_line, report, short_place};
use crate::terminal::dap::breakpoints::in_one_line;
use crate::terminal::dap::connection::Activity;
use crate::terminal::dap::protocol::THREAD;

/// The room for the run's value in the console.
const VALUE_COLUMNS: usize = 2000;

impl Adapter {
    pub(super) fn start_run(&mut self, start: Start) {
        let budget = self.begin(Activity::Other);
        let Some(debugger) = &mut self.debugger else { return };
        let sources = &debugger.recording.sources;
        let expression = one_short_line(sources.slice(debugger.span()));
        let place = short_place(debugger.span(), sources);
        self.connection.output("console", &format!("Running `{expression}`, from {place}\n"));
        match start {
            Start::StopOnEntry => self.stopped("entry", json!({})),
            Start::WithoutDebugging => {
                let outcome = debugger.go(Movement::End, &budget);
                self.report_failure(outcome.err());
                self.exit();
            }
            Start::Run => match debugger.breakpoint_here(&budget) {
                Ok(Some(arrival)) => self.arrive(Movement::Continue, arrival),
                _ => self.go(Movement::Continue),
            },
        }
    }

    pub(super) fn go(&mut self, movement: Movement) {
        let is_continue = movement == Movement::Continue;
        let budget = self.begin(if is_continue { Activity::Continuing } else { Activity::Other });
        self.references.clear();
        self.is_continuing = false;
        let Some(debugger) = &mut self.debugger else { return };
        let is_backwards = matches!(movement, Movement::Reverse | Movement::Steps(..0));
        if debugger.is_at_end() && !is_backwards {
            return self.exit();
        }
        match debugger.go(movement, &budget) {
            Ok(arrival) => self.arrive(movement, arrival),
            Err(Stop::Interrupted) => self.stopped("pause", json!({})),
            Err(stop) => {
                self.report_failure(Some(stop));
                self.stopped("exception", json!({ "text": stop.to_string() }));
            }
        }
    }

    fn arrive(&mut self, movement: Movement, arrival: Arrival) {
        let Some(debugger) = &self.debugger else { return };
        match arrival {
            _ if let Some(failure) = debugger.failure() => {
                self.report_failure(None);
                self.stopped(
                    "exception",
                    json!({ "text": failure.message, "description": "Run-time error" }),
                );
            }
            _ if debugger.is_at_end() && movement == Movement::Continue => self.exit(),
            Arrival::Paused if movement == Movement::Continue => self.is_continuing = true,
            Arrival::Paused => self.stopped("pause", json!({})),
            Arrival::AsAsked if movement == Movement::Reverse => self.stopped("entry", json!({})),
            Arrival::AsAsked => self.stopped("step", json!({})),
            Arrival::Breakpoint(index) => self.stopped_at_breakpoint(index),
            Arrival::BadCondition(index, error) => {
                let message = format!(
                    "The condition of this breakpoint gave an error: {}\n",
                    in_one_line(&error)
                );
                self.connection.output("stderr", &message);
                self.stopped_at_breakpoint(index);
            }
        }
    }

    fn stopped_at_breakpoint(&mut self, index: usize) {
        let is_on_line =
            self.debugger.as_ref().is_some_and(|debugger| debugger.breakpoints[index].is_on_line());
        let ids = Vec::from_iter(self.breakpoints.id_of_installed(index));
        self.stopped(
            if is_on_line { "breakpoint" } else { "function breakpoint" },
            json!({ "hitBreakpointIds": ids }),
        );
    }

    pub(super) fn stopped(&mut self, reason: &str, mut body: Value) {
        self.is_continuing = false;
        body["reason"] = reason.into();
        body["threadId"] = THREAD.into();
        body["allThreadsStopped"] = true.into();
        self.connection.event("stopped", body);
    }

    /// Writes to the console why the run is stuck, or why a move has met `stop`.
    fn report_failure(&self, stop: Option<Stop>) {
        let Some(debugger) = &self.debugger else { return };
        let failure = stop
            .map(|stop| debugging::move_failed(stop, debugger.step()))
            .or_else(|| debugger.failure());
        if let Some(failure) = failure {
            self.connection.output(
                "stderr",
                &report(&failure, &debugger.recording.sources, Screen::default()),
            );
        }
    }

    fn exit(&mut self) {
        let budget = self.begin(Activity::Other);
        let Some(debugger) = &mut self.debugger else { return };
        let code = match (debugger.value().cloned(), debugger.failure()) {
            (Some(value), _) => {
                self.connection.output(
                    "stdout",
                    &(debugger.show(&value, VALUE_COLUMNS, &budget).join("\n") + "\n"),
                );
                0
            }
            (None, Some(failure)) => failure.failure().exit_code(),
            (None, None) => ErrorKind::Limit.exit_code(),
        };
        self.connection.event("exited", json!({ "exitCode": code }));
        self.terminate();
    }

    pub(super) fn terminate(&mut self) {
        self.references.clear();
        self.debugger = None;
        self.is_continuing = false;
        self.connection.event("terminated", json!({}));
    }
}
