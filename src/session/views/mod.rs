//! The views of an expression: `ast`, `trace`, `step` and `type`. Each is a function from a
//! subject to what is shown, and this file prepares the one and delivers the other.

mod derivations;
mod options;
mod steps;
mod types;

use std::path::Path;

use rustc_hash::FxHashSet;

use options::Split;
pub use options::{VIEW_OPTIONS, View, ViewOptions, split_options};

use super::files::{expand_home, write_file};
use super::output::{Output, Voice};
use super::runner::Runner;
use super::work::Policy;
use super::{Reply, Work, meant, run};
use crate::limits::Stop;
use crate::outcome::{Cause, Fault};
use crate::render::messages::{commands, files, notices};
use crate::render::{Diagnostic, Format, Screen, ast};
use crate::syntax::{Fold, Language, Namesakes, Phrase, Printer, Subject};
use crate::term::{Name, Span, Term};

/// What one view is of, and how it is to be made.
struct Request<'a> {
    subject: Subject<'a>,
    options: &'a ViewOptions,
    format: Format,
    /// The host's screen, or a plain one for a file or for data.
    screen: Screen,
    printer: Printer<'a>,
}

/// A finished view.
#[derive(Default)]
struct Shown {
    text: String,
    remark: Option<String>,
    /// The error to give after a view that is stuck or cut.
    failure: Option<Diagnostic>,
}

impl From<String> for Shown {
    fn from(text: String) -> Shown {
        Shown { text, ..Shown::default() }
    }
}

/// `:trace OPTIONS E` and its like, given the line after the command's name.
pub fn command(work: &mut Work, view: View, rest: Span) -> Reply {
    let text = &work.session.sources.text(rest.source)[..rest.end as usize];
    let Split { options, program_start } = split_options(text, rest.start as usize);
    let mut settings = work.session.options;
    let mut options = view.read_options(&options, &mut settings)?;
    options.out = options.out.map(|path| expand_home(work.files(), &path.to_string_lossy()));

    let outer_settings = std::mem::replace(&mut work.session.options, settings);
    let outer_budget = std::mem::replace(&mut work.budget, work.session.budget());
    let before = work.session.workspace().checkpoint();
    let outcome = show(work, view, &options, Span { start: program_start as u32, ..rest });
    work.session.workspace().restore(before);
    (work.session.options, work.budget) = (outer_settings, outer_budget);
    outcome
}

/// Shows the last expression of `text`, or its last definition if it has no expression.
pub fn show(work: &mut Work, view: View, options: &ViewOptions, text: Span) -> Reply {
    let format = view.format(options)?;
    if let Some(path) = options.out.as_ref().filter(|path| is_program(work, path)) {
        return Err(files::would_overwrite_program(path));
    }
    let phrases = run::parse(work, text).map_err(|error| {
        meant::for_expression(error, work.session.sources.slice(text), Some(view.name()))
    })?;
    let last = phrases.iter().rposition(|phrase| matches!(phrase, Phrase::Expression(_)));
    let last = last.or_else(|| phrases.iter().rposition(|phrase| phrase.term().is_some()));
    let Some((last, subject)) = last.and_then(|last| Some((last, Subject::of(&phrases[last])?)))
    else {
        return Err(commands::needs_expression(view.name()));
    };
    if view != View::Ast {
        work.nested(Policy::LIBRARY, Voice::Silent, |work| prepare(work, view, &phrases[..last]))?;
    }
    let runner = &mut work.session.runner(&work.budget);
    if matches!(view, View::Trace | View::Step) {
        runner.check_types(&phrases[last..=last], work.policy)?;
    }

    let is_on_screen = options.out.is_none() && format == Format::Text;
    let screen = if is_on_screen { work.out.host.screen() } else { Screen::default() };
    let (namesakes, mut printer) = (Namesakes::default(), Printer::new(runner.language()));
    if !options.unfold && format != Format::Json {
        (printer.fold, printer.namesakes) = (Fold::Everywhere, Some(&namesakes));
    }
    let request = &Request { subject, options, format, screen, printer };
    work.budget.reset_steps();
    let shown = match view {
        View::Ast => ast::render(
            subject.term(),
            printer.language,
            request.form(),
            options.depth,
            screen,
            runner.budget,
        )?
        .into(),
        View::Trace if options.env => derivations::with_environments(runner, request)?,
        View::Trace => derivations::by_substitution(runner, request)?,
        View::Step if screen.size.is_some() && work.out.host.is_interactive() => {
            return steps::walk(runner, request, &mut work.out);
        }
        View::Step => steps::list(runner, request)?,
        View::Type if options.derivation => types::derivation(runner, request)?,
        View::Type => types::principal(runner, request)?,
    };
    deliver(shown, options.out.as_deref(), &mut work.out)
}

