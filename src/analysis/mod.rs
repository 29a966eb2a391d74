//! What can be said about a text without running it: its errors and warnings, the binder of each
//! name, and the type of each part. Nothing here reads a file or changes a definition.

mod languages;
#[cfg_attr(not(test), expect(dead_code))]
mod names;
mod survey;
mod typing;

pub use typing::TypeCheck;

use crate::limits::{Budget, MAX_SOURCE_BYTES, Stop};
use crate::outcome::Fault;
use crate::render::Diagnostic;
use crate::render::messages::{self, Scene};
use crate::syntax::{Definition, Dialect, Layout, Phrase, Program, Sources, SyntaxError, parse};
use crate::term::{Annotation, Name, Span, Term};
use crate::types::TypeError;

/// The definitions made before the text.
pub trait Known {
    /// Oldest first, shadowed ones too.
    fn definitions(&self) -> Vec<&Definition>;

    fn defines(&self, name: &Name) -> bool;
}

/// The phrase that a question is about.
#[derive(Clone, Copy)]
pub enum Subject<'a> {
    Definition(&'a Definition),
    Expression(&'a Term),
}

impl<'a> Subject<'a> {
    /// A command is no subject.
    pub fn of(phrase: &'a Phrase) -> Option<Self> {
        match phrase {
            Phrase::Definition(definition) => Some(Subject::Definition(definition)),
            Phrase::Expression(expression) => Some(Subject::Expression(&expression.whole)),
            Phrase::Command(_) => None,
        }
    }

    pub fn term(self) -> &'a Term {
        match self {
            Subject::Definition(definition) => &definition.value,
            Subject::Expression(term) => term,
        }
    }

    /// The type that a definition says it has.
    pub fn annotation(self) -> Option<&'a Annotation> {
        match self {
            Subject::Definition(definition) => definition.binder.annotation(),
            Subject::Expression(_) => None,
        }
    }
}

#[derive(Clone, Copy)]
pub struct Analyser<'a> {
    pub sources: &'a Sources,
    pub dialect: Dialect,
    pub known: &'a dyn Known,
    pub budget: &'a Budget,
}

impl<'a> Analyser<'a> {
    pub fn parse(&self, text: Span, layout: Layout) -> Program {
        if text.range().len() > MAX_SOURCE_BYTES {
            let error = SyntaxError::stopped(Stop::SourceSize, Span::NOWHERE);
            return Program { errors: vec![error], ..Program::default() };
        }
        let source = self.sources.text(text.source);
        parse(source, text.range(), text.source, self.dialect, layout, self.budget)
    }

    pub fn syntax_errors(&self, program: &Program) -> Vec<Diagnostic> {
        let describe = |error| messages::syntax_error(error, self.sources, self.dialect.language);
        program.errors.iter().map(describe).collect()
    }

    /// The warning for a `::` that is not read as the manual says.
    pub fn loose_cons(&self, program: &Program) -> Option<Diagnostic> {
        Some(messages::loose_cons(program.loose_cons.as_ref()?, self.dialect.language))
    }

    /// The warning for a definition that mentions its own name, which nothing binds.
    pub fn self_reference(&self, definition: &Definition) -> Option<Diagnostic> {
        let name = definition.binder.name();
        (definition.value.free_variables().contains(name) && !self.known.defines(name))
            .then(|| messages::self_reference(definition, self.dialect.language))
    }

    pub fn explain_fault(&self, fault: &Fault, subject: Subject) -> Diagnostic {
        messages::fault(fault, &self.scene(&[], subject))
    }

    /// `earlier` are the text's own definitions before `subject`.
    pub fn explain_type_error(
        &self,
        error: &TypeError,
        earlier: &[Definition],
        subject: Subject,
    ) -> Diagnostic {
        messages::type_error(error, &self.scene(earlier, subject))
    }

    fn scene<'s>(&'s self, earlier: &'s [Definition], subject: Subject<'s>) -> Scene<'s> {
        let mut definitions = self.known.definitions();
        definitions.extend(earlier);
        let mut expression = None;
        match subject {
            Subject::Definition(definition) => definitions.push(definition),
            Subject::Expression(term) => expression = Some(term),
        }
        Scene { sources: self.sources, dialect: self.dialect, definitions, expression }
    }
}
