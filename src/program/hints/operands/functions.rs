//! Hints for a call of what is no function, for a function that lacks arguments, and for lists and
//! pairs in the wrong place.

use super::{NamedCall, OperandHint, WrongOperand, is_number};
use crate::language::outcome::Sort;
use crate::language::syntax::{Edit, Language};
use crate::language::term::{Constructor, Kind, Span, Term};
use crate::program::hints::hint::{Advice, hints, say};
use crate::program::hints::repair::parameter_count;

pub const HINTS: &[OperandHint] = hints![
    function_as_operator,
    body_without_in,
    match_on_element,
    list_without_nil,
    passed_function_takes_fewer,
    product_without_star,
    too_many_arguments,
    decimal_number,
    pair_as_list_or_arguments,
    projection_of_list,
    too_few_arguments_inside,
    too_few_arguments,
];

/// A function between its arguments, like an operator.
///
/// ```text
/// > fun div with a, b = a
/// > 3 div 2
/// says: Try `div 3 2`
/// ```
fn function_as_operator(wrong: &WrongOperand) -> Option<Advice> {
    let function = wrong.argument()?;
    let Kind::Var(name) = function.kind() else { return None };
    let is_atom = wrong.operand.kind().children().is_empty();
    if !is_atom || !wrong.context.latest_definition(name)?.is_function() {
        return None;
    }
    let edits = [
        Edit::replace(wrong.operand.span(), name.as_str()),
        Edit::replace(function.span(), wrong.context.text(wrong.operand.span())),
    ];
    wrong.suggest("a function comes before its arguments", &edits)
}

/// A `let` without `in`, whose body is read as an argument of its value.
///
/// ```text
/// > let x = 1 x
/// says: Try `let x = 1 in x`
///
/// > fun rec f with n = if n = 0 then 1 else n f (n - 1)
/// > f 2
/// never says: `in`
/// ```
fn body_without_in(wrong: &WrongOperand) -> Option<Advice> {
    let argument = wrong.argument()?;
    let Kind::Var(name) = argument.kind() else { return None };
    let scope = wrong.context.scope_at(wrong.operand.span());
    let is_in_own_definition = scope.enclosing.iter().any(|definition| {
        definition.binder.name() == name && definition.value.kind().as_fixed_point().is_none()
    });
    if !is_in_own_definition {
        return None;
    }
    let words = format!("this `{name}` is still part of its own definition, so an `in` is missing");
    wrong.suggest(&words, &[Edit::before(argument.span(), "in ")])
}

/// A `match` on an integer or a boolean.
///
/// ```text
/// > match 1 with Nil -> 0 | h :: t -> 1 end
/// says: does not end in `Nil`
/// ```
fn match_on_element(wrong: &WrongOperand) -> Option<Advice> {
    let Kind::MatchList { .. } = wrong.parent else { return None };
    if !matches!(wrong.found, Sort::Integer | Sort::Boolean) {
        return None;
    }
    say("`match` takes a list apart; either a single element was given for a list, or a list does \
         not end in `Nil`")
}

/// A list that ends in an element.
///
/// ```text
/// > :set typed on
/// > 1 :: 2
/// says: Try `1 :: 2 :: Nil`
/// ```
fn list_without_nil(wrong: &WrongOperand) -> Option<Advice> {
    let Kind::Build(Constructor::Cons, ..) = wrong.parent else { return None };
    if wrong.is_first || !matches!(wrong.operand.kind(), Kind::Int(_) | Kind::Bool(_)) {
        return None;
    }
    wrong.suggest("a list ends in `Nil`", &[Edit::replace(wrong.operand.span().after(), " :: Nil")])
}

/// A parameter that is called with more arguments than the function that was passed for it takes.
///
/// ```text
/// > fun fold with f = f 1 2
/// > fold (lambda x. x)
/// says: passed as `f` takes fewer
/// ```
fn passed_function_takes_fewer(wrong: &WrongOperand) -> Option<Advice> {
    let NamedCall { function, argument_count } = wrong.as_call()?;
    if wrong.argument().is_none() || !wrong.is_parameter(function) {
        return None;
    }
    say(format!(
        "`{function}` is given {} arguments here, but the function that was passed as \
         `{function}` takes fewer",
        argument_count + 1
    ))
}

/// A product that is written without its `*`, as in algebra.
///
/// ```text
/// > fun f with x = 3x + 2(x + 1)
/// > f 1
/// says: needs its `*`
/// ```
fn product_without_star(wrong: &WrongOperand) -> Option<Advice> {
    let touches = wrong.argument()?.span().start == wrong.operand.span().end;
    if !touches || !is_number(wrong.operand) {
        return None;
    }
    say(format!(
        "two expressions side by side are a call, so a product needs its `*`, as in `{} * …`",
        wrong.written
    ))
}

