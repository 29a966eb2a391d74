//! Evaluating lazy parts so that a question can show them. The calls that this makes join the tree.
//!
//! A question shows every part that has been evaluated, by the run or here. So a wrong part that the
//! run has used is always in sight.

use std::collections::VecDeque;

use super::tree::{NodeId, NodeOutcome, WhyTree};
use crate::engines::map::Value;
use crate::engines::map::record::{LazyPart, State};
use crate::language::limits::{Budget, Limits, Stop};
use crate::language::term::Side;

/// The moves that the parts of one value share.
const MOVES_FOR_A_VALUE: u64 = 100_000;
/// A value with more lazy parts than this is taken for a stream.
const MAX_PARTS: usize = 200;
/// How many pairs deep a stream is shown: in a call, and in the value of the whole expression.
const STREAM_DEPTH: usize = 4;
const STREAM_DEPTH_OF_ROOT: usize = 16;

/// A value, and how many lazy pairs lie around it.
struct Nested {
    value: Value,
    depth: usize,
}

impl WhyTree {
    pub(super) fn force_for_root(&mut self, budget: &Budget) -> Result<(), Stop> {
        match self.nodes[self.root].outcome.clone() {
            NodeOutcome::Value(value) => self.force(&value, STREAM_DEPTH_OF_ROOT, budget),
            NodeOutcome::Stuck | NodeOutcome::Unknown => Ok(()),
        }
    }

    /// Evaluates the parts of a node's result, and then those of its arguments.
    pub(super) fn force_for(&mut self, node: NodeId, budget: &Budget) -> Result<(), Stop> {
        // Each call of a wrong stream is wrong further on. If showing one always led to the next,
        // the questions would never end.
        let stream_depth = if self.nodes[node].is_only_shown { 0 } else { STREAM_DEPTH };
        if let NodeOutcome::Value(value) = self.nodes[node].outcome.clone() {
            self.force(&value, stream_depth, budget)?;
        }
        let arguments = self.call(node).map(|call| call.full_application().arguments);
        for argument in arguments.unwrap_or_default() {
            self.force(&argument, stream_depth, budget)?;
        }
        Ok(())
    }

    /// Evaluates all the parts of a finite value, and the first ones of a stream.
    fn force(&mut self, value: &Value, stream_depth: usize, budget: &Budget) -> Result<(), Stop> {
        let max_depth = if is_finite(value, budget) { usize::MAX } else { stream_depth };
        let limits = Limits { steps: None, ..budget.limits };
        let outcome = budget.search(MOVES_FOR_A_VALUE, limits, |search| {
            visit_parts(value, search, |part, depth| {
                // The last pair still shows its first part, which in a stream is the element.
                let is_wanted =
                    depth < max_depth || (depth == max_depth && part.side == Side::Left);
                if is_wanted { self.evaluate(part, search) } else { Ok(None) }
            })
        });
        // What is too slow to show stays `…`.
        if outcome == Err(Stop::Interrupted) { outcome } else { Ok(()) }
    }

    fn evaluate(&mut self, part: &LazyPart, budget: &Budget) -> Result<Option<Value>, Stop> {
        if self.is_stuck(&part.lazy, part.side) {
            return Ok(None);
        }
        let mut state = State::aside(&part.lazy.env, part.lazy.part(part.side));
        self.record(&mut state, self.root, true, budget)?;
        match state.value() {
            Some(value) => part.lazy.remember_part(part.side, value),
            None => self.note_stuck(part.clone()),
        }
        Ok(state.value().cloned())
    }
}

/// Whether all the parts of `value` are quick to evaluate. Nothing is remembered of this trial.
fn is_finite(value: &Value, budget: &Budget) -> bool {
    let mut parts = 0;
    let outcome = budget.search(MOVES_FOR_A_VALUE, budget.limits, |search| {
        visit_parts(value, search, |part, _| {
            parts += 1;
            if parts > MAX_PARTS {
                return Err(Stop::Steps(MOVES_FOR_A_VALUE));
            }
            let mut state = State::new(&part.lazy.env, part.lazy.part(part.side), None, 0);
            state.finish(search)?;
            Ok(state.value().cloned())
        })
    });
    outcome.is_ok()
}

/// Goes through `value`, outer parts first. `evaluate` is asked for each lazy part that is not known,
/// and is told how many lazy pairs lie around that one's own.
fn visit_parts(
    value: &Value,
    budget: &Budget,
    mut evaluate: impl FnMut(&LazyPart, usize) -> Result<Option<Value>, Stop>,
) -> Result<(), Stop> {
    let mut pending = VecDeque::from([Nested { value: value.clone(), depth: 0 }]);
    while let Some(Nested { value, depth }) = pending.pop_front() {
        budget.tick()?;
        match value {
            Value::Built(_, parts) | Value::Injected(_, parts) => {
                pending.push_back(Nested { value: parts.first.clone(), depth });
                pending.push_back(Nested { value: parts.second.clone(), depth });
            }
            Value::Lazy(_, lazy) => {
                for side in [Side::Left, Side::Right] {
                    let value = match lazy.known_part(side) {
                        Some(known) => Some(known.clone()),
                        None => evaluate(&LazyPart { lazy: lazy.clone(), side }, depth)?,
                    };
                    if let Some(value) = value {
                        pending.push_back(Nested { value, depth: depth + 1 });
                    }
                }
            }
            _ => {}
        }
    }
    Ok(())
}
