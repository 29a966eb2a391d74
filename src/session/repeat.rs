//! Running a phrase again on the record, to explain its failure or to make a view of it.

use super::runner::Runner;
use crate::engines::map::record::{Start, StoredValue};
use crate::engines::subst::Strategy;
use crate::inspect::{FailedRun, backtrace};
use crate::language::limits::Stop;
use crate::language::outcome::{Cause, Fault};
use crate::language::syntax::{Definition, Subject};
use crate::program::{Known, needed};
use crate::render::messages::verdicts;
use crate::render::{Diagnostic, Reply};

/// The moves that a view spends on evaluating definitions again.
const MOVES_FOR_DEFINITIONS: u64 = 2_000_000;

impl Runner<'_> {
    /// The error for a run of `subject` that failed, with its hint and its open calls.
    pub fn explain(&self, fault: &Fault, subject: Subject) -> Diagnostic {
        let mut error = self.analyser().explain_fault(fault, subject);
        // The record has only call by value.
        if self.options.strategy != Strategy::Value || self.options.omits_calls {
            return error;
        }
        let run = FailedRun {
            subject,
            cause: &fault.cause,
            definitions: self.definitions_needed(subject),
            stored: &|definition, frames, budget| {
                self.workspace.stored_value(definition, frames, budget)
            },
            language: self.language(),
            sources: self.sources,
        };
        let found = match fault.cause {
            Cause::Stopped(Stop::Interrupted) => {
                self.budget.despite_interrupt(|| backtrace(&run, self.budget))
            }
            _ => backtrace(&run, self.budget),
        };
        let Some(found) = found else { return error };
        if found.missing.is_none() {
            // The list says all that the labels on the calls did.
            error.labels.truncate(1);
        }
        error.backtrace = Some(Box::new(found));
        error
    }

    /// Refuses a view that needs the record, under a strategy that the record does not have.
    pub fn require_call_by_value(&self, view: &str) -> Reply {
        if self.options.strategy == Strategy::Value {
            Ok(())
        } else {
            Err(verdicts::options_clash(view, "--strategy"))
        }
    }

    fn definitions_needed(&self, subject: Subject) -> Vec<&Definition> {
        let all = self.workspace.definitions();
        needed(&all, |definition| definition, subject.term().free_variables().iter())
            .into_iter()
            .copied()
            .collect()
    }

    /// The frames of the definitions that `subject` needs.
    pub fn start_of(&self, subject: Subject) -> Result<Start, Stop> {
        let stored: StoredValue =
            &|definition, frames, budget| self.workspace.stored_value(definition, frames, budget);
        let definitions = self.definitions_needed(subject);
        Start::with_definitions(definitions, stored, MOVES_FOR_DEFINITIONS, self.budget)
    }
}
