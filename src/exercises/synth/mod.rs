//! Finds a term of a given type, which is a proof in intuitionistic propositional logic.
//!
//! `->` is implication, `*` is "and", `+` is "or", and `!` is false. `Int`, `Bool`, `()` and lists
//! are true, since they have values. A type variable is a proposition of its own.
//!
//! 1. `classical` looks for truth values that make the proposition false.
//! 2. `decide` finds some proof, or shows that there is none.
//! 3. `shorten` looks for a shorter proof.
//! 4. `present` names the proof's variables, and fits it to the language.

mod classical;
mod decide;
mod present;
mod shorten;
mod terms;

use crate::engines::subst;
use crate::language::limits::{Budget, Stop};
use crate::language::outcome::Cause;
use crate::language::syntax::Language;
use crate::language::term::{Name, Term, Type};
use crate::language::types::constraints::Store;

pub enum Synthesis {
    Found(Term),
    /// There is no term, as these truth values for the variables show.
    False(Vec<(Name, bool)>),
    /// There is no term, although no truth values make the proposition false.
    OnlyClassical,
}

pub fn synthesise(ty: &Type, language: Language, budget: &Budget) -> Result<Synthesis, Stop> {
    // The store keeps equal types once, so each variable becomes a single node.
    let mut store = Store::new(budget);
    let goal = store.import(ty, |_, _| None);
    if let Some(assignment) = classical::falsify(&store.export(goal)?, budget)? {
        return Ok(Synthesis::False(assignment));
    }
    let Some(proof) = decide::prove(goal, &mut store)? else {
        return Ok(Synthesis::OnlyClassical);
    };
    let proof = match subst::normalise(&proof, budget).map_err(|fault| fault.cause) {
        Ok(normal_form) => normal_form,
        Err(Cause::Stopped(stop)) => return Err(stop),
        Err(Cause::Stuck(_)) => proof,
    };
    let shortest = shorten::shortest(goal, proof.size(), &store)?.unwrap_or(proof);
    Ok(Synthesis::Found(present::present(&shortest, language, budget)?))
}
