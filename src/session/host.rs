//! What a session needs from its front end.

use std::path::Path;

use super::files::{Files, NoFiles};
use crate::limits::Stop;
use crate::render::messages::files;
use crate::render::{Diagnostic, Screen};
use crate::syntax::Sources;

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
