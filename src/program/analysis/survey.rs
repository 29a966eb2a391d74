//! Everything about one text at once. A broken or ill-typed phrase costs only itself.

use rustc_hash::FxHashSet;

use super::names::Names;
use super::salvage::Wreck;
use super::typing::TypeCheck;
use super::typing::Untyped;
use super::warnings::Scrutiny;
use crate::language::syntax::{Definition, Phrase, Subject};
use crate::language::term::{Name, Span, Type, TypeNode};
use crate::language::types::{SpanType, TypeScope};
use crate::program::{Analyser, Known};
use crate::render::{Diagnostic, ErrorKind};

/// Hints take time, so only so many diagnostics get those that come from a search.
const MAX_EXPLAINED: usize = 20;

/// A piece of a text, or of a text that it loads.
pub enum Part {
    Phrase(Phrase),
    Wreck(Wreck),
    /// A `#load` whose file cannot be read, and so might define anything.
    Unknown,
    /// `#clear`
    Reset,
}

#[derive(Default)]
pub struct Analysis {
    pub warnings: Vec<Diagnostic>,
    pub type_errors: Vec<Diagnostic>,
    pub names: Names,
    pub types: Vec<SpanType>,
}

/// The definitions of the parts so far. With none, it stands for a text that starts afresh.
#[derive(Default)]
pub struct Earlier<'a> {
    definitions: Vec<&'a Definition>,
    defined: FxHashSet<&'a Name>,
    locals: FxHashSet<&'a Name>,
    may_define_anything: bool,
}

impl Known for Earlier<'_> {
    fn definitions(&self) -> Vec<&Definition> {
        self.definitions.clone()
    }

    fn defines(&self, name: &Name) -> bool {
        self.defined.contains(name)
    }

    fn was_local(&self, name: &Name) -> bool {
        self.locals.contains(name)
    }

    fn may_define(&self, name: &Name) -> bool {
        self.may_define_anything || self.defines(name)
    }
}

impl Analyser<'_> {
    /// Warnings are about the text at `whole` alone. Types are inferred if there is a scope for them.
    pub fn survey(&self, parts: &[Part], whole: Span, types: Option<TypeScope>) -> Analysis {
        let (mut analysis, mut earlier) = (Analysis::default(), Earlier::default());
        let mut check = types.clone().map(TypeCheck::with_parts);
        // The names of a wreck, which may be bound in the phrases that are really its remainder.
        let mut excused = FxHashSet::<&Name>::default();
        let from_here = |span: Span| {
            if span.source == whole.source { Span { start: span.end + 1, ..whole } } else { whole }
        };
        for part in parts {
            match part {
                Part::Unknown => earlier.may_define_anything = true,
                Part::Reset => {
                    earlier = Earlier::default();
                    analysis.names.leave_all_scopes();
                    analysis.types.extend(check.and_then(|check| check.parts).unwrap_or_default());
                    check = types.clone().map(TypeCheck::with_parts);
                }
                Part::Wreck(Wreck { span, names, binder }) => {
                    excused.extend(names);
                    let Some(binder) = binder else { continue };
                    analysis.names.declare(binder, from_here(*span));
                    let any = Type::leaf(TypeNode::Var(Name::new("'a")));
                    check.iter_mut().for_each(|check| check.assume(binder.name(), any.clone()));
                }
                Part::Phrase(phrase) => {
                    let Some(subject) = Subject::of(phrase) else { continue };
                    let count = analysis.warnings.len() + analysis.type_errors.len();
                    let analyser =
                        Analyser { known: &earlier, tries_repairs: count < MAX_EXPLAINED, ..*self };
                    let is_news = |found: &Diagnostic| {
                        let is_excused =
                            |span| excused.contains(&Name::new(self.sources.slice(span)));
                        excused.is_empty() || !found.span().is_some_and(is_excused)
                    };
                    if phrase.span().source == whole.source {
                        analysis
                            .warnings
                            .extend(analyser.all_warnings(phrase).into_iter().filter(is_news));
                    }
                    let stop = analysis.names.resolve(subject.term(), self).err();
                    analysis
                        .warnings
                        .extend(stop.map(|stop| Diagnostic::from(stop).label(phrase.span(), "")));
                    if let Some(check) = &mut check {
                        let errors = type_errors(check, phrase, subject, &analyser);
                        let own = errors.into_iter().filter(|error| !error.is_inherited);
                        analysis
                            .type_errors
                            .extend(own.map(|error| with_a_place(error.diagnostic, phrase)));
                    }
                    if let Subject::Definition(definition) = subject {
                        earlier.definitions.push(definition);
                        earlier.defined.insert(definition.binder.name());
                        analysis.names.declare(&definition.binder, from_here(definition.span));
                    } else {
                        earlier
                            .locals
                            .extend(phrase.definitions().iter().map(|own| own.binder.name()));
                    }
                }
            }
        }
        analysis.types.extend(check.and_then(|check| check.parts).unwrap_or_default());
        analysis
    }

    fn all_warnings(&self, phrase: &Phrase) -> Vec<Diagnostic> {
        let mut warnings = self.name_warnings(phrase, Scrutiny::Everything);
        if let Phrase::Expression(expression) = phrase {
            warnings.extend(self.assignment(&expression.whole));
        }
        warnings
    }
}

/// A chain that has no type is checked again link by link, so that one error hides no other.
fn type_errors(
    check: &mut TypeCheck,
    phrase: &Phrase,
    subject: Subject,
    analyser: &Analyser,
) -> Vec<Untyped> {
    let Err(error) = check.phrase(subject, analyser) else { return Vec::new() };
    let Phrase::Expression(expression) = phrase else { return vec![error] };
    if expression.links.is_empty() || error.diagnostic.kind != Some(ErrorKind::Type) {
        return vec![error];
    }
    let subjects = expression.links.iter().map(Subject::Definition);
    let mut errors = check.locally(|check| {
        let mut errors = Vec::new();
        for subject in subjects.chain([Subject::Expression(&expression.body)]) {
            let analyser = Analyser { tries_repairs: errors.len() < MAX_EXPLAINED, ..*analyser };
            errors.extend(check.phrase(subject, &analyser).err().filter(|own| !own.is_inherited));
        }
        errors
    });
    if errors.is_empty() {
        errors.push(error);
    }
    errors
}

/// A limit is reached nowhere in particular.
fn with_a_place(error: Diagnostic, phrase: &Phrase) -> Diagnostic {
    if error.labels.is_empty() { error.label(phrase.span(), "") } else { error }
}
