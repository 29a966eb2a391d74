//! The two pencil exercises that need more than the engines and the type checker. `verify` judges a
//! derivation, and `synth` finds a term of a type.

pub mod synth;
pub mod verify;
