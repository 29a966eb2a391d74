//! The open files, and their analyses.

use std::collections::BTreeMap;
use std::io;
use std::path::{Path, PathBuf};

use line_index::LineIndex;
use lsp_types::{
    DidChangeTextDocumentParams, DidCloseTextDocumentParams, DidOpenTextDocumentParams, Location,
    PublishDiagnosticsParams, Uri,
};
use rustc_hash::FxHashMap;
use serde_json::Value;

use super::convert;
use crate::language::limits::{Budget, Watch};
use crate::language::syntax::{Language, line_end_of, with_plain_line_ends};
use crate::language::term::{SourceId, Span};
use crate::program::document::{Document, Types};
use crate::program::files::{Files, Text, folder_of, read_file};
use crate::program::options::{Options, SETTINGS};
use crate::system::Disk;

pub struct OpenFiles {
    options: Options,
    language: Option<Language>,
    watch: Watch,
    buffers: BTreeMap<Uri, Buffer>,
    closed: Vec<Uri>,
}

pub struct Buffer {
    /// With `\n` line ends, which moves no position.
    pub text: String,
    pub line_end: &'static str,
    pub language: Language,
    path: Option<PathBuf>,
    version: i32,
    /// `None` after a change.
    pub analysed: Option<Analysed>,
}

/// A document, and what it takes to name its places to the client.
pub struct Analysed {
    pub document: Document,
    files: FxHashMap<SourceId, (Uri, LineIndex)>,
}

impl Analysed {
    pub fn locate(&self, span: Span) -> Option<Location> {
        let (uri, lines) = self.files.get(&span.source)?;
        Some(Location::new(uri.clone(), convert::range(lines, span)))
    }

    pub fn range(&self, span: Span) -> lsp_types::Range {
        self.files
            .get(&span.source)
            .map(|(_, lines)| convert::range(lines, span))
            .unwrap_or_default()
    }
}

impl OpenFiles {
    pub fn new(options: Options, language: Option<Language>, watch: Watch) -> OpenFiles {
        OpenFiles { options, language, watch, buffers: BTreeMap::new(), closed: Vec::new() }
    }

    pub fn budget(&self) -> Budget {
        Budget::new(self.options.limits, self.watch.clone())
    }

    pub fn buffer(&self, uri: &Uri) -> Option<&Buffer> {
        self.buffers.get(uri)
    }

    /// Takes `{"typed": true}` and its like: the names and values of `:set`.
    pub fn configure(&mut self, settings: &Value) {
        for setting in SETTINGS {
            let word = match &settings[setting.name] {
                Value::Null => continue,
                Value::Bool(is_on) => if *is_on { "on" } else { "off" }.into(),
                Value::String(word) => word.clone(),
                other => other.to_string(),
            };
            // A wrong value leaves the setting as it was.
            let _ = setting.set(&mut self.options, &word);
        }
        self.outdate_all();
    }

    pub fn outdate_all(&mut self) {
        self.buffers.values_mut().for_each(|buffer| buffer.analysed = None);
    }

    pub fn open(
        &mut self,
        DidOpenTextDocumentParams { text_document: opened }: DidOpenTextDocumentParams,
    ) {
        let path = convert::path_of(&opened.uri);
        let named = Language::named(opened.language_id.trim_start_matches("lambdaplus-"));
        let buffer = Buffer {
            text: with_plain_line_ends(&opened.text),
            line_end: line_end_of(&opened.text),
            language: self
                .language
                .or(path.as_deref().and_then(Language::of_path))
                .or(named)
                .unwrap_or_default(),
            path: path.map(|path| Disk.locate(&path).unwrap_or(path)),
            version: opened.version,
            analysed: None,
        };
        self.buffers.insert(opened.uri, buffer);
        self.outdate_all();
    }

    pub fn change(&mut self, changes: DidChangeTextDocumentParams) {
        let Some(buffer) = self.buffers.get_mut(&changes.text_document.uri) else { return };
        for change in changes.content_changes {
            let [start, end] = change.range.map_or([0, buffer.text.len()], |range| {
                [range.start, range.end].map(|position| convert::offset(&buffer.text, position))
            });
            buffer
                .text
                .replace_range(start.min(end)..start.max(end), &with_plain_line_ends(&change.text));
        }
        (buffer.version, buffer.analysed) = (changes.text_document.version, None);
        let Some(path) = buffer.path.clone() else { return };
        for other in self.buffers.values_mut() {
            other.analysed.take_if(|analysed| analysed.document.sources_at(&path).next().is_some());
        }
    }

