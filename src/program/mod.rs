//! A program before it runs: reading it with what it loads, and all that can be said about it.

pub mod analysis;
pub mod document;
