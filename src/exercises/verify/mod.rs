//! Checks a derivation that someone wrote.
//!
//! `read` knows the notations, and turns a text into a `tree`. `judge` knows only that tree, and the
//! rules that `trace` and `type --constraints` follow. It gives a `verdict`, which `report` lays out
//! and `wording` puts into words. `verifier` runs the reader and the judge.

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
pub use verdict::DerivationVerdict;
pub use verifier::Verifier;
pub use wording::VerdictWording;
