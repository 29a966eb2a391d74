//! From lines to inputs: when an input is finished, and what an `in` after a definition means.

use super::commands::{self, Takes, invocation};
use super::{Host, Policy, Session, Status, Voice, Work, run};
use crate::language::limits::{MAX_SOURCE_BYTES, Platform, Stop};
use crate::language::syntax::{
    Completeness, Dialect, Language, Phrase, Source, TokenKind, tokenize,
};
use crate::language::term::{SourceId, Span};
use crate::program::commands::bare;
use crate::program::hints;
use crate::program::options::{View, split_options};
use crate::render::{Diagnostic, ErrorKind};

/// Where the program text in an input starts, or `None` for a command that takes none.
pub fn program_start(input: &str) -> Option<usize> {
    let Some(invocation) = invocation(input) else { return Some(0) };
    match invocation.command.ok()?.takes {
        Takes::Expression => Some(invocation.argument),
        Takes::View(View::Verify | View::Synth) => None,
        Takes::View(_) => Some(split_options(input, invocation.argument).program_start),
        _ => None,
    }
}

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
struct Input {
    text: String,
    first_line: usize,
}

/// The input before this one, which was a single definition.
#[derive(Clone)]
struct Previous {
    input: Input,
    is_defined: bool,
}

struct Pending {
    input: Input,
    /// `None` for a command that ends with its line.
    completeness: Option<Completeness>,
    /// Whether it continues a definition that stands and must be taken back first.
    takes_back: bool,
    /// The length of that definition's text.
    repeated: usize,
}

/// Gathers lines into inputs.
#[derive(Default)]
pub(super) struct Splitter {
    platform: Platform,
    pending: Option<Pending>,
    previous: Option<Previous>,
    lines_read: usize,
    /// How many entries have been submitted, where they come from an editor.
    entries: usize,
}

impl Splitter {
    pub fn new(platform: Platform) -> Splitter {
        Splitter { platform, ..Splitter::default() }
    }

    /// Ends the pending input if `line` is a command, which no expression can run on into.
    fn interrupt(&mut self, line: &str) -> Option<Pending> {
        self.pending.take_if(|_| invocation(line).is_some())
    }

    /// Adds a line, and gives the input that it finishes. `later` are the lines known to follow.
    fn push(&mut self, line: &str, later: &[&str], dialect: Dialect) -> Option<Pending> {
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
pub struct Reading {
    pub dialect: Dialect,
    platform: Platform,
    previous: Option<Previous>,
}

impl Reading {
    pub fn is_unfinished(&self, entry: &str) -> bool {
        let mut splitter =
            Splitter { previous: self.previous.clone(), ..Splitter::new(self.platform) };
        let mut dialect = self.dialect;
        let lines: Vec<&str> = entry.lines().collect();
        for (index, line) in lines.iter().enumerate() {
            splitter.interrupt(line);
            splitter.push(line, &lines[index + 1..], dialect);
            if let Some(command) = invocation(line).filter(|line| {
                line.command.as_ref().is_ok_and(|command| command.takes == Takes::Language)
            }) {
                dialect.language =
                    Language::named(bare(&line[command.argument..])).unwrap_or(dialect.language);
            }
        }
        splitter.pending.is_some()
    }
}

impl Session {
    pub fn reading(&self) -> Reading {
        Reading {
            dialect: self.options.dialect,
            platform: self.watch.platform,
            previous: self.splitter.previous.clone(),
        }
    }

    /// Runs what was typed or pasted in one go: each of its inputs in turn, whatever the one before did.
    pub fn submit(&mut self, entry: &str, host: &mut dyn Host) -> Status {
        (self.splitter.lines_read, self.splitter.entries) = (0, self.splitter.entries + 1);
        let lines: Vec<&str> = entry.lines().collect();
        let mut status = Ok(());
        for (index, line) in lines.iter().enumerate() {
            let own = self.feed(line, &lines[index + 1..], host);
            status = status.and(own);
            if self.has_quit || own == Err(ErrorKind::Interrupted) {
                self.splitter.pending = None;
                return status;
            }
        }
        status.and(self.finish(host))
    }

    /// Takes the next line of a stream, and runs the input that it finishes.
    pub fn feed_line(&mut self, line: &str, host: &mut dyn Host) -> Status {
        self.feed(line, &[], host)
    }

    /// Ends the stream. An unfinished input is then an error.
    pub fn finish(&mut self, host: &mut dyn Host) -> Status {
        self.splitter.pending.take().map_or(Ok(()), |pending| self.run_pending(pending, host))
    }

    fn feed(&mut self, line: &str, later: &[&str], host: &mut dyn Host) -> Status {
        let earlier =
            self.splitter.interrupt(line).map_or(Ok(()), |pending| self.run_pending(pending, host));
        let finished = self.splitter.push(line, later, self.options.dialect);
        earlier.and(finished.map_or(Ok(()), |pending| self.run_pending(pending, host)))
    }

    fn run_pending(
        &mut self,
        Pending { input, takes_back, repeated, .. }: Pending,
        host: &mut dyn Host,
    ) -> Status {
        self.splitter.previous = None;
        let name = match self.splitter.entries {
            0 => "stdin".into(),
            number => format!("input {number}"),
        };
        self.work(host, Policy::PROMPT, Voice::Echoes, |work| {
            if input.text.len() > MAX_SOURCE_BYTES {
                return Err(Stop::SourceSize.into());
            }
            let whole =
                work.session.sources.add(Source::new(name, input.text.clone(), input.first_line));
            if invocation(&input.text).is_some() {
                return commands::run(work, whole);
            }
            work.warned = Span { end: repeated as u32, ..whole };
            let mistaken = |error: Diagnostic, work: &mut Work| {
                error.with_advice(|error| {
                    hints::for_input(error, &input.text, work.session.workspace())
                })
            };
            let phrases = run::parse(work, whole).map_err(|error| mistaken(error, work))?;
            let local = takes_back.then(|| work.session.workspace().undo()).flatten();
            let outcome =
                run::all_or_nothing(work, &phrases).map_err(|error| mistaken(error, work));
            if let (Err(_), Some((definition, value))) = (&outcome, local) {
                work.session.workspace().define(definition, value);
            }
            if matches!(phrases[..], [Phrase::Definition(_)])
                && !is_terminated(&input.text, work.language())
            {
                work.session.splitter.previous =
                    Some(Previous { input, is_defined: outcome.is_ok() });
            }
            outcome
        })
    }
}

/// Whether the last line of `text` ends with `;;`, a comment aside.
fn is_terminated(text: &str, language: Language) -> bool {
    code_tokens(text.rsplit('\n').next().unwrap_or(text), language).last()
        == Some(TokenKind::DoubleSemicolon)
}
