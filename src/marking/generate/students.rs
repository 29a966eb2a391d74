//! Random programs for a student's interpreter.

use fastrand::Rng;

use super::{Generator, Ty, int, node, var};
use crate::language::syntax::Language;
use crate::language::term::{Binder, Kind, Name, Term, UnaryOp};

/// How much of λ+ an interpreter has.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    /// Integers, `lambda` and `let`.
    Functions,
    /// The manual's whole language.
    #[default]
    Lists,
    Sums,
}

/// A closed, well-typed program that ends. It gives an integer, unless it may have any type.
pub fn for_student(level: Level, has_any_type: bool, choices: &[u16]) -> Term {
    let mut generator = Generator {
        language: Language::Plus,
        level: Some(level),
        choices: choices.iter(),
        scope: Vec::new(),
    };
    let ty = if has_any_type { generator.ty(2) } else { Ty::Int };
    let depth = 2 + generator.below(3);
    generator.term(&ty, depth)
}

/// A small value of each sort.
pub fn samples() -> [Term; 5] {
    let x = Binder::new(Name::new("x"), None);
    [
        int(1),
        node(Kind::Lambda(x.clone(), var(&x))),
        node(Kind::Bool(true)),
        node(Kind::Bool(false)),
        node(Kind::Nil(None)),
    ]
}

/// `term` with one operand replaced by a value of the wrong sort. A run that gets there is stuck at
/// once, so the program still ends in whatever order an interpreter takes the operands.
pub fn with_slip(term: &Term, level: Level, rng: &mut Rng) -> Term {
    let children = term.kind().children();
    let [integer, function, boolean, ..] = samples();
    let not_an_integer = if level > Level::Functions && rng.bool() { boolean } else { function };
    let wrong = match term.kind() {
        Kind::Binary(..) => Some((rng.usize(..2), not_an_integer)),
        Kind::If(..) | Kind::App(..) | Kind::MatchList { .. } | Kind::MatchSum { .. } => {
            Some((0, integer))
        }
        Kind::Unary(UnaryOp::Project(_), _) => Some((0, not_an_integer)),
        _ => None,
    };
    let inner = rng.choice(
        (0..children.len()).filter(|&index| children[index].size() > 2).collect::<Vec<_>>(),
    );
    match (wrong.filter(|_| inner.is_none() || rng.u8(..3) == 0), inner) {
        (Some((index, value)), _) => term.with_child(index, value),
        (None, Some(index)) => term.with_child(index, with_slip(children[index], level, rng)),
        (None, None) => term.clone(),
    }
}
