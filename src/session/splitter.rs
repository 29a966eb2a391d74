//! From lines to inputs: when an input is finished, and what an `in` after a definition means.

use crate::language::limits::Platform;
use crate::language::syntax::{Completeness, Dialect, Language, TokenKind, tokenize};
use crate::language::term::SourceId;
use crate::program::commands::{CommandKind, bare, invocation, program_start};

fn code_tokens(line: &str, language: Language) -> impl Iterator<Item = TokenKind> {
    let kinds = tokenize(line, 0..line.len(), SourceId(0), language).map(|token| token.kind);
    kinds.filter(|kind| !matches!(kind, TokenKind::Comment | TokenKind::UnclosedComment))
}

fn first_token(line: &str, language: Language) -> Option<TokenKind> {
    code_tokens(line, language).next()
}

fn indentation(line: &str) -> usize {
    line.chars().take_while(|c| c.is_whitespace()).count()
}

#[derive(Clone)]
pub struct Input {
    pub text: String,
    pub first_line: usize,
}

/// The input before this one, which was a single definition.
#[derive(Clone)]
pub struct Previous {
    pub input: Input,
    pub is_defined: bool,
}

pub struct Pending {
    pub input: Input,
    /// `None` for a command that ends with its line.
    completeness: Option<Completeness>,
    /// Whether it continues a definition that stands and must be taken back first.
    pub takes_back: bool,
    /// The length of that definition's text.
    pub repeated: usize,
}

/// Gathers lines into inputs.
#[derive(Default)]
pub struct Splitter {
    platform: Platform,
    pub pending: Option<Pending>,
    pub previous: Option<Previous>,
    pub lines_read: usize,
    /// How many entries have been submitted, where they come from an editor.
    pub entries: usize,
}

impl Splitter {
    pub fn new(platform: Platform) -> Splitter {
        Splitter { platform, ..Splitter::default() }
    }

    pub fn lookahead(&self, dialect: Dialect) -> Lookahead {
        Lookahead { dialect, platform: self.platform, previous: self.previous.clone() }
    }

    /// Ends the pending input if `line` is a command, which no expression can run on into.
    pub fn interrupt(&mut self, line: &str) -> Option<Pending> {
        self.pending.take_if(|_| invocation(line).is_some())
    }

    /// Adds a line, and gives the input that it finishes. `later` are the lines known to follow.
    pub fn push(&mut self, line: &str, later: &[&str], dialect: Dialect) -> Option<Pending> {
        self.lines_read += 1;
        let mut pending = match self.pending.take() {
            Some(mut pending) => {
                pending.input.text.push('\n');
                pending
            }
            None => self.begin(line, dialect),
        };
        pending.input.text.push_str(line);
        let Some(completeness) = &mut pending.completeness else { return Some(pending) };
        let text = &pending.input.text;
        let is_continued = || {
            let Some((next, kind)) =
                later.iter().find_map(|next| Some((next, first_token(next, dialect.language)?)))
            else {
                return false;
            };
            kind != TokenKind::Command
                && (indentation(next) > indentation(text)
                    || !dialect.language.can_begin_phrase(kind))
        };
        let is_blank = text.len() == line.len() && first_token(line, dialect.language).is_none();
        if completeness.needs_more(text)
            || (!is_blank && is_continued() && !is_terminated(line, dialect.language))
        {
            self.pending = Some(pending);
            return None;
        }
        (!is_blank).then_some(pending)
    }

    fn begin(&mut self, line: &str, dialect: Dialect) -> Pending {
        let completeness =
            program_start(line).map(|start| Completeness::new(dialect, self.platform, start));
        match self.previous.take_if(|_| first_token(line, dialect.language) == Some(TokenKind::In))
        {
            Some(Previous { mut input, is_defined }) => {
                // Blank lines between the two keep their place, so that line numbers stay true.
                let gap = self
                    .lines_read
                    .saturating_sub(input.first_line + input.text.matches('\n').count());
                let repeated = input.text.len();
                input.text += &"\n".repeat(gap.max(1));
                Pending { input, completeness, takes_back: is_defined, repeated }
            }
            None => Pending {
                input: Input { text: String::new(), first_line: self.lines_read },
                completeness,
                takes_back: false,
                repeated: 0,
            },
        }
    }
}

/// What an editor needs to tell whether Enter should submit an entry.
#[derive(Clone, Default)]
pub struct Lookahead {
    pub dialect: Dialect,
    platform: Platform,
    previous: Option<Previous>,
}

impl Lookahead {
    pub fn is_unfinished(&self, entry: &str) -> bool {
        let mut splitter =
            Splitter { previous: self.previous.clone(), ..Splitter::new(self.platform) };
        let mut dialect = self.dialect;
        let lines: Vec<&str> = entry.lines().collect();
        for (index, line) in lines.iter().enumerate() {
            splitter.interrupt(line);
            splitter.push(line, &lines[index + 1..], dialect);
            if let Some(command) = invocation(line).filter(|line| {
                line.command.as_ref().is_ok_and(|command| command.kind == CommandKind::Lang)
            }) {
                dialect.language =
                    Language::named(bare(&line[command.argument..])).unwrap_or(dialect.language);
            }
        }
        splitter.pending.is_some()
    }
}

/// Whether the last line of `text` ends with `;;`, a comment aside.
pub fn is_terminated(text: &str, language: Language) -> bool {
    code_tokens(text.rsplit('\n').next().unwrap_or(text), language).last()
        == Some(TokenKind::DoubleSemicolon)
}
