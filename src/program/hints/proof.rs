//! Whether a rewritten phrase works, without running it: it parses, and it has a type.

use rustc_hash::FxHashSet;

use super::hint::Advice;
use crate::language::syntax::{
    Definition, Edit, Language, Layout, Phrase, Program, Subject, TokenKind, code_tokens, edited,
    parse,
};
use crate::language::term::{Name, Span, Type, TypeNode};
use crate::language::types::TypeScope;
use crate::program::Analyser;
use crate::program::names::Names;
use crate::render::fit;

/// A longer phrase is not rewritten.
const LONGEST_PHRASE: usize = 30_000;
/// The most of a rewritten text that is quoted.
const QUOTED_COLUMNS: usize = 150;

pub struct Proof<'a> {
    pub analyser: &'a Analyser<'a>,
    pub phrase: Span,
    /// Those before the phrase, oldest first.
    definitions: Vec<&'a Definition>,
    /// The names that the text defines anywhere before it.
    own: FxHashSet<&'a Name>,
}

impl<'a> Proof<'a> {
    /// `phrases` are those of the text that parse.
    pub fn new(analyser: &'a Analyser<'a>, phrases: &'a [Phrase], phrase: Span) -> Self {
        let earlier = phrases
            .iter()
            .take_while(|earlier| earlier.span().end <= phrase.start)
            .flat_map(Phrase::definitions);
        let own = earlier.clone().map(|definition| definition.binder.name()).collect();
        let definitions = analyser.known.definitions().into_iter().chain(earlier).collect();
        Proof { analyser, phrase, definitions, own }
    }

    pub fn language(&self) -> Language {
        self.analyser.dialect.language
    }

    pub fn is_defined(&self, name: &Name) -> bool {
        self.own.contains(name) || self.analyser.known.defines(name)
    }

    pub fn may_go_on(&self) -> bool {
        self.analyser.tries_repairs
            && self.phrase.range().len() <= LONGEST_PHRASE
            && self.analyser.budget.poll().is_ok()
    }

    /// A phrase that was cut off after a link of its chain gets a body.
    pub fn read(&self, text: &str) -> Program {
        let Analyser { sources, dialect, budget, .. } = *self.analyser;
        let rest =
            sources.text(self.phrase.source).get(self.phrase.end as usize..).unwrap_or_default();
        let last =
            code_tokens(text, Span::new(self.phrase.source, 0..text.len()), dialect.language).pop();
        let is_cut =
            last.is_some_and(|last| last.kind == TokenKind::In) && !rest.trim_start().is_empty();
        let text = if is_cut { format!("{text} 0") } else { text.into() };
        parse(&text, 0..text.len(), self.phrase.source, dialect, Layout::File, budget)
    }

    /// Where the part of `text` at `span` uses a name that nothing binds, unless it does not parse.
    pub fn unbound_uses(&self, text: &str, span: Span) -> Option<Vec<Span>> {
        let part = text.get(span.range()).filter(|part| part.len() <= LONGEST_PHRASE)?;
        let program = Some(self.read(part)).filter(|program| program.errors.is_empty())?;
        let mut names = Names::default();
        for phrase in &program.phrases {
            names.resolve(phrase.term()?, part, self.language(), self.analyser.budget).ok()?;
            phrase
                .definitions()
                .iter()
                .for_each(|definition| names.declare(&definition.binder, span));
        }
        let unbound =
            names.uses.iter().filter(|used| used.binder.is_none() && !self.is_defined(&used.name));
        let mut places: Vec<Span> = unbound
            .map(|used| Span {
                start: span.start + used.span.start,
                end: span.start + used.span.end,
                ..span
            })
            .collect();
        places.sort_by_key(|place| place.start);
        Some(places)
    }

    /// A name that nobody has defined yet, or whose definition has no type, may have any.
    pub fn works(&self, text: &str) -> bool {
        let (program, budget) = (self.read(text), self.analyser.budget);
        if !program.errors.is_empty() || program.phrases.is_empty() || !self.may_go_on() {
            return false;
        }
        if self.language() == Language::Untyped {
            return true;
        }
        let terms = || program.phrases.iter().filter_map(Phrase::term);
        let mut wanted: FxHashSet<&Name> =
            terms().flat_map(|term| term.free_variables().iter()).collect();
        let mut needed = Vec::new();
        for definition in self.definitions.iter().rev() {
            if wanted.remove(definition.binder.name()) {
                wanted.extend(definition.value.free_variables().iter());
                needed.push(definition);
            }
        }
        let (mut scope, anything) =
            (TypeScope::default(), Type::leaf(TypeNode::Var(Name::new("'a"))));
        wanted.into_iter().for_each(|name| scope.assume(name, anything.clone()));
        for definition in needed.into_iter().rev() {
            let ty = scope.infer(Subject::Definition(definition), budget);
            scope.assume(definition.binder.name(), ty.unwrap_or(anything.clone()));
        }
        let has_type = |phrase: &Phrase| {
            let Some(Ok(ty)) = Subject::of(phrase).map(|subject| scope.infer(subject, budget))
            else {
                return false;
            };
            if let Phrase::Definition(definition) = phrase {
                scope.assume(definition.binder.name(), ty);
            }
            true
        };
        program.phrases.iter().all(has_type) && self.may_go_on()
    }

    /// The advice to make these edits, if the phrase then works.
    pub fn tried(&self, words: &str, edits: &[Edit]) -> Option<Advice> {
        let source = self.analyser.sources.text(self.phrase.source);
        let text = self.may_go_on().then(|| edited(source, self.phrase, edits))?;
        self.works(&text).then(|| Advice { fix: edits.into(), ..self.advice(words, &text) })
    }

    /// `words`, and the lines of the phrase that are different in `mended`.
    pub fn advice(&self, words: &str, mended: &str) -> Advice {
        let old = self.analyser.sources.slice(self.phrase);
        let length = |pairs: &mut dyn Iterator<Item = (char, char)>| {
            pairs.take_while(|(a, b)| a == b).map(|(c, _)| c.len_utf8()).sum::<usize>()
        };
        let start = length(&mut old.chars().zip(mended.chars()));
        let tail = length(&mut old[start..].chars().rev().zip(mended[start..].chars().rev()));
        let (old_end, end) = (old.len() - tail, mended.len() - tail);
        let lines = mended[..start].rfind('\n').map_or(0, |at| at + 1)
            ..mended[end..].find('\n').map_or(mended.len(), |at| end + at);
        // Of a long line, the change must be in sight.
        let from = if lines.len() > QUOTED_COLUMNS {
            lines.start.max(mended.floor_char_boundary(start.saturating_sub(QUOTED_COLUMNS / 3)))
        } else {
            lines.start
        };
        let tokens =
            code_tokens(mended, Span::new(self.phrase.source, from..lines.end), self.language());
        let mut quote = String::from(if from > lines.start { "…" } else { "" });
        for (index, token) in tokens.iter().enumerate() {
            quote +=
                if index > 0 && tokens[index - 1].span.end < token.span.start { " " } else { "" };
            quote += &mended[token.span.range()];
        }
        let (stop, place) =
            (if words.ends_with('?') { "" } else { "." }, self.phrase.start as usize);
        let fix = vec![Edit::replace(
            Span::new(self.phrase.source, place + start..place + old_end),
            &mended[start..end],
        )];
        // Of a line that goes, there is nothing to quote.
        if quote.is_empty() || words.contains(&format!("`{quote} …`")) {
            return Advice { text: words.into(), fix };
        }
        Advice { text: format!("{words}{stop} Try `{}`", fit(&quote, QUOTED_COLUMNS)), fix }
    }
}
