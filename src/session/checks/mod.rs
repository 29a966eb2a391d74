//! Checking a program against its `// expect:` comments, for `test`, `:test` and `grade`.

mod command;
mod judge;
mod report;

pub use command::command;
pub use judge::{Check, Purpose, check, check_file, for_checking};
pub use report::{actual_text, as_json, failure_text, tally};
