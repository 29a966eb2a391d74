//! What every view is given, and what it gives back.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::language::limits::Stop;
use crate::language::outcome::{Cause, Fault};
use crate::language::syntax::{Phrase, Printer, Subject};
use crate::language::term::{Name, Term};
use crate::program::needed;
use crate::program::options::{View, ViewOptions};
use crate::program::reading::{self, Passage};
use crate::render::messages::commands;
use crate::render::{Diagnostic, Format, RAISE_FOR_VIEW, Reply, Screen};
use crate::session::output::Verbosity;
use crate::session::run;
use crate::session::runner::Runner;
use crate::session::work::{Policy, Work};
use crate::session::workspace::Entry;

/// What one view is of, and how it is to be made.
pub struct Request<'a> {
    pub subject: Subject<'a>,
    pub options: &'a ViewOptions,
    pub format: Format,
    /// The host's screen, or a plain one for a file or for data.
    pub screen: Screen,
    pub printer: Printer<'a>,
}

/// A finished view.
#[derive(Default)]
pub struct Shown {
    pub text: String,
    /// An explanation to print after it, such as how it was folded.
    pub remark: Option<String>,
    /// A note that goes to the stream for errors.
    pub note: Option<Diagnostic>,
    /// The error to give after a view that is stuck or cut.
    pub failure: Option<Diagnostic>,
}

impl Shown {
    /// A short result, as a line of text or as JSON.
    pub fn answer(format: Format, text: String, json: serde_json::Value) -> Shown {
        let line = if format == Format::Json { json.to_string() } else { text };
        Shown::from(line + "\n")
    }
}

impl From<String> for Shown {
    fn from(text: String) -> Shown {
        Shown { text, ..Shown::default() }
    }
}

impl Request<'_> {
    /// The format, with `--flat` taken into account.
    pub fn form(&self) -> Format {
        if self.options.flat { Format::FlatJson } else { self.format }
    }

    /// The subject with the definitions put in. Where it has several functions of one name, the
    /// one that the name means now gets the plain name.
    pub fn closed_term(&self, runner: &Runner) -> Result<Term, Stop> {
        let engines = &runner.workspace.engines;
        let term = engines.with_definitions(self.subject.term(), runner.budget)?;
        let Some(namesakes) = self.printer.namesakes else { return Ok(term) };
        let is_outline = self.format == Format::Outline;
        let names = if is_outline {
            // An outline may use only the names that it defines.
            self.visible_names_used(runner)
        } else {
            term.subterms().filter_map(Term::label).collect()
        };
        for name in names {
            if let Some(value) = engines.bindings.get(name) {
                namesakes.number(name, &runner.term_of(value, usize::MAX)?, runner.budget)?;
            }
        }
        if is_outline {
            namesakes.seal();
        }
        Ok(term)
    }

    /// The names of the definitions that the subject needs, apart from shadowed ones.
    fn visible_names_used<'r>(&self, runner: &'r Runner) -> FxHashSet<&'r Name> {
        let history = &runner.workspace.history;
        let newest: FxHashMap<&Name, &Entry> =
            history.iter().map(|entry| (entry.name(), entry)).collect();
        let used = self.definitions_used(runner).into_iter();
        used.filter(|entry| std::ptr::eq(*entry, newest[entry.name()])).map(Entry::name).collect()
    }

    /// The definitions that the subject needs, oldest first.
    pub fn definitions_used<'r>(&self, runner: &'r Runner) -> Vec<&'r Entry> {
        let names = self.subject.term().free_variables().iter();
        needed(&runner.workspace.history, |entry| &entry.definition, names)
    }

    /// A term whole, or on a terminal no longer than a line.
    pub fn text_of(&self, term: &Term, runner: &Runner) -> Result<String, Stop> {
        match self.screen.size {
            Some(size) => self.printer.brief_within(term, size.columns, runner.budget),
            None => Ok(self.printer.whole(term, runner.budget)?.text),
        }
    }

    /// The error to give after a view that is only partial. After Ctrl-C or a lack of memory, no
    /// view is made and the error is returned at once.
    pub fn failure(&self, fault: Option<Fault>, runner: &Runner) -> Reply<Option<Diagnostic>> {
        let Some(fault) = fault else { return Ok(None) };
        let explained = || runner.explain(&fault, self.subject);
        match fault.cause {
            Cause::Stopped(stop @ Stop::RuleUses(_)) => Ok(Some(stop.into())),
            Cause::Stopped(Stop::Interrupted | Stop::Memory(_) | Stop::SystemMemory) => {
                Err(explained())
            }
            Cause::Stopped(stop @ Stop::Steps(_)) => {
                let mut error = explained();
                let for_a_run = Diagnostic::from(stop).hints;
                error.hints.retain(|hint| !for_a_run.contains(hint));
                Ok(Some(error.hint(RAISE_FOR_VIEW)))
            }
            _ => Ok(Some(explained())),
        }
    }
}

/// The last expression, or the last definition if there is no expression, with its position.
pub fn last_subject<'p>(phrases: &'p [Phrase], view: &str) -> Reply<(usize, Subject<'p>)> {
    let last = phrases.iter().rposition(|phrase| matches!(phrase, Phrase::Expression(_)));
    let last = last.or_else(|| phrases.iter().rposition(|phrase| phrase.term().is_some()));
    last.and_then(|last| Some((last, Subject::of(&phrases[last])?)))
        .ok_or_else(|| commands::needs_expression(view))
}

/// Makes the definitions that come before the expression.
pub fn prepare(work: &mut Work, view: View, earlier: &[Phrase]) -> Reply {
    // `type` needs only their types, and `verify` only their text.
    let needs_values = !matches!(view, View::Type | View::Verify);
    let take = |work: &mut Work, passage: Passage| match passage {
        Passage::Phrases { phrases, .. } if needs_values => run::definitions(work, phrases, false),
        Passage::Phrases { phrases, .. } => {
            declare(work, phrases);
            Ok(())
        }
        Passage::FailedCommand(failure) => Err(failure),
    };
    work.nested(Policy::LIBRARY, Verbosity::Silent, |work| reading::follow(work, earlier, take))?;
    Ok(())
}

/// Adds the definitions among `phrases` without evaluating them.
fn declare(work: &mut Work, phrases: &[Phrase]) {
    for phrase in phrases {
        if let Phrase::Definition(definition) = phrase {
            work.session.workspace().define(definition.clone(), None);
        }
    }
}
