//! The requests that look at a stop: the stack, scopes, variables and expressions.

use serde_json::{Value as Json, json};

use super::breakpoints::in_one_line;
use super::places::{Conventions, Position};
use super::protocol::{
    self, EvaluateArguments, Refusal, Scope, StackTraceArguments, VariablesArguments,
};
use crate::engines::map::{Env, Value};
use crate::inspect::{Debugger, Variable, part_count};
use crate::language::limits::Budget;
use crate::language::term::{Constructor, SourceId};

/// A client that asks for everything gets at most so much. It can ask for the rest in pages.
const MAX_FRAMES: usize = 1000;
const MAX_VARIABLES: usize = 10_000;
const VARIABLE_COLUMNS: usize = 120;
const RESULT_COLUMNS: usize = 2000;
/// A hover must not start an endless run.
const STEPS_FOR_AN_EXPRESSION: u64 = 5_000_000;

/// What a client can open. Its number lasts until the next move.
#[derive(Clone)]
pub enum Reference {
    Locals { env: Env, result: Option<Value> },
    Definitions(Env),
    Parts(Value),
}

pub struct Inspection<'a> {
    pub debugger: &'a mut Debugger,
    pub references: &'a mut Vec<Reference>,
    pub conventions: Conventions,
    pub budget: &'a Budget,
}

impl Inspection<'_> {
    /// A frame's id is one more than its index.
    pub fn stack_trace(&mut self, arguments: &StackTraceArguments) -> Json {
        let levels =
            arguments.levels.filter(|&levels| levels > 0).unwrap_or(MAX_FRAMES).min(MAX_FRAMES);
        let total = self.debugger.stack_size();
        let mut frames = Vec::new();
        for index in (arguments.start_frame.unwrap_or(0)..total).take(levels) {
            let Some(frame) = self.debugger.stack_frame(index, self.budget) else { break };
            let sources = &self.debugger.recording.sources;
            let position = |offset| match sources.get(frame.span.source) {
                Some(source) => self.conventions.position(source, offset),
                None => Position { line: 0, column: 0 },
            };
            let start = position(frame.span.start);
            let end = position(frame.span.end);
            frames.push(protocol::StackFrame {
                id: index + 1,
                name: frame.name,
                source: self.conventions.source(frame.span.source, sources),
                line: start.line,
                column: start.column,
                end_line: end.line,
                end_column: end.column,
            });
        }
        json!({ "stackFrames": frames, "totalFrames": total })
    }

    fn env_of(&mut self, frame_id: usize) -> Result<Env, Refusal> {
        let frame =
            frame_id.checked_sub(1).and_then(|index| self.debugger.stack_frame(index, self.budget));
        frame.map(|frame| frame.env).ok_or_else(|| format!("There is no stack frame {frame_id}"))
    }

    fn number_for(&mut self, reference: Reference) -> usize {
        self.references.push(reference);
        self.references.len()
    }

    pub fn scopes(&mut self, frame_id: usize) -> Result<Json, Refusal> {
        let env = self.env_of(frame_id)?;
        let result = if frame_id == 1 { self.debugger.value().cloned() } else { None };
        let locals = self.number_for(Reference::Locals { env: env.clone(), result });
        let definitions = self.number_for(Reference::Definitions(env));
        let scopes = [
            Scope { name: "Locals", variables_reference: locals, expensive: false },
            Scope { name: "Definitions", variables_reference: definitions, expensive: false },
        ];
        Ok(json!({ "scopes": scopes }))
    }

    pub fn variables(&mut self, arguments: &VariablesArguments) -> Result<Json, Refusal> {
        let number = arguments.variables_reference;
        let reference = number.checked_sub(1).and_then(|index| self.references.get(index)).cloned();
        let reference =
            reference.ok_or_else(|| format!("There are no variables {number} at this stop"))?;
        let is_indexed = matches!(reference, Reference::Parts(Value::Built(Constructor::Cons, _)));
        let all = match reference {
            _ if arguments.filter.as_deref()
                == Some(if is_indexed { "named" } else { "indexed" }) =>
            {
                Vec::new()
            }
            Reference::Locals { env, result } => {
                let mut variables = Debugger::local_variables(&env);
                if result.is_some() {
                    variables.insert(0, Variable { name: "(result)".into(), value: result });
                }
                variables
            }
            Reference::Definitions(env) => self.debugger.definitions_in(&env),
            Reference::Parts(value) => self.debugger.parts_of(&value, self.budget),
        };
        let count =
            arguments.count.filter(|&count| count > 0).unwrap_or(MAX_VARIABLES).min(MAX_VARIABLES);
        let page = all.into_iter().skip(arguments.start.unwrap_or(0)).take(count);
        let variables: Vec<_> =
            page.map(|variable| self.shown(variable, VARIABLE_COLUMNS)).collect();
        Ok(json!({ "variables": variables }))
    }

    fn shown(&mut self, Variable { name, value }: Variable, columns: usize) -> protocol::Variable {
        let Some(value) = value else {
            return protocol::Variable {
                name,
                value: "…".into(),
                variables_reference: 0,
                indexed_variables: None,
            };
        };
        let parts = part_count(&value);
        let is_list = matches!(value, Value::Built(Constructor::Cons, _));
        protocol::Variable {
            name,
            value: self.debugger.show(&value, columns, self.budget).swap_remove(0),
            variables_reference: if parts == 0 {
                0
            } else {
                self.number_for(Reference::Parts(value))
            },
            indexed_variables: if is_list { Some(parts) } else { None },
        }
    }

    pub fn evaluate(&mut self, arguments: &EvaluateArguments) -> Result<Json, Refusal> {
        let env = self.env_of(arguments.frame_id.unwrap_or(1))?;
        let value = self.debugger.evaluate_text(
            &arguments.expression,
            &env,
            Some(STEPS_FOR_AN_EXPRESSION),
            self.budget,
        );
        let value = value.map_err(|error| in_one_line(&error))?;
        let shown =
            self.shown(Variable { name: String::new(), value: Some(value) }, RESULT_COLUMNS);
        let mut body =
            json!({ "result": shown.value, "variablesReference": shown.variables_reference });
        if let Some(count) = shown.indexed_variables {
            body["indexedVariables"] = count.into();
        }
        Ok(body)
    }

    pub fn source(&self, reference: u32) -> Result<Json, Refusal> {
        let source = reference
            .checked_sub(1)
            .and_then(|id| self.debugger.recording.sources.get(SourceId(id)));
        let source = source.ok_or_else(|| format!("There is no source {reference}"))?;
        Ok(json!({ "content": source.text }))
    }

    pub fn exception_info(&self) -> Result<Json, Refusal> {
        let failure = self.debugger.failure().ok_or("The run has not failed here")?;
        Ok(
            json!({ "exceptionId": failure.code.to_string(), "description": failure.message, "breakMode": "always" }),
        )
    }
}
