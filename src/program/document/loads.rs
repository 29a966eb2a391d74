//! Reading a text together with what it loads, as one series of parts.

use std::path::{Path, PathBuf};

use super::analyser;
use crate::language::limits::Budget;
use crate::language::syntax::{Dialect, Language, Layout, Phrase, Source, Sources};
use crate::language::term::{SourceId, Span};
use crate::program::analysis::{Earlier, Part};
use crate::program::expectations::{Expectation, expectations};
use crate::program::files::{Files, Text, read_file};
use crate::render::Diagnostic;
use crate::render::messages::{commands, editing, files};
use crate::session::{Effect, MAX_NESTED_LOADS, effect_in_file};

/// Files that each load the next twice would otherwise be read without end.
const MAX_LOADS: usize = 1000;

pub struct Gathered {
    pub sources: Sources,
    pub paths: Vec<(SourceId, PathBuf)>,
    pub parts: Vec<Part>,
    pub whole: Span,
    pub loads: Vec<Load>,
    pub diagnostics: Vec<Diagnostic>,
    /// The document's own checks.
    pub checks: Vec<Expectation>,
}

/// A loaded text, and the line of the document that leads to it.
pub struct Load {
    pub source: SourceId,
    pub line: Span,
}

struct Gatherer<'a> {
    all: Gathered,
    dialect: Dialect,
    files: &'a dyn Files,
    budget: &'a Budget,
    /// The files being read, outermost first.
    loading: Vec<PathBuf>,
}

pub fn gather(text: Text, dialect: Dialect, files: &dyn Files, budget: &Budget) -> Gathered {
    let (sources, paths, parts, loads, diagnostics, checks) = Default::default();
    let all = Gathered { sources, paths, parts, whole: Span::NOWHERE, loads, diagnostics, checks };
    let mut gatherer = Gatherer { all, dialect, files, budget, loading: Vec::new() };
    gatherer.prelude();
    gatherer.all.whole = gatherer.read(text, None);
    gatherer.all
}

impl Gatherer<'_> {
    fn prelude(&mut self) {
        if !self.dialect.strict {
            self.read(
                Text::given("predefined", self.dialect.language.prelude()),
                Some(Span::NOWHERE),
            );
        }
    }

    /// `via` is the line of the document that loads `text`, unless it is the document.
    fn read(&mut self, text: Text, via: Option<Span>) -> Span {
        let whole = self.all.sources.add(Source::new(text.name, text.text, 1));
        let outer = self.loading.len();
        if let Some(path) = text.path.map(|path| self.files.locate(&path).unwrap_or(path)) {
            self.all.paths.push((whole.source, path.clone()));
            self.loading.push(path);
        }
        self.all.loads.extend(via.map(|line| Load { source: whole.source, line }));

        let nothing = Earlier::default();
        let analyser = analyser(&self.all.sources, self.dialect, &nothing, self.budget);
        let program = analyser.parse(whole, Layout::File);
        let (expectations, warnings) = expectations(&program.comments, &self.all.sources);
        let mut errors = analyser.syntax_errors(&program).into_iter();
        self.all
            .diagnostics
            .extend(errors.next().map(|first| analyser.suggest_language(first, whole)));
        if via.is_none() {
            self.all.checks = expectations;
            self.all
                .diagnostics
                .extend(errors.chain(warnings).chain(analyser.loose_cons(&program)));
        }
        let parts = analyser.parts(program, whole);
        let last = parts.iter().rposition(|part| !matches!(part, Part::Phrase(Phrase::Command(_))));
        for (index, part) in parts.into_iter().enumerate() {
            match part {
                Part::Phrase(Phrase::Command(line)) => self.command(line, via.unwrap_or(line)),
                // A loaded file leaves the outermost chain of its last expression defined.
                Part::Phrase(Phrase::Expression(expression))
                    if via.is_some() && last == Some(index) =>
                {
                    let links = expression.links.into_iter().map(Phrase::Definition);
                    self.all.parts.extend(links.map(Part::Phrase));
                }
                part => self.all.parts.push(part),
            }
        }
        self.loading.truncate(outer);
        whole
    }

    fn command(&mut self, line: Span, via: Span) {
        let outcome = effect_in_file(self.all.sources.slice(line), self.files).and_then(|effect| {
            match effect {
                Effect::Shows => self.all.parts.push(Part::Phrase(Phrase::Command(line))),
                Effect::Resets => {
                    self.all.parts.push(Part::Reset);
                    self.prelude();
                }
                Effect::Loads(path) => {
                    let text =
                        self.open(&path).inspect_err(|_| self.all.parts.push(Part::Unknown))?;
                    self.read(text, Some(via));
                }
            }
            Ok(())
        });
        self.all.diagnostics.extend(outcome.err().map(|error| commands::in_command(error, line)));
    }

    fn open(&self, path: &Path) -> Result<Text, Diagnostic> {
        let (name, own) = (path.display().to_string(), self.dialect.language);
        let beside = self.loading.last().and_then(|file| Some(file.parent()?.join(path)));
        let found =
            beside.filter(|beside| self.files.locate(beside).is_some()).unwrap_or(path.into());
        match (self.files.locate(&found), Language::of_path(path).unwrap_or(own)) {
            (_, language) if language != own => Err(files::other_language(&name, language, own)),
            (Some(file), _) if self.loading.contains(&file) => Err(files::loads_itself(&name)),
            // Reading a pipe or a terminal could wait for ever.
            (Some(_), _) if !self.files.is_file(&found) => Err(editing::not_a_file(&name)),
            _ if self.loading.len() >= MAX_NESTED_LOADS => {
                Err(files::too_many_loads(MAX_NESTED_LOADS))
            }
            _ if self.all.loads.len() >= MAX_LOADS => Err(files::too_many_loads(MAX_LOADS)),
            _ => Ok(Text { name, ..read_file(self.files, &found)? }),
        }
    }
}

/// Puts the first error of each loaded file on its `#load` line, and sorts by place.
pub fn seen_from(
    whole: Span,
    found: Vec<Diagnostic>,
    loads: &[Load],
    sources: &Sources,
) -> Vec<Diagnostic> {
    let (mut diagnostics, mut blamed) = (Vec::new(), Vec::new());
    for diagnostic in found {
        let Some(span) = diagnostic.span() else {
            diagnostics.push(diagnostic.label(Span { end: whole.start, ..whole }, ""));
            continue;
        };
        match loads.iter().find(|load| load.source == span.source) {
            None => diagnostics.push(diagnostic),
            Some(Load { line, .. }) if *line == Span::NOWHERE || blamed.contains(line) => {}
            Some(&Load { line, .. }) => {
                blamed.push(line);
                diagnostics.push(editing::in_loaded_file(diagnostic, line, sources.place(span)));
            }
        }
    }
    diagnostics.sort_by_key(|diagnostic| diagnostic.span().map(|span| span.start));
    diagnostics
}
