//! Learn, run and inspect λ+.

mod eval;
mod limits;
mod outcome;
mod syntax;
mod term;
