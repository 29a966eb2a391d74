//! The operators and brackets that other languages have for lists.

use super::idea::Idea;
use super::site::{Habit, Site, StopAt};
use super::types::looks_like_type;
use crate::language::syntax::TokenKind::*;
use crate::language::syntax::{Expected, Language};
use crate::program::hints::hint::hints;

pub const HINTS: &[Habit] = hints![
    double_colon_in_untyped,
    projection_in_typed,
    foreign_cons_operator,
    append_operator,
    indexing,
    membership_test,
    comprehension_or_range,
    list_literal,
];

pub const TAKE_LIST_APART: &str =
    "take a list apart with `match l with | Nil -> … | h :: t -> … end`";

/// λ+'s `::` in the untyped language.
///
/// ```text
/// > :lang untyped
/// > 1 :: nil
/// says: `cons h t`
/// ```
fn double_colon_in_untyped(site: &Site) -> Option<Idea> {
    if site.language != Language::Untyped || !site.is_at_text(&["::"]) {
        return None;
    }
    Some(Idea::fact("a list is built with `cons h t` here"))
}

/// λ+'s `p.1` in the typed language.
///
/// ```text
/// > :lang typed
/// > (1, 2).1
/// says: `fst p`
/// ```
fn projection_in_typed(site: &Site) -> Option<Idea> {
    if site.language != Language::Typed || !site.is_at_text(&["."]) || !site.is_after_operand() {
        return None;
    }
    Some(Idea::fact("the parts of a pair are `fst p` and `snd p` here"))
}

/// `:` or `@` in place of `::`. Between two lists, `@` is meant to append, which is the next hint.
///
/// ```text
/// > 1 @ Nil
/// says: Try `1 :: Nil`
///
/// > 1 : 2 : Nil
/// says: Try `1 :: 2 :: Nil`
///
/// > h : t
/// says: a single `:` is for
///
/// > 1 : (2 :: Nil)
/// says: Try `1 :: (2 :: Nil)`
/// ```
fn foreign_cons_operator(site: &Site) -> Option<Idea> {
    let mark = find_mistaken_annotation(site)?;
    let left = site.operand_before(mark, StopAt::Comparison)?;
    let is_colon = site.is_kind(mark, Colon);
    let is_literal = left.len() == 1 && site.is_kind(left.start, Int);
    let is_arithmetic =
        site.find_next(left.start, &["+", "-", "*"]).is_some_and(|operator| operator < mark);
    let ends_list = site.is_kind(mark + 1, Nil) && !site.is_kind(mark - 1, Nil);
    if !(is_colon || is_literal || is_arithmetic || ends_list) {
        return None;
    }
    let written = if is_colon { "a single `:`" } else { "`@`" };
    let words = format!(
        "to put an element in front of a list, write `::`; {written} is for type annotations"
    );
    let edits = (mark..site.expression_end(mark))
        .filter(|&index| site.text_at(index) == site.text_at(mark))
        .map(|index| site.replace_spaced(index, "::"))
        .collect();
    Some(Idea::guess(words).with_edits(edits))
}

/// Haskell's `++` or OCaml's `@`. There is a repair only if the program defines `append`.
///
/// ```text
/// > Nil ++ Nil
/// says: no `++`
///
/// > xs @ ys
/// says: a recursive function
///
/// > fun append with a, b = b
/// > xs @ ys
/// says: Try `append xs ys`
///
/// > fun rec flat with l = match l with Nil -> Nil | h :: t -> h @ flat t end
/// never says: Try
/// ```
fn append_operator(site: &Site) -> Option<Idea> {
    let symbol = match site.find_symbol("++") {
        Some(symbol) => symbol,
        None => {
            let mark = find_mistaken_annotation(site).filter(|&mark| site.is_kind(mark, At))?;
            mark..mark + 1
        }
    };
    let problem = if symbol.len() == 1 {
        "`@` is for type annotations".into()
    } else {
        site.language_has_no("`++`")
    };
    let idea = Idea::fact(format!(
        "{problem}; appending two lists takes a recursive function, and `h :: t` adds one element"
    ));
    // The head of a pattern may be an element or a list, so `append` may be the wrong repair.
    let left = site.text_at(site.previous(symbol.start));
    let is_head_of_pattern = (0..symbol.start)
        .any(|index| site.text_at(index) == left && site.is_kind(index + 1, DoubleColon));
    if is_head_of_pattern || !(site.is_defined)("append") {
        return Some(idea);
    }
    let edit = site.replace_infix(symbol, StopAt::Comparison, |left, right| {
        format!("append {} {}", site.as_argument(left), site.as_argument(right))
    });
    Some(idea.with_optional_edit(edit))
}

