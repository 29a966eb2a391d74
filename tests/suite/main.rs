//! Tests of the `lambdaplus` binary, as its users run it.

mod command_line;
mod docs;
mod encodings;
mod extensions;
mod grading;
mod limits;
mod manual;
mod messages;
mod prompt;
mod saving;
mod session;
mod siblings;
mod support;
mod types;
mod views;
