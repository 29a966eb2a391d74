//! `lambdaplus dap`: the debugger for editors, by the Debug Adapter Protocol.
//!
//! One thread reads messages into the `Connection`, and the main thread answers them in order. During a long
//! move it looks at what has come now and then, so that `pause` and `disconnect` are never kept waiting.

mod adapter;
mod breakpoints;
mod connection;
mod inspection;
mod places;
mod protocol;

use crate::language::syntax::Language;
use crate::program::options::Options;
use crate::session::Status;
use adapter::Adapter;

pub fn serve(options: Options, language: Option<Language>) -> Status {
    Adapter::new(options, language).serve();
    Ok(())
}
