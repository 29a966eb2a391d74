//! The history file, in rustyline's `#V2` format: a line for each entry, with `\n` and `\\` escaped.
//!
//! rustyline's own code gives up at a byte that is not UTF-8, and rewrites the file in place. This
//! only appends, or replaces it in one step. It is a convenience, so no failure is an error.

use std::fs::{self, File, TryLockError};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::thread;
use std::time::Duration;

use directories::ProjectDirs;
use rustyline::history::{FileHistory, History as _};

use crate::system::signals::undisturbed;
use crate::system::write_through;

pub const LENGTH: usize = 10_000;
/// The file is cut back to `LENGTH` entries once it has this many more.
const SLACK: usize = 1000;
const LOCK_ATTEMPTS: usize = 10;
const LOCK_INTERVAL: Duration = Duration::from_millis(5);
const HEADER: &[u8] = b"#V2\n";

pub struct History {
    path: Option<PathBuf>,
}

impl History {
    pub fn locate() -> History {
        let folders = ProjectDirs::from("", "", "lambdaplus");
        let path = folders.map(|folders| folders.data_dir().join("history"));
        // Reading a pipe or a device may never end.
        History { path: path.filter(|path| path.is_file() || !path.exists()) }
    }

    pub fn load(&self, entries: &mut FileHistory) {
        let Some(path) = &self.path else { return };
        let bytes = fs::read(path).unwrap_or_default();
        let body = bytes.strip_prefix(HEADER).unwrap_or(&bytes);
        let lines: Vec<&[u8]> = body.split_inclusive(|&byte| byte == b'\n').collect();
        let latest = &lines[lines.len().saturating_sub(LENGTH)..];
        for line in latest {
            let _ = entries.add(&unescaped(String::from_utf8_lossy(line).trim_end()));
        }
        if lines.len() > LENGTH + SLACK {
            let _ = write_through(path, &[HEADER, &latest.concat()].concat());
        }
    }

    /// Stores an entry before it runs, so that it outlives a killed terminal.
    pub fn add(&self, entry: &str, entries: &mut FileHistory) {
        let is_new = !entry.trim().is_empty() && entries.add(entry.trim_end()).unwrap_or(false);
        if is_new && let Some(path) = &self.path {
            let _ = undisturbed(|| append(path, entry.trim_end()));
        }
    }
}

fn append(path: &Path, entry: &str) -> io::Result<()> {
    if let Some(folder) = path.parent() {
        let mut builder = fs::DirBuilder::new();
        #[cfg(unix)]
        std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
        builder.recursive(true).create(folder)?;
    }
    let mut options = File::options();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    let mut file = options.read(true).append(true).create(true).open(path)?;
    lock_briefly(&file)?;
    let length = file.metadata()?.len();
    let mut last = [b'\n'];
    if length > 0 {
        file.seek(SeekFrom::End(-1))?;
        file.read_exact(&mut last)?;
    }
    // An earlier write may have failed in the middle of its line.
    let start: &[u8] = if length == 0 {
        HEADER
    } else if last != *b"\n" {
        b"\n"
    } else {
        b""
    };
    let line = entry.replace('\\', r"\\").replace('\n', r"\n");
    file.write_all(&[start, line.as_bytes(), b"\n"].concat())
}

/// Other windows share the file. One that holds on to it must not hold up the prompt.
fn lock_briefly(file: &File) -> io::Result<()> {
    for _ in 0..LOCK_ATTEMPTS {
        // Not every file system has locks, so any other outcome will do.
        if !matches!(file.try_lock(), Err(TryLockError::WouldBlock)) {
            return Ok(());
        }
        thread::sleep(LOCK_INTERVAL);
    }
    Err(io::ErrorKind::WouldBlock.into())
}

fn unescaped(line: &str) -> String {
    line.split(r"\\").map(|piece| piece.replace(r"\n", "\n")).collect::<Vec<_>>().join("\\")
}
