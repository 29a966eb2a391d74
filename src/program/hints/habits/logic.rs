//! "And", "or" and "not". OCaml's `and` also joins definitions, so that use is recognised first.

use super::idea::Idea;
use super::site::{Habit, Site, StopAt};
use crate::language::syntax::Language;
use crate::language::syntax::TokenKind::*;
use crate::program::hints::hint::hints;

pub const HINTS: &[Habit] = hints![
    joined_definitions,
    mutual_recursion,
    and_or_as_words,
    logical_and,
    logical_or,
    not_as_word,
    logical_not,
];

/// Two definitions that share one keyword, joined by `and` or by a comma.
///
/// ```text
/// > let a = 1 and b = 2
/// says: Try `let a = 1 ;; let b = 2`
///
/// > let a = 1, b = 2 in a + b
/// says: `let a = 1 in let b = 2 in a + b`
///
/// > fun f with a, b = a and b = 2 then 1 else 2
/// never says: does not join
/// ```
fn joined_definitions(site: &Site) -> Option<Idea> {
    let is_at_joint = site.is_at_foreign_word(&["and"]) || site.is_at(Comma);
    if !is_at_joint || !site.is_kind(site.here + 1, Name) || !is_in_definition_body(site) {
        return None;
    }
    let mut equal = site.here + 1;
    while site.is_any_kind(equal, &[Name, With, Comma]) {
        equal += 1;
    }
    if !site.is_kind(equal, Equal) || is_before_unmatched_then(site, equal) {
        return None;
    }
    // In `let c = a < 1 and b = 2`, the `and` joins two comparisons.
    let body = site.operand_before(site.here, StopAt::Separator)?;
    let last_operand = site.operand_before(site.here, StopAt::Comparison)?;
    let is_after_comparison =
        site.is_header_end(body.start.checked_sub(1)?) && last_operand.start > body.start;
    if is_after_comparison && equal == site.here + 2 {
        return None;
    }
    let idea = Idea::fact(format!(
        "each definition has its own `let` or `fun`, and sees only those before it; \
         `{}` does not join them",
        site.text_here()
    ));
    // Recursive definitions may need each other, so separating them is no repair.
    if site.is_kind(1, Rec) {
        return Some(idea);
    }
    let is_local = site.is_kind(site.expression_end(equal), In);
    let separator = if is_local { "in let" } else { ";; let" };
    Some(idea.with_edit(site.replace_spaced(site.here, separator)))
}

/// Whether the site is after a definition's `=`, and not in a conditional or after an `in`.
fn is_in_definition_body(site: &Site) -> bool {
    let last_keyword = (0..site.here)
        .rfind(|&index| site.begins_definition(index) || site.is_any_kind(index, &[In, If, Else]));
    site.is_any_kind(0, &[Let, Fun])
        && last_keyword.is_some_and(|keyword| !site.is_any_kind(keyword, &[If, In]))
        && site.find_header_end(0..site.here).is_some()
}

/// Whether a `then` follows `start` before any `if` does, so that `start` is in a condition.
fn is_before_unmatched_then(site: &Site, start: usize) -> bool {
    site.find_next(start, &["if", "then"]).is_some_and(|next| site.text_at(next) == "then")
}

/// OCaml's `and` at the start of a line, which defines functions that call each other.
///
/// ```text
/// | fun rec e with n = o n
/// | and o with n = e n
/// says: one inside the other
/// ```
fn mutual_recursion(site: &Site) -> Option<Idea> {
    if !site.is_at_foreign_word(&["and"]) || site.here != 0 {
        return None;
    }
    if !site.is_kind(1, Name) || site.find_next(0, &["with", "="]).is_none() {
        return None;
    }
    Some(Idea::fact(
        "`and` does not join definitions, and each sees only those before it; \
         if two functions call each other, define one inside the other",
    ))
}

/// `and` or `or` in the typed language, which has `&&` and `||`.
///
/// ```text
/// > :lang typed
/// > true and true
/// says: Try `true && true`
/// ```
fn and_or_as_words(site: &Site) -> Option<Idea> {
    if site.language != Language::Typed || !site.is_at_foreign_word(&["and", "or"]) {
        return None;
    }
    let symbol = if site.is_at_text(&["and"]) { "&&" } else { "||" };
    let edit = site.replace_spaced(site.here, symbol);
    Some(Idea::fact("write `&&` for `and`, and `||` for `or`").with_edit(edit))
}

