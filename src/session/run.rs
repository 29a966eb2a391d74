//! Running programs: parse, check types if that is asked for, evaluate, show.

use std::borrow::Cow;

use super::engines::Computed;
use super::{Job, Outcome};
use crate::limits::{MAX_SOURCE_BYTES, Stop};
use crate::outcome::Fault;
use crate::render::messages::{self, Scene};
use crate::render::{Diagnostic, ErrorKind};
use crate::syntax::{Definition, Expression, Language, Layout, Phrase, Program, parse};
use crate::term::{Annotation, Binder, Name, Span, Term, Type};
use crate::types::{TypeError, TypeScope};

/// The name of the last value at the prompt.
const IT: &str = "it";

/// Who gets the results, which decides what is printed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Audience {
    /// A person's input: definitions echo, and values become `it`.
    Prompt,
    /// A file that a person loads.
    Loader,
    /// A program run from the command line: values alone.
    Script,
    /// A program given to the library, which may have no commands.
    Embedder,
    /// A program run for its definitions, or to be tested.
    Nobody,
}

impl Audience {
    pub fn is_at_prompt(self) -> bool {
        matches!(self, Audience::Prompt | Audience::Loader)
    }
}

/// The phrase that an error lies in.
#[derive(Clone, Copy)]
pub enum Subject<'a> {
    Definition(&'a Definition),
    Expression(&'a Term),
}

impl<'a> Subject<'a> {
    pub fn term(self) -> &'a Term {
        match self {
            Subject::Definition(definition) => &definition.value,
            Subject::Expression(term) => term,
        }
    }
}

/// A failed phrase of a program.
pub struct Halt {
    pub diagnostic: Diagnostic,
    /// The phrase, or the link of a chain, that failed. It is nowhere if nothing had run yet.
    pub at: Span,
}

impl From<Diagnostic> for Halt {
    fn from(diagnostic: Diagnostic) -> Halt {
        Halt { diagnostic, at: Span::NOWHERE }
    }
}