/// The `:` or `@` that the parser took for the start of a type, although an expression follows it.
fn find_mistaken_annotation(site: &Site) -> Option<usize> {
    if !site.is_lambda_plus() || !site.expects(&Expected::Type) {
        return None;
    }
    let is_at_expression = !site.is_at_end()
        && !site.starts_line(site.here)
        && !site.is_at_text(&[";", "=", "return"])
        && !looks_like_type(site, site.here);
    if !is_at_expression {
        return None;
    }
    // A type may start with parentheses, so the parser may have read past two of them.
    let mut mark = site.back(1);
    for _ in 0..2 {
        if site.is_kind(mark, OpenParen) {
            mark = site.previous(mark);
        }
    }
    let is_operator =
        site.is_kind(mark, At) || (site.is_kind(mark, Colon) && !is_colon_in_header(site, mark));
    if is_operator && mark > 0 { Some(mark) } else { None }
}

/// Whether `colon` follows a name that is being bound, or the condition of a Python statement.
fn is_colon_in_header(site: &Site, colon: usize) -> bool {
    let Some(left) = site.operand_before(colon, StopAt::Separator) else { return true };
    let before_headers = [Lambda, Let, Fun, Rec, Fix, If, Match, With, Comma];
    site.is_any_kind(site.previous(left.start), &before_headers)
}

/// An index into a list or a pair.
///
/// ```text
/// > (1, 2)[0]
/// says: `p.1`
///
/// > xs[0]
/// says: no indexing
///
/// > xs !! 0
/// says: no indexing
/// ```
fn indexing(site: &Site) -> Option<Idea> {
    let is_subscript = site.is_at(OpenBracket)
        && site.is_after_operand()
        && site.touches_previous(site.here)
        && site.bracket_items(site.here).is_some_and(|items| items.len() == 1);
    if !site.is_lambda_plus() || !(is_subscript || site.find_symbol("!!").is_some()) {
        return None;
    }
    Some(Idea::fact(format!(
        "λ+ has no indexing or slices; {TAKE_LIST_APART}, and a pair with `p.1` and `p.2`"
    )))
}

/// Python's `x in l` as a condition.
///
/// ```text
/// > fun f with x, l = if x in l then 1 else 0
/// says: takes a recursive function
/// ```
fn membership_test(site: &Site) -> Option<Idea> {
    if !site.is_at(In) || !site.allows(Then) || site.has_fewer(Then, If) {
        return None;
    }
    Some(Idea::fact(
        "`in` belongs to `let`; looking for an element in a list takes a recursive function",
    ))
}

/// A list comprehension or a range.
///
/// ```text
/// > [x * 2 for x in l]
/// says: no comprehensions
///
/// > [1..5]
/// says: or ranges
/// ```
fn comprehension_or_range(site: &Site) -> Option<Idea> {
    if !site.is_at(OpenBracket) {
        return None;
    }
    let close = site.matching_bracket(site.here)?;
    let is_comprehension = site.find_next(site.here + 1, &["for", "|"]).is_some();
    let is_range = site.text_of(site.here..close).contains("..");
    if !is_comprehension && !is_range {
        return None;
    }
    let what = "comprehensions or ranges; build the list with `::` in a recursive function";
    Some(Idea::fact(site.language_has_no(what)))
}

/// A list in square brackets.
///
/// ```text
/// > [1, 2 + 3]
/// says: Try `1 :: (2 + 3) :: Nil`
///
/// > f [1; 2] []
/// says: Try `f (1 :: 2 :: Nil) Nil`
/// ```
fn list_literal(site: &Site) -> Option<Idea> {
    if !site.is_lambda_plus() || !site.is_at(OpenBracket) {
        return None;
    }
    let idea =
        Idea::fact("λ+ has no `[…]` lists; write `1 :: 2 :: Nil`, and `Nil` for the empty list");
    let Some(items) = site.bracket_items(site.here) else { return Some(idea) };
    let literal = site.here..site.skip_group(site.here);
    if items.is_empty() {
        return Some(idea.with_edit(site.replace(literal, "Nil")));
    }
    let elements: Vec<String> = items.into_iter().map(|item| site.as_argument(item)).collect();
    let list = format!("{} :: Nil", elements.join(" :: "));
    Some(idea.with_edit(site.replace_with_expression(literal, list)))
}
