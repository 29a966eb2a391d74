//! The pencil exercises that take more than the core: judging a derivation, and finding a term of
//! a type.

pub mod synth;
pub mod verify;
