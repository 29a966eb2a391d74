//! Conditionals, blocks and statements, as other languages write them.

use super::idea::{fact, guess};
use super::site::{Habit, Reach};
use crate::language::syntax::TokenKind::*;
use crate::language::syntax::{Edit, Expected, Language};
use crate::program::hints::hint::hint;

const IF: &str = "a conditional is `if c then a else b`";

#[rustfmt::skip]
pub const HINTS: &[Habit] = &[
    hint(&[":lang untyped⏎if true then 1 else 2 => `if c a b`"], |at| {
        fact(at.is_foreign(&["then", "else"]), "a conditional is `if c a b` here, with no `then` or `else`")
    }),
    hint(&["if true then 1 elif false then 2 else 3 => Try `if true then 1 else if false then 2 else 3`"], |at| {
        fact(at.is_foreign(&["elif", "elsif", "elseif"]), format!("write `else if` in place of `{}`", at.word()))?.by_edit(at.put_word(at.here, "else if"))
    }),
    hint(&["1 if true else 0 => Try `if true then 1 else 0`"], |at| {
        let (value, condition) = (at.left(at.here, Reach::Whole).filter(|_| at.finds(&[If]))?, at.right(at.here + 1, Reach::Whole)?);
        fact(at.has(condition.end, Else) && !at.starts_line(at.here), format!("{IF}, with the condition first"))?
            .by_edit(at.put(value.start..condition.end, format!("if {} then {}", at.source(condition), at.source(value))))
    }),
    hint(&["1 < 2 ? 3 : 4 => Try `if 1 < 2 then 3 else 4`"], |at| {
        let (condition, colon) = (at.left(at.here, Reach::Whole).filter(|_| at.is(&["?"]))?, at.next(at.here, &[":"])?);
        fact(true, format!("{IF}, and there is no `? :`"))?.by(|| Some(vec![Edit::before(at.span(condition), "if "), at.put_word(at.here, "then"), at.put_word(colon, "else")]))
    }),
    hint(&["if true: 1 else: 2 => Try `if true then 1 else 2`"], |at| {
        let colon = if at.finds(&[Colon]) { at.here } else { (0..at.here).rev().take(3).find(|&index| at.has(index, Colon))? };
        if at.has(colon.wrapping_sub(1), Else) { return fact(true, format!("{IF}, with no `:`"))?.by_edit(at.put(colon..colon + 1, "")); }
        let is_condition = at.has(at.left(colon, Reach::Whole)?.start.checked_sub(1)?, If) && at.next(colon, &["then", "else"]).is_none_or(|next| at.has(next, Else));
        fact(is_condition, format!("{IF}; write `then` in place of `:`"))?.by_edit(at.put_word(colon, "then"))
    }),
    hint(&["if (1 < 2) { 3 } else { 4 } => Try `if (1 < 2) then 3 else 4`", "let a = { 1 + 2 } => no blocks"], |at| {
        let open = if at.finds(&[OpenBrace]) { at.here } else { at.opener_place().filter(|_| at.opened_by(OpenBrace))? };
        let close = at.partner(open).filter(|_| at.next(open + 1, &[","]).is_none())?;
        if at.has(open + 2, Colon) || at.has(open + 2, Equal) && at.has(open + 1, Name) { return None; }
        let is_branch = at.left(open, Reach::Whole).is_some_and(|condition| at.has(condition.start.wrapping_sub(1), If));
        let end = close - usize::from(at.spelt(close - 1) == ";");
        let body = if at.spelt(open + 1) == "return" { open + 2..end } else { open + 1..end };
        let words = if is_branch { format!("{IF}, with no braces") } else { at.lacks("blocks; parentheses group an expression") };
        let text = if is_branch { format!("then {}", at.source(body.clone())) } else { at.atom(body.clone()) };
        fact(!body.is_empty(), words)?.by_edit(at.put(open..close + 1, text))
    }),
    hint(&["begin 1 + 2 end => Try `(1 + 2)`"], |at| {
        let end = at.far_end(at.here + 1);
        fact(at.is_foreign(&["begin"]) && at.has(end, End), at.lacks("`begin`; parentheses group an expression"))?.by_edit(at.put(at.here..end + 1, format!("({})", at.source(at.here + 1..end))))
    }),
    hint(&["if true then 1 else 2 end => Try `if true then 1 else 2`", "if false then 1 else 2 fi => needs no `fi`", "match Nil with Nil -> 0 | h :: t -> if h < 0 then 1 else 2 end end => needs no `end`", "file fun f with b =⏎  if b then 1 else 2⏎  end =/> Try"], |at| {
        let is_closer = at.is_foreign(&["fi", "endif", "done"]) || (at.finds(&[End]) && at.follows_operand() && at.is_short_of(Match, End));
        guess(is_closer, format!("only `match` has a closing word, so this needs no `{}`", at.word()))?.by_edit(at.remove(at.here..at.here + 1))
    }),
    hint(&["return 1 => Try `1`", "if true then return 1⏎  return 2 => `return`"], |at| {
        let is_second = at.follows_operand() || at.spelt(at.back(1)) == ";";
        let word = match at.tokens[..at.here].iter().rfind(|token| matches!(token.kind, If | Then | Else | Let | In)).map(|token| token.kind) {
            Some(If) => "then",
            Some(Then) => "else",
            _ => "in",
        };
        let start = if at.spelt(at.back(1)) == ";" { at.back(1) } else { at.here };
        let edit = if is_second { at.put(start..at.here + 1, format!("{}{word}", if at.touches(start) { " " } else { "" })) } else { at.remove(at.here..at.here + 1) };
        fact(at.is_foreign(&["return"]), "there is no `return`: a function gives the value of its body")?.by_edit(edit)
    }),
    hint(&["for x in l => no loops", "while (x < 1) { x } => no loops"], |at| {
        fact(at.is_foreign(&["for", "while", "foreach"]) && !at.follows_operand() | at.starts_line(at.here) && at.here + 2 < at.tokens.len(), at.lacks("loops; repeat with a recursive function"))
    }),
    hint(&["1 + 2; => Try `1 + 2`", "let a = 1; a => Try `let a = 1 in a`", "1; 2 => no `;`"], |at| {
        let is_last = at.tokens.get(at.here + 1).is_none_or(|next| next.kind.is_closer());
        let choices = if is_last { vec![at.put(at.here..at.here + 1, "")] } else { vec![at.put_word(at.here, "in"), at.put_word(at.here, ";;")] };
        fact(at.is(&[";"]), "there is no `;`: a local definition ends with `in`, and a phrase with its line or with `;;`")?.by_any(choices.into_iter())
    }),
    hint(&[":lang untyped⏎head cons 1 nil => each operand"], |at| {
        fact(at.wants(&Expected::Atom) && !at.is_at_end() && at.language != Language::Plus, "each operand here is a name, a literal or an expression in parentheses")
    }),
];
