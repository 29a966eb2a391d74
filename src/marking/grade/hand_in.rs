//! Which of the paths on the command line belong to one student.

use std::path::{Path, PathBuf};

/// What one student handed in: a file, a folder, or several files of a flat download.
pub struct HandIn {
    pub name: String,
    pub paths: Vec<PathBuf>,
}

impl HandIn {
    pub fn each_alone(paths: &[PathBuf]) -> Vec<HandIn> {
        paths.iter().map(|path| HandIn::alone(path)).collect()
    }

    fn alone(path: &Path) -> HandIn {
        HandIn { name: path.display().to_string(), paths: vec![path.into()] }
    }

    /// Files whose names start with the same `parts` words belong together.
    pub fn grouped(paths: &[PathBuf], parts: usize) -> Vec<HandIn> {
        let mut class: Vec<HandIn> = Vec::new();
        for path in paths {
            let Some(name) = prefix(path, parts) else {
                class.push(HandIn::alone(path));
                continue;
            };
            let is_same =
                |earlier: &&mut HandIn| earlier.name == name && !earlier.paths[0].is_dir();
            match class.iter_mut().rfind(is_same) {
                Some(earlier) => earlier.paths.push(path.clone()),
                None => class.push(HandIn { name, paths: vec![path.clone()] }),
            }
        }
        class
    }
}

/// A file's path as far as the underscore after `parts` words: `hw/lee` of `hw/lee_333_and.lp`.
pub fn prefix(path: &Path, parts: usize) -> Option<String> {
    if path.is_dir() {
        return None;
    }
    let name = path.file_name()?.to_string_lossy();
    let (end, _) = name.match_indices('_').nth(parts.checked_sub(1)?)?;
    Some(path.with_file_name(&name[..end]).display().to_string())
}
