//! Hints: what the writer of a wrong program probably meant.
//!
//! A hint is one row of a table: its examples, and a function that recognises the slip and words
//! the advice. Of a table, the first row that applies is given. To add a hint, add its row.
//!
//! A wrong hint is worse than none. So a row either states a fact, which holds whatever was meant, or
//! has its rewrite tried, by `repair`, and quotes that.

mod hint;

mod context;
mod repair;

mod calls;
mod commands;
mod endless;
mod habits;
mod languages;
mod names;
mod operands;

#[cfg(test)]
mod step_tests;
#[cfg(test)]
mod tests;

pub use calls::for_calls;
pub use commands::{for_command, for_expression, for_input};
pub use context::ErrorContext;
pub use endless::for_endless;
pub use habits::for_syntax;
pub use hint::Advice;
pub use languages::for_language;
pub use names::{for_foreign_word, for_unbound};
pub use operands::{for_operand, for_run_on_line};
pub use repair::{RepairChecker, Symptom};
