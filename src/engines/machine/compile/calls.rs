//! Applications. A curried function gets all its arguments in one call wherever that cannot be
//! told apart from the rules, which apply it to one argument before they evaluate the next.

use super::{Compiled, Compiler, Position};
use crate::engines::machine::Datum;
use crate::engines::machine::code::{
    Address, FunctionId, Instruction, MAX_ARITY, Role, Shape, Slot,
};
use crate::language::term::{Kind, Term};

/// One application in a run such as `f a b`.
#[derive(Clone, Copy)]
struct Application<'t> {
    term: &'t Term,
    argument: &'t Term,
}

/// A function that is known before the run.
struct KnownFunction {
    id: FunctionId,
    arity: usize,
    is_running: bool,
}

impl Compiler<'_> {
    #[inline(never)]
    pub(super) fn application(&mut self, term: &Term, position: Position) -> Compiled {
        let mut applications = Vec::new();
        let mut head = term;
        while let Kind::App(function, argument) = head.kind()
            && (applications.is_empty() || self.as_let(head).is_none())
        {
            applications.push(Application { term: head, argument });
            head = function;
        }
        applications.reverse();
        let callee = self.frame.free;
        let position_of =
            |rest: &[Application]| if rest.is_empty() { position } else { Position::Inner };

        let mut rest = &applications[..];
        let mut unloaded_head = Some(head);
        if let Some(known) = self.known_function(head).filter(|known| known.arity <= rest.len()) {
            let batch;
            (batch, rest) = rest.split_at(known.arity);
            self.known_call(head, &known, batch, position_of(rest))?;
            unloaded_head = None;
        }
        while let Some(first) = rest.first() {
            self.callee(unloaded_head.take(), callee, *first)?;
            let later = rest[1..].iter().take(usize::from(MAX_ARITY) - 1);
            let harmless = later.take_while(|next| self.is_harmless(next.argument)).count();
            let batch;
            (batch, rest) = rest.split_at(1 + harmless);
            let last = self.arguments(batch)?;
            self.call(last, callee, batch.len() as u8, position_of(rest));
        }
        Ok(())
    }

    /// `half half`, as `letrec` makes it. Compiling it twice would be exponential in the nesting.
    pub(super) fn self_application(
        &mut self,
        term: &Term,
        half: &Term,
        position: Position,
    ) -> Compiled {
        let callee = self.push(half)?;
        let to = self.allocate();
        self.emit(Instruction::Copy { to, from: callee });
        self.call(term, callee, 1, position);
        Ok(())
    }

    /// Puts a function in `to`, from `head` unless it is there already. The rules insist on a
    /// function before they evaluate the argument.
    fn callee(&mut self, head: Option<&Term>, to: Slot, next: Application) -> Compiled {
        let from = match head {
            Some(head) => self.operand(head)?,
            None => to,
        };
        self.reuse(to);
        let is_certain = head.is_some_and(|head| self.known_function(head).is_some());
        if !(is_certain || self.is_harmless(next.argument)) {
            self.emit_for(next.term, Instruction::Callee { to, from, takes: from == to });
        } else if from != to {
            self.copy(to, from);
        }
        Ok(())
    }

    /// Pushes the arguments of a batch, which is never empty, and gives its last application.
    fn arguments<'t>(&mut self, batch: &[Application<'t>]) -> Compiled<&'t Term> {
        for Application { term, argument } in batch {
            let binder = term.kind().as_applied_lambda().map(|(binder, ..)| binder);
            let name = binder.filter(|binder| binder.is_from_let()).map(|binder| binder.name());
            self.push_named(argument, name)?;
        }
        Ok(batch[batch.len() - 1].term)
    }

    /// Whether evaluating `term` is sure to end with a value, so that doing it early is harmless.
    fn is_harmless(&self, term: &Term) -> bool {
        match term.kind() {
            Kind::Var(name) => match self.locals.get(name) {
                Some(local) => local.role != Role::Suspended,
                None => (self.definitions)(name).is_some(),
            },
            _ => term.is_value(),
        }
    }

    fn known_function(&self, head: &Term) -> Option<KnownFunction> {
        let Kind::Var(name) = head.kind() else { return None };
        let local = self.locals.get(name);
        let id = match local {
            Some(local) => local.function?,
            None if let Datum::Closure(closure) = (self.definitions)(name)?
                && closure.given == 0 =>
            {
                closure.function.get()
            }
            None => return None,
        };
        let Shape::Closure { arity } = self.program.function(id).shape else { return None };
        let is_running =
            local.is_some_and(|local| local.slot == 0 && local.level == self.enclosing.len());
        Some(KnownFunction { id, arity: arity.into(), is_running })
    }

    fn known_call(
        &mut self,
        head: &Term,
        known: &KnownFunction,
        batch: &[Application],
        position: Position,
    ) -> Compiled {
        let function = self.program.function(known.id);
        let callee = self.frame.free;
        let entry = function.entry;
        let count = known.arity as u8;
        if known.is_running && position == Position::Tail {
            return self.repeat(batch, entry);
        }
        if known.is_running || !function.reads_closure {
            // The name must still be found, since a closure prints with what its names stand for.
            if !known.is_running
                && let Kind::Var(name) = head.kind()
            {
                self.resolve(name);
            }
            self.allocate();
        } else {
            self.push(head)?;
        }
        let last = self.arguments(batch)?;
        let leftovers = self.leftovers();
        let instruction = match position {
            Position::Inner => Instruction::CallKnown { count, callee, entry },
            Position::Tail => Instruction::TailCallKnown { count, callee, entry, leftovers },
        };
        let address = self.emit_for(last, instruction);
        if known.is_running {
            self.frame.own_calls.push(address);
        }
        self.reuse(callee);
        Ok(())
    }

    /// A tail call of the running function reuses its frame, and writes only the parameters that
    /// change. All arguments are computed before the first is overwritten.
    fn repeat(&mut self, batch: &[Application], entry: Address) -> Compiled {
        let count = batch.len() as Slot;
        let mut moves: Vec<[Slot; 2]> = Vec::new();
        let mut last_computed = None;
        for (to, application) in (1..).zip(batch) {
            let is_free_to_move =
                |from: Slot| from > count && moves.iter().all(|[_, other]| *other != from);
            match self.slot_of(application.argument) {
                Some(from) if from == to => {}
                Some(from) if is_free_to_move(from) => moves.push([to, from]),
                _ => {
                    last_computed = Some((moves.len(), application.argument));
                    moves.push([to, self.push(application.argument)?]);
                }
            }
        }
        // Nothing reads a parameter after the last computation, so that can write to its own.
        if let Some((index, argument)) = last_computed
            && self.redirect(argument, moves[index][0])
        {
            moves.remove(index);
        }
        for run in
            moves.chunk_by(|[to, _], [next, _]| *next == to + 1).flat_map(|run| run.chunks(2))
        {
            let [to, from] = run[0];
            self.emit(match run.get(1) {
                Some(&[_, second]) => {
                    Instruction::Two { to, first: from, second, takes: [true; 2] }
                }
                None => Instruction::Move { to, from },
            });
        }
        let repeat = Instruction::Repeat { count: count as u8, entry, leftovers: self.leftovers() };
        self.emit_for(batch[batch.len() - 1].term, repeat);
        Ok(())
    }

    /// Only when a function is complete is it known whether its calls of itself must pass it on.
    pub(super) fn complete_own_calls(&mut self, id: FunctionId, calls: Vec<Address>) {
        if !self.program.function(id).reads_closure {
            return;
        }
        for address in calls {
            let instruction = &mut self.program.code[address as usize];
            if let Instruction::CallKnown { count, callee, entry } = *instruction {
                *instruction = Instruction::CallRunning { count, callee, entry };
            }
        }
    }

    /// Calls whatever is in `callee` with the `count` values after it.
    pub(super) fn call(&mut self, term: &Term, callee: Slot, count: u8, position: Position) {
        self.emit_for(
            term,
            match position {
                Position::Inner => Instruction::Call { count, callee },
                Position::Tail => {
                    Instruction::TailCall { count, callee, leftovers: self.leftovers() }
                }
            },
        );
        self.reuse(callee);
    }

    pub(super) fn unroll(&mut self, term: &Term, callee: Slot, position: Position) {
        self.emit_for(term, Instruction::Unroll { callee, used: self.used_if_tail(position) });
        self.reuse(callee);
    }

    pub(super) fn used_if_tail(&self, position: Position) -> Slot {
        if position == Position::Tail { self.frame.used } else { 0 }
    }
}
