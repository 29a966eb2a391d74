//! Other ways to take a value apart than `match … with`.

use super::arms::{LIST_MATCH, is_at_first_arm};
use super::idea::Idea;
use super::site::{Habit, Site, StopAt};
use crate::language::syntax::TokenKind::*;
use crate::program::hints::hint::hints;

pub const HINTS: &[Habit] =
    hints![old_list_operator, case_or_switch, match_without_with, match_on_two_values];

pub const OLD_LIST_OPERATORS: &str = "`!l` and `#l` were the head and the tail in older editions \
    of λ+; now write `match l with | Nil -> … | h :: t -> … end`. \
    For \"not\", write `if b then false else true`";

/// The head or tail operator of older editions of λ+.
///
/// ```text
/// > !l
/// says: older editions
///
/// > 1 + #l
/// says: older editions
/// ```
fn old_list_operator(site: &Site) -> Option<Idea> {
    if !site.is_lambda_plus() || !site.is_at_text(&["!", "#"]) || site.is_after_operand() {
        return None;
    }
    let next = site.here + 1;
    if !site.touches_previous(next) || !site.is_any_kind(next, &[Name, OpenParen, Bang, Unknown]) {
        return None;
    }
    Some(Idea::fact(OLD_LIST_OPERATORS))
}

/// Haskell's `case` or C's `switch`.
///
/// ```text
/// > case l of [] -> 0 | (x:xs) -> x
/// says: Try `match l with Nil -> 0 | x :: xs -> x end`
///
/// > switch (n) { }
/// says: with `if`
/// ```
fn case_or_switch(site: &Site) -> Option<Idea> {
    if !site.is_lambda_plus() || !site.is_at_foreign_word(&["case", "switch"]) {
        return None;
    }
    let keyword = site.text_here();
    let idea = Idea::fact(format!(
        "λ+ has no `{keyword}`; take a list apart with {LIST_MATCH}, and test other values with `if`"
    ));
    if keyword == "switch" {
        let has_block = site.find_next(site.here, &["{"]).is_some();
        return if has_block { Some(idea) } else { None };
    }
    let of = site.find_next(site.here, &["of", "with"])?;
    let edits = vec![site.replace_spaced(site.here, "match"), site.replace_spaced(of, "with")];
    Some(idea.with_edits(edits))
}

/// A `match` with another language's word or symbol in place of `with`.
///
/// ```text
/// > match l:
/// says: in place of `:`
///
/// > match l of Nil -> 0 | h :: t -> 1 end
/// says: `with` in place of `of`
/// ```
fn match_without_with(site: &Site) -> Option<Idea> {
    let keyword = site.find_last(0..site.here, Match)?;
    let separator = site.operand_from(keyword + 1, StopAt::Separator)?.end;
    if !site.is_text(separator, &["of", ":", "{"])
        || separator > site.here
        || site.find_next(separator, &["with"]).is_some()
    {
        return None;
    }
    let written = site.text_at(separator);
    let words = format!("write `with` in place of `{written}`, as in {LIST_MATCH}");
    Some(Idea::fact(words).with_edit(site.replace_spaced(separator, "with")))
}

/// A `match` on two values at once, or a pair as a pattern.
///
/// ```text
/// > match a, b with
/// says: one value at a time
///
/// > match (a, b) with (Nil, x) -> 0 end
/// says: one value at a time
/// ```
fn match_on_two_values(site: &Site) -> Option<Idea> {
    let has_two_values = site.is_opened_by(Match) && site.is_at(Comma) && site.allows(With);
    let has_pair_pattern = is_at_first_arm(site)
        && site.is_at(OpenParen)
        && site.find_next(site.here + 1, &[","]).is_some();
    if !has_two_values && !has_pair_pattern {
        return None;
    }
    Some(Idea::fact(
        "`match` takes one value at a time; put a second `match` inside an arm, \
         and get a pair's parts with `p.1` and `p.2`",
    ))
}
