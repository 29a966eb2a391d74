//! What a session needs from its front end.

use std::path::Path;

use crate::inspect::{Debugger, Why};
use crate::language::limits::Stop;
use crate::language::syntax::Sources;
use crate::program::files::{Files, NoFiles};
use crate::render::messages::files;
use crate::render::{Diagnostic, Screen, report};

pub trait Host {
    fn screen(&self) -> Screen;

    /// Shows a result. Printing a long one can be interrupted.
    fn print(&mut self, text: &str) -> Result<(), Stop>;

    /// Sends on any results that it has held back.
    fn flush(&mut self) {}

    fn report(&mut self, diagnostic: &Diagnostic, sources: &Sources);

    fn files(&self) -> &dyn Files {
        &NoFiles
    }

    /// Whether a person sees the warnings, even those of a script.
    fn is_watched(&self) -> bool {
        false
    }

    /// Whether the front end wraps long results itself, so that they should come as one line.
    fn wraps_lines(&self) -> bool {
        false
    }

    /// Whether trees and steps should go to [`draw`](Self::draw), and not be printed as text.
    fn draws_pictures(&self) -> bool {
        false
    }

    /// Shows a view that was made with `Format::Picture`.
    fn draw(&mut self, _picture: &str) {}

    /// Takes over a walk through a run, if it [draws pictures](Self::draws_pictures).
    fn open_debugger(&mut self, _debugger: Debugger) {}

    /// Takes over the questions of `:why`, likewise.
    fn open_questions(&mut self, _why: Why) {}

    /// Whether a derivation names its own language, and is verified without the prompt's definitions.
    fn keeps_derivations_apart(&self) -> bool {
        false
    }

    /// Marks lines of a file as right or wrong, if an editor shows that file.
    fn mark(&mut self, _file: &Path, _marks: &[LineMark]) {}

    /// Opens a file in the person's editor, and waits until they are done, unless that stays open.
    fn edit(&mut self, _path: &Path, _line: Option<usize>) -> Result<(), Diagnostic> {
        Err(files::no_editor())
    }

    /// Whether the editor stays beside the prompt, so that `:edit` has nothing to wait for and load.
    fn editor_stays_open(&self) -> bool {
        false
    }

    /// Whether `:quit` can end the session. If it cannot, it shows its help page.
    fn can_quit(&self) -> bool {
        true
    }

    /// Pages of `:help` that replace the usual ones, in the format of `help.txt`.
    fn help_pages(&self) -> &'static str {
        ""
    }

    /// Whether there is a person to [`ask`](Self::ask).
    fn is_interactive(&self) -> bool {
        false
    }

    /// Reads an answer, or gives `None` if the person wants to leave. On a pipe, that is the next line.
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
    /// Whether it is about a phrase that ran.
    pub can_debug: bool,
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
        Recorder {
            screen: Screen::default(),
            files: Box::new(NoFiles),
            results: String::new(),
            messages: String::new(),
            errors: Vec::new(),
        }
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
        if diagnostic.kind.is_none() {
            return;
        }
        let message = &diagnostic.message;
        match diagnostic.span().and_then(|span| sources.place(span)) {
            Some(place) => self.errors.push(format!("{place}: {message}")),
            None => self.errors.push(message.clone()),
        }
    }

    fn files(&self) -> &dyn Files {
        &*self.files
    }
}