/// Whether `path` is a file with a language's extension, or one that is being run.
fn is_program(work: &Work, path: &Path) -> bool {
    work.files().locate(path).is_some_and(|found| {
        [path, &found].into_iter().any(|own| Language::of_path(own).is_some())
            || work.session.loading.contains(&found)
    })
}

/// Makes the definitions that come before the expression. For a type they need not run.
fn prepare(work: &mut Work, view: View, earlier: &[Phrase]) -> Reply {
    for phrase in earlier {
        match phrase {
            Phrase::Expression(_) => {}
            Phrase::Definition(definition) if view == View::Type => {
                work.session.workspace().define(definition.clone(), None)
            }
            _ => drop(run::alone(work, phrase)?),
        }
    }
    Ok(())
}

fn deliver(Shown { text, remark, failure }: Shown, path: Option<&Path>, out: &mut Output) -> Reply {
    match path.filter(|path| *path != Path::new("-")) {
        Some(path) => {
            // The path may lead to where earlier results are still on their way.
            out.host.flush();
            write_file(out.host.files(), path, &text)?;
            out.notice(&notices::wrote(path))?;
        }
        None => out.host.print(&text)?,
    }
    remark.iter().try_for_each(|remark| out.remark(remark))?;
    failure.map_or(Ok(()), Err)
}

impl Request<'_> {
    fn form(&self) -> Format {
        if self.options.flat { Format::FlatJson } else { self.format }
    }

    /// The subject with the definitions put in. Where it has several functions of one name, the
    /// one that the name means now gets the plain name.
    fn closed_term(&self, runner: &Runner) -> Result<Term, Stop> {
        let engines = &runner.workspace.engines;
        let term = engines.with_definitions(self.subject.term(), runner.budget)?;
        let Some(namesakes) = self.printer.namesakes else { return Ok(term) };
        let names: FxHashSet<&Name> = term.subterms().filter_map(Term::label).collect();
        for name in names {
            if let Some(value) = engines.bindings.get(name) {
                namesakes.number(name, &runner.term_of(value, usize::MAX)?, runner.budget)?;
            }
        }
        Ok(term)
    }

    /// A term whole, or on a terminal no longer than a line.
    fn text_of(&self, term: &Term, runner: &Runner) -> Result<String, Stop> {
        match self.screen.size {
            Some(size) => self.printer.brief_within(term, size.columns, runner.budget),
            None => Ok(self.printer.whole(term, runner.budget)?.text),
        }
    }

    /// The error to give after the partial view. Where there is no room or no wish for a view, it
    /// is given at once.
    fn failure(&self, fault: Option<Fault>, runner: &Runner) -> Reply<Option<Diagnostic>> {
        let Some(fault) = fault else { return Ok(None) };
        let explained = || runner.analyser().explain_fault(&fault, self.subject);
        match fault.cause {
            Cause::Stopped(stop @ Stop::RuleUses(_)) => Ok(Some(stop.into())),
            Cause::Stopped(Stop::Interrupted | Stop::Memory(_) | Stop::SystemMemory) => {
                Err(explained())
            }
            _ => Ok(Some(explained())),
        }
    }
}
