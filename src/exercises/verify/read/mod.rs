//! From text to a tree, in every notation that students use.

// In the order of the work.
mod text;

mod cells;

mod layout;

mod conditions;
mod contexts;
mod statements;

mod trees;

pub use statements::StatementReader;
pub use text::DerivationText;
