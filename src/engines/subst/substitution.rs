//! `[x ↦ v]e`, avoiding capture.

use crate::language::limits::{Budget, Stop};
use crate::language::term::{Binder, Kind, Name, Term, close};

/// Renaming binders one at a time, as on paper, is quadratic. A larger term has them renamed in one pass.
const SIZE_ON_PAPER: usize = 500;

pub fn substitute(term: &Term, name: &Name, value: &Term, budget: &Budget) -> Result<Term, Stop> {
    if !term.free_variables().contains(name) {
        return Ok(term.clone());
    }
    if let Kind::Var(_) = term.kind() {
        // The value takes the variable's place in the source too, for errors to point at.
        return Ok(value.clone().at(term.span()));
    }
    if term.size() > SIZE_ON_PAPER && value.free_variables().len() > 0 {
        let meaning = |free: &Name| Ok(if free == name { Some(value.clone()) } else { None });
        return close(term, meaning, budget);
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::language::syntax::{Language, Printer, expression};

    /// `term[x ↦ value]`
    #[track_caller]
    fn check(term: &str, value: &str, expected: &str) {
        let budget = Budget::default();
        let result = substitute(&expression(term), &Name::new("x"), &expression(value), &budget);
        assert_eq!(Printer::new(Language::Plus).brief(&result.unwrap(), 200), expected);
    }

    #[test]
    fn a_binder_of_the_name_ends_it() {
        check("x (lambda x. x)", "1", "1 (lambda x. x)");
        check("let x = x in x", "1", "let x = 1 in x");
        check(
            "match x with Nil -> x | h :: x -> x end",
            "1",
            "match 1 with Nil -> 1 | h :: x -> x end",
        );
    }

    #[test]
    fn a_binder_is_renamed_only_where_it_would_capture() {
        check("lambda y. x y y1", "y", "lambda y2. y y2 y1");
        check("lambda y. y", "y", "lambda y. y");
        check(
            "match l with Nil -> 0 | y :: y1 -> x y end",
            "y",
            "match l with Nil -> 0 | y2 :: y1 -> y y2 end",
        );
    }
}
