//! The views: `ast`, `trace`, `type` and the rest. This file reads a view's options and its
//! program, calls the function that makes the view, and sends the result to the screen or a file.

mod calls;
mod derivations;
mod environments;
mod exercises;
mod frames;
mod request;
mod steps;
mod stops;
mod terms;
mod types;

use std::path::Path;

use crate::language::syntax::{Fold, Language, Namesakes, Phrase, Printer, Source, Subject};
use crate::language::term::{Kind, Span, Term};
use crate::program::commands::{bare, path};
use crate::program::files::{Text, expand_home, read_file, write_file};
use crate::program::hints;
use crate::program::options::{View, ViewOptions};
use crate::program::reading::{self, Reader};
use crate::render::messages::{files, notices};
use crate::render::{Format, Reply, Screen, ast};
use crate::session::runner::Runner;
use crate::session::{Policy, Session, Verbosity, Work};
use request::{Request, Shown, last_subject, prepare};

const LANGUAGE_LINE: &str = "// language:";

/// `:trace OPTIONS E` and its like, given the line after the command's name.
pub fn command(work: &mut Work, view: View, rest: Span) -> Reply {
    command_with(work, view, ViewOptions::default(), rest)
}

/// `:debug E`, which is `:step --env E`.
pub fn debug(work: &mut Work, rest: Span) -> Reply {
    command_with(work, View::Step, ViewOptions { env: true, ..ViewOptions::default() }, rest)
}

fn command_with(work: &mut Work, view: View, mut options: ViewOptions, rest: Span) -> Reply {
    let text = work.session.library.sources.text(rest.source);
    let mut settings = work.session.options;
    let rest = view.read_line(text, rest, &mut options, &mut settings)?;
    options.out = options.out.map(|path| expand_home(work.files(), &path.to_string_lossy()));

    // A view's settings hold for that view alone, and it defines nothing.
    let outer_settings = std::mem::replace(&mut work.session.options, settings);
    let outer_budget = std::mem::replace(&mut work.budget, work.session.budget());
    let before = work.session.workspace().checkpoint();

    let outcome = if view == View::Verify {
        verify_file(work, &options, rest)
    } else {
        show(work, view, &options, rest)
    };
    work.session.workspace().restore(before);
    work.session.options = outer_settings;
    work.budget = outer_budget;
    outcome
}

/// `:verify` takes the name of a file, where the other views take a program.
fn verify_file(work: &mut Work, options: &ViewOptions, argument: Span) -> Reply {
    let path = path(work.files(), bare(work.session.library.sources.slice(argument)));
    let file = read_file(work.files(), &path)?;
    if !work.out.host.keeps_derivations_apart() {
        return of_file(work, View::Verify, options, file);
    }
    let mut settings = work.session.options;
    settings.dialect.language = language_of_derivation(&file.text);
    let mut session = Session::new(settings, work.session.watch.clone());
    let mut separate = Work::new(&mut session, work.out.host, Policy::SCRIPT, Verbosity::Values);
    of_file(&mut separate, View::Verify, options, file).map_err(|error| separate.reported(error))
}

/// The language that a line such as `// language: k` names, or else λ+.
pub fn language_of_derivation(text: &str) -> Language {
    let named =
        text.lines().find_map(|line| Language::named(line.strip_prefix(LANGUAGE_LINE)?.trim()));
    named.unwrap_or_default()
}

pub fn of_file(work: &mut Work, view: View, options: &ViewOptions, file: Text) -> Reply {
    Ok(reading::inside(work, file, |work, whole| Ok(show(work, view, options, whole)?))?)
}

fn show(work: &mut Work, view: View, options: &ViewOptions, text: Span) -> Reply {
    let mut format = view.format(options)?;
    if work.out.host.draws_pictures() && view.has_picture(options) {
        format = Format::Picture;
    }
    if let Some(path) = options.out.as_ref().filter(|path| is_program(work, path)) {
        return Err(files::would_overwrite_program(path));
    }
    let mut shown = match view {
        View::Free => terms::free(work, text, format)?,
        View::Subst => terms::subst(work, text, format)?,
        View::Equiv => terms::equiv(work, text, format)?,
        View::Synth => exercises::synth(&work.session.runner(&work.budget), text, format)?,
        View::Verify => exercises::verify(work, text, format)?,
        View::Ast | View::Trace | View::Step | View::Type => {
            of_program(work, view, options, format, text)?
        }
    };
    if format == Format::Outline
        && work.out.host.keeps_derivations_apart()
        && work.language() != Language::Plus
    {
        shown.text.insert_str(0, &format!("{LANGUAGE_LINE} {}\n", work.language().name()));
    }
    deliver(shown, format, options.out.as_deref(), work)
}

