//! Whatever the inner loop leaves aside.

use super::{Machine, Waiting};
use crate::eval::code::{HALT, Instruction, Opening, Probe, Purpose, Role, Site, Slot, Variable};
use crate::eval::compile::{Mode, Unit, compile};
use crate::eval::primitives::Primitives;
use crate::eval::{Binding, Closed, Value};
use crate::outcome::{Cause, Rule, Stuck};
use crate::term::{Kind, Side, Term, UnaryOp};

impl Machine<'_> {
    /// Carries out the instruction at `next`, or makes it possible for the inner loop to do so.
    pub(super) fn slow(&mut self) -> Result<(), Cause> {
        use Instruction::*;
        let int = |value: i32| Value::Int(value.into());
        match self.program.code[self.next as usize] {
            Add { to, left, right }
            | Subtract { to, left, right }
            | Multiply { to, left, right }
            | Binary { to, left, right, .. } => {
                let result = self.binary(self.slot(left), self.slot(right))?;
                self.deliver(to, result);
            }
            AddInt { to, left, right } | SubtractInt { to, left, right } => {
                let result = self.binary(self.slot(left), &int(right))?;
                self.deliver(to, result);
            }
            IfLess { left, right, otherwise } | IfEqual { left, right, otherwise } => {
                let holds = matches!(self.binary(self.slot(left), self.slot(right))?, Value::True);
                self.next = if holds { self.next + 1 } else { otherwise };
            }
            IfLessInt { left, right, otherwise }
            | IfGreaterInt { left, right, otherwise }
            | IfEqualInt { left, right, otherwise } => {
                let holds = matches!(self.binary(self.slot(left), &int(right))?, Value::True);
                self.next = if holds { self.next + 1 } else { otherwise };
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
                (Value::LazyPair(_), false) | (Value::LazyCons(_), true) => {
                    self.prepare_call(false)?
                }
                _ => return Err(self.wrong(whole)),
            },
            Call { callee, .. } | TailCall { callee, .. } => self.prepare_unknown_call(callee)?,
            ApplyRest { count } => self.prepare_unknown_call(Slot::from(count) + 1)?,
            CallKnown { .. } | CallRunning { .. } => self.prepare_call(false)?,
            TailCallKnown { .. } | Repeat { .. } => self.prepare_call(true)?,
            Open { purpose, callee, used } => self.open(purpose, callee, used)?,
            Enter { probe } => self.enter(probe)?,
            Leave { from } => self.leave(self.slot(from).clone()),
            _ => {
                self.budget.poll()?;
                self.next += 1;
            }
        }
        Ok(())
    }

    fn slot(&self, slot: Slot) -> &Value {
        &self.stacks.slots[self.base + slot as usize]
    }

    fn site(&self) -> &Site {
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

    fn deliver(&mut self, to: Slot, value: Value) {
        self.stacks.slots[self.base + to as usize] = value;
        self.next += 1;
    }

    fn binary(&self, left: &Value, right: &Value) -> Result<Value, Cause> {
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
        Ok(self.prepare_call(false)?)
    }

    /// Calls code made from the term inside the value in `callee`, with that value's local
    /// variables as the arguments.
    fn open(&mut self, purpose: Purpose, callee: Slot, used: Slot) -> Result<(), Cause> {
        let value = self.slot(callee).clone();
        if let (Purpose::ObservedPart(side), Value::Pair(parts)) = (purpose, &value) {
            self.deliver(callee, side.pick(&parts.first, &parts.second).clone());
            return Ok(());
        }
        let Some((opening, closed)) = self.opening(purpose, &value, callee) else {
            return Err(self.wrong(callee));
        };
        self.prepare_call(used > 0)?;
        self.fuel -= 1;
        let entry = match self.program.openings.get(&opening) {
            Some(&entry) => entry,
            None => {
                let variables: Vec<Variable> =
                    closed.locals.iter().map(|local| local.variable.clone()).collect();
                let mode = if purpose == Purpose::Unroll { Mode::Inner } else { Mode::Observed };
                let unit = Unit {
                    term: &closed.term,
                    name: None,
                    variables: &variables,
                    definitions: &closed.definitions,
                    mode,
                };
                let entry = compile(self.program, unit, self.budget)?;
                self.program.openings.insert(opening, entry);
                entry
            }
        };
        self.make_room()?;
        if used > 0 {
            self.stacks.slots[self.base..][..used as usize].fill(Value::Unit);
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

    /// The term to run for `purpose`, or `None` if the value is of the wrong sort.
    fn opening(&self, purpose: Purpose, value: &Value, callee: Slot) -> Option<(Opening, Closed)> {
        let wants_list = matches!(self.site_kind(), Some(Kind::Unary(UnaryOp::ListPart(_), _)));
        let (closure, arguments_given) = match (purpose, value) {
            (Purpose::ObservedPart(_), Value::LazyPair(lazy)) if !wants_list => (&lazy.closure, 0),
            (Purpose::ObservedPart(_), Value::LazyCons(lazy)) if wants_list => (&lazy.closure, 0),
            (Purpose::ObservedPart(_), _) => return None,
            (_, Value::Closure(closure)) => (&**closure, 0),
            (_, Value::Partial(partial)) => (&**partial, partial.values.len() - 1),
            _ => return None,
        };
        let closed = self.program.closed(value)?;
        let closed = match purpose {
            Purpose::Unroll | Purpose::ObservedUnroll => Closed {
                term: Term::new(Kind::Unary(UnaryOp::Fix, closed.term.clone()), closed.term.span()),
                ..closed
            },
            Purpose::ObservedApply => closed.enter(Role::Value, self.slot(callee + 1).clone()),
            Purpose::ObservedForce => closed.enter(Role::Suspended, value.clone()),
            Purpose::ObservedPart(side) => {
                Closed { term: closed.term.kind().children()[side as usize].clone(), ..closed }
            }
        };
        Some((Opening { function: closure.function, arguments_given, purpose }, closed))
    }

    fn enter(&mut self, probe: u32) -> Result<(), Cause> {
        let binding = |probe: &Probe| match probe {
            Probe::Local(variable, slot) => {
                Binding { variable: variable.clone(), value: self.slot(*slot).clone() }
            }
            Probe::Definition(name, value) => Binding::new(name, Role::Value, value.clone()),
        };
        let environment = self.program.probes[probe as usize].iter().map(binding).collect();
        if let Some(term) = &self.program.sites[self.next as usize].term {
            self.observation.open(environment, term, self.budget)?;
        }
        self.next += 1;
        Ok(())
    }

    /// Records a value, and with it which of two rules applies to its term or to the one around it.
    fn leave(&mut self, value: Value) {
        let truth = value.as_bool();
        let side = match value {
            Value::Nil | Value::Left(_) => Some(Side::Left),
            Value::Cons(_) | Value::Right(_) => Some(Side::Right),
            _ => None,
        };
        if let Some(Rule::Unary(_, result) | Rule::Binary(_, result)) =
            self.observation.current().map(|own| &mut own.rule)
        {
            *result = truth;
        }
        self.observation.close(value);
        match self.observation.current().map(|outer| &mut outer.rule) {
            Some(Rule::If(taken @ None)) => *taken = truth,
            Some(
                Rule::MatchList(taken @ None)
                | Rule::MatchSum(taken @ None)
                | Rule::Case(taken @ None),
            ) => *taken = side,
            _ => {}
        }
        self.next += 1;
    }
}
