//! `--engine map`: environments and closures as one would teach them. Start with `eval.rs`.

mod convert;
mod direct;
mod env;
mod eval;
mod read_back;
pub mod record;
mod release;
mod run;
mod value;

pub use convert::Converter;
pub use env::{Env, Frame, Origin};
pub use read_back::{read_back, substituted};
pub use value::{Closure, Value};

use crate::language::limits::Budget;
use crate::language::outcome::{Derivation, Fault};
use crate::language::term::{Name, Term};
use direct::DirectRun;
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
    let mut run = DirectRun::new(None, budget);
    run.eval_named(env, term, name).map_err(|exit| run.fault(exit))
}

/// The derivation of `term`, as far as it gets. Its environments have frames if `keeps_frames`.
pub fn derive(
    env: &Env,
    term: &Term,
    keeps_frames: bool,
    budget: &Budget,
) -> (EnvDerivation, Option<Fault>) {
    let mut derivation = Derivation::default();
    let mut run = DirectRun::new(Some(&mut derivation), budget);
    run.keeps_frames = keeps_frames;
    let fault = run.eval(env, term).err().map(|exit| run.fault(exit));
    (derivation, fault)
}
