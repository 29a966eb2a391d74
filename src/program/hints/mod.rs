//! Hints: what the writer of a wrong program probably meant.
//!
//! A hint is one row of a table: its examples, and a function that recognises the slip and words the
//! advice. Of a table, the first row that applies is given. To add a hint, add its row.

mod calls;
mod commands;
mod hint;
mod languages;
mod matches;
mod names;
mod operands;
mod repairs;
mod scene;
mod shapes;
mod site;
mod symbols;
mod syntax;
#[cfg(test)]
mod tests;
mod trial;

pub use calls::for_calls;
pub use commands::{for_command, for_expression, for_input};
pub use languages::for_language;
pub use names::for_unbound;
pub use operands::{for_operand, for_run_on_line};
pub use scene::Scene;
pub use syntax::for_syntax;
pub use trial::Symptom;
