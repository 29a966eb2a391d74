//! The files that a submission sees, and those that the checks see.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::io;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::handin::name_key;
use crate::program::files::Files;
use crate::system::Disk;

/// Ordinary files in a submission's folder, which it can only read.
pub struct Confined {
    pub folder: PathBuf,
    /// What the grader named. That may be a link, but a link inside a submission leads nowhere else.
    pub named: PathBuf,
    /// The checks and all the submissions.
    pub off_limits: Rc<FxHashSet<PathBuf>>,
}

impl Files for Confined {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        let found = path.canonicalize()?;
        let mut inside = found.ancestors().take_while(|above| *above != self.folder);
        let is_own =
            found.starts_with(&self.folder) && !inside.any(|above| self.off_limits.contains(above));
        match (found == self.named || is_own, found.is_file()) {
            (false, _) => Err(io::Error::other("it is outside the submission")),
            (_, false) => Err(io::Error::other("it is not an ordinary file")),
            _ => Disk.read(&found),
        }
    }

    fn locate(&self, path: &Path) -> Option<PathBuf> {
        Disk.locate(path)
    }
}

/// Checks written for `test` start by loading the submission by its name, which would find a model
/// solution beside them. So a file of that name is empty here.
#[derive(Default)]
pub struct WithoutModel {
    /// As [`name_key`] gives them.
    pub names: BTreeSet<String>,
    /// The other files that have been asked for.
    pub loaded: Rc<RefCell<Vec<PathBuf>>>,
}

impl Files for WithoutModel {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        if self.names.contains(&name_key(path)) {
            return Ok(Vec::new());
        }
        self.loaded.borrow_mut().push(path.into());
        Disk.read(path)
    }

    fn locate(&self, path: &Path) -> Option<PathBuf> {
        Disk.locate(path)
    }
}
