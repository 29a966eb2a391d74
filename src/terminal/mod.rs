//! The `lambdaplus` process: its arguments, its prompt and its language server. No language logic lives here.

pub mod cli;
pub mod dap;
mod lsp;
pub mod repl;
mod transport;
