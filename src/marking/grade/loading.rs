//! Loads a submission: reads all its programs, and evaluates their definitions in one session.

use std::path::PathBuf;

use rustc_hash::{FxHashMap, FxHashSet};

use super::definitions::{ReadOptions, SubmittedDefinition, SubmittedProgram};
use super::order::{DefinitionId, dependency_order};
use super::scope::{Reach, Scope};
use crate::language::limits::Budget;
use crate::language::syntax::{Definition, Language, Phrase};
use crate::language::term::{Binder, Kind, Name, Term};
use crate::program::Known;
use crate::render::messages::findings;
use crate::session::{Work, run};

/// What was found while a submission was loaded.
#[derive(Default)]
pub struct LoadSummary {
    /// Whether any of its programs could be read.
    pub was_read: bool,
    /// Whether some text could not be read.
    pub has_unread_text: bool,
    /// The full paths of the files that were read.
    pub files: FxHashSet<PathBuf>,
    /// A note for each name that the checks reach, and for which no file is the clear choice.
    pub conflicts: Vec<String>,
    /// Words for each part that no check reaches.
    pub unused: Vec<String>,
    /// The names that it defines.
    pub names: Vec<Name>,
    /// The names that the checks reach, and that it does not define.
    pub missing_names: Vec<Name>,
}

/// Makes the definitions of the programs at `paths`. One that fails is reported, and the rest go on.
/// `wanted_names` are those that the checks will take from the submission.
pub fn load_submission(
    work: &mut Work,
    paths: &[PathBuf],
    options: &ReadOptions,
    wanted_names: &[Name],
) -> LoadSummary {
    let mut programs: Vec<SubmittedProgram> =
        paths.iter().map(|path| SubmittedProgram::read(work, path, options)).collect();
    for (program, path) in programs.iter_mut().zip(paths) {
        if paths.iter().filter(|other| other.file_name() == path.file_name()).count() > 1 {
            program.name = path.display().to_string();
        }
    }
    let was_read = programs.iter().any(|program| program.was_read);
    let has_unread_text = programs.iter().any(|program| program.has_unread_text);
    remove_loaded_programs(&mut programs);
    let scope = Scope::of(&programs);
    let reach = scope.reach(wanted_names);
    let mut missing_names: Vec<Name> = reach.shared_names.iter().cloned().collect();
    missing_names.retain(|name| !scope.providers.contains_key(name));
    missing_names.sort_by(|one, other| one.as_str().cmp(other.as_str()));
    let summary = LoadSummary {
        was_read,
        has_unread_text,
        files: programs.iter().flat_map(|program| program.files.clone()).collect(),
        conflicts: conflicts(&programs, &scope, &reach, &work.budget),
        unused: unused_parts(&programs, &scope, &reach, &work.budget),
        names: scope.names.clone(),
        missing_names,
    };
    define_all(work, &programs, &scope);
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

fn conflicts(
    programs: &[SubmittedProgram],
    scope: &Scope,
    reach: &Reach,
    budget: &Budget,
) -> Vec<String> {
    let mut notes = Vec::new();
    for name in scope.names.iter().filter(|name| reach.shared_names.contains(name)) {
        if let Some(rival) = scope.rival(name, budget) {
            let provider = &programs[scope.providers[name].program];
            notes.push(findings::conflict(name, &programs[rival.program].name, &provider.name));
        }
    }
    notes
}

fn unused_parts(
    programs: &[SubmittedProgram],
    scope: &Scope,
    reach: &Reach,
    budget: &Budget,
) -> Vec<String> {
    let mut parts = Vec::new();
    for (number, program) in programs.iter().enumerate() {
        for (index, submitted) in program.definitions.iter().enumerate() {
            let id = DefinitionId { program: number, index };
            let provider = scope.providers[submitted.name()];
            let is_copy_of_used =
                reach.definitions.contains(&provider) && scope.are_alike(id, provider, budget);
            if !reach.definitions.contains(&id) && !is_copy_of_used {
                parts.push(findings::definition_in(submitted.name(), &program.name));
            }
        }
        if program.has_unnamed_answer {
            parts.push(findings::expression_in(&program.name));
        }
    }
    parts
}

/// All the programs share one session, and two of them may define the same name. So each such
/// definition is also kept under a private name, from which it is restored when it is needed.
fn define_all(work: &mut Work, programs: &[SubmittedProgram], scope: &Scope) {
    let mut current: FxHashMap<Name, DefinitionId> = FxHashMap::default();
    for id in dependency_order(programs, &scope.providers) {
        let submitted = id.get(programs);
        for name in submitted.definition.value.free_variables().iter() {
            if let Some(meant) = scope.meaning(name, id) {
                restore(work, name, meant, &mut current);
            }
        }
        let name = submitted.name();
        if define(work, submitted) && scope.candidates(name).len() > 1 {
            copy(work, name, &private_name(name, id));
            current.insert(name.clone(), id);
        }
    }
    for name in &scope.names {
        restore(work, name, scope.providers[name], &mut current);
    }
}

fn private_name(name: &Name, id: DefinitionId) -> Name {
    Name::new(&format!("{name}#{}.{}", id.program, id.index))
}

fn restore(
    work: &mut Work,
    name: &Name,
    meant: DefinitionId,
    current: &mut FxHashMap<Name, DefinitionId>,
) {
    if current.get(name).is_some_and(|id| *id != meant)
        && copy(work, &private_name(name, meant), name)
    {
        current.insert(name.clone(), meant);
    }
}

/// Says whether `from` is defined.
fn copy(work: &mut Work, from: &Name, to: &Name) -> bool {
    if !work.session.workspace().defines(from) {
        return false;
    }
    let value = Term::synthetic(Kind::Var(from.clone()));
    let span = value.span();
    let definition = Definition { binder: Binder::written(to.clone(), None, span), value, span };
    run::alone(work, &Phrase::Definition(definition)).is_ok()
}

/// Says whether it succeeded.
fn define(
    work: &mut Work,
    SubmittedDefinition { definition, chain }: &SubmittedDefinition,
) -> bool {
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
    if let Err(error) = &outcome {
        work.report(error);
    }
    outcome.is_ok()
}
