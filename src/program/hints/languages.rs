//! Telling when a text is written in another of the languages.

use rustc_hash::FxHashSet;

use super::hint::{Advice, Hint, first, hint, say};
use crate::language::syntax::{Language, Phrase, TokenKind, parse_all, tokenize};
use crate::language::term::{Name, Span};
use crate::program::Analyser;
use crate::render::{Diagnostic, ErrorKind, in_shell};

/// Words and symbols that people bring from other languages, and so say little by themselves.
const COMMONPLACE: [&str; 9] =
    ["not", "head", "tail", "nil", "isnil", "fst", "snd", "then", "else"];
/// How many different ones of those it takes to point to a sibling.
const ENOUGH_COMMONPLACES: usize = 2;

/// Given the whole text, and the word at which it failed.
type LanguageHint = Hint<fn(Span, &str, &Analyser) -> Option<Advice>>;

#[rustfmt::skip]
pub const HINTS: &[LanguageHint] = &[
    hint(&["file letrec f x = x in f 1 => `--lang k`"], |whole, word, analyser| {
        let current = analyser.dialect.language;
        // A keyword used as a name is a slip, even though another language would allow the name.
        let has_word = |language: Language| language.keywords().any(|(keyword, _)| keyword == word);
        let mut others = Language::ALL.into_iter().filter(|&other| has_word(other) || !has_word(current));
        // `--strict` refusing an extension is no sign of another language.
        let other = others.find(|&other| has_marks_of(whole, other, analyser) && is_closed_program(whole, other, analyser) && !is_closed_program(whole, current, analyser) && analyser.can_search())?;
        let (title, name, extension) = (other.title(), other.name(), other.extension());
        let flag = in_shell(format!("try `--lang {name}`, or "));
        say(format!("this is a program in {title}: {flag}give the file the extension .{extension}"))
    }),
];

pub fn for_language(error: &Diagnostic, whole: Span, analyser: &Analyser) -> Option<Advice> {
    let may_be_language =
        matches!(error.kind?, ErrorKind::Syntax | ErrorKind::Runtime | ErrorKind::Type);
    let place = error.span().filter(|span| may_be_language && span.source == whole.source)?;
    first(HINTS, |recognise| recognise(whole, analyser.sources.slice(place), analyser))
}

/// Whether the text has enough that `other` has and the current language lacks.
fn has_marks_of(whole: Span, other: Language, analyser: &Analyser) -> bool {
    let (current, text) = (analyser.dialect.language, analyser.sources.text(whole.source));
    let is_operator =
        |language: Language, word: &str| language.operators().iter().any(|op| op.symbol() == word);
    let (mut commonplaces, mut previous) = (FxHashSet::default(), TokenKind::Comment);
    for token in tokenize(text, whole.range(), whole.source, other) {
        let word = &text[token.span.range()];
        let is_foreign_word = token.kind.is_keyword() && current.spelling(token.kind).is_empty();
        let is_applied_fix = current == Language::Plus
            && (previous, token.kind) == (TokenKind::Fix, TokenKind::OpenParen);
        if is_applied_fix || (is_foreign_word && !COMMONPLACE.contains(&word)) {
            return true;
        }
        if is_foreign_word || (is_operator(other, word) && !is_operator(current, word)) {
            commonplaces.insert(word);
        }
        previous = token.kind;
    }
    commonplaces.len() >= ENOUGH_COMMONPLACES
}

fn is_closed_program(whole: Span, language: Language, analyser: &Analyser) -> bool {
    let Some(program) = analyser.reparse(whole.source, language) else { return false };
    let prelude = parse_all(language.prelude(), whole.source, language, analyser.budget);
    let mut defined = FxHashSet::<Name>::default();
    let is_closed = |phrase: &Phrase| {
        let is_closed = phrase
            .term()
            .is_none_or(|term| term.free_variables().iter().all(|name| defined.contains(name)));
        if let Phrase::Definition(definition) = phrase {
            defined.insert(definition.binder.name().clone());
        }
        is_closed
    };
    program.errors.is_empty() && prelude.phrases.iter().chain(&program.phrases).all(is_closed)
}
