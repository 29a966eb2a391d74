//! Generates programs, for the property tests and for `compare`.
//!
//! A random program is decoded from a list of numbers, one for each choice, so that proptest can
//! shrink it. The same numbers must always give the same program, or `compare --seed` would not
//! repeat a run: keep the order in which the choices are made.
//!
//! A program is built to a type, since an arbitrary one gets stuck at once. A term of a type is a
//! variable in scope, an *introduction* that builds such a value (`lambda x. …`, `1 :: Nil`), or an
//! *elimination* that gets one out of another value (`f x`, `match …`). For the property tests, the
//! generator now and then makes a mistake on purpose: a term of the wrong type, or an unbound name.

pub mod build;
mod eliminations;
mod introductions;
mod probes;
mod students;
mod types;

pub use probes::{Probe, TYPE_PROBES, Topic, TopicKind, VALUE_PROBES, probes};
pub use students::{Level, for_student, small_values, with_wrong_operand};

use crate::language::syntax::Language;
use crate::language::term::{Binder, Name, Term};
use build::{named, var};
use types::Ty;

/// There are so few names that binders often shadow and capture. `x1` is there to collide with a
/// renamed `x`.
pub const NAMES: [&str; 4] = ["x", "y", "z", "x1"];

/// A program for the property tests. It may be ill typed, open or endless.
#[cfg(test)]
pub fn program(language: Language, choices: &[u16]) -> Term {
    let mut generator = Generator::new(language, None, choices);
    let ty = generator.type_of_depth(2);
    let depth = 2 + generator.below(4);
    generator.term(&ty, depth)
}

struct Generator<'a> {
    language: Language,
    /// With a level, programs are for a student's interpreter: they are closed, well typed and sure
    /// to end, and their integers are small. Without one, they are unrestricted.
    level: Option<Level>,
    choices: std::slice::Iter<'a, u16>,
    /// The variables that are bound, outermost first.
    scope: Vec<TypedVariable>,
}

#[derive(Clone)]
struct TypedVariable {
    binder: Binder,
    ty: Ty,
}

impl<'a> Generator<'a> {
    fn new(language: Language, level: Option<Level>, choices: &'a [u16]) -> Self {
        Generator { language, level, choices: choices.iter(), scope: Vec::new() }
    }

    /// Chooses a number below `bound`. Once the choices have run out that is 0, which always
    /// stands for the simplest option.
    fn below(&mut self, bound: usize) -> usize {
        self.choices.next().map_or(0, |&choice| usize::from(choice) % bound)
    }

    fn one_in(&mut self, odds: usize) -> bool {
        self.below(odds) == odds - 1
    }

    /// Like [`Self::one_in`], but never in a program for a student's interpreter.
    fn unrestricted_one_in(&mut self, odds: usize) -> bool {
        self.is_unrestricted() && self.one_in(odds)
    }

    fn pick<T: Clone>(&mut self, options: &[T]) -> T {
        options[self.below(options.len())].clone()
    }

    fn is_unrestricted(&self) -> bool {
        self.level.is_none()
    }

    fn reaches(&self, level: Level) -> bool {
        self.level.is_none_or(|own| own >= level)
    }

    fn has_lists(&self) -> bool {
        matches!(self.language, Language::Plus | Language::Untyped) && self.reaches(Level::Lists)
    }

    /// A language that has pairs also has sums, unit and annotations.
    fn has_pairs(&self) -> bool {
        matches!(self.language, Language::Plus | Language::Typed) && self.reaches(Level::Sums)
    }

    /// Chooses a type that nests at most `depth` deep.
    fn type_of_depth(&mut self, depth: usize) -> Ty {
        let options = if depth == 0 { 3 } else { 10 };
        match self.below(options) {
            2 if self.reaches(Level::Lists) => Ty::Bool,
            3..=5 => Ty::function(&self.type_of_depth(depth - 1), &self.type_of_depth(depth - 1)),
            6 if self.has_lists() => Ty::list(&self.type_of_depth(depth - 1)),
            7 if self.has_pairs() => {
                Ty::product(&self.type_of_depth(depth - 1), &self.type_of_depth(depth - 1))
            }
            8 if self.has_pairs() => {
                Ty::sum(&self.type_of_depth(depth - 1), &self.type_of_depth(depth - 1))
            }
            9 if self.has_pairs() && self.is_unrestricted() => Ty::Unit,
            _ => Ty::Int,
        }
    }

    fn plain_binder(&mut self) -> Binder {
        named(self.pick(&NAMES))
    }

    /// A binder that is sometimes annotated with `ty`.
    fn binder(&mut self, ty: &Ty) -> Binder {
        if self.has_pairs() && self.unrestricted_one_in(8) {
            return Binder::new(Name::new(self.pick(&NAMES)), Some(ty.annotation()));
        }
        self.plain_binder()
    }

    /// A term of type `ty` in the scope of `binders`. Of two with one name, the later counts.
    fn term_under(&mut self, binders: &[(&Binder, &Ty)], ty: &Ty, depth: usize) -> Term {
        let outer = self.scope.len();
        for &(binder, bound_type) in binders {
            self.scope.push(TypedVariable { binder: binder.clone(), ty: bound_type.clone() });
        }
        let term = self.term(ty, depth);
        self.scope.truncate(outer);
        term
    }

    /// The variables in scope that are not shadowed.
    fn visible(&self) -> Vec<TypedVariable> {
        let mut visible = Vec::new();
        for (index, variable) in self.scope.iter().enumerate() {
            let inner = &self.scope[index + 1..];
            if inner.iter().all(|other| other.binder.name() != variable.binder.name()) {
                visible.push(variable.clone());
            }
        }
        visible
    }

    /// A term of type `ty`. At `depth` 0 it is a variable or a small value.
    fn term(&mut self, ty: &Ty, depth: usize) -> Term {
        // The two mistakes: a name that may be unbound, and a term of some other type.
        let odds_of_any_name = if self.scope.is_empty() { 300 } else { 40 };
        if self.unrestricted_one_in(odds_of_any_name) {
            return var(&self.plain_binder());
        }
        if self.unrestricted_one_in(150) {
            let other = self.type_of_depth(1);
            return self.term(&other, depth.saturating_sub(1));
        }

        let mut variables = self.visible();
        variables.retain(|variable| variable.ty == *ty);
        let chances_in_four = if depth == 0 { 3 } else { 1 };
        if !variables.is_empty() && self.below(4) < chances_in_four {
            return var(&self.pick(&variables).binder);
        }
        if depth == 0 || self.below(3) == 0 {
            self.introduce(ty, depth)
        } else {
            self.eliminate(ty, depth - 1)
        }
    }
}
