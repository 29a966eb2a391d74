//! What a session needs from its front end.

use std::path::Path;

use crate::language::limits::Stop;
use crate::language::syntax::Sources;
use crate::program::files::{Files, NoFiles};
use crate::render::messages::files;
use crate::render::{Diagnostic, Screen, report};

pub trait Host {
    fn screen(&self) -> Screen;

    /// Takes a result. A long one can be interrupted.
    fn print(&mut self, text: &str) -> Result<(), Stop>;

    /// Sends on any results that it has held back.
    fn flush(&mut self) {}

    fn report(&mut self, diagnostic: &Diagnostic, sources: &Sources);

    fn files(&self) -> &dyn Files {
        &NoFiles
    }

    /// Whether results go to a page, which wraps long lines itself and can [`draw`](Self::draw).
    fn is_page(&self) -> bool {
        false
    }

    /// Takes a view in the format for pictures.
    fn draw(&mut self, _picture: &str) {}

    /// Takes the verdicts on the lines of a file, for an editor that shows it.
    fn mark(&mut self, _file: &Path, _marks: &[LineMark]) {}

    /// Opens a file in the person's editor, and waits until they are done.
    fn edit(&mut self, _path: &Path) -> Result<(), Diagnostic> {
        Err(files::no_editor())
    }

    /// Whether there is a person to [`ask`](Self::ask).
    fn is_interactive(&self) -> bool {
        false
    }

    /// Reads an answer, or gives `None` if the person wants to leave.
    fn ask(&mut self, _prompt: &str) -> Option<String> {
        None
    }
}

/// A verdict on a check, or on a line of a derivation.
#[allow(dead_code, reason = "only the page has an editor")]
pub struct LineMark {
    pub line: usize,
    pub standing: Standing,
    pub message: String,
}

#[derive(Clone, Copy, strum::IntoStaticStr)]
#[strum(serialize_all = "lowercase")]
pub enum Standing {
    Right,
    Wrong,
    Unread,
}

/// A host that keeps what it is given.
pub struct Recorder {
    pub screen: Screen,
    pub files: Box<dyn Files>,
    pub results: String,
    /// Errors and warnings, as a terminal would show them.
    pub messages: String,
    /// Each error on one line, with its place.
    pub errors: Vec<String>,
}

impl Default for Recorder {
    fn default() -> Recorder {
        let (screen, results, messages, errors) = Default::default();
        Recorder { screen, files: Box::new(NoFiles), results, messages, errors }
    }
}

impl Host for Recorder {
    fn screen(&self) -> Screen {
        self.screen
    }

    fn print(&mut self, text: &str) -> Result<(), Stop> {
        self.results += text;
        Ok(())
    }

    fn report(&mut self, diagnostic: &Diagnostic, sources: &Sources) {
        self.messages += &report(diagnostic, sources, self.screen);
        let place = diagnostic
            .span()
            .and_then(|span| sources.place(span))
            .map_or(String::new(), |place| place + ": ");
        self.errors.extend(diagnostic.kind.map(|_| place + &diagnostic.message));
    }

    fn files(&self) -> &dyn Files {
        &*self.files
    }
}
