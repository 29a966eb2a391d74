//! Checking a program against its `// expect:` comments, for `test`, `:test` and `grade`.

mod check;
mod command;
mod file;
mod judge;
mod listing;
mod report;

pub use check::{Check, Purpose, for_checking};
pub use command::command;
pub use file::check_file;
pub use judge::expected_value;
pub use listing::list;
pub use report::{actual_text, as_json, as_json_with_calls, failure_text, tally};
