//! Small changes that might mend any phrase.

use super::idea::{fact, guess};
use super::site::{Habit, Reach, Site};
use crate::language::syntax::TokenKind::{self, *};
use crate::language::syntax::{Edit, Expected, LinePosition};
use crate::program::hints::hint::hint;

/// How many tokens before an error are searched for a word that was meant as a keyword.
const WORDS_SEARCHED: usize = 100;
/// How many tokens before an error may be the place of a missing one.
const GAPS_SEARCHED: usize = 12;
/// The tokens that people write for one another.
const SEPARATORS: [TokenKind; 9] = [Equal, Dot, Arrow, Comma, DoubleColon, With, Is, Then, In];

#[rustfmt::skip]
pub const HINTS: &[Habit] = &[
    hint(&["if true thne 1 else 2 => meant to be `then`", "lamda x. x => Try `lambda x. x`", "fun res f with n = f n => meant to be `rec`", "fun f wiht x = x => Try `fun f with x = x`"], |at| {
        let names = (0..=at.here).rev().take(WORDS_SEARCHED).filter(|&index| at.has(index, Name) && !(at.is_defined)(at.spelt(index)));
        let mut pairs = names.flat_map(|index| at.language.keywords().map(move |(keyword, _)| (index, keyword)));
        // A name that stands twice was meant as one.
        let is_single = |index| (0..at.tokens.len()).filter(|&other| at.spelt(other) == at.spelt(index)).count() == 1 || at.spelt(index).len() > 4;
        let (index, keyword) = pairs.find(|&(index, keyword)| is_misspelling(at.spelt(index), keyword) && is_single(index))?;
        guess(true, format!("is `{}` meant to be `{keyword}`?", at.spelt(index)))?.by_edit(at.put(index..index + 1, keyword))
    }),
    hint(&["fix f. f => `is` in place of `.`"], |at| {
        let is_separator = SEPARATORS.iter().any(|&kind| at.finds(&[kind])) || at.is(&["=>", ":", "be", "do"]);
        let meant = at.language.spelling(SEPARATORS.into_iter().find(|&kind| at.allows(kind))?);
        guess(is_separator && !at.wants(&Expected::Closer(vec![In])), format!("write `{meant}` in place of `{}`", at.word()))?.by_edit(at.put_word(at.here, meant))
    }),
    hint(&["lambda f, x, f (f x) => Try `lambda f, x. f (f x)`"], |at| {
        let comma = (at.opener_place()?..at.here).rfind(|&index| at.has(index, Comma))?;
        guess(at.opened_by(Lambda) && at.allows(Dot), "the last parameter is followed by `.`")?.by_edit(at.put(comma..comma + 1, "."))
    }),
    hint(&["(1 + 2] => `)` in place of `]`"], |at| {
        let meant = at.language.spelling(at.opener?.kind.closing_bracket()?);
        guess(at.tokens.get(at.here)?.kind.is_closing_bracket(), format!("write `{meant}` in place of `{}`", at.word()))?.by_edit(at.put(at.here..at.here + 1, meant))
    }),
    hint(&["if true 1 else 2 => a `then` is missing", "lambda x x + 1 => a `.` is missing", "let x 1 => Try `let x = 1`"], |at| {
        let kind = [Then, With, Equal, Dot, Arrow, Is].into_iter().find(|&kind| at.allows(kind))?;
        let word = at.language.spelling(kind);
        let is_misspelt = (0..at.tokens.len()).any(|index| is_misspelling(at.spelt(index), word));
        guess(!is_misspelt, format!("a `{word}` is missing"))?.by_just_one(gaps(at).map(|index| at.insert(index, &format!("{}{word}", if kind == Dot { "" } else { " " }))))
    }),
    hint(&["if true then 1 => needs an `else`", "if true then 1 2 => Try `if true then 1 else 2`"], |at| {
        fact(at.allows(Else) && at.is_over() && at.is_short_of(Else, If), "every `if` needs an `else`, because it must have a value either way")?
            .by_just_one(gaps(at).filter(|&index| at.starts_line(index) || at.has(index - 1, Int)).map(|index| at.insert(index, " else")))
    }),
    hint(&["if true else 1 => `if … then … else …`", "fun f with a, b = if a > 0, b > 0 then 1 else 2 =/> is missing"], |at| {
        // As in C, the condition may be what is in parentheses.
        let after_condition = at.opener_place().and_then(|start| at.partner(start + 1)).map(|close| vec![at.insert(close + 1, " then")]);
        fact(at.allows(Then) && at.is_over() && at.is_short_of(Then, If), "a `then` is missing; write `if … then … else …`")?.by(|| after_condition)
    }),
    hint(&["let x = 1 let y = 2 in y => Try `let x = 1 in let y = 2 in y`"], |at| {
        let is_second = at.tokens.get(at.here)?.kind.begins_definition() && at.tokens[..at.here].iter().any(|token| token.kind.begins_definition());
        let choices = [" in", " ;;"].map(|word| at.insert(at.here, word));
        guess(is_second && at.follows_operand(), "write `in` before this to continue, or `;;` to end the definition")?.by_any(choices.into_iter().skip(usize::from(at.opener.is_none() && !at.has(at.far_end(at.here + 1), In))))
    }),
    hint(&["file let a = 1⏎  let b = 2⏎  b => an indented line"], |at| {
        let is_indented = at.here > 0 && at.tokens.get(at.here).is_some_and(|token| token.kind.begins_definition() && token.position == LinePosition::Indented);
        fact(is_indented && at.opener.is_none() && at.follows_operand(), "an indented line continues the one above it; a new definition starts at the margin, or after `in`")
    }),
    hint(&["1 + (let x = 1) => `let` needs `in`"], |at| {
        fact(at.allows(In) && at.is_over(), format!("inside an expression, `{}` needs `in` and then the expression that uses it", at.spelt(at.opener_place()?)))?
            .by_just_one(gaps(at).filter(|&index| at.starts_line(index)).map(|index| at.insert(index, " in")))
    }),
    hint(&["x = 1 in x => Try `let x = 1 in x`", "1 in 2 => no `let` before it"], |at| {
        fact(is_complete(at) && at.finds(&[In]), "this `in` has no `let` before it")?.by(|| (at.has(0, Name) && at.has(1, Equal)).then(|| vec![Edit::before(at.span(0..1), "let ")]))
    }),
    hint(&[
        "1 + 2) => nothing is open", "match l with Nil -> 0 | h :: t -> f h) t end => nothing is open that `)`",
        "match l with Nil -> 0 | h :: t -> h < 0 then 1 else 2 end => nothing is open that `then`", "if a then f a - 1) else 0 => nothing is open",
    ], |at| {
        let is_spare = is_complete(at) && at.tokens.get(at.here)?.kind.is_closer() && !at.is(&[",", "|", "with"]);
        fact(is_spare || (at.is_stray() && at.follows_operand()), format!("nothing is open that `{}` could belong to", at.word()))
    }),
    hint(&["clamp 0, 9, 12 => Try `clamp 0 9 12`", "let n = 1,000,000 => Try `let n = 1000000`", "let p = 1, 2 => Try `let p = (1, 2)`", "fun swap with p = snd p, fst p => = (snd p, fst p)`"], |at| {
        let pair = at.left(at.here, Reach::Whole)?.start..at.right(at.here + 1, Reach::Whole)?.end;
        if at.is_in_number() { return guess(true, "a number is digits alone, with no `,`")?.by_edit(at.put(at.here..at.here + 1, "")); }
        let is_call = at.left(at.here, Reach::Call)?.len() > 1 && at.has(pair.start, Name) && !["fst", "snd"].contains(&at.spelt(pair.start));
        guess(at.finds(&[Comma]), if is_call { "arguments are separated by spaces" } else { "a pair needs its parentheses" })?
            .by(|| Some(if is_call { vec![at.put(at.here..at.here + 1, if at.touches(at.here + 1) { " " } else { "" })] } else { Edit::parenthesise(at.span(pair)) }))
    }),
];

/// The places for a missing token, nearest first.
fn gaps(at: &Site) -> impl Iterator<Item = usize> {
    (at.opener_place().unwrap_or(0) + 2..=at.here).rev().take(GAPS_SEARCHED)
}

/// Whether what stands before the error is a whole phrase.
fn is_complete(at: &Site) -> bool {
    at.opener.is_none() && at.wants(&Expected::Continuation)
}

pub fn is_misspelling(written: &str, keyword: &str) -> bool {
    keyword.len().max(written.len()) > 2
        && written.len() < 9
        && strsim::osa_distance(written, keyword) == 1
}
