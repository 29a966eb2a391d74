//! What surrounds an error, from which its hints are worked out.

use std::cell::OnceCell;

use super::proof::Proof;
use crate::language::syntax::{Definition, Phrase, Subject};
use crate::language::term::{Binder, Kind, Name, SourceId, Span, Term};
use crate::program::Analyser;
use crate::render::one_short_line;

pub struct Scene<'a> {
    pub analyser: &'a Analyser<'a>,
    /// The definitions that stand, oldest first, and last the one being made.
    pub definitions: Vec<&'a Definition>,
    /// The expression being run.
    pub expression: Option<&'a Term>,
    /// The text of the first place that was asked about, as it was written.
    written: OnceCell<(SourceId, Vec<Phrase>)>,
}

/// The names around one place.
#[derive(Default)]
pub struct Neighbours<'a> {
    pub in_scope: Vec<&'a Name>,
    /// The definitions that the place lies in, outermost first.
    pub being_defined: Vec<Enclosing<'a>>,
}

pub struct Enclosing<'a> {
    pub binder: &'a Binder,
    pub value: &'a Term,
}

impl<'a> Scene<'a> {
    /// `earlier` are the text's own definitions before `subject`.
    pub fn new(analyser: &'a Analyser, earlier: &'a [Definition], subject: Subject<'a>) -> Self {
        let mut definitions = analyser.known.definitions();
        definitions.extend(earlier);
        let mut expression = None;
        match subject {
            Subject::Definition(definition) => definitions.push(definition),
            Subject::Expression(term) => expression = Some(term),
        }
        Scene { analyser, definitions, expression, written: OnceCell::new() }
    }

    /// The phrases of the text in which `span` lies, later ones too.
    pub fn phrases_round(&self, span: Span) -> &[Phrase] {
        let read = || {
            let Analyser { known, dialect, .. } = *self.analyser;
            known
                .phrases_of(span.source)
                .or_else(|| Some(self.analyser.read_again(span.source, dialect.language)?.phrases))
                .unwrap_or_default()
        };
        let (source, phrases) = self.written.get_or_init(|| (span.source, read()));
        if *source == span.source { phrases } else { &[] }
    }

    /// The means to try a change to the phrase in which `span` lies.
    pub fn proof(&self, span: Span) -> Option<Proof<'_>> {
        let phrases = self.phrases_round(span);
        let whole = phrases
            .iter()
            .filter(|phrase| phrase.term().is_some())
            .map(Phrase::span)
            .find(|phrase| phrase.contains(span));
        // In a command, there is only the expression.
        let phrase =
            whole.or_else(|| self.expression.map(Term::span).filter(|term| term.contains(span)))?;
        Some(Proof::new(self.analyser, phrases, phrase))
    }

    pub(super) fn text(&self, span: Span) -> &'a str {
        self.analyser.sources.slice(span)
    }

    /// The source at `span`, on one short line.
    pub(super) fn quote(&self, span: Span) -> String {
        one_short_line(self.text(span))
    }

    /// The source's terms from a whole phrase down to the smallest that contains `span`.
    pub fn path_to(&self, span: Span) -> Vec<&'a Term> {
        let defined = self.definitions.iter().rev().map(|definition| &definition.value);
        let root =
            self.expression.into_iter().chain(defined).find(|term| term.span().contains(span));
        let inner = |term: &&'a Term| {
            let around =
                term.kind().children().into_iter().filter(|child| child.span().contains(span));
            around.min_by_key(|child| child.span().range().len())
        };
        std::iter::successors(root, inner).collect()
    }

    /// Whether `name` is a parameter of a function around `span`.
    pub fn is_parameter(&self, name: &Name, span: Span) -> bool {
        let binds = |term: &&Term| matches!(term.kind(), Kind::Lambda(parameter, _) if parameter.name() == name && !parameter.is_from_let());
        self.path_to(span).iter().any(binds)
    }

    /// Whether `name` is that of a recursive function around `span`.
    pub fn is_recursion(&self, name: &Name, span: Span) -> bool {
        let binds =
            |term: &&Term| term.kind().as_fixed_point().is_some_and(|(own, _)| own.name() == name);
        self.path_to(span).iter().any(binds)
    }

    pub fn neighbours(&self, span: Span) -> Neighbours<'a> {
        let mut names = Neighbours::default();
        let around =
            self.definitions.iter().filter(|definition| definition.value.span().contains(span));
        names
            .being_defined
            .extend(around.map(|Definition { binder, value, .. }| Enclosing { binder, value }));
        for pair in self.path_to(span).windows(2) {
            let (kind, child) = (pair[0].kind(), pair[1]);
            let index =
                kind.children().iter().position(|other| other.id() == child.id()).unwrap_or(0);
            names.in_scope.extend(kind.binders(index).iter().map(|binder| binder.name()));
            match (kind, index) {
                (Kind::Let(binder, ..), 0) => {
                    names.being_defined.push(Enclosing { binder, value: child })
                }
                (Kind::App(function, _), 1) => {
                    let binders =
                        function.kind().binders(0).iter().filter(|binder| binder.is_from_let());
                    names
                        .being_defined
                        .extend(binders.map(|binder| Enclosing { binder, value: child }));
                }
                _ => {}
            }
        }
        names
    }
}
