//! A session: definitions, options and commands. Text goes in, and results and diagnostics come
//! out through a [`Host`], so nothing here knows about terminals.

mod check;
mod commands;
mod complete;
pub mod embed;
mod engines;

mod help;
mod host;
mod input;
mod lazy;
mod load;

mod output;
mod run;
mod runner;
mod save;
mod views;

mod work;
mod workspace;

use std::path::PathBuf;

use rustc_hash::FxHashMap;

use crate::language::limits::{Budget, Watch};
use crate::language::syntax::{Language, Source, Sources};
use crate::language::term::Span;
use crate::program::files::Text;
use crate::program::hints;
use crate::program::options::{Options, View, ViewOptions};
use crate::render::{ErrorKind, Reply};
use input::Splitter;
use load::LastLoad;
use output::{Output, Voice};
use runner::Runner;
use work::{Policy, Work};
use workspace::Workspace;

pub use check::Check;
pub use commands::{COMMANDS, Effect, effect_in_file};
pub use complete::{Completions, Vocabulary};
pub use host::{Host, Recorder};
pub use input::{Reading, program_start};
pub use load::MAX_NESTED_LOADS;

/// Whether an input succeeded. If not, the host has had the reason.
pub type Status = Result<(), ErrorKind>;

pub struct Session {
    pub options: Options,
    watch: Watch,
    sources: Sources,
    /// Each language keeps its own definitions.
    workspaces: FxHashMap<Language, Workspace>,
    splitter: Splitter,
    last_load: LastLoad,
    /// The files being loaded, outermost first.
    loading: Vec<PathBuf>,
    has_quit: bool,
}

impl Session {
    pub fn new(options: Options, watch: Watch) -> Session {
        Session {
            options,
            splitter: Splitter::new(watch.platform),
            watch,
            sources: Sources::default(),
            workspaces: FxHashMap::default(),
            last_load: LastLoad::default(),
            loading: Vec::new(),
            has_quit: false,
        }
    }

    pub fn has_quit(&self) -> bool {
        self.has_quit
    }

    /// Takes back a `:quit`, for a host that cannot leave.
    #[cfg(feature = "web")]
    pub fn stay(&mut self) {
        self.has_quit = false;
    }

    /// Runs a program and prints its values. Its definitions stay.
    pub fn run(&mut self, text: Text, host: &mut dyn Host) -> Status {
        self.work(host, Policy::SCRIPT, Voice::Values, |work| {
            let given = if text.path.is_none() { text.text.clone() } else { String::new() };
            load::run_text(work, text).map_err(|error| {
                error.with_advice(|error| hints::for_expression(error, &given, None))
            })
        })
    }

    /// Like [`run`](Self::run), for text that must not reach files through commands.
    pub fn run_embedded(&mut self, text: Text, host: &mut dyn Host) -> Status {
        self.work(host, Policy::EMBEDDED, Voice::Values, |work| load::run_text(work, text))
    }

    /// Does what `:load` does, for each file. `language` overrules their extensions.
    pub fn load(
        &mut self,
        paths: &[PathBuf],
        language: Option<Language>,
        host: &mut dyn Host,
    ) -> Status {
        self.work(host, Policy::PROMPT, Voice::Echoes, |work| {
            load::load_all(work, paths.to_vec(), language)
        })
    }

    /// Shows a view of a program's last expression.
    pub fn view(
        &mut self,
        view: View,
        options: &ViewOptions,
        text: Text,
        host: &mut dyn Host,
    ) -> Status {
        self.work(host, Policy::SCRIPT, Voice::Values, |work| {
            load::inside(work, text, |work, whole| views::show(work, view, options, whole))
        })
    }

    /// Does one input's worth of work, and reports its error.
    fn work(
        &mut self,
        host: &mut dyn Host,
        policy: Policy,
        voice: Voice,
        task: impl FnOnce(&mut Work) -> Reply,
    ) -> Status {
        let budget = self.budget();
        let mut work = Work {
            session: self,
            out: Output { host, voice },
            budget,
            policy,
            warned: Span::NOWHERE,
        };
        task(&mut work).map_err(|diagnostic| {
            work.report(&diagnostic);
            diagnostic.failure()
        })
    }

    fn budget(&self) -> Budget {
        Budget::new(self.options.limits, self.watch.clone())
    }

    /// Tells the workspace which files its next definitions come from.
    fn note_loading(&mut self) {
        self.workspace().loading = self.loading.as_slice().into();
    }

    fn workspace(&mut self) -> &mut Workspace {
        self.parts().0
    }

    fn runner<'a>(&'a mut self, budget: &'a Budget) -> Runner<'a> {
        let options = self.options;
        let (workspace, sources) = self.parts();
        Runner { workspace, sources, options, budget }
    }

    /// The current language's workspace, which is made when it is first needed, and the sources.
    fn parts(&mut self) -> (&mut Workspace, &Sources) {
        let dialect = self.options.dialect;
        let workspace = self.workspaces.entry(dialect.language).or_insert_with(|| {
            let prelude = Source::new("predefined".into(), dialect.language.prelude().into(), 1);
            Workspace::new(dialect.language, self.sources.add(prelude).source)
        });
        workspace.use_prelude(!dialect.strict);
        (workspace, &self.sources)
    }
}
