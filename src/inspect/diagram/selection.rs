//! Which frames and closures a diagram has. The nearer to the current expression, the sooner they
//! are taken, so a diagram that is full has lost only the furthest.

use std::collections::{BTreeMap, VecDeque};
use std::rc::Rc;

use super::DiagramRequest;
use crate::engines::map::record::{MadeDefinition, Phase};
use crate::engines::map::{Closure, Frame, Value};
use crate::inspect::identity::ClosureKey;
use crate::language::limits::{Budget, Stop};

/// A screenful.
const MAX_BOXES: usize = 16;
const MAX_CLOSURES: usize = 12;
/// How many open calls and waiting expressions are looked at.
const MAX_WAITING: usize = 200;
/// How much of one value is searched for closures, and how many of them get an arrow.
const MAX_PARTS_SEARCHED: usize = 40;
const MAX_ARROWS_FROM_A_ROW: usize = 4;

#[derive(Clone, Default)]
pub struct Selection {
    /// The frames of each box, by the id of the first. So the oldest box comes first.
    pub boxes: BTreeMap<u64, Vec<Rc<Frame>>>,
    pub closures: Vec<Rc<Closure>>,
    /// Whether a frame that is alive had no room.
    pub is_cut: bool,
}

impl Selection {
    pub fn of(
        request: &DiagramRequest,
        table: &[&MadeDefinition],
        budget: &Budget,
    ) -> Result<Selection, Stop> {
        let mut alive = Selection::default();
        let state = request.state;
        if let Some(env) = request.current {
            alive.add_frame(env.frame());
        }
        if let Phase::Returns(value) = &state.phase {
            alive.add_value(value);
        }
        if request.current.is_some() {
            for (env, values) in state.waiting().take(MAX_WAITING) {
                budget.tick()?;
                alive.add_frame(env.frame());
                for value in values {
                    alive.add_value(value);
                }
            }
            for call in state.calls.iter().rev().take(MAX_WAITING) {
                alive.add_frame(Some(&call.frame));
            }
        }
        let is_cut = alive.is_cut || state.height() > MAX_WAITING;
        for made in table.iter().rev() {
            alive.add_value(&made.frame.bindings[0].value);
        }
        // A definition whose closure has no room is still there, as a row without an arrow.
        alive.is_cut = is_cut;

        let mut all = alive.clone();
        for frame in request.finished {
            all.add_frame(Some(frame));
        }
        let mut chosen = if all.is_cut { alive } else { all };
        chosen.closures.sort_by_key(|closure| {
            (closure.env.frame().map(|frame| frame.id), closure.term.span().start)
        });
        Ok(chosen)
    }

    pub fn frames(&self) -> impl Iterator<Item = &Rc<Frame>> {
        self.boxes.values().flatten()
    }

    pub fn has_closure(&self, closure: &Closure) -> bool {
        self.closures.iter().any(|known| ClosureKey::of(known) == ClosureKey::of(closure))
    }

    fn add_value(&mut self, value: &Value) {
        self.add_closures(closures_in(value).into());
    }

    fn add_frame(&mut self, frame: Option<&Rc<Frame>>) {
        let mut held = VecDeque::new();
        self.add_chain(frame, &mut held);
        self.add_closures(held);
    }

    /// Adds the `pending` closures, their frames, and all that those hold in turn.
    fn add_closures(&mut self, mut pending: VecDeque<Rc<Closure>>) {
        while let Some(closure) = pending.pop_front() {
            if self.has_closure(&closure) {
                continue;
            }
            let needs_box = closure.env.frame().is_some_and(|frame| !self.has(frame));
            if self.closures.len() == MAX_CLOSURES || (needs_box && self.boxes.len() == MAX_BOXES) {
                self.is_cut = true;
                continue;
            }
            self.add_chain(closure.env.frame(), &mut pending);
            self.closures.push(closure);
        }
    }

    /// Adds a frame and those that it extends, and gathers the closures that they hold.
    fn add_chain(&mut self, innermost: Option<&Rc<Frame>>, held: &mut VecDeque<Rc<Closure>>) {
        for frame in std::iter::successors(innermost, |frame| frame.parent.as_ref()) {
            if self.has(frame) {
                return;
            }
            let first = first_argument(frame).id;
            if self.boxes.len() == MAX_BOXES && !self.boxes.contains_key(&first) {
                self.is_cut = true;
                return;
            }
            let frames = self.boxes.entry(first).or_default();
            frames.push(frame.clone());
            frames.sort_by_key(|frame| frame.id);
            for binding in &frame.bindings {
                held.extend(closures_in(&frame.looked_up(binding)));
            }
        }
    }

    /// The definitions are always there, as their table.
    fn has(&self, frame: &Rc<Frame>) -> bool {
        frame.is_definition() || self.frames().any(|known| known.id == frame.id)
    }
}

/// The frame of the first argument of the call that `frame` belongs to, or else `frame` itself.
pub fn first_argument(mut frame: &Rc<Frame>) -> &Rc<Frame> {
    while let Some(earlier) = frame.earlier_argument() {
        frame = earlier;
    }
    frame
}

/// The first few closures of a value: functions, lazy pairs and fixed points.
pub fn closures_in(value: &Value) -> Vec<Rc<Closure>> {
    let mut closures = Vec::new();
    let mut pending = vec![value];
    for _ in 0..MAX_PARTS_SEARCHED {
        match pending.pop() {
            Some(Value::Built(_, parts) | Value::Injected(_, parts)) => {
                pending.extend([&parts.second, &parts.first]);
            }
            Some(other) => closures.extend(other.closure().cloned()),
            None => break,
        }
    }
    closures.truncate(MAX_ARROWS_FROM_A_ROW);
    closures
}
