//! The types that all lines of one tree share: their unknowns, and what is known of those so far.

use rustc_hash::FxHashMap;

use super::bindings::{ContextBindings, Direction};
use crate::exercises::verify::judge::Judge;
use crate::exercises::verify::tree::{Condition, ContextPart, Line};
use crate::language::limits::Stop;
use crate::language::syntax::Assumption;
use crate::language::term::{Name, Type, TypeIndex, TypeNode};
use crate::language::types::TypeScope;
use crate::language::types::constraints::{Solver, Store};

pub struct TreeTypes<'a> {
    pub judge: &'a Judge<'a>,
    pub predefined: &'a TypeScope,
    pub direction: Direction,
    pub store: Store<'a>,
    solver: Solver,
    /// The unknown that each type variable of an annotation stands for, in each link.
    pub annotation_unknowns: FxHashMap<(usize, Name), TypeIndex>,
    /// What side conditions such as `Γ(x) = Int` say about an arbitrary `Γ`.
    assumed: FxHashMap<Name, Assumption>,
}

/// A binding's type, with a new unknown for each of its quantified variables.
pub struct SchemeInstance {
    pub ty: TypeIndex,
    pub unknowns: Vec<TypeIndex>,
}

impl<'a> TreeTypes<'a> {
    pub fn new(judge: &'a Judge<'a>, predefined: &'a TypeScope, direction: Direction) -> Self {
        TreeTypes {
            judge,
            predefined,
            direction,
            store: Store::new(judge.budget),
            solver: Solver::default(),
            annotation_unknowns: FxHashMap::default(),
            assumed: FxHashMap::default(),
        }
    }

    /// Takes in a line before any is checked. This reserves the names of its type variables, and
    /// keeps what its side conditions say about `Γ`.
    pub fn register(&mut self, context: &[ContextPart], ty: &Type, conditions: &[&Line]) {
        self.reserve_variables(ty);
        for part in context {
            if let ContextPart::Binding(binding) = part {
                self.reserve_variables(&binding.ty);
            }
        }
        for condition in conditions.iter().filter_map(|line| line.condition()) {
            match condition {
                Condition::LooksUp { name, ty, .. } => {
                    self.reserve_variables(ty);
                    self.assume(name, ty, context);
                }
                Condition::SameType([left, right]) => {
                    self.reserve_variables(left);
                    self.reserve_variables(right);
                }
                Condition::Compares { .. } | Condition::OperatorAmong { .. } => {}
            }
        }
    }

    /// Makes sure that no unknown gets the name of a variable in `ty`.
    fn reserve_variables(&mut self, ty: &Type) {
        for variable in ty.variables() {
            self.store.add(TypeNode::Var(variable.clone()));
        }
    }

    /// Believes the first claim about the type of `name`, if `context` leaves that to its `Γ`.
    fn assume(&mut self, name: &Name, ty: &Type, context: &[ContextPart]) {
        let Ok(bindings) = ContextBindings::new(context, self.direction) else { return };
        if bindings.rest.is_some() && bindings.get(name).is_none() {
            self.assumed.entry(name.clone()).or_insert(monomorphic(name, ty.clone()));
        }
    }

    /// Looks `name` up in `context`, then in its `Γ`, and then among the predefined names.
    pub fn look_up(&self, name: &Name, context: &ContextBindings) -> Option<Assumption> {
        if let Some(binding) = context.get(name) {
            return Some(binding.clone());
        }
        if context.rest.is_some()
            && let Some(assumed) = self.assumed.get(name)
        {
            return Some(assumed.clone());
        }
        self.predefined.assumption(name)
    }

    /// Stores a written type. Its variables are rigid: they stand for themselves, and are not solved for.
    pub fn rigid(&mut self, ty: &Type) -> TypeIndex {
        self.store.import(ty, |_, _| None)
    }

    /// Stores the type in an annotation, whose variables are the unknowns of this `link`.
    pub fn annotation(&mut self, ty: &Type, link: usize) -> TypeIndex {
        self.store.import(ty, |store, name| {
            let unknown = self.annotation_unknowns.entry((link, name.clone()));
            Some(*unknown.or_insert_with(|| store.fresh()))
        })
    }

    pub fn instantiate(&mut self, binding: &Assumption) -> SchemeInstance {
        let unknowns: FxHashMap<&Name, TypeIndex> =
            binding.quantified.iter().map(|name| (name, self.store.fresh())).collect();
        let ty = self.store.import(&binding.ty, |_, name| unknowns.get(name).copied());
        SchemeInstance { ty, unknowns: unknowns.into_values().collect() }
    }

    /// Solves for unknowns so that the two types are equal, and says whether that worked.
    pub fn unify(&mut self, left: TypeIndex, right: TypeIndex) -> Result<bool, Stop> {
        self.solver.admits([left, right], &mut self.store)
    }

    /// `ty` with the solved unknowns filled in.
    pub fn resolve(&mut self, ty: TypeIndex) -> Result<TypeIndex, Stop> {
        self.store.resolve(ty, &self.solver.solution)
    }

    /// `ty` as a message shows it, with `…` for each unknown that is not solved.
    pub fn for_message(&mut self, ty: TypeIndex) -> Result<Type, Stop> {
        let ty = self.resolve(ty)?;
        let dots = self.store.add(TypeNode::Var(Name::new("…")));
        let unknowns =
            self.store.parts(ty)?.into_iter().filter(|&part| self.store.is_unknown(part));
        let as_dots = unknowns.map(|unknown| (unknown, dots)).collect();
        let ty = self.store.resolve(ty, &as_dots)?;
        self.store.export(ty)
    }
}

/// The binding `name : ty`, with nothing quantified.
pub fn monomorphic(name: &Name, ty: Type) -> Assumption {
    Assumption { name: name.clone(), quantified: Vec::new(), ty }
}
