//! `:help`. The pages are in `help.txt`, and a test runs their examples.

use super::host::Host;
use crate::language::syntax::Language;
use crate::program::commands::{COMMANDS, Command, CommandKind, find, program_start};
use crate::render::messages::commands::unknown_topic;
use crate::render::{Palette, Reply, Style, closest, listing};

/// Each page starts with `== topic`.
const PAGES: &str = include_str!("help.txt");

/// The pages that are different in a browser.
const IN_PAGE: &str = include_str!("help_in_page.txt");

const GROUPS: [(&str, &[&str]); 4] = [
    ("Files", &["load", "reload", "edit", "save", "test"]),
    ("Looking inside", &["ast", "type", "trace", "step", "print", "time"]),
    ("Checking homework", &["free", "subst", "equiv", "synth", "verify"]),
    ("The session", &["env", "undo", "reset", "lang", "set", "help", "quit"]),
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
        "" => return Ok(host.print(&overview(palette))?),
        "syntax" => language.name(),
        topic if topics().any(|known| known == topic) => topic,
        "fun" | "rec" | "lambda" if language == Language::Plus => "functions",
        "match" | "Nil" if language == Language::Plus => "lists",
        word if language.keywords().any(|(keyword, _)| keyword == word) => language.name(),
        prefix => find(prefix)
            .map(|command| command.name)
            .map_err(|_| unknown_topic(prefix, closest(prefix, topics())))?,
    };
    let command = COMMANDS.iter().find(|command| command.name == topic);
    let mut text = command.map_or(String::new(), |command| heading(command, palette));
    let mut pages = pages(if host.is_page() { IN_PAGE } else { "" }).chain(pages(PAGES));
    let page = pages.find(|(name, _)| *name == topic).map_or("", |(_, page)| page);
    text.extend(page.trim_end().lines().map(|line| painted(line, palette) + "\n"));
    Ok(host.print(&text)?)
}

fn overview(palette: Palette) -> String {
    let mut text =
        String::from("Type an expression to evaluate it, or `let x = 1` to keep a definition.\n\n");
    for (heading, names) in GROUPS {
        text += &format!("{}\n", palette.paint(Style::Strong, heading));
        for command in COMMANDS.iter().filter(|command| names.contains(&command.name)) {
            let usage = palette.paint(Style::Command, &format!("{:<18}", usage(command)));
            text += &format!("  {usage} {}\n", command.about);
        }
    }
    let is_own_topic = |topic: &&str| {
        COMMANDS.iter().all(|command| command.name != *topic) && Language::named(topic).is_none()
    };
    let mut others: Vec<&str> = topics().filter(is_own_topic).collect();
    others.rotate_right(1);
    text + &format!(
        "\nA start is enough, as in `:l`, `:r`, `:t`, `:s`. `:help trace` explains one.\nOther topics: {}.\n",
        listing(&others, "and")
    )
}

fn heading(command: &Command, palette: Palette) -> String {
    let mut text =
        format!("{}: {}\n", palette.paint(Style::Command, &usage(command)), command.about);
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

/// Colours a line that shows an input.
fn painted(line: &str, palette: Palette) -> String {
    let example = Language::ALL.into_iter().find_map(|language| {
        let input = line.strip_prefix("  ")?.strip_prefix(language.title())?.strip_prefix("> ")?;
        let start = program_start(input).unwrap_or(input.len());
        let prompt = palette.paint(Style::Faint, &line[..line.len() - input.len()]);
        Some(
            prompt
                + &palette.paint(Style::Command, &input[..start])
                + &palette.code_with_marks(input, start..input.len(), language, &[]),
        )
    });
    example.unwrap_or_else(|| line.into())
}