    pub fn close(
        &mut self,
        DidCloseTextDocumentParams { text_document }: DidCloseTextDocumentParams,
    ) {
        self.buffers.remove(&text_document.uri);
        self.closed.push(text_document.uri);
        self.outdate_all();
    }

    /// Analyses what has changed, and gives its diagnostics.
    pub fn refresh(&mut self) -> Vec<PublishDiagnosticsParams> {
        let cleared = |uri| PublishDiagnosticsParams::new(uri, Vec::new(), None);
        let mut news: Vec<_> = self.closed.drain(..).map(cleared).collect();
        while let Some((uri, buffer)) =
            self.buffers.iter().find(|(_, buffer)| buffer.analysed.is_none())
        {
            let name = buffer
                .path
                .as_deref()
                .and_then(Path::file_name)
                .map_or("untitled".into(), |name| name.to_string_lossy().into());
            let text = Text { name, text: buffer.text.clone(), path: buffer.path.clone() };
            let (uri, analysed) = (uri.clone(), self.analyse(text, Some(uri), buffer.language));
            let diagnostics = analysed
                .document
                .diagnostics
                .iter()
                .map(|found| convert::diagnostic(found, |span| analysed.locate(span)));
            news.push(PublishDiagnosticsParams::new(
                uri.clone(),
                diagnostics.collect(),
                Some(buffer.version),
            ));
            self.buffers.entry(uri).and_modify(|buffer| buffer.analysed = Some(analysed));
        }
        news
    }

    fn analyse(&self, text: Text, address: Option<&Uri>, language: Language) -> Analysed {
        let mut options = self.options;
        options.dialect.language = language;
        let document = Document::new(text, &options, Types::Advisory, self, &self.watch);
        // An open file goes by the client's own name for it.
        let name = |path: &Path| {
            self.opened_at(path).map(|(uri, _)| uri.clone()).or_else(|| convert::uri_of(path))
        };
        let uris = document.paths.iter().filter_map(|(source, path)| Some((*source, name(path)?)));
        let uris = uris.chain(address.map(|uri| (document.whole.source, uri.clone())));
        let files = uris
            .map(|(source, uri)| (source, (uri, LineIndex::new(document.sources.text(source)))))
            .collect();
        Analysed { document, files }
    }

    fn opened_at(&self, path: &Path) -> Option<(&Uri, &Buffer)> {
        self.buffers.iter().find(|(_, buffer)| buffer.path.as_deref() == Some(path))
    }

    /// Calls `visit` on each program that can see `binder` of `own`, with the binder's place there:
    /// the open ones, and those beside the binder's file.
    pub fn for_each_user<E>(
        &self,
        asker: &Analysed,
        binder: Span,
        mut visit: impl FnMut(&Analysed, Span) -> Result<(), E>,
    ) -> Result<(), E> {
        let Some(home) = asker.document.path_of(binder.source) else { return visit(asker, binder) };
        let mut visit_all = |user: &Analysed| {
            user.document
                .sources_at(home)
                .try_for_each(|source| visit(user, Span { source, ..binder }))
        };
        self.buffers
            .values()
            .filter_map(|buffer| buffer.analysed.as_ref())
            .try_for_each(&mut visit_all)?;
        let folder = folder_of(home);
        for path in Disk.names_in(folder).into_iter().map(|name| folder.join(name)) {
            let language = asker.document.language;
            let is_candidate = Language::of_path(&path) == Some(language)
                && path.is_file()
                && self.opened_at(&path).is_none();
            if let Some(Ok(text)) = is_candidate.then(|| read_file(&Disk, &path)) {
                visit_all(&self.analyse(text, None, language))?;
            }
        }
        Ok(())
    }
}

/// The disk, with the open files as the editor has them.
impl Files for OpenFiles {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        match self.locate(path).and_then(|path| self.opened_at(&path)) {
            Some((_, buffer)) => Ok(buffer.text.clone().into_bytes()),
            None => Disk.read(path),
        }
    }

    fn locate(&self, path: &Path) -> Option<PathBuf> {
        Disk.locate(path).or_else(|| self.opened_at(path).map(|_| path.into()))
    }

    fn is_file(&self, path: &Path) -> bool {
        path.is_file() || self.opened_at(path).is_some()
    }

    fn names_in(&self, folder: &Path) -> Vec<String> {
        Disk.names_in(folder)
    }

    fn home(&self) -> Option<PathBuf> {
        Disk.home()
    }
}
