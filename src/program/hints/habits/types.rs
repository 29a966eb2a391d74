//! Types, as other languages write them.

use std::ops::Range;

use super::idea::Idea;
use super::site::{Habit, Site, StopAt};
use crate::language::syntax::TokenKind::*;
use crate::language::syntax::{Expected, Language};
use crate::program::hints::hint::hints;

pub const HINTS: &[Habit] = hints![
    result_type_after_parameters,
    type_in_pattern,
    type_after_double_colon,
    foreign_list_type,
    parameter_type_without_colon,
    foreign_type_name,
    type_variable_without_quote,
    pair_type_with_comma,
    function_type_with_fat_arrow,
    unknown_type,
];

/// The type of a function's result after its parameters, as in OCaml.
///
/// ```text
/// > fun f with n: Int : Int = n
/// says: Try `fun f: Int with n: Int = n`
/// ```
fn result_type_after_parameters(site: &Site) -> Option<Idea> {
    if !site.is_at(Colon) || !site.allows(Equal) || !looks_like_type(site, site.here + 1) {
        return None;
    }
    let with = site.find_last(0..site.here, With)?;
    let equal = site.find_next(site.here, &["="])?;
    let is_header = with >= 2 && site.is_any_kind(with - 2, &[Fun, Rec]);
    if !is_header || site.contains_kind(with..site.here, Equal) || site.is_after(CloseParen) {
        return None;
    }
    let name = format!("{}: {}", site.text_at(with - 1), site.text_of(site.here + 1..equal));
    let edits = vec![site.replace_token(with - 1, name), site.remove(site.here..equal)];
    Some(Idea::fact("the type of the result comes after the function's name").with_edits(edits))
}

/// `Nil[Int]` as a pattern.
///
/// ```text
/// > match Nil with Nil[Int] -> 0 | h :: t -> 1 end
/// says: Try `match Nil with Nil -> 0 | h :: t -> 1 end`
/// ```
fn type_in_pattern(site: &Site) -> Option<Idea> {
    if !site.is_at(OpenBracket) || !site.is_after(Nil) || !site.allows(Arrow) {
        return None;
    }
    let close = site.matching_bracket(site.here)?;
    let edit = site.replace(site.here..close + 1, "");
    Some(Idea::fact("the pattern is just `Nil`, with no type").with_edit(edit))
}

/// Haskell's `::`, in a separate signature or in an annotation.
///
/// ```text
/// > f :: Int -> Int
/// says: no separate signature
///
/// > lambda x :: Int. x
/// says: Try `lambda x: Int. x`
/// ```
fn type_after_double_colon(site: &Site) -> Option<Idea> {
    let is_signature = site.is_kind(0, Name)
        && site.is_kind(1, DoubleColon)
        && (looks_like_type(site, 2) || site.is_at(Arrow));
    if site.is_lambda_plus() && is_signature {
        return Some(Idea::fact(
            "a definition has no separate signature; \
             write `fun f: Result with x: Int = …`, or leave the types out",
        ));
    }
    let is_in_header = site.allows(Dot) || site.allows(Equal);
    if !site.is_at(DoubleColon) || !is_in_header || !looks_like_type(site, site.here + 1) {
        return None;
    }
    let edit = site.replace_with_space_before(site.here, ":");
    Some(Idea::fact("a type comes after a single `:`").with_edit(edit))
}

/// The type of a list, as OCaml, Haskell or Java writes it.
///
/// ```text
/// > lambda l: Int list. l
/// says: `List[Int]`
///
/// > lambda l: List Int. l
/// says: `List[Int]`
///
/// > lambda l: [Int]. l
/// says: Try `lambda l: List[Int]. l`
///
/// > lambda l: List<Int>. l
/// says: `List[Int]`
///
/// > lambda l: int list. l
/// says: `List[Int]`
///
/// > fun f with l = l
/// > f list
/// never says: `List[
///
/// > let l: int list = Nil
/// says: Try `let l: List[Int] = Nil`
/// ```
fn foreign_list_type(site: &Site) -> Option<Idea> {
    if !site.is_lambda_plus() {
        return None;
    }
    let list_type = find_list_type(site)?;
    let element = if list_type.element.is_empty() {
        "'a"
    } else {
        let written = site.text_of(list_type.element);
        our_type_name(written).unwrap_or(written)
    };
    let words = "the type of a list has its elements' type in brackets, as in `List[Int]`";
    Some(Idea::fact(words).with_edit(site.replace(list_type.whole, format!("List[{element}]"))))
}

