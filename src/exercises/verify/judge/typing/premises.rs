//! A typing rule's premises: each must be about the right term, in the right context.

use super::{TreeTypes, TypedLine};
use crate::exercises::verify::judge::contexts::{Bindings, is_same_scheme};
use crate::exercises::verify::judge::premises::Rejection;
use crate::exercises::verify::tree::Statement;
use crate::exercises::verify::verdict::Mistake;
use crate::language::limits::Stop;
use crate::language::syntax::Assumption;
use crate::language::term::{Kind, Name, Term, Type, TypeIndex, TypeNode, close, first_difference};
use crate::language::types::Discipline;
use crate::language::types::constraints::{Bound, Premises, Store};

impl<'a> Premises<'a> for TypedLine<'a, '_> {
    type Error = Rejection;

    fn store(&mut self) -> &mut Store<'a> {
        &mut self.types.store
    }

    fn premise(&mut self, wanted: &Term, bound: &[Bound]) -> Result<TypeIndex, Rejection> {
        let (judge, position) = (self.types.judge, self.above.next(wanted)?);
        self.above.taken += 1;
        let number = self.above.taken;
        let Statement::HasType { context, term, ty } = &judge.tree.lines[position].statement else {
            return Err(Mistake::OtherJudgement { number, wanted: wanted.clone() }.into());
        };
        let inner =
            Bindings::new(context, self.types.direction).map_err(|_| Rejection::Elsewhere)?;
        let names = self.renaming(wanted, term, bound)?.map_err(|difference| {
            let part = difference[0].clone();
            judge.unless_undefined(
                &part,
                Mistake::WrongPremise {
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

    fn variable(&mut self, term: &Term, name: &Name) -> Result<TypeIndex, Rejection> {
        let lacking =
            || self.types.judge.unless_undefined(term, Mistake::NotInContext(name.clone()));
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

impl TypedLine<'_, '_> {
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
    ) -> Result<(), Rejection> {
        let number = self.above.taken;
        if let Some(rest) = inner.rest.filter(|_| self.context.rest.is_none()) {
            return Err(Mistake::InventedContext { number, name: rest.clone() }.into());
        }
        let unlisted = term.free_variables().iter().filter(|name| inner.get(name).is_none());
        for name in inner.names.iter().copied().chain(unlisted) {
            let (mut hidden, outer) = (inner.all(name), self.context.all(name).to_vec());
            let mut binders =
                names.iter().zip(bound).filter(|(other, _)| *other == name).map(|(_, bound)| bound);
            let written = hidden.split_off_first().map(|&written| written.clone());
            let wrong = |wanted, written| {
                Err(Mistake::Context { number, name: name.clone(), wanted, written }.into())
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
