//! Two passes over a finished body, which spare the machine most of its reference counting.
//!
//! The backward pass finds each slot's last use, where the value can be moved and not copied. The
//! forward pass finds the slots that may still own memory when the frame ends.
//!
//! A body jumps only forwards, so one pass in each direction is enough.

use crate::engines::machine::code::{
    Address, Bytecode, Function, Instruction, Slot, SlotSet, Source,
};

/// What one instruction does to the frame.
#[derive(Default)]
struct Effect {
    reads: SlotSet,
    /// The slots that own no memory afterwards: it has emptied them, or found integers there.
    settles: SlotSet,
    /// The slots that it fills with any value, and with an integer.
    fills: SlotSet,
    fills_with_integer: SlotSet,
}

/// `body` is the addresses of a function's own instructions, in order.
pub fn settle_ownership(program: &mut Bytecode, body: &[Address], parameters: usize) {
    move_at_last_uses(program, body);
    find_leftovers(program, body, parameters);
}

/// The index of `address` in `body`.
fn index_in(body: &[Address], address: Address) -> usize {
    body.partition_point(|&earlier| earlier < address)
}

fn move_at_last_uses(program: &mut Bytecode, body: &[Address]) {
    // For each instruction, the slots that it or a later one reads.
    let mut needed = vec![SlotSet::NONE; body.len() + 1];
    for (index, &address) in body.iter().enumerate().rev() {
        let mut instruction = program.code[address as usize];
        let Effect { reads, fills, fills_with_integer, .. } = effect(instruction, program);
        let onward = if instruction.ends_path() { SlotSet::NONE } else { needed[index + 1] };
        let elsewhere =
            instruction.test_target().map_or(SlotSet::NONE, |to| needed[index_in(body, to)]);
        let later = onward.without(fills | fills_with_integer);
        // A test takes nothing where it jumps.
        take_at_last_use(&mut instruction, later, &mut program.functions);
        program.code[address as usize] = instruction;
        needed[index] = later | elsewhere | reads;
    }
}

fn find_leftovers(program: &mut Bytecode, body: &[Address], parameters: usize) {
    // For each instruction, the slots that may own memory before it.
    let mut owners = vec![SlotSet::NONE; body.len() + 1];
    owners[0] = SlotSet::run(0, parameters + 1);
    for (index, &address) in body.iter().enumerate() {
        let Effect { settles, fills, fills_with_integer, .. } =
            effect(program.code[address as usize], program);
        let instruction = &mut program.code[address as usize];
        let left = owners[index].without(settles);
        if let Some(leftovers) = instruction.leftovers() {
            // A set cannot hold the later slots of a long frame, so it must not seem empty.
            leftovers.owners = if leftovers.used > SlotSet::CAPACITY { SlotSet::ALL } else { left };
        }
        if let Some(target) = instruction.test_target() {
            let target = index_in(body, target);
            // A sum's payload is there for both arms.
            let payload =
                if let Instruction::IfLeft { .. } = instruction { fills } else { SlotSet::NONE };
            owners[target] = owners[target] | left | payload;
        }
        if !instruction.ends_path() {
            owners[index + 1] = owners[index + 1] | left.without(fills_with_integer) | fills;
        }
    }
}

fn take_at_last_use(instruction: &mut Instruction, later: SlotSet, functions: &mut [Function]) {
    use Instruction::*;
    let is_last = |slot| slot < SlotSet::CAPACITY && !later.has(slot);
    match instruction {
        &mut Copy { to, from } if is_last(from) => *instruction = Move { to, from },
        Callee { from, takes, .. }
        | Inject { from, takes, .. }
        | IfCons { list: from, takes, .. } => *takes = *takes || is_last(*from),
        Remember { whole, is_last_use, .. } => *is_last_use = is_last(*whole),
        Two { first, second, takes, .. } | Build { first, second, takes, .. } => {
            takes[0] = takes[0] || (is_last(*first) && first != second);
            takes[1] = takes[1] || is_last(*second);
        }
        // Slot 0 has the running closure's own captures, which may be copied after it.
        Close { function, .. } => {
            for source in &mut functions[*function as usize].sources {
                if let Source::Copy(slot) = *source
                    && slot != 0
                    && is_last(slot)
                {
                    *source = Source::Move(slot);
                }
            }
        }
        _ => {}
    }
}

