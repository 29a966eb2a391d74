//! `:debug` and `:why` at the prompt, and finding the run that they, the page and an editor open.
//! The debugger itself is in `inspect/`.

mod answers;
mod entry_points;
mod open;
mod program_file;
mod walk;
mod why;

pub use open::{Failure, open_last_failure, present};
pub use program_file::ProgramFile;
pub use why::{why_of_expression, why_of_failed_check};
