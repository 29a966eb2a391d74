//! A session as a reader of texts, and `:load`.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use super::output::Verbosity;
use super::run;
use super::state::LastLoad;
use super::work::{Policy, Work};
use crate::language::syntax::{Language, Phrase, Program};
use crate::language::term::Span;
use crate::program::Analyser;
use crate::program::commands::{AllowedCommands, CommandLine};
use crate::program::expectations::{ExpectedErrors, expectations};
use crate::program::files::{Files, Text, read_file};
use crate::program::reading::{self, Library, Loaded, Passage, PhraseError, Reader};
use crate::render::Reply;
use crate::render::messages::{files, notices};

impl Reader for Work<'_> {
    fn library(&mut self) -> &mut Library {
        &mut self.session.library
    }

    fn files(&self) -> &dyn Files {
        self.out.host.files()
    }

    fn analyser(&mut self) -> Analyser<'_> {
        self.session.analyser(&self.budget)
    }

    fn allowed(&self) -> AllowedCommands {
        self.policy.commands
    }

    /// All the errors but the last are reported here, and that one is returned.
    fn parsed(&mut self, mut program: Program, _: Span) -> Reply<Vec<Phrase>> {
        let analyser = self.analyser();
        let mut errors = analyser.syntax_errors(&program);
        let last_error = errors.pop();
        let warning = analyser.loose_cons(&program).next().filter(|_| last_error.is_none());
        errors.iter().for_each(|error| self.report(error));
        warning.iter().for_each(|warning| self.warn(warning));
        // The page's Run leaves a phrase that is meant to fail to the `:test` that follows it.
        if self.out.host.is_page() && self.policy.binds_it && !self.policy.is_prompt() {
            let (checks, _) = expectations(&program.comments, &self.session.library.sources);
            let expected = ExpectedErrors::new(checks, program.phrases.iter());
            program.phrases.retain(|phrase| !expected.is_about(phrase));
        }
        last_error.map_or(Ok(program.phrases), Err)
    }

    fn take(&mut self, passage: Passage) -> Result<(), PhraseError> {
        match passage {
            Passage::Phrases { phrases, ends_text } => run::phrases(self, phrases, ends_text),
            Passage::FailedCommand(failure) => Err(failure),
        }
    }

    fn load(&mut self, file: Loaded) -> Reply {
        if self.policy.commands == AllowedCommands::ForDefinitions
            && let [Some(taken), Some(other)] =
                [&file.found, file.written].map(|path| self.files().locate(path))
            && taken != other
        {
            self.report(&files::two_candidates(&taken, &other));
        }
        let text = reading::open(self, &file)?;
        load(self, text, file.written, self.language())
    }

    fn run_command(&mut self, command: &CommandLine) -> Reply {
        (self.carry_out)(self, command)
    }
}

/// Runs phrases as one input, which changes nothing if it fails.
pub fn all_or_nothing(work: &mut Work, input: &[Phrase]) -> Reply {
    let before = work.session.workspace().checkpoint();
    let outcome = reading::follow(work, input, Work::take);
    Ok(outcome.inspect_err(|_| work.session.workspace().restore(before))?)
}

/// `:load` at the prompt. `language` overrules the extensions.
pub fn load_all(work: &mut Work, paths: Vec<PathBuf>, language: Option<Language>) -> Reply {
    if paths.iter().all(|path| work.files().is_file(path)) {
        work.session.last_load = LastLoad { paths: paths.clone(), language };
    }
    paths.iter().try_for_each(|path| {
        let language = language.or(Language::of_path(path)).unwrap_or(work.language());
        load(work, read_file(work.files(), path)?, path, language)
    })
}

pub fn reload(work: &mut Work) -> Reply {
    let LastLoad { paths, language } = work.session.last_load.clone();
    if paths.is_empty() {
        return Err(files::nothing_loaded());
    }
    load_all(work, paths, language)
}

/// `:edit`. Without a path, it is the file that was loaded last.
pub fn edit(work: &mut Work, path: Option<PathBuf>) -> Reply {
    let Some(edited) = path.as_ref().or(work.session.last_load.paths.last()).cloned() else {
        return Err(files::nothing_to_edit());
    };
    work.out.host.edit(&edited)?;
    // The page's editor stays open, so there is nothing to wait for.
    if work.out.host.is_page() {
        return Ok(());
    }
    work.budget.resume();
    if !work.files().is_file(&edited) {
        return work.out.notice(&notices::not_saved(&edited));
    }
    if path.is_some() { load_all(work, vec![edited], None) } else { reload(work) }
}

fn load(work: &mut Work, text: Text, written: &Path, language: Language) -> Reply {
    let (before, is_typed_in) = (work.language(), work.policy.is_prompt());
    let name = written.display().to_string();
    work.session.options.dialect.language = language;

    // Definitions left over from an earlier load would hide the file's mistakes.
    let file = text.path.as_ref().and_then(|path| work.files().locate(path));
    let file = file.filter(|file| !work.session.library.open.contains(file));
    let workspace = work.session.workspace();
    let earlier = file.filter(|file| work.policy.binds_it && workspace.has_loaded(file));
    let backup = earlier.is_some().then(|| workspace.backup());
    let mut lost = earlier.map_or(Ok(Vec::new()), |file| workspace.forget(&file, &work.budget))?;
    let first_entry = workspace.entries_made;

    let policy = if is_typed_in { Policy::LOADED } else { work.policy };
    let verbosity = work.out.verbosity.min(Verbosity::Notices);
    let outcome = work.nested(policy, verbosity, |work| reading::read(work, text));
    let is_recovered = outcome.is_err() && backup.is_some();
    if let Some(backup) = backup.filter(|_| is_recovered) {
        work.session.workspace().recover(backup);
    }
    let defined = work.session.workspace().visible_since(first_entry);
    if outcome.is_err() && defined.is_empty() {
        work.session.options.dialect.language = before;
    } else if language != before {
        work.out.notice(&notices::switched(language))?;
    }
    if let Err(PhraseError { diagnostic: error, at }) = outcome {
        let stopped = work.session.library.sources.get(at.source).filter(|_| !is_recovered);
        let account = match stopped {
            Some(source) => notices::loading_stopped(source, at, &defined),
            None if is_recovered => notices::earlier_load_stands(&name),
            None => notices::nothing_loaded(&name),
        };
        return Err(error.hints((verbosity == Verbosity::Notices).then_some(account)));
    }
    // A file that another one loads is accounted for with that one.
    if !is_typed_in {
        return Ok(());
    }
    work.out.notice(&notices::loaded(&name, &defined))?;
    let defined: FxHashSet<_> = defined.iter().collect();
    lost.retain(|name| !defined.contains(name));
    if lost.is_empty() { Ok(()) } else { work.out.notice(&notices::no_longer_in_file(&lost)) }
}
