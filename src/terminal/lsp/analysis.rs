//! An analysed file. It remembers each file that it has loaded, to tell when it is out of date.

use std::cell::RefCell;
use std::io;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

use super::convert::{PositionIndex, TextRange, uri_of};
use super::protocol::{LspDiagnostic, LspLocation, RelatedInformation, severity};
use super::state::{ClientState, real_path};
use crate::language::limits::Watch;
use crate::language::term::{SourceId, Span};
use crate::program::document::{Document, Types};
use crate::program::files::{Files, Text};
use crate::program::options::Options;
use crate::render::Diagnostic;
use crate::render::messages::editing;
use crate::system::Disk;

pub struct Analysed {
    pub document: Document,
    /// The sources that the client can be pointed to.
    files: FxHashMap<SourceId, IndexedFile>,
    /// Each path that the analysis looked for, and what was there.
    snapshots: FxHashMap<PathBuf, Option<FileSnapshot>>,
}

struct IndexedFile {
    uri: String,
    positions: PositionIndex,
}

#[derive(PartialEq)]
struct FileSnapshot {
    path: PathBuf,
    /// Only an ordinary file is read.
    contents: Option<Vec<u8>>,
    /// The client's name for the file, while it is open.
    uri: Option<String>,
}

impl Analysed {
    pub fn new(
        text: Text,
        uri: &str,
        options: &Options,
        types: Types,
        state: &ClientState,
        watch: &Watch,
    ) -> Analysed {
        let editor_files = EditorFiles { state, snapshots: RefCell::default() };
        let document = Document::new(text, options, types, &editor_files, watch);

        let indexed = |source, uri| IndexedFile {
            uri,
            positions: PositionIndex::new(document.sources.text(source)),
        };
        let mut files = FxHashMap::default();
        for (source, path) in &document.paths {
            let open_uri = state.opened_at(path).map(|(uri, _)| uri.clone());
            if let Some(uri) = open_uri.or_else(|| uri_of(path)) {
                files.insert(*source, indexed(*source, uri));
            }
        }
        files.insert(document.whole.source, indexed(document.whole.source, uri.into()));

        // The file's own text comes from the client, which says when that changes.
        let mut snapshots = editor_files.snapshots.take();
        snapshots
            .retain(|_, file| file.as_ref().is_none_or(|file| file.uri.as_deref() != Some(uri)));
        Analysed { document, files, snapshots }
    }

    /// Whether the loaded files are as they were. Not every client reports changes, so this reads them.
    pub fn is_current(&self, state: &ClientState) -> bool {
        self.snapshots.iter().all(|(path, old)| snapshot(path, state) == *old)
    }

    pub fn locate(&self, span: Span) -> Option<LspLocation> {
        let file = self.files.get(&span.source)?;
        Some(LspLocation { uri: file.uri.clone(), range: file.positions.range(span) })
    }

    pub fn range(&self, span: Span) -> TextRange {
        self.files.get(&span.source).map(|file| file.positions.range(span)).unwrap_or_default()
    }

    pub fn diagnostic(&self, found: &Diagnostic, state: &ClientState) -> LspDiagnostic {
        let mut diagnostic = LspDiagnostic {
            range: found.span().map(|span| self.range(span)).unwrap_or_default(),
            severity: severity(found),
            code: found.code.to_string(),
            source: "lambdaplus",
            message: editing::as_plain_text(found),
            related_information: None,
        };
        if state.capabilities.related_information {
            diagnostic.related_information = Some(self.related_information(found));
        }
        diagnostic
    }

    /// The labels after the first, which is the diagnostic's own range.
    fn related_information(&self, found: &Diagnostic) -> Vec<RelatedInformation> {
        let mut related = Vec::new();
        for label in found.labels.iter().skip(1) {
            if let Some(location) = self.locate(label.span) {
                related.push(RelatedInformation { location, message: label.text.clone() });
            }
        }
        related
    }
}

/// What is at `path` now: in the editor if it is open there, and otherwise on the disk.
fn snapshot(path: &Path, state: &ClientState) -> Option<FileSnapshot> {
    let path = real_path(path);
    if let Some((uri, buffer)) = state.opened_at(&path) {
        let contents = Some(buffer.text.clone().into());
        return Some(FileSnapshot { path, contents, uri: Some(uri.clone()) });
    }
    if !path.exists() {
        return None;
    }
    let contents = if path.is_file() { Disk.read(&path).ok() } else { None };
    Some(FileSnapshot { path, contents, uri: None })
}

/// The disk, with the open files as the editor has them. Each path is looked at once.
struct EditorFiles<'a> {
    state: &'a ClientState,
    snapshots: RefCell<FxHashMap<PathBuf, Option<FileSnapshot>>>,
}

impl EditorFiles<'_> {
    fn inspect<T>(&self, path: &Path, read: impl FnOnce(&FileSnapshot) -> T) -> Option<T> {
        let mut snapshots = self.snapshots.borrow_mut();
        let file = snapshots.entry(path.into()).or_insert_with(|| snapshot(path, self.state));
        file.as_ref().map(read)
    }
}

impl Files for EditorFiles<'_> {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        match self.inspect(path, |file| file.contents.clone()).flatten() {
            Some(contents) => Ok(contents),
            // The disk gives the reason why there is nothing to read.
            None => Disk.read(path),
        }
    }

    fn locate(&self, path: &Path) -> Option<PathBuf> {
        self.inspect(path, |file| file.path.clone())
    }

    fn is_file(&self, path: &Path) -> bool {
        self.inspect(path, |file| file.contents.is_some()) == Some(true) || path.is_file()
    }

    fn names_in(&self, folder: &Path) -> Vec<String> {
        Disk.names_in(folder)
    }

    fn home(&self) -> Option<PathBuf> {
        Disk.home()
    }
}
