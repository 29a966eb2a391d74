//! Anonymous functions, as other languages write them.

use super::idea::Idea;
use super::parameters::{Parameters, replace_header};
use super::site::{Habit, Site, StopAt};
use super::types::looks_like_type;
use crate::language::syntax::Expected;
use crate::language::syntax::TokenKind::*;
use crate::program::hints::hint::hints;

pub const HINTS: &[Habit] = hints![
    fun_in_language_without_it,
    function_with_arms,
    pair_as_parameter,
    foreign_lambda,
    lambda_with_colon,
    arrow_function,
];

/// `fun` in one of the languages that do not have it.
///
/// ```text
/// > :lang k
/// > fun f with x = x
/// says: k has no `fun`
/// ```
fn fun_in_language_without_it(site: &Site) -> Option<Idea> {
    if !site.is_at_foreign_word(&["fun"]) || site.here != 0 {
        return None;
    }
    Some(Idea::fact(site.language_has_no("`fun`; `:help syntax` shows how it defines functions")))
}

/// OCaml's `function`, which matches its argument at once.
///
/// ```text
/// > function | Nil -> 0 | h :: t -> h
/// says: Try `lambda l. match l with | Nil -> 0 | h :: t -> h end`
/// ```
fn function_with_arms(site: &Site) -> Option<Idea> {
    if !site.is_lambda_plus() || !site.is_at_foreign_word(&["function"]) {
        return None;
    }
    let next = site.here + 1;
    let is_before_pattern = site.is_text(next, &["Nil", "["]) || site.is_kind(next, Int);
    let has_arms = site.is_kind(next, Bar)
        || (is_before_pattern && site.find_next(site.here, &["->"]).is_some());
    if !has_arms {
        return None;
    }
    let idea = Idea::fact("λ+ has no `function`; write `lambda l. match l with … end`");
    if site.mentions("l") {
        return Some(idea);
    }
    Some(idea.with_edit(site.replace_spaced(site.here, "lambda l. match l with")))
}

/// A pair pattern in place of a parameter.
///
/// ```text
/// > fun swap with (a, b) = (b, a)
/// says: a pair is one parameter
///
/// > lambda (a, b). a + b
/// says: a pair is one parameter
///
/// > let swap (a, b) = (b, a)
/// never says: Try
/// ```
fn pair_as_parameter(site: &Site) -> Option<Idea> {
    if !site.is_lambda_plus() || !site.is_at_sequence(&[OpenParen, Name, Comma, Name, CloseParen]) {
        return None;
    }
    // Straight after a name, these are the parentheses of Python and Java.
    if site.is_after(Name) && site.touches_previous(site.here) {
        return None;
    }
    let opener = site.opener_index()?;
    let is_in_header = site.is_any_kind(opener, &[Let, Fun, Lambda])
        && site.find_header_end(opener..site.here).is_none();
    if !is_in_header || site.is_after(Let) {
        return None;
    }
    Some(Idea::fact(
        "parameters have no parentheses, as in `fun f with a, b = …` and `lambda a, b. …`; \
         a pair is one parameter `p`, with the parts `p.1` and `p.2`",
    ))
}

/// An anonymous function with another language's keyword, arrow or list of parameters.
///
/// ```text
/// > fun x y -> x
/// says: Try `lambda x, y. x`
///
/// > fn x => x
/// says: Try `lambda x. x`
///
/// > function (x) { return x }
/// says: Try `lambda x. x`
///
/// > \x y -> x
/// says: Try `\x, y. x`
///
/// > let p = fun x -> {x, x}
/// says: Try `let p = lambda x. {x, x}`
/// ```
fn foreign_lambda(site: &Site) -> Option<Idea> {
    let keyword = if site.is_at_foreign_word(&["fn", "function", "func"]) {
        site.here
    } else if site.is_opened_by(Fun) || site.is_opened_by(Lambda) {
        site.opener_index()?
    } else {
        return None;
    };
    let parameters = Parameters::read(site, keyword + 1)?;
    let separator = parameters.end;
    if parameters.is_empty() || separator < site.here || !is_anonymous(site, keyword, separator) {
        return None;
    }
    let has_dot = site.text_at(separator) == ".";
    if has_dot && !site.is_lambda_plus() {
        return None;
    }
    let names = parameters.with_commas();
    let words = if !site.is_kind(keyword, Lambda) {
        format!("an anonymous function is `lambda {names}. …`; `fun` defines a named one")
    } else if !has_dot {
        let written = site.text_at(separator);
        format!("a dot comes after a lambda's parameters; write `.` in place of `{written}`")
    } else if site.is_at(OpenParen) {
        "a lambda's parameters have no parentheses around them".into()
    } else {
        format!("parameters are separated by commas: `{names}`")
    };
    let header = lambda_header(site, keyword, &parameters);
    Some(Idea::fact(words).with_edits(replace_header(site, keyword, separator, &header)))
}

