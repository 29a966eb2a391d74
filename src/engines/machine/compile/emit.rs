//! Writing instructions and handing out slots.

use super::{Compiled, Compiler, Position};
use crate::engines::machine::Datum;
use crate::engines::machine::code::{
    Address, Instruction, InstructionSite, Leftovers, Slot, SlotSet,
};
use crate::language::term::{Kind, Term};

/// The machine looks at the budget every few thousand calls. This bounds what it can allocate
/// between two calls.
const INSTRUCTIONS_PER_POLL: Address = 256;

impl Compiler<'_> {
    pub(super) fn here(&self) -> Address {
        self.program.code.len() as Address
    }

    /// Reserves room for the next instructions, so that the memory limit is checked before they grow.
    pub(super) fn make_room(&mut self) -> Compiled {
        self.budget.reserve(&mut self.program.code, 64)?;
        self.budget.reserve(&mut self.program.sites, 64)?;
        self.budget.reserve(&mut self.program.functions, 1)
    }

    pub(super) fn emit(&mut self, instruction: Instruction) -> Address {
        self.frame.body.push(self.here());
        self.program.code.push(instruction);
        self.program.sites.push(InstructionSite::default());
        self.here() - 1
    }

    /// Emits an instruction that can fail, or that needs its term for another reason.
    pub(super) fn emit_for(&mut self, term: &Term, instruction: Instruction) -> Address {
        let address = self.emit(instruction);
        self.program.sites[address as usize].term = Some(term.clone());
        address
    }

    pub(super) fn emit_allocating(&mut self, instruction: Instruction) -> Address {
        if self.here() - self.last_poll > INSTRUCTIONS_PER_POLL {
            self.last_poll = self.emit(Instruction::Poll);
        }
        self.emit(instruction)
    }

    /// Copies to neighbouring slots become one instruction, unless a jump lands between them.
    pub(super) fn copy(&mut self, to: Slot, from: Slot) {
        if self.last_landing != self.here()
            && let Some(last) = self.program.code.last_mut()
            && let Instruction::Copy { to: before, from: first } = *last
            && before + 1 == to
            && before != from
        {
            *last = Instruction::Two { to: before, first, second: from, takes: [false; 2] };
        } else {
            self.emit(Instruction::Copy { to, from });
        }
    }

    /// Points the jump at `address` to the next instruction.
    pub(super) fn land(&mut self, address: Address) {
        let here = self.here();
        self.last_landing = here;
        if let Some(target) = self.program.code[address as usize].target() {
            *target = here;
        }
    }

    /// Makes `term`, which has just been compiled, put its value in `slot`, if one last
    /// instruction gives that value.
    pub(super) fn redirect(&mut self, term: &Term, slot: Slot) -> bool {
        use Instruction::*;
        let (
            Kind::Binary(..) | Kind::Int(_) | Kind::Var(_),
            Some(
                Int { to, .. }
                | Copy { to, .. }
                | Add { to, .. }
                | Subtract { to, .. }
                | Multiply { to, .. }
                | AddInt { to, .. }
                | SubtractInt { to, .. }
                | MultiplyInt { to, .. },
            ),
        ) = (term.kind(), self.program.code.last_mut())
        else {
            return false;
        };
        *to = slot;
        true
    }

    pub(super) fn allocate(&mut self) -> Slot {
        let slot = self.frame.free;
        self.frame.free += 1;
        self.frame.used = self.frame.used.max(self.frame.free);
        self.program.largest_frame = self.program.largest_frame.max(self.frame.free);
        slot
    }

    /// Frees `slot` and all after it, then takes `slot` again for a result.
    pub(super) fn reuse(&mut self, slot: Slot) {
        self.frame.free = slot;
        self.allocate();
    }

    /// The slots in use so far. `ownership.rs` finds which of them own memory, once the body is complete.
    pub(super) fn leftovers(&self) -> Leftovers {
        Leftovers { used: self.frame.used, owners: SlotSet::NONE }
    }

    /// Ends a construct whose value is in `slot`, the last one taken.
    pub(super) fn finish(&mut self, slot: Slot, position: Position) {
        if position == Position::Tail {
            self.emit(Instruction::Return { from: slot, leftovers: self.leftovers() });
        }
    }

    /// Moves the value of a finished term down to `to`, over the temporaries between.
    pub(super) fn settle(&mut self, from: Slot, to: Slot, position: Position) {
        if position == Position::Inner {
            if from != to {
                self.emit(Instruction::Move { to, from });
            }
            self.reuse(to);
        }
    }

    pub(super) fn constant(&mut self, value: Datum, position: Position) {
        let to = self.allocate();
        let index = self.program.constants.len() as u32;
        if let Datum::Int(value) = value
            && let Ok(value) = value.try_into()
        {
            self.emit(Instruction::Int { to, value });
        } else if let Datum::Nil = value {
            self.emit(Instruction::Nil { to });
        } else {
            self.program.constants.push(value);
            self.emit(Instruction::Constant { to, index });
        }
        self.finish(to, position);
    }
}
