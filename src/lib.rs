//! Learn, run and inspect λ+.

mod eval;
mod limits;
mod outcome;
mod render;
mod rules;
mod syntax;
mod term;
mod types;
