//! What Tab offers.

use super::engines::Bindings;
use super::help;
use super::state::Session;
use crate::language::syntax::{Language, TokenKind, tokenize};
use crate::language::term::SourceId;
use crate::program::commands::{COMMANDS, Command, CommandKind, invocation, words};
use crate::program::options::{SETTINGS, View, split_options};

/// What can be completed at one prompt.
#[derive(Default)]
pub struct Vocabulary {
    pub language: Language,
    bindings: Bindings,
}

/// Each replaces the text from `start` to the cursor.
pub enum Completions {
    Words {
        start: usize,
        words: Vec<String>,
    },
    /// A file name, which the front end looks up. As one word among others it needs escapes.
    Path {
        start: usize,
        is_one_word: bool,
    },
}

impl Session {
    pub fn vocabulary(&mut self) -> Vocabulary {
        Vocabulary {
            language: self.options.dialect.language,
            bindings: self.workspace().engines.bindings.clone(),
        }
    }
}

fn matching(
    line: &str,
    start: usize,
    candidates: impl IntoIterator<Item = impl AsRef<str>>,
) -> Completions {
    let matches = candidates.into_iter().filter(|word| word.as_ref().starts_with(&line[start..]));
    let mut words: Vec<String> = matches.map(|word| word.as_ref().into()).collect();
    words.sort();
    words.dedup();
    Completions::Words { start, words }
}

impl Vocabulary {
    /// Completes `entry`, which is the text up to the cursor.
    pub fn complete(&self, entry: &str) -> Completions {
        let line_start = entry.rfind('\n').map_or(0, |end| end + 1);
        let indented = entry.len() - entry[line_start..].trim_start().len();
        if let Some(word) = entry[indented..]
            .strip_prefix([':', '#'])
            .filter(|word| word.chars().all(|c| c.is_ascii_lowercase()))
        {
            let hash_names = ["let ", "load ", "save ", "print", "clear"];
            let start = entry.len() - word.len();
            return match entry[indented..].starts_with('#') {
                true => matching(entry, start, hash_names),
                false => {
                    let space =
                        |command: &Command| if command.argument.is_empty() { "" } else { " " };
                    matching(
                        entry,
                        start,
                        COMMANDS
                            .iter()
                            .map(|command| format!("{}{}", command.name, space(command))),
                    )
                }
            };
        }
        let Some((command, argument)) = invocation(&entry[line_start..])
            .and_then(|line| Some((line.command.ok()?, line_start + line.argument)))
        else {
            return self.names(entry, 0);
        };
        let last = words(entry, argument)
            .last()
            .filter(|word| word.end == entry.len())
            .map_or(entry.len(), |word| word.start);
        let earlier: Vec<String> = words(&entry[..last], argument).map(|word| word.text).collect();
        match (command.kind, &earlier[..]) {
            (CommandKind::Save, []) if entry[last..].starts_with('-') => {
                matching(entry, last, ["--force "])
            }
            (CommandKind::Env, []) => {
                matching(entry, last, self.bindings.keys().map(|name| name.as_str()))
            }
            (CommandKind::Load | CommandKind::Save | CommandKind::Edit | CommandKind::Test, _) => {
                let path = entry[argument..].trim_start();
                let path = path.strip_prefix("--force ").unwrap_or(path).trim_start();
                Completions::Path { start: entry.len() - path.len(), is_one_word: false }
            }
            (CommandKind::Lang, []) => matching(entry, last, Language::ALL.map(Language::name)),
            (CommandKind::Help, []) => matching(entry, last, help::topics()),
            (CommandKind::Set, []) => {
                matching(entry, last, SETTINGS.iter().map(|setting| format!("{} ", setting.name)))
            }
            (CommandKind::Set, [name]) => {
                let setting = SETTINGS.iter().filter(|setting| setting.name == name);
                matching(entry, last, setting.flat_map(|setting| setting.accepts().words))
            }
            (CommandKind::View(view), _)
                if split_options(&entry[..last], argument).options.len() == earlier.len() =>
            {
                view_option(view, entry, last, earlier.last()).unwrap_or_else(|| match view {
                    View::Verify => Completions::Path { start: last, is_one_word: true },
                    _ => self.names(entry, argument),
                })
            }
            (CommandKind::View(_) | CommandKind::Print | CommandKind::Time, _) => {
                self.names(entry, argument)
            }
            _ => Completions::Words { start: last, words: Vec::new() },
        }
    }

    /// Keywords, definitions, and the names that the entry has already.
    fn names(&self, entry: &str, from: usize) -> Completions {
        let mut tokens: Vec<_> =
            tokenize(entry, from..entry.len(), SourceId(0), self.language).collect();
        let is_word = |kind: TokenKind| kind == TokenKind::Name || kind.is_keyword();
        let typed =
            tokens.pop_if(|token| token.span.end as usize == entry.len() && is_word(token.kind));
        let typed_names = tokens
            .iter()
            .filter(|token| token.kind == TokenKind::Name)
            .map(|token| &entry[token.span.range()]);
        let defined = self.bindings.keys().map(|name| name.as_str());
        let keywords =
            self.language.keywords().map(|(keyword, _)| keyword).filter(|_| typed.is_some());
        matching(
            entry,
            typed.map_or(entry.len(), |token| token.span.start as usize),
            typed_names.chain(defined).chain(keywords),
        )
    }
}

fn view_option(
    view: View,
    entry: &str,
    start: usize,
    previous: Option<&String>,
) -> Option<Completions> {
    let name = previous.and_then(|word| word.strip_prefix("--"));
    let waiting =
        view.options().find(|option| Some(option.name) == name && !option.placeholder.is_empty());
    Some(match waiting {
        Some(option) if option.placeholder == "FILE" => {
            Completions::Path { start, is_one_word: true }
        }
        Some(option) => matching(entry, start, option.words),
        None if entry[start..].starts_with('-') => {
            matching(entry, start, view.options().map(|option| format!("--{} ", option.name)))
        }
        None => return None,
    })
}