/// "And" in a language that has only `if`.
///
/// ```text
/// > 1 < 2 && 2 < 3
/// says: Try `if 1 < 2 then 2 < 3 else false`
///
/// > true and true
/// says: no `and` or `or`
///
/// > not true && false
/// says: Try `if (if true then false else true) then false else false`
/// ```
fn logical_and(site: &Site) -> Option<Idea> {
    let is_and = site.is_at_text(&["&&", "&", "∧"]) || site.is_at_foreign_word(&["and", "andalso"]);
    if !is_and || !has_only_if(site.language) {
        return None;
    }
    let edit = site.replace_infix(site.here..site.here + 1, StopAt::And, |left, right| {
        format!("if {} then {} else false", site.text_of(left), site.text_of(right))
    });
    let words = format!("{}; write `if a then b else false`", no_such_operator(site));
    Some(Idea::fact(words).with_optional_edit(edit))
}

/// "Or" in a language that has only `if`.
///
/// ```text
/// > true || false
/// says: Try `if true then true else false`
///
/// > or
/// says: no `and` or `or`
///
/// > if 1 = 0 | 1 = 1 then 2 else 3
/// says: no `|`
/// ```
fn logical_or(site: &Site) -> Option<Idea> {
    let is_or = site.is_at_text(&["||", "∨"])
        || (site.is_at(Bar) && site.allows(Then))
        || site.is_at_foreign_word(&["or", "orelse"]);
    if !is_or || !has_only_if(site.language) {
        return None;
    }
    let edit = site.replace_infix(site.here..site.here + 1, StopAt::Or, |left, right| {
        format!("if {} then true else {}", site.text_of(left), site.text_of(right))
    });
    let words = format!("{}; write `if a then true else b`", no_such_operator(site));
    Some(Idea::fact(words).with_optional_edit(edit))
}

/// `not` in the untyped language, which has `~`.
///
/// ```text
/// > :lang untyped
/// > not true
/// says: Try `~ true`
/// ```
fn not_as_word(site: &Site) -> Option<Idea> {
    if site.language != Language::Untyped || !site.is_at_foreign_word(&["not"]) {
        return None;
    }
    Some(Idea::fact("negation is `~`").with_edit(site.replace_spaced(site.here, "~")))
}

/// "Not" in a language that has only `if`.
///
/// ```text
/// > not (1 < 2)
/// says: Try `if (1 < 2) then false else true`
///
/// > if !(1 < 2) then 1 else 2
/// says: no `!`
/// ```
fn logical_not(site: &Site) -> Option<Idea> {
    let is_at_condition = site.is_after(If)
        || site.is_after_sequence(&[If, OpenParen])
        || site.is_text(site.here + 1, &["(", "true", "false"]);
    let is_symbol =
        site.is_at_text(&["!", "~", "¬"]) && is_at_condition && !site.is_after_operand();
    if !(is_symbol || site.is_at_foreign_word(&["not"])) || !has_only_if(site.language) {
        return None;
    }
    let what = format!("`{}`; write `if b then false else true`", site.text_here());
    let idea = Idea::fact(site.language_has_no(&what));
    let Some(operand) = site.operand_from(site.here + 1, StopAt::And) else { return Some(idea) };
    let whole = site.here..operand.end;
    let negation = format!("if {} then false else true", site.text_of(operand));
    Some(idea.with_edit(site.replace_with_expression(whole, negation)))
}

/// Whether the language has `if … then … else`, and no operators on booleans.
fn has_only_if(language: Language) -> bool {
    matches!(language, Language::Plus | Language::K)
}

/// Words that say that the language lacks the operator here.
fn no_such_operator(site: &Site) -> String {
    if site.is_at_text(&["and", "or"]) {
        site.language_has_no("`and` or `or`")
    } else {
        site.language_has_no(&format!("`{}`", site.text_here()))
    }
}
