//! The commands: one table for dispatch, help and completion.

use std::time::Instant;

use super::options::SETTINGS;
use super::run::Audience;
use super::views::View;
use super::words::{bare, path, words};
use super::{Job, Outcome};
use crate::render::{Diagnostic, Style, closest, count, fit, listing};
use crate::syntax::{Language, Phrase};
use crate::term::{Name, Span};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Takes {
    Nothing,
    Path,
    Expression,
    View(View),
    Language,
    Setting,
    Topic,
}

/// Where a command may stand, apart from the prompt.
#[derive(Clone, Copy, PartialEq, Eq)]
enum InFiles {
    Refused,
    /// It runs, except in a file that is only read for its definitions or tested.
    Shown,
    /// It bears on the definitions, so it always runs.
    Needed,
}

pub struct Command {
    pub name: &'static str,
    pub argument: &'static str,
    pub about: &'static str,
    pub takes: Takes,
    in_files: InFiles,
    run: fn(&mut Job, Span) -> Outcome,
}

const fn command(
    [name, argument, about]: [&'static str; 3],
    takes: Takes,
    in_files: InFiles,
    run: fn(&mut Job, Span) -> Outcome,
) -> Command {
    Command { name, argument, about, takes, in_files, run }
}

#[rustfmt::skip]
pub const COMMANDS: &[Command] = {
    use InFiles::*;
    &[
        command(["load", "FILE", "run a file and keep its definitions"], Takes::Path, Needed, load),
        command(["reload", "", "load the last file again"], Takes::Nothing, Refused, reload),
        command(["ast", "E", "draw the syntax tree of E"], Takes::View(View::Ast), Shown,
            |job, line| job.view_command(View::Ast, line)),
        command(["trace", "E", "draw the big-step derivation of E"], Takes::View(View::Trace), Shown,
            |job, line| job.view_command(View::Trace, line)),
        command(["step", "E", "reduce E one step at a time"], Takes::View(View::Step), Shown,
            |job, line| job.view_command(View::Step, line)),
        command(["type", "E", "show the most general type of E"], Takes::View(View::Type), Shown,
            |job, line| job.view_command(View::Type, line)),
        command(["print", "E", "print the whole value of E, however long"], Takes::Expression, Shown, print),
        command(["time", "E", "run E and say how long it took"], Takes::Expression, Shown, time),
        command(["env", "", "list the definitions"], Takes::Nothing, Shown, env),
        command(["undo", "", "take back the last definition"], Takes::Nothing, Refused, undo),
        command(["reset", "", "forget all definitions"], Takes::Nothing, Needed, reset),
        command(["save", "FILE", "write the definitions to a file"], Takes::Path, Shown, save),
        command(["lang", "[NAME]", "switch to plus, k, untyped or typed"], Takes::Language, Refused, lang),
        command(["set", "[NAME VALUE]", "show or change the options"], Takes::Setting, Refused, set),
        command(["help", "[TOPIC]", "explain a command or a part of the language"], Takes::Topic, Refused,
            |job, line| job.help(&job.argument(line))),
        command(["quit", "", "leave; Ctrl-D does the same"], Takes::Nothing, Refused, quit),
    ]
};

/// A line such as `:load file`, taken apart.
pub struct Invocation {
    pub command: Outcome<&'static Command>,
    /// Where the argument starts in the line.
    pub argument: usize,
}

/// Reads `line` as a command, if it is one.
pub fn invocation(line: &str) -> Option<Invocation> {
    let start = line.len() - line.trim_start().len();
    let rest = line[start..].strip_prefix([':', '#'])?;
    let length = if rest.starts_with('?') {
        1
    } else {
        rest.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(rest.len())
    };
    let (word, argument, is_hash) =
        (&rest[..length], start + 1 + length, line[start..].starts_with('#'));
    let name = match word {
        _ if !word.starts_with(|c: char| c.is_ascii_lowercase() || c == '?') => return None,
        "let" if is_hash => return None,
        "clear" if is_hash => "reset",
        "print" if is_hash && bare(&line[argument..]).is_empty() => "env",
        "?" => "help",
        _ => word,
    };
    Some(Invocation { command: find(name), argument })
}

/// The command that `word` names, or is the start of.
pub fn find(word: &str) -> Outcome<&'static Command> {
    match COMMANDS.iter().filter(|command| command.name.starts_with(word)).collect::<Vec<_>>()[..] {
        [command] => Ok(command),
        [] => {
            let synonym = match word {
                "exit" => Some("quit"),
                "clear" => Some("reset"),
                "use" => Some("load"),
                _ => closest(word, COMMANDS.iter().map(|command| command.name)),
            };
            let hint = synonym.map_or("`:help` lists the commands".into(), |name| {
                format!("did you mean `:{name}`?")
            });
            Err(Diagnostic::usage(format!("Unknown command `:{}`", fit(word, 40))).hint(hint))
        }
        ref several => {
            let names: Vec<String> =
                several.iter().map(|command| format!("`:{}`", command.name)).collect();
            Err(Diagnostic::usage(format!(
                "`:{word}` is ambiguous: it could be {}",
                listing(&names, "or")
            )))
        }
    }
}

