//! Judging a line `Γ ⊢ e : T`. The variables in the types that were written are rigid, and those
//! that a rule or an annotation brings are unknowns to solve for.

use rustc_hash::FxHashMap;

use super::read::{Claim, Says, Typed};
use super::{Refusal, Verifier, Written};
use crate::language::limits::Stop;
use crate::language::outcome::Rule;
use crate::language::syntax::Assumption;
use crate::language::term::{Kind, Name, Term, Type, TypeIndex, TypeNode, close, first_difference};
use crate::language::types::constraints::{Bound, Premises, Solver, Store, apply};
use crate::language::types::{Discipline, TypeScope};
use crate::render::messages::verdicts::Objection;
use crate::render::rule_names;

struct Judge<'a> {
    store: Store<'a>,
    solver: Solver,
    definitions: &'a TypeScope,
    term: &'a Term,
    context: &'a [Assumption],
    written: Written<'a>,
    /// The unknowns that annotations name.
    named: FxHashMap<Name, TypeIndex>,
    /// The type of each premise so far.
    premise_types: Vec<TypeIndex>,
}

impl Verifier<'_> {
    pub(super) fn typing(
        &self,
        claim: &Claim,
        typed: &Typed,
        premises: &[&Claim],
    ) -> Result<(), Refusal> {
        let definitions = self.types.as_ref().ok_or(Objection::NoTypes)?;
        let rule = rule_names::typing(Rule::of(&claim.term), self.dialect.language);
        claim.check_rule(rule)?;
        if let Some(error) = definitions.missing_annotation(&claim.term) {
            return Err(Objection::Unannotated(error).into());
        }
        let mut store = Store::new(self.budget);
        // Written variables take their names first, so that no unknown can.
        for claim in premises.iter().copied().chain([claim]) {
            if let Says::Type(Typed { context, ty }) = &claim.says {
                context
                    .iter()
                    .map(|own| &own.ty)
                    .chain([ty])
                    .for_each(|ty| _ = store.import(ty, |_, _| None));
            }
        }
        let mut judge = Judge {
            store,
            solver: Solver::default(),
            definitions,
            term: &claim.term,
            context: &typed.context,
            written: Written { premises, taken: 0 },
            named: FxHashMap::default(),
            premise_types: Vec::new(),
        };
        let conclusion = apply(&claim.term, &mut judge)?;
        judge.written.finish(rule)?;
        for constraint in conclusion.constraints {
            if let Some(sides) = judge.conflict(constraint)? {
                let number = judge.premise_types.iter().rposition(|ty| constraint.contains(ty));
                let is_left =
                    number.is_none_or(|index| judge.premise_types[index] == constraint[0]);
                let [written, wanted] = if is_left {
                    sides
                } else {
                    let [a, b] = sides;
                    [b, a]
                };
                return Err(Objection::PremiseType { rule, wanted, written }.into());
            }
        }
        if let Some(compared) = conclusion
            .compared
            .filter(|&ty| !matches!(judge.store.node(ty), TypeNode::Int | TypeNode::Bool))
        {
            return Err(Objection::NoEquality(judge.store.export(compared)?).into());
        }
        let claimed = judge.rigid(&typed.ty);
        match judge.conflict([conclusion.ty, claimed])? {
            Some([wanted, written]) => Err(Objection::Type { rule, wanted, written }.into()),
            None => Ok(()),
        }
    }
}

