//! Small changes that might mend a phrase. Only one that does is ever shown.

use super::{Site, Slip};
use crate::language::syntax::token::Token;
use crate::language::syntax::token::TokenKind::{self, *};
use crate::language::syntax::{Edit, Expected, Language};
use crate::language::term::Span;

/// How many tokens before an error are searched for a word that was meant as a keyword.
const WORDS_SEARCHED: usize = 100;
/// How many tokens before an error may be the place of a missing one.
const GAPS_SEARCHED: usize = 6;
/// The tokens that people write for one another.
const SEPARATORS: [TokenKind; 8] = [Equal, Dot, Arrow, Comma, DoubleColon, With, Is, Then];

/// What other languages call our keywords.
const FOREIGN_WORDS: &[(&str, &str)] = &[
    ("elif", "else if"),
    ("elsif", "else if"),
    ("elseif", "else if"),
    ("fn", "lambda"),
    ("function", "lambda"),
    ("def", "fun"),
    ("function", "fun"),
    ("case", "match"),
    ("switch", "match"),
    ("of", "with"),
    ("do", "then"),
    ("var", "let"),
    ("val", "let"),
    ("const", "let"),
];

pub struct Repair {
    pub slip: Slip,
    pub edits: Vec<Edit>,
}

fn replace(token: &Token, text: impl Into<String>, slip: Slip) -> Repair {
    Repair { slip, edits: vec![Edit::replace(token.span, text)] }
}

