//! A run's frames, closures and steps as JSON, with one frame for each use of a binder.

use std::collections::BTreeMap;
use std::rc::Rc;

use rustc_hash::FxHashMap;
use serde_json::{Value as Json, json};

use super::identity::ClosureKey;
use super::replay::Recording;
use crate::engines::map::record::{Phase, State};
use crate::engines::map::{Closure, Env, Frame, Origin, Value, read_back};
use crate::language::limits::{Budget, MAX_PRINTED_BYTES, Stop};
use crate::language::outcome::Fault;
use crate::language::syntax::Printer;
use crate::language::term::Term;

/// All that a run has made, as far as it got.
pub struct RunLog<'a> {
    recording: &'a Recording,
    /// By their ids in the run, so the oldest comes first.
    frames: BTreeMap<u64, Rc<Frame>>,
    /// The closures of functions.
    closures: Vec<Rc<Closure>>,
    closure_ids: FxHashMap<ClosureKey, usize>,
    steps: Option<Vec<LoggedStep>>,
    pub state: State,
    pub fault: Option<Fault>,
}

struct LoggedStep {
    term: Term,
    env: Env,
    height: usize,
    value: Option<Value>,
}

impl<'a> RunLog<'a> {
    /// Runs up to step `last_step`, or to the end.
    pub fn of_run(
        recording: &'a Recording,
        last_step: Option<u64>,
        keeps_steps: bool,
        budget: &Budget,
    ) -> Self {
        let mut log = RunLog {
            recording,
            frames: BTreeMap::new(),
            closures: Vec::new(),
            closure_ids: FxHashMap::default(),
            steps: if keeps_steps { Some(Vec::new()) } else { None },
            state: recording.first.clone(),
            fault: None,
        };
        log.add_definitions();
        let outcome = log.run(last_step, budget);
        log.fault = log.state.fault(outcome);
        log
    }

    fn add_definitions(&mut self) {
        for made in &self.recording.start.definitions {
            if self.recording.is_written(made) || self.recording.can_reach(made) {
                self.frames.insert(made.frame.id, made.frame.clone());
            }
        }
        // Of the frames that evaluating them made, those remain that a value holds.
        let mut pending: Vec<Value> =
            self.frames.values().map(|frame| frame.bindings[0].value.clone()).collect();
        pending.reverse();
        let mut seen = FxHashMap::default();
        while let Some(value) = pending.pop() {
            let Some(address) = value.address() else { continue };
            if seen.insert(address, value.clone()).is_some() {
                continue;
            }
            self.add_closure(&value);
            if let Value::Built(_, parts) | Value::Injected(_, parts) = &value {
                pending.extend([parts.second.clone(), parts.first.clone()]);
            }
            let frames = value.closure().into_iter().flat_map(|closure| closure.env.frames());
            for frame in frames.take_while(|frame| !frame.is_definition()) {
                if self.frames.insert(frame.id, frame.clone()).is_some() {
                    break;
                }
                pending.extend(frame.bindings.iter().map(|binding| frame.looked_up(binding)));
            }
        }
    }

    fn add_closure(&mut self, value: &Value) {
        // The lambda inside a `let` macro is no function to a person.
        if let Value::Function(closure) = value
            && closure.term.let_macro_name().is_none()
            && !self.closure_ids.contains_key(&ClosureKey::of(closure))
        {
            self.closure_ids.insert(ClosureKey::of(closure), self.closures.len());
            self.closures.push(closure.clone());
        }
    }

    fn run(&mut self, last_step: Option<u64>, budget: &Budget) -> Result<(), Stop> {
        // The positions of the steps that have no value yet.
        let mut open = Vec::new();
        loop {
            self.note_moment(&mut open, budget)?;
            if self.state.is_over() || last_step == Some(self.state.step) {
                return Ok(());
            }
            self.state.advance(budget)?;
        }
    }

