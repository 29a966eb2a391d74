//! `:edit`: which file and line to open, and what to load afterwards.

use std::path::PathBuf;

use super::load::{load_all, reload};
use super::work::Work;
use crate::language::term::Span;
use crate::program::Known;
use crate::program::commands::path;
use crate::program::reading::Reader;
use crate::render::Reply;
use crate::render::messages::{files, notices};

/// Where an editor is to open.
#[derive(Clone)]
pub struct EditTarget {
    pub path: PathBuf,
    pub line: Option<usize>,
}

/// The argument is a file or a defined name. With none, it opens the last error, or else the last file.
pub fn command(work: &mut Work, argument: &str) -> Reply {
    let target = target(work, argument)?;
    work.out.host.edit(&target.path, target.line)?;
    if work.out.host.editor_stays_open() {
        return Ok(());
    }
    work.budget.resume();
    if !work.files().is_file(&target.path) {
        return work.out.notice(&notices::not_saved(&target.path));
    }
    let is_named_file = !argument.is_empty() && target.line.is_none();
    if !is_named_file && is_part_of_last_load(work, &target) {
        reload(work)
    } else {
        load_all(work, &[target.path], None)
    }
}

fn target(work: &mut Work, argument: &str) -> Reply<EditTarget> {
    if argument.is_empty() {
        if let Some(error) = &work.session.last_error {
            return Ok(error.clone());
        }
        let path = work.session.last_load.paths.last().ok_or_else(files::nothing_to_edit)?;
        return Ok(EditTarget { path: path.clone(), line: None });
    }
    let path = path(work.files(), argument);
    let definitions = work.session.workspace().definitions();
    let definition = definitions.iter().rfind(|made| made.binder.name().as_str() == argument);
    match definition.map(|definition| definition.span) {
        Some(span) if !work.files().is_file(&path) => {
            place_in_file(work, span).ok_or_else(|| files::in_no_file(argument))
        }
        _ => Ok(EditTarget { path, line: None }),
    }
}

/// The file and the line of `span`, unless it was typed at the prompt.
pub fn place_in_file(work: &Work, span: Span) -> Option<EditTarget> {
    let sources = &work.session.library.sources;
    let path = sources.get(span.source)?.path.clone()?;
    Some(EditTarget { path, line: Some(sources.line(span)) })
}

/// Whether `:reload` would load the file: it was loaded last, or by what was.
fn is_part_of_last_load(work: &mut Work, target: &EditTarget) -> bool {
    let Some(file) = work.files().locate(&target.path) else { return false };
    for path in work.session.last_load.paths.clone() {
        let Some(loaded) = work.files().locate(&path) else { continue };
        if loaded == file || work.session.library.has_loaded(&loaded, &file) {
            return true;
        }
    }
    false
}
