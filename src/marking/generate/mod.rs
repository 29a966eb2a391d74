//! Generated programs, for the property tests and for `compare`. A random one is decoded from a
//! list of numbers, so that proptest can shrink it.
//!
//! Programs are built to a type, since arbitrary ones get stuck at once. For the properties, the
//! generator now and then slips on purpose: a term of the wrong type, or a name that nothing binds.

mod eliminations;
mod probes;
mod students;

pub use probes::{Aim, OF_TYPES, OF_VALUES, Probe, Topic, probes};
pub use students::{Level, for_student, samples, with_slip};

use std::rc::Rc;

use crate::language::syntax::Language;
use crate::language::term::TypeOperator::{Function, Product, Sum};
use crate::language::term::{
    Annotation, BinaryOp, Binder, Constructor, Integer, Kind, Name, Side, Span, Term, TypeBuilder,
    TypeIndex, TypeNode, TypeOperator, UnaryOp,
};

/// So few that binders often shadow and capture. `x1` is what a renamed `x` would like to be.
pub const NAMES: [&str; 4] = ["x", "y", "z", "x1"];

#[derive(Clone, PartialEq)]
enum Ty {
    Int,
    Bool,
    Unit,
    List(Rc<Ty>),
    Binary(TypeOperator, Rc<Ty>, Rc<Ty>),
}

fn binary(operator: TypeOperator, left: &Ty, right: &Ty) -> Ty {
    Ty::Binary(operator, Rc::new(left.clone()), Rc::new(right.clone()))
}

impl Ty {
    fn annotation(&self) -> Annotation {
        fn add(ty: &Ty, builder: &mut TypeBuilder) -> TypeIndex {
            let node = match ty {
                Ty::Int => TypeNode::Int,
                Ty::Bool => TypeNode::Bool,
                Ty::Unit => TypeNode::Unit,
                Ty::List(element) => TypeNode::List(add(element, builder)),
                Ty::Binary(op, left, right) => {
                    TypeNode::Binary(*op, add(left, builder), add(right, builder))
                }
            };
            builder.push(node)
        }
        let mut builder = TypeBuilder::default();
        add(self, &mut builder);
        Annotation { ty: builder.finish(), span: Span::NOWHERE }
    }
}

fn node(kind: Kind) -> Term {
    Term::synthetic(kind)
}

fn var(binder: &Binder) -> Term {
    node(Kind::Var(binder.name().clone()))
}

pub fn int(value: i64) -> Term {
    node(Kind::Int(Integer::Small(value)))
}

#[cfg(test)]
pub fn program(language: Language, choices: &[u16]) -> Term {
    let mut generator =
        Generator { language, level: None, choices: choices.iter(), scope: Vec::new() };
    let (ty, depth) = (generator.ty(2), 2 + generator.below(4));
    generator.term(&ty, depth)
}

struct Generator<'a> {
    language: Language,
    /// With a level, programs are closed, well typed and sure to end, and their integers are small.
    level: Option<Level>,
    choices: std::slice::Iter<'a, u16>,
    scope: Vec<(Binder, Ty)>,
}

