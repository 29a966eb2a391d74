//! Everything about one text at once. A broken or ill-typed phrase costs only itself.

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

/// The definitions of the parts so far. With none, it stands for a text that starts afresh.
#[derive(Default)]
pub struct Earlier<'a> {
    definitions: Vec<&'a Definition>,
    defined: FxHashSet<&'a Name>,
    locals: FxHashSet<&'a Name>,
    may_define_anything: bool,
    /// Later ones too, and the source that they were gathered for.
    all: Option<(&'a [Item], SourceId)>,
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
        let (parts, _) = self.all.filter(|(_, own)| *own == source)?;
        let own =
            parts.iter().filter_map(Item::phrase).filter(|phrase| phrase.span().source == source);
        // Next to unparsed text, they are pieces and not the phrases as written.
        own.map(|phrase| (!matches!(phrase, Phrase::Unparsed(_))).then(|| phrase.clone())).collect()
    }
}

struct Survey<'a> {
    analyser: Analyser<'a>,
    whole: Span,
    analysis: Analysis,
    earlier: Earlier<'a>,
    check: Option<TypeCheck>,
    /// The names in unparsed text, which may be bound in the phrases that are really its remainder.
    excused: FxHashSet<&'a Name>,
}

impl<'a> Analyser<'a> {
    /// Warnings are about the text at `whole` alone. Types are inferred if there are rules for them.
    pub fn survey(self, parts: &'a [Item], whole: Span, typing: Option<Discipline>) -> Analysis {
        let (analysis, check, excused) = Default::default();
        let earlier = Earlier { all: Some((parts, whole.source)), ..Earlier::default() };
        let mut survey = Survey { analyser: self, whole, analysis, earlier, check, excused };
        for (index, part) in parts.iter().enumerate() {
            match part {
                Item::Start(predefined) => survey.start(predefined, typing),
                Item::Phrase(Phrase::Unparsed(unparsed)) => survey.unparsed(unparsed),
                Item::Phrase(phrase) => {
                    survey.phrase(phrase, matches!(parts[index + 1..], [Item::EndOfText, _, ..]))
                }
                Item::Shown(phrase) => survey.shown(phrase),
                Item::Unknown => survey.earlier.may_define_anything = true,
                Item::EndOfText => {}
            }
        }
        survey.start(&[], None);
        survey.analysis
    }
}

impl<'a> Survey<'a> {
    fn start(&mut self, predefined: &'a [Definition], typing: Option<Discipline>) {
        self.analysis
            .types
            .extend(self.check.take().and_then(|check| check.parts).unwrap_or_default());
        self.analysis.names.leave_all_scopes();
        self.earlier = Earlier { all: self.earlier.all, ..Earlier::default() };
        predefined.iter().for_each(|definition| self.define(definition));
        if let Some(discipline) = typing {
            let scope = TypeScope::starting_with(predefined, discipline, self.analyser.budget);
            let part = |binder: &Binder| {
                Some(SpanType { span: binder.span(), ty: scope.get(binder.name())?.clone() })
            };
            let parts = predefined.iter().map(|definition| part(&definition.binder)).collect();
            self.check.insert(TypeCheck::new(scope)).parts = parts;
        }
    }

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
        let is_warned = phrase.span().source == self.whole.source && self.warn(phrase);
        if let Some(mut check) = self.check.take() {
            self.type_errors(&mut check, phrase, is_warned);
            if let (Phrase::Expression(chain), true) = (phrase, keeps_chain) {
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
        let stop = self.analyser.resolve(term, &mut self.analysis.names).err();
        self.analysis
            .warnings
            .extend(stop.map(|stop| Diagnostic::from(stop).label(term.span(), "")));
    }

    fn findings(&self) -> usize {
        self.analysis.warnings.len() + self.analysis.type_errors.len()
    }

    fn explainer(&self) -> Analyser<'_> {
        Analyser {
            known: &self.earlier,
            tries_repairs: self.findings() < MAX_EXPLAINED,
            ..self.analyser
        }
    }

    /// Says whether a warning is about an unbound name.
    fn warn(&mut self, phrase: &Phrase) -> bool {
        let mut warnings = self.explainer().name_warnings(phrase, Scrutiny::Everything);
        if let Phrase::Expression(expression) = phrase {
            warnings.extend(self.analyser.assignment(&expression.whole));
        }
        let is_excused =
            |span| self.excused.contains(&Name::new(self.analyser.sources.slice(span)));
        warnings.retain(|warning| !warning.span().is_some_and(is_excused));
        let has_unbound = warnings.iter().any(|warning| warning.code == Code::UnboundName);
        self.analysis.warnings.extend(warnings);
        has_unbound
    }

    /// A chain that has no type is checked again link by link, so that one error hides no other.
    fn type_errors(&mut self, check: &mut TypeCheck, phrase: &Phrase, is_warned: bool) {
        let Some(Err(first)) =
            Subject::of(phrase).map(|whole| self.type_of(check, whole, is_warned))
        else {
            return;
        };
        let count = self.analysis.type_errors.len();
        if let Phrase::Expression(Expression { links, body, .. }) = phrase
            && !links.is_empty()
            && first.as_ref().is_none_or(|error| error.kind == Some(ErrorKind::Type))
        {
            check.locally(|check| {
                for link in links.iter().map(Subject::Definition).chain([Subject::Expression(body)])
                {
                    let error = self.type_of(check, link, is_warned).err().flatten();
                    self.analysis.type_errors.extend(error);
                }
            });
        }
        if self.analysis.type_errors.len() == count {
            self.analysis.type_errors.extend(first);
        }
    }

    /// There is no diagnostic for what only follows from a fault that has one. One slip can have a
    /// thousand such heirs.
    fn type_of(
        &self,
        check: &mut TypeCheck,
        subject: Subject,
        is_warned: bool,
    ) -> Result<Type, Option<Diagnostic>> {
        check.phrase(subject, self.analyser.budget, |error, earlier| {
            let is_in_doubt = self.earlier.may_define_anything || !self.excused.is_empty();
            let is_heir = match error {
                TypeError::Unbound { .. } => is_warned || is_in_doubt,
                TypeError::UsesUntypable { .. } => is_warned || is_in_doubt || self.has_failed(),
                _ => false,
            };
            let explained =
                (!is_heir).then(|| self.explainer().explain_type_error(error, earlier, subject))?;
            // A limit is reached nowhere in particular.
            Some(if explained.labels.is_empty() {
                explained.label(subject.span(), "")
            } else {
                explained
            })
        })
    }

    fn has_failed(&self) -> bool {
        !self.analysis.type_errors.is_empty()
            || self.analysis.warnings.iter().any(|warning| warning.code == Code::UnboundName)
    }
}
