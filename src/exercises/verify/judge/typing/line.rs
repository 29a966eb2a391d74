//! Checks one line of a typing: its rule, the type that it claims, and its side conditions.

use super::TreePlace;
use super::bindings::ContextBindings;
use super::types::TreeTypes;
use crate::exercises::verify::judge::findings::{Findings, Rejection};
use crate::exercises::verify::judge::premises::{WrittenPremises, check_rule_name};
use crate::exercises::verify::tree::{Condition, ContextPart, Line, Statement};
use crate::exercises::verify::verdict::{LineMistake, TypingMistake};
use crate::language::outcome::Rule;
use crate::language::term::{BinaryOp, Kind, Name, Term, Type, TypeIndex, TypeNode};
use crate::language::types::constraints::{Conclusion, apply};
use crate::render::rule_names;

/// One line, while its rule asks for premises.
pub struct TypingLine<'a, 'b> {
    pub types: &'b mut TreeTypes<'a>,
    pub place: TreePlace,
    pub context: ContextBindings<'a>,
    pub term: &'a Term,
    rule: &'static str,
    pub premises: WrittenPremises<'a>,
    /// The types that the premises claim, as far as they have been taken.
    pub premise_types: Vec<TypeIndex>,
}

/// Checks the line at `place`. A wrong side condition gets a mark of its own in `findings`.
pub fn check(
    types: &mut TreeTypes,
    place: TreePlace,
    findings: &mut Findings,
) -> Result<(), Rejection> {
    let judge = types.judge;
    let line = &judge.tree.lines[place.index];
    let Statement::HasType { context, term, ty } = &line.statement else { return Ok(()) };
    let premises = judge.premises_of(place.index);
    judge.check_can_judge(line, &premises)?;
    let context = ContextBindings::new(context, types.direction)?;
    let rule = rule_names::typing(Rule::of(term), judge.language);
    if let Err(mistake) = check_rule_name(line, rule, &[]) {
        // A name that the context binds is a variable, and cannot be an undefined abbreviation.
        let is_bound = matches!(term.kind(), Kind::Var(name) if context.get(name).is_some());
        return Err(if is_bound { mistake.into() } else { judge.blame(term, mistake) });
    }
    if let Some(missing) = types.predefined.missing_annotation(term) {
        return Err(TypingMistake::Unannotated(missing).into());
    }

    let mut current =
        TypingLine { types, place, context, term, rule, premises, premise_types: Vec::new() };
    let conclusion = apply(term, &mut current)?;
    current.premises.check_all_taken(rule)?;
    current.solve_constraints(&conclusion)?;
    current.check_claimed_type(&conclusion, ty)?;
    for condition in current.premises.conditions.clone() {
        if let Err(rejection) = current.check_side_condition(condition, &conclusion) {
            findings.record(condition, rejection)?;
        }
    }
    Ok(())
}

impl TypingLine<'_, '_> {
    fn solve_constraints(&mut self, conclusion: &Conclusion) -> Result<(), Rejection> {
        for (index, &[left, right]) in conclusion.constraints.iter().enumerate() {
            if !self.types.unify(left, right)? {
                let (written, wanted) =
                    if blames_left(self.term, index) { (left, right) } else { (right, left) };
                let written = self.types.for_message(written)?;
                let wanted = self.types.for_message(wanted)?;
                return Err(TypingMistake::PremiseType { rule: self.rule, wanted, written }.into());
            }
        }
        let store = &self.types.store;
        if let Some(compared) = conclusion.compared
            && !matches!(store.node(compared), TypeNode::Int | TypeNode::Bool)
        {
            return Err(TypingMistake::NoEquality(store.export(compared)?).into());
        }
        Ok(())
    }

    fn check_claimed_type(
        &mut self,
        conclusion: &Conclusion,
        claimed: &Type,
    ) -> Result<(), Rejection> {
        let claimed = self.types.rigid(claimed);
        if self.types.unify(conclusion.ty, claimed)? {
            return Ok(());
        }
        let wanted = self.types.for_message(conclusion.ty)?;
        let written = self.types.for_message(claimed)?;
        Err(TypingMistake::Type { rule: self.rule, wanted, written }.into())
    }

    /// A side condition must be true, and must belong to this line's rule.
    fn check_side_condition(
        &mut self,
        line: &Line,
        conclusion: &Conclusion,
    ) -> Result<(), Rejection> {
        match line.condition() {
            Some(Condition::LooksUp { context, name, ty }) if self.is_about_variable(name) => {
                self.check_look_up(context, name, ty, conclusion)
            }
            Some(Condition::SameType([left, right])) => {
                self.check_type_equation(left, right, conclusion)
            }
            Some(other) if other.lists_operator_of(self.term) => Ok(()),
            _ => Err(self.foreign_condition()),
        }
    }

    fn is_about_variable(&self, name: &Name) -> bool {
        matches!(self.term.kind(), Kind::Var(variable) if variable == name)
    }

    /// Checks `context(name) = written`, where this line is about the variable `name`.
    fn check_look_up(
        &mut self,
        context: &[ContextPart],
        name: &Name,
        written: &Type,
        conclusion: &Conclusion,
    ) -> Result<(), Rejection> {
        let context = ContextBindings::new(context, self.types.direction)?;
        // A bare `Γ` is the manual's name for the context of the conclusion.
        let is_bare = context.names.is_empty() && context.rest.is_some();
        let context = if is_bare { &self.context } else { &context };
        let Some(found) = self.types.look_up(name, context) else {
            return Err(TypingMistake::NotInContext(name.clone()).into());
        };
        let is_as_bound = found.ty == *written;
        let is_as_used = self.types.for_message(conclusion.ty)? == *written;
        // A general type may be quoted as it is bound, or as the instance that this line uses.
        if !found.quantified.is_empty() && (is_as_bound || is_as_used) {
            return Ok(());
        }
        if !is_as_bound {
            return Err(TypingMistake::LookUp { found, written: written.clone() }.into());
        }
        if is_as_used { Ok(()) } else { Err(self.foreign_condition()) }
    }

    /// Checks `left = right`, which must be one of the rule's constraints.
    fn check_type_equation(
        &mut self,
        left: &Type,
        right: &Type,
        conclusion: &Conclusion,
    ) -> Result<(), Rejection> {
        if left != right {
            return Err(TypingMistake::DifferentTypes([left.clone(), right.clone()]).into());
        }
        // The constraints are solved, so their two sides are the same.
        for &[side, _] in &conclusion.constraints {
            if self.types.for_message(side)? == *left {
                return Ok(());
            }
        }
        Err(self.foreign_condition())
    }

    fn foreign_condition(&self) -> Rejection {
        LineMistake::ForeignCondition { rule: self.rule }.into()
    }
}

/// Whether the left side of the constraint at `index` of the rule for `term` is the premise's type
/// that is at fault. Of two premises that must agree, the later is blamed.
fn blames_left(term: &Term, index: usize) -> bool {
    match term.kind() {
        Kind::If(..) | Kind::MatchList { .. } | Kind::MatchSum { .. } => index == 0,
        Kind::Binary(BinaryOp::ScalarEqual | BinaryOp::AlphaEqual, ..) => false,
        // The annotation is on the left.
        Kind::Let(..) | Kind::Annotated(..) => false,
        _ => true,
    }
}
