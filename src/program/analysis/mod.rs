//! What can be said about a text without running it: its errors and warnings, the binder of each
//! name, and the type of each part. Nothing here reads a file or changes a definition.

mod languages;
mod names;
mod repairs;
mod salvage;
mod survey;
mod typing;
mod unbound;
mod warnings;

use repairs::Symptom;
pub use survey::{Analysis, Earlier, Part};
pub use typing::TypeCheck;
pub use warnings::Scrutiny;

use rustc_hash::FxHashSet;

use crate::language::limits::{Budget, MAX_SOURCE_BYTES, Stop};
use crate::language::outcome::{Cause, Fault, Stuck};
use crate::language::syntax::{
    Definition, Dialect, Layout, Program, Sources, Subject, SyntaxError, diagnose, parse,
};
use crate::language::term::{Name, Span, Term};
use crate::language::types::TypeError;
use crate::render::Diagnostic;
use crate::render::messages::{self, Scene};

/// A longer text is not parsed again for the sake of a hint.
const LONGEST_READ_AGAIN: usize = 1 << 20;

/// The definitions made before the text.
pub trait Known {
    /// Oldest first, shadowed ones too.
    fn definitions(&self) -> Vec<&Definition>;

    fn defines(&self, name: &Name) -> bool;

    /// Whether `name` is defined, or could be by something that is not known.
    fn may_define(&self, name: &Name) -> bool {
        self.defines(name)
    }

    /// Whether an earlier expression bound `name` with `in`, so that it did not last.
    fn was_local(&self, name: &Name) -> bool;
}

#[derive(Clone, Copy)]
pub struct Analyser<'a> {
    pub sources: &'a Sources,
    pub dialect: Dialect,
    pub known: &'a dyn Known,
    pub budget: &'a Budget,
    /// Whether to look for the hints that take a search.
    pub tries_repairs: bool,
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
        let language = self.dialect.language;
        let describe = |error: &SyntaxError| {
            let repair =
                diagnose(error, self.sources.text(error.span.source), language, self.budget);
            messages::syntax_error(error, repair, self.sources, language)
        };
        program.errors.iter().map(describe).collect()
    }

    pub fn explain_fault(&self, fault: &Fault, subject: Subject) -> Diagnostic {
        let scene = self.scene(&[], subject);
        let diagnostic = messages::fault(fault, &scene);
        let span = fault.term.as_ref().map_or(Span::NOWHERE, |term| term.span());
        let places: Vec<Span> = fault.calls.iter().map(|call| call.site).chain([span]).collect();
        if let Some(hint) = scene.run_on_hint(&places)
            && matches!(fault.cause, Cause::Stuck(_))
        {
            return Diagnostic { hints: vec![hint], ..diagnostic };
        }
        let symptom = match &fault.cause {
            Cause::Stuck(Stuck::Unbound(name)) => {
                return self.with_unbound_hint(diagnostic, name, span, &scene);
            }
            Cause::Stuck(Stuck::Operand { .. }) => Symptom::Stuck,
            Cause::Stopped(
                Stop::Depth(_)
                | Stop::Steps(_)
                | Stop::Stack(_)
                | Stop::Levels(_)
                | Stop::Memory(_),
            ) => Symptom::Endless,
            Cause::Stuck(Stuck::DivisionByZero) | Cause::Stopped(_) => return diagnostic,
        };
        self.with_repair(diagnostic, symptom, &places, self.known.definitions(), subject)
    }

    /// `earlier` are the text's own definitions before `subject`.
    pub fn explain_type_error(
        &self,
        error: &TypeError,
        earlier: &[Definition],
        subject: Subject,
    ) -> Diagnostic {
        let scene = self.scene(earlier, subject);
        let diagnostic = messages::type_error(error, &scene);
        match error.root_cause() {
            TypeError::Unbound { name, span } if self.tries_repairs => {
                self.with_unbound_hint(diagnostic, name, *span, &scene)
            }
            TypeError::Mismatch(mismatch) => {
                let places = [mismatch.expected.span, mismatch.found.span];
                if let Some(hint) = scene.run_on_hint(&places[1..]) {
                    return Diagnostic { hints: vec![hint], ..diagnostic };
                }
                let definitions = self.known.definitions().into_iter().chain(earlier).collect();
                self.with_repair(diagnostic, Symptom::IllTyped, &places, definitions, subject)
            }
            _ => diagnostic,
        }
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

/// Those of `all`, which are in the order made, that `term` uses directly or through others.
pub fn needed<'a, T>(all: &'a [T], definition: fn(&T) -> &Definition, term: &Term) -> Vec<&'a T> {
    let mut wanted: FxHashSet<Name> = term.free_variables().iter().cloned().collect();
    let mut needed = Vec::new();
    for item in all.iter().rev() {
        if wanted.remove(definition(item).binder.name()) {
            wanted.extend(definition(item).value.free_variables().iter().cloned());
            needed.push(item);
        }
    }
    needed.reverse();
    needed
}
