//! Telling when a text is written in another of the languages.

use rustc_hash::FxHashSet;

use super::Analyser;
use crate::render::messages::files;
use crate::render::{Diagnostic, ErrorKind};
use crate::syntax::{Language, Phrase, parse_all};
use crate::term::{Name, Span};

/// A longer text is not parsed three more times for the sake of a hint.
const LONGEST_TRIED_IN_OTHER_LANGUAGES: usize = 1 << 20;

impl Analyser<'_> {
    /// Adds a hint if a text that failed here is a closed program of another language.
    pub fn suggest_language(&self, diagnostic: Diagnostic, whole: Span) -> Diagnostic {
        let is_in_text =
            diagnostic.labels.first().is_some_and(|label| label.span.source == whole.source);
        let may_be_language = matches!(
            diagnostic.kind,
            Some(ErrorKind::Syntax | ErrorKind::Runtime | ErrorKind::Type)
        );
        let is_worth_trying = is_in_text
            && may_be_language
            && whole.range().len() <= LONGEST_TRIED_IN_OTHER_LANGUAGES;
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
        let other = others.find(|&other| self.is_closed_program(whole, other));
        diagnostic.hints(other.map(files::try_language))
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
