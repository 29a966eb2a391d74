//! Loads a submission: reads all its programs, and evaluates their definitions in one session.

use std::path::PathBuf;

use rustc_hash::FxHashMap;

use super::definitions::{ReadOptions, SubmittedDefinition, SubmittedProgram};
use super::order::{DefinitionId, dependency_order};
use crate::language::limits::Budget;
use crate::language::syntax::{Language, Phrase};
use crate::language::term::{Name, alpha_equivalent};
use crate::render::messages::findings;
use crate::session::{Work, run};

/// What was found while a submission was loaded.
#[derive(Default)]
pub struct LoadSummary {
    /// Whether any of its programs could be read.
    pub was_read: bool,
    /// Whether some text could not be read.
    pub has_unread_text: bool,
    /// A note for each name that two programs define differently.
    pub conflicts: Vec<String>,
    /// The names that it defines.
    pub names: Vec<Name>,
}

/// Makes the definitions of the programs at `paths`. One that fails is reported, and the rest go on.
pub fn load_submission(work: &mut Work, paths: &[PathBuf], options: &ReadOptions) -> LoadSummary {
    let mut programs: Vec<SubmittedProgram> =
        paths.iter().map(|path| SubmittedProgram::read(work, path, options)).collect();
    let mut summary = LoadSummary {
        was_read: programs.iter().any(|program| program.was_read),
        has_unread_text: programs.iter().any(|program| program.has_unread_text),
        ..LoadSummary::default()
    };
    remove_loaded_programs(&mut programs);
    let providers = choose_providers(&programs, &mut summary, &work.budget);

    let mut last_defined_by: FxHashMap<&Name, usize> = FxHashMap::default();
    for id in dependency_order(&programs, &providers) {
        let submitted = id.get(&programs);
        last_defined_by.insert(submitted.name(), id.program);
        define(work, submitted);
    }
    // A provider that was needed early may have been hidden since, so it is defined again.
    for name in &summary.names {
        let provider = providers[name];
        if last_defined_by[name] != provider.program {
            define(work, provider.get(&programs));
        }
    }
    summary
}

/// A program that another one loads counts only at that `#load`, so the other may redefine its names.
fn remove_loaded_programs(programs: &mut Vec<SubmittedProgram>) {
    for index in (0..programs.len()).rev() {
        let Some(path) = &programs[index].path else { continue };
        let mut others = (0..programs.len()).filter(|&other| other != index);
        if others.any(|other| programs[other].files.contains(path)) {
            programs.remove(index);
        }
    }
}

/// The definition that counts for each name, which is the last one in the last program that has one.
/// The names, and the conflicts between programs, are added to `summary`.
fn choose_providers(
    programs: &[SubmittedProgram],
    summary: &mut LoadSummary,
    budget: &Budget,
) -> FxHashMap<Name, DefinitionId> {
    let mut providers = FxHashMap::default();
    for (number, program) in programs.iter().enumerate() {
        for index in unshadowed_definitions(program) {
            let id = DefinitionId { program: number, index };
            let name = id.get(programs).name();
            let Some(earlier) = providers.insert(name.clone(), id) else {
                summary.names.push(name.clone());
                continue;
            };
            let old = &earlier.get(programs).definition.value;
            let new = &id.get(programs).definition.value;
            if alpha_equivalent(old, new, budget) != Ok(true) {
                let other = &programs[earlier.program];
                summary.conflicts.push(findings::conflict(name, &other.name, &program.name));
            }
        }
    }
    providers
}

/// The index of the last definition of each name in `program`, in order.
fn unshadowed_definitions(program: &SubmittedProgram) -> Vec<usize> {
    let mut last = FxHashMap::default();
    for (index, submitted) in program.definitions.iter().enumerate() {
        last.insert(submitted.name(), index);
    }
    let mut indices: Vec<usize> = last.into_values().collect();
    indices.sort_unstable();
    indices
}

fn define(work: &mut Work, SubmittedDefinition { definition, chain }: &SubmittedDefinition) {
    let mut outcome = run::alone(work, &Phrase::Definition(definition.clone()));
    // In the typed calculus, a link may get its type only from how the rest of its chain uses it.
    if outcome.is_err()
        && work.language() == Language::Typed
        && let Some(chain) = chain
    {
        let links = work.session.runner(&work.budget).links_to_keep(chain);
        if let Some(link) = links.iter().find(|link| link.span == definition.span) {
            outcome = run::alone(work, &Phrase::Definition(link.clone()));
        }
    }
    if let Err(error) = outcome {
        work.report(&error);
    }
}
