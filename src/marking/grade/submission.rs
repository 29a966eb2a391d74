//! Finds the programs of a submission, which is a folder or some files.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;
use walkdir::{DirEntry, WalkDir};

use super::file_names::{Likeness, answer_name, has_extension, name_key, original_name};
use super::hand_in::HandIn;
use crate::language::syntax::Language;
use crate::language::term::Name;
use crate::program::files::folder_of;
use crate::render::messages::findings;

const ARCHIVES: [&str; 8] = ["zip", "tar", "gz", "tgz", "bz2", "xz", "7z", "rar"];
const DOCUMENTS: [&str; 6] = ["pdf", "doc", "docx", "odt", "pages", "rtf"];

#[derive(Default)]
pub struct Submission {
    pub programs: Vec<PathBuf>,
    /// The folder from which the programs may load files.
    pub folder: PathBuf,
    /// The files that are not taken for programs.
    pub others: Vec<PathBuf>,
    /// A note for each file that may hold work and cannot be read, or that there is no program.
    pub problems: Vec<String>,
}

/// Which files of a folder are a student's programs.
pub struct ProgramSearch<'a> {
    /// The one program to take, if `--file` names it.
    pub wanted: Option<&'a Path>,
    pub language: Language,
    pub checked_names: &'a [Name],
    /// The checks and the other submissions, which may lie inside this one.
    pub off_limits: &'a FxHashSet<PathBuf>,
}

impl Submission {
    pub fn find(hand_in: &HandIn, search: &ProgramSearch) -> Submission {
        match &hand_in.paths[..] {
            [path] if path.is_dir() => Submission::of_folder(path, search),
            [path] => Submission::of_file(path),
            paths => Submission::of_files(paths.to_vec(), folder_of(&paths[0]), search),
        }
    }

    fn of_file(path: &Path) -> Submission {
        let folder = folder_of(path).canonicalize().unwrap_or_default();
        let mut submission = Submission { folder, ..Submission::default() };
        match unreadable_format(path, &path.display().to_string()) {
            Some(problem) => submission.problems.push(problem),
            None => submission.programs.push(path.into()),
        }
        submission
    }

    fn of_folder(path: &Path, search: &ProgramSearch) -> Submission {
        let folder = path.canonicalize().unwrap_or_default();
        let mut files = search.files_under(path, &folder);
        if let Some(wanted) = search.wanted.map(|wanted| path.join(wanted))
            && wanted.is_file()
        {
            files.retain(|file| *file != wanted);
            return Submission {
                programs: vec![wanted],
                folder,
                others: files,
                problems: Vec::new(),
            };
        }
        Submission::of_files(files, path, search)
    }

    fn of_files(files: Vec<PathBuf>, folder: &Path, search: &ProgramSearch) -> Submission {
        let (mut programs, others): (Vec<_>, Vec<_>) =
            files.into_iter().partition(|file| search.is_program(file));
        // A browser's copy is newer than its original. Its name is longer, so it comes later.
        programs.sort_by_cached_key(|file| {
            (file.with_file_name(name_key(file)), file.as_os_str().len())
        });

        let mut problems = Vec::new();
        let mut other_names = Vec::new();
        for file in &others {
            let name = file.strip_prefix(folder).unwrap_or(file).display().to_string();
            // Beside programs, a document is the written part of the homework.
            let may_hold_work = programs.is_empty() || has_extension(file, &ARCHIVES);
            if may_hold_work && let Some(problem) = unreadable_format(file, &name) {
                problems.push(problem);
            }
            other_names.push(name);
        }
        if programs.is_empty() && problems.is_empty() {
            problems.push(findings::no_program(search.wanted, search.language, &other_names));
        }
        let folder = folder.canonicalize().unwrap_or_default();
        Submission { programs, folder, others, problems }
    }
}

impl ProgramSearch<'_> {
    /// The student's files in the folder at `path`, whose full path is `canonical`.
    fn files_under(&self, path: &Path, canonical: &Path) -> Vec<PathBuf> {
        let is_left_out = |entry: &DirEntry| {
            let relative = entry.path().strip_prefix(path).unwrap_or(path);
            is_system_file(entry) || self.off_limits.contains(&canonical.join(relative))
        };
        let walk = WalkDir::new(path).sort_by_file_name().into_iter();
        let entries = walk.filter_entry(|entry| entry.depth() == 0 || !is_left_out(entry));
        entries.flatten().map(DirEntry::into_path).filter(|file| !file.is_dir()).collect()
    }

    fn is_program(&self, file: &Path) -> bool {
        if let Some(wanted) = self.wanted {
            let is_in_place = wanted.parent().is_none_or(|above| folder_of(file).ends_with(above));
            return name_key(file) == name_key(wanted) && is_in_place;
        }
        let name = original_name(file);
        // `sum` or `sum.txt` is the answer to a problem, if the checks use that name.
        if file.extension().is_none() || has_extension(&name, &["txt"]) {
            let answer = answer_name(file, self.checked_names);
            return answer.is_some_and(|answer| answer.likeness == Likeness::Whole);
        }
        Language::of_path(&name) == Some(self.language)
    }
}

/// macOS leaves `._name.lp` and `__MACOSX` behind, and editors leave hidden folders and lock files.
fn is_system_file(entry: &DirEntry) -> bool {
    let name = entry.file_name().to_string_lossy();
    name.starts_with(['.', '#']) || name.starts_with("~$") || name == "__MACOSX"
}

/// What to do about the file, if it is an archive or a document. The note calls it `name`.
fn unreadable_format(path: &Path, name: &str) -> Option<String> {
    if has_extension(path, &ARCHIVES) {
        Some(findings::archive(name))
    } else if has_extension(path, &DOCUMENTS) {
        Some(findings::document(name))
    } else {
        None
    }
}
