//! A session: definitions, and the commands that work on them. Text goes in, and results and
//! diagnostics come out through a [`Host`], so nothing here knows about terminals.

// Each group imports only from itself and from those before it.
mod engines;
mod host;
mod lazy;
mod runner;
mod splitter;
mod workspace;

mod output;
mod state;
mod work;

mod help;
mod load;
pub mod run;
mod save;

pub mod checks;
mod commands;
mod views;

mod entry_points;

mod complete;
pub mod embed;
mod prompt;

pub use entry_points::Status;

pub use complete::{Completions, Vocabulary};

#[cfg(feature = "web")]
pub use host::LineMark;
pub use host::{Host, Recorder};

pub use output::Verbosity;

pub use splitter::Lookahead;
pub use state::Session;
pub use work::{Policy, Work};
