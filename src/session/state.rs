//! What a session remembers from one input to the next.

use std::cell::RefCell;
use std::path::PathBuf;
use std::time::Duration;

use rustc_hash::{FxHashMap, FxHashSet};

use super::debugging::Failure;
use super::edit::EditTarget;
use super::runner::Runner;
use super::splitter::Splitter;
use super::workspace::Workspace;
use crate::language::limits::{Budget, Watch};
use crate::language::syntax::{Dialect, Language};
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
    /// What `:debug` opens.
    pub(super) last_failure: RefCell<Option<Failure>>,
    /// Only a person's failures are kept, since keeping one costs a copy of the definitions.
    pub(super) keeps_failures: bool,
    /// The files that were loaded or tested last. `:why` uses their checks.
    pub(super) last_checked: LastLoad,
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
            last_failure: RefCell::default(),
            keeps_failures: false,
            last_checked: LastLoad::default(),
            next_tidying: Duration::ZERO,
            has_quit: false,
        }
    }

    pub fn has_quit(&self) -> bool {
        self.has_quit
    }

    /// The run that `:debug` would open, unless that is a check.
    #[cfg(feature = "web")]
    pub fn last_failed_run(&self) -> Option<std::rc::Rc<crate::inspect::Replay>> {
        match self.last_failure.borrow().as_ref()? {
            Failure::Run(replay) => Some(replay.clone()),
            Failure::InFile(_) => None,
        }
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

    /// The current language's workspace, which is made when it is first needed.
    pub fn workspace(&mut self) -> &mut Workspace {
        current_workspace(&mut self.workspaces, self.options.dialect, &mut self.library)
    }

    pub fn runner<'a>(&'a mut self, budget: &'a Budget) -> Runner<'a> {
        Runner {
            workspace: current_workspace(
                &mut self.workspaces,
                self.options.dialect,
                &mut self.library,
            ),
            sources: &self.library.sources,
            options: self.options,
            budget,
            last_failure: if self.keeps_failures { Some(&self.last_failure) } else { None },
        }
    }

    pub fn analyser<'a>(&'a mut self, budget: &'a Budget) -> Analyser<'a> {
        let Runner { workspace, sources, options, .. } = self.runner(budget);
        Analyser::new(sources, &options, workspace, budget)
    }
}

fn current_workspace<'a>(
    workspaces: &'a mut FxHashMap<Language, Workspace>,
    dialect: Dialect,
    library: &mut Library,
) -> &'a mut Workspace {
    let workspace = workspaces
        .entry(dialect.language)
        .or_insert_with(|| Workspace::new(prelude(dialect.language, &mut library.sources)));
    workspace.use_prelude(!dialect.strict);
    workspace.loading = library.open.clone();
    workspace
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
