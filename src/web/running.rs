//! The session behind the page's prompt.

use std::cell::{Cell, RefCell};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use serde_json::{Value, json};

use super::debugging::{self, Walk};
use super::host::Page;
use super::{limits, now, text};
use crate::inspect::{Why, WhyAnswer};
use crate::language::limits::{Budget, MIB, Watch};
use crate::language::syntax::{EXPECT, Language, after_tag, tokenize};
use crate::language::term::SourceId;
use crate::program::files::{Files, Text, read_file};
use crate::program::options::{Options, View, ViewOptions};
use crate::render::ErrorKind;
use crate::session::checks::for_checking;
use crate::session::{Completions, Host, Session, Status, language_of_derivation};

struct Prompt {
    session: Session,
    /// The help's examples run here, so that they change none of the student's definitions.
    examples: Session,
    walk: Option<Walk>,
    questions: Option<Why>,
    watch: Watch,
    /// When the input is to be interrupted, on the clock of `now`.
    deadline: Rc<Cell<f64>>,
    /// The most memory that the current input has had in use.
    peak_bytes: Rc<Cell<usize>>,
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
        let peak_bytes = Rc::new(Cell::new(0));
        let heartbeat = {
            let peak_bytes = peak_bytes.clone();
            let deadline = deadline.clone();
            let interrupt = interrupt.clone();
            // It interrupts once, as one Ctrl-C does, so that the open calls can still be listed.
            Rc::new(move |_| {
                peak_bytes.set(peak_bytes.get().max(super::ALLOCATOR.allocated()));
                if now() > deadline.get() {
                    deadline.set(f64::MAX);
                    interrupt.store(true, Ordering::Relaxed);
                }
            })
        };
        let watch = Watch { interrupt, heartbeat: Some(heartbeat), ..super::watch() };
        Prompt {
            session: new_session(&watch),
            examples: new_session(&watch),
            walk: None,
            questions: None,
            watch,
            deadline,
            peak_bytes,
        }
    }

    fn answer(&mut self, request: &Value) -> Value {
        self.deadline
            .set(request["patience"].as_f64().map_or(f64::MAX, |patience| now() + patience));
        self.watch.interrupt.store(false, Ordering::Relaxed);
        let page = &mut Page::new(request);
        if text(request, "ask") == "complete" {
            return self.complete(text(request, "entry"), page);
        }
        let earlier_failure = self.session.last_failed_run();
        // As in a terminal, a second empty line submits whatever there is.
        let entry = text(request, "entry");
        let is_unfinished = text(request, "ask") == "enter"
            && request["example"].is_null()
            && !entry.ends_with("\n\n")
            && self.session.submit_check().is_unfinished(entry);
        self.peak_bytes.set(0);
        let status = if is_unfinished {
            Ok(())
        } else {
            self.within_memory(request, |prompt| prompt.carry_out(request, page))
        };
        self.go_on_debugging(request, page);
        let failure = self.session.last_failed_run();
        json!({
            "isUnfinished": is_unfinished,
            "prompt": format!("{}>", self.session.options.dialect.language.title()),
            "hasFailed": failure.is_some()
                && failure.as_ref().map(Rc::as_ptr) != earlier_failure.as_ref().map(Rc::as_ptr),
            "isOutOfMemory": status == Err(ErrorKind::Limit) && self.peak_bytes.get() > limits().memory_mib * MIB / 2,
        })
    }

    /// Runs `task` under the lower limit on memory that `request` may give.
    fn within_memory(
        &mut self,
        request: &Value,
        task: impl FnOnce(&mut Prompt) -> Status,
    ) -> Status {
        let Some(mib) = request["memoryMib"].as_u64() else { return task(self) };
        let usual = std::mem::replace(&mut self.session.options.limits.memory_mib, mib as usize);
        let status = task(self);
        self.session.options.limits.memory_mib = usual;
        status
    }

    fn carry_out(&mut self, request: &Value, page: &mut Page) -> Status {
        let file = PathBuf::from(text(request, "file"));
        let line = request["line"].as_u64().map(|line| line as usize);
        if text(request, "example") == "first" {
            self.examples = new_session(&self.watch);
        }
        match text(request, "ask") {
            "enter" if !request["example"].is_null() => {
                self.examples.submit(text(request, "entry"), page)
            }
            "enter" => self.session.submit(text(request, "entry"), page),
            "load" => self.run(&file, page),
            "show" => self.show(text(request, "view"), &file, page),
            "debug" => self.session.debug_file(&file, line, page),
            "why" => self.session.why_at(&file, line.unwrap_or(0), page),
            _ => Ok(()),
        }
    }

    /// Takes over what the request has opened, or makes its move, or gives its answer.
    fn go_on_debugging(&mut self, request: &Value, page: &mut Page) {
        let budget = Budget::new(self.session.options.limits, self.watch.clone());
        let ask = text(request, "ask");
        if ask != "walk" {
            self.walk = page.debugger.take().map(|debugger| Walk::open(debugger, &budget));
        }
        if let Some(walk) = &mut self.walk {
            walk.follow(request, page, &budget);
        }
        let is_new = page.questions.is_some();
        if is_new {
            self.questions = page.questions.take();
        }
        let answer = if ask == "answer" { WhyAnswer::named(text(request, "entry")) } else { None };
        if (is_new || answer.is_some())
            && let Some(why) = &mut self.questions
            && !debugging::ask(why, answer, page, &budget)
        {
            self.questions = None;
        }
    }

    /// A view of a file, which neither sees nor changes the prompt's definitions.
    fn show(&self, view: &str, file: &Path, page: &mut Page) -> Status {
        let mut session = Session::new(self.session.options, self.watch.clone());
        let view = View::all().find(|known| known.name() == view).unwrap_or(View::Ast);
        let options = ViewOptions { derivation: view == View::Type, ..ViewOptions::default() };
        let program = read_file(page.files(), file).unwrap_or_else(|_| Text::given("", ""));
        session.options.dialect.language = if view == View::Verify {
            language_of_derivation(&program.text)
        } else {
            language_of(file)
        };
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

fn new_session(watch: &Watch) -> Session {
    Session::new(Options { limits: limits(), ..Options::default() }, watch.clone())
}

pub fn language_of(file: &Path) -> Language {
    Language::of_path(file).unwrap_or_default()
}
