//! A file as an editor sees it: its diagnostics, and answers about its names. `check`, the language
//! server and the page share this. Nothing here writes a file, and only a hint runs any code.

mod gather;
mod queries;
mod rename;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use crate::language::limits::{Budget, Limits, Watch};
use crate::language::syntax::{
    self, Dialect, Edit, Language, Layout, Source, Sources, Unformatted, edited,
};
use crate::language::term::{SourceId, Span};
use crate::language::types::Discipline;
use crate::program::Analyser;
use crate::program::analysis::{Analysis, Earlier, Item};
use crate::program::expectations::ExpectedErrors;
use crate::program::files::{Files, Text};
use crate::program::options::Options;
use crate::render::messages::{editing, verdicts};
use crate::render::{Code, Diagnostic, ErrorKind};
use gather::{Collected, DOCUMENT, Load};

pub use queries::WordKind;

/// A file is not read past this many syntax errors.
const MAX_SYNTAX_ERRORS: usize = 1000;
/// Nobody reads more diagnostics of one kind, and each takes kilobytes as JSON.
const MAX_OF_A_KIND: usize = 5000;

/// What becomes of type errors where the user has not asked for types.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Types {
    /// Types are not even inferred.
    Ignored,
    /// They are notes.
    Advisory,
}

pub struct Document {
    pub sources: Sources,
    /// In the order of the text. The first label of each lies in the document itself.
    pub diagnostics: Vec<Diagnostic>,
    pub whole: Span,
    pub language: Language,
    /// The file of each source that has one.
    pub paths: Vec<(SourceId, PathBuf)>,
    loads: Vec<Load>,
    items: Vec<Item>,
    analysis: Analysis,
}

/// Keeps the first `MAX_OF_A_KIND` diagnostics of each kind, and says how many that leaves out.
fn first_of_each_kind(diagnostics: Vec<Diagnostic>) -> Vec<Diagnostic> {
    let total = diagnostics.len();
    let mut counts = BTreeMap::new();
    let mut kept = Vec::new();
    for diagnostic in diagnostics {
        let kind = (diagnostic.kind.map(|kind| kind as u8), diagnostic.is_note);
        let count = counts.entry(kind).or_insert(0);
        *count += 1;
        if *count <= MAX_OF_A_KIND {
            kept.push(diagnostic);
        }
    }
    if kept.len() < total {
        kept.push(editing::left_out(total - kept.len()));
    }
    kept
}

/// Whether a program without a type is in error: the language or the user asks for types.
fn types_are_enforced(options: &Options) -> bool {
    match options.dialect.language {
        Language::Untyped => false,
        Language::Typed => true,
        Language::Plus | Language::K => options.typed || options.typing != Discipline::Poly,
    }
}

impl Document {
    pub fn new(
        text: Text,
        options: &Options,
        types: Types,
        files: &dyn Files,
        watch: &Watch,
    ) -> Document {
        let limits = Limits { syntax_errors: MAX_SYNTAX_ERRORS, ..options.limits };
        let budget = Budget::new(limits, watch.clone());
        let language = options.dialect.language;
        let Collected { library, paths, items, loads, mut diagnostics, checks } =
            gather::gather(text, options, files, &budget);
        let sources = library.sources;
        let whole = Span::new(DOCUMENT, 0..sources.text(DOCUMENT).len());
        if language == Language::K && options.typing == Discipline::Annotated {
            diagnostics.push(verdicts::no_annotations(language));
        }

        let is_enforced = types_are_enforced(options);
        let is_inferred =
            is_enforced || (types == Types::Advisory && language != Language::Untyped);
        let typing = if is_inferred { Some(options.typing) } else { None };
        let nothing = Earlier::default();
        let mut analysis =
            Analyser::new(&sources, options, &nothing, &budget).survey(&items, whole, typing);

        for mut warning in analysis.warnings.drain(..) {
            if is_enforced && warning.code == Code::UnboundName {
                warning.kind = Some(ErrorKind::Type);
            }
            diagnostics.push(warning);
        }
        let phrases =
            items.iter().filter_map(Item::phrase).filter(|phrase| whole.contains(phrase.span()));
        let expected = ExpectedErrors::new(checks, phrases);
        for error in analysis.type_errors.drain(..) {
            if expected.has(&error) {
                continue;
            }
            if is_enforced {
                diagnostics.push(error);
            } else if error.span().is_some_and(|span| whole.contains(span)) {
                diagnostics.push(editing::advisory(error));
            }
        }
        let diagnostics =
            gather::placed_in_document(first_of_each_kind(diagnostics), whole, &loads, &sources);
        Document { sources, diagnostics, whole, language, paths, loads, items, analysis }
    }

    pub fn text(&self) -> &str {
        self.sources.text(self.whole.source)
    }

    /// A title for the repair that `edits` make.
    pub fn describe_fix(&self, edits: &[Edit]) -> String {
        let start = edits.iter().map(|edit| edit.span.start).min().unwrap_or(0);
        let end = edits.iter().map(|edit| edit.span.end).max().unwrap_or(0);
        let span = Span { start, end, ..self.whole };
        editing::fix_title(self.sources.slice(span), &edited(self.text(), span, edits))
    }

    pub fn path_of(&self, source: SourceId) -> Option<&Path> {
        self.paths.iter().find(|(id, _)| *id == source).map(|(_, path)| path.as_path())
    }

    /// Where the text of this file is among the sources: as the document, or as what that loads.
    pub fn sources_at(&self, path: &Path) -> impl Iterator<Item = SourceId> {
        self.paths.iter().filter(move |(_, file)| file == path).map(|(source, _)| *source)
    }
}

/// Adds `text` to `sources`, and gives it formatted or says why not.
pub fn format(
    text: Text,
    language: Language,
    sources: &mut Sources,
    budget: &Budget,
) -> Result<String, Vec<Diagnostic>> {
    let whole = sources.add(Source::new(text.name.clone(), text.text, 1));
    syntax::format(sources.text(whole.source), language, budget).map_err(|reason| match reason {
        Unformatted::Stopped(stop) => vec![stop.into()],
        Unformatted::Changed => vec![editing::formatting_would_change(&text.name)],
        Unformatted::SyntaxErrors => {
            let nothing = Earlier::default();
            let options =
                Options { dialect: Dialect { language, strict: false }, ..Options::default() };
            let analyser = Analyser::new(sources, &options, &nothing, budget);
            analyser.syntax_errors(&analyser.parse(whole, Layout::File))
        }
    })
}