/// Whether the header from `keyword` to `separator` is that of a function without a name.
fn is_anonymous(site: &Site, keyword: usize, separator: usize) -> bool {
    let is_lambda = site.is_kind(keyword, Lambda);
    if site.is_kind(separator, OpenBrace) {
        return site.is_kind(keyword + 1, OpenParen);
    }
    if site.is_kind(separator, Equal) {
        return is_lambda;
    }
    if !site.is_text(separator, &["->", "=>", "→", "."]) {
        return false;
    }
    // In `fun f with x -> …` and `fn f(x) => …`, the first word is the function's name.
    let has_with = site.find_next(keyword, &["with"]).is_some_and(|with| with <= separator);
    let is_like_call = site.is_kind(keyword + 2, OpenParen) && site.touches_previous(keyword + 2);
    (is_lambda || !has_with) && !is_like_call
}

/// `lambda x, y.` in λ+, and `lambda x. lambda y.` elsewhere. A `\` or `λ` is kept as written.
fn lambda_header(site: &Site, keyword: usize, parameters: &Parameters) -> String {
    let written = site.text_at(keyword);
    let is_symbol = site.is_kind(keyword, Lambda) && written != "lambda";
    let lambda = if is_symbol { written } else { "lambda " };
    if site.is_lambda_plus() {
        return format!("{lambda}{}.", parameters.with_commas());
    }
    let nested: Vec<String> =
        parameters.texts.iter().map(|name| format!("{lambda}{name}.")).collect();
    nested.join(" ")
}

/// Python's lambda. The parser takes its colon for the start of a type, and fails later.
///
/// ```text
/// > lambda x: x + 1
/// says: Try `lambda x. x + 1`
///
/// > lambda x, y: (x, y)
/// says: `.` in place of `:`
///
/// > lambda n: Int f n
/// never says: in place of `:`
/// ```
fn lambda_with_colon(site: &Site) -> Option<Idea> {
    let search_end = site.opener_index().map_or(site.here, |opener| opener + 1);
    let lambda = site.find_last(0..search_end, Lambda)?;
    let colon = Parameters::read(site, lambda + 1)?.end;
    if !site.is_kind(colon, Colon) || colon >= site.here {
        return None;
    }
    if has_own_dot_after(site, colon) || looks_like_type(site, colon + 1) {
        return None;
    }
    let words = "a dot comes after a lambda's parameters; write `.` in place of `:`";
    Some(Idea::fact(words).with_edit(site.replace_spaced(colon, ".")))
}

/// Whether a dot follows `colon` that is neither a projection nor part of an inner lambda.
fn has_own_dot_after(site: &Site, colon: usize) -> bool {
    let Some(dot) = site.find_next(colon, &["."]) else { return false };
    let has_inner_lambda = site.find_next(colon, &["lambda"]).is_some_and(|inner| inner < dot);
    !has_inner_lambda && !site.touches_previous(dot + 1)
}

/// An arrow function with no keyword, as in JavaScript or Java.
///
/// ```text
/// > x => x + 1
/// says: Try `lambda x. x + 1`
///
/// > f ((a, b) => a)
/// says: Try `f (lambda a, b. a)`
/// ```
fn arrow_function(site: &Site) -> Option<Idea> {
    if !site.is_lambda_plus() || !site.is_at_text(&["=>", "->", "↦"]) {
        return None;
    }
    if !matches!(site.expected?, Expected::Continuation | Expected::Closer(_)) {
        return None;
    }
    // After `match` or `::`, the arrow belongs to an arm or to a Haskell signature.
    let is_after_double_colon = site.find_next(0, &["::"]).is_some_and(|mark| mark <= site.here);
    if site.is_opened_by(Match) || is_after_double_colon {
        return None;
    }
    let start = site.operand_before(site.here, StopAt::Separator)?.start;
    let parameters = Parameters::read(site, start)?;
    if parameters.is_empty() || parameters.end != site.here {
        return None;
    }
    let header = format!("lambda {}.", parameters.with_commas());
    let edits = replace_header(site, start, site.here, &header);
    Some(Idea::guess(format!("an anonymous function is `{header} …`")).with_edits(edits))
}
