//! The environment diagram of one moment of a run, as data for `render/diagram` to draw.
//!
//! It joins what a person thinks of as one: the definitions are one table, and the parameters of a
//! call are one box.

mod selection;

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::identity::ClosureKey;
use super::replay::Recording;
use super::show::ValuePrinter;
use crate::engines::map::record::{MadeDefinition, Phase, State};
use crate::engines::map::{Closure, Env, Frame, Origin, Value};
use crate::language::limits::{Budget, Stop};
use crate::language::syntax::{Printer, Sugar};
use crate::render::diagram::{BindingRow, ClosureNode, Diagram, FrameBox, FrameRef, VALUE_COLUMNS};
use crate::render::messages::debugging as words;
use selection::{Selection, closures_in, first_argument};

/// How many rows the table of definitions has at most.
const MAX_DEFINITIONS: usize = 40;
/// How much of a closure's term is shown.
const TERM_CHARACTERS: usize = 200;
/// A run with more frames than this cannot show them all, so its finished ones need not be kept.
pub const MAX_FINISHED_FRAMES: usize = 64;

pub struct DiagramRequest<'a> {
    pub recording: &'a Recording,
    pub state: &'a State,
    /// The environment to mark, unless the run is over.
    pub current: Option<&'a Env>,
    /// Frames to draw although they may be dead, if they fit.
    pub finished: &'a [Rc<Frame>],
}

/// A box or a closure gets its number when it is first drawn, and keeps it.
#[derive(Default)]
pub struct BoxNumbers {
    /// By the id of the box's first frame.
    frames: FxHashMap<u64, usize>,
    closures: FxHashMap<ClosureKey, usize>,
}

impl BoxNumbers {
    fn add(&mut self, selection: &Selection) {
        for first in selection.boxes.keys() {
            let next = self.frames.len() + 1;
            self.frames.entry(*first).or_insert(next);
        }
        for closure in &selection.closures {
            let next = self.closures.len() + 1;
            self.closures.entry(ClosureKey::of(closure)).or_insert(next);
        }
    }
}

pub fn diagram(
    request: &DiagramRequest,
    values: &mut ValuePrinter,
    numbers: &mut BoxNumbers,
    budget: &Budget,
) -> Result<Diagram, Stop> {
    let (table, definitions_left_out) = table_of(request.recording);
    let selection = Selection::of(request, &table, budget)?;
    numbers.add(&selection);
    let mut builder =
        Builder { request, table: &table, selection: &selection, values, numbers, budget };

    let result = match &request.state.phase {
        Phase::Returns(value) if request.current.is_none() => {
            Some(builder.row("value".into(), value))
        }
        _ => None,
    };
    let mut notes = Vec::new();
    let made_by_run = request.state.frames_made - request.recording.start.frames_made;
    let drawn =
        selection.frames().filter(|frame| frame.id >= request.recording.start.frames_made).count();
    let left_out = (made_by_run as usize).saturating_sub(drawn);
    if left_out > 0 {
        notes.push(if selection.is_cut {
            words::frames_cut(left_out)
        } else {
            words::frames_finished(left_out)
        });
    }
    if definitions_left_out > 0 {
        notes.push(words::definitions_cut(definitions_left_out));
    }
    Ok(Diagram {
        language: request.recording.language,
        definitions: builder.definitions(),
        frames: selection.boxes.values().map(|frames| builder.frame_box(frames)).collect(),
        closures: selection.closures.iter().map(|closure| builder.closure(closure)).collect(),
        current: request.current.and_then(|env| builder.reference(env.frame())),
        result,
        notes,
    })
}

/// The definitions that the run can reach and those that hide one, and how many more there are.
fn table_of(recording: &Recording) -> (Vec<&MadeDefinition>, usize) {
    let mut reachable_names = FxHashSet::default();
    let mut table = Vec::new();
    for made in &recording.start.definitions {
        let name = made.definition.binder.name();
        if recording.can_reach(made) {
            reachable_names.insert(name);
        }
        if reachable_names.contains(name) {
            table.push(made);
        }
    }
    let left_out = table.len().saturating_sub(MAX_DEFINITIONS);
    (table.split_off(left_out), left_out)
}

