//! Limits the files that a submission can read, and those that the checks can read.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::io;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::file_names::name_key;
use crate::program::files::Files;
use crate::system::Disk;

/// What a submission sees: the ordinary files in its own folder, which it cannot write.
pub struct SubmissionFiles {
    pub folder: PathBuf,
    /// The submission as the command line names it. That may be a link to anywhere, whereas a link
    /// inside a submission may not lead out of it.
    pub named: Vec<PathBuf>,
    /// The checks and all the submissions.
    pub off_limits: Rc<FxHashSet<PathBuf>>,
}

impl SubmissionFiles {
    fn contains(&self, path: &Path) -> bool {
        if self.named.iter().any(|named| named == path) {
            return true;
        }
        let mut below_folder = path.ancestors().take_while(|above| *above != self.folder);
        path.starts_with(&self.folder) && !below_folder.any(|part| self.off_limits.contains(part))
    }
}

impl Files for SubmissionFiles {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        let path = path.canonicalize()?;
        if !self.contains(&path) {
            return Err(io::Error::other("it is outside the submission"));
        }
        if !path.is_file() {
            return Err(io::Error::other("it is not an ordinary file"));
        }
        Disk.read(&path)
    }

    fn locate(&self, path: &Path) -> Option<PathBuf> {
        Disk.locate(path)
    }
}

/// What the checks see: any file, except that a replaced one is empty.
///
/// Checks that were written for `test` start by loading the submission by its name. Here that
/// would find a model solution beside them, and give every student full marks.
pub struct CheckFiles {
    /// The names of the files that seem empty, as [`name_key`] gives them.
    hidden: BTreeSet<String>,
    /// The other files that the checks have asked for.
    pub loaded: Rc<RefCell<Vec<PathBuf>>>,
}

impl CheckFiles {
    pub fn hiding(hidden: BTreeSet<String>) -> CheckFiles {
        CheckFiles { hidden, loaded: Rc::default() }
    }
}

impl Files for CheckFiles {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        if self.hidden.contains(&name_key(path)) {
            return Ok(Vec::new());
        }
        self.loaded.borrow_mut().push(path.into());
        Disk.read(path)
    }

    fn locate(&self, path: &Path) -> Option<PathBuf> {
        Disk.locate(path)
    }
}
