//! The `lambdaplus` process: its arguments, its prompt, its language server, and the operating
//! system under them. No language logic lives here.

pub mod cli;
pub mod lsp;
pub mod native;
pub mod repl;
