//! Operators and strict constructors.

use super::variables::Resolved;
use super::{Compiled, Compiler, Position};
use crate::engines::machine::Datum;
use crate::engines::machine::code::{Address, Instruction, Slot};
use crate::language::term::{BinaryOp, Constructor, Integer, Kind, Side, Term, UnaryOp};

/// Two operands, of which the right one may be written into the instruction.
#[derive(Clone, Copy)]
enum Operands {
    Slots(Slot, Slot),
    SlotAndInt(Slot, i32),
}

impl Compiler<'_> {
    #[inline(never)]
    pub(super) fn unary(
        &mut self,
        term: &Term,
        op: UnaryOp,
        operand: &Term,
        position: Position,
    ) -> Compiled {
        let to = self.frame.free;
        if op == UnaryOp::Fix {
            self.push(operand)?;
            self.unroll(term, to, position);
            return Ok(());
        }
        let from = self.operand(operand)?;
        self.reuse(to);
        match op {
            UnaryOp::Project(side) | UnaryOp::ListPart(side) => {
                self.lazy_part(term, matches!(op, UnaryOp::ListPart(_)), side, from, position);
            }
            UnaryOp::Inject(side) => {
                self.emit_allocating(Instruction::Inject { side, to, from, takes: from >= to });
            }
            _ => {
                self.emit_for(term, Instruction::Unary { op, to, from });
            }
        }
        self.finish(to, position);
        Ok(())
    }

    /// Puts a part of the value in `whole` into the last slot taken.
    pub(super) fn lazy_part(
        &mut self,
        term: &Term,
        of_list: bool,
        side: Side,
        whole: Slot,
        position: Position,
    ) {
        let to = self.allocate() - 1;
        let used = self.used_if_tail(position);
        self.emit_for(term, Instruction::Part { of_list, side, to, whole, used });
        self.emit(Instruction::Remember { side, to, whole, is_last_use: false });
        self.reuse(to);
    }

    /// Replaces the `fix` in `slot`, the last one taken, by its value.
    pub(super) fn force_fix(&mut self, term: &Term, slot: Slot, position: Position) {
        self.lazy_part(term, false, Side::Left, slot, position);
    }

    #[inline(never)]
    pub(super) fn build(
        &mut self,
        constructor: Constructor,
        parts: [&Term; 2],
        position: Position,
    ) -> Compiled {
        let to = self.frame.free;
        let first = self.operand(parts[0])?;
        let second = self.operand(parts[1])?;
        self.reuse(to);
        let takes = [first, second].map(|slot| slot >= to);
        self.emit_allocating(Instruction::Build { constructor, to, first, second, takes });
        self.finish(to, position);
        Ok(())
    }

    #[inline(never)]
    pub(super) fn binary(
        &mut self,
        term: &Term,
        op: BinaryOp,
        terms: [&Term; 2],
        position: Position,
    ) -> Compiled {
        let to = self.frame.free;
        let commutes = matches!(op, BinaryOp::Add | BinaryOp::Multiply);
        let is_swapped = commutes && self.small_int(terms[0]).is_some();
        let operands = self.operands(terms, is_swapped, commutes || op == BinaryOp::Subtract)?;
        let instruction = match (op, operands) {
            (BinaryOp::Add, Operands::SlotAndInt(left, right)) => {
                Instruction::AddInt { to, left, right }
            }
            (BinaryOp::Multiply, Operands::SlotAndInt(left, right)) => {
                Instruction::MultiplyInt { to, left, right }
            }
            (_, Operands::SlotAndInt(left, right)) => Instruction::SubtractInt { to, left, right },
            (BinaryOp::Add, Operands::Slots(left, right)) => Instruction::Add { to, left, right },
            (BinaryOp::Subtract, Operands::Slots(left, right)) => {
                Instruction::Subtract { to, left, right }
            }
            (BinaryOp::Multiply, Operands::Slots(left, right)) => {
                Instruction::Multiply { to, left, right }
            }
            (_, Operands::Slots(left, right)) => Instruction::Binary { op, to, left, right },
        };
        self.reuse(to);
        self.emit_operator(term, instruction, is_swapped);
        self.finish(to, position);
        Ok(())
    }

    /// Emits a test of `condition`, the first child of `conditional`, and gives its address.
    pub(super) fn test(&mut self, conditional: &Term, condition: &Term) -> Compiled<Address> {
        use BinaryOp::*;
        let (op, terms) = match condition.kind() {
            Kind::Binary(
                op @ (Less | Greater | IntEqual | ScalarEqual | AlphaEqual),
                left,
                right,
            ) => (*op, [left, right]),
            _ => {
                let condition = self.operand(condition)?;
                return Ok(self.emit_for(conditional, Instruction::If { condition, otherwise: 0 }));
            }
        };
        let mut is_swapped = self.small_int(terms[0]).is_some();
        let otherwise = 0;
        let instruction = match (op, self.operands(terms, is_swapped, true)?) {
            (Less | Greater, Operands::SlotAndInt(left, right)) if (op == Less) != is_swapped => {
                Instruction::IfLessInt { left, right, otherwise }
            }
            (Less | Greater, Operands::SlotAndInt(left, right)) => {
                Instruction::IfGreaterInt { left, right, otherwise }
            }
            (_, Operands::SlotAndInt(left, right)) => {
                Instruction::IfEqualInt { left, right, otherwise }
            }
            (Less, Operands::Slots(left, right)) => Instruction::IfLess { left, right, otherwise },
            (Greater, Operands::Slots(right, left)) => {
                is_swapped = true;
                Instruction::IfLess { left, right, otherwise }
            }
            (_, Operands::Slots(left, right)) => Instruction::IfEqual { left, right, otherwise },
        };
        Ok(self.emit_operator(condition, instruction, is_swapped))
    }

    /// Operands are swapped only to bring a small integer to the right, which has no effects.
    fn operands(
        &mut self,
        [left, right]: [&Term; 2],
        is_swapped: bool,
        takes_int: bool,
    ) -> Compiled<Operands> {
        let (left, right) = if is_swapped { (right, left) } else { (left, right) };
        let left = self.operand(left)?;
        match self.small_int(right) {
            Some(right) if takes_int => Ok(Operands::SlotAndInt(left, right)),
            _ => Ok(Operands::Slots(left, self.operand(right)?)),
        }
    }

    /// The value of a literal or a definition that fits in an instruction.
    fn small_int(&mut self, term: &Term) -> Option<i32> {
        match term.kind() {
            Kind::Int(Integer::Small(value)) => i32::try_from(*value).ok(),
            Kind::Var(name) if self.locals.get(name).is_none() => match self.resolve(name) {
                Resolved::Constant(Datum::Int(value)) => value.try_into().ok(),
                _ => None,
            },
            _ => None,
        }
    }

    fn emit_operator(
        &mut self,
        term: &Term,
        instruction: Instruction,
        is_swapped: bool,
    ) -> Address {
        let address = self.emit_for(term, instruction);
        self.program.sites[address as usize].is_swapped = is_swapped;
        address
    }
}
