//! `[x ↦ v]e`, avoiding capture.

use crate::limits::{Budget, Stop};
use crate::term::{Binder, Kind, Name, Term};

pub fn substitute(term: &Term, name: &Name, value: &Term, budget: &Budget) -> Result<Term, Stop> {
    if !term.free_variables().contains(name) {
        return Ok(term.clone());
    }
    if let Kind::Var(_) = term.kind() {
        // The value takes the variable's place in the source too, for errors to point at.
        return Ok(value.clone().at(term.span()));
    }
    let mut kind = term.kind().clone();
    for (index, child) in term.kind().children().into_iter().enumerate() {
        let binders = kind.binders_mut(index);
        let child = budget.descend(|| substitute_under(binders, child, name, value, budget))?;
        kind.set_child(index, child);
    }
    Ok(Term::new(kind, term.span()))
}

/// Substitutes in `body`, which `binders` scope over. A binder that would capture is renamed.
pub fn substitute_under(
    binders: &mut [Binder],
    body: &Term,
    name: &Name,
    value: &Term,
    budget: &Budget,
) -> Result<Term, Stop> {
    if binders.iter().any(|binder| binder.name() == name) || !body.free_variables().contains(name) {
        return Ok(body.clone());
    }
    let mut body = body.clone();
    for index in 0..binders.len() {
        let bound = binders[index].name();
        if value.free_variables().contains(bound) {
            let fresh = bound.fresh(|other| {
                value.free_variables().contains(other)
                    || body.free_variables().contains(other)
                    || binders.iter().any(|binder| binder.name() == other)
            });
            body = substitute(&body, bound, &Term::synthetic(Kind::Var(fresh.clone())), budget)?;
            binders[index] = binders[index].renamed(fresh);
        }
    }
    substitute(&body, name, value, budget)
}
