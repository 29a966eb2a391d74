//! Mending a phrase step by step, until it works or the ideas run out.

use super::TABLES;
use super::idea::Idea;
use super::site::Site;
use crate::language::syntax::{
    Edit, Expected, Problem, SyntaxError, Token, TokenKind, code_tokens, edited,
};
use crate::language::term::{Name, Span};
use crate::program::hints::hint::Advice;
use crate::program::hints::proof::Proof;

/// The slips in one phrase that are mended.
const MAX_STEPS: usize = 16;
/// A longer phrase is looked at only this many tokens round its error, and not mended.
const MAX_TOKENS: usize = 1500;
/// These change how all that follows them is read, so they are dealt with before a later error.
const LEADING_WORDS: &str = "and begin boolean case class const data def define elif elseif elsif fn for foreach fun func function import int \
    letrec open require return switch then try type val var void where while Fun If Lambda Let Match Then Else In With End";

/// A text that works, and the first idea that led to it.
struct Mended {
    text: String,
    reason: String,
}

enum Outcome {
    Mended(Mended),
    Fact(String),
}

#[derive(Clone, Copy, Default)]
struct Effort {
    steps: usize,
    /// The row that has guessed. Two different guesses can make almost any text work.
    guesser: Option<usize>,
}

/// `proof` is for the phrase of the error.
pub fn for_syntax(error: &SyntaxError, proof: &Proof) -> Option<Advice> {
    let text = proof.analyser.sources.text(proof.phrase.source);
    let tokens = code_tokens(text, proof.phrase, proof.language());
    advise(at_error(text, &tokens, error, proof, Effort::default())?, proof)
}

/// For a phrase that parses, and fails on the line of `place`. It may hold a word such as `and` or `None`.
pub fn for_foreign_word(place: Span, proof: &Proof) -> Option<Advice> {
    let sources = proof.analyser.sources;
    let text = sources.text(place.source);
    let mut unbound = proof.unbound_uses(text, proof.phrase)?;
    // What a `where` defines is used on the lines above it.
    let is_near = |word: Span| sources.line(word) == sources.line(place) || place.contains(word);
    unbound.retain(|&word| is_near(word) || sources.slice(word) == "where");
    unbound.sort_by_key(|word| !place.contains(*word));
    let tokens = code_tokens(text, proof.phrase, proof.language());
    advise(at_words(text, &tokens, &unbound, proof, Effort::default())?, proof)
}

fn advise(outcome: Outcome, proof: &Proof) -> Option<Advice> {
    Some(match outcome {
        Outcome::Fact(text) => Advice { text, fix: Vec::new() },
        Outcome::Mended(Mended { text, reason }) => proof.advice(&reason, &text),
    })
}

fn at_error(
    text: &str,
    tokens: &[Token],
    error: &SyntaxError,
    proof: &Proof,
    effort: Effort,
) -> Option<Outcome> {
    let Problem::Unexpected { expected, opener, .. } = &error.problem else { return None };
    let here = tokens.partition_point(|token| token.span.start < error.span.start);
    let start = here.saturating_sub(MAX_TOKENS);
    let (tokens, here) = (&tokens[start..tokens.len().min(here + MAX_TOKENS)], here - start);
    let is_leading =
        |token: &&Token| token.kind == TokenKind::Name && is_leading(&text[token.span.range()]);
    let is_bound = |word: &Token| {
        use TokenKind::{Comma, Fun, Lambda, Let, Rec, With};
        let binds = |pair: &[Token]| {
            matches!(pair[0].kind, Let | Fun | Rec | Lambda | With | Comma)
                && text[pair[1].span.range()] == text[word.span.range()]
        };
        tokens.windows(2).any(binds) || proof.is_defined(&Name::new(&text[word.span.range()]))
    };
    let words = tokens.iter().take(here + 1).filter(is_leading).filter(|word| !is_bound(word));
    let words: Vec<Span> = words.map(|word| word.span).take(MAX_STEPS).collect();
    at_words(text, tokens, &words, proof, effort)
        .or_else(|| at_site(text, tokens, here, Some((expected, *opener)), proof, effort))
}

