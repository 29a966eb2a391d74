//! Slips in how a phrase is written, most of them habits from other languages.
//!
//! A row gives an [`Idea`]. Its edits are made, and the result is read again and mended further,
//! since habits come in company. Only a text that works in the end is quoted.

mod idea;
mod site;

mod conditionals;
mod functions;
mod lists;
mod matches;
mod operators;
mod repairs;
mod types;
mod unclosed;
mod words;

mod search;

pub use matches::OLD_LIST_OPERATORS;
#[cfg(test)]
pub use search::TABLES;
pub use search::{for_foreign_word, for_syntax};
