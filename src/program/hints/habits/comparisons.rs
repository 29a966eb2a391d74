//! Comparisons and assignments, as other languages write them.

use super::idea::Idea;
use super::site::{Habit, Site, StopAt};
use crate::language::syntax::Language;
use crate::language::syntax::TokenKind::*;
use crate::program::hints::hint::hints;

pub const HINTS: &[Habit] = hints![
    comparison_that_language_lacks,
    not_equal,
    comparison_with_empty_list,
    double_equals,
    assignment,
    update_in_place,
    less_or_equal,
    greater_or_equal,
];

/// A second comparison operator, in the languages that have only one.
///
/// ```text
/// > :lang typed
/// > 1 < 2
/// says: with `=` alone
///
/// > :lang k
/// > 1 < 2
/// says: with `<=` alone
/// ```
fn comparison_that_language_lacks(site: &Site) -> Option<Idea> {
    // Where a definition's `=` could come, the symbol is not meant as a comparison.
    let may_compare = site.is_after_operand() && !site.allows(Equal);
    let only = match site.language {
        Language::Typed if site.is_at_text(&["<", ">", "<=", ">="]) => "=",
        Language::K if may_compare && site.is_at_text(&["=", "==", "<", ">", ">="]) => "<=",
        Language::Plus | Language::Untyped | Language::Typed | Language::K => return None,
    };
    Some(Idea::fact(format!("{} compares with `{only}` alone", site.language.title())))
}

/// An operator for "not equal".
///
/// ```text
/// > 1 <> 2
/// says: `if 1 = 2 then false else true`
///
/// > 1 != 2
/// says: swap the branches
///
/// > 1 /= 2
/// says: not equal
/// ```
fn not_equal(site: &Site) -> Option<Idea> {
    let symbol = site.find_any_symbol(&["!==", "!=", "<>", "/=", "≠", "~="])?;
    if !site.language_has_operator(Equal) {
        return None;
    }
    let edit = site.replace_infix(symbol, StopAt::Comparison, |left, right| {
        format!("if {} = {} then false else true", site.text_of(left), site.text_of(right))
    });
    let words = site.language_has_no("\"not equal\"; test with `=` and swap the branches");
    Some(Idea::fact(words).with_optional_edit(edit))
}

/// `==` with the empty list, for which a single `=` would not work either.
///
/// ```text
/// > l == []
/// says: test a list with
/// ```
fn comparison_with_empty_list(site: &Site) -> Option<Idea> {
    let symbol = site.find_any_symbol(&["===", "=="])?;
    if !site.is_lambda_plus() || !site.is_text(symbol.end, &["Nil", "nil", "null", "None", "["]) {
        return None;
    }
    Some(Idea::fact(
        "equality is a single `=`, and is for integers only; \
         test a list with `match l with | Nil -> … | h :: t -> … end`",
    ))
}

/// `==` or `===`, in a comparison or in a definition.
///
/// ```text
/// > 1 == 1
/// says: Try `1 = 1`
///
/// > 1 === 1
/// says: a single `=`
/// ```
fn double_equals(site: &Site) -> Option<Idea> {
    let symbol = site.find_any_symbol(&["===", "=="])?;
    if !site.language_has_operator(Equal) {
        return None;
    }
    let words = if site.allows(Equal) {
        "a definition is written with a single `=`"
    } else {
        "equality is written with a single `=`"
    };
    Some(Idea::fact(words).with_edit(site.replace(symbol, "=")))
}

/// An assignment with `:=` or `<-`.
///
/// ```text
/// > let x := 1
/// says: Try `let x = 1`
///
/// > x <- 1
/// says: Try `let x = 1`
/// ```
fn assignment(site: &Site) -> Option<Idea> {
    let symbol = site.find_any_symbol(&[":=", "<-"])?;
    // Only one token, the name, comes before the symbol, as in `x <- 1`.
    let needs_let = symbol.start == 1;
    let edit = if needs_let {
        site.replace(0..symbol.end, format!("let {} =", site.text_at(0)))
    } else {
        site.replace(symbol, "=")
    };
    let words =
        "a definition is written `let x = …`, with a plain `=`, and nothing changes it afterwards";
    Some(Idea::fact(words).with_edit(edit))
}

/// An operator that changes a variable. With an operand after it, `++` is Haskell's append.
///
/// ```text
/// > x += 1
/// says: `let x = x + 1`
///
/// > x++
/// says: never changes
/// ```
fn update_in_place(site: &Site) -> Option<Idea> {
    let is_increment = site.find_symbol("++").is_some_and(|symbol| {
        site.touches_previous(symbol.start)
            && site.operand_from(symbol.end, StopAt::AnyOperator).is_none()
    });
    if !is_increment && site.find_any_symbol(&["+=", "-=", "*="]).is_none() {
        return None;
    }
    Some(Idea::fact(
        "a variable never changes; `let x = x + 1` defines a new one, \
         and a recursive call takes the place of a loop",
    ))
}

/// `<=` in a language that has `<`.
///
/// ```text
/// > 1 <= 2
/// says: Try `1 < 2 + 1`
/// ```
fn less_or_equal(site: &Site) -> Option<Idea> {
    let symbol = site.find_any_symbol(&["<=", "≤", "=<"])?;
    if !site.language_has_operator(Less) {
        return None;
    }
    let idea = Idea::fact(site.language_has_no("`<=`; on integers, `a <= b` is `a < b + 1`"));
    let Some(right) = site.operand_from(symbol.end, StopAt::Comparison) else { return Some(idea) };
    Some(idea.with_edits(vec![site.insert(right.end, " + 1"), site.replace(symbol, "<")]))
}

/// `>=` in a language that has `>`.
///
/// ```text
/// > 1 >= 2
/// says: Try `1 + 1 > 2`
/// ```
fn greater_or_equal(site: &Site) -> Option<Idea> {
    if !site.is_at_text(&[">=", "≥"]) || !site.language_has_operator(Greater) {
        return None;
    }
    let words = site.language_has_no("`>=`; on integers, `a >= b` is `a + 1 > b`");
    Some(Idea::fact(words).with_edit(site.replace_spaced(site.here, "+ 1 >")))
}
