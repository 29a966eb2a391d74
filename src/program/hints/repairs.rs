//! Small changes that might mend a phrase. Only one that does is ever shown.

use super::hint::{Advice, hint};
use super::matches::{CAPITAL_NIL, MISSING_BAR, MISSING_END};
use super::shapes::{AT_FOR_CONS, COLON_FOR_CONS};
use super::site::{ErrorSite, SyntaxHint};
use crate::language::syntax::TokenKind::{self, *};
use crate::language::syntax::{Edit, Expected, Token};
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

#[rustfmt::skip]
pub const HINTS: &[SyntaxHint] = &[
    hint(&["if true then 1 elif false then 2 elif true then 3 else 4 => `else if` in place of `elif`"], |at| {
        nearby_names(at).find_map(|written| {
            // The same slip is made throughout, and one that is left would still be an error.
            let all = at.before.iter().chain(at.rest).filter(|token| at.spelt(token) == at.spelt(written));
            FOREIGN_WORDS.iter().filter(|(word, _)| *word == at.spelt(written)).find_map(|&(word, meant)| {
                at.tried(all.clone().map(|token| Edit::replace(token.span, meant)).collect(), in_place_of(word, meant))
            })
        })
    }),
    hint(&["if true thne 1 else 2 => meant to be `then`", "match l with nil -> 0 | h :: t -> 1 end => a capital N"], |at| {
        nearby_names(at).find_map(|token| {
            let written = at.spelt(token);
            at.language.keywords().filter(|(keyword, _)| is_misspelling(written, keyword)).find_map(|(keyword, kind)| {
                let is_nil = kind == Nil && written.eq_ignore_ascii_case(keyword);
                let text = if is_nil { CAPITAL_NIL.into() } else { format!("is `{written}` meant to be `{keyword}`?") };
                at.tried(vec![Edit::replace(token.span, keyword)], text)
            })
        })
    }),
    hint(&["1 + \\⏎2 => continues without it"], |at| {
        let ends_line = |token: &Token| at.text[token.span.end as usize..].lines().next().is_none_or(|rest| rest.trim().is_empty());
        let mut backslashes = at.before.last().into_iter().chain(at.rest.first()).filter(|token| at.spelt(token) == "\\" && ends_line(token));
        backslashes.find_map(|token| at.tried(vec![Edit::replace(token.span, "")], "`\\` means `lambda` here; an unfinished line continues without it"))
    }),
    hint(&["rec fun f with x = x => `fun rec`", "lambda l: Int list. l => `List[Int]`"], |at| {
        [at.before.last().zip(at.rest.first()), at.rest.first().zip(at.rest.get(1))].into_iter().flatten().find_map(|(first, second)| {
            let (a, b) = (at.spelt(first), at.spelt(second));
            let meant = match (first.kind, second.kind) {
                (Rec, _) | (_, Rec) => format!("{b} {a}"),
                (Name | TypeVar, Name) if b.eq_ignore_ascii_case("list") => format!("List[{}]", capitalised(a)),
                (Name, Name | TypeVar) if a == "List" => format!("List[{b}]"),
                _ => return None,
            };
            at.tried(vec![Edit::replace(first.span.to(second.span), &meant)], format!("write `{meant}`"))
        })
    }),
    hint(&["fun rec with x = x => needs a name"], |at| {
        let with = at.rest.first().filter(|token| token.kind == With && *at.expected == Expected::Name)?;
        at.tried(vec![Edit::before(with.span, "f ")], "the function needs a name before `with`; one without a name is `lambda x. …`")
    }),
    hint(&["lambda n: int. n => `Int` in place of `int`"], |at| {
        let meant = ["Int", "Bool"].into_iter().find(|ty| at.word().to_lowercase().starts_with(&ty.to_lowercase()))?;
        swap(at, at.rest.first().filter(|_| *at.expected == Expected::Type)?, meant)
    }),
    hint(&["f (+) => `(lambda a, b. a + b)`", "f (*) => `(lambda a, b. a * b)`"], |at| {
        let found = at.rest.first()?.span;
        let (span, symbol) = match (at.before.last(), at.rest.get(1)) {
            // To the lexer, this starts a comment.
            _ if at.text[found.start as usize..].starts_with("(*)") => (Span { end: found.start + 3, ..found }, "*"),
            (Some(open), Some(close)) if (open.kind, close.kind) == (OpenParen, CloseParen) => (open.span.to(close.span), at.word()),
            _ => return None,
        };
        let function = format!("({} a {symbol} b)", if at.is_plus() { "lambda a, b." } else { "lambda a. lambda b." });
        at.tried(vec![Edit::replace(span, &function)], format!("an operator is not a value; write `{function}`"))
    }),
    hint(&["lambda x: x + 1 => `.` in place of `:`", "1 : Nil => a single `:` is for", "1 @ Nil => `@` is for"], |at| {
        // A `:` or `@` is taken for an annotation, so the error comes a little after it.
        let mark = at.before.iter().rev().take(3).find(|token| matches!(token.kind, Colon | At)).filter(|_| !at.is_type_like())?;
        [".", "::", "then", "="].into_iter().find_map(|meant| swap(at, mark, meant))
    }),
    hint(&["lambda x -> x => `.` in place of `->`", "fun f with x -> x => `=` in place of `->`"], |at| {
        let token = at.rest.first().filter(|token| SEPARATORS.contains(&token.kind) || at.is(&["==", "=>", ":=", ":", ";"]))?;
        let mut wanted = SEPARATORS.into_iter().chain([In]).filter(|&kind| at.expected.allows(kind));
        wanted.find_map(|kind| swap(at, token, at.language.spelling(kind)))
    }),
    hint(&["if true 1 else 2 => a `then` is missing after `true`", "match l with Nil -> 0 h :: t -> 1 end => starts with `|`"], |at| {
        let wanted = [Bar, Comma, Dot, Then, Else, With, Arrow, End, CloseParen].into_iter().filter(|&kind| at.expected.allows(kind));
        let mut repairs = wanted.flat_map(|kind| at.before.iter().rev().take(GAPS_SEARCHED).filter_map(move |token| insert(at, kind, token)));
        // With two places for it, either would be a guess.
        repairs.next().filter(|_| repairs.next().is_none())
    }),
];

