//! The file system.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::write::write_through;
use crate::language::limits::MAX_SOURCE_BYTES;
use crate::program::files::Files;

pub struct Disk;

impl Disk {
    /// Reads a stream, up to a byte past the limit on sources.
    pub fn read_stream(stream: impl Read) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        stream.take(MAX_SOURCE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
        Ok(bytes)
    }
}

impl Files for Disk {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        if path.is_dir() {
            return Err(io::ErrorKind::IsADirectory.into());
        }
        Disk::read_stream(File::open(path)?)
    }

    fn write(&self, path: &Path, text: &str) -> io::Result<()> {
        write_through(path, text.as_bytes())
    }

    fn locate(&self, path: &Path) -> Option<PathBuf> {
        path.canonicalize().ok()
    }

    fn is_same(&self, one: &Path, other: &Path) -> bool {
        // Comparing opens them, which a pipe would wait for.
        one == other
            || one.is_file()
                && other.is_file()
                && same_file::is_same_file(one, other).unwrap_or(false)
    }

    fn is_file(&self, path: &Path) -> bool {
        path.is_file()
    }

    fn names_in(&self, folder: &Path) -> Vec<String> {
        let Ok(entries) = folder.read_dir() else { return Vec::new() };
        entries.filter_map(|entry| entry.ok()?.file_name().into_string().ok()).collect()
    }

    fn home(&self) -> Option<PathBuf> {
        std::env::home_dir()
    }
}