/// The tokens of a list type in another language's notation.
struct ListType {
    whole: Range<usize>,
    /// The type of the elements. It is empty if none is given.
    element: Range<usize>,
}

fn find_list_type(site: &Site) -> Option<ListType> {
    let here = site.here;
    // Int[]
    if site.is_at_sequence(&[OpenBracket, CloseBracket])
        && looks_like_type(site, site.back(1))
        && site.is_kind(site.back(2), Colon)
    {
        return Some(ListType { whole: here - 1..here + 2, element: here - 1..here });
    }
    // [Int]
    if site.expects(&Expected::Type) && site.is_at(OpenBracket) && looks_like_type(site, here) {
        let close = site.matching_bracket(here)?;
        return Some(ListType { whole: here..close + 1, element: here + 1..close });
    }
    // Int list, with the error at `list`
    if is_list_word(site, here) && site.is_after_operand() && !site.is_at_unbound_name() {
        let start = site.matching_bracket(here - 1).unwrap_or(here - 1);
        return Some(ListType { whole: start..here + 1, element: start..here });
    }
    // int list, with the error at `int`
    if is_list_word(site, here + 1) && site.expects(&Expected::Type) {
        return Some(ListType { whole: here..here + 2, element: here..here + 1 });
    }
    let word = [here, site.back(1)].into_iter().find(|&index| {
        let before_types = [Colon, Arrow, OpenBracket, OpenParen, Star, At];
        is_list_word(site, index) && site.is_any_kind(site.previous(index), &before_types)
    })?;
    // List(Int) and List<Int>
    let close = if site.is_kind(word + 1, Less) {
        site.find_next(word, &[">"])
    } else {
        site.matching_bracket(word + 1).filter(|&close| close > word + 1)
    };
    if let Some(close) = close {
        return Some(ListType { whole: word..close + 1, element: word + 2..close });
    }
    // List Int, and List alone
    let end = if site.ends_operand(word + 1) { word + 2 } else { word + 1 };
    Some(ListType { whole: word..end, element: word + 1..end })
}

fn is_list_word(site: &Site, index: usize) -> bool {
    site.is_text(index, &["list", "List", "Array"])
}

/// A parameter's type beside its name with no colon, as in Java or Go.
///
/// ```text
/// > fun f with int x = x
/// says: as in `x: Int`
///
/// > fun f with b Bool = b
/// says: as in `x: Int`
///
/// > lambda Int x. x
/// says: as in `x: Int`
/// ```
fn parameter_type_without_colon(site: &Site) -> Option<Idea> {
    const TYPES: &[&str] = &["Int", "int", "Bool", "bool", "boolean"];
    let is_in_header = (site.is_opened_by(Fun) || site.is_opened_by(Lambda))
        && (site.allows(Equal) || site.allows(Dot));
    let is_two_word_parameter = site.is_any_kind(site.back(2), &[With, Comma, Lambda])
        && site.is_after(Name)
        && site.is_at(Name);
    let has_type = site.is_at_text(TYPES) || site.is_text(site.back(1), TYPES);
    if !is_in_header || !is_two_word_parameter || !has_type {
        return None;
    }
    Some(Idea::fact("a type comes after its name and a colon, as in `x: Int`, and may be left out"))
}

/// Another language's name for a basic type.
///
/// ```text
/// > lambda n: int. n
/// says: `Int` in place of `int`
///
/// > lambda b: Boolean. b
/// says: Try `lambda b: Bool. b`
/// ```
fn foreign_type_name(site: &Site) -> Option<Idea> {
    if !site.expects(&Expected::Type) {
        return None;
    }
    let written = site.text_here();
    let meant = our_type_name(written)?;
    let edit = site.replace_token(site.here, meant);
    Some(Idea::fact(format!("write `{meant}` in place of `{written}`")).with_edit(edit))
}

/// A type variable without its quote, as in Haskell or Java.
///
/// ```text
/// > lambda x: a. x
/// says: Try `lambda x: 'a. x`
///
/// > fun f with n: Int -> n + 1
/// never says: type variable
/// ```
fn type_variable_without_quote(site: &Site) -> Option<Idea> {
    let letter = site.text_here();
    if !site.expects(&Expected::Type) || !site.is_at(Name) || letter.len() != 1 {
        return None;
    }
    if is_at_parameter_after_arrow(site) {
        return None;
    }
    let next = site.here + 1;
    let may_follow_type = site.is_any_kind(next, &[Dot, Equal, Comma, CloseBracket, With, Star]);
    let is_type = letter.starts_with(char::is_uppercase)
        || site.is_after(Arrow)
        || site.is_after(OpenBracket)
        || site.is_kind(next, Arrow)
        || (may_follow_type && is_inside_complete_header(site));
    if !is_type {
        return None;
    }
    let edit = site.replace_token(site.here, format!("'{}", letter.to_lowercase()));
    Some(Idea::fact("a type variable starts with a quote, as in `'a`").with_edit(edit))
}