fn effect(instruction: Instruction, program: &Bytecode) -> Effect {
    use Instruction::*;
    let one = SlotSet::of;
    let none = SlotSet::NONE;
    let taken = |slot: Slot, takes: bool| if takes { one(slot) } else { none };
    let of = |reads, settles, fills| Effect { reads, settles, fills, fills_with_integer: none };
    let arithmetic =
        |to, operands| Effect { fills_with_integer: one(to), ..of(operands, operands, none) };
    let window = |callee, count: u8| SlotSet::run(callee, usize::from(count) + 1);
    match instruction {
        Int { to, .. } | Nil { to } => arithmetic(to, none),
        Constant { to, .. } => of(none, none, one(to)),
        Copy { to, from } | Unary { to, from, .. } => of(one(from), none, one(to)),
        Move { to, from } => of(one(from), one(from), one(to)),
        Captured { to, .. } => of(one(0), none, one(to)),
        // The slots that it fills count as parameters.
        Open { .. } => of(one(0), one(0), none),
        Callee { to, from, takes } | Inject { to, from, takes, .. } => {
            of(one(from), taken(from, takes), one(to))
        }
        Two { to, first, second, takes } => of(
            one(first) | one(second),
            taken(first, takes[0]) | taken(second, takes[1]),
            SlotSet::run(to, 2),
        ),
        Build { to, first, second, takes, .. } => {
            of(one(first) | one(second), taken(first, takes[0]) | taken(second, takes[1]), one(to))
        }

        Add { to, left, right }
        | Subtract { to, left, right }
        | Multiply { to, left, right }
        | Binary { to, left, right, .. } => arithmetic(to, one(left) | one(right)),
        AddInt { to, left, .. } | SubtractInt { to, left, .. } | MultiplyInt { to, left, .. } => {
            arithmetic(to, one(left))
        }
        IfLess { left, right, .. } | IfEqual { left, right, .. } => {
            of(one(left) | one(right), one(left) | one(right), none)
        }
        If { condition: left, .. }
        | IfLessInt { left, .. }
        | IfGreaterInt { left, .. }
        | IfEqualInt { left, .. } => of(one(left), one(left), none),
        IfCons { list, to, takes, .. } => of(one(list), taken(list, takes), SlotSet::run(to, 2)),
        IfLeft { sum, to, .. } => of(one(sum), none, one(to)),

        Close { to, function, .. } => {
            Effect { fills: one(to), ..capture_effect(program.function(function)) }
        }
        // The pair is read again after its part has run, and may be in `to` until then.
        Part { whole, .. } => of(one(whole), none, none),
        Remember { to, whole, .. } => of(one(whole), none, one(to)),

        // The callee clears its own frame, which begins with the window.
        Call { count, callee } => of(window(callee, count), window(callee, count), one(callee)),
        CallKnown { count, callee, .. } | CallRunning { count, callee, .. } => {
            of(window(callee, count) | one(0), window(callee, count), one(callee))
        }
        Unroll { callee, .. } => of(one(callee), none, one(callee)),
        // What a tail call overwrites is no leftover either.
        TailCall { count, callee, .. } | TailCallKnown { count, callee, .. } => {
            of(window(callee, count), window(callee, count) | window(0, count), none)
        }
        Repeat { count, .. } => of(window(0, count), window(0, count), none),
        Return { from, .. } => of(one(from), one(from) | one(0), none),
        Jump { .. } | Unbound | ApplyRest { .. } | Halt | Poll => Effect::default(),
    }
}

/// What making a closure of `function` does to the slots that it captures.
fn capture_effect(function: &Function) -> Effect {
    let mut effect = Effect::default();
    for source in &function.sources {
        let slot = match *source {
            Source::Copy(slot) | Source::Move(slot) => slot,
            Source::Captured(_) => 0,
        };
        effect.reads = effect.reads | SlotSet::of(slot);
        if let Source::Move(_) = source {
            effect.settles = effect.settles | SlotSet::of(slot);
        }
    }
    effect
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engines::machine::Evaluator;
    use crate::language::limits::Budget;
    use crate::language::syntax::expression;

    /// For each end of the function's frame, the slots that it looks at.
    fn leftovers(function: &str) -> Vec<Vec<Slot>> {
        let mut evaluator = Evaluator::default();
        assert!(
            evaluator.evaluate(&expression(function), None, &|_| None, &Budget::default()).is_ok()
        );
        let ends = evaluator.program.code.iter_mut().filter_map(Instruction::leftovers);
        let mut ends: Vec<Vec<Slot>> = ends.map(|end| end.owners.collect()).collect();
        // The last is that of the phrase itself.
        ends.pop();
        ends
    }

    #[test]
    fn a_frame_ends_with_only_what_was_neither_taken_nor_an_integer() {
        assert_eq!(leftovers("lambda n, l, unused. (n + 1) :: l"), [[3]]);
        assert_eq!(leftovers("lambda c, a, b. if c then a :: a else b"), [[3], [2]]);
    }
}
