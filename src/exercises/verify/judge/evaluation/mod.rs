//! Judges a derivation of `e ⇓ v`.
//!
//! The judge evaluates the root's term itself, by the rules in `subst/big_step.rs`. Whenever a rule
//! asks for a premise, it takes the next one that is written. So it always knows the term that a
//! line must be about, and what is written only has to be a way to write that term.

mod conditions;

use super::Judge;
use super::findings::{Findings, Rejection};
use super::premises::{WrittenPremises, check_rule_name, with_let_annotation};
use crate::engines::subst::{self, Next, next};
use crate::exercises::verify::abbreviations::{Meaning, without_number};
use crate::exercises::verify::read::evaluation_premises;
use crate::exercises::verify::tree::{Line, Statement};
use crate::exercises::verify::verdict::{Doubt, LineMistake, NamedTerm, Shortcut, TermMismatch};
use crate::language::limits::Stop;
use crate::language::outcome::{Cause, Stuck};
use crate::language::term::{Kind, LetForm, Name, Term, UnaryOp};
use crate::render::rule_names;

/// The rules that evaluate a function, in all languages.
const FUNCTION_RULES: [&str; 4] = ["Lambda", "Fix", "SemLambda", "SemFix"];

/// One line, while its rule asks for premises.
struct EvaluationLine<'a> {
    line: &'a Line,
    /// The term as it is written.
    written: &'a Term,
    /// The term that it stands for.
    term: Term,
    premises: WrittenPremises<'a>,
    /// The premises that have been taken, as the judge understood them.
    evaluated: Vec<EvaluatedPremise>,
}

/// `term ⇓ value`
struct EvaluatedPremise {
    term: Term,
    value: Term,
}

/// The rule that applies to a line, and the value that it gives.
struct RuleUse {
    name: &'static str,
    result: Term,
}

