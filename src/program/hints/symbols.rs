//! Words and symbols from other languages, which leave no doubt about what was meant.

use super::hint::{hint, say, when};
use super::matches::OLD_LIST_OPERATORS;
use super::shapes::{anonymous_function, header};
use super::site::{ErrorSite, SyntaxHint};
use crate::language::syntax::TokenKind::*;
use crate::language::syntax::{Expected, Language, RICH_TEXT};

#[rustfmt::skip]
pub const HINTS: &[SyntaxHint] = &[
    hint(&["{\\rtf1\\ansi 1 + 1} => plain text"], |at| {
        when(at.text.starts_with(RICH_TEXT), "this file is in Rich Text Format (RTF); save it as plain text. In TextEdit, that is Format, Make Plain Text")
    }),
    hint(&["fn x => x => `lambda x. …`"], |at| {
        let mut tokens = at.before.iter().chain(at.rest);
        let is_function = ["fn", "function"].contains(&at.spelt(tokens.next()?));
        let arrow = at.spelt(tokens.clone().skip(1).find(|token| token.kind != Name)?);
        when(at.is_plus() && is_function && ["=>", "->"].contains(&arrow), anonymous_function(&at.leading_names(tokens)))
    }),
    hint(&["def f(x, y): return x => `fun f with x, y = …`"], |at| {
        let [word, name, open, ..] = [at.before, at.rest].concat()[..] else { return None };
        let is_header = ["def", "function", "func", "fn"].contains(&at.spelt(&word)) && (name.kind, open.kind) == (Name, OpenParen);
        let head = at.before.iter().chain(at.rest).skip(1).take_while(|token| token.kind != CloseParen);
        let form = header("fun", &at.leading_names(head.filter(|token| token.kind == Name)))?;
        when(at.is_plus() && is_header, format!("a function is defined as {form}, and its body is its result, with no `return`"))
    }),
    hint(&[":lang k⏎1 /* one => closing `*/`"], |at| {
        when(at.finds(&[UnclosedComment]), "this comment needs a closing `*/`")
    }),
    hint(&["!l => older editions", "1 + #l => older editions"], |at| {
        let [mark, next, ..] = at.rest else { return None };
        let touches_operand = mark.span.end == next.span.start && matches!(next.kind, Name | OpenParen | Bang | Unknown);
        when(at.is_plus() && at.is(&["!", "#"]) && touches_operand, OLD_LIST_OPERATORS)
    }),
    hint(&["Nil ++ Nil => no `++`"], |at| {
        when(at.doubles(Plus), at.lacks("`++`; `h :: t` adds one element, and appending two lists takes a recursive function"))
    }),
    hint(&["2 ^ 3 => no power", "2 ** 3 => no power"], |at| {
        when(at.is(&["^"]) || at.doubles(Star), at.lacks("power operator; multiply, or write a recursive function"))
    }),
    hint(&["1 (* one *) => starts with `//`", "1 # one => starts with `//`"], |at| {
        let is_comment = at.word().starts_with("(*") || at.word().starts_with("/*") || at.is(&["#"]);
        when(is_comment && !at.text[at.rest[0].span.start as usize..].starts_with("(*)"), "a comment starts with `//` and runs to the end of the line")
    }),
    hint(&["1 -- one => starts with `//`"], |at| {
        when(at.finds(&[Minus, Minus]) || (at.finds(&[Minus]) && at.follows(&[Minus])), "a comment starts with `//`, and a command's options go before its expression")
    }),
    hint(&[":lang k⏎fun f with x = x => k has no `fun`"], |at| {
        let first = at.before.first().filter(|_| !at.rest.is_empty())?;
        when(first.kind == Name && at.spelt(first) == "fun", at.lacks("`fun`; `:help syntax` shows how it defines functions"))
    }),
    hint(&["λ+> 1 => leave it out"], |at| {
        when(at.follows(&[Lambda]) && at.finds(&[Plus, Greater]), "`λ+>` is the prompt; leave it out")
    }),
    hint(&[":lang untyped⏎1 :: nil => `cons h t`"], |at| {
        when(at.is(&["::"]) && at.language == Language::Untyped, "a list is built with `cons h t` here")
    }),
    hint(&[":lang typed⏎1 < 2 => with `=` alone", ":lang k⏎1 < 2 => with `<=` alone"], |at| {
        let only = match at.language {
            Language::Typed if at.is(&["<", ">", "<=", ">="]) => "=",
            Language::K if at.is(&["=", "==", "<", ">", ">="]) && at.follows_operand() => "<=",
            _ => return None,
        };
        say(format!("{} compares with `{only}` alone", at.language.title()))
    }),
    hint(&[":lang typed⏎(1, 2).1 => `fst p`"], |at| {
        when(at.is(&["."]) && at.language == Language::Typed && at.follows_operand(), "the parts of a pair are `fst p` and `snd p` here")
    }),
    hint(&[":lang typed⏎lambda x: List. x => and `Unit`"], |at| {
        when(*at.expected == Expected::Type && at.language == Language::Typed && !at.rest.is_empty(), "the types are `Int`, `Bool` and `Unit`, joined by `*`, `+` and `->`")
    }),
    hint(&["\"one\" => no strings"], |at| when(at.word().starts_with('"'), at.lacks("strings"))),
    hint(&["1 == 1 => a single `=`"], |at| {
        (at.is(&["=="]) && at.has_operator(Equal)).then(|| at.offer_word("=", "equality is written with a single `=`"))
    }),
    hint(&["let x := 1 => a plain `=`"], |at| {
        at.is(&[":="]).then(|| at.offer_word("=", "a definition is written with a plain `=`"))
    }),
    hint(&["match Nil with Nil => 0 | h :: t -> 1 end => is `->`"], |at| {
        (at.is(&["=>"]) && at.opened_by(Match)).then(|| at.offer_word("->", "the arrow of an arm is `->`"))
    }),
    hint(&["1 <= 2 => `a < b + 1`"], |at| {
        when(at.is(&["<=", "≤"]) && at.has_operator(Less), at.lacks("`<=`; on integers, `a <= b` is `a < b + 1`"))
    }),
    hint(&["1 >= 2 => `a + 1 > b`"], |at| {
        when(at.is(&[">=", "≥"]) && at.has_operator(Greater), at.lacks("`>=`; on integers, `a >= b` is `a + 1 > b`"))
    }),
    hint(&["1 <> 2 => swap the branches", "1 != 2 => swap the branches"], |at| {
        when(at.is(&["<>", "≠"]) || at.finds(&[Bang, Equal]), at.lacks("\"not equal\"; test with `=` and swap the branches"))
    }),
    hint(&["true && true => no `&&`"], |at| when(is_in_plus(at, "&&"), "λ+ has no `&&`; write `if a then b else false`")),
    hint(&["true || true => no `||`"], |at| when(is_in_plus(at, "||"), "λ+ has no `||`; write `if a then true else b`")),
    hint(&["4 / 2 => no division", "4 % 2 => or remainder"], |at| {
        when(at.is(&["/", "%"]) && !at.has_operator(Slash), at.lacks(DIVISION))
    }),
    hint(&[":lang k⏎2 - 1 => `x + -1`"], |at| {
        when(at.is(&["-"]) && !at.has_operator(Minus), "k has no subtraction; add a negative literal, as in `x + -1`")
    }),
    hint(&["1; 2 => no `;`"], |at| when(at.is(&[";"]), "there is no `;`: a phrase ends with its line or with `;;`")),
];

pub const DIVISION: &str = "division or remainder; define them by repeated subtraction";

fn is_in_plus(at: &ErrorSite, symbol: &str) -> bool {
    at.is_plus() && at.is(&[symbol])
}
