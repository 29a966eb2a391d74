//! What the commands do.

use std::path::PathBuf;

use super::output::{Output, whole_value};
use super::work::Work;
use super::workspace::Workspace;
use super::{checks, debugging, definitions, edit, help, load, run, save, views};
use crate::language::syntax::{Language, Phrase};
use crate::language::term::Span;
use crate::program::Known;
use crate::program::commands::{CommandKind, CommandLine, path, words};
use crate::program::options::{Description, Options, SETTINGS};
use crate::program::reading::{self, Reader};
use crate::render::messages::{commands, notices};
use crate::render::{Reply, Style, closest};

pub fn run(work: &mut Work, command: &CommandLine) -> Reply {
    let argument = command.argument.as_str();
    let session = &mut *work.session;
    let out = &mut work.out;
    match command.kind {
        CommandKind::Load => load::load_all(work, &[path(work.files(), argument)], None),
        CommandKind::Reload => load::reload(work),
        CommandKind::Edit => edit::command(work, argument),
        CommandKind::Test => checks::command(work, optional_path(work, argument)),
        CommandKind::View(view) => views::command(work, view, command.rest),
        CommandKind::Debug if argument.is_empty() => debugging::open_last_failure(work),
        CommandKind::Debug => views::debug(work, command.rest),
        CommandKind::Why if argument.is_empty() => debugging::why_of_failed_check(work),
        CommandKind::Why => debugging::why_of_expression(work, command.rest),
        CommandKind::Print => print(work, command.rest),
        CommandKind::Time => time(work, command.rest),
        CommandKind::Env => definitions::show(argument, &mut session.runner(&work.budget), out),
        CommandKind::Undo => undo(session.workspace(), out),
        CommandKind::Reset => reset(session.workspace(), out),
        CommandKind::Save => save::command(argument, &session.runner(&work.budget), out),
        CommandKind::Lang => lang(argument, &mut session.options.dialect.language, out),
        CommandKind::Set => set(argument, &mut session.options, out),
        CommandKind::Help => help::show(argument, session.options.dialect.language, out.host),
        CommandKind::Quit if !out.host.can_quit() => help::show("quit", Language::Plus, out.host),
        CommandKind::Quit => {
            session.has_quit = true;
            Ok(())
        }
    }
}

fn optional_path(work: &Work, argument: &str) -> Option<PathBuf> {
    if argument.is_empty() { None } else { Some(path(work.files(), argument)) }
}

fn print(work: &mut Work, text: Span) -> Reply {
    let phrases = reading::parse(work, text)?;
    let [expression @ Phrase::Expression(_)] = &phrases[..] else {
        return Err(commands::takes_one_expression("print"));
    };
    let Some(value) = run::alone(work, expression)? else { return Ok(()) };
    work.out.line(&whole_value(&value, &work.session.runner(&work.budget))?)
}

fn time(work: &mut Work, text: Span) -> Reply {
    let started = work.budget.elapsed();
    let phrases = reading::parse(work, text)?;
    run::all_or_nothing(work, &phrases)?;
    work.out.notice(&notices::time(work.budget.elapsed().saturating_sub(started)))
}

fn undo(workspace: &mut Workspace, out: &mut Output) -> Reply {
    let Some(undone) = workspace.undo() else {
        return out.notice(notices::NOTHING_TO_UNDO);
    };
    let name = undone.definition.binder.name();
    if workspace.defines(name) {
        out.notice(&notices::took_back_to_earlier(name))
    } else {
        out.notice(&notices::took_back(name))
    }
}

fn reset(workspace: &mut Workspace, out: &mut Output) -> Reply {
    let forgotten = workspace.visible_since(0).len();
    workspace.reset();
    out.notice(&notices::forgot(forgotten))
}

fn lang(name: &str, language: &mut Language, out: &mut Output) -> Reply {
    if name.is_empty() {
        return out.notice(&notices::language(*language));
    }
    *language = Language::named(name).ok_or_else(|| commands::unknown_language(name))?;
    out.notice(&notices::switched(*language))
}

/// `:set` lists all the settings, `:set NAME` shows one, and `:set NAME VALUE` changes it.
fn set(argument: &str, options: &mut Options, out: &mut Output) -> Reply {
    let argument = argument.replacen('=', " ", 1);
    let words: Vec<String> = words(&argument, 0).map(|word| word.text).collect();
    let Some((name, value)) = words.split_first() else {
        for setting in SETTINGS {
            show_setting(setting, options, out)?;
        }
        return Ok(());
    };
    let name = name.trim_start_matches('-');
    let Some(setting) = SETTINGS.iter().find(|setting| setting.name == name) else {
        let similar = closest(name, SETTINGS.iter().map(|setting| setting.name));
        return Err(commands::unknown_setting(name, similar));
    };
    if value.is_empty() {
        return show_setting(setting, options, out);
    }
    setting.set(options, &value.join(" "))?;
    out.notice(&notices::setting(setting.name, &setting.show(options)))
}

fn show_setting(setting: &Description<Options>, options: &Options, out: &mut Output) -> Reply {
    let about = out.host.screen().palette.paint(Style::Faint, setting.about);
    out.line(&format!("{:<11} {:<8} {about}", setting.name, setting.show(options)))
}
