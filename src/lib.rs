//! Learn, run and inspect λ+.

mod eval;
mod limits;
mod outcome;
mod render;
mod rules;
mod session;
mod syntax;
mod term;
mod types;
