//! Reading a program with what it loads, and all that can be said about it: errors, warnings, hints.

mod analyser;
pub mod analysis;
pub mod commands;
mod dependencies;
pub mod document;
pub mod expectations;
pub mod files;
pub mod hints;
mod names;
pub mod options;
pub mod reading;

pub use analyser::{Analyser, Known};
pub use dependencies::needed;
