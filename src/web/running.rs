//! The session behind the page's prompt.

use std::cell::{Cell, RefCell};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use serde_json::{Value, json};

use super::host::Page;
use super::{limits, now, text};
use crate::language::limits::Watch;
use crate::language::syntax::{EXPECT, Language, after_tag, tokenize};
use crate::language::term::SourceId;
use crate::program::files::{Files, Text, read_file};
use crate::program::options::{Options, View, ViewOptions};
use crate::render::ErrorKind;
use crate::session::checks::for_checking;
use crate::session::{Completions, Host, Session, Status};

struct Prompt {
    session: Session,
    watch: Watch,
    /// When the input is to be interrupted, on the clock of `now`.
    deadline: Rc<Cell<f64>>,
}

thread_local! {
    static PROMPT: RefCell<Prompt> = RefCell::new(Prompt::new());
}

pub fn answer(request: &Value) -> Value {
    PROMPT.with_borrow_mut(|prompt| prompt.answer(request))
}

impl Prompt {
    fn new() -> Prompt {
        let deadline = Rc::new(Cell::new(f64::MAX));
        let interrupt = Arc::new(AtomicBool::new(false));
        let heartbeat = {
            let deadline = deadline.clone();
            let interrupt = interrupt.clone();
            // It interrupts once, as one Ctrl-C does, so that the open calls can still be listed.
            Rc::new(move |_| {
                if now() > deadline.get() {
                    deadline.set(f64::MAX);
                    interrupt.store(true, Ordering::Relaxed);
                }
            })
        };
        let watch = Watch { interrupt, heartbeat: Some(heartbeat), ..super::watch() };
        let session =
            Session::new(Options { limits: limits(), ..Options::default() }, watch.clone());
        Prompt { session, watch, deadline }
    }

    fn answer(&mut self, request: &Value) -> Value {
        self.deadline
            .set(request["patience"].as_f64().map_or(f64::MAX, |patience| now() + patience));
        self.watch.interrupt.store(false, Ordering::Relaxed);
        let page = &mut Page::new(request);
        let entry = text(request, "entry");
        let file = PathBuf::from(text(request, "file"));
        // As in a terminal, a second empty line submits whatever there is.
        let is_unfinished = text(request, "ask") == "enter"
            && !entry.ends_with("\n\n")
            && self.session.submit_check().is_unfinished(entry);
        // The page has been shown any failure.
        let _ = match text(request, "ask") {
            "complete" => return self.complete(entry, page),
            "enter" if is_unfinished => Ok(()),
            "enter" => self.session.submit(entry, page),
            "load" => self.run(&file, page),
            _ => self.show(text(request, "view"), &file, page),
        };
        let Options { dialect, .. } = self.session.options;
        json!({ "isUnfinished": is_unfinished, "prompt": format!("{}>", dialect.language.title()) })
    }

    /// A view of a file, which neither sees nor changes the prompt's definitions.
    fn show(&self, view: &str, file: &Path, page: &mut Page) -> Status {
        let mut session = Session::new(self.session.options, self.watch.clone());
        let view = View::all().find(|known| known.name() == view).unwrap_or(View::Ast);
        // A derivation's name says no language, so it is in the prompt's.
        if view != View::Verify {
            session.options.dialect.language = language_of(file);
        }
        let options = ViewOptions { derivation: view == View::Type, ..ViewOptions::default() };
        let program = read_file(page.files(), file).unwrap_or_else(|_| Text::given("", ""));
        session.view(view, &options, program, page)
    }

    /// Loads a file, and then tests it if it has checks.
    fn run(&mut self, file: &Path, page: &mut Page) -> Status {
        let language = language_of(file);
        let options = self.session.options;
        let source = read_file(page.files(), file).map(|file| file.text).unwrap_or_default();
        let has_checks = tokenize(&source, 0..source.len(), SourceId(0), language)
            .any(|token| after_tag(&source[token.span.range()], EXPECT).is_some());
        // A loop in one checked expression must not keep the other checks from running.
        if has_checks {
            self.session.options.limits = for_checking(options).limits;
        }
        let loaded = self.session.load(&[file.into()], Some(language), page);
        self.session.options.limits = options.limits;
        match loaded {
            Err(ErrorKind::Syntax | ErrorKind::Interrupted) => loaded,
            _ if has_checks => self.session.test_last_load(page),
            _ => loaded,
        }
    }

    fn complete(&mut self, entry: &str, page: &Page) -> Value {
        let (start, words) = match self.session.vocabulary().complete(entry) {
            Completions::Words { start, words } => (start, words),
            Completions::Path { start, .. } => {
                let names = page.names_in(Path::new(".")).into_iter();
                (start, names.filter(|name| name.starts_with(&entry[start..])).collect())
            }
        };
        json!({ "kept": entry[..start], "words": words })
    }
}

pub fn language_of(file: &Path) -> Language {
    Language::of_path(file).unwrap_or_default()
}