impl Judge<'_> {
    fn rigid(&mut self, ty: &Type) -> TypeIndex {
        self.store.import(ty, |_, _| None)
    }

    /// The two sides as they stood, if they cannot be made equal.
    fn conflict(&mut self, sides: [TypeIndex; 2]) -> Result<Option<[Type; 2]>, Stop> {
        let [left, right] = self.solver.current(sides, &mut self.store)?;
        if self.solver.admits(sides, &mut self.store)? {
            return Ok(None);
        }
        Ok(Some([self.store.export(left)?, self.store.export(right)?]))
    }

    /// What `context` says of `name`, or else its definition.
    fn look_up(&self, name: &Name, context: &[Assumption]) -> Option<Assumption> {
        context
            .iter()
            .rfind(|own| own.name == *name)
            .cloned()
            .or_else(|| self.definitions.assumption(name))
    }

    /// Its type with an unknown for each quantified variable, and those unknowns.
    fn instance(&mut self, assumption: &Assumption) -> (TypeIndex, Vec<TypeIndex>) {
        let unknowns: FxHashMap<&Name, TypeIndex> =
            assumption.quantified.iter().map(|name| (name, self.store.fresh())).collect();
        (
            self.store.import(&assumption.ty, |_, name| unknowns.get(name).copied()),
            unknowns.into_values().collect(),
        )
    }

    /// Its type with the quantified variables numbered, so that their names do not matter.
    fn canonical(&mut self, assumption: &Assumption) -> TypeIndex {
        let mut numbers = FxHashMap::default();
        self.store.import(&assumption.ty, |store, name| {
            let count = numbers.len();
            let number = *numbers
                .entry(assumption.quantified.iter().find(|own| *own == name)?)
                .or_insert(count);
            Some(store.add(TypeNode::Var(Name::new(&number.to_string()))))
        })
    }

    /// The names that `written` has for the `bound` ones, if it is `wanted` apart from those.
    fn renaming(
        &self,
        wanted: &Term,
        written: &Term,
        bound: &[Bound],
    ) -> Result<Option<Vec<Name>>, Stop> {
        let own: Vec<Name> = bound.iter().map(|bound| bound.binder.name().clone()).collect();
        let new = written
            .free_variables()
            .iter()
            .filter(|name| !self.term.free_variables().contains(name));
        let new: Vec<&Name> = new.take(bound.len()).collect();
        let mut namings = vec![own.clone()];
        for index in 0..own.len() {
            let with = |names: &Vec<Name>, name: &Name| {
                [&names[..index], std::slice::from_ref(name), &names[index + 1..]].concat()
            };
            namings.extend(
                namings
                    .iter()
                    .flat_map(|names| new.iter().map(|name| with(names, name)))
                    .collect::<Vec<_>>(),
            );
        }
        for names in namings {
            let renamed = |name: &Name| {
                Ok(own
                    .iter()
                    .position(|own| own == name)
                    .map(|index| Term::synthetic(Kind::Var(names[index].clone()))))
            };
            let renamed = close(wanted, renamed, self.store.budget)?;
            let are_apart = renamed.free_variables().len() == wanted.free_variables().len();
            if are_apart && first_difference(&renamed, written, self.store.budget)?.is_none() {
                return Ok(Some(names));
            }
        }
        Ok(None)
    }

    /// Whether `assumption` gives a bound name its type, or for `let` a generalisation of that.
    fn gives(&mut self, assumption: &Assumption, bound: &Bound) -> Result<bool, Stop> {
        let (instance, unknowns) = self.instance(assumption);
        let may_generalise = bound.is_let && self.definitions.discipline() == Discipline::Poly;
        if !self.solver.admits([instance, bound.ty], &mut self.store)?
            || !(may_generalise || unknowns.is_empty())
        {
            return Ok(false);
        }
        // Each quantified variable must stand for a variable of its own, which the context lacks.
        let used = self.context.iter().filter(|own| self.term.free_variables().contains(&own.name));
        let mut taken: Vec<TypeNode> = used.chain([assumption]).flat_map(|own| {
            own.ty.nodes().iter().filter(|node| matches!(node, TypeNode::Var(name) if !own.quantified.contains(name))).cloned()
        }).collect();
        for unknown in unknowns {
            let meaning = self.store.resolve(unknown, &self.solver.solution)?;
            let node = self.store.node(meaning);
            if !matches!(node, TypeNode::Var(_)) || taken.contains(node) {
                return Ok(false);
            }
            taken.push(node.clone());
        }
        Ok(true)
    }
}

impl<'a> Premises<'a> for Judge<'a> {
    type Error = Refusal;

    fn store(&mut self) -> &mut Store<'a> {
        &mut self.store
    }

    fn premise(&mut self, wanted: &Term, bound: &[Bound]) -> Result<TypeIndex, Refusal> {
        let premise = self.written.next(wanted)?;
        let (Says::Type(typed), Some(names)) =
            (&premise.says, self.renaming(wanted, &premise.term, bound)?)
        else {
            return Err(self.written.wrong(wanted, premise).into());
        };
        let number = self.written.taken;
        let used = premise.term.free_variables();
        // The premise may leave out a name that it does not use.
        for name in used.iter().chain(names.iter().filter(|name| !used.contains(name))) {
            let listed = typed.context.iter().rfind(|own| own.name == *name).cloned();
            let (written, wanted) = match names.iter().position(|own| own == name) {
                Some(index) => match listed {
                    Some(own) if self.gives(&own, &bound[index])? => continue,
                    // That may be an outer name, which this binder hides.
                    _ if !used.contains(name)
                        && listed
                            .as_ref()
                            .is_none_or(|_| self.look_up(name, self.context).is_some()) =>
                    {
                        continue;
                    }
                    _ => {
                        let ty = self.store.resolve(bound[index].ty, &self.solver.solution)?;
                        (listed, Some(self.store.export(ty)?))
                    }
                },
                None => {
                    let [inner, outer] =
                        [&typed.context, self.context].map(|context| self.look_up(name, context));
                    if inner.as_ref().map(|own| self.canonical(own))
                        == outer.as_ref().map(|own| self.canonical(own))
                    {
                        continue;
                    }
                    (inner, outer.map(|own| own.ty))
                }
            };
            return Err(Objection::Context {
                number,
                name: name.clone(),
                wanted,
                written: written.map(|own| own.ty),
            }
            .into());
        }
        let ty = self.rigid(&typed.ty);
        self.premise_types.push(ty);
        Ok(ty)
    }

    fn variable(&mut self, _: &Term, name: &Name) -> Result<TypeIndex, Refusal> {
        let assumption = self
            .look_up(name, self.context)
            .ok_or_else(|| Objection::NotInContext(name.clone()))?;
        Ok(self.instance(&assumption).0)
    }

    fn written(&mut self, ty: &Type) -> TypeIndex {
        self.store.import(ty, |store, name| {
            Some(*self.named.entry(name.clone()).or_insert_with(|| store.fresh()))
        })
    }
}
