//! A term for a type: proof search in intuitionistic propositional logic. `Int`, `Bool`, `()` and
//! lists are true, since they have values. A type variable is a proposition of its own.

mod classical;
mod decide;
mod shorten;
mod tidy;

use crate::engines::subst;
use crate::language::limits::{Budget, Stop};
use crate::language::outcome::Cause;
use crate::language::syntax::Language;
use crate::language::term::{Binder, Integer, Kind, Name, Term, Type, TypeNode};
use crate::language::types::constraints::Store;

pub enum Synthesis {
    Found(Term),
    /// There is no term, as these truth values for the variables show.
    False(Vec<(Name, bool)>),
    /// There is no term, although no truth values make the proposition false.
    OnlyClassical,
}

pub fn synthesise(ty: &Type, language: Language, budget: &Budget) -> Result<Synthesis, Stop> {
    let mut store = Store::new(budget);
    let goal = store.import(ty, |_, _| None);
    if let Some(assignment) = classical::falsify(&store.export(goal)?, budget)? {
        return Ok(Synthesis::False(assignment));
    }
    let Some(proof) = decide::prove(goal, &mut store)? else { return Ok(Synthesis::OnlyClassical) };
    let proof = match subst::normalise(&proof, budget).map_err(|fault| fault.cause) {
        Ok(normal_form) => normal_form,
        Err(Cause::Stopped(stop)) => return Err(stop),
        Err(Cause::Stuck(_)) => proof,
    };
    let shortest = shorten::shortest(goal, proof.size(), &store)?.unwrap_or(proof);
    tidy::tidy(&shortest, language, budget).map(Synthesis::Found)
}

/// The simplest value of a type that always has one.
fn constant(node: &TypeNode) -> Option<Term> {
    Some(node_of(match node {
        TypeNode::Int => Kind::Int(Integer::ZERO),
        TypeNode::Bool => Kind::Bool(true),
        TypeNode::Unit => Kind::Unit,
        TypeNode::List(_) => Kind::Nil(None),
        TypeNode::Empty | TypeNode::Var(_) | TypeNode::Binary(..) => return None,
    }))
}

fn node_of(kind: Kind) -> Term {
    Term::synthetic(kind)
}

/// A binder for a value of this type, and its use. The name's first letter tells `tidy` what sort
/// of value it is.
fn variable(number: usize, node: &TypeNode) -> (Binder, Term) {
    let name = Name::new(&format!("{}{number}", tidy::initial(node)));
    (Binder::new(name.clone(), None), node_of(Kind::Var(name)))
}
