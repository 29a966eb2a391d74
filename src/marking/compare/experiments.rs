//! Tells a mistake in one rule from a mistake in what the rules share, which is substitution or the
//! comparison of types. A failing program is rewritten to use other rules, and tested again.

use super::CompareError;
use super::plan::is_open;
use super::tester::Tester;
use crate::engines::subst::substitute;
use crate::language::limits::Budget;
use crate::language::term::{Binder, Constructor, Kind, Term};
use crate::marking::generate::build::{app, lambda, named, node};

/// The mistake may be in an inner binding, so this many levels of bindings are substituted away.
const NESTED_BINDINGS: usize = 3;

/// The parts of `let binder = value in body`, or of `(lambda binder. body) value`.
pub struct LetOrRedex<'a> {
    binder: &'a Binder,
    value: &'a Term,
    pub body: &'a Term,
}

impl LetOrRedex<'_> {
    /// `[binder ↦ value]body`
    pub fn substituted(&self, budget: &Budget) -> Option<Term> {
        substitute(self.body, self.binder.name(), self.value, budget).ok()
    }
}

pub fn as_binding(term: &Term) -> Option<LetOrRedex<'_>> {
    if let Kind::Let(binder, value, body) = term.kind() {
        return Some(LetOrRedex { binder, value, body });
    }
    let (binder, value, body) = term.kind().as_applied_lambda()?;
    Some(LetOrRedex { binder, value, body })
}

/// `term` as a binding of a closed value, whose next step is therefore a substitution.
pub fn as_binding_of_value(term: &Term) -> Option<LetOrRedex<'_>> {
    as_binding(term).filter(|binding| binding.value.is_value() && !is_open(binding.value))
}

/// `term` with each outermost part replaced for which `replacement` gives a term.
fn rewritten(term: &Term, replacement: &dyn Fn(&Term) -> Option<Term>) -> Term {
    if let Some(replaced) = replacement(term) {
        return replaced;
    }
    let mut whole = term.clone();
    for (index, child) in term.kind().children().into_iter().enumerate() {
        whole = whole.with_child(index, rewritten(child, replacement));
    }
    whole
}

/// Whether substitution is to blame for the failure of `term`. It is if the test still fails with
/// `let` and `lambda` exchanged, and passes once the values have been put in for the interpreter.
pub fn is_substitution_wrong(term: &Term, tester: &mut Tester) -> Result<bool, CompareError> {
    let exchanged = rewritten(term, &with_other_binder);
    let mut substituted = term.clone();
    for _ in 0..NESTED_BINDINGS {
        substituted =
            rewritten(&substituted, &|part| as_binding_of_value(part)?.substituted(tester.budget));
    }
    Ok(tester.fails(&exchanged)? && tester.passes(&substituted)?)
}

/// Turns `let x = v in e` into `(lambda x. e) v`, and the other way round.
fn with_other_binder(term: &Term) -> Option<Term> {
    let LetOrRedex { binder, value, body } = as_binding_of_value(term)?;
    if matches!(term.kind(), Kind::Let(..)) {
        return Some(app(lambda(binder.clone(), body.clone()), value.clone()));
    }
    Some(node(Kind::Let(binder.clone(), value.clone(), body.clone())))
}

/// Whether type equality or unification is to blame for the failure of `term`. It is if the types
/// that fail in an `if` also fail in a `match` and in a list, while each branch alone passes.
pub fn is_type_equality_wrong(term: &Term, tester: &mut Tester) -> Result<bool, CompareError> {
    Ok(fails_in_some_order(term, as_arms, tester)?
        && fails_in_some_order(term, as_elements, tester)?
        && tester.passes(&without_ifs(term, &|first, _| first))?
        && tester.passes(&without_ifs(term, &|_, second| second))?)
}

fn fails_in_some_order(
    term: &Term,
    join: fn(Term, Term) -> Term,
    tester: &mut Tester,
) -> Result<bool, CompareError> {
    Ok(tester.fails(&without_ifs(term, &join))?
        || tester.fails(&without_ifs(term, &|a, b| join(b, a)))?)
}

/// `match Nil with Nil -> a | first :: rest -> b end`, in which `a` and `b` must have one type.
fn as_arms(a: Term, b: Term) -> Term {
    let pattern = [named("first"), named("rest")];
    node(Kind::MatchList { list: node(Kind::Nil(None)), on_nil: a, pattern, on_cons: b })
}

/// `let both = a :: b :: Nil in a`, in which `a` and `b` must have one type.
fn as_elements(a: Term, b: Term) -> Term {
    let cons = |head, tail| node(Kind::Build(Constructor::Cons, head, tail));
    let list = cons(a.clone(), cons(b, node(Kind::Nil(None))));
    node(Kind::Let(named("both"), list, a))
}

/// `term` with `join(a, b)` in the place of each `if … then a else b`.
fn without_ifs(term: &Term, join: &dyn Fn(Term, Term) -> Term) -> Term {
    rewritten(term, &|part| {
        let Kind::If(condition, a, b) = part.kind() else { return None };
        let condition = without_ifs(condition, join);
        let branches = join(without_ifs(a, join), without_ifs(b, join));
        if matches!(condition.kind(), Kind::Bool(_)) {
            return Some(branches);
        }
        // An `if` also compares the type of its condition with `Bool`.
        Some(node(Kind::Let(named("test"), join(condition, node(Kind::Bool(true))), branches)))
    })
}
