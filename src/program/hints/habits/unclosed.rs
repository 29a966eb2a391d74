//! What is left open. The error is found far below, but the layout shows where the writer took it to end.

use super::idea::{Idea, fact, guess};
use super::site::{Habit, Site};
use crate::language::syntax::TokenKind::*;
use crate::program::hints::hint::hints;
use crate::render::one_short_line;

pub const HINTS: &[Habit] = hints![
    unclosed_bracket,
    inner_match_without_end,
    match_without_end,
    operator_before_definition,
    local_definition_without_in,
];

/// A bracket that is never closed.
///
/// ```text
/// | fun f with n =
/// |   g (n - 1
/// | f 4
/// says: before `f 4`
///
/// > (f 1 + 2
/// says: this `(` needs a `)`
/// ```
fn unclosed_bracket(site: &Site) -> Option<Idea> {
    let opener = site.opener?.kind;
    let closer = opener.closing_bracket()?;
    let is_closed = site.partner(site.opener_place()?).is_some();
    if is_closed || !site.allows(closer) || !site.is_over() {
        return None;
    }
    let open = site.language.spelling(opener);
    let close = site.language.spelling(closer);
    let mut words = format!("this `{open}` needs a `{close}`");
    if let Some(next) = next_phrase(site) {
        words += &format!(", somewhere before `{}`", line_from(site, next));
    }
    fact(true, words)
}

/// Two `match`es with one `end`, whose indentation shows that it was meant for the outer one.
///
/// ```text
/// | fun f with a, b =
/// |   match a with
/// |   | Nil -> 0
/// |   | x :: y ->
/// |     match b with
/// |     | Nil -> 0
/// |     | u :: v -> u
/// |   end
/// | f Nil Nil
/// says: Try `| u :: v -> u end`
/// ```
fn inner_match_without_end(site: &Site) -> Option<Idea> {
    if !wants_end(site) {
        return None;
    }
    let outer = site.opener_place()?;
    let inner = (outer + 1..site.here).rfind(|&index| site.has(index, Match))?;
    let outer_indentation = indentation(site, outer);
    if indentation(site, inner) <= outer_indentation {
        return None;
    }
    let end = (inner..site.here).find(|&index| {
        site.has(index, End)
            && site.starts_line(index)
            && indentation(site, index) == outer_indentation
    })?;
    guess(true, "two `match`es need two `end`s, and the inner one has taken the only one")?
        .by_edit(site.insert(end, " end"))
}

/// A `match` without its `end`, as in OCaml.
///
/// ```text
/// > match l with Nil -> 0 | h :: t -> f h + 1
/// says: closes with `end`
///
/// | fun f with l =
/// |   match l with
/// |   | Nil -> 0
/// |   | h :: t -> h
/// | f Nil
/// says: Try `| h :: t -> h end`
///
/// > fun f with l = match l with Nil -> 0 | h :: t -> y = h in y end
/// never says: closes with
/// ```
fn match_without_end(site: &Site) -> Option<Idea> {
    if !wants_end(site) {
        return None;
    }
    let place = next_phrase(site).unwrap_or(site.here);
    fact(true, "every `match` closes with `end`")?.by_edit(site.insert(place, " end"))
}

/// A line that ends in an operator, which takes the next definition for its operand.
///
/// ```text
/// | let l = 1 :: 2 ::
/// | let m = Nil
/// | m
/// says: ends in `::`
/// ```
fn operator_before_definition(site: &Site) -> Option<Idea> {
    if !site.allows(In) || !site.is_over() {
        return None;
    }
    let start = site.opener_place()?;
    let operator = start.checked_sub(1)?;
    let is_at_margin = site.starts_line(start) && indentation(site, start) == 0;
    if !is_at_margin || !matches!(site.tokens[operator].kind, DoubleColon | Plus | Minus | Star) {
        return None;
    }
    let words = format!(
        "the line before `{}` ends in `{}`, so it takes this one for its last operand",
        line_from(site, start),
        site.spelt(operator)
    );
    fact(true, words)
}

/// A local definition without `in`, whose body is on the next line with the same indentation.
///
/// ```text
/// | fun f with a =
/// |   let d = a - 1
/// |   d * d
/// | f 1
/// says: Try `let d = a - 1 in`
/// ```
fn local_definition_without_in(site: &Site) -> Option<Idea> {
    if !site.allows(In) || !site.is_over() {
        return None;
    }
    let start = site.opener_place()?;
    let body = next_line_within(site, indentation(site, start))?;
    if indentation(site, body) != indentation(site, start) {
        return None;
    }
    let keyword = site.spelt(start);
    let words =
        format!("inside an expression, `{keyword}` needs `in` before the expression that uses it");
    guess(true, words)?.by_edit(site.insert(body, " in"))
}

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
