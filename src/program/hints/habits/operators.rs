//! Operators on functions and numbers that other languages have.

use std::ops::Range;

use super::idea::Idea;
use super::site::{Habit, Site, StopAt};
use crate::language::syntax::TokenKind::*;
use crate::language::syntax::{Edit, Expected};
use crate::language::term::Span;
use crate::program::hints::hint::hints;

pub const HINTS: &[Habit] = hints![
    pipe,
    application_operator,
    composition,
    power,
    function_in_backticks,
    division,
    floating_point_operator,
    operator_as_function,
    subtraction_in_k,
    unary_minus,
];

/// OCaml's `|>`.
///
/// ```text
/// > 1 + 2 |> f
/// says: Try `f (1 + 2)`
/// ```
fn pipe(site: &Site) -> Option<Idea> {
    let symbol = site.find_symbol("|>")?;
    let edit = site.replace_infix(symbol, StopAt::Separator, |argument, function| {
        format!("{} {}", site.text_of(function), site.as_argument(argument))
    });
    let words = site.language_has_no("`|>`; a function comes before its argument");
    Some(Idea::fact(words).with_optional_edit(edit))
}

/// Haskell's `$` or OCaml's `@@`, which saves the parentheses around an argument.
///
/// ```text
/// > f $ 1 + 2
/// says: Try `f (1 + 2)`
/// ```
fn application_operator(site: &Site) -> Option<Idea> {
    let symbol = site.find_any_symbol(&["$", "@@"])?;
    if !site.ends_operand(site.previous(symbol.start)) || site.touches_previous(symbol.end) {
        return None;
    }
    let end = site.expression_end(symbol.end);
    let edit = site.replace(symbol.start..end, site.as_argument(symbol.end..end));
    let what = format!("`{}`; put the argument in parentheses", site.text_of(symbol));
    Some(Idea::fact(site.language_has_no(&what)).with_edit(edit))
}

/// An operator that composes two functions.
///
/// ```text
/// > f . g
/// says: Try `lambda x. f (g x)`
///
/// > lamda x . x
/// never says: composes
/// ```
fn composition(site: &Site) -> Option<Idea> {
    // The parser takes Haskell's dot for a projection, and fails at the token after it.
    let symbol = if site.expects(&Expected::Component) {
        site.here - 1..site.here
    } else {
        site.find_any_symbol(&["∘", ">>", "<<"])?
    };
    let has_spaces = !site.touches_previous(symbol.start) && !site.touches_previous(symbol.end);
    let is_between_operands = site.ends_operand(site.previous(symbol.start))
        && site.is_any_kind(symbol.end, &[Name, OpenParen]);
    if !has_spaces || !is_between_operands || may_end_parameters(site, symbol.start) {
        return None;
    }
    let parameter = ["x", "y", "arg"].into_iter().find(|name| !site.mentions(name))?;
    let is_left_to_right = site.text_of(symbol.clone()) == ">>";
    let edit = site.replace_infix(symbol, StopAt::AnyOperator, |left, right| {
        let (outer, inner) = if is_left_to_right { (right, left) } else { (left, right) };
        format!("lambda {parameter}. {} ({} {parameter})", site.text_of(outer), site.text_of(inner))
    });
    let words = site.language_has_no("operator that composes functions; write `lambda x. f (g x)`");
    Some(Idea::fact(words).with_optional_edit(edit))
}

/// Whether the token at `index` may be the dot of a lambda, even a misspelt one: `lamda x . x`.
fn may_end_parameters(site: &Site, index: usize) -> bool {
    if site.is_header_end(index) {
        return true;
    }
    let Some(left) = site.operand_before(index, StopAt::AnyOperator) else { return false };
    left.len() > 1 || site.text_at(site.previous(left.start)) == ","
}

/// An operator for powers.
///
/// ```text
/// > 2 ^ 3
/// says: no power
///
/// > 2 ** 3
/// says: no power
/// ```
fn power(site: &Site) -> Option<Idea> {
    site.find_any_symbol(&["^", "**"])?;
    Some(Idea::fact(
        site.language_has_no("power operator; multiply, or write a recursive function"),
    ))
}

/// A function between its arguments, in Haskell's backticks.
///
/// ```text
/// > fun div with a, b = a
/// > 3 `div` 2
/// says: Try `div 3 2`
/// ```
fn function_in_backticks(site: &Site) -> Option<Idea> {
    if !site.is_at_text(&["`"]) || site.text_at(site.here + 2) != "`" {
        return None;
    }
    let name = site.text_at(site.here + 1);
    // Unless the program defines these, the hint about division is of more use.
    if ["div", "mod"].contains(&name) && !(site.is_defined)(name) {
        return None;
    }
    let edit = site.replace_infix(site.here..site.here + 3, StopAt::AnyOperator, |left, right| {
        format!("{name} {} {}", site.as_argument(left), site.as_argument(right))
    });
    let words = format!("a function comes before its arguments: `{name} a b`");
    Some(Idea::fact(words).with_optional_edit(edit))
}

