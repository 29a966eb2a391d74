//! Evaluating definitions and expressions, and checking their types. Nothing is printed here.

use std::borrow::Cow;
use std::cell::RefCell;

use super::debugging::Failure;
use super::engines::Computed;
use super::workspace::Workspace;
use crate::language::limits::{Budget, Stop};
use crate::language::syntax::{Definition, Expression, Language, Phrase, Sources, Subject};
use crate::language::term::{Binder, Name, Term, Type};
use crate::language::types::{Discipline, TypeScope};
use crate::program::Analyser;
use crate::program::analysis::TypeCheck;
use crate::program::options::Options;
use crate::program::reading::PhraseError;
use crate::render::{Reply, messages};

/// The name of the last value at the prompt.
pub const IT: &str = "it";

pub struct Runner<'a> {
    pub workspace: &'a mut Workspace,
    pub sources: &'a Sources,
    pub options: Options,
    pub budget: &'a Budget,
    /// Where a run that fails is kept for `:debug`, if it is to be kept.
    pub last_failure: Option<&'a RefCell<Option<Failure>>>,
}

/// What stays defined after an expression.
#[derive(Clone, Copy, Default)]
pub struct Keep {
    /// Its outermost `let`/`fun` chain.
    pub chain: bool,
    /// Its value, as `it`.
    pub it: bool,
}

impl Runner<'_> {
    pub fn language(&self) -> Language {
        self.options.dialect.language
    }

    pub fn analyser(&self) -> Analyser<'_> {
        Analyser::new(self.sources, &self.options, self.workspace, self.budget)
    }

    /// A value as a term, with `…` after about `max_parts` of it.
    pub fn term_of(&self, value: &Computed, max_parts: usize) -> Result<Term, Stop> {
        self.workspace.engines.term_of(value, max_parts, self.budget)
    }

    pub fn define(&mut self, definition: &Definition) -> Result<Computed, PhraseError> {
        let value = self.compute(Subject::Definition(definition))?;
        self.workspace.define(definition.clone(), Some(value.clone()));
        if !definition.value.is_function()
            && let Some(entry) = self.workspace.history.last_mut()
        {
            entry.setting = self.options.lenient_setting();
        }
        Ok(value)
    }

    /// Evaluates an expression. The links of its outermost `let` chain run as definitions, which
    /// are forgotten afterwards unless `keep` asks for them.
    pub fn evaluate(
        &mut self,
        expression: &Expression,
        keep: Keep,
    ) -> Result<Computed, PhraseError> {
        let body = &expression.body;
        let value = if keep.chain {
            let links = self.links_to_keep(expression);
            self.evaluate_chain(&links, body)?
        } else {
            self.evaluate_chain_locally(&expression.links, body)?
        };
        if keep.it {
            // A kept chain is in the history already, and `it` comes after it.
            let term = if keep.chain { body } else { &expression.whole };
            let binder = Binder::new(Name::new(IT), None);
            let it = Definition { binder, value: term.clone(), span: term.span() };
            self.workspace.define_it(it, value.clone());
        }
        Ok(value)
    }

    fn evaluate_chain(
        &mut self,
        links: &[Definition],
        body: &Term,
    ) -> Result<Computed, PhraseError> {
        for link in links {
            self.define(link)?;
        }
        self.compute(Subject::Expression(body))
    }

    fn evaluate_chain_locally(
        &mut self,
        links: &[Definition],
        body: &Term,
    ) -> Result<Computed, PhraseError> {
        if links.is_empty() {
            return self.compute(Subject::Expression(body));
        }
        let before = self.workspace.checkpoint();
        let outcome = self.evaluate_chain(links, body);
        self.workspace.locals.extend(links.iter().map(|link| link.binder.name().clone()));
        self.workspace.restore(before);
        outcome
    }

    fn compute(&mut self, subject: Subject) -> Result<Computed, PhraseError> {
        let name = match subject {
            Subject::Definition(definition) => Some(definition.binder.name()),
            Subject::Expression(_) => None,
        };
        let engines = &mut self.workspace.engines;
        let value = engines.evaluate(subject.term(), name, &self.options, self.budget);
        value.map_err(|fault| PhraseError {
            diagnostic: self.explain(&fault, subject),
            at: subject.span(),
        })
    }

    /// The links of `expression` as definitions. In `typed`, some need an annotation to stand alone.
    pub fn links_to_keep<'e>(&mut self, expression: &'e Expression) -> Cow<'e, [Definition]> {
        if self.language() == Language::Typed
            && !expression.links.is_empty()
            && let Ok(scope) = self.type_scope()
        {
            return Cow::Owned(scope.links_to_keep(expression, self.budget));
        }
        Cow::Borrowed(&expression.links)
    }

    /// The type of each phrase, where types are checked before running.
    pub fn check_types(&mut self, phrases: &[&Phrase], binds_it: bool) -> Reply<Vec<Option<Type>>> {
        let is_checked = match self.language() {
            Language::Typed => true,
            // Someone who switches to it at the prompt should not have to switch types off.
            Language::Untyped if binds_it => false,
            _ => self.options.typed,
        };
        if !is_checked {
            return Ok(vec![None; phrases.len()]);
        }
        let mut check = TypeCheck::new(self.type_scope()?);
        let mut types = Vec::new();
        for phrase in phrases {
            let Some(subject) = Subject::of(phrase) else {
                types.push(None);
                continue;
            };
            let ty = check.phrase(subject, self.budget, |error, earlier| {
                self.analyser().explain_type_error(error, earlier, subject)
            })?;
            if binds_it && matches!(subject, Subject::Expression(_)) {
                check.assume(&Name::new(IT), ty.clone());
            }
            types.push(Some(ty));
        }
        Ok(types)
    }

    /// The types of the definitions so far.
    pub fn type_scope(&mut self) -> Reply<TypeScope> {
        if self.language() == Language::Untyped {
            return Err(messages::commands::no_type_system());
        }
        if self.language() == Language::K && self.options.typing == Discipline::Annotated {
            return Err(messages::verdicts::no_annotations(Language::K));
        }
        Ok(self.workspace.types(self.options.typing, self.budget)?)
    }
}
