//! Learn, run and inspect λ+.

mod limits;
mod outcome;
mod syntax;
mod term;