impl Judge<'_> {
    /// Judges the derivation at `root`, which is about `term`.
    pub(super) fn evaluation(
        &self,
        root: usize,
        term: &Term,
        meaning: Meaning,
    ) -> Result<Findings, Stop> {
        let mut findings = Findings::default();
        self.names.take_accepted();
        self.derive(root, &self.names.expand(term, meaning)?, &mut findings)?;
        findings.shortcuts = self.shortcuts(term, meaning)?;
        Ok(findings)
    }

    /// The shortcuts in the derivation for `root` that has just been judged.
    fn shortcuts(&self, root: &Term, meaning: Meaning) -> Result<Vec<Shortcut>, Stop> {
        let mut shortcuts = Vec::new();
        for named in self.names.take_accepted() {
            if !self.names.defines(&named.name) || binds(root, &named.name) {
                shortcuts.push(Shortcut::Unsubstituted(named));
            }
        }
        if meaning == Meaning::Text {
            return Ok(shortcuts);
        }
        for name in root.free_variables().iter() {
            let Some(term) = self.names.value_after_steps(name)? else { continue };
            let is_fix = self.names.text(name)?.is_some_and(|text| text.is_function());
            let value = NamedTerm { name: name.clone(), term };
            shortcuts.push(Shortcut::Evaluated { value, is_fix });
        }
        Ok(shortcuts)
    }

    /// Judges the tree at `index` as a derivation for `term`. Returns the value with which its
    /// conclusion should go on, if there is one.
    fn derive(
        &self,
        index: usize,
        term: &Term,
        findings: &mut Findings,
    ) -> Result<Option<Term>, Stop> {
        let line = &self.tree.lines[index];
        let Statement::Evaluates { term: written, value, .. } = &line.statement else {
            return Ok(None);
        };
        let mut current = EvaluationLine {
            line,
            written,
            term: without_omitted_annotations(term, written).clone(),
            premises: self.premises_of(index),
            evaluated: Vec::new(),
        };
        let outcome = self.apply_rule(&mut current, findings);
        findings.orphans.extend(current.premises.left_over());
        let rejection = match outcome {
            Ok(rule) => {
                self.judge_side_conditions(&current, &rule, findings)?;
                match self.check_value(value, &rule) {
                    Ok(()) => return Ok(Some(rule.result)),
                    Err(rejection) => rejection,
                }
            }
            Err(rejection) => rejection,
        };
        findings.record(line, rejection)?;
        // One slip should get one mark, so the conclusion is judged by what this line claims.
        self.claimed_value(value, term)
    }

    /// Follows the rule for the line's term, and judges each premise as the rule asks for it.
    fn apply_rule(
        &self,
        current: &mut EvaluationLine,
        findings: &mut Findings,
    ) -> Result<RuleUse, Rejection> {
        self.check_can_judge(current.line, &current.premises)?;
        self.check_substitution(current.line)?;
        let mut values = Vec::new();
        let (rule, result) = loop {
            match next(&current.term, &values, self.strategy, self.budget) {
                Ok(Next::Premise(index)) => {
                    let wanted = subst::premise(&current.term, index);
                    values.push(self.take_premise(current, wanted, findings)?);
                }
                Ok(Next::Finally(rule, last)) => {
                    self.name_let_function(&current.term, &values);
                    self.name_evaluated_fix(current, &values);
                    break (rule, self.take_premise(current, last, findings)?);
                }
                Ok(Next::Conclude(rule, result)) => break (rule, result),
                Err(Cause::Stuck(stuck)) => return Err(self.explain_stuck(current, stuck)),
                Err(Cause::Stopped(stop)) => return Err(stop.into()),
            }
        };
        let name = rule_names::big_step(rule, self.language);
        check_rule_name(current.line, name, rule_names::other_names(rule, self.strategy))?;
        current.premises.check_all_taken(name)?;
        Ok(RuleUse { name, result })
    }

    /// Judges the next written premise as a derivation for `wanted`, and returns its value.
    fn take_premise(
        &self,
        current: &mut EvaluationLine,
        wanted: Term,
        findings: &mut Findings,
    ) -> Result<Term, Rejection> {
        let index = match current.premises.peek(&wanted) {
            Ok(index) => index,
            Err(missing) => return Err(explain_missing(current, missing).into()),
        };
        let number = current.premises.taken + 1;
        let Statement::Evaluates { term: written, .. } = &self.tree.lines[index].statement else {
            return Err(LineMistake::OtherJudgement { number, wanted }.into());
        };
        let wanted = with_let_annotation(&current.term, number, wanted, written);
        if let Some(parts) = self.names.difference(written, &wanted)? {
            let count =
                evaluation_premises(current.line, &current.term, self.strategy, self.language);
            let mismatch = TermMismatch::new(written, &wanted, parts);
            return Err(self.wrong_premise(number, mismatch, &current.premises, count));
        }
        current.premises.taken += 1;
        let Some(value) = self.budget.descend(|| self.derive(index, &wanted, findings))? else {
            return Err(Rejection::Elsewhere);
        };
        current.evaluated.push(EvaluatedPremise { term: wanted, value: value.clone() });
        Ok(value)
    }

    /// In `e[x ↦ v] = e' ⇓ …`, the two sides must be the same term.
    fn check_substitution(&self, line: &Line) -> Result<(), Rejection> {
        let Statement::Evaluates { term, substituted: Some(substituted), .. } = &line.statement
        else {
            return Ok(());
        };
        let wanted = self.names.expand(substituted, Meaning::Text)?;
        match self.names.difference(term, &wanted)? {
            Some(parts) if !self.names.stands_for(term, substituted)? => {
                Err(LineMistake::Substitution(TermMismatch::new(term, substituted, parts)).into())
            }
            _ => Ok(()),
        }
    }

    fn check_value(&self, written: &Term, rule: &RuleUse) -> Result<(), Rejection> {
        let Some(parts) = self.names.difference(written, &rule.result)? else { return Ok(()) };
        let mismatch = TermMismatch::new(written, &rule.result, parts);
        let culprit = mismatch.written_part.clone();
        Err(self.blame(&culprit, LineMistake::Value { rule: rule.name, mismatch }))
    }

    /// The `written` value of `term`, if it is a value at all and has no unknown names in it.
    fn claimed_value(&self, written: &Term, term: &Term) -> Result<Option<Term>, Stop> {
        let claimed = self.names.expand(written, Meaning::Value)?;
        let has_unknown_names =
            claimed.free_variables().iter().any(|name| !term.free_variables().contains(name));
        if claimed.is_value() && !has_unknown_names { Ok(Some(claimed)) } else { Ok(None) }
    }

    /// In the sibling calculi, `let f = e1 in e2` is printed as `(lambda f. e2) e1`. `trace` still
    /// writes `f` for that function afterwards.
    fn name_let_function(&self, term: &Term, values: &[Term]) {
        if self.language.let_form() == LetForm::Macro
            && let Some((parameter, argument, _)) = term.kind().as_applied_lambda()
        {
            // Under call by name, the argument has no value yet.
            self.names.add_local_function(parameter.name(), values.get(1).unwrap_or(argument));
        }
    }

    /// A name that stands for `fix e` also stands for `fix v`, once `e` is evaluated to `v`.
    fn name_evaluated_fix(&self, current: &EvaluationLine, values: &[Term]) {
        if let Kind::Var(name) = current.written.kind()
            && let Kind::Unary(UnaryOp::Fix, _) = current.term.kind()
            && let [function] = values
        {
            let fix = current.term.with_child(0, function.clone());
            self.names.add_local_function(&without_number(name), &fix);
        }
    }

    fn explain_stuck(&self, current: &EvaluationLine, stuck: Stuck) -> Rejection {
        // In `f ⇓ f [Lambda]`, the writer takes `f` for a function, and has only not defined it.
        if let Stuck::Unbound(name) = &stuck
            && !self.names.defines(name)
            && FUNCTION_RULES.iter().any(|rule| current.line.names_rule(rule))
        {
            return Doubt::Undefined(name.clone()).into();
        }
        self.blame(&current.term, LineMistake::Stuck { term: current.term.clone(), stuck })
    }
}

/// Whether some part of `term` binds `name`.
fn binds(term: &Term, name: &Name) -> bool {
    term.subterms().any(|part| {
        let children = 0..part.kind().children().len();
        children.flat_map(|index| part.kind().binders(index)).any(|binder| binder.name() == name)
    })
}

/// A name looks as if it needed no premises, so the message says what it abbreviates.
fn explain_missing(current: &EvaluationLine, missing: LineMistake) -> LineMistake {
    let Kind::Var(name) = current.written.kind() else { return missing };
    let meaning = current.term.clone();
    LineMistake::HiddenWork { name: name.clone(), meaning, missing: Box::new(missing) }
}

/// Annotations have no effect, so people leave them out. The rule Annot then has no line either.
fn without_omitted_annotations<'t>(mut term: &'t Term, written: &Term) -> &'t Term {
    if matches!(written.kind(), Kind::Annotated(..) | Kind::Var(_)) {
        return term;
    }
    while let Kind::Annotated(inner, _) = term.kind() {
        term = inner;
    }
    term
}
