//! An analysed file, which knows what it has read and so whether it is still true.

use std::cell::RefCell;
use std::io;
use std::path::{Path, PathBuf};

use line_index::LineIndex;
use rustc_hash::FxHashMap;
use serde_json::{Value, json};

use super::convert::{Range, address_of};
use super::state::{State, real_path};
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
    /// The address and the lines of each source that has a file.
    files: FxHashMap<SourceId, (String, LineIndex)>,
    /// Each path that it looked for, and what was there.
    sightings: FxHashMap<PathBuf, Option<Sighting>>,
}

#[derive(PartialEq)]
struct Sighting {
    path: PathBuf,
    /// Only an ordinary file is read.
    contents: Option<Vec<u8>>,
    /// The client's name for it, while it is open.
    address: Option<String>,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct Location {
    pub address: String,
    pub range: Range,
}

impl Location {
    pub fn json(&self) -> Value {
        json!({ "uri": self.address, "range": self.range.json() })
    }
}

impl Analysed {
    pub fn new(
        text: Text,
        address: &str,
        options: &Options,
        types: Types,
        state: &State,
        watch: &Watch,
    ) -> Analysed {
        let view = EditorFiles { state, sightings: RefCell::default() };
        let document = Document::new(text, options, types, &view, watch);
        let name = |path: &Path| {
            state.opened_at(path).map(|(address, _)| address.clone()).or_else(|| address_of(path))
        };
        let loaded =
            document.paths.iter().filter_map(|(source, path)| Some((*source, name(path)?)));
        let files =
            loaded.chain([(document.whole.source, address.into())]).map(|(source, address)| {
                (source, (address, LineIndex::new(document.sources.text(source))))
            });
        let (files, mut sightings) = (files.collect(), view.sightings.take());
        // Its own text comes from the client.
        sightings.retain(|_, seen| {
            seen.as_ref().is_none_or(|seen| seen.address.as_deref() != Some(address))
        });
        Analysed { document, files, sightings }
    }

    /// Whether all that it loads is as it was. No client can be relied on to tell, so this reads again.
    pub fn is_current(&self, state: &State) -> bool {
        self.sightings.iter().all(|(path, seen)| look(path, state) == *seen)
    }

    pub fn locate(&self, span: Span) -> Option<Location> {
        let (address, lines) = self.files.get(&span.source)?;
        Some(Location { address: address.clone(), range: Range::of(span, lines) })
    }

    pub fn range(&self, span: Span) -> Range {
        self.files.get(&span.source).map(|(_, lines)| Range::of(span, lines)).unwrap_or_default()
    }

    pub fn diagnostic(&self, found: &Diagnostic, state: &State) -> Value {
        let mut diagnostic = json!({
            "range": found.span().map(|span| self.range(span)).unwrap_or_default().json(),
            "severity": match found.kind { Some(_) => 1, None if found.is_note => 4, None => 2 },
            "code": found.code.to_string(),
            "source": "lambdaplus",
            "message": editing::as_plain_text(found),
        });
        if state.capability("/textDocument/publishDiagnostics/relatedInformation") == true {
            let related = found.labels.iter().skip(1).filter_map(|label| {
                Some(json!({ "location": self.locate(label.span)?.json(), "message": label.text }))
            });
            diagnostic["relatedInformation"] = related.collect();
        }
        diagnostic
    }
}

fn look(path: &Path, state: &State) -> Option<Sighting> {
    let path = real_path(path);
    if let Some((address, buffer)) = state.opened_at(&path) {
        return Some(Sighting {
            path,
            contents: Some(buffer.text.clone().into()),
            address: Some(address.clone()),
        });
    }
    let contents = path.is_file().then(|| Disk.read(&path).ok()).flatten();
    path.exists().then_some(Sighting { path, contents, address: None })
}

/// The disk, with the open files as the editor has them. Each path is looked at once.
struct EditorFiles<'a> {
    state: &'a State,
    sightings: RefCell<FxHashMap<PathBuf, Option<Sighting>>>,
}

impl EditorFiles<'_> {
    fn at<T>(&self, path: &Path, take: impl FnOnce(&Sighting) -> Option<T>) -> Option<T> {
        take(
            self.sightings
                .borrow_mut()
                .entry(path.into())
                .or_insert_with(|| look(path, self.state))
                .as_ref()?,
        )
    }
}

impl Files for EditorFiles<'_> {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        // The disk knows why there is nothing to read.
        self.at(path, |seen| seen.contents.clone()).map_or_else(|| Disk.read(path), Ok)
    }

    fn locate(&self, path: &Path) -> Option<PathBuf> {
        self.at(path, |seen| Some(seen.path.clone()))
    }

    fn is_file(&self, path: &Path) -> bool {
        self.at(path, |seen| seen.contents.as_ref().map(drop)).is_some() || path.is_file()
    }

    fn names_in(&self, folder: &Path) -> Vec<String> {
        Disk.names_in(folder)
    }

    fn home(&self) -> Option<PathBuf> {
        Disk.home()
    }
}
