//! The page as a session's host. Its files are those that came with the request.

use std::io;
use std::path::{Component, Path, PathBuf};

use serde_json::{Value, json};
use wasm_bindgen::prelude::wasm_bindgen;

use crate::language::limits::Stop;
use crate::language::syntax::Sources;
use crate::program::files::Files;
use crate::render::{Diagnostic, Palette, Screen, Size, report};
use crate::session::Host;

/// Rows only decide how much of a text view is folded.
const ROWS: usize = 60;

#[wasm_bindgen]
extern "C" {
    /// Sends the page something to show, while the run goes on.
    fn emit(output: &str);
}

pub struct Page<'a> {
    pub request: &'a Value,
}

impl Host for Page<'_> {
    fn screen(&self) -> Screen {
        let columns = self.request["columns"].as_u64().unwrap_or(80) as usize;
        Screen { size: Some(Size { columns, rows: ROWS }), palette: Palette { is_on: true } }
    }

    fn print(&mut self, text: &str) -> Result<(), Stop> {
        emit(&json!({ "kind": "result", "text": text }).to_string());
        Ok(())
    }

    fn report(&mut self, diagnostic: &Diagnostic, sources: &Sources) {
        let kind = if diagnostic.kind.is_some() { "error" } else { "warning" };
        emit(
            &json!({ "kind": kind, "text": report(diagnostic, sources, self.screen()) })
                .to_string(),
        );
    }

    fn files(&self) -> &dyn Files {
        self
    }

    fn is_page(&self) -> bool {
        true
    }

    fn draw(&mut self, picture: &str) {
        emit(picture);
    }
}

impl Page<'_> {
    fn text_of(&self, path: &Path) -> Option<&str> {
        self.request["files"][plain(path).to_str()?].as_str()
    }
}

/// The page has no folders, so `./lists.lp` is `lists.lp`.
fn plain(path: &Path) -> PathBuf {
    path.components().filter(|part| *part != Component::CurDir).collect()
}

impl Files for Page<'_> {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        self.text_of(path).map(Vec::from).ok_or(io::ErrorKind::NotFound.into())
    }

    fn write(&self, path: &Path, text: &str) -> io::Result<()> {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        emit(&json!({ "kind": "file", "name": name, "text": text }).to_string());
        Ok(())
    }

    fn locate(&self, path: &Path) -> Option<PathBuf> {
        self.text_of(path).map(|_| plain(path))
    }

    fn names_in(&self, _folder: &Path) -> Vec<String> {
        self.request["files"]
            .as_object()
            .into_iter()
            .flat_map(|files| files.keys().cloned())
            .collect()
    }
}
