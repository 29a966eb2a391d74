//! The cases that the inner loop leaves out: big integers, errors, `fix e` and the budget's checks.

use super::{Machine, Waiting};
use crate::engines::machine::code::{
    Address, HALT, Instruction, InstructionSite, Position, Slot, Unrolling, Variable,
};
use crate::engines::machine::compile::{CompilationUnit, Mode, compile};
use crate::engines::machine::primitives::Primitives;
use crate::engines::machine::{Closed, Datum};
use crate::language::limits::Stop;
use crate::language::outcome::{Cause, Stuck};
use crate::language::term::{Kind, Term, UnaryOp};

impl Machine<'_> {
    /// Carries out the instruction at `next`, or makes it possible for the inner loop to do so.
    pub(super) fn slow(&mut self) -> Result<(), Cause> {
        use Instruction::*;
        let int = |value: i32| Datum::Int(value.into());
        let instruction = self.program.code[self.next as usize];
        self.note_operands(instruction);
        match instruction {
            Add { to, left, right }
            | Subtract { to, left, right }
            | Multiply { to, left, right }
            | Binary { to, left, right, .. } => {
                let result = self.binary(self.slot(left), self.slot(right))?;
                self.deliver(to, result);
            }
            AddInt { to, left, right }
            | SubtractInt { to, left, right }
            | MultiplyInt { to, left, right } => {
                let result = self.binary(self.slot(left), &int(right))?;
                self.deliver(to, result);
            }
            IfLess { left, right, otherwise } | IfEqual { left, right, otherwise } => {
                let condition = self.binary(self.slot(left), self.slot(right))?;
                self.branch(&condition, otherwise);
            }
            IfLessInt { left, right, otherwise }
            | IfGreaterInt { left, right, otherwise }
            | IfEqualInt { left, right, otherwise } => {
                let condition = self.binary(self.slot(left), &int(right))?;
                self.branch(&condition, otherwise);
            }
            Unary { op, to, from } => {
                let result = self.primitives().unary(op, self.slot(from))?;
                self.deliver(to, result);
            }
            Unbound => {
                let Some(Kind::Var(name)) = self.site_kind() else {
                    unreachable!("the site is the variable")
                };
                return Err(Stuck::Unbound(name.clone()).into());
            }
            If { condition: subject, .. }
            | IfCons { list: subject, .. }
            | IfLeft { sum: subject, .. }
            | Callee { from: subject, .. } => {
                return Err(self.wrong(subject));
            }
            Part { of_list, whole, .. } => match (self.slot(whole), of_list) {
                (Datum::LazyPair(_), false) | (Datum::LazyCons(_), true) => {
                    self.prepare_call(Position::Inner)?;
                }
                _ => return Err(self.wrong(whole)),
            },
            Call { callee, .. } | TailCall { callee, .. } => self.prepare_unknown_call(callee)?,
            ApplyRest { count } => self.prepare_unknown_call(Slot::from(count) + 1)?,
            CallKnown { .. } | CallRunning { .. } => self.prepare_call(Position::Inner)?,
            TailCallKnown { .. } | Repeat { .. } => self.prepare_call(Position::Tail)?,
            Unroll { callee, used } => self.unroll(callee, used)?,
            _ => {
                self.budget.poll()?;
                self.next += 1;
            }
        }
        Ok(())
    }

    /// Leaves the quick loop for good if `instruction` is an operator whose operands may own memory.
    fn note_operands(&mut self, instruction: Instruction) {
        let Some(Kind::Binary(..)) = self.site_kind() else { return };
        let are_plain = match instruction {
            Instruction::Binary { left, right, .. } => {
                self.slot(left).is_plain() && self.slot(right).is_plain()
            }
            _ => false,
        };
        if !are_plain {
            self.has_other_operands = true;
        }
    }

    fn branch(&mut self, condition: &Datum, otherwise: Address) {
        self.next = if let Datum::True = condition { self.next + 1 } else { otherwise };
    }

    fn slot(&self, slot: Slot) -> &Datum {
        &self.stacks.slots[self.base + slot as usize]
    }

    fn site(&self) -> &InstructionSite {
        &self.program.sites[self.next as usize]
    }

    fn site_kind(&self) -> Option<&Kind> {
        self.site().term.as_ref().map(Term::kind)
    }

    fn primitives(&self) -> Primitives<'_> {
        Primitives { program: self.program, budget: self.budget }
    }

    fn wrong(&self, subject: Slot) -> Cause {
        self.primitives().wrong_operand(0, self.slot(subject))
    }

    fn deliver(&mut self, to: Slot, value: Datum) {
        if !value.is_plain() {
            self.has_other_operands = true;
        }
        self.stacks.slots[self.base + to as usize] = value;
        self.next += 1;
    }

    fn binary(&self, left: &Datum, right: &Datum) -> Result<Datum, Cause> {
        let Some(Kind::Binary(op, ..)) = self.site_kind() else {
            unreachable!("the site is the operator")
        };
        let (left, right) = if self.site().is_swapped { (right, left) } else { (left, right) };
        self.primitives().binary(*op, left, right)
    }

    fn prepare_unknown_call(&mut self, callee: Slot) -> Result<(), Cause> {
        if !self.slot(callee).is_function() {
            return Err(self.wrong(callee));
        }
        Ok(self.prepare_call(Position::Inner)?)
    }

    /// Calls code made for `fix f`, where `f` is the lambda inside the function in `callee`. That
    /// function's local variables are the arguments.
    fn unroll(&mut self, callee: Slot, used: Slot) -> Result<(), Cause> {
        let value = self.slot(callee);
        let (function, arguments_given) = match value {
            Datum::Closure(closure) => (closure.function.get(), closure.given.into()),
            _ => return Err(self.wrong(callee)),
        };
        let unrolling = Unrolling { function, arguments_given };
        let Some(closed) = self.program.closed(value) else { return Err(self.wrong(callee)) };
        self.prepare_call(if used > 0 { Position::Tail } else { Position::Inner })?;
        self.fuel -= 1;
        let entry = self.unrolled_code(unrolling, &closed)?;
        self.make_room()?;
        if used > 0 {
            self.stacks.slots[self.base..][..used as usize].fill(Datum::Unit);
        } else {
            self.stacks.waiting[self.depth] =
                Waiting { resume: self.next + 1, base: self.base as u32, tail_call: HALT };
            self.depth += 1;
            self.base += callee as usize;
        }
        for (slot, local) in self.stacks.slots[self.base + 1..].iter_mut().zip(closed.locals) {
            *slot = local.value;
        }
        self.next = entry;
        Ok(())
    }

    /// The entry of the code for `fix function`, which is compiled at its first use.
    fn unrolled_code(&mut self, unrolling: Unrolling, function: &Closed) -> Result<Address, Stop> {
        if let Some(&entry) = self.program.unrollings.get(&unrolling) {
            return Ok(entry);
        }
        let variables: Vec<Variable> =
            function.locals.iter().map(|local| local.variable.clone()).collect();
        let fix = Kind::Unary(UnaryOp::Fix, function.term.clone());
        let unit = CompilationUnit {
            term: &Term::new(fix, function.term.span()),
            name: None,
            variables: &variables,
            definitions: &|name| function.definitions.get(name).cloned(),
            mode: Mode::Inner,
        };
        let entry = compile(self.program, unit, self.budget)?;
        self.program.unrollings.insert(unrolling, entry);
        Ok(entry)
    }
}
