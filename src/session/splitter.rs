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

/// The last input, if it was a single definition. A line that starts with `in` can continue it.
#[derive(Clone)]
pub struct Previous {
    pub input: Input,
    pub is_defined: bool,
}

/// An input that is being gathered, or that has just been finished.
pub struct Pending {
    pub input: Input,
    /// `None` for a command that ends with its line.
    completeness: Option<Completeness>,
    /// Whether it starts with `in`, and so continues a definition that must be undone first.
    pub undoes_definition: bool,
    /// How much of its text is the definition that it continues.
    pub repeated_bytes: usize,
}

/// Gathers lines into inputs.
#[derive(Default)]
pub struct Splitter {
    platform: Platform,
    pub pending: Option<Pending>,
    pub previous: Option<Previous>,
    pub lines_read: usize,
    /// How often Enter has submitted an entry. On a pipe it stays 0.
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
    pub fn end_before_command(&mut self, line: &str) -> Option<Pending> {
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
        let language = dialect.language;
        let is_blank = text.len() == line.len() && first_token(line, language).is_none();
        let goes_on = completeness.needs_more(text)
            || (!is_blank && is_continued(text, later, language) && !is_terminated(line, language));
        if goes_on {
            self.pending = Some(pending);
            return None;
        }
        if is_blank { None } else { Some(pending) }
    }

    /// Starts the input whose first new line is `line`. The caller adds that line.
    fn begin(&mut self, line: &str, dialect: Dialect) -> Pending {
        let completeness =
            program_start(line).map(|start| Completeness::new(dialect, self.platform, start));
        if first_token(line, dialect.language) == Some(TokenKind::In)
            && let Some(Previous { mut input, is_defined }) = self.previous.take()
        {
            let repeated_bytes = input.text.len();
            // Blank lines between the two keep their place, so that line numbers stay true.
            let last_line = input.first_line + input.text.matches('\n').count();
            let gap = self.lines_read.saturating_sub(last_line);
            input.text += &"\n".repeat(gap.max(1));
            return Pending { input, completeness, undoes_definition: is_defined, repeated_bytes };
        }
        let input = Input { text: String::new(), first_line: self.lines_read };
        Pending { input, completeness, undoes_definition: false, repeated_bytes: 0 }
    }
}

/// Whether the next line of code among `later` belongs to the input `text`: it is indented further,
/// or it starts with something that no phrase can start with.
fn is_continued(text: &str, later: &[&str], language: Language) -> bool {
    for line in later {
        match first_token(line, language) {
            None => {}
            Some(TokenKind::Command) => return false,
            Some(first) => {
                return indentation(line) > indentation(text) || !language.can_begin_phrase(first);
            }
        }
    }
    false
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
            splitter.end_before_command(line);
            splitter.push(line, &lines[index + 1..], dialect);
            if let Some(language) = language_switch(line) {
                dialect.language = language;
            }
        }
        splitter.pending.is_some()
    }
}

/// The language that `line` switches to, if it is a `:lang` command.
fn language_switch(line: &str) -> Option<Language> {
    let invocation = invocation(line)?;
    if invocation.command.ok()?.kind != CommandKind::Lang {
        return None;
    }
    Language::named(bare(&line[invocation.argument..]))
}

/// Whether the last line of `text` ends with `;;`, a comment aside.
pub fn is_terminated(text: &str, language: Language) -> bool {
    code_tokens(text.rsplit('\n').next().unwrap_or(text), language).last()
        == Some(TokenKind::DoubleSemicolon)
}
