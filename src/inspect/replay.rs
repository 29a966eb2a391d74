//! A phrase with all that is needed to run it again, and that run at its first moment.

use rustc_hash::FxHashSet;

use crate::engines::map::record::{MadeDefinition, Start, State, StoredValue};
use crate::language::limits::{Budget, Stop};
use crate::language::syntax::{Definition, Language, Sources, Subject};
use crate::language::term::{Term, TermId};
use crate::program::needed;

/// The moves that are spent on evaluating definitions again, before their stored values are taken.
pub const MOVES_FOR_DEFINITIONS: u64 = 2_000_000;

/// It owns all its parts, so it still runs as it did after the session has gone on.
pub struct Replay {
    pub language: Language,
    pub sources: Sources,
    /// Oldest first, hidden ones too.
    pub definitions: Vec<EarlierDefinition>,
    pub term: Term,
    pub ending: Ending,
}

pub struct EarlierDefinition {
    pub definition: Definition,
    /// Whether a person wrote it. The others are the predefined names and `it`.
    pub is_written: bool,
}

/// What is known of how a run ends.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Ending {
    Unknown,
    Stuck,
    /// At a limit, or by Ctrl-C.
    Stopped,
}

/// A run whose definitions have been evaluated on the record.
pub struct Recording {
    pub language: Language,
    pub sources: Sources,
    pub start: Start,
    pub first: State,
    /// The right sides of the definitions that the run can reach, and of those that a person wrote.
    reachable: FxHashSet<TermId>,
    written: FxHashSet<TermId>,
}

impl Replay {
    /// The definitions that these terms can reach.
    pub fn needed_by<'t>(
        &self,
        terms: impl IntoIterator<Item = &'t Term>,
    ) -> Vec<&EarlierDefinition> {
        let names = terms.into_iter().flat_map(|term| term.free_variables().iter());
        needed(&self.definitions, |earlier| &earlier.definition, names)
    }

    pub fn record(&self, stored: StoredValue, budget: &Budget) -> Result<Recording, Stop> {
        let definitions = self.definitions.iter().map(|earlier| &earlier.definition);
        let start = Start::with_definitions(definitions, stored, MOVES_FOR_DEFINITIONS, budget)?;
        let id = |earlier: &EarlierDefinition| earlier.definition.value.id();
        Ok(Recording {
            language: self.language,
            sources: self.sources.clone(),
            first: start.state(Subject::Expression(&self.term), budget)?,
            start,
            reachable: self.needed_by([&self.term]).into_iter().map(id).collect(),
            written: self.definitions.iter().filter(|earlier| earlier.is_written).map(id).collect(),
        })
    }
}

impl Recording {
    pub fn can_reach(&self, made: &MadeDefinition) -> bool {
        self.reachable.contains(&made.definition.value.id())
    }

    pub fn is_written(&self, made: &MadeDefinition) -> bool {
        self.written.contains(&made.definition.value.id())
    }

    /// For a picture of the definitions themselves.
    pub fn reach_all_written(&mut self) {
        self.reachable.clone_from(&self.written);
    }

    /// The terms of the definitions, and then that of the run.
    pub fn terms(&self) -> impl Iterator<Item = &Term> {
        self.start.definitions.iter().map(|made| &made.term).chain([self.first.term()])
    }
}