impl Job<'_> {
    pub(super) fn command(&mut self, line: Span) -> Outcome {
        let Some(Invocation { command, argument }) = invocation(self.session.sources.slice(line))
        else {
            return Ok(());
        };
        let rest = Span { start: line.start + argument as u32, ..line };
        let is_in_file = self.audience != Audience::Prompt;
        let place = |diagnostic: Diagnostic| {
            if is_in_file && diagnostic.labels.is_empty() {
                diagnostic.label(line, "in this command")
            } else {
                diagnostic
            }
        };
        let command = command.map_err(place)?;
        let name = command.name;
        let is_empty = self.argument(rest).is_empty();
        let outcome = match (command.in_files, self.audience) {
            (_, Audience::Embedder) => Err(Diagnostic::usage("Commands are not available here")),
            (InFiles::Refused, _) if is_in_file => {
                Err(Diagnostic::usage(format!("`:{name}` works only at the prompt")))
            }
            (InFiles::Shown, Audience::Nobody) => Ok(()),
            _ if command.takes == Takes::Nothing && !is_empty => {
                Err(Diagnostic::usage(format!("`:{name}` takes no argument")))
            }
            _ if is_empty
                && matches!(command.takes, Takes::Path | Takes::Expression | Takes::View(_)) =>
            {
                let what =
                    if command.takes == Takes::Path { "a file name" } else { "an expression" };
                Err(Diagnostic::usage(format!("`:{name}` needs {what}"))
                    .hint(format!("`:help {name}` has an example")))
            }
            _ => (command.run)(self, rest),
        };
        outcome.map_err(place)
    }

    fn argument(&self, rest: Span) -> String {
        bare(self.session.sources.slice(rest)).into()
    }
}

fn load(job: &mut Job, rest: Span) -> Outcome {
    let path = path(&job.argument(rest));
    if job.audience == Audience::Prompt {
        job.load_all(vec![path], None)
    } else {
        job.load(&path, None)
    }
}

fn reload(job: &mut Job, _: Span) -> Outcome {
    if job.session.last_files.is_empty() {
        return Err(Diagnostic::usage("No file has been loaded yet").hint("use `:load FILE` first"));
    }
    job.load_all(job.session.last_files.clone(), None)
}

fn save(job: &mut Job, rest: Span) -> Outcome {
    let argument = job.argument(rest);
    let forced =
        argument.strip_prefix("--force ").or(argument.strip_suffix("--force")).map(str::trim);
    match forced.unwrap_or(&argument) {
        "" => Err(Diagnostic::usage("`:save` needs a file name")),
        name => job.save(&path(name), forced.is_some()),
    }
}

fn print(job: &mut Job, rest: Span) -> Outcome {
    let phrases = job.phrases(rest)?;
    let [Phrase::Expression(expression)] = &phrases[..] else {
        return Err(Diagnostic::usage("`:print` takes one expression"));
    };
    job.check_types(&phrases)?;
    let value = job.evaluate(expression, false).map_err(|halt| halt.diagnostic)?;
    let text = job.whole_value(&value)?;
    job.print_line(&text)
}

fn time(job: &mut Job, rest: Span) -> Outcome {
    let started = Instant::now();
    job.run_input(rest)?;
    let seconds = started.elapsed().as_secs_f64();
    job.notice(&if seconds < 1.0 {
        format!("Time: {:.2} ms", seconds * 1e3)
    } else {
        format!("Time: {seconds:.2} s")
    })
}

fn env(job: &mut Job, _: Span) -> Outcome {
    let types = if job.session.options.typed { job.type_scope().ok() } else { None };
    let workspace = job.session.workspace();
    let names: Vec<Name> =
        workspace.visible_since(0).iter().map(|entry| entry.name().clone()).collect();
    let bindings = workspace.bindings.clone();
    for name in &names {
        job.budget.tick()?;
        if let Some(value) = bindings.get(name) {
            job.echo(name, &value, types.as_ref().and_then(|types| types.get(name)))?;
        }
    }
    if names.is_empty() { job.notice("No definitions yet.") } else { Ok(()) }
}

fn undo(job: &mut Job, _: Span) -> Outcome {
    let workspace = job.session.workspace();
    let Some((definition, _)) = workspace.undo() else {
        return job.notice("There is no definition to take back.");
    };
    let name = definition.binder.name();
    let remark = if workspace.bindings.get(name).is_some() {
        "; its earlier definition is back"
    } else {
        ""
    };
    job.notice(&format!("Took back {name}{remark}."))
}

fn reset(job: &mut Job, _: Span) -> Outcome {
    let workspace = job.session.workspace();
    let forgotten = workspace.visible_since(0).len();
    workspace.reset();
    job.notice(&format!("Forgot {}.", count(forgotten, "definition")))
}

fn lang(job: &mut Job, rest: Span) -> Outcome {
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

fn set(job: &mut Job, rest: Span) -> Outcome {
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

fn quit(job: &mut Job, _: Span) -> Outcome {
    job.session.has_quit = true;
    Ok(())
}
