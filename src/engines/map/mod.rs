//! `--engine map`: environments and closures as one would teach them. Start with `eval.rs`.

mod convert;
mod eval;
mod read_back;
mod run;
mod value;

pub use convert::Converter;
pub use read_back::read_back;
pub use value::{Closure, Env, Value};

use crate::language::limits::Budget;
use crate::language::outcome::{Derivation, Fault};
use crate::language::term::{Name, Term};
use run::Run;

/// Judgements `ρ ⊢ e ⇓ v`.
pub type EnvDerivation = Derivation<Env, Value>;

/// Evaluates `term`. If it is the right side of a definition, `name` is the name defined.
pub fn evaluate(
    env: &Env,
    term: &Term,
    name: Option<&Name>,
    budget: &Budget,
) -> Result<Value, Fault> {
    let mut run = Run::new(None, budget);
    eval::eval_named(env, term, name, &mut run).map_err(|cause| run.fault(cause))
}

/// The derivation of `term`, as far as it gets.
pub fn derive(env: &Env, term: &Term, budget: &Budget) -> (EnvDerivation, Option<Fault>) {
    let mut derivation = Derivation::default();
    let mut run = Run::new(Some(&mut derivation), budget);
    let fault = eval::eval(env, term, &mut run).err().map(|cause| run.fault(cause));
    (derivation, fault)
}
