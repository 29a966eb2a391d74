//! The wording of every message. An error says what was expected, what was found, and a hint where the slip is plain.

pub mod checks;
pub mod commands;
pub mod files;
mod hints;
pub mod notices;
mod runtime;
mod scene;
mod slips;
mod syntax;
mod types;

pub use runtime::{fault, self_reference};
pub use scene::Scene;
pub use syntax::{loose_cons, syntax_error};
pub use types::type_error;
