//! Repairs a phrase one mistake at a time, until it works or no hint applies.
//!
//! In `def f(x): return x`, a hint for `def` rewrites the header. The new text is parsed, a hint for
//! `return` removes that word, and the result works. The advice is the first hint's words with the
//! last text.
//!
//! The search is a recursion: `ask` finds a hint, `try_repairs` makes its edits, and `repair_rest`
//! parses the result and comes back to `ask` at the next mistake.

use rustc_hash::FxHashSet;

use super::TABLES;
use super::idea::Idea;
use super::site::{Habit, Site};
use crate::language::syntax::{Expected, Problem, SyntaxError, Token, TokenKind, edited};
use crate::language::term::{Name, Span};
use crate::program::hints::hint::Advice;
use crate::program::hints::repair::RepairChecker;

/// How many mistakes in one phrase are repaired.
const MAX_REPAIRS: usize = 16;
/// How many tokens on each side of an error the hints see.
const MAX_TOKENS: usize = 1500;
/// What it costs a search to ask all the hints about one place, besides their scans of the tokens.
const STEPS_PER_SITE: usize = 100;
/// At an error, many hints scan the tokens, and some compare each with every keyword.
const STEPS_PER_TOKEN_AT_ERROR: usize = 10;
/// At an unbound name, few hints look beyond its neighbours.
const TOKENS_PER_STEP_AT_WORD: usize = 8;
/// How many suspect names of one draft are looked into.
const MAX_SUSPECT_NAMES: usize = 16;
/// How many uses of unbound names the hints are asked about.
const MAX_PLACES: usize = 1500;
/// Keywords of other languages that change how all that follows them is read. They are dealt with
/// before a later error.
const LEADING_WORDS: &str = "and begin boolean case class const data def define elif elseif elsif \
    fn for foreach fun func function import int letrec open require return switch then try type \
    val var void where while Fun If Lambda Let Match Then Else In With End";

/// A phrase as it was written, or after some repairs.
#[derive(Clone, Copy)]
struct Draft<'a> {
    checker: &'a RepairChecker<'a>,
    text: &'a str,
    /// Where the phrase is in `text`.
    span: Span,
    tokens: &'a [Token],
    history: EarlierRepairs,
}

/// The repairs that led to a draft.
#[derive(Clone, Copy, Default)]
struct EarlierRepairs {
    repairs: usize,
    /// A hint guesses when its idea is not a fact. This is the index of the hint that did. No other
    /// may guess then, because two different guesses can make almost any text work.
    guesser: Option<usize>,
}

/// What a hint says about a draft.
struct Suggestion {
    words: String,
    /// A text that works. Only a fact can do without one.
    repaired: Option<String>,
}

/// Advice on a syntax error. `checker` is for the phrase of the error.
pub fn for_syntax(error: &SyntaxError, checker: &RepairChecker) -> Option<Advice> {
    let tokens = checker.tokens(checker.source_text(), checker.phrase);
    let suggestion = Draft::as_written(checker, &tokens).suggest_at_error(error)?;
    Some(suggestion.into_advice(checker))
}

/// Advice on a phrase that parses but fails at `place`, where a name on that line may be a word of
/// another language, such as `and` or `None`.
pub fn for_foreign_word(place: Span, checker: &RepairChecker) -> Option<Advice> {
    let sources = checker.analyser.sources;
    let mut unbound = checker.unbound_uses(checker.source_text(), checker.phrase)?;
    let line = sources.line(place);
    unbound.retain(|&word| {
        // What a `where` defines is used on the lines above it.
        place.contains(word) || sources.line(word) == line || sources.slice(word) == "where"
    });
    // The names inside `place` come first.
    unbound.sort_by_key(|&word| !place.contains(word));
    let tokens = checker.tokens(checker.source_text(), checker.phrase);
    let suggestion = Draft::as_written(checker, &tokens).suggest_at_words(&unbound)?;
    Some(suggestion.into_advice(checker))
}

impl Suggestion {
    fn into_advice(self, checker: &RepairChecker) -> Advice {
        match self.repaired {
            Some(repaired) => checker.advice(&self.words, &repaired),
            None => Advice { words: self.words.into(), fix: Vec::new() },
        }
    }
}

impl<'a> Draft<'a> {
    fn as_written(checker: &'a RepairChecker<'a>, tokens: &'a [Token]) -> Self {
        let text = checker.source_text();
        Draft { checker, text, span: checker.phrase, tokens, history: EarlierRepairs::default() }
    }

