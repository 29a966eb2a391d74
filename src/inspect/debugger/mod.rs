//! The debugger, which every host shares: a place in a run, and the moves to other places.
//!
//! A *step* is the moment at which the evaluation of an expression begins. The debugger stops at
//! steps, at the end of the run, and where a move over or out has found a value.

mod breakpoints;
mod moves;
#[cfg(feature = "cli")]
pub mod stack;
mod stop;

use std::rc::Rc;

pub use breakpoints::Breakpoint;
pub use moves::{Arrival, Movement};

use super::diagram::BoxNumbers;
use super::replay::Recording;
use super::show::ValuePrinter;
use crate::engines::map::record::{Call, Phase, State, Timeline};
use crate::engines::map::{Env, Value};
use crate::language::limits::{Budget, Limits, Stop};
use crate::language::outcome::Fault;
use crate::language::syntax::{Phrase, Source, parse_all};
use crate::language::term::{Span, Term};
use crate::render::messages::{self, debugging};
use crate::render::{Diagnostic, Reply};

pub struct Debugger {
    pub recording: Recording,
    pub breakpoints: Vec<Breakpoint>,
    /// Whether an interrupted move stops where it has got to. If not, it returns to the last stop.
    pub pauses: bool,
    is_pausing: bool,
    /// The latest step that any move has reached.
    pub furthest_step: u64,
    timeline: Timeline,
    position: Position,
    /// These two last for the whole walk, so that a function or a frame keeps its label.
    values: ValuePrinter,
    box_numbers: BoxNumbers,
}

#[derive(Clone)]
struct Position {
    state: State,
    /// What has just been given its value, if the state returns one.
    finished: Option<Finished>,
    /// The limit that keeps the run from going on.
    limit: Option<Stop>,
}

/// An expression or a call that has its value. The state itself knows only its last premise.
#[derive(Clone)]
struct Finished {
    what: Evaluated,
    env: Env,
    /// How many calls are open around it.
    depth: u64,
}

#[derive(Clone)]
enum Evaluated {
    Expression(Term),
    Call(Rc<Call>),
}

impl Position {
    fn at(state: State) -> Position {
        Position { state, finished: None, limit: None }
    }

    fn is_step(&self) -> bool {
        matches!(self.state.phase, Phase::Begins) && self.limit.is_none()
    }
}

impl Debugger {
    pub fn new(recording: Recording) -> Debugger {
        Debugger {
            breakpoints: Vec::new(),
            pauses: false,
            is_pausing: false,
            furthest_step: 0,
            timeline: Timeline::new(recording.first.clone()),
            position: Position::at(recording.first.clone()),
            values: ValuePrinter::new(recording.language, &recording.start.env),
            box_numbers: BoxNumbers::default(),
            recording,
        }
    }

    /// The number of the latest step, from 0.
    pub fn step(&self) -> u64 {
        self.position.state.step
    }

    pub fn is_at_start(&self) -> bool {
        self.position.state.time == 0
    }

    pub fn is_at_end(&self) -> bool {
        self.position.state.is_over() || self.position.limit.is_some()
    }

    /// The value of the marked expression, once it has one.
    pub fn value(&self) -> Option<&Value> {
        match (&self.position.state.phase, &self.position.finished) {
            (Phase::Returns(value), Some(_)) => Some(value),
            _ => None,
        }
    }

    /// Why the run cannot go on from here, unless it has its value.
    pub fn fault(&self) -> Option<Fault> {
        self.position.state.fault(self.position.limit.map_or(Ok(()), Err))
    }

    pub fn failure(&self) -> Option<Diagnostic> {
        Some(messages::fault(&self.fault()?, &self.recording.sources, self.recording.language))
    }

    /// At a limit, the expression to show is the one that met it.
    fn shown_state(&self) -> State {
        let state = &self.position.state;
        if self.position.limit.is_some() { state.at_next_rule() } else { state.clone() }
    }

    /// The marked expression. For a call that has returned, that is its body.
    pub fn term(&self) -> Term {
        match self.position.finished.as_ref().map(|finished| &finished.what) {
            Some(Evaluated::Expression(term)) => term.clone(),
            Some(Evaluated::Call(call)) => call.body().clone(),
            None => self.shown_state().term().clone(),
        }
    }

    /// The call that has just returned, after a move out of it.
    fn returned_call(&self) -> Option<Rc<Call>> {
        match &self.position.finished.as_ref()?.what {
            Evaluated::Call(call) => Some(call.clone()),
            Evaluated::Expression(_) => None,
        }
    }

    /// Where the marked expression stands.
    pub fn span(&self) -> Span {
        match self.returned_call() {
            Some(call) => call.site,
            None => self.term().span(),
        }
    }

    /// The environment of the marked expression.
    pub fn env(&self) -> Env {
        match &self.position.finished {
            Some(finished) => finished.env.clone(),
            None => self.shown_state().env().clone(),
        }
    }

    /// Reads an expression that was typed at the debugger. Errors point into the recording's sources.
    pub fn parse(&mut self, text: &str, budget: &Budget) -> Reply<Term> {
        let language = self.recording.language;
        let sources = &mut self.recording.sources;
        let whole = sources.add(Source::new("debugger".into(), text.into(), 1));
        let program = parse_all(text, whole.source, language, budget);
        if let Some(error) = program.errors.first() {
            return Err(messages::syntax_error(error, sources, language));
        }
        match &program.phrases[..] {
            [Phrase::Expression(expression)] => Ok(expression.whole.with_letrec_as_fix(budget)?),
            _ => Err(debugging::needs_one_expression()),
        }
    }

    /// The value of `term` in `env`. The run is not affected.
    fn evaluate(&self, term: &Term, env: &Env, budget: &Budget) -> Reply<Value> {
        let mut state = State::aside(env, term);
        let outcome = state.finish(budget);
        match (state.fault(outcome), state.value()) {
            (Some(fault), _) => {
                Err(messages::fault(&fault, &self.recording.sources, self.recording.language))
            }
            (None, Some(value)) => Ok(value.clone()),
            (None, None) => unreachable!("a finished run has a value or a fault"),
        }
    }

    /// Reads an expression, and gives its value in `env`. It takes at most `steps`.
    pub fn evaluate_text(
        &mut self,
        text: &str,
        env: &Env,
        steps: Option<u64>,
        budget: &Budget,
    ) -> Reply<Value> {
        let term = self.parse(text, budget)?;
        let limits = Limits { steps: budget.limits.steps.or(steps), ..budget.limits };
        self.evaluate(&term, env, &budget.with_limits(limits))
    }

    /// A value as a person reads it, with a line for each label in it that is new and unclear.
    pub fn show(&mut self, value: &Value, columns: usize, budget: &Budget) -> Vec<String> {
        let labels = self.values.label_count();
        let mut lines = vec![self.values.value(value, columns, budget)];
        lines.extend(self.values.legend(
            labels,
            stop::MAX_LEGEND_LINES,
            &self.recording.sources,
            budget,
        ));
        lines
    }
}
