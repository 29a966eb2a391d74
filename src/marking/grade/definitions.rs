//! Collecting what one program of a submission defines, with the files that it loads. Nothing runs.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::handin::original_name;
use crate::language::syntax::{Definition, Expression, Layout, Phrase, Program};
use crate::language::term::{Binder, Kind, Name, Span, Term};
use crate::program::Analyser;
use crate::program::commands::{AllowedCommands, CommandLine};
use crate::program::files::{Files, Text, read_file};
use crate::program::reading::{self, Library, Loaded, Passage, PhraseError, Reader};
use crate::render::{ErrorKind, Reply};
use crate::session::Work;

/// How a submission is read.
pub struct Terms {
    /// Whether the phrases around a syntax error count.
    pub is_partial: bool,
    /// The words in the checks, among which are the names that they use.
    pub words: Vec<Name>,
}

pub struct Offer {
    pub definition: Definition,
    /// The expression of which it is a link.
    pub chain: Option<Rc<Expression>>,
}

#[derive(Default)]
pub struct Unit {
    pub name: String,
    pub offers: Vec<Offer>,
    pub file: Option<PathBuf>,
    /// Its own file, and those that it loads.
    pub files: FxHashSet<PathBuf>,
    pub is_read: bool,
    /// Whether some of its text could not be read.
    pub has_gap: bool,
}

struct Collector<'a, 'b> {
    work: &'a mut Work<'b>,
    terms: &'a Terms,
    unit: Unit,
    /// The names that are defined outside any chain.
    firm: FxHashSet<Name>,
    /// The name that the text being read defines, if it is one expression.
    stem: Option<Name>,
}

impl Unit {
    /// What goes wrong is reported, and costs only itself.
    pub fn collect(work: &mut Work, path: &Path, terms: &Terms) -> Unit {
        let file = work.files().locate(path);
        let name = path.file_name().unwrap_or_default().to_string_lossy().into();
        let unit = Unit { name, files: file.iter().cloned().collect(), file, ..Unit::default() };
        let mut collector =
            Collector { work, terms, unit, firm: FxHashSet::default(), stem: terms.name_for(path) };
        let text = read_file(collector.files(), path).map(at_margin);
        let outcome = text.and_then(|text| Ok(reading::read(&mut collector, text)?));
        outcome.as_ref().err().into_iter().for_each(|error| collector.work.report(error));
        Unit {
            is_read: outcome.is_ok(),
            has_gap: outcome.is_err() || collector.unit.has_gap,
            ..collector.unit
        }
    }
}

impl Terms {
    /// `Twice (1).lp` gives `twice`, if the checks spell it so.
    fn name_for(&self, path: &Path) -> Option<Name> {
        let own = Name::new(&original_name(path).file_stem()?.to_string_lossy());
        let alike = self.words.iter().find(|word| word.as_str().eq_ignore_ascii_case(own.as_str()));
        Some(alike.filter(|_| !self.words.contains(&own)).cloned().unwrap_or(own))
    }
}

impl Collector<'_, '_> {
    fn offer(&mut self, definition: Definition, chain: Option<Rc<Expression>>) {
        self.unit.offers.push(Offer { definition, chain });
    }

    /// A chain in the middle of a file is often a test, so it hides no definition from what follows.
    fn offer_links(&mut self, expression: &Expression, is_last: bool) {
        let (chain, mut local) = (Rc::new(expression.clone()), Vec::<&Definition>::new());
        for link in &expression.links {
            if !is_last && self.firm.contains(link.binder.name()) {
                local.push(link);
                continue;
            }
            let inside = |body, outer: &&Definition| {
                Term::synthetic(Kind::Let(outer.binder.clone(), outer.value.clone(), body))
            };
            let value = local.iter().rev().fold(link.value.clone(), inside);
            self.offer(Definition { value, ..link.clone() }, Some(chain.clone()));
        }
    }

