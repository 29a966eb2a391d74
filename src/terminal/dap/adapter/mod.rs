//! Answering each request.

mod running;

use std::rc::Rc;
use std::sync::atomic::Ordering;

use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use super::breakpoints::{Breakpoints, Place};
use super::connection::{Activity, Connection, threads};
use super::inspection::{Inspection, Reference};
use super::places::{Conventions, file_at};
use super::protocol::{
    LaunchArguments, Refusal, Request, ScopesArguments, SetBreakpointsArguments,
    SetFunctionBreakpointsArguments, SourceArguments, SourceBreakpoint,
};
use crate::inspect::{Debugger, Movement};
use crate::language::limits::{Budget, Watch};
use crate::language::syntax::Language;
use crate::program::options::Options;
use crate::render::fit;
use crate::session::{Recorder, Session};
use crate::system::{self, Disk};

const NO_RUN: &str = "No program is running";

pub struct Adapter {
    connection: Rc<Connection>,
    watch: Watch,
    options: Options,
    language: Option<Language>,
    conventions: Conventions,
    breakpoints: Breakpoints,
    references: Vec<Reference>,
    debugger: Option<Debugger>,
    /// How the run is to start, from `launch` until it has started.
    start: Option<Start>,
    is_configured: bool,
    /// Whether a `continue` has been interrupted only to answer a request.
    is_continuing: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Start {
    StopOnEntry,
    Run,
    WithoutDebugging,
}

fn arguments_of<T: DeserializeOwned>(request: &Request) -> Result<T, Refusal> {
    T::deserialize(&request.arguments)
        .map_err(|error| format!("The arguments of `{}` are wrong: {error}", request.command))
}

fn movement_for(command: &str) -> Option<Movement> {
    Some(match command {
        "continue" => Movement::Continue,
        "next" => Movement::NextLine,
        "stepIn" => Movement::Steps(1),
        "stepOut" => Movement::Out,
        "stepBack" => Movement::Steps(-1),
        "reverseContinue" => Movement::Reverse,
        _ => return None,
    })
}

impl Adapter {
    pub fn new(options: Options, language: Option<Language>) -> Adapter {
        let connection = Rc::new(Connection::open());
        let mut watch = Watch { platform: system::platform(), ..Watch::default() };
        let interrupt = watch.interrupt.clone();
        let inbox = connection.clone();
        watch.heartbeat = Some(Rc::new(move |_| {
            if inbox.must_interrupt() {
                interrupt.store(true, Ordering::Relaxed);
            }
        }));
        Adapter {
            connection,
            watch,
            options,
            language,
            conventions: Conventions::default(),
            breakpoints: Breakpoints::default(),
            references: Vec::new(),
            debugger: None,
            start: None,
            is_configured: false,
            is_continuing: false,
        }
    }

    pub fn serve(&mut self) {
        while let Some(request) = self.connection.next_request() {
            let outcome = self.answer(&request);
            let has_succeeded = outcome.is_ok();
            self.connection.respond(&request, outcome);
            if request.command == "disconnect" {
                return;
            }
            if has_succeeded {
                self.act_on(&request.command);
            }
            if self.is_continuing && !self.connection.has_waiting_request() {
                self.go(Movement::Continue);
            }
        }
    }

    /// A fresh budget for one piece of work.
    fn begin(&self, activity: Activity) -> Budget {
        self.connection.begin(activity);
        self.watch.interrupt.store(false, Ordering::Relaxed);
        Budget::new(self.options.limits, self.watch.clone())
    }

    fn answer(&mut self, request: &Request) -> Result<Value, Refusal> {
        let budget = &self.begin(Activity::Other);
        match request.command.as_str() {
            "initialize" => {
                self.conventions = Conventions::of(&arguments_of(request)?);
                Ok(json!({
                    "supportsConfigurationDoneRequest": true,
                    "supportsFunctionBreakpoints": true,
                    "supportsConditionalBreakpoints": true,
                    "supportsStepBack": true,
                    "supportsEvaluateForHovers": true,
                    "supportsExceptionInfoRequest": true,
                    "supportsDelayedStackTraceLoading": true,
                    "supportsTerminateRequest": true,
                }))
            }
            "launch" => self.launch(arguments_of(request)?),
            "setBreakpoints" => self.set_line_breakpoints(arguments_of(request)?, budget),
            "setFunctionBreakpoints" => {
                Ok(self.set_function_breakpoints(arguments_of(request)?, budget))
            }
            "threads" => Ok(threads()),
            "configurationDone" | "setExceptionBreakpoints" | "terminate" | "disconnect" => {
                Ok(Value::Null)
            }
            "stackTrace" => Ok(self.inspection(budget)?.stack_trace(&arguments_of(request)?)),
            "scopes" => {
                self.inspection(budget)?.scopes(arguments_of::<ScopesArguments>(request)?.frame_id)
            }
            "variables" => self.inspection(budget)?.variables(&arguments_of(request)?),
            "evaluate" => self.inspection(budget)?.evaluate(&arguments_of(request)?),
            "source" => self
                .inspection(budget)?
                .source(arguments_of::<SourceArguments>(request)?.source_reference),
            "exceptionInfo" => self.inspection(budget)?.exception_info(),
            command if command != "pause" && movement_for(command).is_none() => {
                Err(format!("The request `{}` is not supported", fit(command, 40)))
            }
            _ if self.debugger.is_none() => Err(NO_RUN.into()),
            "continue" => Ok(json!({ "allThreadsContinued": true })),
            _ => Ok(Value::Null),
        }
    }

