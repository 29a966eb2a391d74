//! How commands are written. What they do is the session's business.

mod line;
mod table;
mod words;

pub use line::{AllowedCommands, CommandLine};
pub use table::{COMMANDS, Command, CommandKind, Invocation, find, invocation, program_start};
pub use words::{bare, path, without_force, words};
