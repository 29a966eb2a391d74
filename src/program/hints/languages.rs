//! Tells when a text that failed is written in another of the four languages.

use rustc_hash::FxHashSet;

use super::hint::{Advice, Hint, first, hints, say};
use crate::language::syntax::{Language, Phrase, parse_all, tokenize};
use crate::language::term::{Name, Span};
use crate::program::Analyser;
use crate::program::analyser::MAX_REPARSED_BYTES;
use crate::render::{Diagnostic, ErrorKind, Wording};

/// Keywords that many other languages have too, so that one of them alone says little.
const COMMON_WORDS: [&str; 9] =
    ["not", "head", "tail", "nil", "isnil", "fst", "snd", "then", "else"];
/// Older editions of λ+ had these, so they point to no other language.
const OLDER_OPERATORS: [&str; 2] = ["&&", "||"];
/// How many different common words or operators it takes to point to another language.
const ENOUGH_WEAK_SIGNS: usize = 2;

/// A hint that is given the whole text, and the word at which it failed.
type LanguageHint = Hint<fn(Span, &str, &Analyser) -> Option<Advice>>;

pub const HINTS: &[LanguageHint] = hints![program_in_another_language];

/// Advice on the text at `whole`, which gave `error`.
pub fn for_language(error: &Diagnostic, whole: Span, analyser: &Analyser) -> Option<Advice> {
    if !matches!(error.kind?, ErrorKind::Syntax | ErrorKind::Runtime | ErrorKind::Type) {
        return None;
    }
    let place = error.span()?;
    if place.source != whole.source || whole.range().len() > MAX_REPARSED_BYTES {
        return None;
    }
    first(HINTS, |recognise| recognise(whole, analyser.sources.slice(place), analyser))
}

/// A text that has the words of another language, and is a whole program there but not here.
///
/// ```text
/// | letrec f x = x in f 1
/// says: `--lang k`
///
/// | true && false || true
/// never says: --lang
/// ```
fn program_in_another_language(whole: Span, word: &str, analyser: &Analyser) -> Option<Advice> {
    let current = analyser.dialect.language;
    let other = Language::ALL.into_iter().find(|&other| {
        // A keyword that is used as a name is a slip, even if the other language allows that name.
        let is_keyword_as_name = has_keyword(current, word) && !has_keyword(other, word);
        !is_keyword_as_name
            && has_signs_of(other, whole, analyser)
            && is_closed_program(whole, other, analyser)
    })?;
    // `--strict` refusing an extension is no sign of another language. Nor is running out of steps.
    if is_closed_program(whole, current, analyser) || !analyser.can_search() {
        return None;
    }
    say(Wording::with_shell_words(
        &format!("this is a program in {}: ", other.title()),
        &format!("try `--lang {}`, or ", other.name()),
        &format!("give the file the extension .{}", other.extension()),
    ))
}

fn has_keyword(language: Language, word: &str) -> bool {
    language.keywords().any(|(keyword, _)| keyword == word)
}

fn has_operator(language: Language, word: &str) -> bool {
    language.operators().iter().any(|op| op.symbol() == word)
}

/// Whether the text at `whole` has enough that `other` has and the current language lacks.
fn has_signs_of(other: Language, whole: Span, analyser: &Analyser) -> bool {
    let current = analyser.dialect.language;
    let text = analyser.sources.text(whole.source);
    let mut weak_signs = FxHashSet::default();
    for token in tokenize(text, whole.range(), whole.source, other) {
        if analyser.budget.tick().is_err() {
            return false;
        }
        let word = &text[token.span.range()];
        let is_foreign_word = token.kind.is_keyword() && current.spelling(token.kind).is_empty();
        if current == Language::Plus && OLDER_OPERATORS.contains(&word) {
            continue;
        }
        if is_foreign_word && !COMMON_WORDS.contains(&word) {
            return true;
        }
        if is_foreign_word || (has_operator(other, word) && !has_operator(current, word)) {
            weak_signs.insert(word);
        }
    }
    weak_signs.len() >= ENOUGH_WEAK_SIGNS
}

/// Whether the source of `whole` parses in `language`, and has no unbound name there.
fn is_closed_program(whole: Span, language: Language, analyser: &Analyser) -> bool {
    let Some(program) = analyser.reparse(whole.source, language) else { return false };
    if !program.errors.is_empty() {
        return false;
    }
    let prelude = parse_all(language.prelude(), whole.source, language, analyser.budget);
    let mut defined: FxHashSet<&Name> = FxHashSet::default();
    for phrase in prelude.phrases.iter().chain(&program.phrases) {
        if let Some(term) = phrase.term()
            && term.free_variables().iter().any(|name| !defined.contains(name))
        {
            return false;
        }
        if let Phrase::Definition(definition) = phrase {
            defined.insert(definition.binder.name());
        }
    }
    true
}
