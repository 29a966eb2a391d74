//! The command line: arguments in, an exit code out.

// Each group imports only from those before it.
mod inputs;
mod options;
mod progress;

mod check;
mod compare;
mod fmt;
mod grade;
mod test;

mod arguments;

mod dispatch;

pub use dispatch::run_command_line;
