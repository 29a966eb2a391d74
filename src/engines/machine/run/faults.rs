//! Saying where a run stopped, and which calls led there.

use super::Machine;
use crate::engines::machine::code::{Address, HALT, Instruction};
use crate::language::outcome::{CallSite, Cause, Fault, MAX_CALLS_SHOWN};
use crate::language::term::{Kind, Term};

impl Machine<'_> {
    pub(super) fn fault(&self, cause: Cause) -> Fault {
        Fault { cause, term: self.current_term(), calls: self.calls() }
    }

    fn term_at(&self, address: Address) -> Option<&Term> {
        self.program.sites[address as usize].term.as_ref()
    }

    /// A call's site is its last application, but it is the first one left that has failed.
    fn current_term(&self) -> Option<Term> {
        let (address, count) = match self.program.code[self.next as usize] {
            Instruction::Call { count, .. } | Instruction::TailCall { count, .. } => {
                (self.next, count)
            }
            Instruction::ApplyRest { count } => {
                let caller = self.stacks.waiting[self.depth - 1];
                if caller.tail_call == HALT {
                    (caller.resume.checked_sub(1)?, count)
                } else {
                    (caller.tail_call, count)
                }
            }
            _ => (self.next, 1),
        };
        let mut term = self.term_at(address)?;
        for _ in 1..count {
            if let Kind::App(function, _) = term.kind() {
                term = function;
            }
        }
        Some(term.clone())
    }

    fn calls(&self) -> Vec<CallSite> {
        let mut calls = Vec::new();
        let mut inside = self.next;
        for caller in self.stacks.waiting[..self.depth].iter().rev().take(MAX_CALLS_SHOWN) {
            let mut is_running_callee = true;
            for address in [caller.tail_call, caller.resume.saturating_sub(1)] {
                let Some(term) = self.term_at(address) else { continue };
                // After a tail call, the function that is running is not the one that was called.
                let function = if is_running_callee {
                    self.program.function_at(inside).and_then(|function| function.name.as_ref())
                } else {
                    term.called_name()
                };
                calls.push(CallSite { site: term.span(), function: function.cloned() });
                is_running_callee = false;
                inside = address;
            }
        }
        calls
    }
}
