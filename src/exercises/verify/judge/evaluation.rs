//! Judging `e ⇓ v`. The rules are followed from the root, so the term that each line must be about is
//! known, and what is written only has to be a way of writing it.

use std::cmp::Ordering;

use super::premises::{Above, Findings, Judge, Rejection, check_name};
use crate::engines::subst::{self, Next, next, operators};
use crate::exercises::verify::abbreviations::{Meaning, without_number};
use crate::exercises::verify::tree::{Condition, Line, Statement};
use crate::exercises::verify::verdict::{Doubt, Mistake};
use crate::language::limits::Stop;
use crate::language::outcome::{Cause, Stuck};
use crate::language::term::{BinaryOp, Integer, Kind, LetForm, Term, UnaryOp};
use crate::render::rule_names;

/// A rule use whose premises have been accepted.
struct RuleUse {
    name: &'static str,
    term: Term,
    /// Each premise's term and value.
    premises: Vec<[Term; 2]>,
    result: Term,
}

impl Judge<'_> {
    /// `is_meant` says whether the writer meant `root` as a conclusion of its own.
    pub(super) fn evaluation(
        &self,
        root: usize,
        meaning: Meaning,
        is_meant: bool,
    ) -> Result<Findings, Stop> {
        let mut findings = Findings::default();
        let Statement::Evaluates { term, value } = &self.tree.lines[root].statement else {
            return Ok(findings);
        };
        // Cut off from its conclusion, a line may name functions that only that one knew. Nor can it
        // tell whether a defined name means a `fix` or its value.
        let is_plain_variable = matches!(term.kind(), Kind::Var(name) if !self.names.defines(name))
            && !matches!(value.kind(), Kind::Var(_) | Kind::Lambda(..));
        if is_meant || is_plain_variable || term.free_variables().len() == 0 {
            let term = self.names.expand(term, meaning)?;
            self.derive(root, term, &mut findings)?;
        } else {
            findings.orphans = self.above(root).judgements;
        }
        Ok(findings)
    }

    /// Judges the tree at `position` as a derivation for `term`. It gives the value that the
    /// conclusion below should go on with, if there is one.
    fn derive(
        &self,
        position: usize,
        term: Term,
        findings: &mut Findings,
    ) -> Result<Option<Term>, Stop> {
        let line = &self.tree.lines[position];
        let Statement::Evaluates { term: written, value } = &line.statement else {
            return Ok(None);
        };
        let mut above = self.above(position);
        let outcome = self.follow(
            line,
            without_erased_annotations(term.clone(), written),
            &mut above,
            findings,
        );
        findings.orphans.extend(&above.judgements[above.taken..]);
        if let Some(rule_use) = findings.note(line, outcome)? {
            for condition in above.conditions {
                let outcome = self.side_condition(condition, &rule_use);
                findings.note(condition, outcome)?;
            }
            let Some(difference) = self.names.difference(value, &rule_use.result)? else {
                return Ok(Some(rule_use.result));
            };
            let (rule, part) = (rule_use.name, difference[0].clone());
            let mistake = Mistake::Value {
                rule,
                wanted: rule_use.result,
                written: value.clone(),
                difference,
            };
            findings.note::<()>(line, Err(self.unless_undefined(&part, mistake)))?;
        }
        // One slip gets one mark, so the next line is judged by what this one claims.
        let claimed = self.names.expand(value, Meaning::Value)?;
        let is_known =
            claimed.free_variables().iter().all(|name| term.free_variables().contains(name));
        Ok((claimed.is_value() && is_known).then_some(claimed))
    }

    fn follow(
        &self,
        line: &Line,
        term: Term,
        above: &mut Above,
        findings: &mut Findings,
    ) -> Result<RuleUse, Rejection> {
        self.can_judge(line, above)?;
        let (mut premises, mut values) = (Vec::new(), Vec::new());
        let mut premise = |wanted: &Term| {
            let position =
                above.next(wanted).map_err(|missing| self.explain_missing(line, &term, missing))?;
            self.check_subject(position, wanted, above.taken + 1)?;
            above.taken += 1;
            let value = self.budget.descend(|| self.derive(position, wanted.clone(), findings))?;
            let value = value.ok_or(Rejection::Elsewhere)?;
            premises.push([wanted.clone(), value.clone()]);
            Ok::<_, Rejection>(value)
        };
        let (rule, result) = loop {
            match next(&term, &values, self.strategy, self.budget) {
                Ok(Next::Premise(index)) => values.push(premise(&subst::premise(&term, index))?),
                Ok(Next::Finally(rule, last)) => {
                    self.note_let(&term, &values);
                    self.note_fix(line, &term, &values);
                    break (rule, premise(&last)?);
                }
                Ok(Next::Conclude(rule, result)) => break (rule, result),
                Err(Cause::Stuck(stuck)) => return Err(self.explain_stuck(line, term, stuck)),
                Err(Cause::Stopped(stop)) => return Err(stop.into()),
            }
        };
        let name = rule_names::big_step(rule, self.language);
        check_name(line, name, rule_names::other_names(rule, self.strategy))?;
        above.finish(name)?;
        Ok(RuleUse { name, term, premises, result })
    }

    /// The siblings print `let` as an application, and still call its function by the bound name.
    fn note_let(&self, term: &Term, values: &[Term]) {
        if let Some((parameter, argument, _)) =
            term.kind().as_applied_lambda().filter(|_| self.language.let_form() == LetForm::Macro)
        {
            self.names.note_argument(parameter.name(), values.get(1).unwrap_or(argument));
        }
    }

    /// `fix e` keeps its name once `e` is evaluated.
    fn note_fix(&self, line: &Line, term: &Term, values: &[Term]) {
        if let (Statement::Evaluates { term: written, .. }, [function]) = (&line.statement, values)
            && let (Kind::Var(name), Kind::Unary(UnaryOp::Fix, _)) = (written.kind(), term.kind())
        {
            self.names.note_argument(&without_number(name), &term.with_child(0, function.clone()));
        }
    }

    fn check_subject(
        &self,
        position: usize,
        wanted: &Term,
        number: usize,
    ) -> Result<(), Rejection> {
        let Statement::Evaluates { term: written, .. } = &self.tree.lines[position].statement
        else {
            return Err(Mistake::OtherJudgement { number, wanted: wanted.clone() }.into());
        };
        let Some(difference) = self.names.difference(written, wanted)? else { return Ok(()) };
        let part = difference[0].clone();
        let mistake = Mistake::WrongPremise {
            number,
            wanted: wanted.clone(),
            written: written.clone(),
            difference,
        };
        Err(self.unless_undefined(&part, mistake))
    }

    /// A name that hides a `fix` looks like a function that needs no premise.
    fn explain_missing(&self, line: &Line, term: &Term, missing: Mistake) -> Mistake {
        match &line.statement {
            Statement::Evaluates { term: written, .. } if let Kind::Var(name) = written.kind() => {
                Mistake::HiddenWork {
                    name: name.clone(),
                    meaning: term.clone(),
                    missing: Box::new(missing),
                }
            }
            _ => missing,
        }
    }

    fn explain_stuck(&self, line: &Line, term: Term, stuck: Stuck) -> Rejection {
        let is_called_function = ["Lambda", "Fix", "SemLambda", "SemFix"]
            .iter()
            .any(|name| line.rule.as_ref().is_some_and(|rule| rule_names::is_same(rule, name)));
        match stuck {
            Stuck::Unbound(name) if is_called_function && !self.names.defines(&name) => {
                Doubt::Undefined(name).into()
            }
            _ => self.unless_undefined(&term.clone(), Mistake::Stuck { term, stuck }),
        }
    }

    /// A side condition must be true, and must be this rule use's.
    fn side_condition(&self, line: &Line, rule_use: &RuleUse) -> Result<(), Rejection> {
        let RuleUse { name, term, premises, result } = rule_use;
        let fits = |written: &Term, actual: &Term| {
            Ok::<_, Stop>(self.names.difference(written, actual)?.is_none())
        };
        let says =
            |left, right, [a, b]: [&Term; 2]| Ok::<_, Stop>(fits(left, a)? && fits(right, b)?);
        match (line.condition(), term.kind(), &premises[..]) {
            (Some(Condition::OperatorAmong { symbol, among }), Kind::Binary(op, ..), _)
                if symbol == op.symbol() && among.contains(symbol) =>
            {
                Ok(())
            }
            (
                Some(Condition::Compares { left, right, orders }),
                &Kind::Binary(op, ..),
                [[_, v1], [_, v2]],
            ) => {
                let operation = Term::synthetic(Kind::Binary(op, v1.clone(), v2.clone()));
                let reversed: Vec<_> = orders.iter().map(|order| order.reverse()).collect();
                let is_right = (orders == &[Ordering::Equal]
                    && (says(left, right, [&operation, result])?
                        || says(right, left, [&operation, result])?))
                    || (says(left, right, [v1, v2])? && self.decides(orders, op, [v1, v2], result))
                    || (says(right, left, [v1, v2])?
                        && self.decides(&reversed, op, [v1, v2], result));
                if is_right {
                    Ok(())
                } else {
                    Err(Mistake::Calculation { rule: name, operation, result: result.clone() }
                        .into())
                }
            }
            // Such as `(x + x)[x ↦ 1] = 1 + 1`, which explains a premise.
            (Some(Condition::Compares { left, right, orders }), ..)
                if orders == &[Ordering::Equal] =>
            {
                for part in premises.iter().flatten() {
                    if says(left, right, [part, part])? {
                        return Ok(());
                    }
                }
                Err(Mistake::ForeignCondition { rule: name }.into())
            }
            _ => Err(Mistake::ForeignCondition { rule: name }.into()),
        }
    }

    /// Whether the operands are in one of `orders`, each of which makes the comparison give `result`.
    fn decides(
        &self,
        orders: &[Ordering],
        op: BinaryOp,
        [v1, v2]: [&Term; 2],
        result: &Term,
    ) -> bool {
        let Some(truth) = operators::truth(result.kind()) else { return false };
        let number = |order: Ordering| Term::synthetic(Kind::Int(Integer::Small(order as i64)));
        let gives_result = |&order: &Ordering| {
            let outcome =
                operators::binary(op, &number(order), &number(Ordering::Equal), self.budget);
            outcome.is_ok_and(|outcome| operators::truth(&outcome) == Some(truth))
        };
        let is_true = match (v1.kind(), v2.kind()) {
            (Kind::Int(a), Kind::Int(b)) => orders.contains(&a.cmp(b)),
            // Other values are only equal or not.
            _ => orders == [Ordering::Equal] || orders == [Ordering::Less, Ordering::Greater],
        };
        is_true && orders.iter().all(gives_result)
    }
}

/// Annotations have no effect, so people leave them out. The rule Annot then has no line either.
fn without_erased_annotations(mut term: Term, written: &Term) -> Term {
    while let (Kind::Annotated(inner, _), false) =
        (term.kind(), matches!(written.kind(), Kind::Annotated(..) | Kind::Var(_)))
    {
        term = inner.clone();
    }
    term
}
