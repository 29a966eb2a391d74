//! Mistakes in the names that `let`, `fun`, `lambda` and `fix` bind, and those forms used as
//! arguments without parentheses.

use super::idea::Idea;
use super::site::{Habit, Site, StopAt};
use crate::language::syntax::TokenKind::*;
use crate::language::syntax::{Expected, Opening};
use crate::program::hints::hint::hints;

pub const HINTS: &[Habit] = hints![
    function_without_name,
    keyword_as_name,
    invalid_name,
    pattern_as_parameter,
    letrec_with_several_parameters,
    fix_with_is,
    fix_of_a_lambda,
    lambda_with_several_parameters,
    argument_without_parentheses,
];

/// How many places are tried for the `)` of an argument that needs parentheses.
const ARGUMENT_ENDS_TRIED: usize = 3;

/// A `fun` with no name.
///
/// ```text
/// > fun rec with x = x
/// says: needs a name
/// ```
fn function_without_name(site: &Site) -> Option<Idea> {
    if !site.is_at(With) || !site.expects(&Expected::Name) || !site.is_opened_by(Fun) {
        return None;
    }
    Some(Idea::fact("the function needs a name before `with`; one without a name is `lambda x. …`"))
}

/// A keyword that is used as a name.
///
/// ```text
/// > let end = 1
/// says: `end` is a keyword
/// ```
fn keyword_as_name(site: &Site) -> Option<Idea> {
    let kind = site.kind_at(site.here)?;
    if !site.expects(&Expected::Name) || !kind.is_keyword() || kind.is_leaf() {
        return None;
    }
    let word = site.text_here();
    let is_symbol = word.len() <= 1 || !word.is_ascii();
    let after_names = [Equal, Comma, Dot, With, Colon, Arrow, DoubleColon];
    if is_symbol || !site.is_any_kind(site.here + 1, &after_names) {
        return None;
    }
    Some(Idea::fact(format!(
        "`{word}` is a keyword, so it cannot be a name; `{word}'` or `{word}_` can"
    )))
}

/// A name that starts with a digit, or has punctuation in it, as in Lisp.
///
/// ```text
/// > let my-list = 1
/// says: letters, digits
///
/// > let 2x = 1
/// says: starts with a letter
/// ```
fn invalid_name(site: &Site) -> Option<Idea> {
    let has_punctuation = site.is_after(Name)
        && site.is_at_text(&["-", "?", "!"])
        && site.touches_previous(site.here)
        && (site.allows(Equal) || site.allows(With));
    let starts_with_digit = site.expects(&Expected::Name)
        && site.is_at_sequence(&[Int, Name])
        && site.touches_previous(site.here + 1);
    if !has_punctuation && !starts_with_digit {
        return None;
    }
    Some(Idea::fact(
        "a name starts with a letter or `_`, and has only letters, digits, `_` and `'`",
    ))
}

/// A pattern in place of a parameter, as in Haskell's equations.
///
/// ```text
/// > fun f with 0 = 1
/// says: only names
/// ```
fn pattern_as_parameter(site: &Site) -> Option<Idea> {
    let expects_parameter = site.expects(&Expected::Name)
        && !site.is_opened_by(Match)
        && site.is_any_kind(site.back(1), &[With, Comma, Lambda]);
    let is_at_pattern = site.is_at_text(&["Nil", "[", "true", "false"])
        || site.is_at(Int)
        || site.is_at_sequence(&[OpenParen, Name, DoubleColon]);
    if !expects_parameter || !is_at_pattern {
        return None;
    }
    Some(Idea::fact(
        "parameters are only names; tell the cases apart in the body, with `if` or `match`",
    ))
}

/// A `letrec` with more than one parameter.
///
/// ```text
/// > :lang k
/// > letrec f x y = x in f 1 2
/// says: Try `letrec f x = lambda y. x in f 1 2`
/// ```
fn letrec_with_several_parameters(site: &Site) -> Option<Idea> {
    let keyword = site.opener_index()?;
    let second_parameter = keyword + 3;
    if site.text_at(keyword) != "letrec" || site.here != second_parameter {
        return None;
    }
    let mut lambdas = String::new();
    let mut end = site.here;
    while site.is_kind(end, Name) {
        lambdas += &format!(" lambda {}.", site.text_at(end));
        end += 1;
    }
    if lambdas.is_empty() || !site.is_kind(end, Equal) {
        return None;
    }
    let edit = site.replace(site.here..end + 1, format!("={lambdas}"));
    Some(Idea::fact("`letrec` takes one parameter; the others are lambdas").with_edit(edit))
}