struct Builder<'a> {
    request: &'a DiagramRequest<'a>,
    table: &'a [&'a MadeDefinition],
    selection: &'a Selection,
    values: &'a mut ValuePrinter,
    numbers: &'a BoxNumbers,
    budget: &'a Budget,
}

impl Builder<'_> {
    /// Where an arrow to `frame` ends. For a definition, that is the last row that it can see.
    fn reference(&self, frame: Option<&Rc<Frame>>) -> Option<FrameRef> {
        match frame {
            None if self.table.is_empty() => None,
            None => Some(FrameRef::Definitions(0)),
            Some(frame) if frame.is_definition() && self.table.is_empty() => None,
            Some(frame) if frame.is_definition() => Some(FrameRef::Definitions(
                self.table.partition_point(|made| made.frame.id <= frame.id),
            )),
            Some(frame) => {
                let first = first_argument(frame).id;
                let is_drawn = self.selection.boxes.contains_key(&first);
                Some(if is_drawn {
                    FrameRef::Frame(self.numbers.frames[&first])
                } else {
                    FrameRef::LeftOut
                })
            }
        }
    }

    fn row(&mut self, name: String, value: &Value) -> BindingRow {
        let closures: Vec<usize> = closures_in(value)
            .iter()
            .filter(|closure| self.selection.has_closure(closure))
            .map(|closure| self.numbers.closures[&ClosureKey::of(closure)])
            .collect();
        // The arrow to a function's closure says all that there is to say.
        let text = match value {
            Value::Function(_) | Value::Fix(_) if !closures.is_empty() => String::new(),
            Value::Function(_) => words::FUNCTION_NOT_DRAWN.into(),
            _ => self.values.value(value, VALUE_COLUMNS, self.budget),
        };
        BindingRow { name, value: text, closures, is_hidden: false }
    }

    fn definitions(&mut self) -> Vec<BindingRow> {
        let mut rows = Vec::new();
        for (index, made) in self.table.iter().enumerate() {
            let name = made.definition.binder.name();
            let mut row = self.row(name.to_string(), &made.frame.bindings[0].value);
            row.is_hidden =
                self.table[index + 1..].iter().any(|later| later.definition.binder.name() == name);
            rows.push(row);
        }
        rows
    }

    /// `frames` are one frame, or those of the arguments of one call.
    fn frame_box(&mut self, frames: &[Rc<Frame>]) -> FrameBox {
        let first = &frames[0];
        let title = match first.origin {
            Origin::Call(_) => {
                let call =
                    self.values.applied(&frames[frames.len() - 1], VALUE_COLUMNS, self.budget);
                format!("call {}", call.unwrap_or_default())
            }
            Origin::Let | Origin::Definition => "let".into(),
            Origin::Match => "match".into(),
            Origin::Fix => "fix".into(),
        };
        let mut rows: Vec<BindingRow> = Vec::new();
        for frame in frames {
            for binding in &frame.bindings {
                let name = binding.binder.name().to_string();
                for earlier in rows.iter_mut().filter(|earlier| earlier.name == name) {
                    earlier.is_hidden = true;
                }
                rows.push(self.row(name, &frame.looked_up(binding)));
            }
        }
        FrameBox {
            number: self.numbers.frames[&first.id],
            title,
            parent: self.reference(first.parent.as_ref()),
            rows,
        }
    }

    fn closure(&self, closure: &Closure) -> ClosureNode {
        let printer =
            Printer { sugar: Sugar::Restored, ..Printer::new(self.request.recording.language) };
        ClosureNode {
            number: self.numbers.closures[&ClosureKey::of(closure)],
            term: printer.brief(&closure.term, TERM_CHARACTERS),
            frame: self.reference(closure.env.frame()),
        }
    }
}
