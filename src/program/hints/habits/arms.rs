//! Mistakes in the arms of a `match`, which has exactly two, with fixed patterns in a fixed order.

use std::ops::Range;

use super::idea::Idea;
use super::site::{Habit, Site};
use crate::language::syntax::Edit;
use crate::language::syntax::TokenKind::*;
use crate::program::hints::hint::hints;

pub const HINTS: &[Habit] = hints![
    foreign_empty_list_pattern,
    constructor_pattern,
    second_arm_first,
    literal_or_variable_pattern,
    wrong_arrow,
    arm_with_guard,
    wrong_second_pattern,
    second_arm_without_bar,
    missing_second_arm,
    third_arm,
];

pub const LIST_MATCH: &str = "`match l with | Nil -> … | h :: t -> … end`";

pub fn is_at_first_arm(site: &Site) -> bool {
    site.is_opened_by(Match)
        && !site.is_at_end()
        && (site.is_after(With) || site.is_after_sequence(&[With, Bar]))
}

/// Another language's pattern for the empty list.
///
/// ```text
/// > match l with [] -> 0 | h :: t -> 1 end
/// says: written `Nil`
///
/// > match l with nil -> 0 | h :: t -> 1 end
/// says: a capital N
/// ```
fn foreign_empty_list_pattern(site: &Site) -> Option<Idea> {
    if !is_at_first_arm(site) {
        return None;
    }
    if site.is_at_sequence(&[OpenBracket, CloseBracket]) {
        let edit = site.replace(site.here..site.here + 2, "Nil");
        return Some(Idea::fact("the empty list is written `Nil`").with_edit(edit));
    }
    if !site.is_at_text(&["nil", "NIL", "null", "Empty"]) {
        return None;
    }
    let edit = site.replace_token(site.here, "Nil");
    Some(Idea::fact("the empty list is written `Nil`, with a capital N").with_edit(edit))
}

/// A pattern with a named constructor.
///
/// ```text
/// > match o with None -> 0 | Some x -> x end
/// says: no constructors
/// ```
fn constructor_pattern(site: &Site) -> Option<Idea> {
    let is_capitalised = site.is_at(Name) && site.text_here().starts_with(char::is_uppercase);
    let is_list_pattern = site.is_at_text(&["Cons"]) || site.is_kind(site.here + 1, DoubleColon);
    if !is_at_first_arm(site) || !is_capitalised || is_list_pattern {
        return None;
    }
    Some(Idea::fact(format!(
        "λ+ has no constructors of that kind; a sum is matched with `$1 x` and `$2 y`, \
         and a list as in {LIST_MATCH}"
    )))
}

/// The arm for `::` or `$2` in the first place, with the other arm after it or missing.
///
/// ```text
/// > match s with $2 y -> 0 | $1 x -> 1 end
/// says: `$1` comes first
///
/// > match l with h :: t -> 1 | Nil -> 0 end
/// says: Try `match l with Nil -> 0 | h :: t -> 1 end`
///
/// > match l with h :: t -> 1 end
/// says: is missing
/// ```
fn second_arm_first(site: &Site) -> Option<Idea> {
    let is_at_cons =
        site.is_at_sequence(&[Name, DoubleColon]) || site.is_at_sequence(&[OpenParen, Name]);
    if !is_at_first_arm(site) || !(is_at_cons || site.is_at(Inject2)) {
        return None;
    }
    let first = site.here..site.expression_end(site.here);
    let has_second_arm = site.is_kind(first.end, Bar);
    let idea = if site.is_at(Inject2) {
        Idea::fact("the arms are swapped: `$1` comes first, then `$2`")
    } else if has_second_arm {
        Idea::fact(format!("the arms are swapped; `Nil` comes first: {LIST_MATCH}"))
    } else {
        Idea::fact(format!("the `Nil` arm is missing; `Nil` comes first: {LIST_MATCH}"))
    };
    if !has_second_arm {
        return Some(idea);
    }
    let second = first.end + 1..site.expression_end(first.end + 1);
    Some(idea.with_edits(vec![
        site.replace(first.clone(), site.text_of(second.clone())),
        site.replace(second, site.text_of(first)),
    ]))
}