    fn spelling(&self, token: &Token) -> &'a str {
        &self.text[token.span.range()]
    }

    /// Asks the hints about the foreign keywords before a syntax error, and then about the error.
    fn suggest_at_error(&self, error: &SyntaxError) -> Option<Suggestion> {
        let Problem::Unexpected { expected, opener, .. } = &error.problem else { return None };
        let index = self.tokens.partition_point(|token| token.span.start < error.span.start);
        let start = index.saturating_sub(MAX_TOKENS);
        let end = self.tokens.len().min(index + MAX_TOKENS);
        let nearby = Draft { tokens: &self.tokens[start..end], ..*self };
        let here = index - start;

        if let Some(suggestion) = nearby.suggest_at_words(&nearby.leading_words_up_to(here)) {
            return Some(suggestion);
        }
        self.checker
            .analyser
            .charge(STEPS_PER_SITE + STEPS_PER_TOKEN_AT_ERROR * nearby.tokens.len());
        nearby.ask(&TABLES, here, Some(expected), *opener)
    }

    /// The places of the [`LEADING_WORDS`] up to the token at `last` that nothing seems to bind.
    fn leading_words_up_to(&self, last: usize) -> Vec<Span> {
        use TokenKind::{Comma, Fun, Lambda, Let, Rec, With};
        let mut bound = FxHashSet::default();
        for [before, token] in self.tokens.array_windows() {
            if matches!(before.kind, Let | Fun | Rec | Lambda | With | Comma) {
                bound.insert(self.spelling(token));
            }
        }
        let is_foreign = |token: &&Token| {
            let word = self.spelling(token);
            token.kind == TokenKind::Name
                && is_leading_word(word)
                && !bound.contains(word)
                && !self.checker.is_defined(&Name::new(word))
        };
        let foreign = self.tokens.iter().take(last + 1).filter(is_foreign);
        foreign.map(|token| token.span).take(MAX_SUSPECT_NAMES).collect()
    }

    /// Asks the hints about each of these unbound names in turn.
    fn suggest_at_words(&self, words: &[Span]) -> Option<Suggestion> {
        let budget = self.checker.analyser.budget;
        // The last table is for syntax errors only.
        let tables = &TABLES[..TABLES.len() - 1];
        let places = words.iter().filter_map(|&word| self.token_at(word));
        for here in places.take(MAX_PLACES) {
            budget.charge(STEPS_PER_SITE + self.tokens.len() / TOKENS_PER_STEP_AT_WORD).ok()?;
            if let Some(suggestion) = self.ask(tables, here, None, None) {
                return Some(suggestion);
            }
        }
        None
    }

    fn token_at(&self, span: Span) -> Option<usize> {
        let index = self.tokens.partition_point(|token| token.span.start < span.start);
        if self.tokens.get(index)?.span == span { Some(index) } else { None }
    }

    /// Asks each hint of `tables` about the token at `here`, until one has something to say.
    fn ask(
        &self,
        tables: &[&[Habit]],
        here: usize,
        expected: Option<&Expected>,
        opener: Option<Token>,
    ) -> Option<Suggestion> {
        let Draft { checker, text, tokens, .. } = *self;
        if tokens.is_empty() {
            return None;
        }
        let language = checker.language();
        let is_defined = &|name: &str| checker.is_defined(&Name::new(name));
        let site = Site { text, language, tokens, here, expected, opener, is_defined };
        for (index, hint) in tables.iter().copied().flatten().enumerate() {
            let Some(idea) = (hint.recogniser)(&site) else { continue };
            let repaired = self.try_repairs(&idea, index);
            if repaired.is_some() || idea.is_fact {
                hint.note_for_tests();
                return Some(Suggestion { words: idea.words, repaired });
            }
        }
        None
    }

    /// The text that works after one of the repairs in `idea`, which the hint at `index` gave.
    fn try_repairs(&self, idea: &Idea, index: usize) -> Option<String> {
        let mut history = self.history;
        history.repairs += 1;
        if history.repairs > MAX_REPAIRS {
            return None;
        }
        if !idea.is_fact {
            if history.guesser.is_some_and(|guesser| guesser != index) {
                return None;
            }
            history.guesser = Some(index);
        }

        let mut only_one = None;
        for edits in &idea.choices {
            if !self.checker.can_check() {
                return None;
            }
            let text = edited(self.text, self.span, edits);
            let Some(repaired) = repair_rest(text, self.checker, history) else { continue };
            if !idea.must_be_unique {
                return Some(repaired);
            }
            if only_one.is_some() {
                return None;
            }
            only_one = Some(repaired);
        }
        // A choice that failed for lack of steps may have been a second one that works.
        if self.checker.can_check() { only_one } else { None }
    }

    /// Whether one of the `unbound` names is more than a definition still to be made: it is a word of
    /// another language, or a repair has removed the place that bound it.
    fn has_stray_name(&self, unbound: &[Span]) -> bool {
        let tokens = self.checker.tokens(self.checker.source_text(), self.checker.phrase);
        let original = Draft::as_written(self.checker, &tokens);
        unbound.iter().take(MAX_SUSPECT_NAMES).any(|place| {
            let name = &self.text[place.range()];
            is_leading_word(name) || self.occurrences(name) < original.occurrences(name)
        })
    }

    fn occurrences(&self, name: &str) -> usize {
        self.tokens.iter().filter(|token| self.spelling(token) == name).count()
    }
}

/// Repairs whatever else is wrong with `text`, and gives the result if that works.
fn repair_rest(text: String, checker: &RepairChecker, history: EarlierRepairs) -> Option<String> {
    let span = checker.span_of(&text);
    let tokens = checker.tokens(&text, span);
    let draft = Draft { checker, text: &text, span, tokens: &tokens, history };
    if let Some(error) = checker.parse_phrase(&text).errors.first() {
        return draft.suggest_at_error(error)?.repaired;
    }
    let unbound = checker.unbound_uses(&text, span)?;
    if let Some(suggestion) = draft.suggest_at_words(&unbound) {
        return suggestion.repaired;
    }
    if checker.works(&text) && !draft.has_stray_name(&unbound) { Some(text) } else { None }
}

fn is_leading_word(name: &str) -> bool {
    LEADING_WORDS.split_whitespace().any(|word| word == name)
}
