//! Finding a submission's programs, under the names that browsers and editors give them.

use std::path::{Path, PathBuf};

use walkdir::{DirEntry, WalkDir};

use crate::language::syntax::Language;
use crate::language::term::Name;
use crate::program::files::folder_of;
use crate::render::messages::findings;

const ARCHIVES: [&str; 8] = ["zip", "tar", "gz", "tgz", "bz2", "xz", "7z", "rar"];
const DOCUMENTS: [&str; 6] = ["pdf", "doc", "docx", "odt", "pages", "rtf"];

#[derive(Default)]
pub struct Handin {
    pub programs: Vec<PathBuf>,
    /// The folder that it may load from.
    pub folder: PathBuf,
    /// What to do about each thing that may hold work, and cannot be read.
    pub obstacles: Vec<String>,
}

/// A file's name without an added `.txt` or a copy's ` (1)`.
pub fn original_name(path: &Path) -> PathBuf {
    let mut name = PathBuf::from(path.file_name().unwrap_or_default());
    while has_extension(&name, &["txt"]) && name.with_extension("").extension().is_some() {
        name.set_extension("");
    }
    let without_copy = |text: &str| {
        let (before, number) = text.strip_suffix(')')?.rsplit_once('(')?;
        number.parse::<u32>().ok().map(|_| before.trim_end().to_string())
    };
    let parts = name
        .to_string_lossy()
        .split('.')
        .map(|part| without_copy(part).unwrap_or(part.into()))
        .collect::<Vec<_>>();
    parts.join(".").into()
}

/// The same for all the ways in which one name may have been changed.
pub fn name_key(path: &Path) -> String {
    original_name(path).to_string_lossy().to_lowercase()
}

fn has_extension(path: &Path, any: &[&str]) -> bool {
    path.extension()
        .is_some_and(|own| any.iter().any(|extension| own.eq_ignore_ascii_case(extension)))
}

fn obstacle(path: &Path, name: &str) -> Option<String> {
    let archive = has_extension(path, &ARCHIVES).then(|| findings::archive(name));
    archive.or(has_extension(path, &DOCUMENTS).then(|| findings::document(name)))
}

impl Handin {
    /// `is_foreign` tells the checks and the other submissions, which may lie inside this one.
    pub fn at(
        path: &Path,
        wanted: Option<&Path>,
        language: Language,
        words: &[Name],
        is_foreign: impl Fn(&Path) -> bool,
    ) -> Handin {
        if !path.is_dir() {
            let obstacles = Vec::from_iter(obstacle(path, &path.display().to_string()));
            let programs = Vec::from_iter(obstacles.is_empty().then(|| path.into()));
            return Handin {
                programs,
                folder: folder_of(path).canonicalize().unwrap_or_default(),
                obstacles,
            };
        }
        let mut handin =
            Handin { folder: path.canonicalize().unwrap_or_default(), ..Handin::default() };
        if let Some(direct) = wanted.map(|name| path.join(name)).filter(|own| own.is_file()) {
            handin.programs.push(direct);
            return handin;
        }
        // macOS leaves `._name.lp` and `__MACOSX`, and editors their hidden folders and lock files.
        let is_work = |entry: &DirEntry| {
            let name = entry.file_name().to_string_lossy();
            let is_litter =
                name.starts_with(['.', '#']) || name.starts_with("~$") || name == "__MACOSX";
            entry.depth() == 0
                || !(is_litter
                    || is_foreign(
                        &handin.folder.join(entry.path().strip_prefix(path).unwrap_or(path)),
                    ))
        };
        let entries = WalkDir::new(path).sort_by_file_name().into_iter().filter_entry(is_work);
        let files = entries.flatten().map(DirEntry::into_path).filter(|file| !file.is_dir());
        let is_program = |file: &PathBuf| match wanted {
            Some(name) => {
                name_key(file) == name_key(name)
                    && name.parent().is_none_or(|above| folder_of(file).ends_with(above))
            }
            // `sum` or `sum.txt` is the answer to a problem, if the checks use that name.
            None if file.extension().is_none() || has_extension(&original_name(file), &["txt"]) => {
                file.file_stem().is_some_and(|stem| {
                    words.iter().any(|word| stem.eq_ignore_ascii_case(word.as_str()))
                })
            }
            None => Language::of_path(&original_name(file)) == Some(language),
        };
        let (mut programs, others): (Vec<_>, Vec<_>) = files.partition(is_program);
        // A browser's copy is the newer one, so it comes after its original.
        programs.sort_by_cached_key(|file| {
            (file.with_file_name(name_key(file)), file.as_os_str().len())
        });
        let name = |file: &PathBuf| file.strip_prefix(path).unwrap_or(file).display().to_string();
        // Beside programs, a document is the written part of the homework.
        let may_hold_work = |file: &&PathBuf| programs.is_empty() || has_extension(file, &ARCHIVES);
        handin.obstacles.extend(
            others.iter().filter(may_hold_work).filter_map(|file| obstacle(file, &name(file))),
        );
        if programs.is_empty() && handin.obstacles.is_empty() {
            handin.obstacles.push(findings::no_program(
                wanted,
                language,
                &others.iter().map(name).collect::<Vec<_>>(),
            ));
        }
        Handin { programs, ..handin }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_is_known_after_a_browser_and_notepad() {
        for name in ["a/HW.lp", "hw (1).lp", "hw(12).LP.txt", "hw.lp (2).txt"] {
            assert_eq!(name_key(Path::new(name)), "hw.lp");
        }
        assert_eq!(name_key(Path::new("hw (old).txt")), "hw (old).txt");
    }
}
