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

mod cli;
mod embed;
mod eval;
mod limits;
mod map;
mod outcome;
#[cfg(test)]
mod properties;
mod render;
mod repl;
mod rules;
mod session;
mod syntax;
mod term;
mod types;

pub use cli::run_command_line;
pub use embed::{Error, Interpreter};
pub use render::ErrorKind;
pub use syntax::Language;
