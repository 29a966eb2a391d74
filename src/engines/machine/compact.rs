//! Freeing the code that no value needs any more. The rest is moved together, and each closure is told.

use std::ops::Range;
use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::code::{Bytecode, FunctionId, Instruction, Piece, Shape};
use super::value::FlatClosure;
use super::{Datum, Evaluator};

impl Evaluator {
    /// Keeps what `roots` need. Any other value of this evaluator must not be used again.
    pub fn keep_only<'a>(&'a mut self, roots: impl Iterator<Item = &'a Datum>) {
        let old = std::mem::take(self).program;
        let Reachable { closures, is_needed } = Reachable::from(roots.collect(), &old);
        let pieces = || old.pieces.iter().zip(&is_needed).filter(|(_, needed)| **needed);
        let ranges = |part: fn(&Piece) -> &Range<usize>| {
            pieces().map(|(piece, _)| part(piece).clone()).collect()
        };
        let moves = Moves {
            code: Move::new(self.program.code.len(), ranges(|piece| &piece.code)),
            constants: Move::new(0, ranges(|piece| &piece.constants)),
            functions: Move::new(0, ranges(|piece| &piece.functions)),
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
    /// For each piece of code.
    is_needed: Vec<bool>,
}

impl<'a> Reachable<'a> {
    fn from(mut pending: Vec<&'a Datum>, program: &'a Bytecode) -> Self {
        let (mut closures, mut is_needed) = (Vec::new(), vec![false; program.pieces.len()]);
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
                Datum::Closure(closure) | Datum::Partial(closure) if is_new(closure, &mut seen) => {
                    &**closure
                }
                Datum::LazyPair(lazy) | Datum::LazyCons(lazy) if is_new(lazy, &mut seen) => {
                    &lazy.closure
                }
                _ => continue,
            };
            closures.push(closure);
            pending.extend(closure.values.iter());
            let index = program.piece_of(closure.function.get());
            if !std::mem::replace(&mut is_needed[index], true) {
                let piece = &program.pieces[index];
                let functions = &program.functions[piece.functions.clone()];
                pending.extend(&program.constants[piece.constants.clone()]);
                // The functions of a piece share this list, which has all that they call in other pieces.
                pending.extend(functions[0].definitions.values());
                pending.extend(
                    functions
                        .iter()
                        .filter_map(|function| Some(&function.outermost.as_ref()?.value)),
                );
            }
        }
        Reachable { closures, is_needed }
    }
}

/// What has one owner is met only once, and need not be remembered.
fn is_new<T>(pointer: &Rc<T>, seen: &mut FxHashSet<*const ()>) -> bool {
    Rc::strong_count(pointer) == 1 || seen.insert(Rc::as_ptr(pointer).cast())
}

impl Bytecode {
    fn piece_of(&self, function: FunctionId) -> usize {
        self.pieces.partition_point(|piece| piece.functions.end <= function as usize)
    }
}

/// How the ranges that are kept of one vector close up.
struct Move {
    old: Vec<Range<usize>>,
    new: Vec<Range<usize>>,
}

impl Move {
    fn new(mut end: usize, old: Vec<Range<usize>>) -> Move {
        let next = |range: &Range<usize>| {
            end += range.len();
            end - range.len()..end
        };
        Move { new: old.iter().map(next).collect(), old }
    }

    /// The range that has `index`, if that is kept.
    fn range_of(&self, index: usize) -> Option<usize> {
        let range = self.old.partition_point(|range| range.end <= index);
        self.old.get(range)?.contains(&index).then_some(range)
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
        new.pieces = ranges
            .map(|((code, constants), functions)| Piece { code, constants, functions })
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
