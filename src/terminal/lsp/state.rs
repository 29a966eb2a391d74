//! What the client has told the server. A copy is cheap, so each job takes the one that it is about.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde_json::Value;

use super::convert::{Range, path_of};
use crate::language::syntax::Language;
use crate::program::files::{Files, folder_of};
use crate::program::options::{Options, SETTINGS};
use crate::system::Disk;

#[derive(Clone)]
pub struct State {
    pub options: Arc<Options>,
    /// It overrules the extensions of files.
    pub language: Option<Language>,
    capabilities: Arc<Value>,
    /// By address, spelt as the client spells it.
    pub buffers: BTreeMap<String, Arc<Buffer>>,
}

/// One version of an open file.
#[derive(Clone)]
pub struct Buffer {
    /// With the line ends that the client has.
    pub text: String,
    pub version: Value,
    pub language: Language,
    pub path: Option<PathBuf>,
}

/// The one name of a file, which need not have been saved yet.
pub fn real_path(path: &Path) -> PathBuf {
    let unsaved = || Some(Disk.locate(folder_of(path))?.join(path.file_name()?));
    Disk.locate(path).or_else(unsaved).unwrap_or(path.into())
}

impl State {
    pub fn new(options: Options, language: Option<Language>, initialisation: &Value) -> State {
        let capabilities = Arc::new(initialisation["capabilities"].clone());
        let mut state =
            State { options: Arc::new(options), language, capabilities, buffers: BTreeMap::new() };
        state.configure(&initialisation["initializationOptions"]);
        state
    }

    /// What the client says of itself, under a JSON pointer.
    pub fn capability(&self, pointer: &str) -> &Value {
        self.capabilities.pointer(pointer).unwrap_or(&Value::Null)
    }

    /// Takes `{"typed": true}` and its like: the names and values of `:set`.
    pub fn configure(&mut self, settings: &Value) {
        let (settings, mut options) =
            (settings.get("lambdaplus").unwrap_or(settings), *self.options);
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

    pub fn opened_at(&self, path: &Path) -> Option<(&String, &Arc<Buffer>)> {
        self.buffers.iter().find(|(_, buffer)| buffer.path.as_deref() == Some(path))
    }

    /// Whether this very version is the open one.
    pub fn has(&self, address: &str, buffer: &Arc<Buffer>) -> bool {
        self.buffers.get(address).is_some_and(|open| Arc::ptr_eq(open, buffer))
    }

    pub fn open(&mut self, address: &str, opened: &Value) -> Option<()> {
        let path = path_of(address);
        let named = opened["languageId"]
            .as_str()
            .and_then(|id| Language::named(id.trim_start_matches("lambdaplus-")));
        let buffer = Buffer {
            text: opened["text"].as_str()?.into(),
            version: opened["version"].as_i64().into(),
            language: self
                .language
                .or(path.as_deref().and_then(Language::of_path))
                .or(named)
                .unwrap_or_default(),
            path: path.as_deref().map(real_path),
        };
        self.buffers.insert(address.into(), Arc::new(buffer));
        Some(())
    }

    /// Makes all the changes, or none if one is malformed.
    pub fn change(&mut self, address: &str, parameters: &Value) -> Option<()> {
        let mut buffer = Buffer::clone(self.buffers.get(address)?);
        for change in parameters["contentChanges"].as_array()? {
            let replaced = match &change["range"] {
                Value::Null => 0..buffer.text.len(),
                range => {
                    let Range { start, end } = Range::read(range)?;
                    start.offset_in(&buffer.text)..end.offset_in(&buffer.text)
                }
            };
            buffer.text.replace_range(replaced, change["text"].as_str()?);
        }
        buffer.version = parameters["textDocument"]["version"].as_i64().into();
        self.buffers.insert(address.into(), Arc::new(buffer));
        Some(())
    }
}
