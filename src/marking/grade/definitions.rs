//! Collects what one program of a submission defines, with the files that it loads. Nothing runs.
//!
//! Students hand in definitions in three ways, and each of these files defines `twice`:
//!
//! ```text
//! hw.lp       fun twice with n = 2 * n               a definition
//! hw.lp       fun twice with n = 2 * n in twice 4    a link of an outermost chain
//! twice.lp    lambda n. 2 * n                        a file that ends in the answer
//! ```

use std::path::{Path, PathBuf};
use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::file_names::{AnswerName, Likeness, answer_name, stem_of};
use crate::language::syntax::{Definition, Expression, Layout, Phrase, Program};
use crate::language::term::{Binder, Kind, Name, Span, Term};
use crate::program::Analyser;
use crate::program::commands::{AllowedCommands, CommandLine};
use crate::program::files::{Files, Text, read_file};
use crate::program::reading::{self, Library, Loaded, Passage, PhraseError, Reader};
use crate::render::{ErrorKind, Reply};
use crate::session::Work;

/// How a submission is read.
pub struct ReadOptions {
    /// Whether the phrases around a syntax error count.
    pub is_partial: bool,
    /// The names that the checks and their helpers use.
    pub checked_names: Vec<Name>,
}

pub struct SubmittedDefinition {
    pub definition: Definition,
    /// The expression of which the definition is a link, if it is one.
    pub chain: Option<Rc<Expression>>,
}

#[derive(Default)]
pub struct SubmittedProgram {
    /// The name of its file, for messages.
    pub name: String,
    pub definitions: Vec<SubmittedDefinition>,
    /// The full path of its file.
    pub path: Option<PathBuf>,
    /// Its own file, and those that it loads.
    pub files: FxHashSet<PathBuf>,
    /// The answers that its file, and those that it loads, are named for.
    pub answer_names: Vec<AnswerName>,
    /// Whether it has an expression that is no test, and that no name stands for.
    pub has_unnamed_answer: bool,
    pub was_read: bool,
    /// Whether some or all of its text could not be read.
    pub has_unread_text: bool,
}

impl SubmittedProgram {
    /// Reads the program at `path`. An error is reported to `work`, and does not stop the grading.
    pub fn read(work: &mut Work, path: &Path, options: &ReadOptions) -> SubmittedProgram {
        let mut program = SubmittedProgram {
            name: path.file_name().unwrap_or_default().to_string_lossy().into(),
            path: work.files().locate(path),
            answer_names: answer_name(path, &options.checked_names).into_iter().collect(),
            ..SubmittedProgram::default()
        };
        if let Some(own) = &program.path {
            program.files.insert(own.clone());
        }
        let mut collector = DefinitionCollector {
            work,
            options,
            program,
            top_level_names: FxHashSet::default(),
            name_of_file: Some(options.name_of_file(path)),
        };
        match collector.read_file(path) {
            Ok(()) => collector.program.was_read = true,
            Err(error) => {
                collector.work.report(&error);
                collector.program.has_unread_text = true;
            }
        }
        collector.program
    }
}

impl SubmittedDefinition {
    pub fn name(&self) -> &Name {
        self.definition.binder.name()
    }
}

impl ReadOptions {
    /// The name that a file defines if it ends in an answer. `Twice (1).lp` defines `twice` if the
    /// checks spell it so, and else `Twice`.
    fn name_of_file(&self, path: &Path) -> Name {
        match answer_name(path, &self.checked_names) {
            Some(answer) => answer.name,
            None => Name::new(&stem_of(path)),
        }
    }
}

impl SubmittedProgram {
    /// How closely its file is named for `name`.
    pub fn likeness_to(&self, name: &Name) -> Option<Likeness> {
        let answers = self.answer_names.iter().filter(|answer| answer.name == *name);
        answers.map(|answer| answer.likeness).max()
    }
}

struct DefinitionCollector<'a, 'b> {
    work: &'a mut Work<'b>,
    options: &'a ReadOptions,
    program: SubmittedProgram,
    /// The names that have been defined outside any chain.
    top_level_names: FxHashSet<Name>,
    /// The name that the file being parsed defines, if it ends in an answer.
    name_of_file: Option<Name>,
}

impl DefinitionCollector<'_, '_> {
    fn read_file(&mut self, path: &Path) -> Reply {
        let text = read_file(self.files(), path)?;
        Ok(reading::read(self, unindented(text))?)
    }

    fn add(&mut self, definition: Definition, chain: Option<Rc<Expression>>) {
        self.program.definitions.push(SubmittedDefinition { definition, chain });
    }

    fn add_phrase(&mut self, phrase: &Phrase, ends_file: bool) {
        match phrase {
            Phrase::Definition(definition) => {
                self.top_level_names.insert(definition.binder.name().clone());
                self.add(definition.clone(), None);
            }
            Phrase::Expression(chain) => self.add_links(chain, ends_file),
            Phrase::Command(_) | Phrase::Unparsed(_) => {}
        }
    }

    /// A chain in the middle of a file is often a test, so it must not hide an earlier definition.
    /// A link that would do so stays local: it becomes a `let` around each later link of its chain.
    fn add_links(&mut self, expression: &Expression, ends_file: bool) {
        let chain = Rc::new(expression.clone());
        let mut local_links: Vec<&Definition> = Vec::new();
        for link in &expression.links {
            if !ends_file && self.top_level_names.contains(link.binder.name()) {
                local_links.push(link);
                continue;
            }
            let mut value = link.value.clone();
            for local in local_links.iter().rev() {
                value =
                    Term::synthetic(Kind::Let(local.binder.clone(), local.value.clone(), value));
            }
            self.add(Definition { value, ..link.clone() }, Some(chain.clone()));
        }
    }

