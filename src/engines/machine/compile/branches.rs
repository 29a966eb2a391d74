//! The constructs that choose between two branches: `if`, `match` and `case`.

use super::{Compiled, Compiler, Position};
use crate::engines::machine::code::{Address, Instruction, Role, Slot};
use crate::language::term::{Kind, Term};

impl Compiler<'_> {
    #[inline(never)]
    pub(super) fn branch(&mut self, term: &Term, position: Position) -> Compiled {
        let result = self.frame.free;
        let test = self.choice(term)?;
        // A list's test falls through for a cons cell, which is the second arm.
        let arms = if matches!(term.kind(), Kind::MatchList { .. }) { [2, 1] } else { [1, 2] };
        let used_before = self.frame.used;

        self.arm(term, arms[0], result, position)?;
        let skip = match position {
            Position::Inner => Some(self.emit(Instruction::Jump { target: 0 })),
            Position::Tail => None,
        };
        let used_by_first = std::mem::replace(&mut self.frame.used, used_before);

        self.land(test);
        self.arm(term, arms[1], result, position)?;
        self.frame.used = self.frame.used.max(used_by_first);
        if let Some(jump) = skip {
            self.land(jump);
        }
        Ok(())
    }

    /// Emits the test, which puts what the arms bind in the first free slots.
    #[inline(never)]
    fn choice(&mut self, term: &Term) -> Compiled<Address> {
        let to = self.frame.free;
        let subject = term.kind().children()[0];
        if let Kind::If(..) = term.kind() {
            return self.test(term, subject);
        }
        let subject = self.operand(subject)?;
        let instruction = match term.kind() {
            Kind::MatchList { .. } => {
                Instruction::IfCons { list: subject, to, otherwise: 0, takes: false }
            }
            _ => Instruction::IfLeft { sum: subject, to, otherwise: 0 },
        };
        Ok(self.emit_for(term, instruction))
    }

    fn arm(&mut self, term: &Term, index: usize, result: Slot, position: Position) -> Compiled {
        let body = term.kind().children()[index];
        let binders = term.kind().binders(index);
        self.frame.free = result;
        if let Kind::Case(..) = term.kind() {
            return self.case_arm(term, body, position);
        }
        let scope = self.locals.len();
        for (offset, binder) in binders.iter().enumerate().rev() {
            self.allocate();
            self.bind(binder.name(), result + offset as Slot, Role::Value, None);
        }
        self.body(body, result, position)?;
        self.locals.truncate(scope);
        Ok(())
    }

    /// Applies `function` to the payload in the first free slot.
    #[inline(never)]
    fn case_arm(&mut self, term: &Term, function: &Term, position: Position) -> Compiled {
        let payload = self.allocate();
        let callee = self.push(function)?;
        let to = self.allocate();
        self.emit(Instruction::Move { to, from: payload });
        self.call(term, callee, 1, position);
        self.settle(callee, payload, position);
        Ok(())
    }
}