/// A view of a program's last expression.
fn of_program(
    work: &mut Work,
    view: View,
    options: &ViewOptions,
    format: Format,
    text: Span,
) -> Reply<Shown> {
    let phrases = reading::parse(work, text).map_err(|error| {
        let written = work.session.library.sources.slice(text);
        error.with_advice(|error| hints::for_expression(error, written, Some(view.name())))
    })?;
    // The frames of a text without an expression are those of the definitions.
    let has_expression = phrases.iter().any(|phrase| matches!(phrase, Phrase::Expression(_)));
    let is_of_definitions = options.shows_frames() && !has_expression;
    let nothing = Term::synthetic(Kind::Unit);
    let (last, subject) = if is_of_definitions {
        (phrases.len(), Subject::Expression(&nothing))
    } else {
        last_subject(&phrases, view.name())?
    };
    if view != View::Ast {
        prepare(work, view, &phrases[..last])?;
    }
    let given = options
        .given
        .clone()
        .map(|text| work.session.library.sources.add(Source::new("--given".into(), text, 1)));
    let runner = &mut work.session.runner(&work.budget);
    if matches!(view, View::Trace | View::Step)
        && let Some(phrase) = phrases.get(last)
    {
        runner.check_types(&[phrase], work.policy.binds_it)?;
    }

    let screen = match (format, &options.out) {
        (Format::Text, None) => work.out.host.screen(),
        (Format::Picture, _) => Screen { size: None, ..work.out.host.screen() },
        _ => Screen::default(),
    };
    let namesakes = Namesakes::default();
    let mut printer = Printer { older: options.older, ..Printer::new(runner.language()) };
    if !options.unfold && format != Format::Json {
        printer.fold = Fold::Everywhere;
        printer.namesakes = Some(&namesakes);
    }
    let request = &Request { subject, options, format, screen, printer };
    work.budget.reset_steps();
    match view {
        View::Trace if options.shows_frames() => frames::show(runner, request, is_of_definitions),
        View::Trace if options.shows_calls() => calls::show(runner, request),
        View::Trace if options.env => environments::show(runner, request),
        View::Trace => derivations::by_substitution(runner, request),
        View::Step if options.env => stops::show(runner, request, &mut work.out),
        View::Step if screen.size.is_some() && work.out.host.is_interactive() => {
            steps::walk(runner, request, &mut work.out).map(|()| Shown::default())
        }
        View::Step => steps::list(runner, request),
        View::Type => types::show(runner, request, given),
        _ => syntax_tree(runner, request),
    }
}

fn syntax_tree(runner: &Runner, request: &Request) -> Reply<Shown> {
    let term = request.subject.term();
    let depth = request.options.depth;
    let text =
        ast::render(term, runner.language(), request.form(), depth, request.screen, runner.budget)?;
    Ok(Shown::from(text))
}

/// Whether `path` is a file with a language's extension, or one that is being run.
fn is_program(work: &Work, path: &Path) -> bool {
    let Some(found) = work.files().locate(path) else { return false };
    let has_extension = Language::of_path(path).is_some() || Language::of_path(&found).is_some();
    has_extension || work.session.library.open.iter().any(|open| work.files().is_same(open, &found))
}

/// Sends a view to `path`, or to the screen if there is none or it is `-`.
fn deliver(shown: Shown, format: Format, path: Option<&Path>, work: &mut Work) -> Reply {
    let Shown { text, remark, note, failure } = shown;
    let out = &mut work.out;
    match path.filter(|path| *path != Path::new("-")) {
        Some(path) => {
            // The path may lead to where earlier results are still on their way.
            out.host.flush();
            write_file(out.host.files(), path, &text)?;
            out.notice(&notices::wrote(path))?;
        }
        None if text.is_empty() => {}
        None if format == Format::Picture => out.host.draw(&text),
        None => out.host.print(&text)?,
    }
    if let Some(remark) = remark {
        out.remark(&remark)?;
    }
    if let Some(note) = note {
        work.report(&note);
    }
    match failure {
        Some(failure) => Err(failure),
        None => Ok(()),
    }
}
