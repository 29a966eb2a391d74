//! The library's public interface: programs in, printed values out.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::host::Host;
use super::state::Session;
use crate::language::limits::{Stop, Watch};
use crate::language::syntax::{Language, Sources};
use crate::program::files::Text;
use crate::program::options::Options;
use crate::render::{Diagnostic, ErrorKind, Screen, report};

/// Runs programs of one language, and keeps their definitions from one call to the next.
///
/// It reads and writes no files and no streams. The limit on memory, 2,048 MiB unless it is set, is
/// measured on the whole process. Without the feature `cli` there is no such limit, and since the stack cannot grow,
/// a program may nest only 100 brackets or 400 terms deep.
pub struct Interpreter {
    session: Session,
    interrupter: Interrupter,
}

/// Stops a run of an [`Interpreter`], from any thread.
#[derive(Clone, Debug)]
pub struct Interrupter(Arc<AtomicBool>);

impl Interrupter {
    /// Makes the current run fail with [`ErrorKind::Interrupted`]. A later run is not affected.
    pub fn interrupt(&self) {
        self.0.store(true, Ordering::Relaxed);
    }
}

/// Why a program failed. It displays as the command line would report it.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{report}")]
pub struct Error {
    kind: ErrorKind,
    report: String,
}

impl Error {
    /// What sort of failure this is.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }
}

impl Interpreter {
    /// An interpreter with no definitions yet and no limit on steps.
    pub fn new(language: Language) -> Interpreter {
        let mut options = Options::default();
        options.dialect.language = language;
        let watch = Watch::default();
        #[cfg(feature = "cli")]
        let watch = {
            options.limits = crate::system::limits();
            Watch { platform: crate::system::platform(), ..watch }
        };
        let interrupter = Interrupter(watch.interrupt.clone());
        Interpreter { session: Session::new(options, watch), interrupter }
    }

    /// Stops a run once the whole process uses more than `mib` MiB of memory.
    #[must_use]
    pub fn with_max_memory(mut self, mib: usize) -> Interpreter {
        self.session.options.limits.memory_mib = mib;
        self
    }

    /// A handle with which another thread can stop this interpreter's runs.
    pub fn interrupter(&self) -> Interrupter {
        self.interrupter.clone()
    }

    /// Stops any phrase that makes more than `steps` function calls.
    #[must_use]
    pub fn with_max_steps(mut self, steps: u64) -> Interpreter {
        self.session.options.limits.steps = Some(steps);
        self
    }

    /// Runs `program` and gives the value of each expression in it, in the language's syntax.
    ///
    /// # Errors
    ///
    /// Stops at the first phrase that fails. The definitions before that one stay.
    pub fn run(&mut self, program: &str) -> Result<Vec<String>, Error> {
        self.interrupter.0.store(false, Ordering::Relaxed);
        let mut collector = Collector::default();
        match self.session.run_embedded(Text::given("program", program), &mut collector) {
            Ok(()) => Ok(collector.values),
            Err(kind) => Err(Error { kind, report: collector.errors.trim_end().into() }),
        }
    }
}

#[derive(Default)]
struct Collector {
    values: Vec<String>,
    errors: String,
}

impl Host for Collector {
    fn screen(&self) -> Screen {
        Screen::default()
    }

    fn print(&mut self, text: &str) -> Result<(), Stop> {
        self.values.push(text.trim_end().into());
        Ok(())
    }

    fn report(&mut self, diagnostic: &Diagnostic, sources: &Sources) {
        if diagnostic.kind.is_some() {
            self.errors += &report(diagnostic, sources, Screen::default());
        }
    }
}
