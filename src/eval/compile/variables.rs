//! Finding each variable: in the frame, in the closure, or among the definitions.

use rustc_hash::FxHashMap;

use super::{Compiler, Position};
use crate::eval::Value;
use crate::eval::code::{
    Address, FunctionId, Instruction, Place, Probe, Purpose, Role, Slot, Variable,
};
use crate::term::{Kind, Name, Term};

/// The most bindings that a probe reports for one term.
const MAX_PROBED_NAMES: usize = 64;

/// The function being compiled.
pub struct Frame {
    /// The first free slot.
    pub free: Slot,
    /// How many slots the code on the way here may have filled.
    pub used: Slot,
    pub captures: Vec<Variable>,
    pub capture_places: Vec<Place>,
    capture_index: FxHashMap<Name, u32>,
    /// Its calls of itself, other than tail calls.
    pub own_calls: Vec<Address>,
    pub reads_closure: bool,
}

impl Frame {
    pub fn new() -> Frame {
        Frame {
            free: 1,
            used: 1,
            captures: Vec::new(),
            capture_places: Vec::new(),
            capture_index: FxHashMap::default(),
            own_calls: Vec::new(),
            reads_closure: false,
        }
    }

    fn capture(&mut self, name: &Name, role: Role, outside: Place) -> Place {
        let index = self.captures.len() as u32;
        self.captures.push(Variable { name: name.clone(), role });
        self.capture_places.push(outside);
        self.capture_index.insert(name.clone(), index);
        self.reads_closure = true;
        Place::Captured(index)
    }
}

#[derive(Clone, Copy)]
pub struct Local {
    /// How many functions lie around its binder.
    pub level: usize,
    pub slot: Slot,
    pub role: Role,
    /// The function that it is certain to hold.
    pub function: Option<FunctionId>,
}

pub enum Resolved {
    Local(Place, Role),
    Definition(Value),
    Unbound,
}

impl Compiler<'_> {
    pub(super) fn bind(
        &mut self,
        name: &Name,
        slot: Slot,
        role: Role,
        function: Option<FunctionId>,
    ) {
        self.locals.bind(name, Local { level: self.enclosing.len(), slot, role, function });
    }

    fn frame_at(&mut self, level: usize) -> &mut Frame {
        self.enclosing.get_mut(level).unwrap_or(&mut self.frame)
    }

    /// Finds `name`, and makes every function between here and its binder capture it.
    pub(super) fn resolve(&mut self, name: &Name) -> Resolved {
        let Some(&Local { level: home, slot, role, .. }) = self.locals.get(name) else {
            let Some(value) = self.definitions.get(name) else { return Resolved::Unbound };
            self.mentioned.add(name, value);
            return Resolved::Definition(value.clone());
        };
        self.frame_at(home).reads_closure |= slot == 0;
        let current = self.enclosing.len();
        let captured_already = (home + 1..=current).rev().find_map(|level| {
            Some((level, Place::Captured(*self.frame_at(level).capture_index.get(name)?)))
        });
        let (level, place) = captured_already.unwrap_or((home, Place::Slot(slot)));
        let place = (level + 1..=current)
            .fold(place, |place, level| self.frame_at(level).capture(name, role, place));
        Resolved::Local(place, role)
    }

    /// The slot of `term`, if it is a variable that can be read where it lies.
    pub(super) fn slot_of(&mut self, term: &Term) -> Option<Slot> {
        let Kind::Var(name) = term.kind() else { return None };
        let local = self.locals.get(name)?;
        let is_at_hand = local.level == self.enclosing.len() && local.role != Role::Suspended;
        self.frame.reads_closure |= is_at_hand && local.slot == 0;
        (is_at_hand && !self.is_observed).then_some(local.slot)
    }

    #[inline(never)]
    pub(super) fn variable(&mut self, term: &Term, name: &Name, position: Position) {
        if let (Position::Tail, Some(slot)) = (position, self.slot_of(term)) {
            return self.finish(slot, position);
        }
        match self.resolve(name) {
            Resolved::Definition(Value::Int(value)) => {
                let to = self.allocate();
                self.emit(Instruction::Int { to, value });
                self.finish(to, position);
            }
            Resolved::Definition(value) => self.constant(value, position),
            Resolved::Unbound => {
                self.allocate();
                self.emit_for(term, Instruction::Unbound);
            }
            Resolved::Local(place, role) => {
                let to = self.allocate();
                self.emit(match place {
                    Place::Slot(from) => Instruction::Copy { to, from },
                    Place::Captured(index) => Instruction::Captured { to, index },
                });
                if role == Role::Suspended {
                    self.force(term, to, position)
                } else {
                    self.finish(to, position)
                }
            }
        }
    }

    /// Evaluates the suspended `fix` in `callee`.
    pub(super) fn force(&mut self, term: &Term, callee: Slot, position: Position) {
        if self.is_observed {
            self.open(term, Purpose::ObservedForce, callee, position);
        } else {
            self.call(term, callee, 0, position);
        }
    }

    #[inline(never)]
    pub(super) fn enter_probe(&mut self, term: &Term) {
        if !self.is_observed {
            return;
        }
        let mut names: Vec<&Name> = term.free_variables().iter().take(MAX_PROBED_NAMES).collect();
        // Parameters first, since they change from line to line and a narrow view cuts the end.
        names.sort_by_key(|name| {
            let parameter = self.locals.get(name).filter(|local| local.role == Role::Value);
            (parameter.map_or(Slot::MAX, |local| local.slot), name.as_str())
        });
        let probes = names.into_iter().filter_map(|name| match self.resolve(name) {
            Resolved::Local(Place::Slot(slot), role) => {
                Some(Probe::Local(Variable { name: name.clone(), role }, slot))
            }
            Resolved::Definition(value) => Some(Probe::Definition(name.clone(), value)),
            _ => None,
        });
        let probes = probes.collect();
        self.program.probes.push(probes);
        self.emit_for(term, Instruction::Enter { probe: self.program.probes.len() as u32 - 1 });
    }

    pub(super) fn leave_probe(&mut self, from: Slot) {
        if self.is_observed {
            self.emit(Instruction::Leave { from });
        }
    }
}
