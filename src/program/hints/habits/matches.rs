//! A `match` of the wrong shape.

use std::ops::Range;

use super::idea::{fact, guess};
use super::site::{Habit, Reach, Site};
use crate::language::syntax::Edit;
use crate::language::syntax::TokenKind::*;
use crate::program::hints::hint::hint;

const LIST: &str = "`match l with | Nil -> … | h :: t -> … end`";
pub const OLD_LIST_OPERATORS: &str = "`!l` and `#l` were the head and the tail in older editions of λ+; now write `match l with | Nil -> … | h :: t -> … end`. For \"not\", write `if b then false else true`";

#[rustfmt::skip]
pub const HINTS: &[Habit] = &[
    hint(&["!l => older editions", "1 + #l => older editions"], |at| {
        let touches_operand = at.touches(at.here + 1) && [Name, OpenParen, Bang, Unknown].iter().any(|&kind| at.has(at.here + 1, kind));
        fact(at.is_plus() && at.is(&["!", "#"]) && touches_operand && !at.follows_operand(), OLD_LIST_OPERATORS)
    }),
    hint(&["case l of [] -> 0 | (x:xs) -> x => Try `match l with Nil -> 0 | x :: xs -> x end`", "switch (n) { } => with `if`"], |at| {
        let of = at.next(at.here, &["of", "with"]).filter(|_| at.is(&["case"]));
        let is_switch = at.is_foreign(&["switch"]) && at.next(at.here, &["{"]).is_some();
        fact(at.is_plus() && at.is_foreign(&["case", "switch"]) && (of.is_some() || is_switch), format!("λ+ has no `{}`; take a list apart with {LIST}, and test other values with `if`", at.word()))?
            .by(|| Some(vec![at.put_word(at.here, "match"), at.put_word(of?, "with")]))
    }),
    hint(&["match l: => in place of `:`", "match l of Nil -> 0 | h :: t -> 1 end => `with` in place of `of`"], |at| {
        let subject = at.right(at.tokens[..at.here].iter().rposition(|token| token.kind == Match)? + 1, Reach::Whole)?;
        let word = at.spelt(subject.end);
        fact(["of", ":", "{"].contains(&word) && subject.end <= at.here && at.next(subject.end, &["with"]).is_none(), format!("write `with` in place of `{word}`, as in {LIST}"))?.by_edit(at.put_word(subject.end, "with"))
    }),
    hint(&["match a, b with => one value at a time", "match (a, b) with (Nil, x) -> 0 end => one value at a time"], |at| {
        let is_pair = at.finds(&[OpenParen]) && is_at_first_arm(at) && at.next(at.here + 1, &[","]).is_some();
        fact(at.opened_by(Match) && ((at.finds(&[Comma]) && at.allows(With)) || is_pair), "`match` takes one value at a time; put a second `match` inside an arm, and get a pair's parts with `p.1` and `p.2`")
    }),
    hint(&["match l with [] -> 0 | h :: t -> 1 end => written `Nil`", "match l with nil -> 0 | h :: t -> 1 end => a capital N"], |at| {
        let is_brackets = at.finds(&[OpenBracket, CloseBracket]);
        let words = if is_brackets { "the empty list is written `Nil`" } else { "the empty list is written `Nil`, with a capital N" };
        fact(is_at_first_arm(at) && (is_brackets || at.is(&["nil", "NIL", "null", "Empty"])), words)?.by_edit(at.put(at.here..at.here + 1 + usize::from(is_brackets), "Nil"))
    }),
    hint(&["match o with None -> 0 | Some x -> x end => no constructors"], |at| {
        let is_constructor = at.finds(&[Name]) && at.word().starts_with(char::is_uppercase) && !at.has(at.here + 1, DoubleColon);
        fact(is_at_first_arm(at) && is_constructor && !at.is(&["Cons"]), format!("λ+ has no constructors of that kind; a sum is matched with `$1 x` and `$2 y`, and a list as in {LIST}"))
    }),
    hint(&["match s with $2 y -> 0 | $1 x -> 1 end => `$1` comes first", "match l with h :: t -> 1 | Nil -> 0 end => Try `match l with Nil -> 0 | h :: t -> 1 end`", "match l with h :: t -> 1 end => is missing"], |at| {
        let is_cons = at.finds(&[Name, DoubleColon]) || at.finds(&[OpenParen, Name]);
        let bar = at.far_end(at.here);
        let (first, second) = (at.here..bar, bar + 1..at.far_end(bar + 1));
        let words = match at.has(bar, Bar) {
            _ if at.finds(&[Inject2]) => "the arms are swapped: `$1` comes first, then `$2`".into(),
            true => format!("the arms are swapped; `Nil` comes first: {LIST}"),
            false => format!("the `Nil` arm is missing; `Nil` comes first: {LIST}"),
        };
        let swap = || at.has(bar, Bar).then(|| vec![at.put(first.clone(), at.source(second.clone())), at.put(second.clone(), at.source(first.clone()))]);
        fact(is_at_first_arm(at) && (is_cons || at.finds(&[Inject2])), words)?.by(swap)
    }),
    hint(&["match n with 0 -> 1 | m -> 2 end => other values with `if`"], |at| {
        let is_value = [Int, Sign, True, False].iter().any(|&kind| at.finds(&[kind])) || at.finds(&[Name, Arrow]);
        fact(is_at_first_arm(at) && is_value, format!("`match` takes a list or a sum apart, as in {LIST}; test other values with `if`"))
    }),
    hint(&["match Nil with Nil => 0 | h :: t -> 1 end => is `->`", "match Nil with Nil - > 0 | h :: t -> 1 end => with no space"], |at| {
        let is_arrow = at.opened_by(Match) && at.allows(Arrow);
        if at.finds(&[Minus, Greater]) { return fact(is_arrow, "the arrow of an arm is `->`, with no space in it")?.by_edit(at.put(at.here..at.here + 2, "->")); }
        fact(is_arrow && at.is(&["=>", "=", ":", "then"]), "the arrow of an arm is `->`")?.by_edit(at.put_word(at.here, "->"))
    }),
    hint(&["match l with Nil -> 0 | h :: t when h < 1 -> 1 end => no guards", "match l with Nil -> 0 | h :: t if h < 1 then 1 else 2 end =/> no guards"], |at| {
        let is_guard = at.is(&["when", "if"]) && at.next(at.here, &["->", "then"]).is_none_or(|next| !at.has(next, Then));
        fact(at.opened_by(Match) && at.allows(Arrow) && is_guard, "an arm has no guards; test with `if` after its `->`")
    }),
    hint(&["match l with Nil -> 0 | _ -> 1 end => | _ :: _ -> 1 end`", "match l with Nil -> 0 | Cons (h, t) -> 1 end => `match l with Nil -> 0 | h :: t -> 1 end`", "match l with Nil -> 0 | a :: b :: t -> 1 end => do not nest", "match l with Nil -> 0 | h :: -> 1 end =/> nest", "match l with Nil -> 0 | (k, v) :: t -> v end => `h.1`"], |at| {
        let pattern = second_pattern(at)?;
        let names: Vec<&str> = pattern.clone().filter(|&index| at.has(index, Name) && at.spelt(index) != "Cons").map(|index| at.spelt(index)).collect();
        let is_nested = pattern.clone().any(|index| at.has(index, Nil) || at.has(index, Int)) || (at.has(pattern.start, OpenBracket) && names.len() < 2);
        let mended = match names[..] { ["_"] => Some("_ :: _".into()), [head, tail] => Some(format!("{head} :: {tail}")), _ => None };
        let is_sum = (at.opener_place()?..pattern.start).any(|index| at.has(index, Inject1));
        let form = if is_sum { "`$2 y`" } else { "two names around `::`, as in `h :: t`" };
        let has_pair = at.has(pattern.start, OpenParen) && at.items(pattern.start)?.len() == 2 && at.has(at.partner(pattern.start)? + 1, DoubleColon);
        let nesting = if has_pair { "; the parts of a pair `h` are `h.1` and `h.2`" } else if is_nested || names.len() > 2 { "; patterns do not nest, so look further with another `match` inside the arm" } else { "" };
        fact(true, format!("the second pattern is {form}{nesting}"))?
            .by(|| Some(vec![at.put(pattern, mended.filter(|_| !is_nested)?)]))
    }),
    hint(&["match l with Nil -> 0 h :: t -> 1 end => Try `match l with Nil -> 0 | h :: t -> 1 end`"], |at| {
        let arrow = at.next(at.opener_place()?, &["->"]).and_then(|first| at.next(first + 1, &["->"])).or(at.next(at.here, &["->"]))?;
        let starts = [arrow.saturating_sub(3), arrow.saturating_sub(2), at.partner(arrow - 1).unwrap_or(arrow)];
        let start = starts.into_iter().find(|&start| at.has(start + 1, DoubleColon) || at.has(start, Inject2) || at.has(start, OpenParen))?;
        let gap = start - usize::from([";", ","].contains(&at.spelt(start.wrapping_sub(1))));
        guess(at.allows(Bar) || at.opened_by(OpenParen), "the second arm starts with `|`")?
            .by_edit(if gap == start { Edit::before(at.span(start..start + 1), "| ") } else { at.put(gap..start, " |") })
    }),
    hint(&["match l with Nil -> 0 end => second arm is missing"], |at| {
        fact(at.opened_by(Match) && at.finds(&[End]) && at.allows(Bar) && at.follows_operand(), format!("the second arm is missing; `match` needs both, as in {LIST} or with `$1 x` and `$2 y`"))
    }),
    hint(&["match l with Nil -> 0 | h :: t -> 1 | x -> 2 end => exactly two arms"], |at| {
        fact(at.opened_by(Match) && at.finds(&[Bar]) && at.allows(End), "a `match` has exactly two arms; if this arm belongs to an outer one, close this one with `end`")?
            .by_edit(at.insert(at.here, " end"))
    }),
];

fn is_at_first_arm(at: &Site) -> bool {
    at.opened_by(Match) && !at.is_at_end() && (at.follows(&[With]) || at.follows(&[With, Bar]))
}

/// The pattern after the first arm, if the error is in that.
fn second_pattern(at: &Site) -> Option<Range<usize>> {
    let bar = (at.opener_place()?..at.here)
        .rev()
        .take_while(|&index| !at.has(index, Arrow))
        .find(|&index| at.has(index, Bar))?;
    let arrow = at
        .next(bar + 1, &["->", "=>"])
        .filter(|&arrow| arrow >= at.here && at.opened_by(Match) && !at.has(bar - 1, With))?;
    Some(bar + 1..arrow)
}
