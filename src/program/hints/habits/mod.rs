//! Mistakes in how a phrase is written, most of them habits from other languages.
//!
//! Each hint is a function that looks at a [`Site`](site::Site), the tokens around a syntax error
//! or an unbound name. If it recognises its mistake, it gives an [`Idea`](idea::Idea): advice, and
//! perhaps edits. `search` makes the edits, parses the result and repairs it further, because one
//! phrase often has several such mistakes. Only a text that works in the end is quoted.
//!
//! To add a hint, write its function, with examples in its comment, and name it in its file's
//! `HINTS`.

mod idea;
mod parameters;
mod search;
mod site;

mod arms;
mod binders;
mod comments;
mod comparisons;
mod conditionals;
mod definitions;
mod lambdas;
mod list_functions;
mod lists;
mod logic;
mod matches;
mod operators;
mod pairs;
mod repairs;
mod types;
mod unclosed;
mod words;

pub use matches::OLD_LIST_OPERATORS;
pub use search::{for_foreign_word, for_syntax};

/// The hints, in the order in which they are asked. The first that states a fact, or whose repair
/// works, is given. The last table is for syntax errors only.
pub const TABLES: [&[site::Habit]; 17] = [
    comments::HINTS,
    words::HINTS,
    types::HINTS,
    lambdas::HINTS,
    definitions::HINTS,
    binders::HINTS,
    conditionals::HINTS,
    comparisons::HINTS,
    logic::HINTS,
    operators::HINTS,
    matches::HINTS,
    arms::HINTS,
    lists::HINTS,
    pairs::HINTS,
    list_functions::HINTS,
    unclosed::HINTS,
    repairs::HINTS,
];
