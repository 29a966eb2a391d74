//! Tells the model solutions that the checks load from their helpers.
//!
//! A submission's file of the same name replaces a model solution. It must never replace a helper,
//! or a student could write `fun sorted with l = true`. The evidence is how many checks an empty
//! submission passes with the file.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use super::checks::Checks;
use super::file_names::{is_named_like, name_key};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Model,
    Helper,
    /// It may be either. A namesake replaces it, and that submission needs attention.
    Unclear,
    /// There is no such file, so the checks mean the student's.
    Missing,
}

pub struct LoadedFile {
    pub path: PathBuf,
    pub role: Role,
}

/// What becomes of the loaded files when one submission is graded.
#[derive(Default)]
pub struct Replacement {
    /// The names of those that seem empty.
    pub hidden: BTreeSet<String>,
    /// Those among them that may have been helpers.
    pub unclear: Vec<PathBuf>,
}

/// The files that the checks load. `wanted` is the file that students were asked for, if that is known.
pub fn loaded_files(checks: &Checks, wanted: Option<&Path>) -> Vec<LoadedFile> {
    let with_all = checks.dry_run(BTreeSet::new());
    let passed_with_all = with_all.passed_lines().len();
    let (present, missing): (Vec<_>, Vec<_>) =
        with_all.loaded.into_iter().partition(|path| path.exists());
    let names = names_of(&present);

    let Survey { passing_none: helpers, only_loaded_by_others } = if passed_with_all == 0 {
        Survey { passing_none: names.clone(), ..Survey::default() }
    } else {
        survey(checks, &names)
    };
    // A model and a helper may each pass nothing without the other.
    let are_helpers_sure = passed_with_only(checks, &helpers, &names) == 0;

    let mut files = Vec::new();
    for path in present {
        let name = name_key(&path);
        let role = if wanted.is_some_and(|wanted| name_key(wanted) == name) {
            Role::Model
        } else if only_loaded_by_others.contains(&name) {
            Role::Unclear
        } else if helpers.contains(&name) {
            if are_helpers_sure || wanted.is_some() { Role::Helper } else { Role::Unclear }
        } else if passed_with_all == checks.listed.len() {
            Role::Model
        } else {
            Role::Unclear
        };
        files.push(LoadedFile { path, role });
    }
    for path in missing {
        if !names.contains(&name_key(&path)) {
            files.push(LoadedFile { path, role: Role::Missing });
        }
    }
    files
}

#[derive(Default)]
struct Survey {
    /// The files that pass no check by themselves.
    passing_none: BTreeSet<String>,
    only_loaded_by_others: BTreeSet<String>,
}

fn survey(checks: &Checks, names: &BTreeSet<String>) -> Survey {
    let mut passing_none = BTreeSet::new();
    let mut only_loaded_by_others = BTreeSet::new();
    for name in names {
        let without = checks.dry_run(BTreeSet::from([name.clone()]));
        // These are the file itself, and what only it loads.
        let brought = names - &names_of(&without.loaded);
        if passed_with_only(checks, &brought, names) == 0 {
            passing_none.insert(name.clone());
        }
        only_loaded_by_others.extend(brought.into_iter().filter(|other| other != name));
    }
    Survey { passing_none, only_loaded_by_others }
}

/// How many more checks an empty submission passes with the `kept` files than with none.
fn passed_with_only(checks: &Checks, kept: &BTreeSet<String>, all: &BTreeSet<String>) -> usize {
    if kept.is_empty() {
        return 0;
    }
    let with_none = checks.dry_run(all.clone()).passed_lines().len();
    checks.dry_run(all - kept).passed_lines().len().saturating_sub(with_none)
}

fn names_of(paths: &[PathBuf]) -> BTreeSet<String> {
    paths.iter().map(|path| name_key(path)).collect()
}

impl Replacement {
    /// For a submission that has no namesake of the model solution, which must not stand in for it.
    pub fn hide_all_models(&mut self, loaded: &[LoadedFile]) {
        for file in loaded.iter().filter(|file| file.role != Role::Helper) {
            let is_new = self.hidden.insert(name_key(&file.path));
            if is_new && file.role == Role::Unclear {
                self.unclear.push(file.path.clone());
            }
        }
    }

    pub fn of(loaded: &[LoadedFile], programs: &[PathBuf], wanted: Option<&Path>) -> Replacement {
        let mut replacement = Replacement::default();
        replacement.hidden.extend(wanted.map(name_key));
        let mut hides_models = false;
        for file in loaded {
            if !programs.iter().any(|program| is_named_like(program, &file.path)) {
                continue;
            }
            if file.role == Role::Unclear {
                replacement.unclear.push(file.path.clone());
            } else {
                hides_models = true;
            }
            if file.role != Role::Helper {
                replacement.hidden.insert(name_key(&file.path));
            }
        }
        // With a model for each answer, one that the student left out must not earn marks.
        if hides_models {
            let models = loaded.iter().filter(|file| file.role == Role::Model);
            replacement.hidden.extend(models.map(|file| name_key(&file.path)));
        }
        replacement
    }
}
