//! Finding the programs that paths on the command line stand for.

use std::path::PathBuf;

use walkdir::{DirEntry, WalkDir};

use crate::language::syntax::Language;
use crate::program::files::read_file;
use crate::render::Diagnostic;
use crate::render::messages::{editing, files};
use crate::system::Disk;

/// A program, or a folder that cannot be searched.
pub struct Found {
    pub path: PathBuf,
    pub obstacle: Option<Diagnostic>,
}

/// What becomes of a link that is found in a folder. One that is named is always followed.
#[derive(Clone, Copy, PartialEq)]
pub enum Links {
    Followed,
    Skipped,
}

/// Like [`programs_under`], but `-` is kept for standard input, and finding nothing is an error.
pub fn programs_or_input(paths: &[PathBuf], links: Links) -> Result<Vec<Found>, Diagnostic> {
    let mut found = Vec::new();
    for path in paths {
        match path.as_os_str() == "-" {
            true => found.push(Found { path: path.clone(), obstacle: None }),
            false => found.extend(programs_under(std::slice::from_ref(path), links)?),
        }
    }
    if found.is_empty() { Err(editing::no_programs()) } else { Ok(found) }
}

/// The named files, and in the named folders those with a language's extension, in order of name.
pub fn programs_under(paths: &[PathBuf], links: Links) -> Result<Vec<Found>, Diagnostic> {
    let mut found = Vec::new();
    for root in paths {
        if !root.exists() {
            read_file(&Disk, root)?;
        }
        // Hidden files include the `._name.lp` that macOS leaves in archives.
        let is_visible = |entry: &DirEntry| {
            let is_skipped = links == Links::Skipped && entry.path_is_symlink();
            entry.depth() == 0
                || !(is_skipped || entry.file_name().to_string_lossy().starts_with('.'))
        };
        for entry in WalkDir::new(root)
            .follow_links(links == Links::Followed)
            .sort_by_file_name()
            .into_iter()
            .filter_entry(is_visible)
        {
            match entry {
                Ok(entry) => {
                    let is_program =
                        Language::of_path(entry.path()).is_some() && entry.path().is_file();
                    if is_program || (entry.depth() == 0 && !entry.path().is_dir()) {
                        found.push(Found { path: entry.into_path(), obstacle: None });
                    }
                }
                Err(error) => {
                    let path = error.path().unwrap_or(root).to_path_buf();
                    let is_hidden = path != *root
                        && path
                            .file_name()
                            .is_some_and(|name| name.to_string_lossy().starts_with('.'));
                    // A link in a circle leads to what is being searched already.
                    let cause = error.io_error().filter(|_| {
                        !is_hidden && (path.is_dir() || Language::of_path(&path).is_some())
                    });
                    let obstacle = cause
                        .map(|cause| files::unreadable(&path.display().to_string(), cause, None));
                    found.extend(obstacle.is_some().then_some(Found { path, obstacle }));
                }
            }
        }
    }
    Ok(found)
}
