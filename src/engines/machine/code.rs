//! What terms are compiled to: instructions over the slots of a frame.
//!
//! Slot 0 of a frame holds the running closure, and the arguments follow. A call's frame begins
//! at the caller's slot for the callee, and that same slot receives the result.

use std::cell::OnceCell;
use std::ops::Range;
use std::rc::Rc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

pub use super::slot_set::SlotSet;
use super::{Captured, Datum, Environment};
use crate::language::term::{BinaryOp, Constructor, Name, NodeKey, Side, Term, UnaryOp};

pub type Slot = u32;
pub type Address = u32;
pub type FunctionId = u32;

/// The most arguments that one call passes.
pub const MAX_ARITY: u8 = 16;

/// Where the first frame returns to.
pub const HALT: Address = 0;

/// The slots that must be cleared when a frame ends.
#[derive(Clone, Copy)]
pub struct Leftovers {
    /// How many slots it may have filled.
    pub used: Slot,
    /// Those that may still own memory, if every operand has been a small integer.
    pub owners: SlotSet,
}

/// In each instruction, `to` is the slot written. With `takes`, a slot that is read is not needed
/// again, so its value is moved and not copied. A test falls through when it holds.
#[derive(Clone, Copy)]
pub enum Instruction {
    Int { to: Slot, value: i32 },
    Nil { to: Slot },
    Constant { to: Slot, index: u32 },
    Copy { to: Slot, from: Slot },
    // Two arguments at once, into `to` and the slot after it.
    Two { to: Slot, first: Slot, second: Slot, takes: [bool; 2] },
    Move { to: Slot, from: Slot },
    Captured { to: Slot, index: u32 },
    // Empties slot 0, and puts the values of its closure in the slots from `to` on.
    Open { to: Slot },
    // A copy that insists on a function, which must be known before the argument is evaluated.
    Callee { to: Slot, from: Slot, takes: bool },
    Unbound,

    Add { to: Slot, left: Slot, right: Slot },
    Subtract { to: Slot, left: Slot, right: Slot },
    Multiply { to: Slot, left: Slot, right: Slot },
    AddInt { to: Slot, left: Slot, right: i32 },
    SubtractInt { to: Slot, left: Slot, right: i32 },
    MultiplyInt { to: Slot, left: Slot, right: i32 },
    Binary { op: BinaryOp, to: Slot, left: Slot, right: Slot },
    // A unary operator that calls nothing.
    Unary { op: UnaryOp, to: Slot, from: Slot },

    Jump { target: Address },
    If { condition: Slot, otherwise: Address },
    IfLess { left: Slot, right: Slot, otherwise: Address },
    IfEqual { left: Slot, right: Slot, otherwise: Address },
    IfLessInt { left: Slot, right: i32, otherwise: Address },
    IfGreaterInt { left: Slot, right: i32, otherwise: Address },
    IfEqualInt { left: Slot, right: i32, otherwise: Address },
    // Puts the head in `to` and the tail in the slot after it.
    IfCons { list: Slot, to: Slot, otherwise: Address, takes: bool },
    IfLeft { sum: Slot, to: Slot, otherwise: Address },

    // Builds a strict pair or cons cell.
    Build { constructor: Constructor, to: Slot, first: Slot, second: Slot, takes: [bool; 2] },
    Inject { side: Side, to: Slot, from: Slot, takes: bool },
    // Makes a closure, or a lazy pair or cons cell, and jumps over its code.
    Close { to: Slot, function: FunctionId, next: Address },
    // Takes a part of a pair or a cons cell. A lazy part is called in the slot after `to` and
    // returns to the `Remember` that follows; otherwise that is skipped. `used` is as in
    // `Leftovers` if this is in tail position, and otherwise 0.
    Part { of_list: bool, side: Side, to: Slot, whole: Slot, used: Slot },
    Remember { side: Side, to: Slot, whole: Slot, is_last_use: bool },

    Call { count: u8, callee: Slot },
    // A call with exactly the arguments that the function at `entry` takes.
    CallKnown { count: u8, callee: Slot, entry: Address },
    // A `CallKnown` of the running closure, which it first copies to `callee`.
    CallRunning { count: u8, callee: Slot, entry: Address },
    TailCall { count: u8, callee: Slot, leftovers: Leftovers },
    TailCallKnown { count: u8, callee: Slot, entry: Address, leftovers: Leftovers },
    // A tail call of the running closure, whose `count` arguments are in place already.
    Repeat { count: u8, entry: Address, leftovers: Leftovers },
    // Applies the result of a call to the `count` arguments that its function did not take.
    ApplyRest { count: u8 },
    // `fix f`, for the function in `callee`. Its code is made on demand. `used` is as in `Part`.
    Unroll { callee: Slot, used: Slot },
    Return { from: Slot, leftovers: Leftovers },
    Halt,

    // Checks the budget in the middle of long straight code.
    Poll,
}

impl Instruction {
    /// Where it may jump within its function.
    pub fn target(&mut self) -> Option<&mut Address> {
        use Instruction::*;
        match self {
            Jump { target }
            | Close { next: target, .. }
            | If { otherwise: target, .. }
            | IfLess { otherwise: target, .. }
            | IfEqual { otherwise: target, .. }
            | IfLessInt { otherwise: target, .. }
            | IfGreaterInt { otherwise: target, .. }
            | IfEqualInt { otherwise: target, .. }
            | IfCons { otherwise: target, .. }
            | IfLeft { otherwise: target, .. } => Some(target),
            _ => None,
        }
    }

    /// Like [`target`](Self::target), but `None` for a `Close`. That jumps only over the code of
    /// another function, to the next instruction of its own.
    pub fn test_target(mut self) -> Option<Address> {
        if let Instruction::Close { .. } = self {
            return None;
        }
        self.target().copied()
    }

