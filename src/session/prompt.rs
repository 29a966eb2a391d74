//! Running what is typed at the prompt, or piped to it.

use super::entry_points::Status;
use super::host::Host;
use super::output::Verbosity;
use super::run;
use super::splitter::{GatheredInput, Previous, SubmitCheck, is_terminated};
use super::state::Session;
use super::work::{Policy, Work};
use crate::language::limits::{MAX_SOURCE_BYTES, Stop};
use crate::language::syntax::{Phrase, Source};
use crate::language::term::Span;
use crate::program::commands::invocation;
use crate::program::{hints, reading};
use crate::render::{Diagnostic, ErrorKind, Reply};

impl Session {
    pub fn submit_check(&self) -> SubmitCheck {
        self.splitter.submit_check(self.options.dialect)
    }

    /// Runs what one Enter submitted. Each input in it runs, even if an earlier one failed.
    pub fn submit(&mut self, entry: &str, host: &mut dyn Host) -> Status {
        self.splitter.lines_read = 0;
        self.splitter.entries += 1;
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
        match self.splitter.pending.take() {
            Some(pending) => self.run_input(&pending, host),
            None => Ok(()),
        }
    }

    /// `later` are the lines that are known to follow `line`. The status is the first failure.
    fn feed(&mut self, line: &str, later: &[&str], host: &mut dyn Host) -> Status {
        let mut status = Ok(());
        if let Some(pending) = self.splitter.end_before_command(line) {
            status = self.run_input(&pending, host);
        }
        if let Some(finished) = self.splitter.push(line, later, self.options.dialect) {
            status = status.and(self.run_input(&finished, host));
        }
        status
    }

    fn run_input(&mut self, pending: &GatheredInput, host: &mut dyn Host) -> Status {
        self.splitter.previous = None;
        let input = &pending.input;
        let name = match self.splitter.entries {
            0 => "stdin".into(),
            number => format!("input {number}"),
        };
        let is_command = invocation(&input.text).is_some();
        let status = self.work(host, Policy::PROMPT, Verbosity::Echoes, |work| {
            if input.text.len() > MAX_SOURCE_BYTES {
                return Err(Stop::SourceSize.into());
            }
            let source = Source::new(name, input.text.clone(), input.first_line);
            let whole = work.session.library.sources.add(source);
            if is_command {
                reading::command(work, whole)
            } else {
                run_phrases(work, pending, whole)
            }
        });
        if is_command {
            self.tidy();
        }
        status
    }
}

/// Runs an input that is no command. `whole` is where its text lies among the sources.
fn run_phrases(work: &mut Work, pending: &GatheredInput, whole: Span) -> Reply {
    let input = &pending.input;
    work.warned = Span { end: pending.repeated_bytes as u32, ..whole };
    let phrases =
        reading::parse(work, whole).map_err(|error| with_hint(error, &input.text, work))?;

    // `let x = 1` and then `in x` is one expression, in which `x` is only local.
    let undone = if pending.undoes_definition { work.session.workspace().undo() } else { None };
    let outcome =
        run::all_or_nothing(work, &phrases).map_err(|error| with_hint(error, &input.text, work));
    if outcome.is_err()
        && let Some(undone) = undone
    {
        work.session.workspace().define(undone.definition, undone.value);
    }

    let is_one_definition = matches!(phrases[..], [Phrase::Definition(_)]);
    if is_one_definition && !is_terminated(&input.text, work.language()) {
        let previous = Previous { input: input.clone(), has_succeeded: outcome.is_ok() };
        work.session.splitter.previous = Some(previous);
    }
    outcome
}

/// Adds the hint for an input that was meant for the shell, or meant as a command.
fn with_hint(error: Diagnostic, input: &str, work: &mut Work) -> Diagnostic {
    error.with_advice(|error| hints::for_input(error, input, work.session.workspace()))
}
