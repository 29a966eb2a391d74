//! Checks a repair before a hint suggests it.
//!
//! There are two checks. A repair of one phrase [`works`](RepairChecker::works) if the new text
//! parses and has a type. A repair of a call [`cures`](RepairChecker::cures) a program if that
//! then runs to a value: see `run.rs`.

mod quote;
mod run;

pub use run::{Symptom, parameter_count};

use rustc_hash::FxHashSet;

use super::hint::Advice;
use crate::language::syntax::{
    Definition, Dialect, Edit, Language, Layout, Phrase, Program, Subject, Token, TokenKind,
    code_tokens, edited, parse,
};
use crate::language::term::{Name, SourceId, Span, Type, TypeNode};
use crate::language::types::TypeScope;
use crate::program::names::Names;
use crate::program::{Analyser, needed};

/// A longer phrase is not repaired.
const MAX_PHRASE_BYTES: usize = 30_000;
/// What it costs a search to build the parser, which is done for each text.
const STEPS_PER_PARSE: usize = 200;

/// Checks the repairs of one phrase.
pub struct RepairChecker<'a> {
    pub analyser: &'a Analyser<'a>,
    pub phrase: Span,
    /// The definitions that a repair may use, oldest first.
    definitions: Vec<&'a Definition>,
    /// The names that the phrase's own text defines before it.
    earlier_names: FxHashSet<&'a Name>,
}

impl<'a> RepairChecker<'a> {
    /// A checker for the phrase at `phrase`, which need not parse. `phrases` are those of its text
    /// that do.
    pub fn for_phrase(analyser: &'a Analyser<'a>, phrases: &'a [Phrase], phrase: Span) -> Self {
        let mut definitions = analyser.known.definitions();
        let mut earlier_names = FxHashSet::default();
        for earlier in phrases.iter().take_while(|earlier| earlier.span().end <= phrase.start) {
            for definition in earlier.definitions() {
                earlier_names.insert(definition.binder.name());
                definitions.push(definition);
            }
        }
        analyser.charge(definitions.len() / 2);
        RepairChecker { analyser, phrase, definitions, earlier_names }
    }

    pub fn language(&self) -> Language {
        self.analyser.dialect.language
    }

