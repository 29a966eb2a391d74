//! Files as the host offers them, and reading programs from them.

use std::io;
use std::path::{Path, PathBuf};

use crate::language::limits::MAX_SOURCE_BYTES;
use crate::language::syntax::{Language, decode, with_plain_line_ends};
use crate::render::messages::files;
use crate::render::{Reply, closest};

/// The only way from the core to a file. The default methods act as if there were no files.
pub trait Files {
    /// The contents of a file. It may stop one byte past the limit on the size of a source.
    fn read(&self, _path: &Path) -> io::Result<Vec<u8>> {
        Err(io::ErrorKind::NotFound.into())
    }

    fn write(&self, _path: &Path, _text: &str) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }

    /// The canonical path of what `path` leads to, if that exists.
    fn locate(&self, _path: &Path) -> Option<PathBuf> {
        None
    }

    /// Whether two located paths are names of one file.
    fn is_same(&self, one: &Path, other: &Path) -> bool {
        one == other
    }

    fn is_file(&self, path: &Path) -> bool {
        self.locate(path).is_some()
    }

    fn names_in(&self, _folder: &Path) -> Vec<String> {
        Vec::new()
    }

    fn home(&self) -> Option<PathBuf> {
        None
    }
}

pub struct NoFiles;

impl Files for NoFiles {}

/// A program, and where it came from.
#[derive(Clone)]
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

pub fn read_file(from: &dyn Files, path: &Path) -> Reply<Text> {
    let name = path.display().to_string();
    let bytes = from
        .read(path)
        .map_err(|error| files::unreadable(&name, &error, similar_file(from, path)))?;
    Ok(Text { path: Some(path.into()), ..decode_text(&name, &bytes)? })
}

pub fn decode_text(name: &str, bytes: &[u8]) -> Reply<Text> {
    if bytes.len() > MAX_SOURCE_BYTES {
        return Err(files::too_large(name));
    }
    let text = decode(bytes).ok_or_else(|| files::binary(name))?;
    Ok(Text { name: name.into(), text, path: None })
}

/// A file beside `path` that was probably meant: the same with an extension, or spelt nearly alike.
fn similar_file(from: &dyn Files, path: &Path) -> Option<PathBuf> {
    let wanted = path.file_name()?.to_str()?;
    let names = from.names_in(folder_of(path));
    let with_extension = Language::ALL.map(|language| format!("{wanted}.{}", language.extension()));
    let completed = names.iter().find(|name| with_extension.contains(name)).map(String::as_str);
    let name = completed.or_else(|| closest(wanted, names.iter().map(String::as_str)))?;
    Some(path.with_file_name(name))
}

pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

pub fn write_file(to: &dyn Files, path: &Path, text: &str) -> Reply {
    to.write(path, text).map_err(|error| files::unwritable(path, &error))
}

/// Replaces a leading `~` with the home folder.
pub fn expand_home(from: &dyn Files, path: &str) -> PathBuf {
    match (Path::new(path).strip_prefix("~"), from.home()) {
        (Ok(rest), Some(home)) => home.join(rest),
        _ => path.into(),
    }
}