    /// A file is one expression whenever it can be read so, which makes a second chain an argument
    /// at the end of the first. This prefers separate phrases, if they define more.
    fn with_most_definitions(&mut self, program: Program, whole: Span) -> Program {
        if !program.errors.is_empty() || program.phrases.len() != 1 {
            return program;
        }
        let separate = self.analyser().parse(whole, Layout::Phrases);
        if separate.errors.is_empty() && count_definitions(&separate) > count_definitions(&program)
        {
            return separate;
        }
        program
    }

    /// The phrases that count under `--partial`, in a text that has syntax errors.
    fn phrases_around_errors(&mut self, mut program: Program, whole: Span) -> Vec<Phrase> {
        // A phrase that `--strict` refuses has parsed, and yet it has an error.
        program.phrases.retain(|phrase| {
            !program.errors.iter().any(|error| phrase.span().contains(error.span))
        });
        let mut phrases = self.analyser().salvage_generously(program, whole);
        phrases.retain(|phrase| !matches!(phrase, Phrase::Unparsed(_)));
        phrases
    }

    /// The definition of the file's name, if the file ends in an answer and not in a test of that name.
    fn definition_of_file(&mut self, phrases: &[Phrase]) -> Option<Definition> {
        let name = self.name_of_file.take()?;
        let code: Vec<&Phrase> = phrases.iter().filter(|phrase| phrase.term().is_some()).collect();
        let Phrase::Expression(Expression { whole, links, body }) = code.last()? else {
            return None;
        };
        let is_checked = self.options.checked_names.contains(&name);
        let uses_name = whole.free_variables().contains(&name)
            || links.iter().any(|link| *link.binder.name() == name);
        let value = if code.len() == 1 && !uses_name && (is_checked || whole.is_value()) {
            whole
        } else if is_checked && is_function_without(&name, body, phrases) {
            // Whatever defines the name above this function is the template's stub.
            body
        } else {
            return None;
        };
        let binder = Binder::written(name, None, value.span());
        Some(Definition { binder, value: value.clone(), span: value.span() })
    }

    /// Notes whether an expression may be an answer, although no check can reach it.
    fn note_unnamed_answers(&mut self, phrases: &[Phrase], is_last_named: bool) {
        let mut expressions = Vec::new();
        for phrase in phrases {
            if let Phrase::Expression(expression) = phrase {
                expressions.push(expression);
            }
        }
        if is_last_named {
            expressions.pop();
        }
        for Expression { links, body, .. } in expressions {
            let mut used = body.free_variables().iter();
            let uses_checked_name = used.any(|name| self.options.checked_names.contains(name));
            // A chain must end in something, and that is often a `0`.
            let is_filler = !links.is_empty() && body.free_variables().iter().next().is_none();
            if body.is_function() || !(uses_checked_name || is_filler) {
                self.program.has_unnamed_answer = true;
            }
        }
    }
}

/// Whether `body` is a function that does not use `name`, or the name of one that `phrases` define.
fn is_function_without(name: &Name, body: &Term, phrases: &[Phrase]) -> bool {
    let mut function = body;
    if let Kind::Var(variable) = body.kind() {
        let mut definitions = phrases.iter().flat_map(Phrase::definitions);
        match definitions.rfind(|definition| definition.binder.name() == variable) {
            Some(definition) if variable != name => function = &definition.value,
            _ => return false,
        }
    }
    function.is_function() && !function.free_variables().contains(name)
}

/// Only a line at the margin starts a phrase, and a pasted file may be indented throughout.
fn unindented(file: Text) -> Text {
    Text { text: textwrap::dedent(&file.text), ..file }
}

fn count_definitions(program: &Program) -> usize {
    program.phrases.iter().map(|phrase| phrase.definitions().len()).sum()
}

impl Reader for DefinitionCollector<'_, '_> {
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

    fn parsed(&mut self, program: Program, whole: Span) -> Reply<Vec<Phrase>> {
        let program = self.with_most_definitions(program, whole);
        let errors = self.analyser().syntax_errors(&program);
        if errors.is_empty() {
            let mut phrases = program.phrases;
            let answer = self.definition_of_file(&phrases);
            self.note_unnamed_answers(&phrases, answer.is_some());
            phrases.extend(answer.map(Phrase::Definition));
            return Ok(phrases);
        }
        for error in &errors {
            // A limit that stopped the parser is fatal even under `--partial`.
            if !self.options.is_partial || error.kind != Some(ErrorKind::Syntax) {
                return Err(error.clone());
            }
        }
        for error in &errors {
            self.work.report(error);
        }
        self.program.has_unread_text = true;
        Ok(self.phrases_around_errors(program, whole))
    }

    fn take(&mut self, passage: Passage) -> Result<(), PhraseError> {
        match passage {
            Passage::Phrases { phrases, ends_text } => {
                for (index, phrase) in phrases.iter().enumerate() {
                    self.add_phrase(phrase, ends_text && index + 1 == phrases.len());
                }
            }
            Passage::FailedCommand(failure) => {
                self.program.has_unread_text = true;
                self.work.report(&failure.diagnostic);
            }
        }
        Ok(())
    }

    fn load(&mut self, file: Loaded) -> Reply {
        let text = reading::open(self, &file)?;
        if let Some(path) = self.files().locate(&file.found) {
            let is_new = self.program.files.insert(path);
            if !is_new {
                return Ok(());
            }
        }
        self.program.answer_names.extend(answer_name(&file.found, &self.options.checked_names));
        self.name_of_file = Some(self.options.name_of_file(&file.found));
        Ok(reading::read(self, unindented(text))?)
    }

    fn run_command(&mut self, command: &CommandLine) -> Reply {
        self.work.run_command(command)
    }
}
