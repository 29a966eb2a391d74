//! What a session remembers from one input to the next.

use std::path::PathBuf;
use std::time::Duration;

use rustc_hash::{FxHashMap, FxHashSet};

use super::edit::EditTarget;
use super::runner::Runner;
use super::splitter::Splitter;
use super::workspace::Workspace;
use crate::language::limits::{Budget, Watch};
use crate::language::syntax::{Language, Sources};
use crate::program::Analyser;
use crate::program::options::Options;
use crate::program::reading::{Library, prelude};

/// What `:reload` repeats.
#[derive(Clone, Default)]
pub struct LastLoad {
    pub paths: Vec<PathBuf>,
    pub language: Option<Language>,
}

pub struct Session {
    pub options: Options,
    pub(super) watch: Watch,
    pub library: Library,
    /// Each language keeps its own definitions.
    workspaces: FxHashMap<Language, Workspace>,
    pub(super) splitter: Splitter,
    pub(super) last_load: LastLoad,
    /// Where the last error lies, if that is in a file that has not been loaded since.
    pub(super) last_error: Option<EditTarget>,
    /// The earliest time for the next [`tidy`](Self::tidy), on the platform's clock.
    next_tidying: Duration,
    pub(super) has_quit: bool,
}

impl Session {
    pub fn new(options: Options, watch: Watch) -> Session {
        Session {
            options,
            splitter: Splitter::new(watch.platform),
            watch,
            library: Library::default(),
            workspaces: FxHashMap::default(),
            last_load: LastLoad::default(),
            last_error: None,
            next_tidying: Duration::ZERO,
            has_quit: false,
        }
    }

    pub fn has_quit(&self) -> bool {
        self.has_quit
    }

    pub(super) fn budget(&self) -> Budget {
        Budget::new(self.options.limits, self.watch.clone())
    }

    /// Frees the code, values and sources that no definition needs. This is for between two inputs.
    pub(super) fn tidy(&mut self) {
        let clock = self.watch.platform.clock;
        let started = clock();
        if started < self.next_tidying {
            return;
        }
        let mut needed = FxHashSet::default();
        for workspace in self.workspaces.values_mut() {
            workspace.tidy(&mut needed);
        }
        self.library.sources.keep_only(|source| needed.contains(&source));
        // Tidying visits every definition. Waiting as long as it took keeps it to half of the time.
        self.next_tidying = clock() + clock().saturating_sub(started);
    }

    pub fn workspace(&mut self) -> &mut Workspace {
        self.workspace_and_sources().0
    }

    pub fn runner<'a>(&'a mut self, budget: &'a Budget) -> Runner<'a> {
        let options = self.options;
        let (workspace, sources) = self.workspace_and_sources();
        Runner { workspace, sources, options, budget }
    }

    pub fn analyser<'a>(&'a mut self, budget: &'a Budget) -> Analyser<'a> {
        let Runner { workspace, sources, options, .. } = self.runner(budget);
        Analyser::new(sources, &options, workspace, budget)
    }

    /// The current language's workspace, which is made when it is first needed, and the sources.
    fn workspace_and_sources(&mut self) -> (&mut Workspace, &Sources) {
        let dialect = self.options.dialect;
        let workspace = self.workspaces.entry(dialect.language).or_insert_with(|| {
            Workspace::new(prelude(dialect.language, &mut self.library.sources))
        });
        workspace.use_prelude(!dialect.strict);
        workspace.loading = self.library.open.clone();
        (workspace, &self.library.sources)
    }
}

#[cfg(test)]
impl Session {
    pub fn never_tidy(&mut self) {
        self.next_tidying = Duration::MAX;
    }

    /// How many sources and instructions are held.
    pub fn footprint(&mut self) -> [usize; 2] {
        [self.library.sources.count(), self.workspace().engines.machine.instruction_count()]
    }
}
