//! Running whole files, and `:load`.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use super::run::{Audience, Halt};
use super::{Job, Outcome, Text, read_file};
use crate::render::{Diagnostic, ErrorKind, count};
use crate::syntax::{Language, Phrase, Source, parse_all};
use crate::term::{Name, Span};

/// How many files may be loading one another at once.
const MAX_NESTED_LOADS: usize = 64;
/// How many new definitions a load lists by name.
const NAMES_LISTED: usize = 100;
/// A longer text is not parsed three more times for the sake of a hint.
const LONGEST_TRIED_IN_OTHER_LANGUAGES: usize = 1 << 20;

/// What `:reload` repeats.
#[derive(Clone, Default)]
pub struct LastLoad {
    paths: Vec<PathBuf>,
    language: Option<Language>,
    names: Vec<Name>,
}

fn listed(names: &[Name]) -> Option<String> {
    let first: Vec<&str> = names.iter().take(NAMES_LISTED).map(Name::as_str).collect();
    let more = names.len() - first.len();
    let more = if more == 0 { String::new() } else { format!(" and {}", count(more, "other")) };
    (!first.is_empty()).then(|| format!("{}{more}", first.join(", ")))
}

impl Job<'_> {
    /// Adds `text` to the sources and runs `task` on it. Meanwhile, its file cannot be loaded again.
    pub(super) fn inside<T>(
        &mut self,
        text: Text,
        task: impl FnOnce(&mut Self, Span) -> Outcome<T>,
    ) -> Outcome<T> {
        let outer = self.session.loading.len();
        if let Some(path) = text.path.and_then(|path| path.canonicalize().ok()) {
            if self.session.loading.contains(&path) {
                return Err(Diagnostic::usage(format!(
                    "{} loads itself, so loading would never end",
                    text.name
                )));
            }
            if outer >= MAX_NESTED_LOADS {
                return Err(Diagnostic::error(
                    ErrorKind::Limit,
                    format!("Files load one another past the limit of {MAX_NESTED_LOADS} levels"),
                ));
            }
            self.session.loading.push(path);
        }
        let length = text.text.len();
        let source = self.session.sources.add(Source::new(text.name, text.text, 1));
        let whole = Span::new(source, 0..length);
        let outcome =
            task(self, whole).map_err(|diagnostic| self.suggest_language(diagnostic, whole));
        self.session.loading.truncate(outer);
        outcome
    }

    pub(super) fn run_text(&mut self, text: Text) -> Outcome {
        self.inside(text, |job, whole| {
            let phrases = job.phrases(whole)?;
            job.run_phrases(&phrases).map_err(|halt| halt.diagnostic)
        })
    }

    pub(super) fn load_all(&mut self, paths: Vec<PathBuf>, language: Option<Language>) -> Outcome {
        if paths.iter().all(|path| path.is_file()) {
            self.session.last_load = LastLoad { paths: paths.clone(), language, names: Vec::new() };
        }
        paths.iter().try_for_each(|path| self.load(path, language))
    }

    /// Loads the last files again, and points out what they used to define and no longer do.
    pub(super) fn reload(&mut self) -> Outcome {
        let LastLoad { paths, language, names: mut stale } = self.session.last_load.clone();
        if paths.is_empty() {
            return Err(
                Diagnostic::usage("No file has been loaded yet").hint("use `:load FILE` first")
            );
        }
        if let Err(error) = self.load_all(paths, language) {
            self.session.last_load.names = stale;
            return Err(error);
        }
        let fresh: FxHashSet<Name> = self.session.last_load.names.iter().cloned().collect();
        let bindings = &self.session.workspace().engines.bindings;
        stale.retain(|name| !fresh.contains(name) && bindings.get(name).is_some());
        match listed(&stale) {
            Some(names) => self
                .notice(&format!("No longer in the file, but defined until you `:reset`: {names}")),
            None => Ok(()),
        }
    }

    pub(super) fn load(&mut self, path: &Path, language: Option<Language>) -> Outcome {
        let beside = self
            .session
            .current_folder()
            .map(|folder| folder.join(path))
            .filter(|path| path.exists());
        let text = read_file(beside.as_deref().unwrap_or(path))?;
        let name = path.display().to_string();

        let before = self.language();
        let language = language.or(Language::of_path(path)).unwrap_or(before);
        if language != before && self.audience != Audience::Prompt {
            return Err(Diagnostic::usage(format!(
                "A {} program cannot load {name}, which is in {}",
                before.title(),
                language.title()
            )));
        }
        self.session.options.dialect.language = language;
        let first_entry = self.session.workspace().entries_made();
        let audience =
            if self.audience == Audience::Prompt { Audience::Loader } else { self.audience };
        let outcome = self.inside(text, |job, whole| {
            let outcome = job.phrases(whole).map_err(Halt::from);
            let outcome = outcome
                .and_then(|phrases| job.with_audience(audience, |job| job.run_phrases(&phrases)));
            outcome.map_err(|halt| job.say_where_it_stopped(halt, first_entry))
        });

        if outcome.is_err() && self.session.workspace().entries_made() == first_entry {
            self.session.options.dialect.language = before;
        } else if language != before {
            self.notice(&format!("Switched to {}.", language.title()))?;
        }
        outcome?;

        // A file that another one loads is accounted for with that one.
        if self.audience != Audience::Prompt {
            return Ok(());
        }
        let defined = self.session.workspace().visible_since(first_entry);
        let names = listed(&defined);
        self.session.last_load.names.extend(defined);
        self.notice(&format!(
            "Loaded {name}: {}",
            names.map_or("no definitions".into(), |names| format!("defined {names}"))
        ))
    }

    fn say_where_it_stopped(
        &mut self,
        Halt { diagnostic, at }: Halt,
        first_entry: usize,
    ) -> Diagnostic {
        let Some(source) =
            self.session.sources.get(at.source).filter(|_| self.audience.is_at_prompt())
        else {
            return diagnostic;
        };
        let place = format!("line {} of {}", source.locate(at.start as usize).line, source.name);
        let kept = listed(&self.session.workspace().visible_since(first_entry))
            .map_or(String::new(), |names| format!("; still defined: {names}"));
        diagnostic.hint(format!("loading stopped at {place}{kept}"))
    }

    /// Adds a hint if a text that failed here is a closed program of another language.
    fn suggest_language(&self, diagnostic: Diagnostic, whole: Span) -> Diagnostic {
        let is_in_text =
            diagnostic.labels.first().is_some_and(|label| label.span.source == whole.source);
        let may_be_language = matches!(
            diagnostic.kind,
            Some(ErrorKind::Syntax | ErrorKind::Runtime | ErrorKind::Type)
        );
        let is_worth_trying = is_in_text
            && may_be_language
            && whole.range().len() <= LONGEST_TRIED_IN_OTHER_LANGUAGES;
        // `--strict` refusing an extension is no sign of another language.
        if !is_worth_trying || self.is_closed_program(whole, self.language()) {
            return diagnostic;
        }
        // A keyword used as a name is a slip, even though another language would allow the name.
        let word = self.session.sources.slice(diagnostic.labels[0].span);
        let has_word = |language: Language| language.keywords().any(|(keyword, _)| keyword == word);
        let mut others = Language::ALL
            .into_iter()
            .filter(|&other| has_word(other) || !has_word(self.language()));
        let other = others.find(|&other| self.is_closed_program(whole, other));
        diagnostic.hints(other.map(|other| {
            let (name, extension) = (other.name(), other.extension());
            format!("this is a program in {}: try `--lang {name}`, or give the file the extension .{extension}", other.title())
        }))
    }

    fn is_closed_program(&self, whole: Span, language: Language) -> bool {
        let mut defined: FxHashSet<Name> = FxHashSet::default();
        [language.prelude(), self.session.sources.text(whole.source)].into_iter().all(|text| {
            let program = parse_all(text, whole.source, language, &self.budget);
            let is_closed = |phrase: &Phrase| {
                let is_closed = phrase.term().is_none_or(|term| {
                    term.free_variables().iter().all(|name| defined.contains(name))
                });
                if let Phrase::Definition(definition) = phrase {
                    defined.insert(definition.binder.name().clone());
                }
                is_closed
            };
            program.errors.is_empty() && program.phrases.iter().all(is_closed)
        })
    }
}
