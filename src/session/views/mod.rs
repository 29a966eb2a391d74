//! The views: `ast`, `trace`, `type` and the rest. Each is a function from a text or a subject to
//! what is shown, and this file prepares the one and delivers the other.

mod derivations;
mod exercises;

mod request;
mod steps;
mod terms;
mod types;

use std::path::Path;

use crate::language::syntax::{Fold, Language, Namesakes, Printer, Source};
use crate::language::term::Span;
use crate::program::commands::{bare, path};
use crate::program::files::{Text, expand_home, read_file, write_file};
use crate::program::hints;
use crate::program::options::{View, ViewOptions};
use crate::program::reading::{self, Reader};
use crate::render::messages::{files, notices};
use crate::render::{Format, Reply, Screen, ast};
use crate::session::work::Work;
use request::{Request, Shown, last_subject, prepare};

/// `:trace OPTIONS E` and its like, given the line after the command's name.
pub fn command(work: &mut Work, view: View, rest: Span) -> Reply {
    let (text, mut settings) =
        (work.session.library.sources.text(rest.source), work.session.options);
    let (mut options, rest) = view.read_line(text, rest, &mut settings)?;
    options.out = options.out.map(|path| expand_home(work.files(), &path.to_string_lossy()));

    let outer_settings = std::mem::replace(&mut work.session.options, settings);
    let outer_budget = std::mem::replace(&mut work.budget, work.session.budget());
    let before = work.session.workspace().checkpoint();

    let outcome = match view {
        View::Verify => {
            let file = read_file(
                work.files(),
                &path(work.files(), bare(work.session.library.sources.slice(rest))),
            );
            file.and_then(|file| of_file(work, view, &options, file))
        }
        _ => show(work, view, &options, rest),
    };
    work.session.workspace().restore(before);
    (work.session.options, work.budget) = (outer_settings, outer_budget);
    outcome
}

pub fn of_file(work: &mut Work, view: View, options: &ViewOptions, file: Text) -> Reply {
    Ok(reading::inside(work, file, |work, whole| Ok(show(work, view, options, whole)?))?)
}

fn show(work: &mut Work, view: View, options: &ViewOptions, text: Span) -> Reply {
    let is_drawn = work.out.host.is_page() && view.has_picture(options);
    let format =
        view.format(options).map(|asked| if is_drawn { Format::Picture } else { asked })?;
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

fn of_program(
    work: &mut Work,
    view: View,
    options: &ViewOptions,
    format: Format,
    text: Span,
) -> Reply<Shown> {
    let phrases = reading::parse(work, text).map_err(|error| {
        error.with_advice(|error| {
            hints::for_expression(
                error,
                work.session.library.sources.slice(text),
                Some(view.name()),
            )
        })
    })?;
    let (last, subject) = last_subject(&phrases, view.name())?;
    if view != View::Ast {
        prepare(work, view, &phrases[..last])?;
    }
    let given = options
        .given
        .clone()
        .map(|text| work.session.library.sources.add(Source::new("--given".into(), text, 1)));
    let runner = &mut work.session.runner(&work.budget);
    if matches!(view, View::Trace | View::Step) {
        runner.check_types(&phrases[last..=last], work.policy.binds_it)?;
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
        [path, &found].into_iter().any(|name| Language::of_path(name).is_some())
            || work.session.library.open.iter().any(|open| work.files().is_same(open, &found))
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
