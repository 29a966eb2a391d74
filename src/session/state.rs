//! What a session remembers from one input to the next.

use std::path::PathBuf;

use rustc_hash::FxHashMap;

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

            has_quit: false,
        }
    }

    pub fn has_quit(&self) -> bool {
        self.has_quit
    }

    pub(super) fn budget(&self) -> Budget {
        Budget::new(self.options.limits, self.watch.clone())
    }

    pub fn workspace(&mut self) -> &mut Workspace {
        self.parts().0
    }

    pub fn runner<'a>(&'a mut self, budget: &'a Budget) -> Runner<'a> {
        let options = self.options;
        let (workspace, sources) = self.parts();
        Runner { workspace, sources, options, budget }
    }

    pub fn analyser<'a>(&'a mut self, budget: &'a Budget) -> Analyser<'a> {
        let Runner { workspace, sources, options, .. } = self.runner(budget);
        Analyser::new(sources, &options, workspace, budget)
    }

    /// The current language's workspace, which is made when it is first needed, and the sources.
    fn parts(&mut self) -> (&mut Workspace, &Sources) {
        let dialect = self.options.dialect;
        let workspace = self.workspaces.entry(dialect.language).or_insert_with(|| {
            Workspace::new(prelude(dialect.language, &mut self.library.sources))
        });
        workspace.use_prelude(!dialect.strict);
        workspace.loading = self.library.open.clone();
        (workspace, &self.library.sources)
    }
}
