//! All the warnings, type errors, names and types of a text, for `check` and for editors.
//!
//! It goes through the phrases in order. One that does not parse, or has no type, gets a message,
//! and those after it are still analysed.

use rustc_hash::FxHashSet;

use super::errors::MAX_EXPLAINED;
use super::typing::TypeCheck;
use super::warnings::Scrutiny;
use crate::language::syntax::{Definition, Expression, Phrase, Subject, Unparsed};
use crate::language::term::{Binder, Name, SourceId, Span, Term, Type, TypeNode};
use crate::language::types::{Discipline, SpanType, TypeError, TypeScope};
use crate::program::names::Names;
use crate::program::{Analyser, Known};
use crate::render::{Code, Diagnostic, ErrorKind};

/// A piece of a text, or of a text that it loads.
pub enum Item {
    /// The start, or `#clear`, with the predefined names.
    Start(Vec<Definition>),
    Phrase(Phrase),
    /// The phrase before this is its text's last, so its outermost chain stays defined.
    EndOfText,
    /// The argument of a command, which needs a type and defines nothing.
    Shown(Phrase),
    /// A `#load` whose file cannot be read, and so might define anything.
    Unknown,
}

impl Item {
    pub fn phrase(&self) -> Option<&Phrase> {
        if let Item::Phrase(phrase) = self { Some(phrase) } else { None }
    }
}

#[derive(Default)]
pub struct Analysis {
    pub warnings: Vec<Diagnostic>,
    pub type_errors: Vec<Diagnostic>,
    pub names: Names,
    pub types: Vec<SpanType>,
}

/// The definitions of the items so far. With none, it stands for a text that starts afresh.
#[derive(Default)]
pub struct Earlier<'a> {
    definitions: Vec<&'a Definition>,
    defined: FxHashSet<&'a Name>,
    locals: FxHashSet<&'a Name>,
    /// Whether a file could not be loaded, so that no name is known to be unbound.
    may_define_anything: bool,
    document: Option<WholeDocument<'a>>,
}

/// All the items of the text that is being analysed, later ones too.
#[derive(Clone, Copy)]
struct WholeDocument<'a> {
    items: &'a [Item],
    source: SourceId,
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

    fn phrases_of(&self, source: SourceId) -> Option<Vec<Phrase>> {
        let document = self.document.filter(|document| document.source == source)?;
        let mut phrases = Vec::new();
        for phrase in document.items.iter().filter_map(Item::phrase) {
            if phrase.span().source != source {
                continue;
            }
            // Next to unparsed text, the phrases are only pieces of what was written.
            if matches!(phrase, Phrase::Unparsed(_)) {
                return None;
            }
            phrases.push(phrase.clone());
        }
        Some(phrases)
    }
}

struct Survey<'a> {
    analyser: Analyser<'a>,
    whole: Span,
    analysis: Analysis,
    earlier: Earlier<'a>,
    check: Option<TypeCheck>,
    /// The names in unparsed text. It might bind them, so no later use is called unbound.
    excused: FxHashSet<&'a Name>,
}

impl<'a> Analyser<'a> {
    /// Warnings are about the text at `whole` alone. Types are inferred if there are rules for them.
    pub fn survey(self, items: &'a [Item], whole: Span, typing: Option<Discipline>) -> Analysis {
        let document = Some(WholeDocument { items, source: whole.source });
        let mut survey = Survey {
            analyser: self,
            whole,
            analysis: Analysis::default(),
            earlier: Earlier { document, ..Earlier::default() },
            check: None,
            excused: FxHashSet::default(),
        };
        for (index, item) in items.iter().enumerate() {
            match item {
                Item::Start(predefined) => survey.start(predefined, typing),
                Item::Phrase(Phrase::Unparsed(unparsed)) => survey.unparsed(unparsed),
                Item::Phrase(phrase) => {
                    // The `let` chain that ends a loaded file defines names for what follows.
                    let keeps_chain = matches!(items[index + 1..], [Item::EndOfText, _, ..]);
                    survey.phrase(phrase, keeps_chain);
                }
                Item::Shown(phrase) => survey.shown(phrase),
                Item::Unknown => survey.earlier.may_define_anything = true,
                Item::EndOfText => {}
            }
        }
        survey.keep_types();
        survey.analysis
    }
}

impl<'a> Survey<'a> {
    /// Starts again from the predefined names alone.
    fn start(&mut self, predefined: &'a [Definition], typing: Option<Discipline>) {
        self.keep_types();
        self.analysis.names.leave_all_scopes();
        self.earlier = Earlier { document: self.earlier.document, ..Earlier::default() };
        for definition in predefined {
            self.define(definition);
        }
        let Some(discipline) = typing else { return };
        let scope = TypeScope::starting_with(predefined, discipline, self.analyser.budget);
        let part = |binder: &Binder| {
            Some(SpanType { span: binder.span(), ty: scope.get(binder.name())?.clone() })
        };
        let parts = predefined.iter().map(|definition| part(&definition.binder)).collect();
        let mut check = TypeCheck::new(scope);
        check.parts = parts;
        self.check = Some(check);
    }

    /// Ends the current type check, and keeps the types that it found.
    fn keep_types(&mut self) {
        if let Some(parts) = self.check.take().and_then(|check| check.parts) {
            self.analysis.types.extend(parts);
        }
    }

    /// Brings a defined name into scope for the rest of the document.
    fn declare(&mut self, binder: &Binder, definition: Span) {
        let start = if definition.source == self.whole.source {
            definition.end + 1
        } else {
            self.whole.start
        };
        self.analysis.names.declare(binder, Span { start, ..self.whole });
    }

