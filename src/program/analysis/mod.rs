//! What can be said about a text: its errors and warnings, the binder of each
//! name, and the type of each part. Nothing here reads a file or changes a definition.

mod errors;
mod salvage;
mod survey;
mod typing;
mod warnings;

pub use survey::{Analysis, Earlier, Item};
pub use typing::TypeCheck;
pub use warnings::Scrutiny;
