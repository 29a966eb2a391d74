//! Running what is typed at the prompt, or piped to it.

use super::entry_points::Status;
use super::host::Host;
use super::load;
use super::output::Verbosity;
use super::splitter::{Lookahead, Pending, Previous, is_terminated};
use super::state::Session;
use super::work::{Policy, Work};
use crate::language::limits::{MAX_SOURCE_BYTES, Stop};
use crate::language::syntax::{Phrase, Source};
use crate::language::term::Span;
use crate::program::commands::invocation;
use crate::program::{hints, reading};
use crate::render::{Diagnostic, ErrorKind};

impl Session {
    pub fn lookahead(&self) -> Lookahead {
        self.splitter.lookahead(self.options.dialect)
    }

    /// Runs what was typed or pasted in one go: each of its inputs in turn, whatever the one before did.
    pub fn submit(&mut self, entry: &str, host: &mut dyn Host) -> Status {
        (self.splitter.lines_read, self.splitter.entries) = (0, self.splitter.entries + 1);
        let lines: Vec<&str> = entry.lines().collect();
        let mut status = Ok(());
        for (index, line) in lines.iter().enumerate() {
            let outcome = self.feed(line, &lines[index + 1..], host);
            status = status.and(outcome);
            if self.has_quit || outcome == Err(ErrorKind::Interrupted) {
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
        let is_command = invocation(&input.text).is_some();
        let status = self.work(host, Policy::PROMPT, Verbosity::Echoes, |work| {
            if input.text.len() > MAX_SOURCE_BYTES {
                return Err(Stop::SourceSize.into());
            }
            let whole = work.session.library.sources.add(Source::new(
                name,
                input.text.clone(),
                input.first_line,
            ));
            if is_command {
                return reading::command(work, whole);
            }
            work.warned = Span { end: repeated as u32, ..whole };
            let mistaken = |error: Diagnostic, work: &mut Work| {
                error.with_advice(|error| {
                    hints::for_input(error, &input.text, work.session.workspace())
                })
            };
            let phrases = reading::parse(work, whole).map_err(|error| mistaken(error, work))?;
            let local = takes_back.then(|| work.session.workspace().undo()).flatten();
            let outcome =
                load::all_or_nothing(work, &phrases).map_err(|error| mistaken(error, work));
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
        });
        if is_command {
            self.tidy();
        }
        status
    }
}
