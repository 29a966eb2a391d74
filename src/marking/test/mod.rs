//! Checking a program against its `// expect:` comments, for `test` and for `grade`.

mod checks;
mod report;

pub use checks::{Check, for_checking};
pub use report::{actual_text, as_json, failure_text};
