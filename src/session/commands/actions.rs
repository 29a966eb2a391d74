//! What the small commands do. Each gets the part of its line after its name.

use std::time::Instant;

use crate::render::{Diagnostic, Style, closest, count, fit, listing};
use crate::session::options::SETTINGS;
use crate::session::run::Audience;
use crate::session::words::{path, words};
use crate::session::{Job, Outcome};
use crate::syntax::{Language, Phrase};
use crate::term::Span;

pub fn load(job: &mut Job, rest: Span) -> Outcome {
    let path = path(&job.argument(rest));
    if job.audience == Audience::Prompt {
        job.load_all(vec![path], None)
    } else {
        job.load(&path, None)
    }
}

pub fn reload(job: &mut Job, _: Span) -> Outcome {
    job.reload()
}

pub fn save(job: &mut Job, rest: Span) -> Outcome {
    let argument = job.argument(rest);
    let forced =
        argument.strip_prefix("--force ").or(argument.strip_suffix("--force")).map(str::trim);
    match forced.unwrap_or(&argument) {
        "" => Err(Diagnostic::usage("`:save` needs a file name")),
        name => job.save(&path(name), forced.is_some()),
    }
}

pub fn print(job: &mut Job, rest: Span) -> Outcome {
    let phrases = job.phrases(rest)?;
    let [Phrase::Expression(expression)] = &phrases[..] else {
        return Err(Diagnostic::usage("`:print` takes one expression"));
    };
    job.check_types(&phrases)?;
    let value = job.evaluate(expression, false).map_err(|halt| halt.diagnostic)?;
    let text = job.whole_value(&value)?;
    job.print_line(&text)
}

pub fn time(job: &mut Job, rest: Span) -> Outcome {
    let started = Instant::now();
    job.run_input(rest)?;
    let seconds = started.elapsed().as_secs_f64();
    job.notice(&if seconds < 1.0 {
        format!("Time: {:.2} ms", seconds * 1e3)
    } else {
        format!("Time: {seconds:.2} s")
    })
}

pub fn env(job: &mut Job, _: Span) -> Outcome {
    let types = if job.session.options.typed { job.type_scope().ok() } else { None };
    let workspace = job.session.workspace();
    let names = workspace.visible_since(0);
    let bindings = workspace.engines.bindings.clone();
    for name in &names {
        job.budget.tick()?;
        if let Some(value) = bindings.get(name) {
            job.echo(name, value, types.as_ref().and_then(|types| types.get(name)))?;
        }
    }
    if names.is_empty() { job.notice("No definitions yet.") } else { Ok(()) }
}

pub fn undo(job: &mut Job, _: Span) -> Outcome {
    let workspace = job.session.workspace();
    let Some((definition, _)) = workspace.undo() else {
        return job.notice("There is no definition to take back.");
    };
    let name = definition.binder.name();
    let remark = if workspace.engines.bindings.get(name).is_some() {
        "; its earlier definition is back"
    } else {
        ""
    };
    job.notice(&format!("Took back {name}{remark}."))
}

pub fn reset(job: &mut Job, _: Span) -> Outcome {
    let workspace = job.session.workspace();
    let forgotten = workspace.visible_since(0).len();
    workspace.reset();
    job.notice(&format!("Forgot {}.", count(forgotten, "definition")))
}

pub fn lang(job: &mut Job, rest: Span) -> Outcome {
    let name = job.argument(rest);
    let all = listing(&Language::ALL.map(Language::name), "and");
    if name.is_empty() {
        return job.notice(&format!("The language is {}. There are {all}.", job.language().name()));
    }
    let unknown = || {
        Diagnostic::usage(format!("Unknown language `{}`", fit(&name, 40)))
            .hint(format!("there are {all}"))
    };
    job.session.options.dialect.language = Language::named(&name).ok_or_else(unknown)?;
    job.notice(&format!("Switched to {}.", job.language().title()))
}

pub fn set(job: &mut Job, rest: Span) -> Outcome {
    let argument = job.argument(rest).replacen('=', " ", 1);
    let words: Vec<String> = words(&argument, 0).map(|word| word.text).collect();
    let name = words.first().map(|name| name.trim_start_matches('-'));
    let chosen: Vec<_> =
        SETTINGS.iter().filter(|setting| name.is_none_or(|name| name == setting.name)).collect();
    match (&chosen[..], &words[..]) {
        ([], _) => {
            let name = name.unwrap_or_default();
            let similar = closest(name, SETTINGS.iter().map(|setting| setting.name));
            let hint = similar.map_or("`:set` lists the options".into(), |name| {
                format!("did you mean `{name}`?")
            });
            return Err(Diagnostic::usage(format!("Unknown option `{}`", fit(name, 40))).hint(hint));
        }
        ([setting], [_, value @ ..]) if !value.is_empty() => {
            if (setting.change)(&mut job.session.options, &value.join(" ")).is_none() {
                let number = setting.name.starts_with("max-").then_some("a number from 1 up");
                let values: Vec<&str> =
                    number.into_iter().chain(setting.words.iter().copied()).collect();
                return Err(Diagnostic::usage(format!(
                    "`{}` takes {}",
                    setting.name,
                    listing(&values, "or")
                )));
            }
            return job.notice(&format!(
                "{} is now {}.",
                setting.name,
                (setting.show)(&job.session.options)
            ));
        }
        _ => {}
    }
    for setting in chosen {
        let about = job.host.screen().palette.paint(Style::Faint, setting.about);
        job.print_line(&format!(
            "{:<11} {:<8} {about}",
            setting.name,
            (setting.show)(&job.session.options)
        ))?;
    }
    Ok(())
}

pub fn quit(job: &mut Job, _: Span) -> Outcome {
    job.session.has_quit = true;
    Ok(())
}