impl Generator<'_> {
    /// When the numbers run out every choice is the first, which is always the simplest.
    fn below(&mut self, bound: usize) -> usize {
        self.choices.next().map_or(0, |&choice| usize::from(choice) % bound)
    }

    fn one_in(&mut self, odds: usize) -> bool {
        self.below(odds) == odds - 1
    }

    fn pick<T: Clone>(&mut self, options: &[T]) -> T {
        options[self.below(options.len())].clone()
    }

    fn is(&self, languages: &[Language]) -> bool {
        languages.contains(&self.language)
    }

    fn has_lists(&self) -> bool {
        self.is(&[Language::Plus, Language::Untyped]) && self.reaches(Level::Lists)
    }

    fn reaches(&self, level: Level) -> bool {
        self.level.is_none_or(|taught| taught >= level)
    }

    /// Whether to do, this once in so many times, what a student's interpreter is spared.
    fn is_wild(&mut self, odds: usize) -> bool {
        self.level.is_none() && self.one_in(odds)
    }

    /// Pairs, sums, unit and annotations come together.
    fn has_pairs(&self) -> bool {
        self.is(&[Language::Plus, Language::Typed]) && self.reaches(Level::Sums)
    }

    fn ty(&mut self, depth: usize) -> Ty {
        match self.below(if depth == 0 { 3 } else { 10 }) {
            2 if self.reaches(Level::Lists) => Ty::Bool,
            3..=5 => binary(Function, &self.ty(depth - 1), &self.ty(depth - 1)),
            6 if self.has_lists() => Ty::List(Rc::new(self.ty(depth - 1))),
            7 if self.has_pairs() => binary(Product, &self.ty(depth - 1), &self.ty(depth - 1)),
            8 if self.has_pairs() => binary(Sum, &self.ty(depth - 1), &self.ty(depth - 1)),
            9 if self.has_pairs() && self.level.is_none() => Ty::Unit,
            _ => Ty::Int,
        }
    }

    fn plain_binder(&mut self) -> Binder {
        Binder::new(Name::new(self.pick(&NAMES)), None)
    }

    fn binder(&mut self, ty: &Ty) -> Binder {
        let annotation = (self.has_pairs() && self.is_wild(8)).then(|| ty.annotation());
        Binder::new(Name::new(self.pick(&NAMES)), annotation)
    }

    /// Of two binders with one name, the later counts.
    fn under(&mut self, binders: &[(&Binder, &Ty)], ty: &Ty, depth: usize) -> Term {
        let outer = self.scope.len();
        self.scope.extend(binders.iter().map(|&(binder, ty)| (binder.clone(), ty.clone())));
        let term = self.term(ty, depth);
        self.scope.truncate(outer);
        term
    }

    fn visible(&self) -> Vec<(Binder, Ty)> {
        let is_last = |index: usize| {
            self.scope[index + 1..]
                .iter()
                .all(|(later, _)| later.name() != self.scope[index].0.name())
        };
        (0..self.scope.len())
            .filter(|&index| is_last(index))
            .map(|index| self.scope[index].clone())
            .collect()
    }

    fn term(&mut self, ty: &Ty, depth: usize) -> Term {
        if self.is_wild(if self.scope.is_empty() { 300 } else { 40 }) {
            return var(&self.plain_binder());
        }
        if self.is_wild(150) {
            let other = self.ty(1);
            return self.term(&other, depth.saturating_sub(1));
        }
        let fitting: Vec<_> = self.visible().into_iter().filter(|(_, found)| found == ty).collect();
        if !fitting.is_empty() && self.below(4) < if depth == 0 { 3 } else { 1 } {
            return var(&self.pick(&fitting).0);
        }
        if depth == 0 || self.below(3) == 0 {
            self.introduce(ty, depth.saturating_sub(1), depth > 0)
        } else {
            self.eliminate(ty, depth - 1)
        }
    }

    fn integer(&mut self) -> Term {
        if self.level.is_some() {
            return int(self.below(10) as i64);
        }
        let small = Integer::Small(self.below(7) as i64 - 2);
        let base = if self.one_in(5) {
            self.pick(&[i64::MAX, i64::MIN, i32::MAX.into(), 1 << 32])
        } else {
            0
        };
        node(Kind::Int(Integer::Small(base).plus(&small)))
    }

    fn introduce(&mut self, ty: &Ty, depth: usize, may_compute: bool) -> Term {
        match ty {
            Ty::Int | Ty::Bool if may_compute => self.operator(ty, depth),
            Ty::Int => self.integer(),
            Ty::Bool => node(Kind::Bool(self.one_in(2))),
            Ty::Unit => node(Kind::Unit),
            Ty::List(element) if may_compute || self.one_in(2) => {
                let constructor = if self.is(&[Language::Plus]) {
                    Constructor::Cons
                } else {
                    Constructor::LazyCons
                };
                node(Kind::Build(constructor, self.term(element, depth), self.term(ty, depth)))
            }
            Ty::List(element) => node(Kind::Nil(
                (self.has_pairs() && self.is_wild(4)).then(|| element.annotation().ty),
            )),
            Ty::Binary(Function, parameter, result) => {
                let binder = self.binder(parameter);
                node(Kind::Lambda(
                    binder.clone(),
                    self.under(&[(&binder, parameter)], result, depth),
                ))
            }
            Ty::Binary(Product, first, second) => {
                let constructor = if self.is(&[Language::Plus]) {
                    Constructor::LazyPair
                } else {
                    Constructor::Pair
                };
                node(Kind::Build(constructor, self.term(first, depth), self.term(second, depth)))
            }
            Ty::Binary(Sum, left, right) => {
                let side = self.pick(&[Side::Left, Side::Right]);
                node(Kind::Unary(UnaryOp::Inject(side), self.term(side.pick(left, right), depth)))
            }
        }
    }

    fn operator(&mut self, ty: &Ty, depth: usize) -> Term {
        use BinaryOp::*;
        match (ty, self.language, self.below(5)) {
            (Ty::Int, Language::Typed, 4) => {
                return node(Kind::Unary(UnaryOp::Negate, self.term(ty, depth)));
            }
            (Ty::Bool, Language::Typed | Language::Untyped, 4) => {
                return node(Kind::Unary(UnaryOp::Not, self.term(ty, depth)));
            }
            (Ty::Bool, Language::Untyped, 3) => {
                return node(Kind::Unary(
                    UnaryOp::IsNil,
                    self.term(&Ty::List(Rc::new(Ty::Int)), depth),
                ));
            }
            _ => {}
        }
        let fits = |op: &BinaryOp| op.is_arithmetic() == (*ty == Ty::Int);
        let op =
            self.pick(&self.language.operators().iter().copied().filter(fits).collect::<Vec<_>>());
        let operands = match op {
            And | Or => Ty::Bool,
            ScalarEqual => self.ty(0),
            AlphaEqual => self.ty(1),
            _ => Ty::Int,
        };
        node(Kind::Binary(op, self.term(&operands, depth), self.term(&operands, depth)))
    }
}
