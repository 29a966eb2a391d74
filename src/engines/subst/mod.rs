//! The languages' definitions, transcribed by substitution. This is the oracle that the machine
//! is tested against, so the two share no evaluation code.

mod big_step;
mod calls;
mod driver;
pub mod operators;
mod small_step;
mod strategy;
mod substitution;

pub use big_step::{Next, next, premise};
pub use calls::calls;
pub use driver::{derive, derive_for_calls};
pub use small_step::{Callee, Congruence, Reduction, State};
pub use strategy::{Strategy, evaluate, normalise, stuck_in};
pub use substitution::substitute;
