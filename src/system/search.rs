//! Finding the programs that paths on the command line stand for.

use std::path::{Path, PathBuf};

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
        if path.as_os_str() == "-" {
            found.push(Found { path: path.clone(), obstacle: None });
        } else {
            found.extend(programs_under(std::slice::from_ref(path), links)?);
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
        let is_visible = |entry: &DirEntry| {
            let is_skipped = links == Links::Skipped && entry.path_is_symlink();
            entry.depth() == 0 || !(is_skipped || is_hidden(entry.path()))
        };
        let walk = WalkDir::new(root).follow_links(links == Links::Followed).sort_by_file_name();
        for entry in walk.into_iter().filter_entry(is_visible) {
            match entry {
                Ok(entry) if is_program(&entry) => {
                    found.push(Found { path: entry.into_path(), obstacle: None });
                }
                Err(error) if let Some(unreadable) = unreadable(&error, root) => {
                    found.push(unreadable);
                }
                Ok(_) | Err(_) => {}
            }
        }
    }
    Ok(found)
}

/// Hidden files include the `._name.lp` that macOS leaves in archives.
fn is_hidden(path: &Path) -> bool {
    path.file_name().is_some_and(|name| name.to_string_lossy().starts_with('.'))
}

/// A file that was named on the command line is a program, whatever its extension.
fn is_program(entry: &DirEntry) -> bool {
    let path = entry.path();
    (Language::of_path(path).is_some() && path.is_file()) || (entry.depth() == 0 && !path.is_dir())
}

/// The folder or program that `error` is about, if the search would have wanted it.
fn unreadable(error: &walkdir::Error, root: &Path) -> Option<Found> {
    // A link in a circle gives no I/O error. It leads to what is being searched already.
    let cause = error.io_error()?;
    let path = error.path().unwrap_or(root);
    if (path != root && is_hidden(path)) || !(path.is_dir() || Language::of_path(path).is_some()) {
        return None;
    }
    let obstacle = files::unreadable(&path.display().to_string(), cause, None);
    Some(Found { path: path.into(), obstacle: Some(obstacle) })
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn a_broken_link_is_reported_only_if_it_has_a_visible_programs_name() {
        let folder = tempfile::tempdir().unwrap();
        for name in ["a.lp", ".#a.lp", "a.txt"] {
            std::os::unix::fs::symlink("gone", folder.path().join(name)).unwrap();
        }
        let found = programs_under(&[folder.path().into()], Links::Followed).unwrap();
        let [only] = &found[..] else { panic!("{} were found", found.len()) };
        assert!(only.path.ends_with("a.lp") && only.obstacle.is_some());
    }
}