/// The offending token and those before it, as far as they are names.
fn nearby_names<'a>(at: &ErrorSite<'a>) -> impl Iterator<Item = &'a Token> {
    let backwards = at.rest.first().into_iter().chain(at.before.iter().rev());
    backwards.take(WORDS_SEARCHED).filter(|token| token.kind == Name)
}

fn is_misspelling(written: &str, keyword: &str) -> bool {
    keyword.eq_ignore_ascii_case(written)
        || (keyword.len().max(written.len()) > 3
            && written.len() < 9
            && strsim::osa_distance(written, keyword) == 1)
}

fn in_place_of(written: &str, meant: &str) -> String {
    format!("write `{meant}` in place of `{written}`")
}

fn swap(at: &ErrorSite, token: &Token, meant: &str) -> Option<Advice> {
    let text = match (token.kind, meant) {
        (At, "::") => AT_FOR_CONS.into(),
        (Colon, "::") => COLON_FOR_CONS.into(),
        _ => in_place_of(at.spelt(token), meant),
    };
    at.tried(vec![Edit::replace(token.span, meant)], text)
}

fn insert(at: &ErrorSite, kind: TokenKind, after: &Token) -> Option<Advice> {
    let word = at.language.spelling(kind);
    let space = if matches!(kind, Comma | Dot | CloseParen) { "" } else { " " };
    let text = match kind {
        Bar => MISSING_BAR.into(),
        End => MISSING_END.into(),
        _ => format!("a `{word}` is missing after `{}`", at.spelt(after)),
    };
    at.tried(vec![Edit::replace(after.span.after(), format!("{space}{word}"))], text)
}

fn capitalised(word: &str) -> String {
    let mut letters = word.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}
