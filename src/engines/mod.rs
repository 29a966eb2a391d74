//! Three evaluators of the same terms, which must give the same answers.
//!
//! Read `subst/big_step.rs` for what λ+ means, then `map/eval.rs` for the same with environments and
//! closures. `machine/` is the default, and is built for speed.

pub mod machine;
pub mod map;
pub mod subst;
