//! Frees the code that no value needs any more.
//!
//! This is a mark-and-compact collection. It marks the segments of code that the roots reach, moves
//! those together, and updates the addresses in every instruction and closure.

use std::ops::Range;
use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::code::{Bytecode, FunctionId, Instruction, Segment, Shape};
use super::value::FlatClosure;
use super::{Datum, Evaluator};

impl Evaluator {
    /// Keeps what `roots` need. Any other value of this evaluator must not be used again.
    pub fn keep_only<'a>(&'a mut self, roots: impl Iterator<Item = &'a Datum>) {
        let old = std::mem::take(self).program;
        let Reachable { closures, is_needed } = Reachable::from(roots.collect(), &old);
        let segments = || old.segments.iter().zip(&is_needed).filter(|(_, needed)| **needed);
        let ranges = |part: fn(&Segment) -> &Range<usize>| {
            segments().map(|(segment, _)| part(segment).clone()).collect()
        };
        let moves = Moves {
            code: Move::new(self.program.code.len(), ranges(|segment| &segment.code)),
            constants: Move::new(0, ranges(|segment| &segment.constants)),
            functions: Move::new(0, ranges(|segment| &segment.functions)),
        };
        for closure in closures {
            closure.function.update(|id| moves.functions.of(id));
            closure.entry.update(|entry| moves.code.of(entry));
        }
        moves.carry(old, &mut self.program);
    }

    #[cfg(test)]
    pub fn instruction_count(&self) -> usize {
        self.program.code.len()
    }
}

struct Reachable<'a> {
    /// Each just once.
    closures: Vec<&'a FlatClosure>,
    /// For each segment of code.
    is_needed: Vec<bool>,
}

impl<'a> Reachable<'a> {
    fn from(mut pending: Vec<&'a Datum>, program: &'a Bytecode) -> Self {
        let mut closures = Vec::new();
        let mut is_needed = vec![false; program.segments.len()];
        let mut seen = FxHashSet::default();
        while let Some(value) = pending.pop() {
            let closure = match value {
                Datum::Cons(parts)
                | Datum::Pair(parts)
                | Datum::Left(parts)
                | Datum::Right(parts) => {
                    if is_new(parts, &mut seen) {
                        pending.extend([&*parts.second, &*parts.first]);
                    }
                    continue;
                }
                Datum::Closure(closure) if is_new(closure, &mut seen) => &**closure,
                Datum::LazyPair(lazy) | Datum::LazyCons(lazy) if is_new(lazy, &mut seen) => {
                    &lazy.closure
                }
                _ => continue,
            };
            closures.push(closure);
            pending.extend(closure.values.iter());
            let index = program.segment_of(closure.function.get());
            if is_needed[index] {
                continue;
            }
            is_needed[index] = true;
            let segment = &program.segments[index];
            let functions = &program.functions[segment.functions.clone()];
            pending.extend(&program.constants[segment.constants.clone()]);
            // A segment's functions share this list, which has all that they call in other segments.
            pending.extend(functions[0].definitions.values());
            for function in functions {
                if let Some(outermost) = &function.outermost {
                    pending.push(&outermost.value);
                }
            }
        }
        Reachable { closures, is_needed }
    }
}

/// Whether `pointer` is met for the first time. One with a single owner need not be remembered.
fn is_new<T>(pointer: &Rc<T>, seen: &mut FxHashSet<*const ()>) -> bool {
    Rc::strong_count(pointer) == 1 || seen.insert(Rc::as_ptr(pointer).cast())
}

impl Bytecode {
    fn segment_of(&self, function: FunctionId) -> usize {
        self.segments.partition_point(|segment| segment.functions.end <= function as usize)
    }
}

/// Where the ranges that are kept of one vector lie, before and after the gaps are closed.
struct Move {
    old: Vec<Range<usize>>,
    new: Vec<Range<usize>>,
}

impl Move {
    /// The first range moves to `start`.
    fn new(mut start: usize, old: Vec<Range<usize>>) -> Move {
        let mut new = Vec::new();
        for range in &old {
            new.push(start..start + range.len());
            start += range.len();
        }
        Move { old, new }
    }

    /// The range that has `index`, if that is kept.
    fn range_of(&self, index: usize) -> Option<usize> {
        let range = self.old.partition_point(|range| range.end <= index);
        if self.old.get(range)?.contains(&index) { Some(range) } else { None }
    }

    /// The new place of what was at `index`.
    fn of(&self, index: u32) -> u32 {
        let distance = |range: usize| self.old[range].start - self.new[range].start;
        index - self.range_of(index as usize).map_or(0, distance) as u32
    }

    fn kept<T>(&self, all: Vec<T>) -> impl Iterator<Item = T> {
        all.into_iter().enumerate().filter_map(|(index, item)| self.range_of(index).map(|_| item))
    }
}

struct Moves {
    code: Move,
    constants: Move,
    functions: Move,
}

impl Moves {
    /// Unrollings are left behind, since they are made again on demand.
    fn carry(self, old: Bytecode, new: &mut Bytecode) {
        new.code.extend(self.code.kept(old.code).map(|instruction| self.instruction(instruction)));
        new.sites.extend(self.code.kept(old.sites));
        new.constants.extend(self.constants.kept(old.constants));
        new.functions.extend(self.functions.kept(old.functions));
        for function in &mut new.functions {
            function.entry = self.code.of(function.entry);
            if let Shape::Lazy { second_entry, .. } = &mut function.shape {
                *second_entry = self.code.of(*second_entry);
            }
        }
        let ranges = self.code.new.into_iter().zip(self.constants.new).zip(self.functions.new);
        new.segments = ranges
            .map(|((code, constants), functions)| Segment { code, constants, functions })
            .collect();
        new.largest_frame = old.largest_frame;
    }

    fn instruction(&self, mut instruction: Instruction) -> Instruction {
        use Instruction::*;
        if let Some(target) = instruction.target() {
            *target = self.code.of(*target);
        }
        match &mut instruction {
            Constant { index, .. } => *index = self.constants.of(*index),
            Close { function, .. } => *function = self.functions.of(*function),
            CallKnown { entry, .. }
            | CallRunning { entry, .. }
            | TailCallKnown { entry, .. }
            | Repeat { entry, .. } => *entry = self.code.of(*entry),
            _ => {}
        }
        instruction
    }
}