    /// The whole text of the phrase's source.
    pub fn source_text(&self) -> &'a str {
        self.analyser.sources.text(self.phrase.source)
    }

    /// The span of all of a repaired text.
    pub fn span_of(&self, text: &str) -> Span {
        Span::new(self.phrase.source, 0..text.len())
    }

    /// The tokens of `text` at `span`, without comments.
    pub fn tokens(&self, text: &str, span: Span) -> Vec<Token> {
        let tokens = code_tokens(text, span, self.language());
        self.analyser.charge(tokens.len() / 2);
        tokens
    }

    pub fn is_defined(&self, name: &Name) -> bool {
        self.earlier_names.contains(name) || self.analyser.known.defines(name)
    }

    /// Whether a repair of the phrase can still be checked.
    pub fn can_check(&self) -> bool {
        self.analyser.tries_repairs
            && self.phrase.range().len() <= MAX_PHRASE_BYTES
            && self.analyser.can_search()
    }

    /// The advice to make these edits, if the phrase then works. It is `words` and a quotation.
    pub fn suggest(&self, words: &str, edits: &[Edit]) -> Option<Advice> {
        let repaired = self.apply(edits)?;
        Some(Advice { fix: edits.into(), ..self.advice(words, &repaired) })
    }

    /// The phrase with these edits made, if it then works.
    pub fn apply(&self, edits: &[Edit]) -> Option<String> {
        if !self.can_check() {
            return None;
        }
        let repaired = edited(self.source_text(), self.phrase, edits);
        if self.works(&repaired) { Some(repaired) } else { None }
    }

    /// Whether `text` parses and has a type, in the place of the phrase.
    pub fn works(&self, text: &str) -> bool {
        let program = self.parse_phrase(text);
        if !program.errors.is_empty() || program.phrases.is_empty() || !self.can_check() {
            return false;
        }
        if self.language() == Language::Untyped {
            return true;
        }
        let mut scope = self.scope_for(&program);
        for phrase in &program.phrases {
            let Some(subject) = Subject::of(phrase) else { return false };
            let Ok(ty) = scope.infer(subject, self.analyser.budget) else { return false };
            if let Subject::Definition(definition) = subject {
                scope.assume(definition.binder.name(), ty);
            }
        }
        // Running out of steps can leave a definition without its type, and so let too much pass.
        self.can_check()
    }

    /// The types of the names that `program` uses. A name that is not defined yet, or whose
    /// definition has no type, may have any type: that is no fault of the repair.
    fn scope_for(&self, program: &Program) -> TypeScope {
        let any_type = Type::leaf(TypeNode::Var(Name::new("'a")));
        let terms = program.phrases.iter().filter_map(Phrase::term);
        let names: Vec<&Name> = terms.flat_map(|term| term.free_variables().iter()).collect();
        let definitions = needed_definitions(&self.definitions, &names, self.analyser);

        let mut scope = TypeScope::default();
        self.assume_missing(&mut scope, names, &any_type);
        for definition in definitions {
            if !self.analyser.can_search() {
                break;
            }
            self.assume_missing(&mut scope, definition.value.free_variables().iter(), &any_type);
            let ty = scope.infer(Subject::Definition(definition), self.analyser.budget);
            scope.assume(definition.binder.name(), ty.unwrap_or_else(|_| any_type.clone()));
        }
        scope
    }

    /// Gives the type `ty` to those of `names` that have none in `scope`.
    fn assume_missing<'n>(
        &self,
        scope: &mut TypeScope,
        names: impl IntoIterator<Item = &'n Name>,
        ty: &Type,
    ) {
        for name in names {
            self.analyser.charge(4);
            if scope.get(name).is_none() {
                scope.assume(name, ty.clone());
            }
        }
    }

    /// The places, in order, where the part of `text` at `span` uses a name that nothing binds.
    /// It is `None` if that part does not parse.
    pub fn unbound_uses(&self, text: &str, span: Span) -> Option<Vec<Span>> {
        let part = text.get(span.range())?;
        if part.len() > MAX_PHRASE_BYTES {
            return None;
        }
        let program = self.parse_phrase(part);
        if !program.errors.is_empty() {
            return None;
        }
        let mut names = Names::default();
        for phrase in &program.phrases {
            names.resolve(phrase.term()?, part, self.language(), self.analyser.budget).ok()?;
            for definition in phrase.definitions() {
                names.declare(&definition.binder, span);
            }
        }
        let mut places = Vec::new();
        for used in &names.uses {
            if used.binder.is_none() && !self.is_defined(&used.name) {
                let start = span.start + used.span.start;
                let end = span.start + used.span.end;
                places.push(Span { start, end, ..span });
            }
        }
        places.sort_by_key(|place| place.start);
        Some(places)
    }

    /// Parses `text` in the place of the phrase. After a syntax error, a phrase may be just one
    /// `let … in` of a chain that goes on below it. Such a phrase is given a body.
    pub fn parse_phrase(&self, text: &str) -> Program {
        let rest = self.source_text().get(self.phrase.end as usize..).unwrap_or_default();
        let tokens = self.tokens(text, self.span_of(text));
        let ends_in_in = tokens.last().is_some_and(|last| last.kind == TokenKind::In);
        if ends_in_in && !rest.trim_start().is_empty() {
            self.parse(&format!("{text} 0"), self.phrase.source, self.analyser.dialect)
        } else {
            self.parse(text, self.phrase.source, self.analyser.dialect)
        }
    }

    fn parse(&self, text: &str, source: SourceId, dialect: Dialect) -> Program {
        self.analyser.charge(STEPS_PER_PARSE);
        self.analyser.charge_for_text(text);
        parse(text, 0..text.len(), source, dialect, Layout::File, self.analyser.budget)
    }
}

/// Those of `definitions` that `names` depend on, oldest first.
fn needed_definitions<'a>(
    definitions: &[&'a Definition],
    names: &[&Name],
    analyser: &Analyser,
) -> Vec<&'a Definition> {
    analyser.charge(definitions.len() / 2);
    let found = needed(definitions, |definition| definition, names.iter().copied());
    found.into_iter().copied().collect()
}
