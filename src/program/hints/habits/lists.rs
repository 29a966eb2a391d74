//! Lists, pairs and dots, as other languages write them.

use super::idea::{fact, guess};
use super::site::{Habit, Reach, Site};
use crate::language::syntax::TokenKind::*;
use crate::language::syntax::{Expected, Language};
use crate::program::hints::hint::hint;

const TAKE_APART: &str = "take a list apart with `match l with | Nil -> … | h :: t -> … end`";

#[rustfmt::skip]
pub const HINTS: &[Habit] = &[
    hint(&[":lang untyped⏎1 :: nil => `cons h t`"], |at| fact(at.is(&["::"]) && at.language == Language::Untyped, "a list is built with `cons h t` here")),
    hint(&[":lang typed⏎(1, 2).1 => `fst p`"], |at| {
        fact(at.is(&["."]) && at.language == Language::Typed && at.follows_operand(), "the parts of a pair are `fst p` and `snd p` here")
    }),
    hint(&["1 @ Nil => Try `1 :: Nil`", "1 : 2 : Nil => Try `1 :: 2 :: Nil`", "h : t => a single `:` is for"], |at| {
        let mark = annotation_mark(at)?;
        // Between two lists, `@` appends.
        let left = at.left(mark, Reach::Comparison)?;
        let is_number = (left.len() == 1 && at.has(left.start, Int)) || at.next(left.start, &["+", "-", "*"]).is_some_and(|operator| operator < mark);
        let is_element = at.has(mark, Colon) || is_number || (at.has(mark + 1, Nil) && !at.has(mark - 1, Nil));
        let what = if at.has(mark, Colon) { "a single `:`" } else { "`@`" };
        let marks = (mark..at.far_end(mark)).filter(|&index| at.spelt(index) == at.spelt(mark));
        guess(is_element, format!("to put an element in front of a list, write `::`; {what} is for type annotations"))?
            .by(|| Some(marks.map(|index| at.put_word(index, "::")).collect()))
    }),
    hint(&["Nil ++ Nil => no `++`", "xs @ ys => a recursive function", "fun append with a, b = b⏎xs @ ys => Try `append xs ys`", "fun rec flat with l = match l with Nil -> Nil | h :: t -> h @ flat t end =/> Try"], |at| {
        let at_sign = annotation_mark(at).filter(|&mark| at.has(mark, At)).map(|mark| mark..mark + 1);
        let symbol = at.symbol("++").or(at_sign)?;
        // The head of a pattern may be an element, or a list of them.
        let is_head = (0..symbol.start).any(|index| at.spelt(index) == at.spelt(symbol.start - 1) && at.has(index + 1, DoubleColon));
        let lack = if symbol.len() == 1 { "`@` is for type annotations".into() } else { at.lacks("`++`") };
        fact(true, format!("{lack}; appending two lists takes a recursive function, and `h :: t` adds one element"))?
            .by(|| at.infix(symbol, Reach::Comparison, |a, b| format!("append {} {}", at.atom(a), at.atom(b))).filter(|_| (at.is_defined)("append") && !is_head))
    }),
    hint(&["(1, 2)[0] => `p.1`", "xs[0] => no indexing", "xs !! 0 => no indexing"], |at| {
        let is_index = at.finds(&[OpenBracket]) && at.follows_operand() && at.touches(at.here) && at.items(at.here)?.len() == 1;
        fact(at.is_plus() && (is_index || at.symbol("!!").is_some()), format!("λ+ has no indexing or slices; {TAKE_APART}, and a pair with `p.1` and `p.2`"))
    }),
    hint(&["fun f with x, l = if x in l then 1 else 0 => takes a recursive function"], |at| {
        fact(at.finds(&[In]) && at.allows(Then) && !at.is_short_of(Then, If), "`in` belongs to `let`; looking for an element in a list takes a recursive function")
    }),
    hint(&["[x * 2 for x in l] => no comprehensions", "[1..5] => or ranges"], |at| {
        let inside = at.here..at.partner(at.here).filter(|_| at.finds(&[OpenBracket]))?;
        let is_computed = at.next(at.here + 1, &["for", "|"]).is_some() || at.source(inside).contains("..");
        fact(is_computed, at.lacks("comprehensions or ranges; build the list with `::` in a recursive function"))
    }),
    hint(&["[1, 2 + 3] => Try `1 :: (2 + 3) :: Nil`", "f [1; 2] [] => Try `f (1 :: 2 :: Nil) Nil`"], |at| {
        fact(at.is_plus() && at.finds(&[OpenBracket]), "λ+ has no `[…]` lists; write `1 :: 2 :: Nil`, and `Nil` for the empty list")?.by(|| {
            let (items, place) = (at.items(at.here)?, at.here..at.partner(at.here)? + 1);
            let list: String = items.iter().map(|item| at.atom(item.clone()) + " :: ").chain(["Nil".into()]).collect();
            Some(vec![if items.is_empty() { at.put(place, list) } else { at.put_apart(place, list) }])
        })
    }),
    hint(&["3.14 => whole numbers"], |at| fact(at.wants(&Expected::Component) && at.follows(&[Int, Dot]), "λ+ has whole numbers only")),
    hint(&["p.fst => Try `p.1`", "p.second => Try `p.2`", "p.0 => count from 1"], |at| {
        let component = if at.is(&["fst", "first", "left", "_1", "0"]) { "1" } else { at.is(&["snd", "second", "right", "_2"]).then_some("2")? };
        fact(at.wants(&Expected::Component), "the components of a pair count from 1: `p.1` and `p.2`")?.by(|| (!at.is(&["0"])).then(|| vec![at.put(at.here..at.here + 1, component)]))
    }),
    hint(&["xs.length => no methods", "List.length xs => no modules", "p.x => `p.1`", "let length = lambda l. 0⏎xs.length => Try `length xs`"], |at| {
        let (owner, name) = (at.back(2), at.word());
        let is_module = at.spelt(owner).starts_with(char::is_uppercase) || at.spelt(owner) == "console";
        let advice = match name {
            "head" | "tail" | "hd" | "tl" => TAKE_APART.into(),
            "log" | "printf" | "out" => "the value of each expression is printed".into(),
            _ if (at.is_defined)(name) => "a function comes before its arguments".into(),
            _ if name.len() == 1 => "the parts of a pair are `p.1` and `p.2`".into(),
            _ => format!("`{name}` has to be a function that you define, and comes before its arguments"),
        };
        let is_member = at.wants(&Expected::Component) && at.finds(&[Name]) && at.touches(at.here) && at.touches(at.back(1));
        fact(is_member, format!("λ+ has no {}; {advice}", if is_module { "modules or standard library" } else { "methods or fields" }))?.by(|| {
            let call = if is_module { name.into() } else { format!("{name} {}", at.spelt(owner)) };
            ((at.is_defined)(name) && at.has(owner, Name) && (is_module || !at.has(at.here + 1, OpenParen))).then(|| vec![at.put(owner..at.here + 1, call)])
        })
    }),
    hint(&["p.3 => two components"], |at| fact(at.wants(&Expected::Component) && at.finds(&[Int]), "`p.1` and `p.2` are the two components of a pair")),
    hint(&[
        "fun add with a, b, c = a + b + c⏎add(1, 2, 3) => Try `add 1 2 3`", "(1, 2, 3) => `(a, (b, c))`", "let l = {3, 1, 4} => `a :: b :: c :: Nil`", "let l = 1, 2, Nil => `a :: b :: c :: Nil`",
        "fun rec sum with l = match l with Nil -> 0 | h :: t -> h + sum t end⏎sum (1, 2, 3) => Try `sum (1 :: 2 :: 3 :: Nil)`",
    ], |at| {
        let is_call = at.left(at.here, Reach::Call).is_some_and(|left| left.len() > 1 && at.has(left.start, Name));
        let is_third = at.allows(CloseParen) || at.allows(CloseBrace) || (at.follows_operand() && !is_call && !at.allows(Then) && at.has(at.right(at.here + 1, Reach::Whole)?.end, Comma) && !at.follows(&[Let, Name]) && !at.is_in_number());
        let idea = fact(at.is_plus() && at.finds(&[Comma]) && is_third, "a pair has two components; a list is `a :: b :: c :: Nil`, arguments are separated by spaces, and pairs nest, as in `(a, (b, c))`")?;
        let Some(open) = at.opener_place().filter(|&open| at.partner(open).is_some()) else { return Some(idea) };
        let (whole, items) = (open..at.partner(open)? + 1, at.items(open)?.into_iter().map(|item| at.atom(item)).collect::<Vec<_>>());
        let space = if at.touches(open) { " " } else { "" };
        let nested = items.iter().cloned().rev().reduce(|second, first| format!("({first}, {second})"))?;
        let forms = [format!("({} :: Nil)", items.join(" :: ")), nested, items.join(" ")];
        idea.by_just_one(forms.into_iter().take(2 + usize::from(at.has(open.wrapping_sub(1), Name))).map(|form| at.put(whole.clone(), format!("{space}{form}"))))
    }),
    hint(&["let (a, b) = (1, 2) in a => Try `let a = (1, 2).1 in let b = (1, 2).2 in a`", "let a, b = p in a => one at a time"], |at| {
        let start = at.back(if at.finds(&[Comma]) { 2 } else { 1 });
        let equal = at.next(start, &["="]).filter(|_| at.has(start, Let) && (at.finds(&[Comma]) || at.finds(&[OpenParen, Name, Comma])))?;
        let names: Vec<&str> = (start..equal).filter(|&index| at.has(index, Name)).map(|index| at.spelt(index)).collect();
        fact(at.is_plus(), "names are bound one at a time; the parts of a pair are `p.1` and `p.2`")?.by(|| {
            let ([first, second], end) = (<[&str; 2]>::try_from(names).ok()?, at.far_end(equal + 1));
            let (pair, link) = (at.atom(equal + 1..end), if at.has(end, In) { "in" } else { ";;" });
            Some(vec![at.put(start..end, format!("let {first} = {pair}.1 {link} let {second} = {pair}.2"))])
        })
    }),
    hint(&["hd Nil => take a list apart", "isnil Nil => no `isnil`"], |at| {
        // With no argument, it is more likely a pattern's name that was miswritten.
        let is_called = at.right(at.here + 1, Reach::Call).is_some() && !at.starts_line(at.here + 1);
        let has_pattern = at.tokens[..at.here].iter().any(|token| token.kind == Match);
        fact(at.is_plus() && at.is_foreign(&["head", "tail", "hd", "tl", "car", "cdr", "isnil"]) && (is_called || !has_pattern), format!("λ+ has no `{}`; {TAKE_APART}", at.word()))
    }),
    hint(&["cons 1 Nil => Try `1 :: Nil`", "Cons (1, Nil) => Try `1 :: Nil`"], |at| {
        fact(at.is_plus() && at.is_foreign(&["cons", "Cons"]), "a list is built with `::`, as in `h :: t`")?.by(|| {
            let end = at.right(at.here + 1, Reach::Call)?.end;
            let arguments = at.outside_brackets(at.here + 1).take_while(|&start| start < end).map(|start| start..at.partner(start).unwrap_or(start) + 1);
            let parts = at.items(at.here + 1).filter(|items| items.len() == 2).unwrap_or_else(|| arguments.collect());
            let [head, tail] = <[_; 2]>::try_from(parts).ok()?;
            Some(vec![at.put_apart(at.here..end, format!("{} :: {}", at.atom(head), at.atom(tail)))])
        })
    }),
];

/// The `:` or `@` after an operand that was taken for an annotation, although no type follows it.
fn annotation_mark(at: &Site) -> Option<usize> {
    let mark = (0..at.here)
        .rev()
        .take(3)
        .take_while(|&index| index + 1 == at.here || at.has(index + 1, OpenParen))
        .find(|&index| at.has(index, Colon) || at.has(index, At))?;
    let is_expression = at.wants(&Expected::Type)
        && !at.is_at_end()
        && !super::types::is_type_like(at)
        && !at.is(&[";", "=", "return"])
        && !at.starts_line(at.here);
    let is_in_header = at.left(mark, Reach::Whole).is_none_or(|left| {
        left.start > 0
            && [Lambda, Let, Fun, Rec, Fix, If, Match, With, Comma]
                .iter()
                .any(|&kind| at.has(left.start - 1, kind))
    });
    (at.is_plus() && is_expression && (at.has(mark, At) || !is_in_header) && mark > 0)
        .then_some(mark)
}