/// A number, a boolean or a plain name as the first pattern.
///
/// ```text
/// > match n with 0 -> 1 | m -> 2 end
/// says: other values with `if`
/// ```
fn literal_or_variable_pattern(site: &Site) -> Option<Idea> {
    let is_at_literal = site.is_any_kind(site.here, &[Int, Sign, True, False]);
    if !is_at_first_arm(site) || !(is_at_literal || site.is_at_sequence(&[Name, Arrow])) {
        return None;
    }
    Some(Idea::fact(format!(
        "`match` takes a list or a sum apart, as in {LIST_MATCH}; test other values with `if`"
    )))
}

/// Something other than `->` after a pattern.
///
/// ```text
/// > match Nil with Nil => 0 | h :: t -> 1 end
/// says: is `->`
///
/// > match Nil with Nil - > 0 | h :: t -> 1 end
/// says: with no space
/// ```
fn wrong_arrow(site: &Site) -> Option<Idea> {
    if !expects_arrow(site) {
        return None;
    }
    if site.is_at_sequence(&[Minus, Greater]) {
        let edit = site.replace(site.here..site.here + 2, "->");
        return Some(
            Idea::fact("the arrow of an arm is `->`, with no space in it").with_edit(edit),
        );
    }
    if !site.is_at_text(&["=>", "=", ":", "then"]) {
        return None;
    }
    Some(Idea::fact("the arrow of an arm is `->`").with_edit(site.replace_spaced(site.here, "->")))
}

/// A guard after a pattern. An `if` that has a `then` is a body whose arrow is missing.
///
/// ```text
/// > match l with Nil -> 0 | h :: t when h < 1 -> 1 end
/// says: no guards
///
/// > match l with Nil -> 0 | h :: t if h < 1 then 1 else 2 end
/// never says: no guards
/// ```
fn arm_with_guard(site: &Site) -> Option<Idea> {
    if !expects_arrow(site) || !site.is_at_text(&["when", "if"]) {
        return None;
    }
    if site.find_next(site.here, &["->", "then"]).is_some_and(|next| site.is_kind(next, Then)) {
        return None;
    }
    Some(Idea::fact("an arm has no guards; test with `if` after its `->`"))
}

fn expects_arrow(site: &Site) -> bool {
    site.is_opened_by(Match) && site.allows(Arrow)
}

/// A second pattern that is neither `h :: t` nor `$2 y`.
///
/// ```text
/// > match l with Nil -> 0 | _ -> 1 end
/// says: | _ :: _ -> 1 end`
///
/// > match l with Nil -> 0 | Cons (h, t) -> 1 end
/// says: `match l with Nil -> 0 | h :: t -> 1 end`
///
/// > match l with Nil -> 0 | a :: b :: t -> 1 end
/// says: do not nest
///
/// > match l with Nil -> 0 | h :: -> 1 end
/// never says: nest
///
/// > match l with Nil -> 0 | (k, v) :: t -> v end
/// says: `h.1`
/// ```
fn wrong_second_pattern(site: &Site) -> Option<Idea> {
    let pattern = find_second_pattern(site)?;
    let start = pattern.start;
    let names: Vec<&str> = pattern
        .clone()
        .filter(|&index| site.is_kind(index, Name) && site.text_at(index) != "Cons")
        .map(|index| site.text_at(index))
        .collect();
    // `[x]` is short for `x :: Nil`, which has a pattern inside it too.
    let is_nested = pattern.clone().any(|index| site.is_any_kind(index, &[Nil, Int]))
        || (site.is_kind(start, OpenBracket) && names.len() < 2);
    let has_pair_as_head = site.is_kind(start, OpenParen)
        && site.bracket_items(start)?.len() == 2
        && site.is_kind(site.skip_group(start), DoubleColon);

    let is_sum = site.contains_kind(site.opener_index()?..start, Inject1);
    let form = if is_sum { "`$2 y`" } else { "two names around `::`, as in `h :: t`" };
    let mut words = format!("the second pattern is {form}");
    if has_pair_as_head {
        words += "; the parts of a pair `h` are `h.1` and `h.2`";
    } else if is_nested || names.len() > 2 {
        words += "; patterns do not nest, so look further with another `match` inside the arm";
    }

    let idea = Idea::fact(words);
    if is_nested {
        return Some(idea);
    }
    match names[..] {
        ["_"] => Some(idea.with_edit(site.replace(pattern, "_ :: _"))),
        [head, tail] => Some(idea.with_edit(site.replace(pattern, format!("{head} :: {tail}")))),
        _ => Some(idea),
    }
}