    /// Does what must come after the response to a request.
    fn act_on(&mut self, command: &str) {
        match command {
            "initialize" => self.connection.event("initialized", json!({})),
            "launch" => self.announce_breakpoints(),
            "configurationDone" => self.is_configured = true,
            "pause" if self.is_continuing => self.stopped("pause", json!({})),
            "terminate" => self.terminate(),
            _ if let Some(movement) = movement_for(command) => {
                self.start = None;
                self.go(movement);
            }
            _ => {}
        }
        if self.is_configured
            && let Some(start) = self.start.take()
        {
            self.start_run(start);
        }
    }

    fn inspection<'a>(&'a mut self, budget: &'a Budget) -> Result<Inspection<'a>, Refusal> {
        let debugger = self.debugger.as_mut().ok_or(NO_RUN)?;
        Ok(Inspection {
            debugger,
            references: &mut self.references,
            conventions: self.conventions,
            budget,
        })
    }

    fn launch(&mut self, arguments: LaunchArguments) -> Result<Value, Refusal> {
        self.connection.begin(Activity::Launching);
        let written = arguments.program.to_string_lossy();
        let program = if written.starts_with("file:") {
            file_at(&written)
        } else {
            arguments.program.clone()
        };
        let expression = arguments.expression.filter(|text| !text.trim().is_empty());
        let mut host = Recorder { files: Box::new(Disk), ..Recorder::default() };
        let debugger = Session::new(self.options, self.watch.clone()).debugger_for(
            &program,
            self.language,
            expression,
            &mut host,
        );
        if !host.messages.is_empty() {
            self.connection.output("stderr", &host.messages);
        }
        let mut debugger = debugger
            .ok_or_else(|| host.errors.first().cloned().unwrap_or_else(|| NO_RUN.into()))?;
        debugger.pauses = true;
        self.debugger = Some(debugger);
        self.references.clear();
        self.is_continuing = false;
        self.start = Some(match (arguments.no_debug, arguments.stop_on_entry) {
            (Some(true), _) => Start::WithoutDebugging,
            (_, Some(true)) => Start::StopOnEntry,
            _ => Start::Run,
        });
        Ok(Value::Null)
    }

    fn set_line_breakpoints(
        &mut self,
        arguments: SetBreakpointsArguments,
        budget: &Budget,
    ) -> Result<Value, Refusal> {
        let file = file_at(&arguments.source.path.ok_or("A breakpoint can be set only in a file")?);
        let plain_lines = arguments.lines.unwrap_or_default().into_iter();
        let wanted = arguments.breakpoints.unwrap_or_else(|| {
            plain_lines.map(|line| SourceBreakpoint { line, condition: None }).collect()
        });
        let count = wanted.len();
        self.breakpoints.remove(Some(&file));
        for SourceBreakpoint { line, condition } in wanted {
            self.breakpoints.add(Place::Line { file: file.clone(), line }, condition);
        }
        Ok(self.install_breakpoints(count, budget))
    }

    fn set_function_breakpoints(
        &mut self,
        arguments: SetFunctionBreakpointsArguments,
        budget: &Budget,
    ) -> Value {
        let count = arguments.breakpoints.len();
        self.breakpoints.remove(None);
        for breakpoint in arguments.breakpoints {
            self.breakpoints.add(Place::Function(breakpoint.name), breakpoint.condition);
        }
        self.install_breakpoints(count, budget)
    }

    /// Gives the states of the `count` newest.
    fn install_breakpoints(&mut self, count: usize, budget: &Budget) -> Value {
        let states = self.breakpoints.install(self.debugger.as_mut(), self.conventions, budget);
        json!({ "breakpoints": states[states.len() - count..] })
    }

    /// Those that were set before the launch are only now known to be reachable or not.
    fn announce_breakpoints(&mut self) {
        let budget = self.begin(Activity::Other);
        for state in self.breakpoints.install(self.debugger.as_mut(), self.conventions, &budget) {
            self.connection
                .event("breakpoint", json!({ "reason": "changed", "breakpoint": state }));
        }
    }
}