impl Job<'_> {
    pub(super) fn read(&self, text: Span, layout: Layout) -> Program {
        let source = self.session.sources.text(text.source);
        parse(source, text.range(), text.source, self.session.options.dialect, layout, &self.budget)
    }

    /// Parses a text. All its errors but the last are reported here, and that one is returned.
    pub(super) fn phrases(&mut self, text: Span) -> Outcome<Vec<Phrase>> {
        if text.range().len() > MAX_SOURCE_BYTES {
            return Err(Stop::SourceSize.into());
        }
        let program = self.read(text, Layout::File);
        let describe =
            |error| messages::syntax_error(error, &self.session.sources, self.language());
        let mut errors: Vec<Diagnostic> = program.errors.iter().map(describe).collect();
        if let Some(last) = errors.pop() {
            errors.iter().for_each(|error| self.report(error));
            return Err(last);
        }
        if let Some(chain) = &program.loose_cons {
            self.report(&messages::loose_cons(chain, self.language()));
        }
        Ok(program.phrases)
    }

    /// Runs phrases in order, up to the first that fails.
    pub(super) fn run_phrases(&mut self, phrases: &[Phrase]) -> Result<(), Halt> {
        let is_command = |phrase: &Phrase| matches!(phrase, Phrase::Command(_));
        let mut left = phrases.iter().filter(|phrase| !is_command(phrase)).count();
        // A command can bring definitions, so types are checked as far as the next one.
        for stretch in phrases.split_inclusive(is_command) {
            let types = self.check_types(stretch)?;
            for (phrase, ty) in stretch.iter().zip(types) {
                left -= usize::from(!is_command(phrase));
                let ty = ty.filter(|_| self.session.options.typed && self.audience.is_at_prompt());
                self.run_phrase(phrase, ty.as_ref(), left == 0)?;
            }
        }
        Ok(())
    }

    fn run_phrase(
        &mut self,
        phrase: &Phrase,
        ty: Option<&Type>,
        is_last: bool,
    ) -> Result<(), Halt> {
        let at = |at: Span| move |diagnostic| Halt { diagnostic, at };
        self.budget.reset_steps();
        match phrase {
            Phrase::Command(line) => self.command(*line).map_err(at(*line)),
            Phrase::Definition(definition) => {
                let Definition { binder, value, .. } = definition;
                // Nothing after it will call it and fail, so this is the one chance to say so.
                let is_blind = is_last
                    && value.free_variables().contains(binder.name())
                    && self.session.workspace().engines.bindings.get(binder.name()).is_none();
                let value = self.define(definition)?;
                if is_blind {
                    self.report(&messages::self_reference(definition, self.language()));
                }
                if self.audience == Audience::Prompt {
                    self.echo(definition.binder.name(), &value, ty)?;
                }
                Ok(())
            }
            Phrase::Expression(expression) => {
                let keeps_chain =
                    is_last && !matches!(self.audience, Audience::Prompt | Audience::Embedder);
                let value = self.evaluate(expression, keeps_chain)?;
                self.show_value(&value, ty).map_err(at(expression.body.span()))?;
                if self.audience.is_at_prompt() {
                    // A kept chain is in the history already, and `it` comes after it.
                    let term = if keeps_chain { &expression.body } else { &expression.whole };
                    self.define_it(term, value);
                }
                Ok(())
            }
        }
    }

    pub(super) fn define_it(&mut self, term: &Term, value: Computed) {
        let it = Definition {
            binder: Binder::new(Name::new(IT), None),
            value: term.clone(),
            span: term.span(),
        };
        self.session.workspace().define_it(it, value);
    }

    pub(super) fn define(&mut self, definition: &Definition) -> Result<Computed, Halt> {
        let value = self.compute(&definition.value, Some(definition.binder.name()));
        let value = value.map_err(|fault| Halt {
            diagnostic: self.explain(&fault, Subject::Definition(definition)),
            at: definition.span,
        })?;
        self.session.workspace().define(definition.clone(), Some(value.clone()));
        Ok(value)
    }

    /// Evaluates an expression. Its outermost chain runs as definitions, which may then be kept.
    pub(super) fn evaluate(
        &mut self,
        expression: &Expression,
        keeps_chain: bool,
    ) -> Result<Computed, Halt> {
        let body = &expression.body;
        let links =
            if keeps_chain { self.links_to_keep(expression) } else { Cow::from(&expression.links) };
        let before =
            (!keeps_chain && !links.is_empty()).then(|| self.session.workspace().checkpoint());
        let value = links.iter().try_for_each(|link| self.define(link).map(drop)).and_then(|()| {
            let value = self.compute(body, None);
            value.map_err(|fault| Halt {
                diagnostic: self.explain(&fault, Subject::Expression(body)),
                at: body.span(),
            })
        });
        if let Some(before) = before {
            self.session.workspace().restore(before);
        }
        value
    }

    /// In `typed`, a later link can decide what an earlier one's `=` compares. Kept by itself, that
    /// link needs the decision as an annotation.
    fn links_to_keep<'e>(
        &mut self,
        Expression { whole, links, .. }: &'e Expression,
    ) -> Cow<'e, [Definition]> {
        let mut links = Cow::from(links);
        let scope = (self.language() == Language::Typed && !links.is_empty())
            .then(|| self.type_scope().ok())
            .flatten();
        for (index, ty) in scope
            .and_then(|scope| scope.undecided_links(whole, &self.budget).ok())
            .unwrap_or_default()
        {
            if let Some(link) = links.to_mut().get_mut(index) {
                link.binder = Binder::new(
                    link.binder.name().clone(),
                    Some(Annotation { ty, span: link.span }),
                );
            }
        }
        links
    }

    fn compute(&mut self, term: &Term, name: Option<&Name>) -> Result<Computed, Fault> {
        let engine = self.session.options.engine;
        self.session.workspace().engines.evaluate(term, name, engine, &self.budget)
    }

    /// The type of each phrase, where types are checked before running.
    pub(super) fn check_types(&mut self, phrases: &[Phrase]) -> Outcome<Vec<Option<Type>>> {
        let is_checked = match self.language() {
            Language::Typed => true,
            // Someone who switches to it at the prompt should not have to switch types off.
            Language::Untyped if self.audience.is_at_prompt() => false,
            _ => self.session.options.typed,
        };
        if !is_checked {
            return Ok(vec![None; phrases.len()]);
        }
        let mut scope = self.type_scope()?;
        let mut earlier = Vec::new();
        let check = |phrase| match phrase {
            &Phrase::Command(_) => Ok(None),
            Phrase::Expression(Expression { whole, .. }) => {
                let ty = scope.infer(whole, None, &self.budget);
                let ty = ty.map_err(|error| self.explain_type(&error, &earlier, Some(whole)))?;
                if self.audience.is_at_prompt() {
                    scope.define(&Name::new(IT), Ok(ty.clone()));
                }
                Ok(Some(ty))
            }
            Phrase::Definition(definition @ Definition { binder, value, .. }) => {
                earlier.push(definition);
                let ty = scope.infer(value, binder.annotation(), &self.budget);
                let ty = ty.map_err(|error| self.explain_type(&error, &earlier, None))?;
                scope.define(binder.name(), Ok(ty.clone()));
                Ok(Some(ty))
            }
        };
        phrases.iter().map(check).collect()
    }

    pub(super) fn type_scope(&mut self) -> Outcome<TypeScope> {
        if self.language() == Language::Untyped {
            let hint = "leave types off for it, or use the language `typed`";
            return Err(Diagnostic::error(
                ErrorKind::Usage,
                "The language untyped has no type system",
            )
            .hint(hint));
        }
        Ok(self.session.workspace().types(&self.budget)?)
    }

    /// `pending` are definitions that come before the fault, or hold it, and have not run.
    fn scene<'s>(&'s self, pending: &[&'s Definition], expression: Option<&'s Term>) -> Scene<'s> {
        let workspace = self.session.workspaces.get(&self.language());
        let standing = workspace.into_iter().flat_map(|workspace| {
            workspace
                .predefined()
                .iter()
                .chain(workspace.history.iter().map(|entry| &entry.definition))
        });
        let definitions = standing.chain(pending.iter().copied()).collect();
        Scene {
            sources: &self.session.sources,
            dialect: self.session.options.dialect,
            definitions,
            expression,
        }
    }

    pub(super) fn explain(&self, fault: &Fault, subject: Subject) -> Diagnostic {
        match subject {
            Subject::Definition(definition) => {
                messages::fault(fault, &self.scene(&[definition], None))
            }
            Subject::Expression(term) => messages::fault(fault, &self.scene(&[], Some(term))),
        }
    }

    pub(super) fn explain_type(
        &self,
        error: &TypeError,
        pending: &[&Definition],
        expression: Option<&Term>,
    ) -> Diagnostic {
        messages::type_error(error, &self.scene(pending, expression))
    }
}