/// The tokens of the pattern that the error is in, unless that is the first arm's.
fn find_second_pattern(site: &Site) -> Option<Range<usize>> {
    if !site.is_opened_by(Match) {
        return None;
    }
    let bar = site.find_last(site.opener_index()?..site.here, Bar)?;
    let is_first_arm = site.is_kind(bar - 1, With);
    let is_in_body = site.contains_kind(bar..site.here, Arrow);
    let arrow = site.find_next(bar + 1, &["->", "=>"])?;
    if is_first_arm || is_in_body || arrow < site.here {
        return None;
    }
    Some(bar + 1..arrow)
}

/// A second arm with nothing before it, or with `;` or `,` in place of its `|`.
///
/// ```text
/// > match l with Nil -> 0 h :: t -> 1 end
/// says: Try `match l with Nil -> 0 | h :: t -> 1 end`
/// ```
fn second_arm_without_bar(site: &Site) -> Option<Idea> {
    if !site.allows(Bar) && !site.is_opened_by(OpenParen) {
        return None;
    }
    let first_arrow = site.find_next(site.opener_index()?, &["->"]);
    let second_arrow = first_arrow.and_then(|first| site.find_next(first + 1, &["->"]));
    let arrow = second_arrow.or_else(|| site.find_next(site.here, &["->"]))?;
    let start = pattern_start(site, arrow)?;
    let edit = if site.is_text(site.previous(start), &[";", ","]) {
        site.replace_token(start - 1, " |")
    } else {
        Edit::before(site.span_of(start..start + 1), "| ")
    };
    Some(Idea::guess("the second arm starts with `|`").with_edit(edit))
}

/// Where the pattern before `arrow` begins, if it is `h :: t`, `$2 y` or something in parentheses.
fn pattern_start(site: &Site, arrow: usize) -> Option<usize> {
    let candidates = [
        arrow.saturating_sub(3),
        arrow.saturating_sub(2),
        site.matching_bracket(site.previous(arrow)).unwrap_or(arrow),
    ];
    candidates.into_iter().find(|&start| {
        site.is_kind(start + 1, DoubleColon) || site.is_any_kind(start, &[Inject2, OpenParen])
    })
}

/// A `match` that ends after its first arm.
///
/// ```text
/// > match l with Nil -> 0 end
/// says: second arm is missing
/// ```
fn missing_second_arm(site: &Site) -> Option<Idea> {
    let expects_second_arm =
        site.is_opened_by(Match) && site.allows(Bar) && site.is_after_operand();
    if !expects_second_arm || !site.is_at(End) {
        return None;
    }
    Some(Idea::fact(format!(
        "the second arm is missing; `match` needs both, \
         as in {LIST_MATCH} or with `$1 x` and `$2 y`"
    )))
}

/// A third arm, which may belong to an outer `match`.
///
/// ```text
/// > match l with Nil -> 0 | h :: t -> 1 | x -> 2 end
/// says: exactly two arms
/// ```
fn third_arm(site: &Site) -> Option<Idea> {
    if !site.is_opened_by(Match) || !site.is_at(Bar) || !site.allows(End) {
        return None;
    }
    let words = "a `match` has exactly two arms; \
                 if this arm belongs to an outer one, close this one with `end`";
    Some(Idea::fact(words).with_edit(site.insert(site.here, " end")))
}