/// Division or remainder, in a language that has neither.
///
/// ```text
/// > 4 / 2
/// says: no division
///
/// > 4 % 2
/// says: or remainder
///
/// > 3 mod 2
/// says: no division
/// ```
fn division(site: &Site) -> Option<Idea> {
    let is_division = site.is_at_text(&["/", "%", "÷"])
        || site.is_at_foreign_word(&["mod", "div", "rem"])
        || (site.is_at_text(&["`"]) && site.is_text(site.here + 1, &["mod", "div"]));
    if !is_division || site.language_has_operator(Slash) {
        return None;
    }
    let what = "division or remainder; define them by repeated subtraction";
    Some(Idea::fact(site.language_has_no(what)))
}

/// One of OCaml's operators for floating-point numbers.
///
/// ```text
/// > 1 +. 2
/// says: Try `1 + 2`
/// ```
fn floating_point_operator(site: &Site) -> Option<Idea> {
    let symbol = site.find_any_symbol(&["+.", "-.", "*."])?;
    let remove_dot = site.replace(symbol.start + 1..symbol.end, "");
    let words = site.language_has_no("floating-point numbers, nor operators for them");
    Some(Idea::fact(words).with_edit(remove_dot))
}

/// An operator in parentheses with one operand or none, which is a function in Haskell.
///
/// ```text
/// > f (+)
/// says: `f (lambda a, b. a + b)`
///
/// > f (*)
/// says: `f (lambda a, b. a * b)`
///
/// > f (+ 1)
/// says: `f (lambda a. a + 1)`
///
/// > f (2 *)
/// says: `f (lambda a. 2 * a)`
/// ```
fn operator_as_function(site: &Site) -> Option<Idea> {
    let words = "an operator is not a value, but a `lambda` can use it";
    let token = site.tokens.get(site.here)?;
    // The lexer takes `(*)` for the start of an OCaml comment, so it has no tokens of its own.
    if site.text_from(site.here).starts_with("(*)") {
        let span = Span { end: token.span.start + "(*)".len() as u32, ..token.span };
        let function = format!("({} a * b)", two_parameter_header(site));
        return Some(Idea::fact(words).with_edit(Edit::replace(span, function)));
    }
    let open =
        if site.is_at(CloseParen) { site.matching_bracket(site.here)? } else { site.back(1) };
    if !site.is_kind(open, OpenParen) {
        return None;
    }
    let inside = open + 1..site.matching_bracket(open)?;
    if site.contains_text(inside.clone(), "a") {
        return None;
    }
    let function = section_as_lambda(site, inside.clone())?;
    Some(Idea::guess(words).with_edit(site.replace(inside, function)))
}

/// The lambda for what is `inside` the parentheses of `(+)`, `(+ 1)` or `(1 +)`.
fn section_as_lambda(site: &Site, inside: Range<usize>) -> Option<String> {
    const OPERATORS: &[&str] = &["+", "-", "*", "<", ">", "=", "::"];
    let lacks_left = site.is_text(inside.start, OPERATORS);
    let lacks_right = site.is_text(inside.end - 1, OPERATORS);
    let is_argument = site.ends_operand(site.previous(inside.start - 1));
    let written = site.text_of(inside.clone());
    if lacks_left && lacks_right {
        Some(format!("{} a {written} b", two_parameter_header(site)))
    } else if lacks_left && !site.is_at_text(&["-"]) {
        Some(format!("lambda a. a {written}"))
    } else if lacks_right && inside.len() == 2 && is_argument {
        Some(format!("lambda a. {written} a"))
    } else {
        None
    }
}

fn two_parameter_header(site: &Site) -> &'static str {
    if site.is_lambda_plus() { "lambda a, b." } else { "lambda a. lambda b." }
}

/// Subtraction, which k does not have.
///
/// ```text
/// > :lang k
/// > 2 - 1
/// says: `x + -1`
/// ```
fn subtraction_in_k(site: &Site) -> Option<Idea> {
    if !site.is_at_text(&["-"]) || site.language_has_operator(Minus) {
        return None;
    }
    Some(Idea::fact("k has no subtraction; add a negative literal, as in `x + -1`"))
}

/// A minus sign before anything but a literal.
///
/// ```text
/// > 2 * -x
/// says: Try `2 * (0 - x)`
/// ```
fn unary_minus(site: &Site) -> Option<Idea> {
    if !site.expects(&Expected::Expression) || !site.is_at(Minus) {
        return None;
    }
    let idea =
        Idea::fact("`-` needs two operands, except in a literal such as `-5`; write `0 - x`");
    let Some(operand) = site.operand_from(site.here + 1, StopAt::AnyOperator) else {
        return Some(idea);
    };
    let whole = site.here..operand.end;
    let subtraction = format!("0 - {}", site.text_of(operand));
    Some(idea.with_edit(site.replace_with_expression(whole, subtraction)))
}
