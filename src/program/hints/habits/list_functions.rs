//! The functions on lists that other languages have built in.

use std::ops::Range;

use super::idea::Idea;
use super::lists::TAKE_LIST_APART;
use super::site::{Habit, Site, StopAt};
use crate::language::syntax::Edit;
use crate::language::syntax::TokenKind::Match;
use crate::program::hints::hint::hints;

pub const HINTS: &[Habit] = hints![head_or_tail_function, cons_function];

/// A function that takes a list apart.
///
/// ```text
/// > hd Nil
/// says: take a list apart
///
/// > isnil Nil
/// says: no `isnil`
/// ```
fn head_or_tail_function(site: &Site) -> Option<Idea> {
    const FUNCTIONS: &[&str] = &["head", "tail", "hd", "tl", "car", "cdr", "isnil"];
    if !site.is_lambda_plus() || !site.is_at_foreign_word(FUNCTIONS) {
        return None;
    }
    let has_argument = site.operand_from(site.here + 1, StopAt::AnyOperator).is_some()
        && !site.starts_line(site.here + 1);
    // With no argument, the word is more likely meant as a name that a pattern binds.
    if !has_argument && site.contains_kind(0..site.here, Match) {
        return None;
    }
    Some(Idea::fact(format!("λ+ has no `{}`; {TAKE_LIST_APART}", site.text_here())))
}

/// `cons` as a function or a constructor.
///
/// ```text
/// > cons 1 Nil
/// says: Try `1 :: Nil`
///
/// > Cons (1, Nil)
/// says: Try `1 :: Nil`
/// ```
fn cons_function(site: &Site) -> Option<Idea> {
    if !site.is_lambda_plus() || !site.is_at_foreign_word(&["cons", "Cons"]) {
        return None;
    }
    let words = "a list is built with `::`, as in `h :: t`";
    Some(Idea::fact(words).with_optional_edit(cons_call_as_operator(site)))
}

/// Rewrites `cons h t` or `cons (h, t)` as `h :: t`.
fn cons_call_as_operator(site: &Site) -> Option<Edit> {
    let tokens = site.operand_from(site.here + 1, StopAt::AnyOperator)?;
    let arguments: Vec<Range<usize>> = match site.bracket_items(tokens.start) {
        Some(items) if items.len() == 2 => items,
        _ => site
            .indices_at_same_depth(tokens.start)
            .take_while(|&start| start < tokens.end)
            .map(|start| start..site.skip_group(start))
            .collect(),
    };
    let [head, tail] = &arguments[..] else { return None };
    let list = format!("{} :: {}", site.as_argument(head.clone()), site.as_argument(tail.clone()));
    Some(site.replace_with_expression(site.here..tokens.end, list))
}
