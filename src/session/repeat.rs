//! Running a phrase again on the record, to explain its failure or to make a view of it.

use std::rc::Rc;

use super::debugging::Failure;
use super::runner::{IT, Runner};
use crate::engines::map::record::{Start, StoredValue};
use crate::engines::subst::Strategy;
use crate::inspect::{
    EarlierDefinition, Ending, FailedRun, MOVES_FOR_DEFINITIONS, Recording, Replay, backtrace,
};
use crate::language::limits::Stop;
use crate::language::outcome::{Cause, Fault};
use crate::language::syntax::{Definition, Subject};
use crate::language::term::{Name, Term};
use crate::program::{Known, needed};
use crate::render::messages::verdicts;
use crate::render::{Diagnostic, Reply};

impl Runner<'_> {
    /// The error for a run of `subject` that failed, with its hint and its open calls.
    pub fn explain(&self, fault: &Fault, subject: Subject) -> Diagnostic {
        let mut error = self.analyser().explain_fault(fault, subject);
        // The record has only call by value.
        if self.options.strategy != Strategy::Value || self.options.omits_calls {
            return error;
        }
        if let Some(last_failure) = self.last_failure {
            let ending = if matches!(fault.cause, Cause::Stuck(_)) {
                Ending::Stuck
            } else {
                Ending::Stopped
            };
            let replay = Replay { ending, ..self.replay(subject.term()) };
            last_failure.replace(Some(Failure::Run(Rc::new(replay))));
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

    /// `term`, with the definitions as they are now.
    pub fn replay(&self, term: &Term) -> Replay {
        let mut definitions = Vec::new();
        // Most values of `it` are used by nothing, and repeating them would only take time.
        let mut is_it_used = true;
        for entry in self.workspace.history.iter().rev() {
            if entry.is_implicit && !is_it_used {
                continue;
            }
            is_it_used &= entry.name().as_str() != IT;
            is_it_used |= entry.definition.value.free_variables().contains(&Name::new(IT));
            definitions.push(EarlierDefinition {
                definition: entry.definition.clone(),
                is_written: !entry.is_implicit,
            });
        }
        for definition in self.workspace.predefined().iter().rev() {
            definitions
                .push(EarlierDefinition { definition: definition.clone(), is_written: false });
        }
        definitions.reverse();
        Replay {
            language: self.language(),
            sources: self.sources.clone(),
            definitions,
            term: term.clone(),
            ending: Ending::Unknown,
        }
    }

    pub fn record(&self, replay: &Replay) -> Result<Recording, Stop> {
        let stored: StoredValue =
            &|definition, frames, budget| self.workspace.stored_value(definition, frames, budget);
        replay.record(stored, self.budget)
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