impl Site<'_> {
    /// The likeliest repair that `mends` the phrase.
    pub fn repair(&self, mends: &dyn Fn(&[Edit]) -> bool) -> Option<Repair> {
        let first = |candidates: Vec<Repair>| candidates.into_iter().find(|own| mends(&own.edits));
        first(self.other_words())
            .or_else(|| first(self.rearrangements()))
            .or_else(|| first(self.other_symbols()))
            .or_else(|| self.missing_token(mends))
    }

    /// The offending token, and then those before it.
    fn backwards(&self) -> impl Iterator<Item = &Token> {
        self.rest.first().into_iter().chain(self.before.iter().rev())
    }

    /// A name that is a keyword misspelt, or another language's word for one.
    fn other_words(&self) -> Vec<Repair> {
        let mut repairs = Vec::new();
        for token in self.backwards().take(WORDS_SEARCHED).filter(|token| token.kind == Name) {
            let written = self.spelt(token);
            for &(_, meant) in FOREIGN_WORDS.iter().filter(|(word, _)| *word == written) {
                // The same slip is made throughout, and one that is left would still be an error.
                let all =
                    self.before.iter().chain(self.rest).filter(|own| self.spelt(own) == written);
                let edits = all.map(|own| Edit::replace(own.span, meant)).collect();
                repairs.push(Repair {
                    slip: Slip::InPlaceOf { written: written.into(), meant },
                    edits,
                });
            }
            let is_near = |keyword: &str| {
                keyword.eq_ignore_ascii_case(written)
                    || (keyword.len().max(written.len()) > 3
                        && written.len() < 9
                        && strsim::osa_distance(written, keyword) == 1)
            };
            for (keyword, kind) in self.language.keywords().filter(|(keyword, _)| is_near(keyword))
            {
                let slip = match kind {
                    Nil if written.eq_ignore_ascii_case(keyword) => Slip::LowercaseNil,
                    _ => Slip::MisspeltKeyword { written: written.into(), keyword },
                };
                repairs.push(replace(token, keyword, slip));
            }
        }
        repairs
    }

    /// Tokens that are in the wrong order, too many, or short for something longer.
    fn rearrangements(&self) -> Vec<Repair> {
        let mut repairs = Vec::new();
        let (last, found) = (self.before.last(), self.rest.first());
        for token in last.into_iter().chain(found).filter(|token| self.spelt(token) == "\\") {
            let rest_of_line = self.text[token.span.end as usize..].lines().next();
            if rest_of_line.is_none_or(|rest| rest.trim().is_empty()) {
                repairs.push(replace(token, "", Slip::LineContinuation));
            }
        }
        let pairs = [(last, found), (found, self.rest.get(1))];
        for (first, second) in pairs.into_iter().filter_map(|(first, second)| first.zip(second)) {
            let (both, a, b) = (first.span.to(second.span), self.spelt(first), self.spelt(second));
            let mut rewrite = |meant: String| {
                let slip = Slip::WordOrder(meant.clone());
                repairs.push(Repair { slip, edits: vec![Edit::replace(both, meant)] });
            };
            match (first.kind, second.kind) {
                (Rec, _) | (_, Rec) => rewrite(format!("{b} {a}")),
                (Name | TypeVar, Name) if b.eq_ignore_ascii_case("list") => {
                    rewrite(format!("List[{}]", capitalised(a)))
                }
                (Name, Name | TypeVar) if a == "List" => rewrite(format!("List[{b}]")),
                _ => {}
            }
        }
        if let (Expected::Name, Some(with @ Token { kind: With, .. })) = (self.expected, found) {
            repairs
                .push(Repair { slip: Slip::Nameless, edits: vec![Edit::before(with.span, "f ")] });
        }
        if let (Expected::Type, Some(word)) = (self.expected, found) {
            let meant = ["Int", "Bool"]
                .into_iter()
                .find(|ty| self.spelt(word).to_lowercase().starts_with(&ty.to_lowercase()));
            repairs.extend(meant.map(|meant| self.in_place_of(word, meant)));
        }
        repairs.extend(self.operator_as_function());
        repairs
    }

    /// `(+)`
    fn operator_as_function(&self) -> Option<Repair> {
        let (open, found) = (self.before.last(), self.rest.first()?);
        let (span, symbol): (Span, &str) = match self.rest.get(1) {
            // To the lexer, this starts a comment.
            _ if self.text[found.span.start as usize..].starts_with("(*)") => {
                (Span { end: found.span.start + 3, ..found.span }, "*")
            }
            Some(close) if close.kind == CloseParen && open?.kind == OpenParen => {
                (open?.span.to(close.span), self.spelt(found))
            }
            _ => return None,
        };
        let head =
            if self.language == Language::Plus { "lambda a, b." } else { "lambda a. lambda b." };
        let function = format!("({head} a {symbol} b)");
        Some(Repair {
            edits: vec![Edit::replace(span, &function)],
            slip: Slip::BareOperator(function),
        })
    }

    fn in_place_of(&self, token: &Token, meant: &'static str) -> Repair {
        let slip = match (token.kind, meant) {
            (At, "::") => Slip::AtForCons,
            (Colon, "::") => Slip::ColonForCons,
            _ => Slip::InPlaceOf { written: self.spelt(token).into(), meant },
        };
        replace(token, meant, slip)
    }

    /// One separator written for another.
    fn other_symbols(&self) -> Vec<Repair> {
        // A `:` or `@` is taken for an annotation, so the error comes a little after it.
        let annotation =
            self.before.iter().rev().take(3).filter(|own| matches!(own.kind, Colon | At));
        let mut repairs = Vec::new();
        for token in annotation.take(1).filter(|_| !self.is_type_like()) {
            repairs.extend([".", "::", "then", "="].map(|meant| self.in_place_of(token, meant)));
        }
        let is_separator = |token: &&Token| {
            SEPARATORS.contains(&token.kind)
                || ["==", "=>", ":=", ":", ";"].contains(&self.spelt(token))
        };
        if let Some(token) = self.rest.first().filter(is_separator) {
            let is_meant = |kind: &&TokenKind| {
                self.expected.allows(**kind) || (self.spelt(token), **kind) == ("==", Equal)
            };
            let spellings = SEPARATORS
                .iter()
                .chain(&[In])
                .filter(is_meant)
                .map(|&kind| self.language.spelling(kind));
            repairs.extend(spellings.map(|meant| self.in_place_of(token, meant)));
        }
        repairs
    }

    /// A token that the grammar wanted, if there is just one place for it.
    fn missing_token(&self, mends: &dyn Fn(&[Edit]) -> bool) -> Option<Repair> {
        let wanted = [Bar, Comma, Dot, Then, Else, With, Arrow, End, CloseParen];
        let mut found = Vec::new();
        for kind in wanted.into_iter().filter(|&kind| self.expected.allows(kind)) {
            let word = self.language.spelling(kind);
            let space = if matches!(kind, Comma | Dot | CloseParen) { "" } else { " " };
            for token in self.before.iter().rev().take(GAPS_SEARCHED) {
                let edits =
                    vec![Edit::replace(token.span.after(), format!("{space}{word} ").trim_end())];
                let slip = match kind {
                    Bar => Slip::MissingBar,
                    End => Slip::MissingEnd,
                    _ => Slip::Missing { word, after: self.spelt(token).into() },
                };
                found.extend(mends(&edits).then_some(Repair { slip, edits }));
            }
        }
        found.pop().filter(|_| found.is_empty())
    }
}

fn capitalised(word: &str) -> String {
    let mut letters = word.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}
