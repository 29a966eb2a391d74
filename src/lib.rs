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

mod analysis;
mod embed;
mod engines;
#[cfg(feature = "cli")]
mod marking;
#[cfg(feature = "cli")]
mod terminal;

mod ide;
mod language;

#[cfg(all(test, feature = "cli"))]
mod properties;
mod render;

mod session;

mod exercises;

#[cfg(feature = "web")]
mod web;

pub use embed::{Error, Interpreter, Interrupter};
pub use language::syntax::Language;
pub use render::ErrorKind;
#[cfg(feature = "cli")]
pub use terminal::cli::run_command_line;
