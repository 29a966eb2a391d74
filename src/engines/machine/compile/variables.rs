//! Finding each variable: in the frame, in the closure, or among the definitions.

use super::{Compiler, Position};
use crate::engines::machine::Datum;
use crate::engines::machine::code::{
    Address, FunctionId, Instruction, Role, Slot, Storage, Variable,
};
use crate::engines::machine::values::INLINE_VALUES;
use crate::language::term::{Kind, Name, Term};

/// A function with more free names is not searched for its captures, so that compiling stays linear.
const MOST_NAMES_TO_OPEN: usize = 16;

/// The function being compiled.
pub struct FramePlan {
    /// The first free slot.
    pub free: Slot,
    /// How many slots the code on the way here may have filled.
    pub used: Slot,
    pub captures: Vec<Variable>,
    pub capture_places: Vec<Storage>,
    /// Its own instructions, between which lie those of the functions inside it.
    pub body: Vec<Address>,
    /// Its calls of itself, other than tail calls.
    pub own_calls: Vec<Address>,
    pub reads_closure: bool,
}

impl FramePlan {
    pub fn new() -> FramePlan {
        FramePlan {
            free: 1,
            used: 1,
            captures: Vec::new(),
            capture_places: Vec::new(),
            body: Vec::new(),
            own_calls: Vec::new(),
            reads_closure: false,
        }
    }

    fn capture(&mut self, name: &Name, role: Role, outside: Storage) -> Storage {
        let index = self.captures.len() as u32;
        self.captures.push(Variable { name: name.clone(), role });
        self.capture_places.push(outside);

        self.reads_closure = true;
        Storage::Captured(index)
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
    /// The level of the innermost function, of those being compiled, that binds or captures it.
    reach: usize,
    /// Where that function finds it.
    place: Storage,
}

impl Local {
    /// Whether it is the own name of a function that no other lies around.
    fn is_outermost(&self) -> bool {
        (self.level, self.slot) == (1, 0)
    }
}

pub enum Resolved {
    Local(Storage, Role),
    Constant(Datum),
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
        let level = self.enclosing.len();
        self.locals.bind(
            name,
            Local { level, slot, role, function, reach: level, place: Storage::Slot(slot) },
        );
    }

    /// Finds `name`, and makes every function between here and its binder capture it.
    pub(super) fn resolve(&mut self, name: &Name) -> Resolved {
        let Some(local) = self.locals.get_mut(name) else {
            let Some(value) = (self.definitions)(name) else { return Resolved::Unbound };
            self.mentioned.add(name, &value);
            return Resolved::Constant(value);
        };
        if local.is_outermost()
            && let Some(outermost) = &self.outermost
        {
            return Resolved::Constant(outermost.value.clone());
        }
        if local.slot == 0 {
            self.enclosing.get_mut(local.level).unwrap_or(&mut self.frame).reads_closure = true;
        }
        while local.reach < self.enclosing.len() {
            local.reach += 1;
            let frame = self.enclosing.get_mut(local.reach).unwrap_or(&mut self.frame);
            local.place = frame.capture(name, local.role, local.place);
        }
        Resolved::Local(local.place, local.role)
    }

    /// Begins `function` by moving its variables out of its closure, if they are few. Like parameters,
    /// they are then moved at their last use, and a closure that is called once is free at once.
    pub(super) fn open_closure(&mut self, function: &Term) {
        let parameters = self.frame.free as usize - 1;
        if self.locals.len() == parameters || function.free_variables().len() > MOST_NAMES_TO_OPEN {
            return;
        }
        let mut captured = Vec::new();
        for name in function.free_variables().iter() {
            if let Some(&local) = self.locals.get(name)
                && !self.is_constant(&local)
            {
                captured.push((name, local));
            }
        }
        if captured.is_empty() || captured.len() > INLINE_VALUES {
            return;
        }
        self.emit(Instruction::Open { to: self.frame.free });
        for (name, local) in captured {
            self.resolve(name);
            let slot = self.allocate();
            self.bind(name, slot, local.role, local.function);
        }
    }

    fn is_constant(&self, local: &Local) -> bool {
        local.is_outermost() && self.outermost.is_some()
    }

    /// Ends the current function, whose own variables are out of scope by now, and gives its frame.
    pub(super) fn leave_function(&mut self) -> FramePlan {
        let outer = self.enclosing.pop().unwrap_or_else(FramePlan::new);
        let frame = std::mem::replace(&mut self.frame, outer);
        for (variable, &place) in frame.captures.iter().zip(&frame.capture_places) {
            if let Some(local) = self.locals.get_mut(&variable.name) {
                (local.reach, local.place) = (self.enclosing.len(), place);
            }
        }
        frame
    }

    /// The slot of `term`, if it is a variable that can be read where it lies.
    pub(super) fn slot_of(&mut self, term: &Term) -> Option<Slot> {
        let Kind::Var(name) = term.kind() else { return None };
        let local = self.locals.get(name)?;
        if local.level != self.enclosing.len()
            || local.role == Role::Suspended
            || self.is_constant(local)
        {
            return None;
        }
        if local.slot == 0 {
            self.frame.reads_closure = true;
        }
        Some(local.slot)
    }

    #[inline(never)]
    pub(super) fn variable(&mut self, term: &Term, name: &Name, position: Position) {
        if let (Position::Tail, Some(slot)) = (position, self.slot_of(term)) {
            return self.finish(slot, position);
        }
        match self.resolve(name) {
            Resolved::Constant(value) => self.constant(value, position),
            Resolved::Unbound => {
                self.allocate();
                self.emit_for(term, Instruction::Unbound);
            }
            Resolved::Local(place, role) => {
                let to = self.allocate();
                match place {
                    Storage::Slot(from) => self.copy(to, from),
                    Storage::Captured(index) => {
                        self.emit(Instruction::Captured { to, index });
                    }
                }
                if role == Role::Suspended {
                    self.force_fix(term, to, position);
                }
                self.finish(to, position);
            }
        }
    }
}