    fn note_moment(&mut self, open: &mut Vec<usize>, budget: &Budget) -> Result<(), Stop> {
        if let Some(frame) = self.state.new_frame.clone() {
            for binding in &frame.bindings {
                self.add_closure(&frame.looked_up(binding));
            }
            self.frames.insert(frame.id, frame);
        }
        if let Phase::Returns(value) = self.state.phase.clone() {
            self.add_closure(&value);
        }
        let Some(steps) = &mut self.steps else { return Ok(()) };
        let state = &self.state;
        match &state.phase {
            Phase::Begins if state.step >= budget.limits.rule_uses() => {
                return Err(Stop::RuleUses(budget.limits.rule_uses()));
            }
            Phase::Begins => {
                open.push(steps.len());
                let term = state.term().clone();
                steps.push(LoggedStep {
                    term,
                    env: state.env().clone(),
                    height: state.height(),
                    value: None,
                });
            }
            Phase::Returns(value) => {
                while let Some(index) = open.pop_if(|index| steps[*index].height >= state.height())
                {
                    steps[index].value = Some(value.clone());
                }
            }
            Phase::Stuck(_) => {}
        }
        Ok(())
    }

    /// `result` is the value to report, and `error` the reason why there is none.
    pub fn json(
        &self,
        result: Option<&Value>,
        error: Option<&str>,
        budget: &Budget,
    ) -> Result<Json, Stop> {
        let positions =
            self.frames.keys().enumerate().map(|(position, id)| (*id, position)).collect();
        let mut writer = JsonWriter { log: self, positions, bytes: 0, budget };
        let mut frames = Vec::new();
        for frame in self.frames.values() {
            frames.push(writer.frame(frame)?);
        }
        let mut closures = Vec::new();
        for (id, closure) in self.closures.iter().enumerate() {
            let frame = writer.frame_id(closure.env.frame());
            closures.push(json!({ "id": id, "frame": frame, "term": writer.term(&closure.term)? }));
        }
        let value = result.map(|value| writer.value(value)).transpose()?;
        let mut json =
            json!({ "frames": frames, "closures": closures, "value": value, "error": error });
        if let Some(steps) = &self.steps {
            json["steps"] =
                steps.iter().map(|step| writer.step(step)).collect::<Result<Json, Stop>>()?;
        }
        Ok(json)
    }
}

struct JsonWriter<'a> {
    log: &'a RunLog<'a>,
    /// The position of each frame in the list, by its id in the run.
    positions: FxHashMap<u64, usize>,
    bytes: usize,
    budget: &'a Budget,
}

impl JsonWriter<'_> {
    /// A predefined name that the run does not use has no frame here, and is passed over.
    fn frame_id(&self, frame: Option<&Rc<Frame>>) -> Option<usize> {
        let mut frames = std::iter::successors(frame, |frame| frame.parent.as_ref());
        frames.find_map(|frame| self.positions.get(&frame.id).copied())
    }

    fn term(&mut self, term: &Term) -> Result<String, Stop> {
        let text = Printer::new(self.log.recording.language).whole(term, self.budget)?.text;
        self.bytes += text.len();
        if self.bytes > MAX_PRINTED_BYTES { Err(Stop::ViewSize) } else { Ok(text) }
    }

    fn value(&mut self, value: &Value) -> Result<String, Stop> {
        self.term(&read_back(value, usize::MAX, self.budget)?)
    }

    fn frame(&mut self, frame: &Rc<Frame>) -> Result<Json, Stop> {
        let kind = match frame.origin {
            Origin::Definition => "definition",
            Origin::Let => "let",
            Origin::Call(_) => "call",
            Origin::Match => "match",
            Origin::Fix => "fix",
        };
        let mut bindings = Vec::new();
        for binding in &frame.bindings {
            let mut json = json!({ "name": binding.binder.name().as_str(), "value": self.value(&binding.value)? });
            if let Value::Function(closure) = frame.looked_up(binding) {
                json["closure"] =
                    self.log.closure_ids.get(&ClosureKey::of(&closure)).copied().into();
            }
            bindings.push(json);
        }
        let parent = self.frame_id(frame.parent.as_ref());
        Ok(
            json!({ "id": self.positions[&frame.id], "parent": parent, "kind": kind, "bindings": bindings }),
        )
    }

    fn step(&mut self, step: &LoggedStep) -> Result<Json, Stop> {
        Ok(json!({
            "expr": self.term(&step.term)?,
            "frame": self.frame_id(step.env.frame()),
            "value": step.value.as_ref().map(|value| self.value(value)).transpose()?,
            "place": self.log.recording.sources.place(step.term.span()),
        }))
    }
}
