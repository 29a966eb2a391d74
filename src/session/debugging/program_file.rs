//! A file that runs in a session of its own, so that no definition of the prompt's can affect it.

use std::path::Path;
use std::rc::Rc;

use crate::inspect::{Ending, Replay, ValueCheck};
use crate::language::syntax::{Expression, Language, Layout, Phrase, Source};
use crate::language::term::{Span, Term};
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
    /// The text of its check.
    pub expected: Option<String>,
}

#[derive(Clone)]
pub enum PhraseChoice {
    StartingAt(u32),
    LastExpression,
    /// An expression that is not in the file, and sees all of its definitions.
    Given(String),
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

    /// The first phrase that fails, or else the last expression.
    pub fn phrase_to_debug(&self, work: &mut Work) -> Reply<PhraseInFile> {
        let checks = self.checks(work, Purpose::Debug);
        work.budget.poll()?;
        Ok(self.first_failure(&checks).unwrap_or_else(|| self.phrase(PhraseChoice::LastExpression)))
    }

    /// The phrase of the check, or of the error, on this line.
    #[cfg(feature = "web")]
    pub fn phrase_checked_at(&self, line: usize, work: &mut Work) -> Reply<PhraseInFile> {
        let checks = self.checks(work, Purpose::Debug);
        work.budget.poll()?;
        let phrase = checks
            .iter()
            .filter(|check| check.line == line)
            .find_map(|check| self.phrase_of(check));
        phrase.ok_or_else(|| debugging::nothing_checked_at(line))
    }

    pub fn phrase(&self, choice: PhraseChoice) -> PhraseInFile {
        PhraseInFile { file: self.clone(), choice, ending: Ending::Unknown, expected: None }
    }

    fn phrase_of(&self, check: &Check) -> Option<PhraseInFile> {
        let ending = match check.actual.as_ref().err().and_then(|error| error.kind) {
            Some(ErrorKind::Runtime) => Ending::Stuck,
            Some(ErrorKind::Limit | ErrorKind::Interrupted) => Ending::Stopped,
            _ => Ending::Unknown,
        };
        Some(PhraseInFile {
            file: self.clone(),
            choice: PhraseChoice::StartingAt(check.phrase_start?),
            ending,
            expected: check.expected.clone(),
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

/// Which links of the chain at the end of a file count as the file's definitions.
#[derive(Clone, Copy)]
pub enum DefinedLinks {
    /// As after `:load`. Then `:why` can name any of them.
    All,
    /// The others take steps, which the debugger must be able to stop at.
    FirstFunctions,
}

impl PhraseInFile {
    /// Makes the definitions before the phrase, and gives `task` the phrase's run in that session.
    pub fn with_replay<T>(
        &self,
        links: DefinedLinks,
        work: &mut Work,
        task: impl FnOnce(&mut Work, Replay) -> Reply<T>,
    ) -> Reply<T> {
        self.file.in_own_session(work, |work, text| {
            let term =
                reading::inside(work, text, |work, whole| Ok(self.prepare(links, work, whole)?));
            let outcome = term.map_err(Into::into).and_then(|term| {
                let replay = Replay {
                    ending: self.ending,
                    ..work.session.runner(&work.budget).replay(&term)
                };
                task(work, replay)
            });
            // The error points into this session's sources, which its caller does not have.
            outcome.map_err(|error| work.reported(error))
        })
    }

    /// Makes the definitions, and gives the term to run after them.
    fn prepare(&self, links: DefinedLinks, work: &mut Work, whole: Span) -> Reply<Term> {
        let phrases = reading::parse(work, whole)?;
        let position = match &self.choice {
            PhraseChoice::StartingAt(start) => {
                phrases.iter().position(|phrase| phrase.span().start == *start)
            }
            PhraseChoice::LastExpression => {
                phrases.iter().rposition(|phrase| matches!(phrase, Phrase::Expression(_)))
            }
            PhraseChoice::Given(text) => return given_expression(text, &phrases, work),
        };
        let missing = || debugging::nothing_to_debug(&self.file.text.name);
        let position = position.ok_or_else(missing)?;
        make_definitions(work, &phrases[..position])?;
        let phrase = &phrases[position];
        work.session.runner(&work.budget).check_types(&[phrase], false)?;
        match phrase {
            Phrase::Expression(last) if position + 1 == phrases.len() => {
                after_links(last, links, work)
            }
            _ => phrase.term().cloned().ok_or_else(missing),
        }
    }
}

fn given_expression(text: &str, phrases: &[Phrase], work: &mut Work) -> Reply<Term> {
    make_definitions(work, phrases)?;
    if let Some(Phrase::Expression(last)) = phrases.last() {
        after_links(last, DefinedLinks::All, work)?;
    }
    let source = work.library().sources.add(Source::new("expression".into(), text.into(), 1));
    match &reading::parse(work, source)?[..] {
        [Phrase::Expression(expression)] => Ok(expression.whole.clone()),
        _ => Err(debugging::needs_one_expression()),
    }
}

/// Defines the first links of `expression`, up to one that fails, and gives the rest of it.
fn after_links(expression: &Expression, links: DefinedLinks, work: &mut Work) -> Reply<Term> {
    for link in &expression.links {
        let is_wanted = matches!(links, DefinedLinks::All) || link.is_function();
        if is_wanted && work.session.runner(&work.budget).define(link).is_ok() {
            continue;
        }
        work.budget.poll()?;
        let rest = expression.whole.subterms().find(|term| term.span().start == link.span.start);
        return Ok(rest.unwrap_or(&expression.whole).clone());
    }
    Ok(expression.body.clone())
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
