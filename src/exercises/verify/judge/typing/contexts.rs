//! Checks the context of a typing's premise.
//!
//! It must be its conclusion's context with what the rule binds. It may leave out a name that its
//! term does not use, but may not add a name or change a type.
//!
//! ```text
//! y : Bool ⊢ lambda x : Int. x : Int -> Int
//!   x : Int, y : Bool ⊢ x : Int        right
//!   x : Int ⊢ x : Int                  right, since `y` is not used
//!   x : Int, z : Int ⊢ x : Int         wrong, since nothing gives `z`
//! ```

use super::bindings::{ContextBindings, is_same_scheme};
use super::line::TypingLine;
use super::types::monomorphic;
use crate::exercises::verify::judge::findings::Rejection;
use crate::exercises::verify::verdict::TypingMistake;
use crate::language::limits::Stop;
use crate::language::syntax::Assumption;
use crate::language::term::{Name, Term, Type, TypeIndex, TypeNode};
use crate::language::types::Discipline;
use crate::language::types::constraints::Bound;

impl TypingLine<'_, '_> {
    /// Checks the context `inner` of the premise that was just taken, which is about `term`.
    /// `names` are what that premise calls the `bound` names.
    pub fn check_context(
        &mut self,
        inner: &ContextBindings,
        term: &Term,
        names: &[Name],
        bound: &[Bound],
    ) -> Result<(), Rejection> {
        if let Some(rest) = inner.rest
            && self.context.rest.is_none()
        {
            let number = self.premises.taken;
            return Err(TypingMistake::InventedContext { number, name: rest.clone() }.into());
        }
        let unlisted = term.free_variables().iter().filter(|name| inner.get(name).is_none());
        for name in inner.names.iter().copied().chain(unlisted) {
            let mut binders = Vec::new();
            for (bound_name, binder) in names.iter().zip(bound) {
                if bound_name == name {
                    binders.push(binder);
                }
            }
            self.check_name(name, inner, &binders)?;
        }
        Ok(())
    }

    /// Checks all bindings of `name` in `inner`. The rule binds that name once for each of `binders`.
    fn check_name(
        &mut self,
        name: &Name,
        inner: &ContextBindings,
        binders: &[&Bound],
    ) -> Result<(), Rejection> {
        let mut hidden = inner.hidden(name);
        let Some(binder) = binders.first() else {
            self.check_inherited_binding(name, inner)?;
            return self.check_hidden_bindings(hidden, self.context.hidden(name));
        };
        self.check_new_binding(name, inner.get(name), binder)?;
        // The pattern `x :: x` binds its name twice, and the head hides the tail.
        if let [_head, tail] = binders
            && let [second, older @ ..] = hidden
            && self.fits_binder(second, tail)?
        {
            hidden = older;
        }
        self.check_hidden_bindings(hidden, self.context.all(name))
    }

    /// A name that the rule binds must have the type that the rule gives it.
    fn check_new_binding(
        &mut self,
        name: &Name,
        written: Option<&Assumption>,
        binder: &Bound,
    ) -> Result<(), Rejection> {
        if let Some(written) = written
            && self.fits_binder(written, binder)?
        {
            return Ok(());
        }
        let ty = match written {
            // Only `let` generalises, so the message asks for the same type without its `forall`.
            Some(general) if !general.quantified.is_empty() && !binder.is_let => general.ty.clone(),
            _ => self.types.for_message(binder.ty)?,
        };
        let number = self.premises.taken;
        let wanted = monomorphic(name, ty);
        Err(TypingMistake::WrongBinding { number, wanted, written: written.cloned() }.into())
    }

    /// Any other name must have the same type as in the conclusion.
    fn check_inherited_binding(
        &self,
        name: &Name,
        inner: &ContextBindings,
    ) -> Result<(), TypingMistake> {
        let number = self.premises.taken;
        let written = inner.get(name).cloned();
        match (self.types.look_up(name, &self.context), self.types.look_up(name, inner)) {
            (None, None) => Ok(()),
            (Some(wanted), Some(found)) if is_same_scheme(&wanted, &found) => Ok(()),
            (Some(wanted), _) => Err(TypingMistake::WrongBinding { number, wanted, written }),
            (None, Some(_)) => {
                Err(TypingMistake::InventedBinding { number, name: name.clone(), written })
            }
        }
    }

    /// The `hidden` bindings of a name must be some of its `outer` ones, in the same order.
    fn check_hidden_bindings(
        &self,
        hidden: &[&Assumption],
        outer: &[&Assumption],
    ) -> Result<(), Rejection> {
        let mut remaining = outer.iter();
        for &binding in hidden {
            if !remaining.any(|older| is_same_scheme(binding, older)) {
                let number = self.premises.taken;
                let name = binding.name.clone();
                let written = Some(binding.clone());
                return Err(TypingMistake::InventedBinding { number, name, written }.into());
            }
        }
        Ok(())
    }

    /// Whether `binding` has the type of `binder`, or for a `let` a generalisation of that type.
    fn fits_binder(&mut self, binding: &Assumption, binder: &Bound) -> Result<bool, Stop> {
        let instance = self.types.instantiate(binding);
        if !self.types.unify(instance.ty, binder.ty)? {
            return Ok(false);
        }
        if instance.unknowns.is_empty() {
            return Ok(true);
        }
        if !binder.is_let || self.types.predefined.discipline() != Discipline::Poly {
            return Ok(false);
        }
        // Each quantified variable must stand for a variable of its own, which nothing else fixes.
        let mut fixed = self.fixed_by_bindings(binding);
        fixed.extend(self.fixed_by_annotations()?);
        for unknown in instance.unknowns {
            let solution = self.types.resolve(unknown)?;
            let is_variable = matches!(self.types.store.node(solution), TypeNode::Var(_));
            if !is_variable || fixed.contains(&solution) {
                return Ok(false);
            }
            fixed.push(solution);
        }
        Ok(true)
    }

    /// The free type variables of `new`, and of the bindings that this line's `let` uses.
    fn fixed_by_bindings(&mut self, new: &Assumption) -> Vec<TypeIndex> {
        let used = self.term.free_variables().iter();
        let mut bindings: Vec<Assumption> =
            used.filter_map(|name| self.types.look_up(name, &self.context)).collect();
        bindings.push(new.clone());
        let mut fixed = Vec::new();
        for binding in &bindings {
            for variable in binding.ty.variables() {
                if !binding.quantified.contains(variable) {
                    fixed.push(self.types.store.add(TypeNode::Var(variable.clone())));
                }
            }
        }
        fixed
    }

    /// What the type variables in the annotations of this line's `let` stand for. Those belong to
    /// the whole link, so only a `let` that is a link itself may generalise them.
    fn fixed_by_annotations(&mut self) -> Result<Vec<TypeIndex>, Stop> {
        let mut fixed = Vec::new();
        if self.place.is_on_chain {
            return Ok(fixed);
        }
        for name in annotation_variables(self.term) {
            let key = (self.place.link, name.clone());
            if let Some(&unknown) = self.types.annotation_unknowns.get(&key) {
                let solution = self.types.resolve(unknown)?;
                fixed.extend(self.types.store.parts(solution)?);
            }
        }
        Ok(fixed)
    }
}

/// The type variables in the annotations of `x` and `e1`, where `term` is `let x = e1 in e2`.
fn annotation_variables(term: &Term) -> impl Iterator<Item = &Name> {
    let right_side = term.kind().children()[0];
    let annotated = right_side.subterms().chain([term]);
    annotated.filter_map(Term::annotation).flat_map(Type::variables)
}
