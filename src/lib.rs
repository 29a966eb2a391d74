//! Learn, run and inspect λ+.

mod limits;
mod outcome;
mod term;