    fn define(&mut self, definition: &'a Definition) {
        self.earlier.definitions.push(definition);
        self.earlier.defined.insert(definition.binder.name());
        self.declare(&definition.binder, definition.span);
    }

    fn unparsed(&mut self, Unparsed { span, names, binder }: &'a Unparsed) {
        self.excused.extend(names);
        let Some(binder) = binder else { return };
        self.declare(binder, *span);
        if let Some(check) = &mut self.check {
            check.assume(binder.name(), Type::leaf(TypeNode::Var(Name::new("'a"))));
        }
    }

    fn phrase(&mut self, phrase: &'a Phrase, keeps_chain: bool) {
        let Some(subject) = Subject::of(phrase) else { return };
        let has_unbound_name = phrase.span().source == self.whole.source && self.warn(phrase);
        if let Some(mut check) = self.check.take() {
            self.type_errors(&mut check, phrase, has_unbound_name);
            if keeps_chain && let Phrase::Expression(chain) = phrase {
                check.keep_links(chain, self.analyser.budget);
            }
            self.check = Some(check);
        }
        match phrase {
            Phrase::Expression(chain) if !keeps_chain => {
                self.resolve(subject.term());
                self.earlier.locals.extend(chain.links.iter().map(|link| link.binder.name()));
            }
            _ => {
                for definition in phrase.definitions() {
                    self.resolve(&definition.value);
                    self.define(definition);
                }
                if let Phrase::Expression(chain) = phrase {
                    self.resolve(&chain.body);
                }
            }
        }
    }

    fn shown(&mut self, phrase: &Phrase) {
        if let Some(mut check) = self.check.take() {
            check.locally(|check| self.type_errors(check, phrase, false));
            self.check = Some(check);
        }
    }

    fn resolve(&mut self, term: &Term) {
        if let Err(stop) = self.analyser.resolve(term, &mut self.analysis.names) {
            self.analysis.warnings.push(Diagnostic::from(stop).label(term.span(), ""));
        }
    }

    fn findings(&self) -> usize {
        self.analysis.warnings.len() + self.analysis.type_errors.len()
    }

    /// An analyser that knows the earlier definitions. Only the first few findings get slow hints.
    fn explainer(&self) -> Analyser<'_> {
        Analyser {
            known: &self.earlier,
            tries_repairs: self.findings() < MAX_EXPLAINED,
            ..self.analyser
        }
    }

    /// Adds the warnings about `phrase`, and says whether one is about an unbound name.
    fn warn(&mut self, phrase: &Phrase) -> bool {
        let mut warnings = self.explainer().name_warnings(phrase, Scrutiny::Everything);
        if let Phrase::Expression(expression) = phrase
            && let Some(warning) = self.analyser.assignment(&expression.whole)
        {
            warnings.push(warning);
        }
        let is_excused =
            |span| self.excused.contains(&Name::new(self.analyser.sources.slice(span)));
        warnings.retain(|warning| !warning.span().is_some_and(is_excused));
        let has_unbound = warnings.iter().any(|warning| warning.code == Code::UnboundName);
        self.analysis.warnings.extend(warnings);
        has_unbound
    }

    /// A chain that has no type is checked again link by link, so that one error hides no other.
    fn type_errors(&mut self, check: &mut TypeCheck, phrase: &Phrase, has_unbound_name: bool) {
        let Some(subject) = Subject::of(phrase) else { return };
        let Err(first) = self.type_of(check, subject, has_unbound_name) else { return };
        if let Phrase::Expression(chain) = phrase
            && !chain.links.is_empty()
            && first.as_ref().is_none_or(|error| error.kind == Some(ErrorKind::Type))
        {
            let count = self.analysis.type_errors.len();
            check.locally(|check| self.type_errors_of_links(check, chain, has_unbound_name));
            if self.analysis.type_errors.len() > count {
                return;
            }
        }
        if let Some(first) = first {
            self.analysis.type_errors.push(first);
        }
    }

    fn type_errors_of_links(
        &mut self,
        check: &mut TypeCheck,
        chain: &Expression,
        has_unbound_name: bool,
    ) {
        let mut subjects: Vec<Subject> = chain.links.iter().map(Subject::Definition).collect();
        subjects.push(Subject::Expression(&chain.body));
        for subject in subjects {
            if let Err(Some(error)) = self.type_of(check, subject, has_unbound_name) {
                self.analysis.type_errors.push(error);
            }
        }
    }

    /// The error is `None` if it only follows from a mistake that has a message already. One
    /// mistake can lead to a thousand such errors.
    fn type_of(
        &self,
        check: &mut TypeCheck,
        subject: Subject,
        has_unbound_name: bool,
    ) -> Result<Type, Option<Diagnostic>> {
        let names_are_in_doubt =
            has_unbound_name || self.earlier.may_define_anything || !self.excused.is_empty();
        check.phrase(subject, self.analyser.budget, |error, earlier| {
            let follows_from_another = match error {
                TypeError::Unbound { .. } => names_are_in_doubt,
                TypeError::UsesUntypable { .. } => names_are_in_doubt || self.has_failed(),
                _ => false,
            };
            if follows_from_another {
                return None;
            }
            let explained = self.explainer().explain_type_error(error, earlier, subject);
            // A limit has no place of its own.
            if explained.labels.is_empty() {
                return Some(explained.label(subject.span(), ""));
            }
            Some(explained)
        })
    }

    fn has_failed(&self) -> bool {
        !self.analysis.type_errors.is_empty()
            || self.analysis.warnings.iter().any(|warning| warning.code == Code::UnboundName)
    }
}
