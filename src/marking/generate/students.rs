//! Generates random programs for a student's interpreter.

use fastrand::Rng;

use super::Generator;
use super::build::{identity, int, named, node};
use super::types::Ty;
use crate::language::syntax::Language;
use crate::language::term::{Kind, Term, UnaryOp};

/// How much of λ+ an interpreter has. Each level includes those before it.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    /// Integers, `lambda` and `let`.
    Functions,
    /// The manual's whole language.
    #[default]
    Lists,
    /// The bonus parts: pairs and sums.
    Sums,
}

/// A closed, well-typed program that ends. It gives an integer, unless it may have any type.
pub fn for_student(level: Level, has_any_type: bool, choices: &[u16]) -> Term {
    let mut generator = Generator::new(Language::Plus, Some(level), choices);
    let ty = if has_any_type { generator.type_of_depth(2) } else { Ty::Int };
    let depth = 2 + generator.below(3);
    generator.term(&ty, depth)
}

/// A small value of each sort.
pub fn small_values() -> [Term; 5] {
    [
        int(1),
        identity(named("x")),
        node(Kind::Bool(true)),
        node(Kind::Bool(false)),
        node(Kind::Nil(None)),
    ]
}

/// `term` with one operand replaced by a value of the wrong sort. A run that gets there is stuck at
/// once, so the program still ends in whatever order an interpreter takes the operands.
pub fn with_wrong_operand(term: &Term, level: Level, rng: &mut Rng) -> Term {
    let broken_here = with_wrong_child(term, level, rng);
    let children = term.kind().children();
    let large: Vec<usize> = (0..children.len()).filter(|&i| children[i].size() > 2).collect();
    let Some(index) = rng.choice(large) else {
        return broken_here.unwrap_or_else(|| term.clone());
    };
    // One time in three the mistake is made here, and otherwise it is made further in.
    if let Some(broken) = broken_here
        && rng.u8(..3) == 0
    {
        return broken;
    }
    term.with_child(index, with_wrong_operand(children[index], level, rng))
}

/// `term` with a wrong value for one of its own operands, if its form cares about their sorts.
fn with_wrong_child(term: &Term, level: Level, rng: &mut Rng) -> Option<Term> {
    let not_an_integer = if level > Level::Functions && rng.bool() {
        node(Kind::Bool(true))
    } else {
        identity(named("x"))
    };
    match term.kind() {
        Kind::Binary(..) => Some(term.with_child(rng.usize(..2), not_an_integer)),
        Kind::Unary(UnaryOp::Project(_), _) => Some(term.with_child(0, not_an_integer)),
        Kind::If(..) | Kind::App(..) | Kind::MatchList { .. } | Kind::MatchSum { .. } => {
            Some(term.with_child(0, int(1)))
        }
        _ => None,
    }
}
