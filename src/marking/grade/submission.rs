//! Finding a submission's program, and keeping it to its own files.

use std::ffi::OsString;
use std::io;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use crate::language::syntax::Language;
use crate::program::files::{Files, folder_of};
use crate::render::Diagnostic;
use crate::render::messages::findings;
use crate::system::Disk;
use crate::system::search::programs_under;

/// The program of a file or a folder, and the folder that it may load from.
pub fn program_of(
    path: &Path,
    wanted: Option<&Path>,
    language: Language,
) -> Result<(PathBuf, PathBuf), Diagnostic> {
    let folder = |path: &Path| path.canonicalize().unwrap_or_default();
    if !path.is_dir() {
        return Ok((path.into(), folder(folder_of(path))));
    }
    if let Some(direct) = wanted.map(|name| path.join(name)).filter(|own| own.is_file()) {
        return Ok((direct, folder(path)));
    }
    let found = programs_under(&[path.into()])?.into_iter().map(|found| found.path);
    let is_candidate = |own: &PathBuf| {
        wanted.map_or(Language::of_path(own) == Some(language), |name| own.ends_with(name))
    };
    match &found.filter(is_candidate).collect::<Vec<_>>()[..] {
        [] => Err(findings::no_program(wanted)),
        [only] => Ok((only.clone(), folder(path))),
        several => {
            let name = |own: &PathBuf| own.strip_prefix(path).unwrap_or(own).display().to_string();
            Err(findings::several_programs(&several.iter().take(5).map(name).collect::<Vec<_>>()))
        }
    }
}

/// The files that a submission sees: ordinary ones in its folder, which it can only read.
pub struct Confined {
    pub folder: PathBuf,
    pub program: PathBuf,
    pub off_limits: Rc<[PathBuf]>,
}

impl Files for Confined {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        let found = path.canonicalize()?;
        let is_listed = |own: &PathBuf| {
            *own != self.folder && found.starts_with(own) && own.starts_with(&self.folder)
        };
        let is_allowed = match found == self.program {
            // A link is followed if the grader named it, but not if it is inside a submission.
            true => {
                found.starts_with(&self.folder)
                    || self.off_limits.contains(&found) && !self.off_limits.contains(&self.folder)
            }
            false => found.starts_with(&self.folder) && !self.off_limits.iter().any(is_listed),
        };
        match (is_allowed, found.is_file()) {
            (false, _) => Err(io::Error::other("it is outside the submission")),
            (_, false) => Err(io::Error::other("it is not an ordinary file")),
            _ => Disk.read(&found),
        }
    }

    fn locate(&self, path: &Path) -> Option<PathBuf> {
        Disk.locate(path)
    }
}

/// The files that the checks see. Checks written for `test` start by loading the submission by its
/// name, which would find a model solution beside them. So a file of that name is empty here.
pub struct WithoutModel {
    pub name: OsString,
    pub checks: PathBuf,
}

impl Files for WithoutModel {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        if path != self.checks && path.file_name() == Some(&self.name) {
            Ok(Vec::new())
        } else {
            Disk.read(path)
        }
    }

    fn locate(&self, path: &Path) -> Option<PathBuf> {
        Disk.locate(path)
    }
}
