//! The inner loop.

use std::cell::Cell;
use std::rc::Rc;

use super::arguments::{Matched, clear, match_arguments, slide, transfer};
use super::{Machine, Waiting};
use crate::eval::Value;
use crate::eval::code::{Bytecode, Function, FunctionId, HALT, Instruction, Shape, Slot, Storage};
use crate::eval::value::{Closure, Lazy, Parts, gather};
use crate::term::{BinaryOp, Constructor, Side, UnaryOp};

impl Machine<'_> {
    /// Runs until an instruction needs more than its fast path, and leaves `next` at that
    /// instruction, with nothing of it done. `NARROW` checks small results against the digit limit.
    #[inline(never)]
    pub(super) fn fast<const NARROW: bool>(&mut self) {
        let last_base = self.stacks.slots.len() - self.headroom();
        let max_depth = self.depth_limit().min(self.stacks.waiting.len() - 1);
        let magnitude = if NARROW { 10u64.pow(self.budget.limits.digits as u32) } else { 0 };
        let program = &*self.program;
        let code = &program.code[..];
        let (slots, waiting) = (&mut self.stacks.slots[..], &mut self.stacks.waiting[..]);
        let (mut next, mut base, mut depth, mut fuel) =
            (self.next as usize, self.base, self.depth, self.fuel);
        let mut frame = &mut slots[base..];

        'run: loop {
            let instruction = &code[next];
            next += 1;

            macro_rules! slot {
                ($slot:expr) => {
                    frame[$slot as usize]
                };
            }
            macro_rules! int {
                ($slot:expr) => {
                    match slot!($slot) {
                        Value::Int(value) => value,
                        _ => break 'run,
                    }
                };
            }
            macro_rules! arithmetic {
                ($to:expr, $result:expr) => {
                    match $result {
                        Some(value) if !NARROW || value.unsigned_abs() < magnitude => {
                            slot!($to).set(Value::Int(value))
                        }
                        _ => break 'run,
                    }
                };
            }
            macro_rules! test {
                ($holds:expr, $otherwise:expr) => {
                    if !$holds {
 // Keeps this a branch. As a conditional move it would stall the next dispatch.
 std::hint::cold_path();
 next = $otherwise as usize;
                    }
                };
            }
            // Spends a step, if there is one and there is room for the call.
            macro_rules! begin_call {
                (tail) => {
                    if fuel == 0 || base > last_base {
                        break 'run;
                    }
                    fuel -= 1;
                };
                () => {
                    if depth >= max_depth {
                        break 'run;
                    }
                    begin_call!(tail);
                };
            }
            macro_rules! push_frame {
                ($start:expr, $resume:expr) => {
                    waiting[depth] =
                        Waiting { resume: $resume as u32, base: base as u32, tail_call: HALT };
                    depth += 1;
                    base += $start as usize;
                    frame = &mut slots[base..];
                };
            }
            macro_rules! pop_frame {
                () => {{
                    depth -= 1;
                    let caller = waiting[depth];
                    (next, base) = (caller.resume as usize, caller.base as usize);
                    frame = &mut slots[base..];
                }};
            }
            // Enters the function in slot 0 with the `count` arguments after it.
            macro_rules! apply {
                ($count:expr) => {
                    match &frame[0] {
                        Value::Closure(closure) if closure.arity == $count => {
                            next = closure.entry as usize
                        }
                        _ => match match_arguments(frame, $count.into()) {
                            Matched::Exactly(entry) => next = entry as usize,
                            Matched::TooFew | Matched::NoFunction => pop_frame!(),
                            Matched::TooMany { entry, extra } => {
                                push_frame!(extra + 1, Bytecode::apply_rest(extra));
                                next = entry as usize;
                            }
                        },
                    }
                };
            }

            match *instruction {
                Instruction::Int { to, value } => slot!(to).set(Value::Int(value)),
                Instruction::Constant { to, index } => {
                    slot!(to).set(program.constants[index as usize].clone())
                }
                Instruction::Copy { to, from } => {
                    let value = slot!(from).clone();
                    slot!(to).set(value);
                }
                Instruction::CopyTwo { to, first, second } => {
                    let values = (slot!(first).clone(), slot!(second).clone());
                    slot!(to).set(values.0);
                    slot!(to + 1).set(values.1);
                }
                Instruction::Move { to, from } => transfer(frame, to as usize, from as usize),
                Instruction::Captured { to, index } => {
                    let value = captured(frame, index).clone();
                    slot!(to).set(value);
                }
                Instruction::Callee { to, from } => {
                    if !slot!(from).is_function() {
                        break;
                    }
                    if to != from {
                        let function = slot!(from).clone();
                        slot!(to).set(function);
                    }
                }

                Instruction::Add { to, left, right } => {
                    arithmetic!(to, int!(left).checked_add(int!(right)))
                }
                Instruction::Subtract { to, left, right } => {
                    arithmetic!(to, int!(left).checked_sub(int!(right)))
                }
                Instruction::Multiply { to, left, right } => {
                    arithmetic!(to, int!(left).checked_mul(int!(right)))
                }
                Instruction::AddInt { to, left, right } => {
                    arithmetic!(to, int!(left).checked_add(right.into()))
                }
                Instruction::SubtractInt { to, left, right } => {
                    arithmetic!(to, int!(left).checked_sub(right.into()))
                }

                Instruction::Binary { op, to, left, right } => {
                    let Some(result) = small_binary(op, int!(left), int!(right)) else { break };
                    slot!(to).set(result);
                }
                Instruction::Unary { op, to, from } => {
                    let result = match (op, &slot!(from)) {
                        (UnaryOp::Not, Value::False) | (UnaryOp::IsNil, Value::Nil) => Value::True,
                        (UnaryOp::Not, Value::True) | (UnaryOp::IsNil, Value::LazyCons(_)) => {
                            Value::False
                        }
                        _ => break,
                    };
                    slot!(to).set(result);
                }

                Instruction::Jump { target } => next = target as usize,
                Instruction::If { condition, otherwise } => match slot!(condition) {
                    Value::True => {}
                    Value::False => next = otherwise as usize,
                    _ => break,
                },
                Instruction::IfLess { left, right, otherwise } => {
                    test!(int!(left) < int!(right), otherwise)
                }
                Instruction::IfEqual { left, right, otherwise } => {
                    test!(int!(left) == int!(right), otherwise)
                }
                Instruction::IfLessInt { left, right, otherwise } => {
                    test!(int!(left) < right.into(), otherwise)
                }
                Instruction::IfGreaterInt { left, right, otherwise } => {
                    test!(int!(left) > right.into(), otherwise)
                }
                Instruction::IfEqualInt { left, right, otherwise } => {
                    test!(int!(left) == i64::from(right), otherwise)
                }
                Instruction::IfCons { list, to, otherwise } => match &slot!(list) {
                    Value::Cons(cell) => {
                        let (head, tail) = (cell.first.clone(), cell.second.clone());
                        slot!(to).set(head);
                        slot!(to + 1).set(tail);
                    }
                    Value::Nil => next = otherwise as usize,
                    _ => break,
                },
                Instruction::IfLeft { sum, to, otherwise } => {
                    let (Value::Left(parts) | Value::Right(parts)) = &slot!(sum) else { break };
                    test!(matches!(slot!(sum), Value::Left(_)), otherwise);
                    let payload = parts.first.clone();
                    slot!(to).set(payload);
                }

                Instruction::Build { constructor, to, first, second } => {
                    let parts = Rc::new(Parts {
                        first: fetch(frame, first, to),
                        second: fetch(frame, second, to),
                    });
                    slot!(to).set(if constructor == Constructor::Cons {
                        Value::Cons(parts)
                    } else {
                        Value::Pair(parts)
                    });
                }
                Instruction::Inject { side, to, from } => {
                    let payload = fetch(frame, from, to);
                    slot!(to).set(Value::injection(side, payload));
                }
                Instruction::Close { to, function, next: after } => {
                    let closure = close(function, program.function(function), frame);
                    slot!(to).set(closure);
                    next = after as usize;
                }
                Instruction::Part { of_list, side, to, whole, used } => {
                    let lazy = match (&slot!(whole), of_list) {
                        (Value::LazyPair(lazy), false) | (Value::LazyCons(lazy), true) => lazy,
                        (Value::Pair(parts), false) => {
                            let part = side.pick(&parts.first, &parts.second).clone();
                            slot!(to).set(part);
                            next += 1;
                            continue;
                        }
                        _ => break,
                    };
                    if let Some(known) = lazy.known[side as usize].get() {
                        slot!(to).set(Value::Int(known));
                        next += 1;
                        continue;
                    }
                    begin_call!();
                    let entry = lazy_entry(program, lazy, side);
                    // A run of parts in tail position remembers only its first, and so it takes
                    // constant memory like any other tail call.
                    let resume = waiting[depth - 1].resume as usize;
                    if used > 0 && matches!(code[resume], Instruction::Remember { .. }) {
                        slide(frame, whole as usize, 1, used as usize);
                    } else {
                        let lazy = slot!(whole).clone();
                        slot!(to + 1).set(lazy);
                        push_frame!(to + 1, next);
                    }
                    next = entry;
                }
                Instruction::Remember { side, to, whole } => {
                    let part = slot!(to + 1).take();
                    if let (Value::LazyPair(lazy) | Value::LazyCons(lazy), Value::Int(value)) =
                        (&slot!(whole), &part)
                    {
                        lazy.known[side as usize].set(Some(*value));
                    }
                    slot!(to).set(part);
                }

                Instruction::Call { count, callee } => {
                    if !slot!(callee).is_function() {
                        break;
                    }
                    begin_call!();
                    push_frame!(callee, next);
                    apply!(count);
                }
                Instruction::CallKnown { callee, entry } => {
                    begin_call!();
                    push_frame!(callee, next);
                    next = entry as usize;
                }
                Instruction::CallRunning { callee, entry } => {
                    begin_call!();
                    let running = frame[0].clone();
                    slot!(callee).set(running);
                    push_frame!(callee, next);
                    next = entry as usize;
                }
                Instruction::TailCall { count, callee, used } => {
                    if !slot!(callee).is_function() {
                        break;
                    }
                    begin_call!();
                    waiting[depth - 1].tail_call = next as u32 - 1;
                    slide(frame, callee as usize, usize::from(count) + 1, used as usize);
                    apply!(count);
                }
                Instruction::TailCallKnown { count, callee, entry, used } => {
                    begin_call!(tail);
                    waiting[depth - 1].tail_call = next as u32 - 1;
                    slide(frame, callee as usize, usize::from(count) + 1, used as usize);
                    next = entry as usize;
                }
                Instruction::Repeat { count, entry, used } => {
                    begin_call!(tail);
                    clear(frame, usize::from(count) + 1, used as usize);
                    next = entry as usize;
                }
                Instruction::ApplyRest { count } => {
                    if !slot!(count + 1).is_function() {
                        break;
                    }
                    begin_call!();
                    let function = slot!(count + 1).take();
                    frame[0].set(function);
                    apply!(count);
                }
                Instruction::Return { from, used } => {
                    slide(frame, from as usize, 1, used as usize);
                    pop_frame!();
                }

                Instruction::Unbound
                | Instruction::Unroll { .. }
                | Instruction::Halt
                | Instruction::Poll => break,
            }
        }
        (self.next, self.base, self.depth, self.fuel) = (next as u32 - 1, base, depth, fuel);
    }
}

