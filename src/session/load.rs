//! Running whole files, and `:load`.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use super::output::Voice;
use super::runner::Halt;
use super::work::Policy;
use super::{Reply, Session, Text, Work, read_file, run};
use crate::render::Diagnostic;
use crate::render::messages::{files, notices};
use crate::syntax::{Language, Source};
use crate::term::{Name, Span};

/// How many files may be loading one another at once.
const MAX_NESTED_LOADS: usize = 64;

/// What `:reload` repeats.
#[derive(Clone, Default)]
pub struct LastLoad {
    paths: Vec<PathBuf>,
    language: Option<Language>,
    names: Vec<Name>,
}

/// Adds `text` to the sources and runs `task` on it. Meanwhile, its file cannot be loaded again.
pub fn inside<T>(
    work: &mut Work,
    text: Text,
    task: impl FnOnce(&mut Work, Span) -> Reply<T>,
) -> Reply<T> {
    let outer = work.session.loading.len();
    if let Some(path) = text.path.and_then(|path| work.files().locate(&path)) {
        if work.session.loading.contains(&path) {
            return Err(files::loads_itself(&text.name));
        }
        if outer >= MAX_NESTED_LOADS {
            return Err(files::too_many_loads(MAX_NESTED_LOADS));
        }
        work.session.loading.push(path);
    }
    let whole = work.session.sources.add(Source::new(text.name, text.text, 1));
    let outcome = task(work, whole).map_err(|diagnostic| {
        work.session.runner(&work.budget).analyser().suggest_language(diagnostic, whole)
    });
    work.session.loading.truncate(outer);
    outcome
}

pub fn run_text(work: &mut Work, text: Text) -> Reply {
    inside(work, text, |work, whole| {
        let phrases = run::parse(work, whole)?;
        run::phrases(work, &phrases).map_err(|halt| halt.diagnostic)
    })
}

/// `:load`
pub fn command(work: &mut Work, path: PathBuf) -> Reply {
    if work.policy.is_prompt() { load_all(work, vec![path], None) } else { load(work, &path, None) }
}

pub fn load_all(work: &mut Work, paths: Vec<PathBuf>, language: Option<Language>) -> Reply {
    if paths.iter().all(|path| work.files().is_file(path)) {
        work.session.last_load = LastLoad { paths: paths.clone(), language, names: Vec::new() };
    }
    paths.iter().try_for_each(|path| load(work, path, language))
}

/// Loads the last files again, and points out what they used to define and no longer do.
pub fn reload(work: &mut Work) -> Reply {
    let LastLoad { paths, language, names: mut stale } = work.session.last_load.clone();
    if paths.is_empty() {
        return Err(files::nothing_loaded());
    }
    if let Err(error) = load_all(work, paths, language) {
        work.session.last_load.names = stale;
        return Err(error);
    }
    let fresh: FxHashSet<Name> = work.session.last_load.names.iter().cloned().collect();
    let bindings = &work.session.workspace().engines.bindings;
    stale.retain(|name| !fresh.contains(name) && bindings.contains_key(name));
    if stale.is_empty() { Ok(()) } else { work.out.notice(&notices::no_longer_in_file(&stale)) }
}

fn load(work: &mut Work, path: &Path, language: Option<Language>) -> Reply {
    let folder = work.session.loading.last().and_then(|loading| loading.parent());
    let beside = folder.map(|folder| folder.join(path));
    let beside = beside.filter(|path| work.files().locate(path).is_some());
    let text = read_file(work.files(), beside.as_deref().unwrap_or(path))?;
    let name = path.display().to_string();

    let (before, is_typed_in) = (work.language(), work.policy.is_prompt());
    let language = language.or(Language::of_path(path)).unwrap_or(before);
    if language != before && !is_typed_in {
        return Err(files::other_language(&name, language, before));
    }
    work.session.options.dialect.language = language;
    let first_entry = work.session.workspace().entries_made();
    let policy = if is_typed_in { Policy::LOADED } else { work.policy };
    let voice = work.out.voice.min(Voice::Notices);
    let outcome = inside(work, text, |work, whole| {
        let phrases = run::parse(work, whole)?;
        let outcome = work.nested(policy, voice, |work| run::phrases(work, &phrases));
        outcome.map_err(|halt| match voice {
            Voice::Notices => say_where_it_stopped(work.session, halt, first_entry),
            _ => halt.diagnostic,
        })
    });

    if outcome.is_err() && work.session.workspace().entries_made() == first_entry {
        work.session.options.dialect.language = before;
    } else if language != before {
        work.out.notice(&notices::switched(language))?;
    }
    outcome?;

    // A file that another one loads is accounted for with that one.
    if !is_typed_in {
        return Ok(());
    }
    let defined = work.session.workspace().visible_since(first_entry);
    work.session.last_load.names.extend(defined.iter().cloned());
    work.out.notice(&notices::loaded(&name, &defined))
}

fn say_where_it_stopped(session: &mut Session, halt: Halt, first_entry: usize) -> Diagnostic {
    let kept = session.workspace().visible_since(first_entry);
    let source = session.sources.get(halt.at.source);
    halt.diagnostic.hints(source.map(|source| notices::loading_stopped(source, halt.at, &kept)))
}
