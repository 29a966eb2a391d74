//! Judging a line `e ⇓ v`.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use super::read::{Claim, Says};
use super::{Refusal, Verifier, Written};
use crate::engines::subst::{Next, next};
use crate::language::limits::{Budget, Stop};
use crate::language::outcome::{Cause, Rule};
use crate::language::term::{BinaryOp, Name, Term, TermId, alpha_equivalent, close};
use crate::render::messages::verdicts::Objection;
use crate::render::rule_names;

/// What the defined names stand for. As in `trace`, the name of a recursive function stands both
/// for its `fix` and for the lambda that this unrolls to.
pub struct Meanings<'a> {
    look_up: &'a dyn Fn(&Name) -> Result<Option<Term>, Stop>,
    found: RefCell<FxHashMap<Name, Option<Term>>>,
    /// Each recursive function that has been mentioned: unrolled, and as its `fix`.
    recursive: RefCell<Vec<[Term; 2]>>,
    budget: &'a Budget,
}

impl<'a> Meanings<'a> {
    pub fn new(
        look_up: &'a dyn Fn(&Name) -> Result<Option<Term>, Stop>,
        budget: &'a Budget,
    ) -> Self {
        Meanings { look_up, found: Default::default(), recursive: Default::default(), budget }
    }

    pub(super) fn expand(&self, term: &Term) -> Result<Term, Stop> {
        close(term, |name| self.meaning(name), self.budget)
    }

    fn meaning(&self, name: &Name) -> Result<Option<Term>, Stop> {
        if let Some(known) = self.found.borrow().get(name) {
            return Ok(known.clone());
        }
        let mut meaning = (self.look_up)(name)?.map(|value| value.labelled(name));
        if let Some(value) = meaning.clone().filter(Term::is_function) {
            let unrolled = value.unrolled(self.budget)?.labelled(name);
            for fix in value
                .subterms()
                .filter(|own| own.kind().as_fixed_point().is_some() && own.is_function())
            {
                let own = fix.unrolled(self.budget)?;
                if own.free_variables().len() <= value.free_variables().len() {
                    // Functions that it calls are listed too, since they may be written by name.
                    self.recursive.borrow_mut().push([own, fix.clone()]);
                }
            }
            meaning = Some(unrolled);
        }
        self.found.borrow_mut().insert(name.clone(), meaning.clone());
        Ok(meaning)
    }

    /// `term` with each unrolled recursive function rolled up again.
    fn rolled(&self, term: &Term, done: &mut FxHashMap<TermId, Term>) -> Result<Term, Stop> {
        if let Some(known) = done.get(&term.id()) {
            return Ok(known.clone());
        }
        // The whole comes first: a `fix` that does not use its name has its own unrolling inside.
        for [unrolled, fix] in self.recursive.borrow().iter() {
            for form in [unrolled, fix] {
                if term.size() == form.size() && alpha_equivalent(term, form, self.budget)? {
                    return Ok(fix.clone());
                }
            }
        }
        let mut result = term.clone();
        for (index, child) in term.kind().children().into_iter().enumerate() {
            let rolled = self.budget.descend(|| self.rolled(child, done))?;
            if rolled.id() != child.id() {
                result = result.with_child(index, rolled);
            }
        }
        for [unrolled, fix] in self.recursive.borrow().iter() {
            if result.size() == unrolled.size() && alpha_equivalent(&result, unrolled, self.budget)?
            {
                result = fix.clone();
            }
        }
        done.insert(term.id(), result.clone());
        Ok(result)
    }

    fn are_same(&self, a: &Term, b: &Term) -> Result<bool, Stop> {
        let is_plainly_so = alpha_equivalent(a, b, self.budget)?;
        if is_plainly_so || self.recursive.borrow().is_empty() {
            return Ok(is_plainly_so);
        }
        let done = &mut FxHashMap::default();
        alpha_equivalent(&self.rolled(a, done)?, &self.rolled(b, done)?, self.budget)
    }

    /// The `fix` that `function` is the unrolling of, or else `function`.
    fn as_fix(&self, function: &Term) -> Result<Term, Stop> {
        for [unrolled, fix] in self.recursive.borrow().iter().filter(|_| function.is_lambda()) {
            if self.are_same(function, unrolled)? {
                return Ok(fix.clone());
            }
        }
        Ok(function.clone())
    }
}

impl Verifier<'_> {
    pub(super) fn evaluation(
        &self,
        claim: &Claim,
        value: &Term,
        premises: &[&Claim],
    ) -> Result<(), Refusal> {
        let language = self.dialect.language;
        let claims_fix = ["Fix", "SemFix"].iter().any(|name| claim.names_rule(name));
        let term = if claims_fix { self.meanings.as_fix(&claim.term)? } else { claim.term.clone() };
        let mut written = Written { premises, taken: 0 };
        let mut derived = |wanted: &Term| {
            let premise = written.next(wanted)?;
            match &premise.says {
                Says::Value(value) if self.meanings.are_same(&premise.term, wanted)? => {
                    Ok(value.clone())
                }
                _ => Err(Refusal::from(written.wrong(wanted, premise))),
            }
        };
        let mut values = Vec::new();
        let (rule, result) = loop {
            match next(&term, &values, self.strategy, self.budget) {
                Ok(Next::Premise(index)) => values.push(derived(term.kind().children()[index])?),
                Ok(Next::Finally(rule, last)) => break (rule, derived(&last)?),
                Ok(Next::Conclude(rule, result)) => break (rule, result),
                Err(Cause::Stuck(stuck)) => return Err(Objection::Stuck { term, stuck }.into()),
                Err(Cause::Stopped(stop)) => return Err(stop.into()),
            }
        };
        let name = rule_names::big_step(rule, language);
        // The manual first gives the rule for `+` alone, as Add.
        if !(matches!(rule, Rule::Binary(BinaryOp::Add, _))
            && name == "Arith"
            && claim.names_rule("Add"))
        {
            claim.check_rule(name)?;
        }
        written.finish(name)?;
        if !self.meanings.are_same(value, &result)? {
            return Err(
                Objection::Value { rule: name, wanted: result, written: value.clone() }.into()
            );
        }
        Ok(())
    }
}
