//! A document as a reader: it runs nothing, goes on after every error, and keeps the phrases.

use std::path::PathBuf;

use crate::language::limits::Budget;
use crate::language::syntax::{Dialect, Layout, Phrase, Program, Sources};
use crate::language::term::{SourceId, Span};
use crate::program::analyser::Analyser;
use crate::program::analysis::{Earlier, Item};
use crate::program::commands::{AllowedCommands, CommandKind, CommandLine, path, without_force};
use crate::program::expectations::{Expectation, expectations};
use crate::program::files::{Files, Text};
use crate::program::options::{Options, View};
use crate::program::reading::{self, Library, Loaded, Passage, PhraseError, Reader, prelude};
use crate::render::messages::{editing, files};
use crate::render::{Diagnostic, Reply};

/// Files that each load the next twice would otherwise be read without end.
const MAX_LOADS: usize = 1000;

#[derive(Default)]
pub struct Collected {
    pub library: Library,
    pub items: Vec<Item>,
    pub loads: Vec<Load>,
    /// The file of each source that has one.
    pub paths: Vec<(SourceId, PathBuf)>,
    pub diagnostics: Vec<Diagnostic>,
    /// The document's own checks.
    pub checks: Vec<Expectation>,
}

/// A loaded text, and the line of the document that leads to it.
pub struct Load {
    pub source: SourceId,
    pub line: Span,
}

struct DocumentReader<'a> {
    all: Collected,
    options: &'a Options,
    files: &'a dyn Files,
    budget: &'a Budget,
    nothing: Earlier<'a>,
    /// The line of the document whose `#load` is being read.
    via: Option<Span>,
    /// The files that a run would have written by now, with the definitions that stand already.
    saved: Vec<PathBuf>,
}

/// The document becomes the source [`DOCUMENT`].
pub fn gather(text: Text, options: &Options, files: &dyn Files, budget: &Budget) -> Collected {
    let (all, nothing, saved) = Default::default();
    let mut gatherer = DocumentReader { all, options, files, budget, nothing, via: None, saved };
    gatherer.start_afresh();
    // Each error has been kept, and none has been returned.
    let _ = reading::read(&mut gatherer, text);
    gatherer.all
}

/// It comes after the predefined names.
pub const DOCUMENT: SourceId = SourceId(1);

impl Reader for DocumentReader<'_> {
    fn library(&mut self) -> &mut Library {
        &mut self.all.library
    }

    fn files(&self) -> &dyn Files {
        self.files
    }

    fn analyser(&mut self) -> Analyser<'_> {
        Analyser::new(&self.all.library.sources, self.options, &self.nothing, self.budget)
    }

    fn allowed(&self) -> AllowedCommands {
        AllowedCommands::OfFiles
    }

    fn parsed(&mut self, program: Program, whole: Span) -> Reply<Vec<Phrase>> {
        let Collected { library, loads, paths, diagnostics, checks, .. } = &mut self.all;
        paths.extend(library.open.last().map(|file| (whole.source, file.clone())));
        loads.extend(self.via.map(|line| Load { source: whole.source, line }));
        let analyser = Analyser::new(&library.sources, self.options, &self.nothing, self.budget);
        let mut errors = analyser.syntax_errors(&program).into_iter();
        diagnostics.extend(errors.next().map(|first| analyser.suggest_language(first, whole)));
        if self.via.is_none() {
            let warnings;
            (*checks, warnings) = expectations(&program.comments, &library.sources);
            diagnostics.extend(errors.chain(warnings).chain(analyser.loose_cons(&program)));
        }
        Ok(analyser.salvage(program, whole))
    }

    fn take(&mut self, passage: Passage) -> Result<(), PhraseError> {
        match passage {
            Passage::Phrases { phrases, ends_text } => {
                self.all.items.extend(phrases.iter().cloned().map(Item::Phrase));
                self.all.items.extend(ends_text.then_some(Item::EndOfText));
            }
            Passage::FailedCommand(failure) => self.all.diagnostics.push(failure.diagnostic),
        }
        Ok(())
    }

    fn load(&mut self, file: Loaded) -> Reply {
        let (outer, name) = (self.via, file.written.display().to_string());
        self.via = outer.or(Some(file.line));
        let outcome = match self.files.locate(&file.found) {
            None if self.saved.iter().any(|saved| saved == file.written) => Ok(()),
            // Reading a pipe or a terminal could wait for ever.
            Some(_) if !self.files.is_file(&file.found) => Err(editing::not_a_file(&name)),
            _ if self.all.loads.len() >= MAX_LOADS => Err(files::too_many_loads(MAX_LOADS)),
            _ => reading::open(self, &file)
                .and_then(|text| Ok(reading::read(self, Text { name, ..text })?)),
        };
        self.via = outer;
        outcome.inspect_err(|_| self.all.items.push(Item::Unknown))
    }

    fn run_command(&mut self, command: &CommandLine) -> Reply {
        self.all.items.push(Item::Phrase(Phrase::Command(command.line)));
        match command.kind {
            CommandKind::Reset => self.start_afresh(),
            CommandKind::Save => {
                self.saved.push(path(self.files, without_force(&command.argument).0))
            }
            CommandKind::Print | CommandKind::Time => {
                self.argument(command.rest, command.kind, true)
            }
            CommandKind::View(
                view @ (View::Ast
                | View::Free
                | View::Equiv
                | View::Trace
                | View::Step
                | View::Type),
            ) => {
                let (text, mut settings) =
                    (self.all.library.sources.text(command.rest.source), *self.options);
                let (options, program) = view.read_line(text, command.rest, &mut settings)?;
                view.format(&options)?;
                let has_other_rules =
                    options.given.is_some() || settings.typing < self.options.typing;
                self.argument(
                    program,
                    command.kind,
                    !has_other_rules && !matches!(view, View::Ast | View::Free | View::Equiv),
                );
            }
            _ => {}
        }
        Ok(())
    }
}

impl DocumentReader<'_> {
    fn start_afresh(&mut self) {
        let Dialect { language, strict } = self.options.dialect;
        let predefined = prelude(language, &mut self.all.library.sources);
        self.all.items.push(Item::Start(if strict { Vec::new() } else { predefined }));
    }

    /// The program that stands in a command.
    fn argument(&mut self, text: Span, kind: CommandKind, is_typed: bool) {
        let analyser = self.analyser();
        let program = analyser.parse(text, Layout::File);
        let errors = analyser.syntax_errors(&program);
        self.all.diagnostics.extend(errors);
        match &program.phrases[..] {
            phrases if kind == CommandKind::Time => {
                self.all.items.extend(phrases.iter().cloned().map(Item::Phrase))
            }
            [only] if is_typed => self.all.items.push(Item::Shown(only.clone())),
            _ => {}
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
            Some(Load { line, .. }) if blamed.contains(line) => {}
            Some(&Load { line, .. }) => {
                blamed.push(line);
                diagnostics.push(editing::in_loaded_file(diagnostic, line, sources.place(span)));
            }
        }
    }
    diagnostics.sort_by_key(|diagnostic| diagnostic.span().map(|span| span.start));
    diagnostics
}
