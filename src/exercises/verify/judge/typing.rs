//! Judging `Γ ⊢ e : T`. The variables in the types that were written are rigid. Those that a rule
//! brings are unknowns to solve for, and so are those of annotations, each once for a whole tree.

use rustc_hash::FxHashMap;

use super::contexts::{Bindings, Direction, is_same_scheme};
use super::premises::{Above, Findings, Judge, Refusal, check_name};
use crate::exercises::verify::tree::{Condition, ContextPart, Line, Statement};
use crate::language::limits::Stop;
use crate::language::outcome::Rule;
use crate::language::syntax::Assumption;
use crate::language::term::{Kind, Name, Term, Type, TypeIndex, TypeNode, close, first_difference};
use crate::language::types::constraints::{Bound, Conclusion, Premises, Solver, Store, apply};
use crate::language::types::{Discipline, TypeScope};
use crate::render::messages::derivations::Objection;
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
            findings.note::<()>(&lines[root], Err(Objection::NoTypes.into()))?;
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

    fn line(&mut self, standing: Standing, findings: &mut Findings) -> Result<(), Refusal> {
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
            return Err(Objection::Unannotated(missing).into());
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
    ) -> Result<(), Refusal> {
        for &constraint in &conclusion.constraints {
            // Of two premises that disagree, the later is blamed.
            let blamed =
                self.premise_types.iter().rposition(|ty| constraint.contains(ty)).unwrap_or(0);
            if let Some([left, right]) = self.types.conflict(constraint)? {
                let is_left = self.premise_types.get(blamed).is_none_or(|&ty| ty == constraint[0]);
                let (written, wanted) = if is_left { (left, right) } else { (right, left) };
                return Err(Objection::PremiseType { rule, wanted, written }.into());
            }
        }
        let store = &self.types.store;
        if let Some(compared) = conclusion
            .compared
            .filter(|&ty| !matches!(store.node(ty), TypeNode::Int | TypeNode::Bool))
        {
            return Err(Objection::NoEquality(store.export(compared)?).into());
        }
        let claimed = self.types.rigid(claimed);
        match self.types.conflict([conclusion.ty, claimed])? {
            Some([wanted, written]) => Err(Objection::Type { rule, wanted, written }.into()),
            None => Ok(()),
        }
    }

    /// A side condition must be true, and must be this rule use's.
    fn side_condition(
        &mut self,
        line: &Line,
        rule: &'static str,
        conclusion: &Conclusion,
    ) -> Result<(), Refusal> {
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
                        Err(Objection::LookUp { found, written }.into())
                    }
                    Some(found) if found.quantified.is_empty() && used != written => {
                        Err(Objection::ForeignCondition { rule }.into())
                    }
                    Some(_) => Ok(()),
                    None => Err(Objection::NotInContext(name.clone()).into()),
                };
            }
            (Some(Condition::SameType([left, right])), _) if left != right => {
                return Err(Objection::DifferentTypes([left.clone(), right.clone()]).into());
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
        Err(Objection::ForeignCondition { rule }.into())
    }

    /// The names that `written` has for the `bound` ones, or else how it differs from `wanted`. A
    /// bound name may be replaced, but only by one that means nothing else here.
    fn renaming(
        &self,
        wanted: &Term,
        written: &Term,
        bound: &[Bound],
    ) -> Result<Result<Vec<Name>, [Term; 2]>, Stop> {
        let (original, budget): (Vec<Name>, _) = (
            bound.iter().map(|bound| bound.binder.name().clone()).collect(),
            self.types.store.budget,
        );
        let Some(difference) = first_difference(written, wanted, budget)? else {
            return Ok(Ok(original));
        };
        let is_new = |name: &&Name| {
            !wanted.free_variables().contains(name)
                && !original.contains(name)
                && self.types.look_up(name, &self.context).is_none()
        };
        let new: Vec<&Name> =
            written.free_variables().iter().filter(is_new).take(bound.len()).collect();
        let mut namings = vec![original.clone()];
        for index in 0..original.len() {
            let with = |names: &Vec<Name>, name: &Name| {
                [&names[..index], std::slice::from_ref(name), &names[index + 1..]].concat()
            };
            let more: Vec<_> = namings
                .iter()
                .flat_map(|names| {
                    new.iter().filter(|name| !names.contains(name)).map(|name| with(names, name))
                })
                .collect();
            namings.extend(more);
        }
        for names in namings.into_iter().skip(1) {
            let variable = |index: usize| Term::synthetic(Kind::Var(names[index].clone()));
            let renamed = close(
                wanted,
                |name| Ok(original.iter().position(|old| old == name).map(variable)),
                budget,
            )?;
            if first_difference(written, &renamed, budget)?.is_none() {
                return Ok(Ok(names));
            }
        }
        Ok(Err(difference))
    }

    /// Whether `assumption` gives a bound name its type, or for `let` a generalisation of that.
    fn gives(&mut self, assumption: &Assumption, bound: &Bound) -> Result<bool, Stop> {
        let (instance, unknowns) = self.types.instance(assumption);
        let may_generalise = bound.is_let && self.types.predefined.discipline() == Discipline::Poly;
        if !self.types.solver.admits([instance, bound.ty], &mut self.types.store)? {
            return Ok(false);
        }
        if unknowns.is_empty() || !may_generalise {
            return Ok(unknowns.is_empty());
        }
        // Each quantified variable must stand for a variable of its own, which nothing else fixes.
        let used = self
            .term
            .free_variables()
            .iter()
            .filter_map(|name| self.types.look_up(name, &self.context));
        let mut fixed = Vec::new();
        for Assumption { quantified, ty, .. } in
            used.chain([assumption.clone()]).collect::<Vec<_>>()
        {
            fixed.extend(
                ty.variables()
                    .filter(|name| !quantified.contains(name))
                    .map(|name| self.types.store.add(TypeNode::Var(name.clone()))),
            );
        }
        let TreeTypes { store, solver, named, .. } = &mut *self.types;
        for name in annotation_variables(self.term).filter(|_| !self.standing.is_on_chain) {
            if let Some(&unknown) = named.get(&(self.standing.link, name.clone())) {
                let meaning = store.resolve(unknown, &solver.solution)?;
                fixed.extend(store.parts(meaning)?);
            }
        }
        for unknown in unknowns {
            let meaning = store.resolve(unknown, &solver.solution)?;
            if !matches!(store.node(meaning), TypeNode::Var(_)) || fixed.contains(&meaning) {
                return Ok(false);
            }
            fixed.push(meaning);
        }
        Ok(true)
    }

    /// A premise's context is this line's with what the rule binds, less any names that it does not use.
    fn check_context(
        &mut self,
        inner: &Bindings,
        term: &Term,
        names: &[Name],
        bound: &[Bound],
    ) -> Result<(), Refusal> {
        let number = self.above.taken;
        if let Some(rest) = inner.rest.filter(|_| self.context.rest.is_none()) {
            return Err(Objection::InventedContext { number, name: rest.clone() }.into());
        }
        let unlisted = term.free_variables().iter().filter(|name| inner.get(name).is_none());
        for name in inner.names.iter().copied().chain(unlisted) {
            let (mut hidden, outer) = (inner.all(name), self.context.all(name).to_vec());
            let mut binders =
                names.iter().zip(bound).filter(|(other, _)| *other == name).map(|(_, bound)| bound);
            let written = hidden.split_off_first().map(|&written| written.clone());
            let wrong = |wanted, written| {
                Err(Objection::Context { number, name: name.clone(), wanted, written }.into())
            };
            let mut outer = outer.iter();
            if let Some(binder) = binders.next() {
                if !written.as_ref().map_or(Ok(false), |written| self.gives(written, binder))? {
                    let ty = match &written {
                        Some(general) if !general.quantified.is_empty() && !binder.is_let => {
                            general.ty.clone()
                        }
                        _ => self.types.shown(binder.ty)?,
                    };
                    return wrong(
                        Some(Assumption { name: name.clone(), quantified: Vec::new(), ty }),
                        written,
                    );
                }
            } else {
                let (wanted, found) =
                    (self.types.look_up(name, &self.context), self.types.look_up(name, inner));
                let is_same = wanted
                    .as_ref()
                    .zip(found.as_ref())
                    .map_or(wanted.is_none() && found.is_none(), |(a, b)| is_same_scheme(a, b));
                if !is_same {
                    return wrong(wanted, written);
                }
                outer.next();
            }
            // In the pattern `x :: x`, the head hides the tail.
            if let (Some(tail), Some(second)) = (binders.next(), hidden.first())
                && self.gives(second, tail)?
            {
                hidden = &hidden[1..];
            }
            if let Some(&invented) =
                hidden.iter().find(|binding| !outer.any(|older| is_same_scheme(binding, older)))
            {
                return wrong(None, Some(invented.clone()));
            }
        }
        Ok(())
    }
}