/// A call with an argument too many.
///
/// ```text
/// > (lambda x. true) 1 2
/// says: too many arguments
///
/// > fun rec f with n, a = if n = 0 then a else f (n - 1) a n
/// > f 2 0
/// never says: Try
/// ```
fn too_many_arguments(wrong: &WrongOperand) -> Option<Advice> {
    let extra = wrong.argument()?.span();
    let Kind::App(..) = wrong.operand.kind() else { return None };
    // If the phrase works without the argument, the call ends here. The argument may still be
    // wanted, so the hint does not offer to remove it.
    let removal = Edit::replace(Span { start: wrong.operand.span().end, ..extra }, "");
    wrong.context.checker_at(wrong.operand.span())?.apply(&[removal])?;
    say(format!(
        "too many arguments: `{}` is a whole call, and `{}` is left over; if it is needed, an \
         operator or parentheses are missing",
        wrong.written,
        wrong.context.quote(extra)
    ))
}

/// A decimal number, whose `.1` is read as the first part of a pair.
///
/// ```text
/// > 3.1
/// says: whole numbers
/// ```
fn decimal_number(wrong: &WrongOperand) -> Option<Advice> {
    let is_bare_number = is_number(wrong.operand) && !wrong.written.ends_with(')');
    if wrong.wanted != Sort::Pair || !is_bare_number || wrong.context.language() != Language::Plus {
        return None;
    }
    say("λ+ has whole numbers only")
}

/// `(a, b)` that is meant as a list, or as two arguments.
///
/// ```text
/// > 1 + (1, 2)
/// says: one pair
///
/// > fun f with l = match l with Nil -> 0 | h :: t -> h end
/// > f (3, 8)
/// says: `a :: b :: Nil`
/// ```
fn pair_as_list_or_arguments(wrong: &WrongOperand) -> Option<Advice> {
    if wrong.found != Sort::Pair || !matches!(wrong.wanted, Sort::Integer | Sort::List) {
        return None;
    }
    let is_written_here = matches!(wrong.operand.kind(), Kind::Build(..));
    if !is_written_here && !wrong.context.expression().is_some_and(passes_a_pair) {
        return None;
    }
    let list = if wrong.wanted == Sort::List { "a list is `a :: b :: Nil`, and " } else { "" };
    say(format!(
        "`(a, b)` is one pair, whose parts are `p.1` and `p.2`; {list}arguments are separated by \
         spaces, as in `f a b`"
    ))
}

/// A list that is taken apart like a pair.
///
/// ```text
/// > fst (1 :: Nil)
/// says: with `match`
/// ```
fn projection_of_list(wrong: &WrongOperand) -> Option<Advice> {
    if wrong.wanted != Sort::Pair || wrong.found != Sort::List {
        return None;
    }
    say("`.1`, `.2`, `fst` and `snd` are for pairs; take a list apart with `match`")
}

/// A whole call that gives a function, because a call in the function's body lacks an argument.
///
/// ```text
/// > fun add with a, b = a + b
/// > fun f with x = add x
/// > f 1 + 2
/// says: a call inside `f`
/// ```
fn too_few_arguments_inside(wrong: &WrongOperand) -> Option<Advice> {
    let NamedCall { function, argument_count } = wrong.as_call()?;
    if !is_unwanted_function(wrong) || wrong.is_parameter(function) {
        return None;
    }
    let definition = wrong.context.latest_definition(function)?;
    if !definition.is_function() || argument_count < parameter_count(&definition.value) {
        return None;
    }
    say(format!(
        "`{}` has all its arguments and still gives a function; if that is not meant, a call \
         inside `{function}` has too few",
        wrong.written
    ))
}

/// A call that lacks an argument, or the name of a function with no arguments at all.
///
/// ```text
/// > 2 + (lambda x, y. x + y) 1
/// says: too few arguments
/// ```
fn too_few_arguments(wrong: &WrongOperand) -> Option<Advice> {
    if !is_unwanted_function(wrong) {
        return None;
    }
    let is_call = matches!(wrong.operand.kind(), Kind::App(..));
    let names_a_function = wrong.context.definitions.iter().any(|definition| {
        definition.binder.name().as_str() == wrong.written && definition.is_function()
    });
    if !is_call && !names_a_function {
        return None;
    }
    say(format!("too few arguments: `{}` is a function that still waits for one", wrong.written))
}

fn is_unwanted_function(wrong: &WrongOperand) -> bool {
    wrong.found == Sort::Function && wrong.wanted != Sort::Function
}

/// Whether some call in `expression` has a pair written out as its argument.
fn passes_a_pair(expression: &Term) -> bool {
    expression.subterms().any(|part| {
        let Kind::App(_, argument) = part.kind() else { return false };
        matches!(argument.kind(), Kind::Build(Constructor::LazyPair, ..))
    })
}
