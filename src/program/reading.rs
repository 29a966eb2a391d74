//! Reading a text with all the files that it loads.
//!
//! [`read`] parses a text and goes through it in order. It hands the phrases and the commands to a
//! [`Reader`], which decides what becomes of them. A session runs them, a document keeps them to be
//! analysed, and `grade` collects a submission's definitions.
//!
//! A file is opened when its `#load` is reached, so a run can load what it has just saved.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::analyser::Analyser;
use super::commands::{AllowedCommands, CommandKind, CommandLine, path};
use super::files::{Files, Text, read_file};
use super::hints;
use crate::language::limits::Budget;
use crate::language::syntax::{
    Definition, Language, Layout, Phrase, Program, Source, Sources, parse_all,
};
use crate::language::term::Span;
use crate::render::messages::{commands, files};
use crate::render::{Diagnostic, Reply};

/// How many files may be loading one another at once.
const MAX_NESTED_LOADS: usize = 64;

/// What has been read so far.
#[derive(Default)]
pub struct Library {
    pub sources: Sources,
    /// The files that are being read, outermost first.
    pub open: Rc<[PathBuf]>,
    /// For each file, those that were being read when it was read last.
    readers: FxHashMap<PathBuf, Rc<[PathBuf]>>,
}

impl Library {
    /// Whether `outer` has loaded `inner`, by itself or through other files.
    pub fn has_loaded(&self, outer: &Path, inner: &Path) -> bool {
        self.readers.get(inner).is_some_and(|readers| readers.iter().any(|reader| reader == outer))
    }
}

/// An error, and the phrase at which it ended the reading.
pub struct PhraseError {
    pub diagnostic: Diagnostic,
    /// The phrase, or the link of a chain, that failed. It is nowhere if nothing had run yet.
    pub at: Span,
}

impl From<Diagnostic> for PhraseError {
    fn from(diagnostic: Diagnostic) -> PhraseError {
        PhraseError { diagnostic, at: Span::NOWHERE }
    }
}

impl From<PhraseError> for Diagnostic {
    fn from(failure: PhraseError) -> Diagnostic {
        failure.diagnostic
    }
}

/// What a reader is handed, in the order of the text.
pub enum Passage<'a> {
    /// The phrases up to the next command. If they end their text, the outermost `let` chain of a
    /// final expression stays defined.
    Phrases {
        phrases: &'a [Phrase],
        ends_text: bool,
    },
    FailedCommand(PhraseError),
}

/// The file that a `#load` means.
pub struct Loaded<'a> {
    /// The line of the `#load`.
    pub line: Span,
    /// The path as it stands on that line.
    pub written: &'a Path,
    /// Where the file is looked for.
    pub found: PathBuf,
}

pub trait Reader {
    fn library(&mut self) -> &mut Library;

    fn files(&self) -> &dyn Files;

    fn analyser(&mut self) -> Analyser<'_>;

    /// The commands that the text may hold.
    fn allowed(&self) -> AllowedCommands;

    /// Deals with the syntax errors of the text at `whole`, and gives the phrases to go on with.
    fn parsed(&mut self, program: Program, whole: Span) -> Reply<Vec<Phrase>>;

    /// Takes the next part of the text. An error ends the reading.
    fn take(&mut self, passage: Passage) -> Result<(), PhraseError>;

    /// Calls [`open`] and [`read`], with whatever this reader does around a loaded file.
    fn load(&mut self, file: Loaded) -> Reply;

    /// Carries out any other command.
    fn run_command(&mut self, command: &CommandLine) -> Reply;
}

/// Reads `text`, and all that it loads.
pub fn read<R: Reader>(reader: &mut R, text: Text) -> Result<(), PhraseError> {
    inside(reader, text, |reader, whole| {
        let phrases = parse(reader, whole)?;
        follow(reader, &phrases, R::take)
    })
}

