//! A program before it runs: reading it with what it loads, and all that can be said about it.

mod analyser;
pub mod analysis;
pub mod document;
pub mod hints;

pub use analyser::{Analyser, Known, needed};
