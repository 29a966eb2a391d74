//! A file that runs in a session of its own, so that no definition of the prompt's can affect it.

use std::path::Path;
use std::rc::Rc;

use crate::inspect::{Ending, Replay, ValueCheck};
use crate::language::syntax::{Language, Layout, Phrase};
use crate::language::term::Span;
use crate::program::expectations::expectations;
use crate::program::files::{Text, read_file};
use crate::program::reading::{self, Passage, Reader};
use crate::render::messages::debugging;
use crate::render::{ErrorKind, Reply};
use crate::session::checks::{Check, Purpose, check_file, expected_value, for_checking};
use crate::session::output::Verbosity;
use crate::session::run;
use crate::session::state::Session;
use crate::session::work::{Policy, Work};

#[derive(Clone)]
pub struct ProgramFile {
    pub text: Rc<Text>,
    pub language: Language,
}

/// One phrase of a file, as the file was when the phrase was chosen.
#[derive(Clone)]
pub struct PhraseInFile {
    pub file: ProgramFile,
    pub choice: PhraseChoice,
    pub ending: Ending,
}

#[derive(Clone)]
pub enum PhraseChoice {
    StartingAt(u32),
    LastExpression,
}

impl ProgramFile {
    /// `language` overrules the extension.
    pub fn read(work: &Work, path: &Path, language: Option<Language>) -> Reply<ProgramFile> {
        let language = language.or(Language::of_path(path)).unwrap_or(work.language());
        Ok(ProgramFile { text: Rc::new(read_file(work.files(), path)?), language })
    }

    fn in_own_session<T>(&self, work: &mut Work, task: impl FnOnce(&mut Work, Text) -> T) -> T {
        let mut options = for_checking(work.session.options);
        options.dialect.language = self.language;
        let mut session = Session::new(options, work.session.watch.clone());
        let mut separate =
            Work::new(&mut session, work.out.host, Policy::LIBRARY, Verbosity::Silent);
        task(&mut separate, Text::clone(&self.text))
    }

    pub fn checks(&self, work: &mut Work, purpose: Purpose) -> Vec<Check> {
        self.in_own_session(work, |work, text| check_file(work, Ok(text), purpose))
    }

    /// The phrase of the first of this file's `checks` that ran and failed.
    pub fn first_failure(&self, checks: &[Check]) -> Option<PhraseInFile> {
        checks.iter().filter(|check| !check.has_passed).find_map(|check| self.phrase_of(check))
    }

    pub fn phrase_of(&self, check: &Check) -> Option<PhraseInFile> {
        let ending = match check.actual.as_ref().err().and_then(|error| error.kind) {
            Some(ErrorKind::Runtime) => Ending::Stuck,
            Some(ErrorKind::Limit | ErrorKind::Interrupted) => Ending::Stopped,
            _ => Ending::Unknown,
        };
        Some(PhraseInFile {
            file: self.clone(),
            choice: PhraseChoice::StartingAt(check.phrase_start?),
            ending,
        })
    }

    /// The checks that give a value. Nothing is run.
    pub fn value_checks(&self, work: &mut Work) -> Reply<Vec<ValueCheck>> {
        self.in_own_session(work, |work, text| {
            Ok(reading::inside(work, text, |work, whole| Ok(value_checks(work, whole)))?)
        })
    }
}

fn value_checks(work: &mut Work, whole: Span) -> Vec<ValueCheck> {
    let runner = work.session.runner(&work.budget);
    let program = runner.analyser().parse(whole, Layout::File);
    let (comments, _) = expectations(&program.comments, runner.sources);
    let mut checks = Vec::new();
    for comment in &comments {
        let ended =
            program.phrases.partition_point(|phrase| phrase.span().end <= comment.comment.start);
        if let Some(Phrase::Expression(expression)) = program.phrases[..ended].last()
            && comment.wanted_error().is_none()
            && let Ok(expected) = expected_value(comment, &runner)
        {
            checks.push(ValueCheck { expression: expression.whole.clone(), expected });
        }
    }
    checks
}

impl PhraseInFile {
    /// Makes the definitions before the phrase, and gives `task` the phrase's run in that session.
    pub fn with_replay<T>(
        &self,
        work: &mut Work,
        task: impl FnOnce(&mut Work, Replay) -> Reply<T>,
    ) -> Reply<T> {
        self.file.in_own_session(work, |work, text| {
            let name = text.name.clone();
            let replay =
                reading::inside(work, text, |work, whole| Ok(self.replay(work, whole, &name)?));
            let outcome = replay.map_err(Into::into).and_then(|replay| task(work, replay));
            // The error points into this session's sources, which its caller does not have.
            outcome.map_err(|error| work.reported(error))
        })
    }

    fn replay(&self, work: &mut Work, whole: Span, name: &str) -> Reply<Replay> {
        let phrases = reading::parse(work, whole)?;
        let position = match &self.choice {
            PhraseChoice::StartingAt(start) => {
                phrases.iter().position(|phrase| phrase.span().start == *start)
            }
            PhraseChoice::LastExpression => {
                phrases.iter().rposition(|phrase| matches!(phrase, Phrase::Expression(_)))
            }
        };
        let position = position.ok_or_else(|| debugging::nothing_to_debug(name))?;
        make_definitions(work, &phrases[..position])?;
        let phrase = &phrases[position];
        let term = match phrase {
            // The chain at the end of a file holds its definitions, as it does after `:load`.
            Phrase::Expression(last) if position + 1 == phrases.len() => {
                let before = work.session.workspace().checkpoint();
                if run::definitions(work, std::slice::from_ref(phrase), true).is_ok() {
                    &last.body
                } else {
                    work.budget.poll()?;
                    work.session.workspace().restore(before);
                    &last.whole
                }
            }
            _ => phrase.term().ok_or_else(|| debugging::nothing_to_debug(name))?,
        };
        Ok(Replay { ending: self.ending, ..work.session.runner(&work.budget).replay(term) })
    }
}

/// As in a test, a definition that fails leaves its name as it was.
fn make_definitions(work: &mut Work, phrases: &[Phrase]) -> Reply {
    reading::follow(work, phrases, |work, passage| match passage {
        Passage::Phrases { phrases, .. } => {
            for phrase in phrases {
                if let Err(failure) = run::definitions(work, std::slice::from_ref(phrase), false)
                    && failure.diagnostic.kind == Some(ErrorKind::Interrupted)
                {
                    return Err(failure);
                }
            }
            Ok(())
        }
        Passage::FailedCommand(failure) => Err(failure),
    })?;
    Ok(())
}
