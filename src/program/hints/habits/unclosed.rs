//! What is left open. The error is found far below, but the layout shows where the writer took it to end.

use super::idea::{fact, guess};
use super::site::{Habit, Site};
use crate::language::syntax::TokenKind::*;
use crate::program::hints::hint::hint;
use crate::render::one_short_line;

#[rustfmt::skip]
pub const HINTS: &[Habit] = &[
    hint(&["file fun f with n =⏎  g (n - 1⏎f 4 => before `f 4`", "(f 1 + 2 => this `(` needs a `)`"], |at| {
        let closer = at.opener?.kind.closing_bracket().filter(|&closer| at.allows(closer))?;
        let [open, close] = [at.opener?.kind, closer].map(|kind| at.language.spelling(kind));
        let place = next_phrase(at).map_or(String::new(), |next| format!(", somewhere before `{}`", line_from(at, next)));
        fact(at.is_over() && at.partner(at.opener_place()?).is_none(), format!("this `{open}` needs a `{close}`{place}"))
    }),
    hint(&["file fun f with a, b =⏎  match a with⏎  | Nil -> 0⏎  | x :: y ->⏎    match b with⏎    | Nil -> 0⏎    | u :: v -> u⏎  end⏎f Nil Nil => Try `| u :: v -> u end`"], |at| {
        let outer = at.opener_place().filter(|_| wants_end(at))?;
        let inner = (outer + 1..at.here).rfind(|&index| at.has(index, Match))?;
        let end = (inner..at.here).find(|&index| at.has(index, End) && at.starts_line(index) && indentation(at, index) == indentation(at, outer))?;
        guess(indentation(at, inner) > indentation(at, outer), "two `match`es need two `end`s, and the inner one has taken the only one")?.by_edit(at.insert(end, " end"))
    }),
    hint(&["match l with Nil -> 0 | h :: t -> f h + 1 => closes with `end`", "file fun f with l =⏎  match l with⏎  | Nil -> 0⏎  | h :: t -> h⏎f Nil => Try `| h :: t -> h end`", "fun f with l = match l with Nil -> 0 | h :: t -> y = h in y end =/> closes with"], |at| {
        fact(wants_end(at), "every `match` closes with `end`")?.by_edit(at.insert(next_phrase(at).unwrap_or(at.here), " end"))
    }),
    hint(&["file let l = 1 :: 2 ::⏎let m = Nil⏎m => ends in `::`"], |at| {
        let start = at.opener_place().filter(|&start| at.allows(In) && at.is_over() && start > 0 && at.starts_line(start) && indentation(at, start) == 0)?;
        fact([DoubleColon, Plus, Minus, Star].iter().any(|&kind| at.has(start - 1, kind)), format!("the line before `{}` ends in `{}`, so it takes this one for its last operand", line_from(at, start), at.spelt(start - 1)))
    }),
    hint(&["file fun f with a =⏎  let d = a - 1⏎  d * d⏎f 1 => Try `let d = a - 1 in`"], |at| {
        let start = at.opener_place().filter(|_| at.allows(In) && at.is_over())?;
        let body = next_line_within(at, indentation(at, start)).filter(|&body| indentation(at, body) == indentation(at, start))?;
        guess(true, format!("inside an expression, `{}` needs `in` before the expression that uses it", at.spelt(start)))?.by_edit(at.insert(body, " in"))
    }),
];

fn wants_end(at: &Site) -> bool {
    at.opened_by(Match) && at.allows(End) && at.is_over() && at.is_short_of(End, Match)
}

/// That of the line on which the token at `index` stands.
fn indentation(at: &Site, index: usize) -> usize {
    let before = &at.text[..at.tokens[index].span.start as usize];
    before.rsplit('\n').next().unwrap_or(before).chars().take_while(|c| c.is_whitespace()).count()
}

/// The first line after the opener that starts an expression afresh, with no more than `deepest` indentation.
fn next_line_within(at: &Site, deepest: usize) -> Option<usize> {
    let starts_afresh = |&index: &usize| {
        at.starts_line(index)
            && at.ends_operand(index - 1)
            && (at.tokens[index].kind.is_leaf() || at.has(index, OpenParen))
    };
    (at.opener_place()? + 1..at.here)
        .filter(starts_afresh)
        .find(|&index| indentation(at, index) <= deepest)
}

/// The line at the margin that would have been a phrase of its own.
fn next_phrase(at: &Site) -> Option<usize> {
    next_line_within(at, 0)
}

fn line_from(at: &Site, index: usize) -> String {
    one_short_line(
        at.text[at.tokens[index].span.start as usize..].lines().next().unwrap_or_default(),
    )
}
