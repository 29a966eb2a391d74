//! Checking a derivation that someone wrote. `read` knows the notations and gives a tree. `judge`
//! knows only that tree, and the rules that `trace` and `type --constraints` follow.

mod abbreviations;
mod judge;
mod read;
mod report;
mod tree;
mod verdict;
mod verifier;
mod wording;

pub use read::DerivationText;
pub use report::VerdictReport;
pub use verifier::Verifier;
pub use wording::Wording;
