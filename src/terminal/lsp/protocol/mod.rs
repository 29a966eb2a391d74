//! The parts of the Language Server Protocol that the server uses, as `serde` types.

mod capabilities;
mod params;
mod results;

pub use capabilities::{ClientCapabilities, InitializeResult, token_type};
pub use params::*;
pub use results::*;
