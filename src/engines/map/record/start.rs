//! Where a recorded run starts: a phrase, and a frame for each definition before it.

use std::cell::Cell;
use std::rc::Rc;

use super::state::State;
use crate::engines::map::{Env, Frame, Origin, Value};
use crate::language::limits::{Budget, Stop};
use crate::language::syntax::{Definition, Subject};
use crate::language::term::Term;

/// The moves that a definition always gets, however many the ones before it have used.
const LEAST_MOVES: u64 = 1000;

/// Gives the value that another engine found for a definition, if that is at hand. It counts the
/// frames that it makes in the cell.
pub type StoredValue<'a> = &'a dyn Fn(&Definition, &Cell<u64>, &Budget) -> Option<Value>;

#[derive(Default)]
pub struct Start {
    pub env: Env,
    /// How many frames the definitions have made.
    pub frames_made: u64,
    /// Oldest first.
    pub definitions: Vec<MadeDefinition>,
}

/// A definition that has been evaluated on the record.
pub struct MadeDefinition {
    pub definition: Definition,
    /// Its right side as it ran.
    pub term: Term,
    pub frame: Rc<Frame>,
}

impl Start {
    /// Evaluates the definitions again, since only that gives the frames of their closures. They
    /// share about `moves` between them, and one that needs more takes its `stored` value.
    pub fn with_definitions<'a>(
        definitions: impl IntoIterator<Item = &'a Definition>,
        stored: StoredValue,
        mut moves: u64,
        budget: &Budget,
    ) -> Result<Start, Stop> {
        let mut start = Start::default();
        for definition in definitions {
            let mut state = start.state(Subject::Definition(definition), budget)?;
            let term = state.term().clone();
            let allowance = (moves / 2).max(LEAST_MOVES);
            // Whatever stopped it, the stored value will do. Ctrl-C is seen again below.
            let _ = budget.search(allowance, budget.limits, |search| state.finish(search));
            budget.charge(state.time as usize)?;
            moves = moves.saturating_sub(state.time);

            let mut value = state.value().cloned();
            if value.is_none() {
                budget.poll()?;
                let frames_made = Cell::new(state.frames_made);
                value = stored(definition, &frames_made, budget);
                state.frames_made = frames_made.get();
            }
            if value.is_none() {
                state.finish(budget)?;
                value = state.value().cloned();
            }
            // A definition that is stuck leaves its name as it was, as it does in a test.
            if let Some(value) = value {
                start.define(definition, term, value, state.frames_made);
            }
        }
        Ok(start)
    }

    /// Adds a definition, whose evaluation has brought the count of frames to `frames_made`.
    pub fn define(&mut self, definition: &Definition, term: Term, value: Value, frames_made: u64) {
        let binding = [(&definition.binder, value)];
        self.env = self.env.with_frame(frames_made, Origin::Definition, definition.span, binding);
        self.frames_made = frames_made + 1;
        if let Some(frame) = self.env.frame() {
            self.definitions.push(MadeDefinition {
                definition: definition.clone(),
                term,
                frame: frame.clone(),
            });
        }
    }

    /// The first moment of evaluating a phrase. k's `letrec` runs as the `fix` that it stands for.
    pub fn state(&self, subject: Subject, budget: &Budget) -> Result<State, Stop> {
        let name = match subject {
            Subject::Definition(definition) => Some(definition.binder.name()),
            Subject::Expression(_) => None,
        };
        let term = subject.term().with_letrec_as_fix(budget)?;
        Ok(State::new(&self.env, &term, name, self.frames_made))
    }
}
