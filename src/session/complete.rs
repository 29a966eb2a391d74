//! What Tab offers.

use super::engines::Bindings;
use super::help;
use super::state::Session;
use crate::language::syntax::{Language, TokenKind, tokenize};
use crate::language::term::SourceId;
use crate::program::commands::{COMMANDS, Command, CommandKind, Invocation, invocation, words};
use crate::program::options::{SETTINGS, View, split_options};

/// What can be completed at one prompt.
#[derive(Default)]
pub struct Vocabulary {
    pub language: Language,
    bindings: Bindings,
}

/// The offers for one place. Each would replace the text from `start` to the cursor.
pub enum Completions {
    Words {
        start: usize,
        words: Vec<String>,
    },
    /// A file name, which the front end looks up. If it must be one word, its spaces need escapes.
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

/// Those of `candidates` that begin with the text of `line` from `start` on.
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
        if let Some(completions) = command_name(entry, line_start) {
            return completions;
        }
        match invocation(&entry[line_start..]) {
            Some(Invocation { command: Ok(command), argument }) => {
                self.argument(command, entry, line_start + argument)
            }
            _ => self.names(entry, 0),
        }
    }

    /// Completes the argument of a command, which starts at byte `argument` of `entry`.
    fn argument(&self, command: &Command, entry: &str, argument: usize) -> Completions {
        // Where the word under the cursor starts, and the words before it.
        let word_start = match words(entry, argument).last() {
            Some(word) if word.end == entry.len() => word.start,
            _ => entry.len(),
        };
        let earlier: Vec<String> =
            words(&entry[..word_start], argument).map(|word| word.text).collect();
        let options = split_options(&entry[..word_start], argument).options;
        let has_only_options_so_far = options.len() == earlier.len();
        match (command.kind, &earlier[..]) {
            (CommandKind::Save, []) if entry[word_start..].starts_with('-') => {
                matching(entry, word_start, ["--force "])
            }
            (CommandKind::Env, []) => {
                matching(entry, word_start, self.bindings.keys().map(|name| name.as_str()))
            }
            (CommandKind::Load | CommandKind::Save | CommandKind::Edit | CommandKind::Test, _) => {
                let path = entry[argument..].trim_start();
                let path = path.strip_prefix("--force ").unwrap_or(path).trim_start();
                Completions::Path { start: entry.len() - path.len(), is_one_word: false }
            }
            (CommandKind::Lang, []) => {
                matching(entry, word_start, Language::ALL.map(Language::name))
            }
            (CommandKind::Help, []) => matching(entry, word_start, help::topics()),
            (CommandKind::Set, []) => matching(
                entry,
                word_start,
                SETTINGS.iter().map(|setting| format!("{} ", setting.name)),
            ),
            (CommandKind::Set, [name]) => {
                let values = match SETTINGS.iter().find(|setting| setting.name == name) {
                    Some(setting) => setting.accepts().words,
                    None => Vec::new(),
                };
                matching(entry, word_start, values)
            }
            (CommandKind::View(view), _) if has_only_options_so_far => {
                if let Some(completions) = view_option(view, entry, word_start, earlier.last()) {
                    completions
                } else if view == View::Verify {
                    Completions::Path { start: word_start, is_one_word: true }
                } else {
                    self.names(entry, argument)
                }
            }
            (
                CommandKind::View(_)
                | CommandKind::Print
                | CommandKind::Time
                | CommandKind::Debug
                | CommandKind::Why,
                _,
            ) => self.names(entry, argument),
            _ => Completions::Words { start: word_start, words: Vec::new() },
        }
    }

    /// Keywords, definitions, and the names that the entry has already.
    fn names(&self, entry: &str, from: usize) -> Completions {
        let mut tokens: Vec<_> =
            tokenize(entry, from..entry.len(), SourceId(0), self.language).collect();
        let is_word = |kind: TokenKind| kind == TokenKind::Name || kind.is_keyword();
        let begun =
            tokens.pop_if(|token| token.span.end as usize == entry.len() && is_word(token.kind));
        let mut candidates: Vec<&str> = self.bindings.keys().map(|name| name.as_str()).collect();
        for token in tokens {
            if token.kind == TokenKind::Name {
                candidates.push(&entry[token.span.range()]);
            }
        }
        // Keywords would bury the names, so they are offered only for a word that is begun.
        let Some(begun) = begun else { return matching(entry, entry.len(), candidates) };
        for (keyword, _) in self.language.keywords() {
            candidates.push(keyword);
        }
        matching(entry, begun.span.start as usize, candidates)
    }
}

/// Completes the name of a command, if that is all that the last line holds so far.
fn command_name(entry: &str, line_start: usize) -> Option<Completions> {
    let line = entry[line_start..].trim_start();
    let word = line.strip_prefix([':', '#'])?;
    if !word.chars().all(|c| c.is_ascii_lowercase()) {
        return None;
    }
    let start = entry.len() - word.len();
    if line.starts_with('#') {
        return Some(matching(entry, start, ["let ", "load ", "save ", "print", "clear"]));
    }
    let names = COMMANDS.iter().map(|command| {
        let space = if command.argument.is_empty() { "" } else { " " };
        format!("{}{space}", command.name)
    });
    Some(matching(entry, start, names))
}

/// Completes an option of a view, or the value that the `previous` word asks for.
fn view_option(
    view: View,
    entry: &str,
    start: usize,
    previous: Option<&String>,
) -> Option<Completions> {
    if let Some(name) = previous.and_then(|word| word.strip_prefix("--"))
        && let Some(option) = view.options().find(|option| option.name == name)
        && !option.placeholder.is_empty()
    {
        if option.placeholder == "FILE" {
            return Some(Completions::Path { start, is_one_word: true });
        }
        return Some(matching(entry, start, option.words));
    }
    if entry[start..].starts_with('-') {
        let names = view.options().map(|option| format!("--{} ", option.name));
        return Some(matching(entry, start, names));
    }
    None
}
