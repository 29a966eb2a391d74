//! A session: definitions, and the commands that work on them. Text goes in, and results and
//! diagnostics come out through a [`Host`], so nothing here knows about terminals.
//!
//! An input starts in `entry_points.rs` or `prompt.rs`. `reader.rs` then hands its phrases to
//! `run.rs` and its commands to `commands.rs`. A command can load a file, and a file can hold
//! commands, so those two call the reader in their turn.

mod by_name;
pub mod checks;
mod commands;
mod complete;
pub mod debugging;
mod definitions;
mod edit;
pub mod embed;
mod engines;
mod entry_points;
mod help;
mod host;
mod lazy;
mod load;
mod output;
mod prompt;
mod reader;
mod repeat;
pub mod run;
mod runner;
mod save;
mod splitter;
mod state;
mod views;
mod work;
mod workspace;

pub use complete::{Completions, Vocabulary};
pub use entry_points::Status;
#[cfg(feature = "web")]
pub use host::LineMark;
pub use host::{Host, Recorder};
pub use output::Verbosity;
pub use splitter::SubmitCheck;
pub use state::Session;
#[cfg(feature = "web")]
pub use views::language_of_derivation;
pub use work::{Policy, Work};
