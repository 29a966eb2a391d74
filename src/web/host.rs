//! The page as a session's host. Its files are those that came with the request.

use std::cell::RefCell;
use std::io;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;
use serde_json::{Value, json};
use wasm_bindgen::prelude::wasm_bindgen;

use crate::inspect::{Debugger, Why};
use crate::language::limits::Stop;
use crate::language::syntax::Sources;
use crate::program::files::Files;
use crate::render::{Diagnostic, Palette, Reply, Screen, Size, report};
use crate::session::{Host, LineMark};

/// Rows only decide how much of a text view is folded.
const ROWS: usize = 60;

#[wasm_bindgen]
extern "C" {
    /// Sends the page something to show, while the run goes on.
    fn emit(output: &str);
}

pub struct Page<'a> {
    request: &'a Value,
    /// What this request has written, which the page has yet to add to its files.
    written: RefCell<FxHashMap<String, String>>,
    /// What this request has opened, for later ones to go on with.
    pub debugger: Option<Debugger>,
    pub questions: Option<Why>,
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
        let text = report(&diagnostic.without_shell(), sources, self.screen());
        emit(&json!({ "kind": kind, "text": text }).to_string());
    }

    fn files(&self) -> &dyn Files {
        self
    }

    fn wraps_lines(&self) -> bool {
        true
    }

    fn draws_pictures(&self) -> bool {
        true
    }

    fn editor_stays_open(&self) -> bool {
        true
    }

    fn can_quit(&self) -> bool {
        false
    }

    fn help_pages(&self) -> &'static str {
        include_str!("help.txt")
    }

    fn edit(&mut self, path: &Path, line: Option<usize>) -> Reply {
        emit(&json!({ "kind": "edit", "name": name_of(path), "line": line }).to_string());
        Ok(())
    }

    fn mark(&mut self, file: &Path, marks: &[LineMark]) {
        let marks: Value = marks.iter().map(mark_as_json).collect();
        emit(&json!({ "kind": "marks", "name": name_of(file), "marks": marks }).to_string());
    }

    fn open_debugger(&mut self, debugger: Debugger) {
        self.debugger = Some(debugger);
    }

    fn open_questions(&mut self, why: Why) {
        self.questions = Some(why);
    }

    fn keeps_derivations_apart(&self) -> bool {
        true
    }

    fn draw(&mut self, picture: &str) {
        emit(picture);
    }
}

impl<'a> Page<'a> {
    pub fn new(request: &'a Value) -> Self {
        Page { request, written: RefCell::default(), debugger: None, questions: None }
    }

    fn text_of(&self, path: &Path) -> Option<String> {
        let name = name_of(path);
        let written = self.written.borrow().get(&name).cloned();
        written.or_else(|| self.request["files"][name].as_str().map(Into::into))
    }
}

fn mark_as_json(mark: &LineMark) -> Value {
    let standing: &str = mark.standing.into();
    json!({ "line": mark.line, "standing": standing, "message": mark.message, "canDebug": mark.can_debug })
}

/// The page has no folders, so `programs/lists.lp` is `lists.lp`.
fn name_of(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into()
}

impl Files for Page<'_> {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        self.text_of(path)
            .map(Vec::from)
            .ok_or(io::Error::new(io::ErrorKind::NotFound, "no such file"))
    }

    fn write(&self, path: &Path, text: &str) -> io::Result<()> {
        let name = path.file_name().map(|_| name_of(path)).ok_or(io::ErrorKind::IsADirectory)?;
        emit(&json!({ "kind": "file", "name": name, "text": text }).to_string());
        self.written.borrow_mut().insert(name, text.into());
        Ok(())
    }

    fn locate(&self, path: &Path) -> Option<PathBuf> {
        self.text_of(path).map(|_| name_of(path).into())
    }

    fn names_in(&self, _folder: &Path) -> Vec<String> {
        match self.request["files"].as_object() {
            Some(files) => files.keys().cloned().collect(),
            None => Vec::new(),
        }
    }
}
