//! The file system.

use std::fs::{self, File, Metadata};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use crate::language::limits::MAX_SOURCE_BYTES;
use crate::program::files::{Files, folder_of};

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

    fn is_file(&self, path: &Path) -> bool {
        path.is_file()
    }

    fn names_in(&self, folder: &Path) -> Vec<String> {
        let entries = folder.read_dir().into_iter().flatten().flatten();
        entries.filter_map(|entry| entry.file_name().into_string().ok()).collect()
    }

    fn home(&self) -> Option<PathBuf> {
        std::env::home_dir()
    }
}

/// As many links as Linux follows.
const MAX_LINKS: usize = 40;

/// Writes to what `path` leads to. An ordinary file is replaced in one step, so that a failure
/// leaves the old one whole. Nothing else is ever replaced: not a link, a device or a stream's file.
pub fn write_through(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let old = fs::metadata(path).ok();
    if let Some(mut stream) = old.as_ref().and_then(stream_to) {
        return stream.write_all(bytes).and_then(|()| stream.flush());
    }
    let mut target = path.to_path_buf();
    for _ in 0..MAX_LINKS {
        // `/dev/fd/3` stands for a file that someone has open.
        let folder = folder_of(&target).canonicalize().unwrap_or_default();
        if folder.starts_with("/proc") || folder == Path::new("/dev/fd") {
            return File::options().append(true).open(path)?.write_all(bytes);
        }
        let Ok(next) = target.read_link() else {
            return match old {
                Some(old) if !old.is_file() || has_other_names(&old) => fs::write(path, bytes),
                old => replace(&target, old, bytes),
            };
        };
        target = folder_of(&target).join(next);
    }
    Err(io::Error::other("its links lead in a circle"))
}

fn replace(path: &Path, old: Option<Metadata>, bytes: &[u8]) -> io::Result<()> {
    if old.as_ref().is_some_and(|old| old.permissions().readonly()) {
        return Err(io::Error::other("the file is read-only"));
    }
    let mut file =
        tempfile::Builder::new().make_in(folder_of(path), |path| File::create_new(path))?;
    file.as_file_mut().write_all(bytes)?;
    file.as_file().sync_all()?;
    if let Some(old) = old {
        file.as_file().set_permissions(old.permissions())?;
    }
    file.persist(path)?;
    Ok(())
}

/// Standard output or standard error, if it goes to this file.
#[cfg(unix)]
fn stream_to(file: &Metadata) -> Option<File> {
    use std::os::fd::AsFd;
    use std::os::unix::fs::MetadataExt;
    let streams =
        [io::stdout().as_fd().try_clone_to_owned(), io::stderr().as_fd().try_clone_to_owned()];
    let is_same = |stream: &File| {
        stream.metadata().is_ok_and(|open| (open.dev(), open.ino()) == (file.dev(), file.ino()))
    };
    streams.into_iter().flatten().map(File::from).find(is_same)
}

#[cfg(unix)]
fn has_other_names(file: &Metadata) -> bool {
    std::os::unix::fs::MetadataExt::nlink(file) > 1 && !file.permissions().readonly()
}

#[cfg(not(unix))]
fn stream_to(_: &Metadata) -> Option<File> {
    None
}

#[cfg(not(unix))]
fn has_other_names(_: &Metadata) -> bool {
    false
}
