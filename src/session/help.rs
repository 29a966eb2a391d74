//! `:help`. The pages are in `help.txt`, and a test runs their examples.

use super::host::Host;
use crate::language::syntax::Language;
use crate::program::commands::{COMMANDS, Command, CommandKind, find, program_start};
use crate::render::messages::commands::unknown_topic;
use crate::render::rule_pages::rule_page;
use crate::render::{Palette, Reply, Style, closest, listing};

/// Each page starts with `== topic`.
const PAGES: &str = include_str!("help.txt");

/// The overview has room to explain only these.
const EXPLAINED: &[&str] =
    &["load", "reload", "test", "env", "type", "ast", "trace", "step", "debug", "why", "quit"];
/// The other commands are listed by name.
const GROUPS: [(&str, &[&str]); 3] = [
    ("Values", &["print", "time"]),
    ("Homework", &["free", "subst", "equiv", "synth", "verify"]),
    ("Session", &["edit", "save", "undo", "reset", "lang", "set", "help"]),
];

fn pages(text: &'static str) -> impl Iterator<Item = (&'static str, &'static str)> {
    text.split("== ").filter_map(|page| page.split_once('\n'))
}

pub fn topics() -> impl Iterator<Item = &'static str> {
    pages(PAGES).map(|(topic, _)| topic).chain(["syntax"])
}

fn usage(command: &Command) -> String {
    format!(":{} {}", command.name, command.argument).trim_end().into()
}

pub fn show(topic: &str, language: Language, host: &mut dyn Host) -> Reply {
    let palette = host.screen().palette;
    let topic = match topic.trim_start_matches([':', '#']) {
        "" => return Ok(host.print(&overview(host))?),
        "syntax" => language.name(),
        topic if topics().any(|known| known == topic) => topic,
        "fun" | "rec" | "lambda" if language == Language::Plus => "functions",
        "match" if language == Language::Plus => "lists",
        "closure" | "environment" | "environments" | "frames" => "closures",
        "info" | "browse" => "env",
        name if let Some(page) = rule_page(name, language, palette) => {
            return Ok(host.print(&page)?);
        }
        word if language.keywords().any(|(keyword, _)| keyword == word) => language.name(),
        prefix => find(prefix)
            .map(|command| command.name)
            .map_err(|_| unknown_topic(prefix, closest(prefix, topics())))?,
    };
    let command = COMMANDS.iter().find(|command| command.name == topic);
    let mut text = String::new();
    if let Some(command) = command {
        text += &heading(command, host);
    }
    let mut pages = pages(host.help_pages()).chain(pages(PAGES));
    if let Some((_, page)) = pages.find(|(name, _)| *name == topic) {
        for line in page.trim_end().lines() {
            text += &painted(line, palette);
            text.push('\n');
        }
    }
    Ok(host.print(&text)?)
}

/// A command's summary. Where there is nothing to leave, `:quit` has another.
fn about(command: &Command, host: &dyn Host) -> &'static str {
    if command.kind == CommandKind::Quit && !host.can_quit() {
        "say how to leave"
    } else {
        command.about
    }
}

fn overview(host: &dyn Host) -> String {
    let palette = host.screen().palette;
    let mut text =
        String::from("Type an expression to evaluate it, or `let x = 1` to keep a definition.\n\n");
    for name in EXPLAINED {
        let Ok(command) = find(name) else { continue };
        let usage = palette.paint(Style::Command, &format!("{:<18}", usage(command)));
        text += &format!("  {usage} {}\n", about(command, host));
    }
    text.push('\n');
    for (heading, names) in GROUPS {
        let commands: Vec<String> = names.iter().map(|name| format!(":{name}")).collect();
        let heading = palette.paint(Style::Strong, &format!("{heading:<9}"));
        text += &format!("  {heading} {}\n", palette.paint(Style::Command, &commands.join("  ")));
    }
    let is_own_topic = |topic: &&str| {
        COMMANDS.iter().all(|command| command.name != *topic) && Language::named(topic).is_none()
    };
    let mut others: Vec<&str> = topics().filter(is_own_topic).collect();
    // `syntax`, which is last, is the one to read first.
    others.rotate_right(1);
    text + &format!(
        "\nCommands can be shortened: `:l` is `:load`.\n\
         `:help trace` explains a command, and `:help App` shows a rule.\nOther topics: {}.\n",
        listing(&others, "and")
    )
}

fn heading(command: &Command, host: &dyn Host) -> String {
    let palette = host.screen().palette;
    let mut text =
        format!("{}: {}\n", palette.paint(Style::Command, &usage(command)), about(command, host));
    if let CommandKind::View(view) = command.kind {
        for option in view.options() {
            let about = if option.name == "format" {
                listing(&option.words, "or")
            } else {
                option.about.into()
            };
            text +=
                &format!("  {:<17} {about}\n", format!("--{} {}", option.name, option.placeholder));
        }
    }
    text + "\n"
}

/// Colours a line of a page, if it shows an input after a prompt.
fn painted(line: &str, palette: Palette) -> String {
    for language in Language::ALL {
        let prompt = format!("  {}> ", language.title());
        if let Some(input) = line.strip_prefix(&prompt) {
            let start = program_start(input).unwrap_or(input.len());
            return palette.paint(Style::Faint, &prompt)
                + &palette.paint(Style::Command, &input[..start])
                + &palette.code_with_marks(input, start..input.len(), language, &[]);
        }
    }
    line.into()
}
