//! The inner loop.

use std::rc::Rc;

use super::frame::{Frame, Matched};
use super::{Machine, Waiting};
use crate::engines::machine::Datum;
use crate::engines::machine::code::{Bytecode, HALT, Instruction, Slot};
use crate::language::term::{BinaryOp, Constructor, UnaryOp};

impl Machine<'_> {
    /// Runs until an instruction needs more than its fast path, and leaves `next` at that
    /// instruction, with nothing of it done.
    ///
    /// `QUICK` is the usual case: frames are short, any `i64` is within the digit limit, and every
    /// operand so far has been one, so that a slot which has served as an operand owns no memory.
    #[inline(never)]
    #[expect(
        clippy::too_many_lines,
        reason = "one arm for each instruction, on registers in locals"
    )]
    pub(super) fn fast<const QUICK: bool>(&mut self) {
        let last_base = (self.stacks.slots.len() - self.headroom()) as u32;
        let max_depth = self.depth_limit().min(self.stacks.waiting.len() - 1);
        let too_large = 10u64.saturating_pow(self.budget.limits.digits.min(20) as u32);
        let program = &*self.program;
        let code = &program.code[..];
        let slots = &mut self.stacks.slots[..];
        let waiting = &mut self.stacks.waiting[..];
        let spares = &mut self.stacks.spares;
        let cache = &mut self.stacks.cache;
        let mut next = self.next as usize;
        let mut base = self.base as u32;
        let mut depth = self.depth;
        let mut fuel = self.fuel;
        let mut frame = Frame::<QUICK>::at(slots, base, spares);

        'run: loop {
            let instruction = &code[next];
            next += 1;

            macro_rules! int {
                ($slot:expr) => {
                    match frame[$slot] {
                        Datum::Int(value) => value,
                        _ => break 'run,
                    }
                };
            }
            macro_rules! arithmetic {
                ($to:expr, $result:expr) => {
                    match $result {
                        Some(value) if QUICK || value.unsigned_abs() < too_large => {
                            frame.set($to, Datum::Int(value))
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
            macro_rules! spend_step {
                () => {
                    match fuel.checked_sub(1) {
                        Some(left) => fuel = left,
                        None => break 'run,
                    }
                };
            }
            // For a call that may push a frame.
            macro_rules! begin_call {
                () => {
                    if depth >= max_depth || base > last_base {
                        break 'run;
                    }
                    spend_step!();
                };
            }
            macro_rules! push_frame {
                ($start:expr, $resume:expr) => {{
                    waiting[depth] = Waiting { resume: $resume as u32, base, tail_call: HALT };
                    (base, depth) = (base + $start, depth + 1);
                    frame = Frame::at(slots, base, spares);
                }};
            }
            macro_rules! pop_frame {
                () => {{
                    depth -= 1;
                    (next, base) = (waiting[depth].resume as usize, waiting[depth].base);
                    frame = Frame::at(slots, base, spares);
                }};
            }
            // Enters the function in slot 0 with the `count` arguments after it.
            macro_rules! apply {
                ($count:expr) => {
                    match frame.match_arguments($count) {
                        Matched::Exactly(entry) => next = entry as usize,
                        Matched::TooFew => pop_frame!(),
                        Matched::TooMany { entry, extra } => {
                            push_frame!(Slot::from(extra) + 1, Bytecode::apply_rest(extra));
                            next = entry as usize;
                        }
                    }
                };
            }

            match *instruction {
                Instruction::Int { to, value } => frame.set(to, Datum::Int(value.into())),
                Instruction::Constant { to, index } => {
                    frame.set(to, program.constants[index as usize].clone());
                }
                Instruction::Copy { to, from } => {
                    let value = frame[from].clone();
                    frame.set(to, value);
                }
                Instruction::Move { to, from } => frame.transfer(to, from),
                Instruction::Two { to, first, second, takes } => {
                    let value = frame.fetch(first, takes[0]);
                    frame.set(to, value);
                    let value = frame.fetch(second, takes[1]);
                    frame.set(to + 1, value);
                }
                Instruction::Captured { to, index } => {
                    let value = frame.captured(index).clone();
                    frame.set(to, value);
                }
                Instruction::Callee { to, from, takes } => {
                    if !frame[from].is_function() {
                        break;
                    }
                    let function = frame.fetch(from, takes);
                    frame.set(to, function);
                }

                Instruction::Add { to, left, right } => {
                    arithmetic!(to, int!(left).checked_add(int!(right)));
                }
                Instruction::Subtract { to, left, right } => {
                    arithmetic!(to, int!(left).checked_sub(int!(right)));
                }
                Instruction::Multiply { to, left, right } => {
                    arithmetic!(to, int!(left).checked_mul(int!(right)));
                }
                Instruction::AddInt { to, left, right } => {
                    arithmetic!(to, int!(left).checked_add(right.into()));
                }
                Instruction::SubtractInt { to, left, right } => {
                    arithmetic!(to, int!(left).checked_sub(right.into()));
                }
                Instruction::MultiplyInt { to, left, right } => {
                    arithmetic!(to, int!(left).checked_mul(right.into()));
                }
                Instruction::Binary { op, to, left, right } => {
                    let Some(result) = small_binary(op, int!(left), int!(right)) else { break };
                    frame.set(to, result);
                }
                Instruction::Unary { op, to, from } => {
                    let Some(result) = small_unary(op, &frame[from]) else { break };
                    frame.set(to, result);
                }

                Instruction::Jump { target } => next = target as usize,
                Instruction::If { condition, otherwise } => match frame[condition] {
                    Datum::True => {}
                    Datum::False => next = otherwise as usize,
                    _ => break,
                },
                Instruction::IfLess { left, right, otherwise } => {
                    test!(int!(left) < int!(right), otherwise);
                }
                Instruction::IfEqual { left, right, otherwise } => {
                    test!(int!(left) == int!(right), otherwise);
                }
                Instruction::IfLessInt { left, right, otherwise } => {
                    test!(int!(left) < right.into(), otherwise);
                }
                Instruction::IfGreaterInt { left, right, otherwise } => {
                    test!(int!(left) > right.into(), otherwise);
                }
                Instruction::IfEqualInt { left, right, otherwise } => {
                    test!(int!(left) == i64::from(right), otherwise);
                }
                Instruction::IfCons { list, to, otherwise, takes } => match frame[list] {
                    Datum::Cons(_) => frame.split(list, to, takes),
                    Datum::Nil => next = otherwise as usize,
                    _ => break,
                },
                Instruction::IfLeft { sum, to, otherwise } => {
                    let (Datum::Left(parts) | Datum::Right(parts)) = &frame[sum] else { break };
                    test!(matches!(frame[sum], Datum::Left(_)), otherwise);
                    let payload = Datum::clone(&parts.first);
                    frame.set(to, payload);
                }

                Instruction::Build { constructor, to, first, second, takes } => {
                    let first = frame.fetch(first, takes[0]);
                    let second = frame.fetch(second, takes[1]);
                    let parts = frame.cell(first, second);
                    let is_list = constructor == Constructor::Cons;
                    frame.set(to, if is_list { Datum::Cons(parts) } else { Datum::Pair(parts) });
                }
                Instruction::Inject { side, to, from, takes } => {
                    let payload = frame.fetch(from, takes);
                    frame.set(to, Datum::injection(side, payload));
                }
                Instruction::Close { to, function, next: after } => {
                    let closure = frame.close(function, program.function(function));
                    frame.set(to, closure);
                    next = after as usize;
                }
                Instruction::Part { of_list, side, to, whole, used } => {
                    let lazy = match (&frame[whole], of_list) {
                        (Datum::LazyPair(lazy), false) | (Datum::LazyCons(lazy), true) => lazy,
                        (Datum::Pair(parts), false) => {
                            let part = Datum::clone(side.pick(&parts.first, &parts.second));
                            frame.set(to, part);
                            next += 1;
                            continue;
                        }
                        _ => break,
                    };
                    if let Some(known) = lazy.known(side) {
                        frame.set(to, known);
                        next += 1;
                        continue;
                    }
                    begin_call!();
                    let entry = program.function(lazy.closure.function.get()).entry_of(side);
                    // A run of parts in tail position shares the frame of its first, and so it
                    // takes constant memory like any other tail call.
                    let resume = waiting[depth - 1].resume as usize;
                    if used > 0 && matches!(code[resume], Instruction::Remember { .. }) {
                        frame.transfer(0, whole);
                        for slot in 1..used {
                            frame.empty(slot);
                        }
                        if let Datum::LazyPair(lazy) | Datum::LazyCons(lazy) = &frame[0]
                            && Rc::strong_count(lazy) > 1
                        {
                            cache.begin_tail_part(lazy, side, depth);
                        }
                    } else {
                        let lazy = frame[whole].clone();
                        frame.set(to + 1, lazy);
                        push_frame!(to + 1, next);
                    }
                    next = entry as usize;
                }
                Instruction::Remember { side, to, whole, is_last_use } => {
                    // Nobody can ask again for a part of a pair that has no other owner.
                    if let Datum::LazyPair(lazy) | Datum::LazyCons(lazy) = &frame[whole]
                        && (!is_last_use || Rc::strong_count(lazy) > 1)
                    {
                        cache.remember(lazy, side, &frame[to + 1]);
                    }
                    cache.finish_tail_parts(depth, &frame[to + 1]);
                    frame.transfer(to, to + 1);
                }

                Instruction::Call { count, callee } => {
                    if !frame[callee].is_function() {
                        break;
                    }
                    begin_call!();
                    push_frame!(callee, next);
                    apply!(count);
                }
                Instruction::CallKnown { callee, entry, .. } => {
                    begin_call!();
                    push_frame!(callee, next);
                    next = entry as usize;
                }
                Instruction::CallRunning { callee, entry, .. } => {
                    begin_call!();
                    let running = frame[0].clone();
                    frame.set(callee, running);
                    push_frame!(callee, next);
                    next = entry as usize;
                }
                Instruction::TailCall { count, callee, leftovers } => {
                    if !frame[callee].is_function() {
                        break;
                    }
                    begin_call!();
                    waiting[depth - 1].tail_call = next as u32 - 1;
                    frame.slide(callee, count, leftovers);
                    apply!(count);
                }
                Instruction::TailCallKnown { count, callee, entry, leftovers } => {
                    spend_step!();
                    waiting[depth - 1].tail_call = next as u32 - 1;
                    frame.slide(callee, count, leftovers);
                    next = entry as usize;
                }
                Instruction::Repeat { count, entry, leftovers } => {
                    spend_step!();
                    frame.clear(count, leftovers);
                    next = entry as usize;
                }
                Instruction::ApplyRest { count } => {
                    if !frame[Slot::from(count) + 1].is_function() {
                        break;
                    }
                    begin_call!();
                    frame.transfer(0, Slot::from(count) + 1);
                    apply!(count);
                }
                Instruction::Return { from, leftovers } => {
                    let result = frame[from].take();
                    frame.finish(result, leftovers);
                    pop_frame!();
                }

                Instruction::Unbound
                | Instruction::Unroll { .. }
                | Instruction::Halt
                | Instruction::Poll => break,
            }
        }
        self.next = next as u32 - 1;
        self.base = base as usize;
        self.depth = depth;
        self.fuel = fuel;
    }
}

/// The operators that need no check of their result's size, where they are easy.
#[inline(always)]
fn small_binary(op: BinaryOp, left: i64, right: i64) -> Option<Datum> {
    Some(match op {
        BinaryOp::Less => (left < right).into(),
        BinaryOp::Greater => (left > right).into(),
        BinaryOp::AtMost => (left <= right).into(),
        BinaryOp::IntEqual | BinaryOp::ScalarEqual | BinaryOp::AlphaEqual => (left == right).into(),
        BinaryOp::Divide(_) if left >= 0 && right > 0 => Datum::Int(left / right),
        _ => return None,
    })
}

#[inline(always)]
fn small_unary(op: UnaryOp, operand: &Datum) -> Option<Datum> {
    match (op, operand) {
        (UnaryOp::Not, Datum::False) | (UnaryOp::IsNil, Datum::Nil) => Some(Datum::True),
        (UnaryOp::Not, Datum::True) | (UnaryOp::IsNil, Datum::LazyCons(_)) => Some(Datum::False),
        _ => None,
    }
}
