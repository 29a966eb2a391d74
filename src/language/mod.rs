//! What the four languages are: their terms, their concrete syntax and their types, and the limits
//! within which every pass over them works.

pub mod limits;
pub mod outcome;
pub mod syntax;
pub mod term;
pub mod types;
