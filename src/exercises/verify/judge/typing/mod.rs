//! Judging `Γ ⊢ e : T`. The variables in the types that were written are rigid. Those that a rule
//! brings are unknowns to solve for, and so are those of annotations, each once for a whole tree.

mod premises;

use rustc_hash::FxHashMap;

use super::contexts::{Bindings, Direction};
use super::premises::{Above, Findings, Judge, Rejection, check_name};
use crate::exercises::verify::tree::{Condition, ContextPart, Line, Statement};
use crate::exercises::verify::verdict::Mistake;
use crate::language::limits::Stop;
use crate::language::outcome::Rule;
use crate::language::syntax::Assumption;
use crate::language::term::{Kind, Name, Term, Type, TypeIndex, TypeNode};
use crate::language::types::TypeScope;
use crate::language::types::constraints::{Conclusion, Solver, Store, apply};
use crate::render::rule_names;

/// Where a line stands. As in a program, each link of the outermost `let` chain has its own `'a`.
#[derive(Clone, Copy)]
struct Standing {
    position: usize,
    link: usize,
    is_on_chain: bool,
}

/// What the lines of one tree share.
struct TreeTypes<'a> {
    judge: &'a Judge<'a>,
    predefined: &'a TypeScope,
    direction: Direction,
    store: Store<'a>,
    solver: Solver,
    /// The unknowns that annotations name, by link.
    named: FxHashMap<(usize, Name), TypeIndex>,
    /// What side conditions say of an arbitrary `Γ`.
    assumed: FxHashMap<Name, Assumption>,
}

/// One line, while its rule asks for premises.
struct TypedLine<'a, 'b> {
    types: &'b mut TreeTypes<'a>,
    standing: Standing,
    term: &'a Term,
    context: Bindings<'a>,
    above: &'b mut Above<'a>,
    premise_types: Vec<TypeIndex>,
}

impl Judge<'_> {
    pub(super) fn typing(&self, root: usize, direction: Direction) -> Result<Findings, Stop> {
        let (mut findings, lines) = (Findings::default(), self.tree.lines);
        let Some(predefined) = self.types else {
            findings.note::<()>(&lines[root], Err(Mistake::NoTypes.into()))?;
            return Ok(findings);
        };
        let (solver, named, assumed) = Default::default();
        let mut types = TreeTypes {
            judge: self,
            predefined,
            direction,
            store: Store::new(self.budget),
            solver,
            named,
            assumed,
        };
        let (mut all, mut pending) =
            (Vec::new(), vec![Standing { position: root, link: 0, is_on_chain: true }]);
        while let Some(standing) = pending.pop() {
            let Statement::HasType { context, term, ty } = &lines[standing.position].statement
            else {
                findings.orphans.push(standing.position);
                continue;
            };
            let above = self.above(standing.position);
            types.take_note(context, ty, &above);
            let is_link = standing.is_on_chain && matches!(term.kind(), Kind::Let(..));
            for (number, &position) in above.judgements.iter().enumerate() {
                let is_on_chain = is_link && number == 1;
                pending.push(Standing {
                    position,
                    link: standing.link + usize::from(is_on_chain),
                    is_on_chain,
                });
            }
            all.push(standing);
        }
        // Premises come first, so that a `let` knows what the annotations above it have become.
        for standing in all.into_iter().rev() {
            self.budget.tick()?;
            let outcome = types.line(standing, &mut findings);
            findings.note(&lines[standing.position], outcome)?;
        }
        Ok(findings)
    }
}

impl<'a> TreeTypes<'a> {
    fn rigid(&mut self, ty: &Type) -> TypeIndex {
        self.store.import(ty, |_, _| None)
    }

    /// Lets written variables take their names before any unknown can, and keeps what is assumed.
    fn take_note(&mut self, context: &[ContextPart], ty: &Type, above: &Above) {
        let mut written = vec![ty];
        written.extend(context.iter().filter_map(|part| {
            if let ContextPart::Binding(binding) = part { Some(&binding.ty) } else { None }
        }));
        for condition in above.conditions.iter().filter_map(|line| line.condition()) {
            match condition {
                Condition::LooksUp { name, ty, .. } => {
                    written.push(ty);
                    if Bindings::new(context, self.direction).is_ok_and(|bindings| {
                        bindings.rest.is_some() && bindings.get(name).is_none()
                    }) {
                        self.assumed.entry(name.clone()).or_insert(Assumption {
                            name: name.clone(),
                            quantified: Vec::new(),
                            ty: ty.clone(),
                        });
                    }
                }
                Condition::SameType(sides) => written.extend(sides),
                _ => {}
            }
        }
        for variable in written.into_iter().flat_map(Type::variables) {
            self.store.add(TypeNode::Var(variable.clone()));
        }
    }

    fn line(&mut self, standing: Standing, findings: &mut Findings) -> Result<(), Rejection> {
        let (judge, line) = (self.judge, &self.judge.tree.lines[standing.position]);
        let Statement::HasType { context, term, ty } = &line.statement else { return Ok(()) };
        let mut above = judge.above(standing.position);
        judge.can_judge(line, &above)?;
        let rule = rule_names::typing(Rule::of(term), judge.language);
        let context = Bindings::new(context, self.direction)?;
        let is_listed = matches!(term.kind(), Kind::Var(name) if context.get(name).is_some());
        check_name(line, rule, &[]).map_err(|wrong| {
            if is_listed { wrong.into() } else { judge.unless_undefined(term, wrong) }
        })?;
        if let Some(missing) = self.predefined.missing_annotation(term) {
            return Err(Mistake::Unannotated(missing).into());
        }
        let mut typed = TypedLine {
            types: self,
            standing,
            term,
            context,
            above: &mut above,
            premise_types: Vec::new(),
        };
        let conclusion = apply(term, &mut typed)?;
        typed.above.finish(rule)?;
        typed.conclude(rule, &conclusion, ty)?;
        for condition in typed.above.conditions.clone() {
            let outcome = typed.side_condition(condition, rule, &conclusion);
            findings.note(condition, outcome)?;
        }
        Ok(())
    }