/// The type variables that the annotations of a `let`'s name and right side mention.
fn annotation_variables(definition: &Term) -> impl Iterator<Item = &Name> {
    let parts = definition.kind().children()[0].subterms().chain([definition]);
    parts.filter_map(Term::annotation).flat_map(Type::variables)
}

impl<'a> Premises<'a> for TypedLine<'a, '_> {
    type Error = Refusal;

    fn store(&mut self) -> &mut Store<'a> {
        &mut self.types.store
    }

    fn premise(&mut self, wanted: &Term, bound: &[Bound]) -> Result<TypeIndex, Refusal> {
        let (judge, position) = (self.types.judge, self.above.next(wanted)?);
        self.above.taken += 1;
        let number = self.above.taken;
        let Statement::HasType { context, term, ty } = &judge.tree.lines[position].statement else {
            return Err(Objection::OtherJudgement { number, wanted: wanted.clone() }.into());
        };
        let inner = Bindings::new(context, self.types.direction).map_err(|_| Refusal::Elsewhere)?;
        let names = self.renaming(wanted, term, bound)?.map_err(|difference| {
            let part = difference[0].clone();
            judge.unless_undefined(
                &part,
                Objection::WrongPremise {
                    number,
                    wanted: wanted.clone(),
                    written: term.clone(),
                    difference,
                },
            )
        })?;
        // The list decides the types of a pattern's names. If it is no list, the conclusion says so.
        if let ([_, tail], [list, ..]) = (bound, &self.premise_types[..]) {
            self.types.conflict([*list, tail.ty])?;
        }
        self.check_context(&inner, term, &names, bound)?;
        let ty = self.types.rigid(ty);
        self.premise_types.push(ty);
        Ok(ty)
    }

    fn variable(&mut self, term: &Term, name: &Name) -> Result<TypeIndex, Refusal> {
        let lacking =
            || self.types.judge.unless_undefined(term, Objection::NotInContext(name.clone()));
        let assumption = self.types.look_up(name, &self.context).ok_or_else(lacking)?;
        Ok(self.types.instance(&assumption).0)
    }

    fn written(&mut self, ty: &Type) -> TypeIndex {
        let TreeTypes { store, named, .. } = &mut *self.types;
        store.import(ty, |store, name| {
            Some(*named.entry((self.standing.link, name.clone())).or_insert_with(|| store.fresh()))
        })
    }
}
