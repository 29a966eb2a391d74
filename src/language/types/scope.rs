//! The types of the definitions in scope, and the discipline that they were inferred under.

use std::rc::Rc;

use super::{TypeError, Unannotated};
use crate::language::syntax::Assumption;
use crate::language::term::{Kind, Name, PersistentMap, Span, Term, Type};

/// Which programs have a type. Each is stricter than the one before.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd)]
pub enum Discipline {
    /// A name from `let` can be used at several types.
    #[default]
    Poly,
    /// Nothing is generalised.
    Mono,
    /// The same, and each parameter, `fix` and `Nil` must say its type.
    Annotated,
}

/// What the variables in a name's type mean.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Generality {
    /// Any type, anew at each use.
    General,
    /// Unknowns, which all such definitions share, and which later ones may decide.
    Shared,
    /// Unknowns, which the given context and the annotations share.
    Given,
}

/// Why a definition has no type. That is an error only where the definition is used.
pub struct Untypable {
    /// The definition that is at fault: this one, or one that it uses.
    pub culprit: Name,
    pub error: TypeError,
}

/// The type of a phrase.
pub struct Principal {
    pub ty: Type,
    /// The earlier definitions whose unknowns it may have decided, with their types now.
    pub refined: Vec<(Name, Type)>,
}

#[derive(Clone, Default)]
pub struct TypeScope {
    types: PersistentMap<Name, Result<Type, Rc<Untypable>>>,
    /// The names whose types are not general.
    special: PersistentMap<Name, Generality>,
    discipline: Discipline,
    /// The names of `--given`, leftmost last.
    given: Vec<Name>,
}

impl TypeScope {
    /// The same definitions, with later phrases under `discipline`.
    pub fn under(self, discipline: Discipline) -> TypeScope {
        TypeScope { discipline, ..self }
    }

    pub fn discipline(&self) -> Discipline {
        self.discipline
    }

    pub fn get(&self, name: &Name) -> Option<&Type> {
        self.types.get(name)?.as_ref().ok()
    }

    pub(super) fn names(&self) -> impl Iterator<Item = &Name> {
        self.types.keys()
    }

    pub(super) fn look_up(
        &self,
        name: &Name,
        span: Span,
    ) -> Result<(&Type, Generality), TypeError> {
        match self.types.get(name) {
            Some(Ok(ty)) => {
                Ok((ty, self.special.get(name).copied().unwrap_or(Generality::General)))
            }
            Some(Err(cause)) => {
                Err(TypeError::UsesUntypable { name: name.clone(), span, cause: cause.clone() })
            }
            None => Err(TypeError::Unbound { name: name.clone(), span }),
        }
    }

    /// The names in the context of a whole derivation: those given, and the definitions that it uses.
    pub(super) fn context_of(&self, term: &Term) -> Vec<Name> {
        let mut used: Vec<&Name> =
            term.free_variables().iter().filter(|name| !self.given.contains(name)).collect();
        used.sort_by_key(|name| name.as_str());
        self.given.iter().rev().chain(used).cloned().collect()
    }

    /// A definition as a typing context lists it.
    pub fn assumption(&self, name: &Name) -> Option<Assumption> {
        let ty = self.get(name)?.clone();
        let is_general = !self.special.contains_key(name);
        let quantified = if is_general { ty.variables().cloned().collect() } else { Vec::new() };
        Some(Assumption { name: name.clone(), quantified, ty })
    }

    pub(super) fn names_that_are(&self, generality: Generality) -> impl Iterator<Item = &Name> {
        self.special.iter().filter(move |(_, kind)| **kind == generality).map(|(name, _)| name)
    }

    pub(super) fn given_types(&self) -> impl Iterator<Item = &Type> {
        self.names_that_are(Generality::Given).filter_map(|name| self.get(name))
    }

    /// Gives `name` a type that is general in all its variables.
    pub fn assume(&mut self, name: &Name, ty: Type) {
        self.types.insert(name.clone(), Ok(ty));
        if !self.special.is_empty() {
            self.special.remove(name);
        }
    }

    /// Adds to the context that `--given` gives. With a quantifier, a type is general.
    pub fn give(&mut self, Assumption { name, quantified, ty }: Assumption) {
        self.assume(&name, ty);
        self.given.retain(|other| *other != name);
        self.given.push(name.clone());
        if quantified.is_empty() {
            self.special.insert(name, Generality::Given);
        }
    }

    /// Records the outcome of inference for a definition.
    pub fn define(&mut self, name: &Name, outcome: Result<Principal, TypeError>) {
        match outcome {
            Ok(Principal { ty, refined }) => {
                let is_general = self.discipline == Discipline::Poly;
                for (name, ty) in refined.into_iter().chain([(name.clone(), ty)]) {
                    let is_shared = !is_general && ty.variables().next().is_some();
                    self.assume(&name, ty);
                    if is_shared {
                        self.special.insert(name, Generality::Shared);
                    }
                }
            }
            Err(TypeError::UsesUntypable { cause, .. }) => {
                self.types.insert(name.clone(), Err(cause));
            }
            Err(error) => {
                let cause = Rc::new(Untypable { culprit: name.clone(), error });
                self.types.insert(name.clone(), Err(cause));
            }
        }
    }

    /// The annotation that the discipline wants on the root of `term`, if that lacks it.
    pub fn missing_annotation(&self, term: &Term) -> Option<Unannotated> {
        match term.kind() {
            _ if self.discipline != Discipline::Annotated => None,
            Kind::Nil(None) => Some(Unannotated::Nil(term.span())),
            Kind::Lambda(x, _) if x.annotation().is_none() && !x.is_from_let() => {
                Some(Unannotated::Parameter(x.clone()))
            }
            Kind::Fix(f, body) if f.annotation().is_none() => {
                // `fun rec` says the type in pieces: that of each parameter, and of the result.
                let mut result = body;
                while let Kind::Lambda(_, inner) = result.kind() {
                    result = inner;
                }
                match result.kind() {
                    Kind::Annotated(..) if body.is_lambda() => None,
                    _ if body.span() == term.span() => Some(Unannotated::Result(f.clone())),
                    _ => Some(Unannotated::Fix(f.clone())),
                }
            }
            _ => None,
        }
    }
}
