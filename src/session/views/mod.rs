//! The views of an expression: `ast`, `trace`, `step` and `type`.

mod derivations;
mod options;
mod steps;

use std::path::Path;

use rustc_hash::FxHashSet;

use options::{Chosen, Split, read_options};
pub use options::{View, ViewOptions, prompt_options, split_options};

use super::files::write_file;
use super::run::{Audience, Subject};
use super::{Job, Outcome};
use crate::limits::{Budget, Limits};
use crate::render::{Diagnostic, Format, Screen, ast};
use crate::syntax::{Fold, Language, Namesakes, Phrase, Printer};
use crate::term::{Name, Span, Term};

/// How one view is to be made.
pub(super) struct Request<'a> {
    pub options: &'a ViewOptions,
    pub format: Format,
    /// The host's screen, or a plain one for a file or for data.
    pub screen: Screen,
    pub printer: Printer<'a>,
}

impl Job<'_> {
    pub(super) fn view_command(&mut self, view: View, rest: Span) -> Outcome {
        let text = &self.session.sources.text(rest.source)[..rest.end as usize];
        let Split { options, program_start } = split_options(text, rest.start as usize);
        let Chosen { options, max_steps } = read_options(view, &options)?;
        let steps = max_steps.or(self.budget.limits.steps);
        let own = Budget::new(Limits { steps, ..self.budget.limits }, self.session.watch.clone());
        let outer = std::mem::replace(&mut self.budget, own);
        let before = self.session.workspace().checkpoint();
        let outcome = self.view(view, &options, Span { start: program_start as u32, ..rest });
        self.session.workspace().restore(before);
        self.budget = outer;
        outcome
    }

    /// Shows the last expression of `text`, or its last definition if it has no expression.
    pub(super) fn view(&mut self, view: View, options: &ViewOptions, text: Span) -> Outcome {
        let format = view.format(options)?;
        if let Some(path) = options.out.as_ref().filter(|path| self.is_program(path)) {
            return Err(Diagnostic::usage(format!(
                "`--out` will not overwrite the program {}",
                path.display()
            )));
        }
        let phrases = self.phrases(text)?;
        let last = phrases.iter().rposition(|phrase| matches!(phrase, Phrase::Expression(_)));
        let last = last.or_else(|| phrases.iter().rposition(|phrase| phrase.term().is_some()));
        let Some((last, term)) = last.and_then(|last| Some((last, phrases[last].term()?))) else {
            return Err(Diagnostic::usage(format!("`{}` needs an expression", view.name())));
        };
        if view != View::Ast {
            self.with_audience(Audience::Nobody, |job| job.prepare(view, &phrases[..last]))?;
        }
        if matches!(view, View::Trace | View::Step) {
            self.check_types(&phrases[last..=last])?;
        }

        let is_shown = options.out.is_none() && format == Format::Text;
        let fold =
            if options.unfold || format == Format::Json { Fold::Nowhere } else { Fold::Everywhere };
        let screen = if is_shown { self.host.screen() } else { Screen::default() };
        let namesakes = Namesakes::default();
        let request = Request {
            options,
            format,
            screen,
            printer: Printer {
                fold,
                namesakes: (fold != Fold::Nowhere).then_some(&namesakes),
                ..Printer::new(self.language())
            },
        };
        let subject = match &phrases[last] {
            Phrase::Definition(definition) => Subject::Definition(definition),
            _ => Subject::Expression(term),
        };
        self.budget.reset_steps();
        match view {
            View::Ast => self.ast(term, &request),
            View::Trace if options.env => self.trace_environments(subject, &request),
            View::Trace => self.trace(subject, &request),
            View::Step => self.step(subject, &request),
            View::Type => self.type_view(subject, &request),
        }
    }

    /// Whether `path` is a file with a language's extension, or one that is being run.
    fn is_program(&self, path: &Path) -> bool {
        path.canonicalize().is_ok_and(|found| {
            Language::of_path(path).is_some() || self.session.loading.contains(&found)
        })
    }

    /// Makes the definitions that come before the expression. For a type they need not run.
    fn prepare(&mut self, view: View, earlier: &[Phrase]) -> Outcome {
        for phrase in earlier {
            match phrase {
                Phrase::Expression(_) => {}
                Phrase::Definition(definition) if view == View::Type => {
                    self.session.workspace().define(definition.clone(), None)
                }
                _ => self
                    .run_phrases(std::slice::from_ref(phrase))
                    .map_err(|halt| halt.diagnostic)?,
            }
        }
        Ok(())
    }

    /// The subject with the definitions put in. Where it has several functions of one name, the
    /// one that the name means now gets the plain name.
    fn closed_term(&mut self, subject: Subject, request: &Request) -> Outcome<Term> {
        let workspace = self.session.workspace();
        let term = workspace.engines.with_definitions(subject.term(), &self.budget)?;
        let Some(namesakes) = request.printer.namesakes else { return Ok(term) };
        let names: FxHashSet<&Name> = term.subterms().filter_map(Term::label).collect();
        for name in names {
            if let Some(value) = workspace.engines.bindings.get(name) {
                let function = workspace.engines.term_of(value, usize::MAX, &self.budget)?;
                namesakes.number(name, &function, &self.budget)?;
            }
        }
        Ok(term)
    }

    fn ast(&mut self, term: &Term, request: &Request) -> Outcome {
        let text = ast::render(
            term,
            self.language(),
            request.format,
            request.options.depth,
            request.screen,
            &self.budget,
        )?;
        self.deliver(&text, request)
    }

    pub(super) fn deliver(&mut self, text: &str, request: &Request) -> Outcome {
        let Some(path) = &request.options.out else { return Ok(self.host.print(text)?) };
        write_file(path, text)?;
        self.notice(&format!("Wrote {}", path.display()))
    }
}
