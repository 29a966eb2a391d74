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
use crate::program::options::{Options, View, ViewOptions};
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
    collected: Collected,
    options: &'a Options,
    files: &'a dyn Files,
    budget: &'a Budget,
    /// Syntax errors are explained without any definitions.
    no_definitions: Earlier<'a>,
    /// The line of the document whose `#load` is being read.
    load_line: Option<Span>,
    /// The files that `#save` would have written by now. Loading one of them defines nothing new.
    saved: Vec<PathBuf>,
}

/// The document becomes the source [`DOCUMENT`].
pub fn gather(text: Text, options: &Options, files: &dyn Files, budget: &Budget) -> Collected {
    let mut reader = DocumentReader {
        collected: Collected::default(),
        options,
        files,
        budget,
        no_definitions: Earlier::default(),
        load_line: None,
        saved: Vec::new(),
    };
    reader.start_afresh();
    // This reader keeps each error, and returns none.
    let _ = reading::read(&mut reader, text);
    reader.collected
}

/// The document's own source. The first source holds the predefined names.
pub const DOCUMENT: SourceId = SourceId(1);

impl Reader for DocumentReader<'_> {
    fn library(&mut self) -> &mut Library {
        &mut self.collected.library
    }

    fn files(&self) -> &dyn Files {
        self.files
    }

    fn analyser(&mut self) -> Analyser<'_> {
        Analyser::new(
            &self.collected.library.sources,
            self.options,
            &self.no_definitions,
            self.budget,
        )
    }

    fn allowed(&self) -> AllowedCommands {
        AllowedCommands::OfFiles
    }

    fn parsed(&mut self, program: Program, whole: Span) -> Reply<Vec<Phrase>> {
        let Collected { library, loads, paths, diagnostics, checks, .. } = &mut self.collected;
        if let Some(file) = library.open.last() {
            paths.push((whole.source, file.clone()));
        }
        if let Some(line) = self.load_line {
            loads.push(Load { source: whole.source, line });
        }
        let analyser =
            Analyser::new(&library.sources, self.options, &self.no_definitions, self.budget);
        let mut errors = analyser.syntax_errors(&program).into_iter();
        if let Some(first) = errors.next() {
            diagnostics.push(analyser.suggest_language(first, whole));
        }
        // Of a loaded file, only the first error is shown.
        if self.load_line.is_none() {
            let (own_checks, warnings) = expectations(&program.comments, &library.sources);
            *checks = own_checks;
            diagnostics.extend(errors);
            diagnostics.extend(warnings);
            diagnostics.extend(analyser.loose_cons(&program));
        }
        Ok(analyser.salvage(program, whole))
    }

    fn take(&mut self, passage: Passage) -> Result<(), PhraseError> {
        match passage {
            Passage::Phrases { phrases, ends_text } => {
                self.collected.items.extend(phrases.iter().cloned().map(Item::Phrase));
                if ends_text {
                    self.collected.items.push(Item::EndOfText);
                }
            }
            Passage::FailedCommand(failure) => self.collected.diagnostics.push(failure.diagnostic),
        }
        Ok(())
    }

    fn load(&mut self, file: Loaded) -> Reply {
        let outer_line = self.load_line;
        self.load_line = outer_line.or(Some(file.line));
        let outcome = self.read_loaded(&file);
        self.load_line = outer_line;
        if outcome.is_err() {
            self.collected.items.push(Item::Unknown);
        }
        outcome
    }

    fn run_command(&mut self, command: &CommandLine) -> Reply {
        self.collected.items.push(Item::Phrase(Phrase::Command(command.line)));
        match command.kind {
            CommandKind::Reset => self.start_afresh(),
            CommandKind::Save => {
                let (name, _) = without_force(&command.argument);
                self.saved.push(path(self.files, name));
            }
            CommandKind::Time => {
                let phrases = self.parse_argument(command.rest);
                self.collected.items.extend(phrases.into_iter().map(Item::Phrase));
            }
            CommandKind::Print => self.shown_argument(command.rest),
            CommandKind::View(view) => self.view_command(view, command.rest)?,
            // This holds no program, and defines nothing.
            CommandKind::Env => {}
            // In a file, `#load` goes to `load`, and the others have been refused.
            CommandKind::Load
            | CommandKind::Reload
            | CommandKind::Edit
            | CommandKind::Undo
            | CommandKind::Lang
            | CommandKind::Set
            | CommandKind::Help
            | CommandKind::Quit
            | CommandKind::Test
            | CommandKind::Debug
            | CommandKind::Why => {}
        }
        Ok(())
    }
}

impl DocumentReader<'_> {
    fn start_afresh(&mut self) {
        let Dialect { language, strict } = self.options.dialect;
        let predefined = prelude(language, &mut self.collected.library.sources);
        self.collected.items.push(Item::Start(if strict { Vec::new() } else { predefined }));
    }

    fn read_loaded(&mut self, file: &Loaded) -> Reply {
        let name = file.written.display().to_string();
        let exists = self.files.locate(&file.found).is_some();
        if !exists && self.saved.iter().any(|saved| saved == file.written) {
            return Ok(());
        }
        // Reading a pipe or a terminal could wait for ever.
        if exists && !self.files.is_file(&file.found) {
            return Err(editing::not_a_file(&name));
        }
        if self.collected.loads.len() >= MAX_LOADS {
            return Err(files::too_many_loads_in_all(MAX_LOADS));
        }
        let text = reading::open(self, file)?;
        Ok(reading::read(self, Text { name, ..text })?)
    }

    /// Checks the options of a view, and the program after them.
    fn view_command(&mut self, view: View, rest: Span) -> Reply {
        let needs_type = match view {
            View::Trace | View::Step | View::Type => true,
            View::Ast | View::Free | View::Equiv => false,
            // These take a substitution, a type and the name of a file, and not a program.
            View::Subst | View::Synth | View::Verify => return Ok(()),
        };
        let text = self.collected.library.sources.text(rest.source);
        let mut settings = *self.options;
        let mut options = ViewOptions::default();
        let program = view.read_line(text, rest, &mut options, &mut settings)?;
        view.format(&options)?;
        let has_other_rules = options.given.is_some() || settings.typing < self.options.typing;
        if needs_type && !has_other_rules {
            self.shown_argument(program);
        } else {
            self.parse_argument(program);
        }
        Ok(())
    }

    /// Keeps the expression of a command, so that its type is checked.
    fn shown_argument(&mut self, text: Span) {
        if let [only] = &self.parse_argument(text)[..] {
            self.collected.items.push(Item::Shown(only.clone()));
        }
    }

    /// Parses the program that stands in a command, and keeps its syntax errors.
    fn parse_argument(&mut self, text: Span) -> Vec<Phrase> {
        let analyser = self.analyser();
        let program = analyser.parse(text, Layout::File);
        let errors = analyser.syntax_errors(&program);
        self.collected.diagnostics.extend(errors);
        program.phrases
    }
}

/// Gives each diagnostic a place in the document, and sorts them by it. The first error of a loaded
/// file goes on its `#load` line, and its others are dropped.
pub fn placed_in_document(
    found: Vec<Diagnostic>,
    whole: Span,
    loads: &[Load],
    sources: &Sources,
) -> Vec<Diagnostic> {
    let mut diagnostics = Vec::new();
    let mut blamed = Vec::new();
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
