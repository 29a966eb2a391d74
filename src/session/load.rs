//! Running whole files, and `:load`.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use super::output::Voice;
use super::runner::Halt;
use super::work::{Commands, Policy};
use super::{Reply, Work, run};
use crate::language::syntax::{Language, Source};
use crate::language::term::Span;
use crate::program::files::{Text, read_file};
use crate::render::messages::{files, notices};

/// How many files may be loading one another at once.
pub const MAX_NESTED_LOADS: usize = 64;

/// What `:reload` repeats.
#[derive(Clone, Default)]
pub struct LastLoad {
    paths: Vec<PathBuf>,
    language: Option<Language>,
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
        work.session.note_loading();
    }
    let whole = work.session.sources.add(Source::new(text.name, text.text, 1));
    let outcome = task(work, whole).map_err(|diagnostic| {
        work.session.runner(&work.budget).analyser().suggest_language(diagnostic, whole)
    });
    work.session.loading.truncate(outer);
    work.session.note_loading();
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
        work.session.last_load = LastLoad { paths: paths.clone(), language };
    }
    paths.iter().try_for_each(|path| load(work, path, language))
}

pub fn reload(work: &mut Work) -> Reply {
    let LastLoad { paths, language } = work.session.last_load.clone();
    if paths.is_empty() {
        return Err(files::nothing_loaded());
    }
    load_all(work, paths, language)
}

/// `:edit`. Without a path, it is the file that was loaded last.
pub fn edit(work: &mut Work, path: Option<PathBuf>) -> Reply {
    let Some(edited) = path.as_ref().or(work.session.last_load.paths.last()).cloned() else {
        return Err(files::nothing_to_edit());
    };
    work.out.host.edit(&edited)?;
    work.budget.resume();
    if !work.files().is_file(&edited) {
        return work.out.notice(&notices::not_saved(&edited));
    }
    if path.is_some() { command(work, edited) } else { reload(work) }
}

/// The file that `path` means: beside the file being loaded if it is there, or else as it stands.
fn find(work: &mut Work, path: &Path) -> PathBuf {
    let folder = work.session.loading.last().and_then(|loading| loading.parent());
    let Some(beside) = folder.map(|folder| folder.join(path)) else { return path.into() };
    let Some(found) = work.files().locate(&beside) else { return path.into() };
    let is_checked = work.policy.commands == Commands::ForDefinitions;
    if let Some(other) = work.files().locate(path).filter(|other| is_checked && *other != found) {
        work.report(&files::two_candidates(&found, &other));
    }
    beside
}

fn load(work: &mut Work, path: &Path, language: Option<Language>) -> Reply {
    let found = find(work, path);
    let (text, name) = (read_file(work.files(), &found)?, path.display().to_string());
    let (before, is_typed_in) = (work.language(), work.policy.is_prompt());
    let language = language.or(Language::of_path(path)).unwrap_or(before);
    if language != before && !is_typed_in {
        return Err(files::other_language(&name, language, before));
    }
    work.session.options.dialect.language = language;

    // Definitions left over from an earlier load would hide the file's mistakes.
    let file = work.files().locate(&found).filter(|file| !work.session.loading.contains(file));
    let workspace = work.session.workspace();
    let earlier = file.filter(|file| work.policy.binds_it && workspace.has_loaded(file));
    let backup = earlier.is_some().then(|| workspace.backup());
    let mut lost = earlier.map_or(Ok(Vec::new()), |file| workspace.forget(&file, &work.budget))?;
    let first_entry = workspace.entries_made;

    let policy = if is_typed_in { Policy::LOADED } else { work.policy };
    let voice = work.out.voice.min(Voice::Notices);
    let mut stopped_at = Span::NOWHERE;
    let outcome = inside(work, text, |work, whole| {
        let phrases = run::parse(work, whole)?;
        let outcome = work.nested(policy, voice, |work| run::phrases(work, &phrases));
        outcome.map_err(|Halt { diagnostic, at }| {
            stopped_at = at;
            diagnostic
        })
    });

    let is_recovered = outcome.is_err() && backup.is_some();
    if let Some(backup) = backup.filter(|_| is_recovered) {
        work.session.workspace().recover(backup);
    }
    let defined = work.session.workspace().visible_since(first_entry);
    if outcome.is_err() && defined.is_empty() {
        work.session.options.dialect.language = before;
    } else if language != before {
        work.out.notice(&notices::switched(language))?;
    }
    if let Err(error) = outcome {
        let stopped = work.session.sources.get(stopped_at.source).filter(|_| !is_recovered);
        let account = match stopped {
            Some(source) => notices::loading_stopped(source, stopped_at, &defined),
            None if is_recovered => notices::earlier_load_stands(&name),
            None => notices::nothing_loaded(&name),
        };
        return Err(error.hints((voice == Voice::Notices).then_some(account)));
    }
    // A file that another one loads is accounted for with that one.
    if !is_typed_in {
        return Ok(());
    }
    work.out.notice(&notices::loaded(&name, &defined))?;
    let defined: FxHashSet<_> = defined.iter().collect();
    lost.retain(|name| !defined.contains(name));
    if lost.is_empty() { Ok(()) } else { work.out.notice(&notices::no_longer_in_file(&lost)) }
}
