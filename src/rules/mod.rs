//! The languages' definitions, transcribed by substitution. This is the oracle that the machine
//! is tested against, so the two share no evaluation code.

mod big_step;
mod driver;
pub mod operators;
mod small_step;
mod substitution;

pub use driver::{derive, evaluate};
pub use small_step::{Callee, Congruence, Reduction, State};
