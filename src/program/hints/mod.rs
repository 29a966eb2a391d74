//! Hints: what the writer of a wrong program probably meant.
//!
//! A hint is a function that recognises one mistake and words the advice. Its comment has examples,
//! which `tests.rs` runs. The hints of a table are asked in order, and the first answer is given.
//! To add a hint, write its function and name it in its file's table.
//!
//! A wrong hint is worse than none. So a hint either states a fact, which holds whatever was meant,
//! or proposes a repair, which `repair/` checks before it is quoted.
//!
//! The search is bounded by steps: see [`Analyser::search`](super::Analyser::search). The parser,
//! the type checker and the machine count their own work. Code here that does more than one pass
//! over the program must charge for it.

mod context;
mod hint;
mod repair;

mod annotations;
mod calls;
mod commands;
mod endless;
mod habits;
mod languages;
mod lines;
mod names;
mod operands;

#[cfg(test)]
mod step_tests;
#[cfg(test)]
mod tests;

pub use annotations::for_annotation;
pub use calls::for_calls;
pub use commands::{for_command, for_expression, for_input};
pub use context::ErrorContext;
pub use endless::for_endless;
pub use habits::for_syntax;
pub use hint::Advice;
pub use languages::for_language;
pub use lines::for_run_on_line;
pub use names::{for_foreign_word, for_letters, for_unbound};
pub use operands::for_operand;
pub use repair::{RepairChecker, Symptom};
