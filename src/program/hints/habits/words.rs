//! Literals and single words from other languages.

use super::idea::Idea;
use super::site::{Habit, Site};
use crate::language::syntax::TokenKind::*;
use crate::language::syntax::{Expected, Language};
use crate::program::hints::hint::hints;

pub const HINTS: &[Habit] = hints![
    string_literal,
    letters_after_digits,
    letter_o_for_zero,
    keyword_with_wrong_capitals,
    null_value,
    type_declaration_or_constructor,
    inl_or_inr,
    print_call,
    import_statement,
    exception,
];

/// A string or a character. The start of `'a'` is read as a type variable.
///
/// ```text
/// > "one"
/// says: no strings
///
/// > 'a'
/// says: no strings
///
/// > ’a’
/// says: no strings
/// ```
fn string_literal(site: &Site) -> Option<Idea> {
    let is_at_quote = site.text_here().starts_with(['"', '“']) || site.is_at_text(&["'", "‘"]);
    let is_quoted_letter = site.is_at(TypeVar)
        && site.line_from(site.here).chars().skip(1).any(|c| matches!(c, '\'' | '’'));
    if !(is_at_quote || is_quoted_letter) || site.expects(&Expected::Type) {
        return None;
    }
    Some(Idea::fact(site.language_has_no("strings or characters")))
}

/// A name straight after a number: another way to write numbers, or a product without its `*`.
///
/// ```text
/// > 1_000
/// says: Try `1000`
///
/// > 2x
/// says: Try `2 * x`
///
/// > 0xFF
/// says: in decimal
///
/// > 0名
/// says: Try `0 * 名`
/// ```
fn letters_after_digits(site: &Site) -> Option<Idea> {
    if !site.is_at_unbound_name() || !site.is_after(Int) || !site.touches_previous(site.here) {
        return None;
    }
    let suffix = site.text_here();
    if suffix.starts_with('_') {
        let edit = site.replace_token(site.here, suffix.replace('_', ""));
        return Some(Idea::fact("a number is digits alone, with no `_`").with_edit(edit));
    }
    let marks_exponent_or_base = suffix.starts_with('e') || site.text_at(site.back(1)) == "0";
    let has_digits_after_mark =
        suffix.chars().count() > 1 && suffix.chars().skip(1).all(|c| c.is_ascii_hexdigit());
    if marks_exponent_or_base && has_digits_after_mark {
        return Some(Idea::fact("a number is written in decimal digits alone"));
    }
    Some(Idea::guess("a product needs its `*`").with_edit(site.insert(site.here, " * ")))
}

/// The letter O in place of a zero.
///
/// ```text
/// > 1 + O
/// says: Try `1 + 0`
/// ```
fn letter_o_for_zero(site: &Site) -> Option<Idea> {
    if !site.is_at_foreign_word(&["O"]) {
        return None;
    }
    let edit = site.replace_token(site.here, "0");
    Some(Idea::guess("this is the letter O, and not the digit zero").with_edit(edit))
}

/// A keyword with the wrong capitals.
///
/// ```text
/// > True
/// says: write `true`
///
/// > nil
/// says: write `Nil`
///
/// > If true then 1 else 2
/// says: write `if`
/// ```
fn keyword_with_wrong_capitals(site: &Site) -> Option<Idea> {
    if !site.is_at_unbound_name() {
        return None;
    }
    let mut keywords = site.language.keywords();
    let (keyword, _) = keywords.find(|(word, _)| word.eq_ignore_ascii_case(site.text_here()))?;
    let edit = site.replace_token(site.here, keyword);
    Some(Idea::fact(format!("capitals matter: write `{keyword}`")).with_edit(edit))
}

