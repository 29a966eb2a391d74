//! Learn, run and inspect λ+, a small functional teaching language, and three sibling calculi.
//!
//! Most people want the `lambdaplus` command. To run programs from Rust, use an [`Interpreter`]:
//!
//! ```
//! use lambdaplus::{ErrorKind, Interpreter, Language};
//!
//! let mut interpreter = Interpreter::new(Language::Plus).with_max_steps(1_000_000);
//! interpreter.run("fun add with x, y = x + y")?;
//! assert_eq!(interpreter.run("add 6 7 ;; add 6")?, ["13", "lambda y. 6 + y"]);
//!
//! let error = interpreter.run("add 1 z").unwrap_err();
//! assert_eq!(error.kind(), ErrorKind::Runtime);
//! assert!(error.to_string().contains("Unbound variable z"));
//! # Ok::<(), lambdaplus::Error>(())
//! ```
//!
//! The command line is the default feature `cli`. Without it the crate needs no terminal, no C
//! compiler and no operating system.

// Without a front end, nothing calls the parts of the core that only front ends use.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

// Each imports only from those before it.
mod language;

mod engines;

mod render;

mod program;

mod inspect;

#[cfg(feature = "cli")]
mod system;

mod exercises;

mod session;

#[cfg(feature = "cli")]
mod marking;

#[cfg(feature = "cli")]
mod terminal;

#[cfg(feature = "web")]
mod web;

// They test the crate from inside, since its public surface is small.
#[cfg(all(test, feature = "cli"))]
#[path = "../tests/properties/mod.rs"]
mod properties;

pub use language::syntax::Language;
pub use render::ErrorKind;
pub use session::embed::{Error, Interpreter, Interrupter};
#[cfg(feature = "cli")]
pub use terminal::cli::run_command_line;