fn is_leading(name: &str) -> bool {
    LEADING_WORDS.split_whitespace().any(|word| word == name)
}

fn at_words(
    text: &str,
    tokens: &[Token],
    words: &[Span],
    proof: &Proof,
    effort: Effort,
) -> Option<Outcome> {
    let places =
        words.iter().filter_map(|word| tokens.iter().position(|token| token.span == *word));
    places.take(MAX_TOKENS).find_map(|here| at_site(text, tokens, here, None, proof, effort))
}

fn at_site(
    text: &str,
    tokens: &[Token],
    here: usize,
    error: Option<(&Expected, Option<Token>)>,
    proof: &Proof,
    effort: Effort,
) -> Option<Outcome> {
    let (expected, opener) = (error.map(|error| error.0), error.and_then(|error| error.1));
    let is_defined = &|name: &str| proof.is_defined(&Name::new(name));
    let site =
        Site { text, language: proof.language(), tokens, here, expected, opener, is_defined };
    // A foreign word is no syntax error, so there is nothing to repair at it.
    let tables = &TABLES[..TABLES.len() - usize::from(error.is_none())];
    tables.iter().copied().flatten().enumerate().filter(|_| !tokens.is_empty()).find_map(
        |(index, row)| {
            let Idea { words, choices, is_fact, must_be_unique } = (row.recogniser)(&site)?;
            let effort = Effort {
                steps: effort.steps + 1,
                guesser: effort.guesser.or((!is_fact).then_some(index)),
            };
            let whole = if effort.steps == 1 {
                proof.phrase
            } else {
                Span::new(proof.phrase.source, 0..text.len())
            };
            let is_affordable = |_: &&Vec<Edit>| {
                effort.steps <= MAX_STEPS
                    && (is_fact || effort.guesser == Some(index))
                    && proof.may_go_on()
            };
            let mut working = choices
                .iter()
                .take_while(is_affordable)
                .filter_map(|edits| mend(edited(text, whole, edits), proof, effort));
            let outcome = match working
                .next()
                .filter(|_| !must_be_unique || (working.next().is_none() && proof.may_go_on()))
            {
                Some(text) => Outcome::Mended(Mended { text, reason: words }),
                None => is_fact.then_some(Outcome::Fact(words))?,
            };
            Some(row.gave(outcome))
        },
    )
}

fn mend(text: String, proof: &Proof, effort: Effort) -> Option<String> {
    let whole = Span::new(proof.phrase.source, 0..text.len());
    let tokens = code_tokens(&text, whole, proof.language());
    let outcome = match proof.read(&text).errors.first() {
        Some(error) => at_error(&text, &tokens, error, proof, effort)?,
        None => {
            let unbound = proof.unbound_uses(&text, whole)?;
            let Some(outcome) = at_words(&text, &tokens, &unbound, proof, effort) else {
                let works =
                    proof.works(&text) && !leaves_a_stray_name(&text, &tokens, &unbound, proof);
                return works.then_some(text);
            };
            outcome
        }
    };
    match outcome {
        Outcome::Mended(mended) => Some(mended.text),
        Outcome::Fact(_) => None,
    }
}

/// Whether a name that is unbound in `mended` is more than a definition still to be made: it is a word
/// of another language, or the place that bound it has been rewritten away.
fn leaves_a_stray_name(mended: &str, tokens: &[Token], unbound: &[Span], proof: &Proof) -> bool {
    let original = proof.analyser.sources.text(proof.phrase.source);
    let written = code_tokens(original, proof.phrase, proof.language());
    let count = |name: &str, text: &str, tokens: &[Token]| {
        tokens.iter().filter(|token| &text[token.span.range()] == name).count()
    };
    unbound.iter().take(MAX_STEPS).any(|place| {
        let name = &mended[place.range()];
        is_leading(name) || count(name, mended, tokens) < count(name, original, &written)
    })
}
