//! The program around an error, and the questions that hints ask about it.

use std::cell::OnceCell;

use super::repair::RepairChecker;
use crate::language::syntax::{Definition, Language, Phrase, Subject};
use crate::language::term::{Binder, Kind, Name, SourceId, Span, Term};
use crate::program::Analyser;
use crate::render::one_short_line;

/// How many definitions or phrases can be copied or compared in one step of a search.
const ITEMS_PER_STEP: usize = 8;

/// The phrase that failed, and the definitions that it could use.
pub struct ErrorContext<'a> {
    pub analyser: &'a Analyser<'a>,
    pub subject: Subject<'a>,
    /// The definitions made so far, oldest first. If the subject is a definition, it is the last.
    pub definitions: Vec<&'a Definition>,
    /// The phrases of the first source that a hint asked about.
    parsed: OnceCell<(SourceId, Vec<Phrase>)>,
}

/// The names around one place in the program.
#[derive(Default)]
pub struct Scope<'a> {
    /// The parameters and local names that can be used there.
    pub locals: Vec<&'a Name>,
    /// The definitions that the place lies in, outermost first.
    pub enclosing: Vec<EnclosingDefinition<'a>>,
}

pub struct EnclosingDefinition<'a> {
    pub binder: &'a Binder,
    pub value: &'a Term,
}

impl<'a> ErrorContext<'a> {
    /// `earlier` are the text's own definitions before `subject`.
    pub fn new(analyser: &'a Analyser, earlier: &'a [Definition], subject: Subject<'a>) -> Self {
        let mut definitions = analyser.known.definitions();
        definitions.extend(earlier);
        if let Subject::Definition(definition) = subject {
            definitions.push(definition);
        }
        analyser.charge(definitions.len() / ITEMS_PER_STEP);
        ErrorContext { analyser, subject, definitions, parsed: OnceCell::new() }
    }

    pub fn language(&self) -> Language {
        self.analyser.dialect.language
    }

    /// The subject, if it is an expression.
    pub fn expression(&self) -> Option<&'a Term> {
        match self.subject {
            Subject::Definition(_) => None,
            Subject::Expression(term) => Some(term),
        }
    }

    /// The definitions made before the subject, oldest first.
    pub fn earlier_definitions(&self) -> &[&'a Definition] {
        match self.subject {
            Subject::Definition(_) => &self.definitions[..self.definitions.len() - 1],
            Subject::Expression(_) => &self.definitions,
        }
    }

    pub fn latest_definition(&self, name: &Name) -> Option<&'a Definition> {
        self.definitions.iter().copied().rfind(|definition| definition.binder.name() == name)
    }

    /// All the phrases of `source` as they were written, including those after the subject.
    /// Only one source is parsed for one error, and any other has no phrases.
    pub fn phrases_of(&self, source: SourceId) -> &[Phrase] {
        let (parsed_source, phrases) = self.parsed.get_or_init(|| (source, self.parse(source)));
        if *parsed_source == source { phrases } else { &[] }
    }

    fn parse(&self, source: SourceId) -> Vec<Phrase> {
        if let Some(phrases) = self.analyser.known.phrases_of(source) {
            self.analyser.charge(phrases.len());
            return phrases;
        }
        match self.analyser.reparse(source, self.language()) {
            Some(program) => program.phrases,
            None => Vec::new(),
        }
    }

    /// A checker for repairs of the phrase in which `span` lies.
    pub fn checker_at(&self, span: Span) -> Option<RepairChecker<'_>> {
        let phrases = self.phrases_of(span.source);
        let holds_span = |phrase: &&Phrase| phrase.term().is_some() && phrase.span().contains(span);
        let phrase = match phrases.iter().find(holds_span) {
            Some(phrase) => phrase.span(),
            // The argument of a command is an expression, but no phrase.
            None => self.expression()?.span(),
        };
        if !phrase.contains(span) {
            return None;
        }
        Some(RepairChecker::for_phrase(self.analyser, phrases, phrase))
    }

    pub fn text(&self, span: Span) -> &'a str {
        self.analyser.sources.slice(span)
    }

    /// The whole text of the source in which `span` lies.
    pub fn source_text(&self, span: Span) -> &'a str {
        self.analyser.sources.text(span.source)
    }

    /// The text from the start of the source up to `span`.
    pub fn text_before(&self, span: Span) -> &'a str {
        self.text(Span { start: 0, end: span.start, ..span })
    }

    /// The text at `span`, on one short line.
    pub fn quote(&self, span: Span) -> String {
        one_short_line(self.text(span))
    }

    /// The terms from a whole phrase down to the smallest one that contains `span`.
    pub fn path_to(&self, span: Span) -> Vec<&'a Term> {
        let mut path = Vec::new();
        let mut next = self.phrase_around(span);
        while let Some(term) = next {
            path.push(term);
            let children = term.kind().children();
            let around = children.into_iter().filter(|child| child.span().contains(span));
            next = around.min_by_key(|child| child.span().range().len());
        }
        self.analyser.charge(path.len());
        path
    }

    fn phrase_around(&self, span: Span) -> Option<&'a Term> {
        if let Some(expression) = self.expression()
            && expression.span().contains(span)
        {
            return Some(expression);
        }
        self.analyser.charge(self.definitions.len() / ITEMS_PER_STEP);
        let mut values = self.definitions.iter().map(|definition| &definition.value);
        values.rfind(|value| value.span().contains(span))
    }

    /// Whether `name` is a parameter of a function around `span`.
    pub fn is_parameter(&self, name: &Name, span: Span) -> bool {
        self.path_to(span).iter().any(|term| {
            let Kind::Lambda(parameter, _) = term.kind() else { return false };
            parameter.name() == name && !parameter.is_from_let()
        })
    }

    /// Whether `name` is the name of a recursive function around `span`.
    pub fn is_recursion(&self, name: &Name, span: Span) -> bool {
        self.path_to(span).iter().any(|term| {
            term.kind().as_fixed_point().is_some_and(|(function, _)| function.name() == name)
        })
    }

    pub fn scope_at(&self, span: Span) -> Scope<'a> {
        let mut scope = Scope::default();
        for Definition { binder, value, .. } in self.definitions.iter().copied() {
            if value.span().contains(span) {
                scope.enclosing.push(EnclosingDefinition { binder, value });
            }
        }
        for &[parent, child] in self.path_to(span).array_windows() {
            let index = child_index(parent, child).unwrap_or(0);
            scope.locals.extend(parent.kind().binders(index).iter().map(Binder::name));
            if let Some(binder) = name_given_to_child(parent, index) {
                scope.enclosing.push(EnclosingDefinition { binder, value: child });
            }
        }
        scope
    }
}

/// Which of the children of `parent` is `child`.
pub fn child_index(parent: &Term, child: &Term) -> Option<usize> {
    parent.kind().children().iter().position(|other| other.id() == child.id())
}

/// The `x` of `let x = e in …`, if the child at `index` is the `e`. Where `let` is a macro, that is
/// `(lambda x. …) e`.
fn name_given_to_child(parent: &Term, index: usize) -> Option<&Binder> {
    match (parent.kind(), index) {
        (Kind::Let(binder, ..), 0) => Some(binder),
        (Kind::App(function, _), 1) => {
            function.kind().binders(0).iter().find(|binder| binder.is_from_let())
        }
        _ => None,
    }
}
