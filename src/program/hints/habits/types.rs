//! Types, as other languages write them.

use super::idea::{fact, guess};
use super::site::{Habit, Reach, Site};
use crate::language::syntax::TokenKind::*;
use crate::language::syntax::{Edit, Expected, Language};
use crate::program::hints::hint::hint;

#[rustfmt::skip]
pub const HINTS: &[Habit] = &[
    hint(&["f :: Int -> Int => no separate signature", "lambda x :: Int. x => Try `lambda x: Int. x`"], |at| {
        let is_signature = at.has(0, Name) && at.has(1, DoubleColon) && (is_type_like(&Site { here: 2, ..*at }) || at.finds(&[Arrow]));
        fact(at.is_plus() && is_signature, "a definition has no separate signature; write `fun f: Result with x: Int = …`, or leave the types out").or_else(|| {
            let is_annotation = at.finds(&[DoubleColon]) && (at.allows(Dot) || at.allows(Equal)) && is_type_like(&Site { here: at.here + 1, ..*at });
            fact(is_annotation, "a type comes after a single `:`")?.by_edit(Edit::replace(at.span(at.here..at.here).to(at.tokens[at.here].span), ":"))
        })
    }),
    hint(&["lambda l: Int list. l => `List[Int]`", "lambda l: List Int. l => `List[Int]`", "lambda l: [Int]. l => Try `lambda l: List[Int]. l`", "lambda l: List<Int>. l => `List[Int]`", "lambda l: int list. l => `List[Int]`", "fun f with l = l⏎f list =/> `List[", "let l: int list = Nil => Try `let l: List[Int] = Nil`"], |at| {
        let is_list = |index| ["list", "List", "Array"].contains(&at.spelt(index));
        let (place, element) = match at.here {
            here if at.finds(&[OpenBracket, CloseBracket]) && is_type_like(&Site { here: at.back(1), ..*at }) && at.has(at.back(2), Colon) => (here - 1..here + 2, here - 1..here),
            here if at.wants(&Expected::Type) && at.finds(&[OpenBracket]) && is_type_like(at) => (here..at.partner(here)? + 1, here + 1..at.partner(here)?),
            here if is_list(here) && at.follows_operand() && at.expected.is_some() => (at.partner(here - 1).unwrap_or(here - 1)..here + 1, at.partner(here - 1).unwrap_or(here - 1)..here),
            here if is_list(here + 1) && at.wants(&Expected::Type) => (here..here + 2, here..here + 1),
            here => {
                let word = [here, at.back(1)].into_iter().find(|&index| is_list(index) && [Colon, Arrow, OpenBracket, OpenParen, Star, At].iter().any(|&kind| at.has(index.wrapping_sub(1), kind)))?;
                match at.partner(word + 1).filter(|&close| close > word + 1).or_else(|| at.next(word, &[">"]).filter(|_| at.has(word + 1, Less))) {
                    Some(close) => (word..close + 1, word + 2..close),
                    None => (word..word + 1 + usize::from(at.ends_operand(word + 1)), word + 1..word + 1 + usize::from(at.ends_operand(word + 1))),
                }
            }
        };
        let element = if element.is_empty() { "'a" } else { usual_name(at.source(element.clone())).unwrap_or(at.source(element)) };
        fact(at.is_plus(), "the type of a list has its elements' type in brackets, as in `List[Int]`")?.by_edit(at.put(place, format!("List[{element}]")))
    }),
    hint(&["fun f with int x = x => as in `x: Int`", "fun f with b Bool = b => as in `x: Int`", "lambda Int x. x => as in `x: Int`"], |at| {
        let is_type = |index| ["Int", "int", "Bool", "bool", "boolean"].contains(&at.spelt(index));
        let is_in_header = (at.opened_by(Fun) || at.opened_by(Lambda)) && (at.allows(Equal) || at.allows(Dot));
        let is_parameter = [With, Comma, Lambda].iter().any(|&kind| at.follows(&[kind, Name])) && at.finds(&[Name]);
        fact(is_in_header && is_parameter && (is_type(at.here) || is_type(at.back(1))), "a type comes after its name and a colon, as in `x: Int`, and may be left out")
    }),
    hint(&["lambda n: int. n => `Int` in place of `int`", "lambda b: Boolean. b => Try `lambda b: Bool. b`"], |at| {
        let meant = usual_name(at.word()).filter(|_| at.wants(&Expected::Type))?;
        fact(true, format!("write `{meant}` in place of `{}`", at.word()))?.by_edit(at.put(at.here..at.here + 1, meant))
    }),
    hint(&["lambda x: a. x => Try `lambda x: 'a. x`", "fun f with n: Int -> n + 1 =/> type variable"], |at| {
        let is_parameter = (0..at.here).any(|index| at.spelt(index) == at.word() && at.has(index + 1, Colon));
        let starts_body = is_parameter && at.follows(&[Arrow]) && !at.has(at.here + 1, Dot) && !at.has(at.here + 1, Equal);
        let is_letter = at.finds(&[Name]) && at.word().len() == 1 && !starts_body;
        let is_in_type = [Dot, Arrow, Equal, Comma, CloseBracket, With, Star].iter().any(|&kind| at.has(at.here + 1, kind)) || at.follows(&[Arrow]) || at.word().starts_with(char::is_uppercase);
        let is_header = at.tokens[..at.here].iter().rposition(|token| token.kind == Lambda || token.kind.begins_definition()).is_some_and(|start| !(start..at.here).any(|index| at.is_header_end(index)));
        let has_end = (at.here..at.tokens.len()).any(|index| at.is_header_end(index) && !(at.touches(index + 1) && at.has(index + 1, Int)));
        let is_type = (is_header && has_end && is_in_type) || at.has(at.here + 1, Arrow) || at.follows(&[Arrow]) || at.follows(&[OpenBracket]) || at.word().starts_with(char::is_uppercase);
        fact(at.wants(&Expected::Type) && is_letter && is_type, "a type variable starts with a quote, as in `'a`")?.by_edit(at.put(at.here..at.here + 1, format!("'{}", at.word().to_lowercase())))
    }),
    hint(&["lambda p: (Int, Int). p => Try `lambda p: (Int * Int). p`"], |at| {
        let first = at.left(at.here, Reach::Whole).filter(|_| at.finds(&[Comma]) && at.opened_by(OpenParen))?;
        fact(is_type_like(&Site { here: first.start, ..*at }) && is_type_like(&Site { here: at.here + 1, ..*at }), "the type of a pair is written `Int * Int`")?.by_edit(at.put_word(at.here, "*"))
    }),
    hint(&["lambda f: Int => Int. f => Try `lambda f: Int -> Int. f`"], |at| {
        let is_between_types = [at.back(1), at.here + 1].into_iter().all(|here| is_type_like(&Site { here, ..*at }));
        guess(at.is(&["=>"]) && is_between_types, "the type of a function is written `Int -> Int`")?.by_edit(at.put_word(at.here, "->"))
    }),
    hint(&["lambda x: String. x => the types are", ":lang typed⏎lambda x: List. x => and `Unit`"], |at| {
        let all = if at.language == Language::Typed { "`Int`, `Bool` and `Unit`" } else { "`Int`, `Bool`, `List[T]`, `()`, `!` and `'a`" };
        fact(at.wants(&Expected::Type) && at.finds(&[Name]) && is_type_like(at), format!("the types are {all}, joined by `*`, `+` and `->`"))
    }),
];

fn usual_name(word: &str) -> Option<&'static str> {
    match word.to_lowercase().as_str() {
        "int" | "integer" | "number" | "nat" => Some("Int"),
        "bool" | "boolean" => Some("Bool"),
        "unit" => Some("()"),
        _ => None,
    }
}

/// Whether what starts here, perhaps in brackets, looks like an attempt at a type.
pub fn is_type_like(at: &Site) -> bool {
    let first = (at.here..)
        .find(|&index| !at.has(index, OpenBracket) && !at.has(index, OpenParen))
        .unwrap_or(at.here);
    let word = at.spelt(first);
    let is_value = ["True", "False", "None", "Nil"].contains(&word)
        || at.has(first + 1, Dot) && at.touches(first + 2);
    let is_named = word.starts_with(char::is_uppercase)
        || usual_name(word).is_some()
        || ["list", "str", "string", "float", "char"].contains(&word);
    at.has(first, TypeVar) || (at.has(first, Name) && is_named && !is_value)
}
