//! Tests of the `lambdaplus` binary, as its users run it.

mod command_line;
mod compare;
mod derivations;
mod docs;
mod editing;
mod encodings;
mod extensions;
mod grade;
mod hints;
mod homework;
mod limits;
mod manual;
mod messages;
mod prompt;
mod reloading;
mod saving;
mod server;
mod session;
mod siblings;
mod submissions;
mod support;
mod system;
mod test_command;
mod types;
mod views;
