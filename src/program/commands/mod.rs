//! How commands are written. What they do is the session's business.

mod words;

pub use words::{bare, path, words};
