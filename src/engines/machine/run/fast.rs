//! The inner loop.

use std::rc::Rc;

use super::Machine;
use super::calls::Calls;
use super::frame::{Frame, Matched};
use crate::engines::machine::Datum;
use crate::engines::machine::code::{Address, Bytecode, Instruction, Slot};
use crate::language::term::{BinaryOp, Constructor, Side, UnaryOp};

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
        let max_base = (self.stacks.slots.len() - self.headroom()) as u32;
        let max_depth = self.depth_limit().min(self.stacks.waiting.len() - 1);
        let too_large = 10u64.saturating_pow(self.budget.limits.digits.min(20) as u32);
        let program = &*self.program;
        let code = &program.code[..];
        let slots = &mut self.stacks.slots[..];
        let spares = &mut self.stacks.spares;
        let cache = &mut self.stacks.cache;
        let mut calls = Calls {
            waiting: &mut self.stacks.waiting,
            depth: self.depth,
            base: self.base as u32,
            fuel: self.fuel,
            max_depth,
            max_base,
        };
        // Keeps `calls` in memory, which leaves the registers to what every instruction needs.
        std::hint::black_box(&mut calls);
        let mut upcoming = code[self.next as usize..].iter();
        let mut frame = Frame::<QUICK>::at(slots, calls.base, spares);

        // The address after that of the running instruction.
        macro_rules! next {
            () => {
                (code.len() - upcoming.len()) as Address
            };
        }
        macro_rules! jump {
            ($target:expr) => {
                upcoming = code[$target as usize..].iter()
            };
        }
        macro_rules! test {
            ($holds:expr, $otherwise:expr) => {
                if !$holds {
                    // Keeps this a branch. As a conditional move it would stall the next dispatch.
                    std::hint::cold_path();
                    jump!($otherwise);
                }
            };
        }
        macro_rules! push_frame {
            ($start:expr, $resume:expr) => {{
                let base = calls.push($start, $resume);
                frame = Frame::at(slots, base, spares);
            }};
        }
        macro_rules! pop_frame {
            () => {{
                let caller = calls.pop();
                jump!(caller.resume);
                frame = Frame::at(slots, caller.base, spares);
            }};
        }
        // Enters the function in slot 0 with the `count` arguments after it.
        macro_rules! apply {
            ($count:expr) => {
                match frame.match_arguments($count) {
                    Matched::Exactly(entry) => jump!(entry),
                    Matched::TooFew => pop_frame!(),
                    Matched::TooMany { entry, extra } => {
                        push_frame!(Slot::from(extra) + 1, Bytecode::apply_rest(extra));
                        jump!(entry);
                    }
                }
            };
        }

        'run: loop {
            let Some(instruction) = upcoming.next() else { unreachable!("code ends in a return") };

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

            match *instruction {
                Instruction::Int { to, value } => frame.set(to, Datum::Int(value.into())),
                Instruction::Nil { to } => frame.set(to, Datum::Nil),
                Instruction::Constant { to, index } => {
                    frame.set(to, program.constants[index as usize].clone());
                }
                Instruction::Copy { to, from } => frame.set(to, frame[from].clone()),
                Instruction::Move { to, from } => frame.transfer(to, from),
                Instruction::Two { to, first, second, takes } => {
                    let value = frame.fetch(first, takes[0]);
                    frame.set(to, value);
                    let value = frame.fetch(second, takes[1]);
                    frame.set(to + 1, value);
                }
                Instruction::Captured { to, index } => frame.set(to, frame.captured(index).clone()),
                Instruction::Open { to } => frame.open(to),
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

                Instruction::Jump { target } => jump!(target),
                Instruction::If { condition, otherwise } => match frame[condition] {
                    Datum::True => {}
                    Datum::False => jump!(otherwise),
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
                    Datum::Nil => jump!(otherwise),
                    _ => break,
                },
                Instruction::IfLeft { sum, to, otherwise } => {
                    let (Datum::Left(parts) | Datum::Right(parts)) = &frame[sum] else { break };
                    test!(matches!(frame[sum], Datum::Left(_)), otherwise);
                    frame.set(to, Datum::clone(&parts.first));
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
                    let parts = frame.cell(payload, Datum::Unit);
                    let is_left = side == Side::Left;
                    frame.set(to, if is_left { Datum::Left(parts) } else { Datum::Right(parts) });
                }
                Instruction::Close { to, function, next } => {
                    let closure = frame.close(function, program.function(function));
                    frame.set(to, closure);
                    jump!(next);
                }
                Instruction::Part { of_list, side, to, whole, used } => {
                    let lazy = match (&frame[whole], of_list) {
                        (Datum::LazyPair(lazy), false) | (Datum::LazyCons(lazy), true) => lazy,
                        (Datum::Pair(parts), false) => {
                            frame.set(to, Datum::clone(side.pick(&parts.first, &parts.second)));
                            upcoming.next();
                            continue;
                        }
                        _ => break,
                    };
                    if let Some(known) = lazy.known(side) {
                        frame.set(to, known);
                        upcoming.next();
                        continue;
                    }
                    if !calls.try_call() {
                        break;
                    }
                    let entry = program.function(lazy.closure.function.get()).entry_of(side);
                    // A run of parts in tail position shares the frame of its first, and so it
                    // takes constant memory like any other tail call.
                    let resume = calls.caller().resume as usize;
                    if used > 0 && matches!(code[resume], Instruction::Remember { .. }) {
                        frame.transfer(0, whole);
                        for slot in 1..used {
                            frame.empty(slot);
                        }
                        if let Datum::LazyPair(lazy) | Datum::LazyCons(lazy) = &frame[0]
                            && Rc::strong_count(lazy) > 1
                        {
                            cache.begin_tail_part(lazy, side, calls.depth);
                        }
                    } else {
                        frame.set(to + 1, frame[whole].clone());
                        push_frame!(to + 1, next!());
                    }
                    jump!(entry);
                }
                Instruction::Remember { side, to, whole, is_last_use } => {
                    // Nobody can ask again for a part of a pair that has no other owner.
                    if let Datum::LazyPair(lazy) | Datum::LazyCons(lazy) = &frame[whole]
                        && (!is_last_use || Rc::strong_count(lazy) > 1)
                    {
                        cache.remember(lazy, side, &frame[to + 1]);
                    }
                    cache.finish_tail_parts(calls.depth, &frame[to + 1]);
                    frame.transfer(to, to + 1);
                }

                Instruction::Call { count, callee } => {
                    if !frame[callee].is_function() || !calls.try_call() {
                        break;
                    }
                    push_frame!(callee, next!());
                    apply!(count);
                }
                Instruction::CallKnown { callee, entry, .. } => {
                    if !calls.try_call() {
                        break;
                    }
                    push_frame!(callee, next!());
                    jump!(entry);
                }
                Instruction::CallRunning { callee, entry, .. } => {
                    if !calls.try_call() {
                        break;
                    }
                    frame.set(callee, frame[0].clone());
                    push_frame!(callee, next!());
                    jump!(entry);
                }
                Instruction::TailCall { count, callee, leftovers } => {
                    if !frame[callee].is_function() || !calls.try_call() {
                        break;
                    }
                    calls.caller().tail_call = next!() - 1;
                    frame.slide(callee, count, leftovers);
                    apply!(count);
                }
                Instruction::TailCallKnown { count, callee, entry, leftovers } => {
                    if !calls.try_step() {
                        break;
                    }
                    calls.caller().tail_call = next!() - 1;
                    frame.slide(callee, count, leftovers);
                    jump!(entry);
                }
                Instruction::Repeat { count, entry, leftovers } => {
                    if !calls.try_step() {
                        break;
                    }
                    frame.clear(count, leftovers);
                    jump!(entry);
                }
                Instruction::ApplyRest { count } => {
                    if !frame[Slot::from(count) + 1].is_function() || !calls.try_call() {
                        break;
                    }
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
        self.next = next!() - 1;
        self.base = calls.base as usize;
        self.depth = calls.depth;
        self.fuel = calls.fuel;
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
