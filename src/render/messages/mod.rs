//! The wording of every message. An error says what was expected, what was found, and a hint where the slip is plain.

pub mod checks;
pub mod commands;
pub mod editing;
pub mod files;
pub mod findings;
mod hints;
pub mod notices;
mod repairs;
mod runtime;
mod scene;
mod slips;
mod syntax;
mod types;
mod unbound;
pub mod verdicts;
pub mod warnings;

pub use repairs::{Mistake, repair};
pub use runtime::{fault, unbound};
pub use scene::{Scene, one_short_line};
pub use syntax::{loose_cons, syntax_error};
pub use types::{type_error, unsolvable};
pub use unbound::{Unbound, is_foreign_word, unbound_hint};
