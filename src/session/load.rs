//! `:load` and `:reload`.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use super::output::Verbosity;
use super::state::LastLoad;
use super::work::{Policy, Work};
use crate::language::syntax::Language;
use crate::language::term::{Name, Span};
use crate::program::files::{Text, read_file};
use crate::program::reading::{self, PhraseError, Reader};
use crate::render::messages::{debugging, files, notices};
use crate::render::{ErrorKind, Reply};

/// `:load` at the prompt. `language` overrules the extensions.
pub fn load_all(work: &mut Work, paths: &[PathBuf], language: Option<Language>) -> Reply {
    work.session.last_error = None;
    if paths.iter().all(|path| work.files().is_file(path)) {
        work.session.last_load = LastLoad { paths: paths.to_vec(), language };
        work.session.last_checked = work.session.last_load.clone();
    }
    for path in paths {
        let language = language.or(Language::of_path(path)).unwrap_or(work.language());
        let text = read_file(work.files(), path)?;
        load(work, text, path, language)?;
    }
    if work.failed_runs > 0 {
        work.report(&debugging::failed_while_loading(work.failed_runs));
    }
    Ok(())
}

pub fn reload(work: &mut Work) -> Reply {
    let LastLoad { paths, language } = work.session.last_load.clone();
    if paths.is_empty() {
        return Err(files::nothing_loaded());
    }
    load_all(work, &paths, language)
}

/// Runs a file and keeps its definitions. `written` is its path as the user gave it.
pub fn load(work: &mut Work, text: Text, written: &Path, language: Language) -> Reply {
    let name = written.display().to_string();
    let is_typed_in = work.policy.is_prompt();
    let old_language = work.language();
    work.session.options.dialect.language = language;

    // Definitions left over from an earlier load would hide the file's mistakes.
    let mut backup = None;
    let mut forgotten = Vec::new();
    if let Some(file) = reloaded_file(work, &text) {
        let workspace = work.session.workspace();
        backup = Some(workspace.backup());
        forgotten = workspace.forget(&file, &work.budget)?;
    }
    let first_entry = work.session.workspace().entries_made;

    let policy = if is_typed_in { Policy::LOADED } else { work.policy };
    let verbosity = work.out.verbosity.min(Verbosity::Notices);
    let outcome = work.nested(policy, verbosity, |work| reading::read(work, text));

    let mut has_recovered = false;
    if outcome.as_ref().is_err_and(is_refusal)
        && let Some(backup) = backup
    {
        work.session.workspace().recover(backup);
        has_recovered = true;
    }
    let defined = work.session.workspace().visible_since(first_entry);
    if outcome.is_err() && defined.is_empty() {
        work.session.options.dialect.language = old_language;
    } else if language != old_language {
        work.out.notice(&notices::switched(language))?;
    }

    match outcome {
        Ok(()) if is_typed_in => announce(work, &name, &defined, forgotten),
        // The names of a file that another one loads are announced with that one's.
        Ok(()) => Ok(()),
        Err(failure) if verbosity < Verbosity::Notices => Err(failure.diagnostic),
        Err(PhraseError { diagnostic, at }) => {
            let what_stands = if has_recovered {
                notices::earlier_load_stands(&name)
            } else if let Some(source) = work.session.library.sources.get(at.source) {
                notices::loading_stopped(source, at, &defined)
            } else {
                notices::nothing_loaded(&name)
            };
            Err(diagnostic.hint(what_stands))
        }
    }
}

/// Whether a file, or one that it loads, could not run at all: it does not parse, or has no type.
fn is_refusal(failure: &PhraseError) -> bool {
    failure.at == Span::NOWHERE
        || matches!(failure.diagnostic.kind, Some(ErrorKind::Syntax | ErrorKind::Type))
}

/// The file of `text`, if a person has loaded it before and now loads it again.
fn reloaded_file(work: &mut Work, text: &Text) -> Option<PathBuf> {
    let file = work.files().locate(text.path.as_ref()?)?;
    let is_being_read = work.session.library.open.contains(&file);
    if work.policy.binds_it && !is_being_read && work.session.workspace().has_loaded(&file) {
        return Some(file);
    }
    None
}

/// Says what a load defined, and which of the file's earlier definitions it no longer has.
fn announce(work: &mut Work, file: &str, defined: &[Name], mut forgotten: Vec<Name>) -> Reply {
    work.out.notice(&notices::loaded(file, defined))?;
    let defined: FxHashSet<&Name> = defined.iter().collect();
    forgotten.retain(|name| !defined.contains(name));
    if !forgotten.is_empty() {
        work.out.notice(&notices::no_longer_in_file(&forgotten))?;
    }
    Ok(())
}
