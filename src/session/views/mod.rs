//! The views: `ast`, `trace`, `type` and the rest. Each is a function from a text or a subject to
//! what is shown, and this file prepares the one and delivers the other.

mod derivations;
mod exercises;

mod steps;
mod terms;
mod types;

use std::path::Path;

use rustc_hash::{FxHashMap, FxHashSet};

use super::output::Voice;
use super::runner::Runner;
use super::work::Policy;
use super::workspace::Entry;
use super::{Reply, Work, load, run};
use crate::language::limits::Stop;
use crate::language::outcome::{Cause, Fault};
use crate::language::syntax::{Fold, Language, Namesakes, Phrase, Printer, Source, Subject};
use crate::language::term::{Name, Span, Term};
use crate::program::commands::{bare, path};
use crate::program::files::{expand_home, read_file, write_file};
use crate::program::options::{Split, View, ViewOptions, split_options};
use crate::program::{hints, needed};
use crate::render::messages::{commands, files, notices};
use crate::render::{Diagnostic, Format, Screen, ast};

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
    /// What goes with the result, but to the stream for errors.
    note: Option<Diagnostic>,
    /// The error to give after a view that is stuck or cut.
    failure: Option<Diagnostic>,
}

impl Shown {
    /// A short result, as a line of text or as JSON.
    fn answer(format: Format, text: String, json: serde_json::Value) -> Shown {
        Shown::from(if format == Format::Json { json.to_string() } else { text } + "\n")
    }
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
    let rest = Span { start: program_start as u32, ..rest };
    let outcome = match view {
        View::Verify => {
            let file = read_file(
                work.files(),
                &path(work.files(), bare(work.session.sources.slice(rest))),
            );
            file.and_then(|file| {
                load::inside(work, file, |work, whole| show(work, view, &options, whole))
            })
        }
        _ => show(work, view, &options, rest),
    };
    work.session.workspace().restore(before);
    (work.session.options, work.budget) = (outer_settings, outer_budget);
    outcome
}

pub fn show(work: &mut Work, view: View, options: &ViewOptions, text: Span) -> Reply {
    let is_drawn = work.out.host.is_page() && view.has_picture(options);
    let format = view.format(options).map(|own| if is_drawn { Format::Picture } else { own })?;
    if let Some(path) = options.out.as_ref().filter(|path| is_program(work, path)) {
        return Err(files::would_overwrite_program(path));
    }
    let shown = match view {
        View::Free => terms::free(work, text, format)?,
        View::Subst => terms::subst(work, text, format)?,
        View::Equiv => terms::equiv(work, text, format)?,
        View::Synth => exercises::synth(&work.session.runner(&work.budget), text, format)?,
        View::Verify => exercises::verify(work, text, format)?,
        View::Ast | View::Trace | View::Step | View::Type => {
            of_program(work, view, options, format, text)?
        }
    };
    deliver(shown, format, options.out.as_deref(), work)
}

/// The last expression, or the last definition if there is no expression, with its position.
fn last_subject<'p>(phrases: &'p [Phrase], view: &str) -> Reply<(usize, Subject<'p>)> {
    let last = phrases.iter().rposition(|phrase| matches!(phrase, Phrase::Expression(_)));
    let last = last.or_else(|| phrases.iter().rposition(|phrase| phrase.term().is_some()));
    last.and_then(|last| Some((last, Subject::of(&phrases[last])?)))
        .ok_or_else(|| commands::needs_expression(view))
}

fn of_program(
    work: &mut Work,
    view: View,
    options: &ViewOptions,
    format: Format,
    text: Span,
) -> Reply<Shown> {
    let phrases = run::parse(work, text).map_err(|error| {
        error.with_advice(|error| {
            hints::for_expression(error, work.session.sources.slice(text), Some(view.name()))
        })
    })?;
    let (last, subject) = last_subject(&phrases, view.name())?;
    if view != View::Ast {
        prepare(work, view, &phrases[..last])?;
    }
    let given = options
        .given
        .clone()
        .map(|text| work.session.sources.add(Source::new("--given".into(), text, 1)));
    let runner = &mut work.session.runner(&work.budget);
    if matches!(view, View::Trace | View::Step) {
        runner.check_types(&phrases[last..=last], work.policy)?;
    }

    let screen = match (format, &options.out) {
        (Format::Text, None) => work.out.host.screen(),
        (Format::Picture, _) => Screen { size: None, ..work.out.host.screen() },
        _ => Screen::default(),
    };
    let (namesakes, mut printer) = (Namesakes::default(), Printer::new(runner.language()));
    if !options.unfold && format != Format::Json {
        // A call goes by its name alone, whichever closure of that name it is.
        (printer.fold, printer.namesakes) =
            (Fold::Everywhere, (!options.calls).then_some(&namesakes));
    }
    let request = &Request { subject, options, format, screen, printer };
    work.budget.reset_steps();
    match view {
        View::Trace if options.env => derivations::with_environments(runner, request),
        View::Trace => derivations::by_substitution(runner, request),
        View::Step if screen.size.is_some() && work.out.host.is_interactive() => {
            steps::walk(runner, request, &mut work.out).map(|()| Shown::default())
        }
        View::Step => steps::list(runner, request),
        View::Type => types::show(runner, request, given),
        _ => Ok(ast::render(
            subject.term(),
            printer.language,
            request.form(),
            options.depth,
            screen,
            runner.budget,
        )?
        .into()),
    }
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
    work.nested(Policy::LIBRARY, Voice::Silent, |work| {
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
    })
}

fn deliver(
    Shown { text, remark, note, failure }: Shown,
    format: Format,
    path: Option<&Path>,
    work: &mut Work,
) -> Reply {
    let out = &mut work.out;
    match path.filter(|path| *path != Path::new("-")) {
        Some(path) => {
            // The path may lead to where earlier results are still on their way.
            out.host.flush();
            write_file(out.host.files(), path, &text)?;
            out.notice(&notices::wrote(path))?;
        }
        None if format == Format::Picture => out.host.draw(&text),
        None => out.host.print(&text)?,
    }
    remark.iter().try_for_each(|remark| out.remark(remark))?;
    note.iter().for_each(|note| work.report(note));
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
        // An outline may use only the names that it defines.
        let is_outline = self.format == Format::Outline;
        let mut names: FxHashSet<&Name> = term.subterms().filter_map(Term::label).collect();
        if is_outline {
            let latest: FxHashMap<_, _> =
                runner.workspace.history.iter().map(|own| (own.name(), own)).collect();
            let used = self.definitions_used(runner).into_iter();
            names = used
                .filter(|own| std::ptr::eq(*own, latest[own.name()]))
                .map(Entry::name)
                .collect();
        }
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

    /// The definitions that the subject needs, oldest first.
    fn definitions_used<'r>(&self, runner: &'r Runner) -> Vec<&'r Entry> {
        needed(&runner.workspace.history, |entry| &entry.definition, self.subject.term())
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
