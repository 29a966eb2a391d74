//! Files that cannot be read, loaded or written.

use std::fmt::Display;
use std::io;
use std::path::{Path, PathBuf};

use crate::language::limits::{MAX_SOURCE_BYTES, MIB, Stop, grouped};
use crate::language::syntax::Language;
use crate::language::term::Name;
use crate::render::{Code, Diagnostic, ErrorKind};

/// A system error without its number.
fn reason(error: &io::Error) -> String {
    let text = error.to_string();
    text.split(" (os error").next().unwrap_or(&text).to_lowercase()
}

fn cannot_read(name: &str, why: impl Display) -> Diagnostic {
    Diagnostic::usage(Code::UnreadableFile, format!("Cannot read {name}: {why}"))
}

pub fn unreadable(name: &str, error: &io::Error, similar: Option<PathBuf>) -> Diagnostic {
    if error.kind() == io::ErrorKind::IsADirectory {
        return cannot_read(name, "it is a folder, not a file");
    }
    cannot_read(name, reason(error))
        .hints(similar.map(|similar| format!("did you mean {}?", similar.display())))
}

pub fn too_large(name: &str) -> Diagnostic {
    let why = format!("the source is larger than the limit of {} MiB", MAX_SOURCE_BYTES / MIB);
    Diagnostic::error(ErrorKind::Limit, Code::LimitReached, format!("Cannot read {name}: {why}"))
}

pub fn binary(name: &str) -> Diagnostic {
    cannot_read(name, "it is a binary file, not text").hint("save the program as plain text")
}

pub fn unwritable(path: &Path, error: &io::Error) -> Diagnostic {
    let message = format!("Cannot write {}: {}", path.display(), reason(error));
    Diagnostic::usage(Code::UnwritableFile, message)
}

pub fn would_overwrite_program(path: &Path) -> Diagnostic {
    let message = format!("`--out` will not overwrite the program {}", path.display());
    Diagnostic::usage(Code::UnwritableFile, message)
}

pub fn loads_itself(name: &str) -> Diagnostic {
    let message = format!("{name} loads itself, so loading would never end");
    Diagnostic::usage(Code::CircularLoad, message)
}

pub fn too_many_loads(limit: usize) -> Diagnostic {
    let message = format!("Files load one another more deeply than the limit of {limit} levels");
    Diagnostic::error(ErrorKind::Limit, Code::LimitReached, message)
}

pub fn too_many_loads_in_all(limit: usize) -> Diagnostic {
    let message = format!("This passes the limit of {} loads in all", grouped(limit as u64));
    Diagnostic::error(ErrorKind::Limit, Code::LimitReached, message)
}

/// `setting` is an option of the command line.
pub fn saved_under_setting(name: &Name, setting: &str) -> Diagnostic {
    let message = format!("`{name}` was defined with `{setting}`, and the file does not keep that");
    Diagnostic::warning(Code::WrongArgument, message)
        .hint("without the same setting, loading the file may fail or give another value")
}

pub fn saved_with_other_meaning(name: &Name, unbound: &Name) -> Diagnostic {
    let message = format!(
        "`{unbound}` is unbound in `{name}` now, but will be bound once the file is loaded"
    );
    Diagnostic::warning(Code::UnboundName, message)
        .hint(format!("define `{name}` again, and it will see `{unbound}` here too"))
}

pub fn nothing_loaded() -> Diagnostic {
    Diagnostic::usage(Code::WrongArgument, "No file has been loaded yet")
        .hint("use `:load FILE` first")
}

pub fn other_language(name: &str, its: Language, loaders: Language) -> Diagnostic {
    let its = its.title();
    let loaders = loaders.title();
    let message = format!("A {loaders} program cannot load {name}, which is in {its}");
    Diagnostic::usage(Code::OtherLanguage, message)
}

pub fn wrong_extension(path: &Path, implied: Language, actual: Language) -> Diagnostic {
    let name = path.display();
    let implied = implied.title();
    let title = actual.title();
    let message =
        format!("{name} would be loaded as {implied}, but these definitions are in {title}");
    Diagnostic::usage(Code::OtherLanguage, message)
        .hint(format!("give the file the extension .{}", actual.extension()))
}

pub fn exists(path: &Path) -> Diagnostic {
    let name = path.display();
    Diagnostic::usage(Code::UnwritableFile, format!("{name} exists already"))
        .hint(format!("`:save --force {name}` overwrites it"))
}

pub fn too_large_to_save() -> Diagnostic {
    Diagnostic::from(Stop::SourceSize)
        .hint("nothing was saved, since the file could not be loaded again")
}

pub fn two_candidates(taken: &Path, other: &Path) -> Diagnostic {
    let message = format!("`#load` takes {}, and not {}", taken.display(), other.display());
    Diagnostic::warning(Code::AmbiguousLoad, message).hint(
        "`#load` looks first in the folder of the loading file, and then in the current folder; \
         to grade submissions, use `lambdaplus grade`",
    )
}

pub fn nothing_to_edit() -> Diagnostic {
    Diagnostic::usage(Code::WrongArgument, "No file has been loaded yet").hint("use `:edit FILE`")
}

pub fn in_no_file(name: &str) -> Diagnostic {
    Diagnostic::usage(Code::WrongArgument, format!("`{name}` was not defined in a file"))
        .hint(format!("`:env {name}` shows it, and `:edit ./{name}` opens a file of that name"))
}

const CHOOSE_EDITOR: &str = "the variable VISUAL or EDITOR names the editor to use";

pub fn no_editor() -> Diagnostic {
    Diagnostic::usage(Code::EditorFailed, "No editor was found").hint(CHOOSE_EDITOR)
}

pub fn editor_failed(editor: &str, why: impl Display) -> Diagnostic {
    let message = format!("The editor `{editor}` failed ({why}), so nothing was loaded");
    Diagnostic::usage(Code::EditorFailed, message).hint(CHOOSE_EDITOR)
}

/// For program text where the command line wants a file.
pub fn use_e(subcommand: Option<&str>, text: &str) -> String {
    let subcommand = subcommand.map_or(String::new(), |name| format!(" {name}"));
    format!(
        "a program that is not in a file comes after `-e`: `lambdaplus{subcommand} -e '{}'`",
        crate::render::fit(text, 48)
    )
}
