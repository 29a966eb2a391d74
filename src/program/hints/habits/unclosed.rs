//! Constructs that are never closed. The parser notices far below, but the indentation shows where
//! the writer meant them to end.

use super::idea::Idea;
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
    let is_closed = site.matching_bracket(site.opener_index()?).is_some();
    if is_closed || !site.allows(closer) || !site.is_at_expression_end() {
        return None;
    }
    let open = site.language.spelling(opener);
    let close = site.language.spelling(closer);
    let mut words = format!("this `{open}` needs a `{close}`");
    if let Some(next) = next_phrase(site) {
        words += &format!(", somewhere before `{}`", quoted_line(site, next));
    }
    Some(Idea::fact(words))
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
    if !is_missing_end(site) {
        return None;
    }
    let outer = site.opener_index()?;
    let inner = site.find_last(outer + 1..site.here, Match)?;
    let outer_indentation = indentation(site, outer);
    if indentation(site, inner) <= outer_indentation {
        return None;
    }
    let end = (inner..site.here).find(|&index| {
        site.is_kind(index, End)
            && site.starts_line(index)
            && indentation(site, index) == outer_indentation
    })?;
    let words = "two `match`es need two `end`s, and the inner one has taken the only one";
    Some(Idea::guess(words).with_edit(site.insert(end, " end")))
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
    if !is_missing_end(site) {
        return None;
    }
    let place = next_phrase(site).unwrap_or(site.here);
    Some(Idea::fact("every `match` closes with `end`").with_edit(site.insert(place, " end")))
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
    if !site.allows(In) || !site.is_at_expression_end() {
        return None;
    }
    let start = site.opener_index()?;
    let operator = start.checked_sub(1)?;
    let is_at_margin = site.starts_line(start) && indentation(site, start) == 0;
    if !is_at_margin || !site.is_any_kind(operator, &[DoubleColon, Plus, Minus, Star]) {
        return None;
    }
    let words = format!(
        "the line before `{}` ends in `{}`, so it takes this one for its last operand",
        quoted_line(site, start),
        site.text_at(operator)
    );
    Some(Idea::fact(words))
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
    if !site.allows(In) || !site.is_at_expression_end() {
        return None;
    }
    let start = site.opener_index()?;
    let body = next_expression_line(site, indentation(site, start))?;
    if indentation(site, body) != indentation(site, start) {
        return None;
    }
    let keyword = site.text_at(start);
    let words =
        format!("inside an expression, `{keyword}` needs `in` before the expression that uses it");
    Some(Idea::guess(words).with_edit(site.insert(body, " in")))
}

fn is_missing_end(site: &Site) -> bool {
    site.is_opened_by(Match)
        && site.allows(End)
        && site.is_at_expression_end()
        && site.has_fewer(End, Match)
}

/// The indentation of the line that holds the token at `index`.
fn indentation(site: &Site, index: usize) -> usize {
    let before = &site.text[..site.tokens[index].span.start as usize];
    let line = before.rsplit('\n').next().unwrap_or(before);
    line.chars().take_while(|c| c.is_whitespace()).count()
}

/// The first token of the first line after the opener that seems to begin a new expression, and is
/// indented by at most `max_indentation`. The parser has read that line as more arguments.
fn next_expression_line(site: &Site, max_indentation: usize) -> Option<usize> {
    (site.opener_index()? + 1..site.here).find(|&index| {
        let starts_operand = site.tokens[index].kind.is_leaf() || site.is_kind(index, OpenParen);
        site.starts_line(index)
            && site.ends_operand(index - 1)
            && starts_operand
            && indentation(site, index) <= max_indentation
    })
}

/// The first token of the line at the margin that was meant as a phrase of its own.
fn next_phrase(site: &Site) -> Option<usize> {
    next_expression_line(site, 0)
}

/// The line from the token at `index` on, shortened to fit in a message.
fn quoted_line(site: &Site, index: usize) -> String {
    one_short_line(site.line_from(index))
}
