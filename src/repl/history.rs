//! The history file. It is a convenience, so no failure to read or write it is an error.

use std::fs;
use std::path::PathBuf;

use directories::ProjectDirs;
use rustyline::history::{FileHistory, History as _};

pub struct History {
    path: Option<PathBuf>,
}

impl History {
    pub fn locate() -> History {
        History {
            path: ProjectDirs::from("", "", "lambdaplus")
                .map(|folders| folders.data_dir().join("history")),
        }
    }

    pub fn load(&self, entries: &mut FileHistory) {
        if let Some(path) = &self.path {
            let _ = entries.load(path);
        }
    }

    /// Stores an entry before it runs, so that it outlives a killed terminal. Appending takes a
    /// lock and keeps what other windows have added.
    pub fn add(&self, entry: &str, entries: &mut FileHistory) {
        let is_new = !entry.trim().is_empty() && entries.add(entry.trim_end()).unwrap_or(false);
        if let Some(path) = self.path.as_ref().filter(|_| is_new) {
            let _ = path.parent().map(fs::create_dir_all);
            let _ = entries.append(path);
        }
    }
}