/// Whether the name here begins a body after a mistaken arrow, as in `fun f with n: Int -> n + 1`.
fn is_at_parameter_after_arrow(site: &Site) -> bool {
    let is_parameter = (0..site.here)
        .any(|index| site.text_at(index) == site.text_here() && site.is_kind(index + 1, Colon));
    is_parameter && site.is_after(Arrow) && !site.is_any_kind(site.here + 1, &[Dot, Equal])
}

/// Whether the site is after a `lambda`, `let` or `fun`, and before the `.` or `=` that ends it.
fn is_inside_complete_header(site: &Site) -> bool {
    let start =
        (0..site.here).rfind(|&index| site.is_kind(index, Lambda) || site.begins_definition(index));
    let Some(start) = start else { return false };
    if site.find_header_end(start..site.here).is_some() {
        return false;
    }
    (site.here..site.tokens.len()).any(|index| {
        let is_projection = site.touches_previous(index + 1) && site.is_kind(index + 1, Int);
        site.is_header_end(index) && !is_projection
    })
}

/// The type of a pair with a comma, as in Haskell.
///
/// ```text
/// > lambda p: (Int, Int). p
/// says: Try `lambda p: (Int * Int). p`
/// ```
fn pair_type_with_comma(site: &Site) -> Option<Idea> {
    if !site.is_at(Comma) || !site.is_opened_by(OpenParen) {
        return None;
    }
    let first = site.operand_before(site.here, StopAt::Separator)?;
    if !looks_like_type(site, first.start) || !looks_like_type(site, site.here + 1) {
        return None;
    }
    let edit = site.replace_spaced(site.here, "*");
    Some(Idea::fact("the type of a pair is written `Int * Int`").with_edit(edit))
}

/// The type of a function with `=>`, as in Scala or TypeScript.
///
/// ```text
/// > lambda f: Int => Int. f
/// says: Try `lambda f: Int -> Int. f`
/// ```
fn function_type_with_fat_arrow(site: &Site) -> Option<Idea> {
    if !site.is_at_text(&["=>"])
        || !looks_like_type(site, site.back(1))
        || !looks_like_type(site, site.here + 1)
    {
        return None;
    }
    let edit = site.replace_spaced(site.here, "->");
    Some(Idea::guess("the type of a function is written `Int -> Int`").with_edit(edit))
}

/// A type that the language does not have.
///
/// ```text
/// > lambda x: String. x
/// says: the types are
///
/// > :lang typed
/// > lambda x: List. x
/// says: and `Unit`
/// ```
fn unknown_type(site: &Site) -> Option<Idea> {
    if !site.expects(&Expected::Type) || !site.is_at(Name) || !looks_like_type(site, site.here) {
        return None;
    }
    let types = if site.language == Language::Typed {
        "`Int`, `Bool` and `Unit`"
    } else {
        "`Int`, `Bool`, `List[T]`, `()`, `!` and `'a`"
    };
    Some(Idea::fact(format!("the types are {types}, joined by `*`, `+` and `->`")))
}

/// How we write the basic type that another language calls `word`.
fn our_type_name(word: &str) -> Option<&'static str> {
    match word.to_lowercase().as_str() {
        "int" | "integer" | "number" | "nat" => Some("Int"),
        "bool" | "boolean" => Some("Bool"),
        "unit" => Some("()"),
        _ => None,
    }
}

/// Whether what begins at `start`, perhaps in brackets, looks like an attempt at a type.
pub fn looks_like_type(site: &Site, start: usize) -> bool {
    let mut first = start;
    while site.is_any_kind(first, &[OpenBracket, OpenParen]) {
        first += 1;
    }
    if !site.is_kind(first, Name) {
        return site.is_kind(first, TypeVar);
    }
    let is_module = site.is_kind(first + 1, Dot) && site.touches_previous(first + 2);
    if is_module || site.is_text(first, &["True", "False", "None", "Nil"]) {
        return false;
    }
    let word = site.text_at(first);
    word.starts_with(char::is_uppercase)
        || our_type_name(word).is_some()
        || ["list", "str", "string", "float", "char"].contains(&word)
}