/// λ+'s `fix f is …` in a language whose `fix` takes a function.
///
/// ```text
/// > :lang typed
/// > (fix f is lambda n: Int. f n) 3
/// says: Try `(fix (lambda f. lambda n: Int. f n)) 3`
///
/// > :lang untyped
/// > fix f is lambda n. f n
/// says: Try `fix (lambda f. lambda n. f n)`
/// ```
fn fix_with_is(site: &Site) -> Option<Idea> {
    if site.is_lambda_plus() || !site.language.keywords().any(|(keyword, _)| keyword == "fix") {
        return None;
    }
    let fix = (0..=site.here).rfind(|&index| {
        site.text_at(index) == "fix"
            && site.is_kind(index + 1, Name)
            && site.text_at(index + 2) == "is"
    })?;
    let end = site.expression_end(fix + 3);
    if site.here > end {
        return None;
    }
    let name = site.text_at(fix + 1);
    let body = site.text_of(fix + 3..end);
    let edit = site.replace(fix + 1..end, format!("(lambda {name}. {body})"));
    Some(Idea::fact("here `fix` takes a function: `fix (lambda f. …)`").with_edit(edit))
}

/// `fix` as the older editions of λ+ write it.
///
/// ```text
/// > fix (lambda f. lambda n. f n)
/// says: Try `fix f is lambda n. f n`
///
/// > fix (lambda f. lambda n. f n)
/// never says: --lang
/// ```
fn fix_of_a_lambda(site: &Site) -> Option<Idea> {
    if !site.is_lambda_plus() || !site.is_after(Fix) || !site.is_at(OpenParen) {
        return None;
    }
    let idea = Idea::fact("λ+ writes `fix (lambda f. …)` as `fix f is …`");
    let open = site.here;
    if !site.is_at_sequence(&[OpenParen, Lambda, Name, Dot]) {
        return Some(idea);
    }
    let close = site.matching_bracket(open)?;
    let fix = format!("fix {} is {}", site.text_at(open + 2), site.text_of(open + 4..close));
    Some(idea.with_edit(site.replace_with_expression(open - 1..close + 1, fix)))
}

/// A lambda with several parameters, which only λ+ allows.
///
/// ```text
/// > :lang k
/// > lambda x y . x
/// says: nest them
/// ```
fn lambda_with_several_parameters(site: &Site) -> Option<Idea> {
    let expects_dot = site.is_opened_by(Lambda) && site.allows(Dot);
    if site.is_lambda_plus() || !expects_dot || !site.is_any_kind(site.here, &[Name, Comma]) {
        return None;
    }
    Some(Idea::fact("a lambda has one parameter here; nest them, as in `lambda x. lambda y. …`"))
}

/// An argument that starts with `lambda`, `if` or the like, and is not in parentheses.
///
/// ```text
/// > f lambda x. x
/// says: Try `f (lambda x. x)`
///
/// > lambda m if m then 1 else 2
/// never says: parentheses
///
/// > fold lambda a, m. a + m 0 l
/// never says: Try
/// ```
fn argument_without_parentheses(site: &Site) -> Option<Idea> {
    let opening = site.language.opening(site.kind_at(site.here)?)?;
    let starts_compound = matches!(opening, Opening::Prefix | Opening::Word(_));
    if !starts_compound || !site.is_after_operand() || site.starts_line(site.here) {
        return None;
    }
    // Before any word but `lambda`, the mistake may as well be a missing `in` or `then`.
    let is_certain = site.is_at(Lambda)
        && site.expects(&Expected::Continuation)
        && site.is_kind(site.operand_before(site.here, StopAt::AnyOperator)?.start, Name);
    let word = site.text_here();
    let words = format!("an argument that starts with `{word}` needs parentheses around it");
    let idea = if is_certain { Idea::fact(words) } else { Idea::guess(words) };
    // Other arguments may follow this one, so it may end before any of the last few tokens.
    let ends = (site.here + 2..=site.expression_end(site.here)).rev().take(ARGUMENT_ENDS_TRIED);
    let edits =
        ends.map(|end| site.replace(site.here..end, format!("({})", site.text_of(site.here..end))));
    Some(idea.with_only_working_edit(edits))
}
