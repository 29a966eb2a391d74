//! Judging a tree by the rules.

mod contexts;
mod evaluation;
mod premises;
mod roots;
mod typing;

pub use premises::Judge;