    /// What is left of the frame, if this ends it.
    pub fn leftovers(&mut self) -> Option<&mut Leftovers> {
        use Instruction::*;
        match self {
            TailCall { leftovers, .. }
            | TailCallKnown { leftovers, .. }
            | Repeat { leftovers, .. }
            | Return { leftovers, .. } => Some(leftovers),
            _ => None,
        }
    }

    /// Whether the next instruction never runs straight after it.
    pub fn ends_path(mut self) -> bool {
        self.leftovers().is_some() || matches!(self, Instruction::Jump { .. })
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Position {
    /// The value is the function's result.
    Tail,
    Inner,
}

/// What a variable's slot holds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Value,
    /// The name of `fix f is lambda …`: the closure itself, which stands for the whole `fix`.
    Recursive,
    /// The name of any other `fix`: a lazy value whose first part is the body of the `fix`.
    Suspended,
}

#[derive(Clone)]
pub struct Variable {
    pub name: Name,
    pub role: Role,
}

/// Where a running function finds a local variable.
#[derive(Clone, Copy)]
pub enum Storage {
    Slot(Slot),
    Captured(u32),
}

/// How a new closure gets one of its values from the function that makes it.
#[derive(Clone, Copy)]
pub enum Source {
    Copy(Slot),
    /// The slot is not needed again.
    Move(Slot),
    Captured(u32),
}

impl From<Storage> for Source {
    fn from(storage: Storage) -> Source {
        match storage {
            Storage::Slot(slot) => Source::Copy(slot),
            Storage::Captured(index) => Source::Captured(index),
        }
    }
}

/// What is known about a `lambda`, a `fix`, or a lazy pair or cons cell.
pub struct Function {
    pub term: Term,
    pub name: Option<Name>,
    pub shape: Shape,
    pub entry: Address,
    /// The variables that its closures carry, and where they are when one is made.
    pub captures: Vec<Variable>,
    pub sources: Vec<Source>,
    /// The name of the recursive function around it, if that is a constant and so is not carried.
    pub outermost: Option<Captured>,
    pub definitions: Rc<Mentioned>,
    /// Whether its code reads slot 0. If not, a caller that knows it need not fill that slot.
    pub reads_closure: bool,
}

impl Function {
    /// Where the code of one part of a lazy value begins.
    pub fn entry_of(&self, side: Side) -> Address {
        match (side, self.shape) {
            (Side::Right, Shape::Lazy { second_entry, .. }) => second_entry,
            _ => self.entry,
        }
    }
}

/// The definitions that a phrase mentions, as they were when it was written. Its code has their
/// values built in, so the map is made only when a closure is printed or unrolled.
#[derive(Default)]
pub struct Mentioned {
    list: SmallVec<[(Name, Datum); 2]>,
    map: OnceCell<Environment>,
}

impl Mentioned {
    pub fn add(&mut self, name: &Name, value: &Datum) {
        self.list.push((name.clone(), value.clone()));
    }

    pub fn values(&self) -> impl Iterator<Item = &Datum> {
        self.list.iter().map(|(_, value)| value)
    }

    pub fn environment(&self) -> &Environment {
        self.map.get_or_init(|| self.list.iter().cloned().collect())
    }
}

#[derive(Clone, Copy)]
pub enum Shape {
    Closure { arity: u8 },
    Lazy { is_list: bool, second_entry: Address },
}

/// The source of an instruction, for its slow path and its errors.
#[derive(Clone, Default)]
pub struct InstructionSite {
    pub term: Option<Term>,
    /// Whether the instruction's operands are those of the term, the other way round.
    pub is_swapped: bool,
}

/// A function that `fix` has been applied to, with the number of arguments that it had by then.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Unrolling {
    pub function: FunctionId,
    pub arguments_given: usize,
}

/// What one phrase or unrolling added to the code, if it has functions and so may be needed again.
pub struct Segment {
    pub code: Range<usize>,
    pub constants: Range<usize>,
    pub functions: Range<usize>,
}

pub struct Bytecode {
    pub code: Vec<Instruction>,
    /// One for each instruction.
    pub sites: Vec<InstructionSite>,
    pub constants: Vec<Datum>,
    pub functions: Vec<Function>,
    pub segments: Vec<Segment>,
    /// The code made on demand so far.
    pub unrollings: FxHashMap<Unrolling, Address>,
    /// The values of the repeated parts of a term that is being imported.
    pub shared: FxHashMap<NodeKey, Datum>,
    pub largest_frame: Slot,
}

impl Default for Bytecode {
    fn default() -> Bytecode {
        let mut code = vec![Instruction::Halt];
        code.extend((1..=MAX_ARITY).map(|count| Instruction::ApplyRest { count }));
        Bytecode {
            sites: vec![InstructionSite::default(); code.len()],
            code,
            constants: Vec::new(),
            functions: Vec::new(),
            segments: Vec::new(),
            unrollings: FxHashMap::default(),
            shared: FxHashMap::default(),
            largest_frame: 0,
        }
    }
}

impl Bytecode {
    /// Where a call returns when it has `count` arguments left over.
    pub fn apply_rest(count: u8) -> Address {
        count.into()
    }

    /// The innermost function whose code has `address`. A `Close` just before each jumps over it.
    pub fn function_at(&self, address: Address) -> Option<&Function> {
        let begun = self.functions.partition_point(|function| function.entry <= address);
        self.functions[..begun].iter().rfind(|function| {
            let close = self.code[function.entry as usize - 1];
            matches!(close, Instruction::Close { next, .. } if address < next)
        })
    }

    #[inline(always)]
    pub fn function(&self, id: FunctionId) -> &Function {
        &self.functions[id as usize]
    }
}
