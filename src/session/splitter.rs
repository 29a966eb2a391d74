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
    /// If it has, continuing it must undo it first.
    pub has_succeeded: bool,
}

/// An input that is being gathered, or that has just been finished.
pub struct GatheredInput {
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
    pub pending: Option<GatheredInput>,
    pub previous: Option<Previous>,
    pub lines_read: usize,
    /// How often Enter has submitted an entry. On a pipe it stays 0.
    pub entries: usize,
}

impl Splitter {
    pub fn new(platform: Platform) -> Splitter {
        Splitter { platform, ..Splitter::default() }
    }

    pub fn submit_check(&self, dialect: Dialect) -> SubmitCheck {
        SubmitCheck { dialect, platform: self.platform, previous: self.previous.clone() }
    }

    /// Ends the pending input if `line` is a command, which no expression can run on into.
    pub fn end_before_command(&mut self, line: &str) -> Option<GatheredInput> {
        if invocation(line).is_some() { self.pending.take() } else { None }
    }

    /// Adds a line, and gives the input that it finishes. `later` are the lines known to follow.
    pub fn push(&mut self, line: &str, later: &[&str], dialect: Dialect) -> Option<GatheredInput> {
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
        let is_first_line = text.len() == line.len();
        let is_blank = is_first_line && first_token(line, language).is_none();
        let next_line_continues =
            !is_blank && is_continued(text, later, language) && !is_terminated(line, language);
        if completeness.needs_more(text) || next_line_continues {
            self.pending = Some(pending);
            return None;
        }
        if is_blank { None } else { Some(pending) }
    }

    /// Starts the input whose first new line is `line`. The caller adds that line.
    fn begin(&mut self, line: &str, dialect: Dialect) -> GatheredInput {
        let completeness =
            program_start(line).map(|start| Completeness::new(dialect, self.platform, start));
        if first_token(line, dialect.language) == Some(TokenKind::In)
            && let Some(Previous { mut input, has_succeeded }) = self.previous.take()
        {
            let repeated_bytes = input.text.len();
            // Blank lines between the two keep their place, so that line numbers stay true.
            let last_line = input.first_line + input.text.matches('\n').count();
            let gap = self.lines_read.saturating_sub(last_line);
            input.text += &"\n".repeat(gap.max(1));
            return GatheredInput {
                input,
                completeness,
                undoes_definition: has_succeeded,
                repeated_bytes,
            };
        }
        let input = Input { text: String::new(), first_line: self.lines_read };
        GatheredInput { input, completeness, undoes_definition: false, repeated_bytes: 0 }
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
pub struct SubmitCheck {
    pub dialect: Dialect,
    platform: Platform,
    previous: Option<Previous>,
}

impl SubmitCheck {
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