/// The operators that need no check of their result's size, where they are easy.
#[inline(always)]
fn small_binary(op: BinaryOp, left: i64, right: i64) -> Option<Value> {
    Some(match op {
        BinaryOp::Less => (left < right).into(),
        BinaryOp::Greater => (left > right).into(),
        BinaryOp::AtMost => (left <= right).into(),
        BinaryOp::IntEqual | BinaryOp::ScalarEqual | BinaryOp::AlphaEqual => (left == right).into(),
        BinaryOp::Divide(_) if left >= 0 && right > 0 => Value::Int(left / right),
        _ => return None,
    })
}

/// The value in `from`, taken over if it is a temporary, which is to say at or after `to`.
#[inline(always)]
fn fetch(frame: &mut [Value], from: Slot, to: Slot) -> Value {
    let value = &mut frame[from as usize];
    if from >= to { value.take() } else { value.clone() }
}

#[inline(always)]
fn captured(frame: &[Value], index: u32) -> &Value {
    let closure = match &frame[0] {
        Value::Closure(closure) => &**closure,
        Value::LazyPair(lazy) | Value::LazyCons(lazy) => &lazy.closure,
        _ => unreachable!("code that has captures runs with its closure in slot 0"),
    };
    &closure.values[index as usize]
}

#[inline(never)]
fn close(id: FunctionId, function: &Function, frame: &[Value]) -> Value {
    let places = &function.capture_places[..];
    let values = gather(
        places.len(),
        #[inline(always)]
        |index| match places[index] {
            Storage::Slot(slot) => frame[slot as usize].clone(),
            Storage::Captured(index) => captured(frame, index).clone(),
        },
    );
    let closure = |arity| Closure { function: id, entry: function.entry, arity, values };
    match function.shape {
        Shape::Closure { arity } => Value::Closure(Rc::new(closure(arity))),
        Shape::Lazy { is_list, .. } => {
            let lazy =
                Rc::new(Lazy { closure: closure(0), known: [Cell::new(None), Cell::new(None)] });
            if is_list { Value::LazyCons(lazy) } else { Value::LazyPair(lazy) }
        }
    }
}

#[inline(always)]
fn lazy_entry(program: &Bytecode, lazy: &Lazy, side: Side) -> usize {
    match (side, program.function(lazy.closure.function).shape) {
        (Side::Right, Shape::Lazy { second_entry, .. }) => second_entry as usize,
        _ => lazy.closure.entry as usize,
    }
}