/// Adds `text` to the sources and runs `task` on it. Meanwhile, its file cannot be loaded again.
pub fn inside<R: Reader, T>(
    reader: &mut R,
    text: Text,
    task: impl FnOnce(&mut R, Span) -> Result<T, PhraseError>,
) -> Result<T, PhraseError> {
    let file = text.path.clone().map(|path| reader.files().locate(&path).unwrap_or(path));
    let library = reader.library();
    let outer = library.open.clone();
    if let Some(file) = file {
        if outer.contains(&file) {
            return Err(files::loads_itself(&text.name).into());
        }
        if outer.len() >= MAX_NESTED_LOADS {
            return Err(files::too_many_loads(MAX_NESTED_LOADS).into());
        }
        library.readers.insert(file.clone(), outer.clone());
        library.open = outer.iter().cloned().chain([file]).collect();
    }
    let mut source = Source::new(text.name, text.text, 1);
    source.path = text.path;
    let whole = library.sources.add(source);
    let outcome = task(reader, whole).map_err(|failure| PhraseError {
        diagnostic: reader.analyser().suggest_language(failure.diagnostic, whole),
        ..failure
    });
    reader.library().open = outer;
    outcome
}

pub fn parse(reader: &mut impl Reader, text: Span) -> Reply<Vec<Phrase>> {
    let program = reader.analyser().parse(text, Layout::File);
    reader.parsed(program, text)
}

/// Carries out the commands among `phrases`, and hands the rest to `take`.
pub fn follow<R: Reader>(
    reader: &mut R,
    phrases: &[Phrase],
    mut take: impl FnMut(&mut R, Passage) -> Result<(), PhraseError>,
) -> Result<(), PhraseError> {
    let is_command = |phrase: &Phrase| matches!(phrase, Phrase::Command(_));
    let mut phrases_left = phrases.iter().filter(|phrase| !is_command(phrase)).count();
    for stretch in phrases.split_inclusive(is_command) {
        let (phrases, line) = match stretch {
            [phrases @ .., Phrase::Command(line)] => (phrases, Some(*line)),
            phrases => (phrases, None),
        };
        phrases_left -= phrases.len();
        let ends_text = phrases_left == 0 && !phrases.is_empty();
        take(reader, Passage::Phrases { phrases, ends_text })?;
        if let Some(at) = line
            && let Err(diagnostic) = command(reader, at)
        {
            take(reader, Passage::FailedCommand(PhraseError { diagnostic, at }))?;
        }
    }
    Ok(())
}

/// Carries out the command on `line`, and adds a hint and a place to its error.
pub fn command(reader: &mut impl Reader, line: Span) -> Reply {
    let Err(error) = run_command(reader, line) else { return Ok(()) };
    let error = error.advised_instead(hints::for_command(reader.library().sources.slice(line)));
    // At the prompt, the command is in plain sight.
    let needs_place = error.labels.is_empty() && reader.allowed() != AllowedCommands::All;
    Err(if needs_place { commands::in_command(error, line) } else { error })
}

fn run_command(reader: &mut impl Reader, line: Span) -> Reply {
    let allowed = reader.allowed();
    let Some(command) = CommandLine::read(line, &reader.library().sources, allowed)? else {
        return Ok(());
    };
    let is_in_file = allowed != AllowedCommands::All;
    if command.kind == CommandKind::Load && is_in_file {
        let written = &path(reader.files(), &command.argument);
        let found = find(reader, written);
        return reader.load(Loaded { line, written, found });
    }
    reader.run_command(&command)
}

/// The file that `path` means: beside the file being read if it is there, or else as it stands.
fn find(reader: &mut impl Reader, path: &Path) -> PathBuf {
    if let Some(folder) = reader.library().open.last().and_then(|file| file.parent()) {
        let beside = folder.join(path);
        if reader.files().locate(&beside).is_some() {
            return beside;
        }
    }
    path.into()
}

/// The text of a file that another one loads.
pub fn open(reader: &mut impl Reader, file: &Loaded) -> Reply<Text> {
    let text = read_file(reader.files(), &file.found)?;
    let current = reader.analyser().dialect.language;
    match Language::of_path(file.written).filter(|&language| language != current) {
        Some(other) => {
            Err(files::other_language(&file.written.display().to_string(), other, current))
        }
        None => Ok(text),
    }
}

/// The definitions with which every program of `language` starts.
pub fn prelude(language: Language, sources: &mut Sources) -> Vec<Definition> {
    let whole = sources.add(Source::new("predefined".into(), language.prelude().into(), 1));
    let program = parse_all(language.prelude(), whole.source, language, &Budget::default());
    program.phrases.iter().flat_map(Phrase::definitions).cloned().collect()
}