/// Another language's word for "no value". Before an argument, `null` is Haskell's test of a list.
///
/// ```text
/// > 1 :: null
/// says: Try `1 :: Nil`
///
/// > None
/// says: no `None`
/// ```
fn null_value(site: &Site) -> Option<Idea> {
    let is_null = site.is_at_foreign_word(&["null", "NULL", "None", "undefined", "Nothing"]);
    if !site.is_lambda_plus() || !is_null {
        return None;
    }
    let word = site.text_here();
    let idea = if word == "null" && site.is_kind(site.here + 1, Name) {
        Idea::fact("λ+ has no `null`; test a list with `match l with | Nil -> … | h :: t -> … end`")
    } else {
        Idea::fact(format!(
            "λ+ has no `{word}`; the empty list is `Nil`, \
             and a value that may be missing is a sum, `$1 ()` or `$2 x`"
        ))
    };
    if site.is_after(DoubleColon) {
        return Some(idea.with_edit(site.replace_token(site.here, "Nil")));
    }
    Some(idea)
}

/// The declaration of a type, or a constructor from another language's library.
///
/// ```text
/// > Some 1
/// says: `$1 x` and `$2 y`
///
/// | type t = A | B
/// says: no declarations
/// ```
fn type_declaration_or_constructor(site: &Site) -> Option<Idea> {
    const CONSTRUCTORS: &[&str] =
        &["Some", "Just", "Left", "Right", "Ok", "Inl", "Inr", "inl", "inr"];
    let is_declaration = site.is_at_foreign_word(&["type", "data", "class"])
        && site.here == 0
        && site.is_any_kind(1, &[Name, TypeVar])
        && site.find_next(1, &["=", ":", "{"]).is_some();
    if !site.is_lambda_plus() || !(is_declaration || site.is_at_foreign_word(CONSTRUCTORS)) {
        return None;
    }
    Some(Idea::fact(
        "λ+ has no declarations of types or constructors; \
         the two cases of a sum are `$1 x` and `$2 y`",
    ))
}

/// The textbook names for the two cases of a sum, in the typed language.
///
/// ```text
/// > :lang typed
/// > inl 1
/// says: Try `left 1`
/// ```
fn inl_or_inr(site: &Site) -> Option<Idea> {
    if site.language != Language::Typed || !site.is_at_foreign_word(&["inl", "Inl", "inr", "Inr"]) {
        return None;
    }
    let side = if site.is_at_text(&["inl", "Inl"]) { "left" } else { "right" };
    let edit = site.replace_spaced(site.here, side);
    Some(Idea::fact("the two cases of a sum are `left x` and `right y`").with_edit(edit))
}

/// A call of a function that prints.
///
/// ```text
/// > print 1
/// says: no `print`
/// ```
fn print_call(site: &Site) -> Option<Idea> {
    const PRINTERS: &[&str] =
        &["print", "println", "print_int", "print_string", "print_endline", "putStrLn"];
    if !site.is_at_foreign_word(PRINTERS) {
        return None;
    }
    let word = site.text_here();
    Some(Idea::fact(format!("there is no `{word}`: the value of each expression is printed")))
}

/// The import of a module.
///
/// ```text
/// > import List
/// says: `#load FILE`
/// ```
fn import_statement(site: &Site) -> Option<Idea> {
    let starts_statement = site.here == 0 && site.tokens.len() > 1;
    if !starts_statement || !site.is_at_foreign_word(&["import", "open", "require"]) {
        return None;
    }
    let what = "modules or standard library; `#load FILE` brings in a file of your own";
    Some(Idea::fact(site.language_has_no(what)))
}

/// An exception that is raised or caught.
///
/// ```text
/// > failwith 1
/// says: no exceptions
/// ```
fn exception(site: &Site) -> Option<Idea> {
    let has_operand = site.here + 1 < site.tokens.len();
    if !has_operand || !site.is_at_foreign_word(&["failwith", "raise", "throw", "try"]) {
        return None;
    }
    Some(Idea::fact(site.language_has_no(
        "exceptions; return a sum, `$1 ()` or `$2 x`, or a value that stands for the failure",
    )))
}
