//! The record of a run: what the list of calls after an error, `trace --calls`, the diagram of
//! frames, the debugger and `:why` all ask about.
//!
//! The record is not a log. It is a [`State`]: one moment of the run, with the expressions that wait
//! for a value, the open calls and their frames. A state can go one move forward, and copying it is
//! cheap. The language is pure, so any earlier moment can be reached again from an earlier copy,
//! and a finished call need not be kept.

mod calls;
mod goal;
mod start;
mod state;
#[cfg(test)]
pub mod tests;
mod timeline;

pub use calls::{Application, Call, OpenCalls};
pub use goal::LazyPart;
pub use start::{MadeDefinition, Start, StoredValue};
pub use state::{Phase, State};
pub use timeline::Timeline;
