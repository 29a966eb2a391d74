//! Reading and writing files, with errors that name the cause.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use super::Outcome;
use crate::limits::{MAX_SOURCE_BYTES, Stop};
use crate::render::{Diagnostic, closest};
use crate::syntax::{Language, decode, with_plain_line_ends};

/// A program, and where it came from.
pub struct Text {
    pub name: String,
    pub text: String,
    pub path: Option<PathBuf>,
}

impl Text {
    /// Text that was given directly.
    pub fn given(name: &str, text: &str) -> Text {
        Text { name: name.into(), text: with_plain_line_ends(text), path: None }
    }
}

/// A system error without its number.
fn reason(error: &io::Error) -> String {
    let text = error.to_string();
    text.split(" (os error").next().unwrap_or(&text).to_lowercase()
}

fn cannot(verb: &str, name: impl std::fmt::Display, why: impl std::fmt::Display) -> Diagnostic {
    Diagnostic::usage(format!("Cannot {verb} {name}: {why}"))
}

pub fn read_file(path: &Path) -> Outcome<Text> {
    let name = path.display().to_string();
    if path.is_dir() {
        return Err(cannot("read", name, "it is a directory, not a file"));
    }
    let file = File::open(path).map_err(|error| {
        let similar =
            similar_file(path).map(|similar| format!("did you mean {}?", similar.display()));
        cannot("read", &name, reason(&error)).hints(similar)
    })?;
    Ok(Text { path: Some(path.into()), ..read_stream(&name, file)? })
}

pub fn read_stream(name: &str, stream: impl Read) -> Outcome<Text> {
    let mut bytes = Vec::new();
    let read = stream.take(MAX_SOURCE_BYTES as u64 + 1).read_to_end(&mut bytes);
    read.map_err(|error| cannot("read", name, reason(&error)))?;
    if bytes.len() > MAX_SOURCE_BYTES {
        let too_large = Diagnostic::from(Stop::SourceSize);
        return Err(Diagnostic {
            message: format!("Cannot read {name}: {}", too_large.message.replacen("The", "the", 1)),
            ..too_large
        });
    }
    let text = decode(&bytes).ok_or_else(|| {
        cannot("read", name, "it is a binary file, not text").hint("save the program as plain text")
    })?;
    Ok(Text { name: name.into(), text, path: None })
}

/// A file beside `path` that was probably meant: the same with an extension, or spelt nearly alike.
fn similar_file(path: &Path) -> Option<PathBuf> {
    let wanted = path.file_name()?.to_str()?;
    let names: Vec<String> = fs::read_dir(folder_of(path))
        .ok()?
        .filter_map(|entry| entry.ok()?.file_name().into_string().ok())
        .collect();
    let with_extension = Language::ALL.map(|language| format!("{wanted}.{}", language.extension()));
    let completed = names.iter().find(|name| with_extension.contains(name)).map(String::as_str);
    Some(
        path.with_file_name(
            completed.or_else(|| closest(wanted, names.iter().map(String::as_str)))?,
        ),
    )
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Replaces a file in one step, so that a failure leaves the old one whole.
pub(super) fn write_file(path: &Path, text: &str) -> Outcome {
    replace(path, text).map_err(|error| cannot("write", path.display(), reason(&error)))
}

fn replace(path: &Path, text: &str) -> io::Result<()> {
    let old = fs::metadata(path).ok();
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        // A device or a pipe cannot be replaced, only written to.
        return fs::write(path, text);
    }
    if old.as_ref().is_some_and(|old| old.permissions().readonly()) {
        return Err(io::Error::other("the file is read-only"));
    }
    // Write through a symbolic link, and not over it.
    let path = fs::canonicalize(path).unwrap_or_else(|_| path.into());
    let mut file =
        tempfile::Builder::new().make_in(folder_of(&path), |path| File::create_new(path))?;
    file.as_file_mut().write_all(text.as_bytes())?;
    file.as_file().sync_all()?;
    if let Some(old) = old {
        file.as_file().set_permissions(old.permissions())?;
    }
    file.persist(path)?;
    Ok(())
}

/// Replaces a leading `~` with the home folder.
pub fn expand_home(path: &str) -> PathBuf {
    match (Path::new(path).strip_prefix("~"), std::env::home_dir()) {
        (Ok(rest), Some(home)) => home.join(rest),
        _ => path.into(),
    }
}
