//! The wording of every message. An error says what was expected and what was found. Guesses at what
//! was meant are in `program/hints`.

pub mod calls;
pub mod checks;
pub mod commands;
pub mod comparing;
pub mod debugging;
pub mod editing;
pub mod files;
pub mod findings;

pub mod notices;

mod runtime;

mod syntax;
mod types;

pub mod verdicts;
pub mod warnings;
pub mod why;

pub use runtime::{fault, stuck_message, unbound};

pub use syntax::{loose_cons, syntax_error};
pub use types::{annotation_wanted, hole, type_error, unsolvable};
