//! A session: definitions, options and commands. Text goes in, and results and diagnostics come
//! out through a [`Host`], so nothing here knows about terminals.

mod check;
mod commands;
mod complete;
mod engines;
mod files;
mod help;
mod input;
mod load;
mod options;
mod run;
mod save;
mod show;
mod views;
mod words;
mod workspace;

use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

pub use check::Check;
pub use complete::{Completions, Vocabulary};
pub use files::{Text, expand_home, read_file, read_stream};
pub use input::{Reading, program_start};
pub use options::{Engine, Options, parse_limit};
pub use views::{View, ViewOptions};

use crate::limits::{Budget, Stop, Watch};
use crate::render::{Diagnostic, ErrorKind, Screen, Style, harmless};
use crate::syntax::{Language, Source, Sources};
use input::Splitter;
use load::LastLoad;
use run::Audience;
use workspace::Workspace;

/// The front end.
pub trait Host {
    fn screen(&self) -> Screen;

    /// Takes a result. A long one can be interrupted.
    fn print(&mut self, text: &str) -> Result<(), Stop>;

    fn report(&mut self, diagnostic: &Diagnostic, sources: &Sources);

    /// Whether there is a person to [`ask`](Self::ask).
    fn is_interactive(&self) -> bool {
        false
    }

    /// Reads an answer, or gives `None` if the person wants to leave.
    fn ask(&mut self, _prompt: &str) -> Option<String> {
        None
    }
}

/// Whether an input succeeded. If not, the host has had the reason.
pub type Status = Result<(), ErrorKind>;

type Outcome<T = ()> = Result<T, Diagnostic>;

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

/// A session at work on one input.
struct Job<'a> {
    session: &'a mut Session,
    host: &'a mut dyn Host,
    budget: Budget,
    audience: Audience,
}

impl Session {
    pub fn new(options: Options, watch: Watch) -> Session {
        Session {
            options,
            watch,
            sources: Sources::default(),
            workspaces: FxHashMap::default(),
            splitter: Splitter::default(),
            last_load: LastLoad::default(),
            loading: Vec::new(),
            has_quit: false,
        }
    }

    pub fn has_quit(&self) -> bool {
        self.has_quit
    }

    /// Runs a program and prints its values. Its definitions stay.
    pub fn run(&mut self, text: Text, host: &mut dyn Host) -> Status {
        self.work(host, Audience::Script, |job| job.run_text(text))
    }

    /// Like [`run`](Self::run), for text that must not reach files through commands.
    pub fn run_embedded(&mut self, text: Text, host: &mut dyn Host) -> Status {
        self.work(host, Audience::Embedder, |job| job.run_text(text))
    }

    /// Does what `:load` does, for each file. `language` overrules their extensions.
    pub fn load(
        &mut self,
        paths: &[PathBuf],
        language: Option<Language>,
        host: &mut dyn Host,
    ) -> Status {
        self.work(host, Audience::Prompt, |job| job.load_all(paths.to_vec(), language))
    }

    /// Shows a view of a program's last expression.
    pub fn view(
        &mut self,
        view: View,
        options: &ViewOptions,
        text: Text,
        host: &mut dyn Host,
    ) -> Status {
        self.work(host, Audience::Script, |job| {
            job.inside(text, |job, whole| job.view(view, options, whole))
        })
    }

    fn work(
        &mut self,
        host: &mut dyn Host,
        audience: Audience,
        task: impl FnOnce(&mut Job) -> Outcome,
    ) -> Status {
        let budget = Budget::new(self.options.limits, self.watch.clone());
        let mut job = Job { session: self, host, budget, audience };
        task(&mut job).map_err(|diagnostic| {
            job.report(&diagnostic);
            diagnostic.failure()
        })
    }

    fn workspace(&mut self) -> &mut Workspace {
        let dialect = self.options.dialect;
        let workspace = self.workspaces.entry(dialect.language).or_insert_with(|| {
            let prelude = Source::new("predefined".into(), dialect.language.prelude().into(), 1);
            Workspace::new(dialect.language, self.sources.add(prelude))
        });
        workspace.use_prelude(!dialect.strict);
        workspace
    }

    /// The folder of the file being loaded.
    fn current_folder(&self) -> Option<&Path> {
        self.loading.last()?.parent()
    }
}

impl Job<'_> {
    fn language(&self) -> Language {
        self.session.options.dialect.language
    }

    fn report(&mut self, diagnostic: &Diagnostic) {
        self.host.report(diagnostic, &self.session.sources);
    }

    fn print_line(&mut self, line: &str) -> Outcome {
        Ok(self.host.print(&format!("{line}\n"))?)
    }

    /// Tells a person at the prompt what a command did.
    fn notice(&mut self, text: &str) -> Outcome {
        if self.audience.is_at_prompt() { self.remark(text) } else { Ok(()) }
    }

    /// Prints words that are no result.
    fn remark(&mut self, text: &str) -> Outcome {
        let (screen, text) = (self.host.screen(), harmless(text));
        let lines =
            screen.size.map_or_else(|| text.clone(), |size| size.wrap(&text, "  ").join("\n"));
        self.print_line(&screen.palette.paint(Style::Faint, &lines))
    }

    /// Runs `task` for another audience.
    fn with_audience<T>(&mut self, audience: Audience, task: impl FnOnce(&mut Self) -> T) -> T {
        let own = std::mem::replace(&mut self.audience, audience);
        let result = task(self);
        self.audience = own;
        result
    }
}
