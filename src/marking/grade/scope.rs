//! Which definition each name of a submission means, and which definitions the checks reach.
//!
//! Inside a program, a name means its latest definition there. Anywhere else it means its
//! *provider*: the definition in the file that is named for it, or else in the last file that has one.

use rustc_hash::{FxHashMap, FxHashSet};

use super::definitions::SubmittedProgram;
use super::order::DefinitionId;
use crate::language::limits::Budget;
use crate::language::term::{Name, alpha_equivalent};

pub struct Scope<'a> {
    programs: &'a [SubmittedProgram],
    /// For each program, the indices of each name's definitions, in order.
    indices: Vec<FxHashMap<&'a Name, Vec<usize>>>,
    pub providers: FxHashMap<Name, DefinitionId>,
    /// The names that have a provider, in the order of the programs.
    pub names: Vec<Name>,
}

/// What the checks use of a submission.
#[derive(Default)]
pub struct Reach {
    pub definitions: FxHashSet<DefinitionId>,
    /// The names that are taken from their providers, or that have none.
    pub shared_names: FxHashSet<Name>,
}

impl<'a> Scope<'a> {
    pub fn of(programs: &'a [SubmittedProgram]) -> Scope<'a> {
        let mut scope = Scope {
            programs,
            indices: Vec::new(),
            providers: FxHashMap::default(),
            names: Vec::new(),
        };
        for (number, program) in programs.iter().enumerate() {
            let mut indices: FxHashMap<&Name, Vec<usize>> = FxHashMap::default();
            for (index, submitted) in program.definitions.iter().enumerate() {
                indices.entry(submitted.name()).or_default().push(index);
                scope.offer(submitted.name(), DefinitionId { program: number, index });
            }
            scope.indices.push(indices);
        }
        scope
    }

    /// Makes `id` the provider of `name`, unless an earlier file is more closely named for it.
    fn offer(&mut self, name: &Name, id: DefinitionId) {
        let likeness = |id: DefinitionId| self.programs[id.program].likeness_to(name);
        match self.providers.get(name) {
            Some(&earlier) if likeness(earlier) > likeness(id) => return,
            Some(_) => {}
            None => self.names.push(name.clone()),
        }
        self.providers.insert(name.clone(), id);
    }

    /// The definition that `name` means inside the definition `user`.
    pub fn meaning(&self, name: &Name, user: DefinitionId) -> Option<DefinitionId> {
        let provider = self.providers.get(name).filter(|id| id.program != user.program);
        self.earlier_in_program(name, user).or(provider.copied())
    }

    fn earlier_in_program(&self, name: &Name, user: DefinitionId) -> Option<DefinitionId> {
        let indices = self.indices[user.program].get(name)?;
        let earlier = &indices[..indices.partition_point(|&index| index < user.index)];
        Some(DefinitionId { program: user.program, index: *earlier.last()? })
    }

    /// The last definition of `name` in each program that has one.
    pub fn candidates(&self, name: &Name) -> Vec<DefinitionId> {
        let mut candidates = Vec::new();
        for (program, indices) in self.indices.iter().enumerate() {
            if let Some(&index) = indices.get(name).and_then(|indices| indices.last()) {
                candidates.push(DefinitionId { program, index });
            }
        }
        candidates
    }

    /// A different definition of `name` that has as good a claim as its provider.
    pub fn rival(&self, name: &Name, budget: &Budget) -> Option<DefinitionId> {
        let provider = *self.providers.get(name)?;
        let likeness = |id: DefinitionId| self.programs[id.program].likeness_to(name);
        self.candidates(name).into_iter().find(|&other| {
            likeness(other) == likeness(provider) && !self.are_alike(other, provider, budget)
        })
    }

    pub fn are_alike(&self, one: DefinitionId, other: DefinitionId, budget: &Budget) -> bool {
        let value = |id: DefinitionId| &id.get(self.programs).definition.value;
        one == other || alpha_equivalent(value(one), value(other), budget) == Ok(true)
    }

    /// All that checks which use `names` can reach.
    pub fn reach(&self, names: &[Name]) -> Reach {
        let mut reach = Reach::default();
        reach.shared_names.extend(names.iter().cloned());
        let mut pending: Vec<DefinitionId> =
            names.iter().filter_map(|name| self.providers.get(name).copied()).collect();
        while let Some(id) = pending.pop() {
            if !reach.definitions.insert(id) {
                continue;
            }
            for name in id.get(self.programs).definition.value.free_variables().iter() {
                if self.earlier_in_program(name, id).is_none() {
                    reach.shared_names.insert(name.clone());
                }
                pending.extend(self.meaning(name, id));
            }
        }
        reach
    }
}