    /// A type for a message, with `…` for what is not known.
    fn shown(&mut self, ty: TypeIndex) -> Result<Type, Stop> {
        let (ty, dots) = (
            self.store.resolve(ty, &self.solver.solution)?,
            self.store.add(TypeNode::Var(Name::new("…"))),
        );
        let unknowns =
            self.store.parts(ty)?.into_iter().filter(|&part| self.store.is_unknown(part));
        let hidden = unknowns.map(|unknown| (unknown, dots)).collect();
        let ty = self.store.resolve(ty, &hidden)?;
        self.store.export(ty)
    }

    /// The two sides, as far as they agree, if they cannot be made equal.
    fn conflict(&mut self, sides: [TypeIndex; 2]) -> Result<Option<[Type; 2]>, Stop> {
        if self.solver.admits(sides, &mut self.store)? {
            return Ok(None);
        }
        Ok(Some([self.shown(sides[0])?, self.shown(sides[1])?]))
    }

    fn look_up(&self, name: &Name, context: &Bindings) -> Option<Assumption> {
        let assumed = || context.rest.and_then(|_| self.assumed.get(name));
        context.get(name).or_else(assumed).cloned().or_else(|| self.predefined.assumption(name))
    }

    /// Its type with an unknown for each quantified variable, and those unknowns.
    fn instance(&mut self, assumption: &Assumption) -> (TypeIndex, Vec<TypeIndex>) {
        let unknowns: FxHashMap<&Name, TypeIndex> =
            assumption.quantified.iter().map(|name| (name, self.store.fresh())).collect();
        let ty = self.store.import(&assumption.ty, |_, name| unknowns.get(name).copied());
        (ty, unknowns.into_values().collect())
    }
}

impl TypedLine<'_, '_> {
    fn conclude(
        &mut self,
        rule: &'static str,
        conclusion: &Conclusion,
        claimed: &Type,
    ) -> Result<(), Rejection> {
        for &constraint in &conclusion.constraints {
            // Of two premises that disagree, the later is blamed.
            let blamed =
                self.premise_types.iter().rposition(|ty| constraint.contains(ty)).unwrap_or(0);
            if let Some([left, right]) = self.types.conflict(constraint)? {
                let is_left = self.premise_types.get(blamed).is_none_or(|&ty| ty == constraint[0]);
                let (written, wanted) = if is_left { (left, right) } else { (right, left) };
                return Err(Mistake::PremiseType { rule, wanted, written }.into());
            }
        }
        let store = &self.types.store;
        if let Some(compared) = conclusion
            .compared
            .filter(|&ty| !matches!(store.node(ty), TypeNode::Int | TypeNode::Bool))
        {
            return Err(Mistake::NoEquality(store.export(compared)?).into());
        }
        let claimed = self.types.rigid(claimed);
        match self.types.conflict([conclusion.ty, claimed])? {
            Some([wanted, written]) => Err(Mistake::Type { rule, wanted, written }.into()),
            None => Ok(()),
        }
    }

    /// A side condition must be true, and must be this rule use's.
    fn side_condition(
        &mut self,
        line: &Line,
        rule: &'static str,
        conclusion: &Conclusion,
    ) -> Result<(), Rejection> {
        match (line.condition(), self.term.kind()) {
            (Some(Condition::OperatorAmong { symbol, among }), Kind::Binary(op, ..))
                if symbol == op.symbol() && among.contains(symbol) =>
            {
                return Ok(());
            }
            (Some(Condition::LooksUp { context, name, ty }), Kind::Var(variable))
                if name == variable =>
            {
                let named = Bindings::new(context, self.types.direction)?;
                // A bare `Γ` is the manual's name for the context of the conclusion.
                let context = if named.names.is_empty() && named.rest.is_some() {
                    &self.context
                } else {
                    &named
                };
                let found = self.types.look_up(name, context);
                let (used, written) = (self.types.shown(conclusion.ty)?, ty.clone());
                return match found {
                    Some(found)
                        if found.ty != written
                            && (found.quantified.is_empty() || used != written) =>
                    {
                        Err(Mistake::LookUp { found, written }.into())
                    }
                    Some(found) if found.quantified.is_empty() && used != written => {
                        Err(Mistake::ForeignCondition { rule }.into())
                    }
                    Some(_) => Ok(()),
                    None => Err(Mistake::NotInContext(name.clone()).into()),
                };
            }
            (Some(Condition::SameType([left, right])), _) if left != right => {
                return Err(Mistake::DifferentTypes([left.clone(), right.clone()]).into());
            }
            (Some(Condition::SameType([ty, _])), _) => {
                for &[side, _] in &conclusion.constraints {
                    if self.types.shown(side)? == *ty {
                        return Ok(());
                    }
                }
            }
            _ => {}
        }
        Err(Mistake::ForeignCondition { rule }.into())
    }
}
