//! The one way in which a file is written: for `fmt`, `:save`, `--out` and the history.

use std::fs::{self, File, Metadata};
use std::io::{self, Seek, Write};
use std::path::Path;

use tempfile::NamedTempFile;

use super::signals;
use crate::program::files::folder_of;

/// As many links as Linux follows.
const MAX_LINKS: usize = 40;

/// Writes to what `path` leads to. After a failure an ordinary file is as it was, and after success
/// it still has its owner, its mode and its other names.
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
                Some(old) if !old.is_file() => fs::write(path, bytes),
                old => signals::undisturbed(|| write_whole(&target, old, bytes)),
            };
        };
        target = folder_of(&target).join(next);
    }
    Err(io::Error::other("its links lead in a circle"))
}

fn write_whole(path: &Path, old: Option<Metadata>, bytes: &[u8]) -> io::Result<()> {
    let beside = || {
        tempfile::Builder::new()
            .prefix(".lambdaplus-")
            .make_in(folder_of(path), |path| File::create_new(path))
    };
    let Some(old) = old else {
        let new = beside()?;
        fill(&new, bytes)?;
        return Ok(new.persist(path).map(drop)?);
    };
    if old.permissions().readonly() {
        return Err(io::Error::other("the file is read-only"));
    }
    // Being allowed to change the folder is no permission to change this file.
    let mut file = File::options().write(true).open(path)?;
    // Writing clears the set-user and set-group bits, so this is needed afterwards too.
    let keep_mode = |file: &File| drop(file.set_permissions(old.permissions()));
    // The copy shows that the text can be written at all. It also outlasts a process that is killed.
    let _copy = match beside() {
        Ok(copy) => {
            let can_replace = take_identity(copy.as_file(), &old);
            keep_mode(copy.as_file());
            fill(&copy, bytes)?;
            keep_mode(copy.as_file());
            if can_replace {
                match copy.persist(path) {
                    Ok(_) => return Ok(()),
                    Err(refusal) => Some(refusal.file),
                }
            } else {
                Some(copy)
            }
        }
        Err(_) => None,
    };
    let outcome = overwrite(&mut file, &fs::read(path)?, bytes, File::set_len);
    keep_mode(&file);
    outcome.and_then(|()| file.sync_all())
}

fn fill(file: &NamedTempFile, bytes: &[u8]) -> io::Result<()> {
    file.as_file().write_all(bytes).and_then(|()| file.as_file().sync_all())
}

/// Writes in place. The old bytes keep their room until the new ones stand, so they can be put back.
fn overwrite<F: Write + Seek>(
    file: &mut F,
    old: &[u8],
    new: &[u8],
    cut: impl Fn(&F, u64) -> io::Result<()>,
) -> io::Result<()> {
    file.write_all(new).and_then(|()| cut(file, new.len() as u64)).inspect_err(|_| {
        let _ = cut(file, old.len() as u64);
        let _ = file.rewind().and_then(|()| file.write_all(old));
    })
}

/// Gives `copy` the owner of the old file, and says whether it can then stand in for that.
#[cfg(unix)]
fn take_identity(copy: &File, old: &Metadata) -> bool {
    use std::os::unix::fs::{MetadataExt, fchown};
    fchown(copy, Some(old.uid()), Some(old.gid())).is_ok() && old.nlink() == 1
}

#[cfg(not(unix))]
fn take_identity(_: &File, _: &Metadata) -> bool {
    true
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

#[cfg(not(unix))]
fn stream_to(_: &Metadata) -> Option<File> {
    None
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::cell::RefCell;

    /// A file on a disk that has no room past `room` bytes.
    struct Cramped {
        file: RefCell<io::Cursor<Vec<u8>>>,
        room: u64,
    }

    impl Write for Cramped {
        fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
            let left = self.room.saturating_sub(self.stream_position()?) as usize;
            self.file.get_mut().write(&bytes[..bytes.len().min(left)])
        }

        fn flush(&mut self) -> io::Result<()> {
            Ok(())
        }
    }

    impl Seek for Cramped {
        fn seek(&mut self, to: io::SeekFrom) -> io::Result<u64> {
            self.file.get_mut().seek(to)
        }
    }

    #[test]
    fn wherever_a_write_in_place_fails_the_old_bytes_are_back() {
        for (old, new) in [("old", "a longer one"), ("the old one", "new")] {
            for room in 0..15 {
                let mut disk = Cramped { file: io::Cursor::new(old.into()).into(), room };
                let cut = |disk: &Cramped, length| {
                    disk.file.borrow_mut().get_mut().truncate(length as usize);
                    Ok(())
                };
                let outcome = overwrite(&mut disk, old.as_bytes(), new.as_bytes(), cut);
                assert_eq!(outcome.is_ok(), room as usize >= new.len());
                assert_eq!(
                    disk.file.take().into_inner(),
                    if outcome.is_ok() { new } else { old }.as_bytes()
                );
            }
        }
    }
}