    /// The file's name for a file that is one expression, unless that is a test of the name.
    fn named(&mut self, phrases: &[Phrase]) -> Option<Phrase> {
        let (name, mut code) =
            (self.stem.take()?, phrases.iter().filter(|phrase| phrase.term().is_some()));
        let (Some(Phrase::Expression(Expression { whole, links, .. })), None) =
            (code.next(), code.next())
        else {
            return None;
        };
        let is_taken = whole.free_variables().contains(&name)
            || links.iter().any(|link| *link.binder.name() == name);
        let is_answer = whole.is_value() || self.terms.words.contains(&name);
        let binder = Binder::written(name, None, whole.span());
        (is_answer && !is_taken).then(|| {
            Phrase::Definition(Definition { binder, value: whole.clone(), span: whole.span() })
        })
    }
}

/// Only a line at the margin starts a phrase, and a pasted file may be indented throughout.
fn at_margin(file: Text) -> Text {
    Text { text: textwrap::dedent(&file.text), ..file }
}

fn count_definitions(program: &Program) -> usize {
    program.phrases.iter().map(|phrase| phrase.definitions().len()).sum()
}

impl Reader for Collector<'_, '_> {
    fn library(&mut self) -> &mut Library {
        self.work.library()
    }

    fn files(&self) -> &dyn Files {
        self.work.files()
    }

    fn analyser(&mut self) -> Analyser<'_> {
        self.work.analyser()
    }

    fn allowed(&self) -> AllowedCommands {
        self.work.allowed()
    }

    fn parsed(&mut self, mut program: Program, whole: Span) -> Reply<Vec<Phrase>> {
        // A second chain can also be read as an argument at the end of the first.
        if program.errors.is_empty() && program.phrases.len() == 1 {
            let apart = self.analyser().parse(whole, Layout::Phrases);
            if apart.errors.is_empty() && count_definitions(&apart) > count_definitions(&program) {
                program = apart;
            }
        }
        let errors = self.analyser().syntax_errors(&program);
        let is_fatal = |kind| !self.terms.is_partial || kind != Some(ErrorKind::Syntax);
        if let Some(error) = errors.iter().find(|error| is_fatal(error.kind)) {
            return Err(error.clone());
        }
        errors.iter().for_each(|error| self.work.report(error));
        self.unit.has_gap |= !errors.is_empty();
        program.phrases.retain(|phrase| {
            !program.errors.iter().any(|error| phrase.span().contains(error.span))
        });
        let mut phrases = self.analyser().salvage_generously(program, whole);
        phrases.retain(|phrase| !matches!(phrase, Phrase::Unparsed(_)));
        let named = self.named(&phrases).filter(|_| errors.is_empty());
        phrases.extend(named);
        Ok(phrases)
    }

    fn take(&mut self, passage: Passage) -> Result<(), PhraseError> {
        match passage {
            Passage::Phrases { phrases, ends_text } => {
                for (index, phrase) in phrases.iter().enumerate() {
                    match phrase {
                        Phrase::Definition(definition) => {
                            self.firm.insert(definition.binder.name().clone());
                            self.offer(definition.clone(), None);
                        }
                        Phrase::Expression(chain) => {
                            self.offer_links(chain, ends_text && index + 1 == phrases.len())
                        }
                        Phrase::Command(_) | Phrase::Unparsed(_) => {}
                    }
                }
            }
            Passage::FailedCommand(failure) => {
                self.unit.has_gap = true;
                self.work.report(&failure.diagnostic);
            }
        }
        Ok(())
    }

    fn load(&mut self, file: Loaded) -> Reply {
        let text = at_margin(reading::open(self, &file)?);
        if self.files().locate(&file.found).is_some_and(|found| !self.unit.files.insert(found)) {
            return Ok(());
        }
        self.stem = self.terms.name_for(&file.found);
        Ok(reading::read(self, text)?)
    }

    fn run_command(&mut self, command: &CommandLine) -> Reply {
        self.work.run_command(command)
    }
}
