//! What the engines and the type checker report, in terms that know no language: faults, rules
//! and derivations.

mod derivation;
mod fault;
mod rule;

pub use derivation::{Derivation, Inference, children};
pub use fault::{CallSite, Cause, Fault, MAX_CALLS_SHOWN, OFFENDER_PARTS, Sort, Stuck};
pub use rule::Rule;
