//! What the client has told the server. A copy is cheap, so each request gets the state that it is about.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use ropey::Rope;
use serde_json::Value;

use super::convert::path_of;
use super::protocol::{ClientCapabilities, ContentChange, InitializeParams, TextDocument};
use crate::language::syntax::Language;
use crate::program::files::{Files, folder_of};
use crate::program::options::{Options, SETTINGS};
use crate::system::Disk;

#[derive(Clone)]
pub struct ClientState {
    pub options: Arc<Options>,
    /// The language of every file, whatever its extension.
    pub language: Option<Language>,
    pub capabilities: ClientCapabilities,
    /// The open files, by URI as the client spells it.
    pub buffers: BTreeMap<String, Arc<Buffer>>,
}

/// One version of an open file.
#[derive(Clone)]
pub struct Buffer {
    /// The text, with the line ends that the client has.
    pub text: String,
    pub version: Option<i64>,
    pub language: Language,
    pub path: Option<PathBuf>,
}

/// The canonical path of a file, which need not have been saved yet.
pub fn real_path(path: &Path) -> PathBuf {
    let unsaved = || Some(Disk.locate(folder_of(path))?.join(path.file_name()?));
    Disk.locate(path).or_else(unsaved).unwrap_or(path.into())
}

impl ClientState {
    pub fn new(options: Options, language: Option<Language>, params: &InitializeParams) -> Self {
        let mut state = ClientState {
            options: Arc::new(options),
            language,
            capabilities: ClientCapabilities::read(&params.capabilities),
            buffers: BTreeMap::new(),
        };
        state.configure(&params.initialization_options);
        state
    }

    /// Takes the names and values of `:set`, as `{"typed": true}` or `{"lambdaplus": {"typed": true}}`.
    pub fn configure(&mut self, settings: &Value) {
        let settings = settings.get("lambdaplus").unwrap_or(settings);
        let mut options = *self.options;
        for setting in SETTINGS {
            let word = match &settings[setting.name] {
                Value::Null => continue,
                Value::String(word) => word.clone(),
                other => other.to_string(),
            };
            // A wrong value leaves the setting as it was.
            let _ = setting.set(&mut options, &word);
        }
        self.options = Arc::new(options);
    }

    /// The URI and the buffer of the open file at `path`.
    pub fn opened_at(&self, path: &Path) -> Option<(&String, &Arc<Buffer>)> {
        self.buffers.iter().find(|(_, buffer)| buffer.path.as_deref() == Some(path))
    }

    /// Whether this very version is the open one.
    pub fn has(&self, uri: &str, buffer: &Arc<Buffer>) -> bool {
        self.buffers.get(uri).is_some_and(|open| Arc::ptr_eq(open, buffer))
    }

    /// Gives `None` if the document has no text.
    pub fn open(&mut self, document: TextDocument) -> Option<()> {
        let path = path_of(&document.uri);
        let by_extension = path.as_deref().and_then(Language::of_path);
        let by_id = document
            .language_id
            .0
            .and_then(|id| Language::named(id.trim_start_matches("lambdaplus-")));
        let buffer = Buffer {
            text: document.text.0?,
            version: document.version.0,
            language: self.language.or(by_extension).or(by_id).unwrap_or_default(),
            path: path.as_deref().map(real_path),
        };
        self.buffers.insert(document.uri, Arc::new(buffer));
        Some(())
    }

    /// Makes all the changes. If one is malformed, it makes none and gives `None`.
    pub fn change(
        &mut self,
        document: &TextDocument,
        changes: Vec<Option<ContentChange>>,
    ) -> Option<()> {
        let old = self.buffers.get(&document.uri)?;
        // One notification may have thousands of changes, and a rope makes each in logarithmic time.
        let mut rope = Rope::from_str(&old.text);
        for change in changes {
            let ContentChange { range, text } = change?;
            let replaced = match range {
                Some(range) => {
                    let range = range.ordered()?;
                    range.start.index_in(&rope)..range.end.index_in(&rope)
                }
                None => 0..rope.len_chars(),
            };
            rope.remove(replaced.clone());
            rope.insert(replaced.start, &text);
        }
        let version = document.version.0;
        let buffer =
            Buffer { text: rope.into(), version, language: old.language, path: old.path.clone() };
        self.buffers.insert(document.uri.clone(), Arc::new(buffer));
        Some(())
    }
}
