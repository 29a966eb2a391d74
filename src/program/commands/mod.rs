//! How commands are written. What they do is the session's business.

mod order;
mod table;
mod words;

pub use order::{Commands, Order};
pub use table::{COMMANDS, Command, Verb, find, invocation, program_start};
pub use words::{bare, path, without_force, words};
