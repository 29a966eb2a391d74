//! A temporary file, for handing text to another program.

use std::io;
use std::path::PathBuf;

use tempfile::TempDir;

/// A file in a new folder of its own. Dropping this removes the folder, with all that is in it.
pub struct TemporaryFile {
    folder: TempDir,
    name: &'static str,
}

impl TemporaryFile {
    /// Makes the folder. The file exists once it has been written.
    pub fn new(name: &'static str) -> io::Result<TemporaryFile> {
        Ok(TemporaryFile { folder: tempfile::tempdir()?, name })
    }

    pub fn path(&self) -> PathBuf {
        self.folder.path().join(self.name)
    }

    /// Replaces what the file holds.
    pub fn write(&self, text: &str) -> io::Result<()> {
        std::fs::write(self.path(), text)
    }
}
