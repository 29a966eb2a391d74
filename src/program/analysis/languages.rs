//! Telling when a text is written in another of the languages.

use rustc_hash::FxHashSet;

use super::{Analyser, LONGEST_READ_AGAIN};
use crate::language::syntax::{Language, Phrase, TokenKind, parse_all, tokenize};
use crate::language::term::{Name, Span};
use crate::render::messages::files;
use crate::render::{Diagnostic, ErrorKind};

/// Words and symbols that people bring from other languages, and so say little by themselves.
const COMMONPLACE: [&str; 9] =
    ["not", "head", "tail", "nil", "isnil", "fst", "snd", "then", "else"];
/// How many different ones of those it takes to point to a sibling.
const ENOUGH_COMMONPLACES: usize = 2;

impl Analyser<'_> {
    /// Adds a hint if a text that failed here is a closed program of another language.
    pub fn suggest_language(&self, diagnostic: Diagnostic, whole: Span) -> Diagnostic {
        let is_in_text =
            diagnostic.labels.first().is_some_and(|label| label.span.source == whole.source);
        let may_be_language = matches!(
            diagnostic.kind,
            Some(ErrorKind::Syntax | ErrorKind::Runtime | ErrorKind::Type)
        );
        let is_worth_trying =
            is_in_text && may_be_language && whole.range().len() <= LONGEST_READ_AGAIN;
        // `--strict` refusing an extension is no sign of another language.
        if !is_worth_trying || self.is_closed_program(whole, self.dialect.language) {
            return diagnostic;
        }
        // A keyword used as a name is a slip, even though another language would allow the name.
        let word = self.sources.slice(diagnostic.labels[0].span);
        let has_word = |language: Language| language.keywords().any(|(keyword, _)| keyword == word);
        let mut others = Language::ALL
            .into_iter()
            .filter(|&other| has_word(other) || !has_word(self.dialect.language));
        let other = others
            .find(|&other| self.has_marks_of(whole, other) && self.is_closed_program(whole, other));
        diagnostic.hints(other.map(files::try_language))
    }

    /// Whether the text has enough that `other` has and the current language lacks.
    fn has_marks_of(&self, whole: Span, other: Language) -> bool {
        let (own, text) = (self.dialect.language, self.sources.text(whole.source));
        let is_operator = |language: Language, word: &str| {
            language.operators().iter().any(|op| op.symbol() == word)
        };
        let (mut commonplaces, mut previous) = (FxHashSet::default(), TokenKind::Comment);
        for token in tokenize(text, whole.range(), whole.source, other) {
            let word = &text[token.span.range()];
            let is_foreign_word = token.kind.is_keyword() && own.spelling(token.kind).is_empty();
            let is_applied_fix = own == Language::Plus
                && (previous, token.kind) == (TokenKind::Fix, TokenKind::OpenParen);
            if is_applied_fix || (is_foreign_word && !COMMONPLACE.contains(&word)) {
                return true;
            }
            if is_foreign_word || (is_operator(other, word) && !is_operator(own, word)) {
                commonplaces.insert(word);
            }
            previous = token.kind;
        }
        commonplaces.len() >= ENOUGH_COMMONPLACES
    }

    fn is_closed_program(&self, whole: Span, language: Language) -> bool {
        let mut defined: FxHashSet<Name> = FxHashSet::default();
        [language.prelude(), self.sources.text(whole.source)].into_iter().all(|text| {
            let program = parse_all(text, whole.source, language, self.budget);
            let is_closed = |phrase: &Phrase| {
                let is_closed = phrase.term().is_none_or(|term| {
                    term.free_variables().iter().all(|name| defined.contains(name))
                });
                if let Phrase::Definition(definition) = phrase {
                    defined.insert(definition.binder.name().clone());
                }
                is_closed
            };
            program.errors.is_empty() && program.phrases.iter().all(is_closed)
        })
    }
}
