//! The checks that evaluations and typings share: the number of premises, and the rule's name.

use super::Judge;
use super::findings::Rejection;
use crate::engines::subst::Strategy;
use crate::exercises::verify::tree::Line;
use crate::exercises::verify::verdict::{Doubt, LineMistake, TermMismatch};
use crate::language::term::{Kind, Term};
use crate::render::rule_names;

/// What is written above one bar. The rule takes the judgements one by one.
pub struct WrittenPremises<'a> {
    /// The indices of the lines that are judgements.
    pub judgements: Vec<usize>,
    pub conditions: Vec<&'a Line>,
    /// How many of the judgements the rule has taken.
    pub taken: usize,
    has_unreadable: bool,
}

impl WrittenPremises<'_> {
    /// The index of the next judgement, which should be about `wanted`.
    pub fn peek(&self, wanted: &Term) -> Result<usize, LineMistake> {
        match self.judgements.get(self.taken) {
            Some(&index) => Ok(index),
            None => {
                Err(LineMistake::MissingPremise { number: self.taken + 1, wanted: wanted.clone() })
            }
        }
    }

    /// The judgements that the rule has not taken.
    pub fn left_over(&self) -> &[usize] {
        &self.judgements[self.taken..]
    }

    pub fn check_all_taken(&self, rule: &'static str) -> Result<(), LineMistake> {
        if self.left_over().is_empty() {
            return Ok(());
        }
        Err(LineMistake::ExtraPremises { rule, wanted: self.taken, written: self.judgements.len() })
    }
}

impl<'a> Judge<'a> {
    pub(super) fn premises_of(&self, conclusion: usize) -> WrittenPremises<'a> {
        let mut premises = WrittenPremises {
            judgements: Vec::new(),
            conditions: Vec::new(),
            taken: 0,
            has_unreadable: false,
        };
        for &index in &self.tree.premises[conclusion] {
            let line = &self.tree.lines[index];
            if line.is_judgement() {
                premises.judgements.push(index);
            } else if line.condition().is_some() {
                premises.conditions.push(line);
            } else {
                premises.has_unreadable = true;
            }
        }
        premises
    }

    /// Rejects a line whose rule is not one of ours, or that has a premise which was not read.
    pub(super) fn check_can_judge(
        &self,
        line: &Line,
        premises: &WrittenPremises,
    ) -> Result<(), Rejection> {
        if line.names_rule("App-Alt2") && self.strategy == Strategy::Value {
            return Err(Doubt::CallByName.into());
        }
        if let Some(rule) = &line.rule
            && !rule_names::is_known(rule)
        {
            return Err(Doubt::UnknownRule(rule.clone()).into());
        }
        if premises.has_unreadable {
            return Err(Rejection::Elsewhere);
        }
        Ok(())
    }

    /// Rejects a line whose premise `number` is about the wrong term. If the line has fewer
    /// `premises` than its rule's `count`, that one is more likely a later premise.
    pub(super) fn wrong_premise(
        &self,
        number: usize,
        mismatch: TermMismatch,
        premises: &WrittenPremises,
        count: usize,
    ) -> Rejection {
        let culprit = mismatch.written_part.clone();
        if premises.judgements.len() < count {
            let wanted = mismatch.wanted;
            return self.blame(&culprit, LineMistake::MissingPremise { number, wanted });
        }
        self.blame(&culprit, LineMistake::WrongPremise { number, mismatch })
    }

    /// Rejects a line for a `mistake` that the term `culprit` causes. If that is an undefined name
    /// with a capital, it is more likely an abbreviation than a variable, and we cannot tell.
    pub(super) fn blame(&self, culprit: &Term, mistake: impl Into<Rejection>) -> Rejection {
        if let Kind::Var(name) = culprit.kind()
            && name.as_str().starts_with(char::is_uppercase)
            && !self.names.defines(name)
        {
            return Doubt::Undefined(name.clone()).into();
        }
        mistake.into()
    }
}

/// Homework 4 reads `let x : T = e1 in e2` as `let x = (e1 : T) in e2`. So the first premise, which
/// the rule wants to be about `e1`, may be `written` about `e1 : T`.
pub fn with_let_annotation(conclusion: &Term, number: usize, wanted: Term, written: &Term) -> Term {
    let is_annotated = |term: &Term| matches!(term.kind(), Kind::Annotated(..));
    if let Kind::Let(binder, ..) = conclusion.kind()
        && let Some(annotation) = binder.annotation()
        && number == 1
        && is_annotated(written)
        && !is_annotated(&wanted)
    {
        return Term::synthetic(Kind::Annotated(wanted, annotation.clone()));
    }
    wanted
}

/// A rule's name may be left out. One that is written must be `wanted` or among its `other_names`.
pub fn check_rule_name(
    line: &Line,
    wanted: &'static str,
    other_names: &[&str],
) -> Result<(), LineMistake> {
    let Some(written) = &line.rule else { return Ok(()) };
    if line.names_rule(wanted) || other_names.iter().any(|name| line.names_rule(name)) {
        return Ok(());
    }
    Err(LineMistake::Rule { written: written.clone(), wanted })
}
