//! Hints for a wrong operand of an operator, or a wrong condition of an `if`.

use super::{OperandHint, WrongOperand, is_number};
use crate::language::outcome::Sort;
use crate::language::syntax::Edit;
use crate::language::term::{BinaryOp, Constructor, Kind, Span, Term};
use crate::program::hints::hint::{Advice, hints, say};

pub const HINTS: &[OperandHint] = hints![
    negative_argument,
    computed_element,
    equals_as_assignment,
    equals_on_lists,
    equals_on_booleans,
    chained_comparison,
    integer_as_condition,
    list_as_condition,
    nil_as_base_of_arithmetic,
    plus_on_lists,
];

/// A negative argument without parentheses, which is read as a subtraction from the function.
///
/// ```text
/// > (lambda x, y. x) -1
/// says: `(lambda x, y. x) (-1)`
/// ```
fn negative_argument(wrong: &WrongOperand) -> Option<Advice> {
    let Kind::Binary(BinaryOp::Subtract, _, right) = wrong.parent else { return None };
    let has_sign = wrong.context.text_before(right.span()).ends_with(" -");
    if wrong.found != Sort::Function || !wrong.is_first || !has_sign {
        return None;
    }
    let number = Span { start: right.span().start - 1, ..right.span() };
    let words = format!(
        "`{} {}` subtracts; a negative argument needs parentheses",
        wrong.written,
        wrong.context.quote(number)
    );
    wrong.suggest(&words, &Edit::parenthesise(number))
}

/// An element of a list that is computed without parentheses, where `::` binds tighter.
///
/// ```text
/// > :set strict on
/// > 1 + 2 :: Nil
/// says: `(1 + 2) :: Nil`
///
/// > 1 :: 2 + 3
/// says: binds tighter
///
/// > 1 :: 2 + Nil
/// never says: binds tighter
///
/// > fun f with a, b = Nil
/// > 1 :: f 1 + 2
/// never says: is computed
/// ```
fn computed_element(wrong: &WrongOperand) -> Option<Advice> {
    let Kind::Binary(op, left, right) = wrong.parent else { return None };
    let Kind::Build(Constructor::Cons, head, _) = wrong.operand.kind() else { return None };
    let has_parentheses = head.span().start != wrong.operand.span().start;
    if wrong.found != Sort::List || has_parentheses {
        return None;
    }
    let words = format!(
        "`::` binds tighter than `{}` here, so an element that is computed needs parentheses",
        op.symbol()
    );
    if !wrong.is_first {
        let element = left.span().to(head.span());
        if let Some(advice) = wrong.suggest(&words, &Edit::parenthesise(element)) {
            return Some(advice);
        }
    }
    if op.is_arithmetic() && has_only_elements(left) && has_only_elements(right) {
        return say(words);
    }
    None
}

/// `=` that is meant to give a name a new value.
///
/// ```text
/// > let l = 1
/// > l = Nil
/// says: `let l = …`
/// ```
fn equals_as_assignment(wrong: &WrongOperand) -> Option<Advice> {
    let Kind::Binary(BinaryOp::IntEqual, left, _) = wrong.parent else { return None };
    let Kind::Var(name) = left.kind() else { return None };
    if !wrong.is_outermost || wrong.is_first || wrong.found == Sort::Boolean {
        return None;
    }
    say(format!("`=` compares integers; to define a new `{name}`, write `let {name} = …`"))
}

/// `=` between lists.
///
/// ```text
/// > Nil = Nil
/// says: with `match`
/// ```
fn equals_on_lists(wrong: &WrongOperand) -> Option<Advice> {
    if !is_equality_of(Sort::List, wrong) {
        return None;
    }
    say("`=` compares integers only; look at a list with `match`")
}

/// `=` between booleans.
///
/// ```text
/// > true = true
/// says: a condition as it is
/// ```
fn equals_on_booleans(wrong: &WrongOperand) -> Option<Advice> {
    if !is_equality_of(Sort::Boolean, wrong) {
        return None;
    }
    say("`=` compares integers only; a boolean can be a condition as it is")
}

/// Two comparisons in a row, as in mathematics.
///
/// ```text
/// > 1 < 2 < 3
/// says: do not chain
/// ```
fn chained_comparison(wrong: &WrongOperand) -> Option<Advice> {
    let Kind::Binary(BinaryOp::Less | BinaryOp::Greater, ..) = wrong.parent else { return None };
    if wrong.found != Sort::Boolean || !matches!(wrong.operand.kind(), Kind::Binary(..)) {
        return None;
    }
    say("comparisons do not chain; test them one after the other with `if`")
}

/// An integer as a condition, as in C.
///
/// ```text
/// > if 1 then 2 else 3
/// says: is not a condition
///
/// > fun f with p = if p 1 then 2 else 3
/// > f (lambda n. 1)
/// says: passed as `p` gives
/// ```
fn integer_as_condition(wrong: &WrongOperand) -> Option<Advice> {
    if !is_condition(wrong) || wrong.found != Sort::Integer {
        return None;
    }
    let Some(call) = wrong.as_call() else {
        return say("an integer is not a condition by itself; compare it with another");
    };
    let function = call.function;
    if wrong.is_parameter(function) {
        return say(format!(
            "a condition is `true` or `false`, but the function that was passed as `{function}` \
             gives an integer"
        ));
    }
    say(format!(
        "a condition is `true` or `false`, but `{function}` gives an integer; change what it \
         gives, or compare that with a number"
    ))
}

/// A list as a condition, as in Python.
///
/// ```text
/// > if Nil then 2 else 3
/// says: with `match`
/// ```
fn list_as_condition(wrong: &WrongOperand) -> Option<Advice> {
    if !is_condition(wrong) || wrong.found != Sort::List {
        return None;
    }
    say("a list is not a condition; test whether it is empty with `match`")
}

/// A recursion that computes a number, but whose base case is `Nil`.
///
/// ```text
/// > fun rec sum with l = match l with Nil -> Nil | h :: t -> h + sum t end
/// > sum (1 :: Nil)
/// says: gives `Nil` for the empty list
/// ```
fn nil_as_base_of_arithmetic(wrong: &WrongOperand) -> Option<Advice> {
    let Kind::Binary(op, left, right) = wrong.parent else { return None };
    let function = wrong.as_call()?.function;
    let joins_lists = [left, right].iter().any(|side| matches!(side.kind(), Kind::Build(..)));
    if !op.is_arithmetic() || wrong.found != Sort::List || joins_lists {
        return None;
    }
    let span = wrong.operand.span();
    let starts_from_nil = wrong.context.path_to(span).iter().any(|term| {
        let Kind::MatchList { on_nil, .. } = term.kind() else { return false };
        matches!(on_nil.kind(), Kind::Nil(_))
    });
    if !starts_from_nil || !wrong.context.is_recursion(function, span) {
        return None;
    }
    say(format!(
        "`{function}` gives `Nil` for the empty list, and `{}` cannot use that; to compute a \
         number, start from one, and to build a list, use `::`",
        op.symbol()
    ))
}

/// `+` that is meant to append lists, as in Python.
///
/// ```text
/// > Nil + Nil
/// says: appending
/// ```
fn plus_on_lists(wrong: &WrongOperand) -> Option<Advice> {
    let Kind::Binary(BinaryOp::Add, _, right) = wrong.parent else { return None };
    if wrong.found != Sort::List || !wrong.is_first || is_number(right) {
        return None;
    }
    say("`+` is for integers; if lists are meant, `h :: t` adds one element, and appending two \
         takes a recursive function")
}

/// Whether `=` was given this sort of thing, with no number written beside it.
fn is_equality_of(sort: Sort, wrong: &WrongOperand) -> bool {
    let Kind::Binary(BinaryOp::IntEqual, left, right) = wrong.parent else { return false };
    wrong.found == sort && !is_number(left) && !is_number(right)
}

fn is_condition(wrong: &WrongOperand) -> bool {
    matches!(wrong.parent, Kind::If(..)) && wrong.wanted == Sort::Boolean
}

/// Whether `term` is made of numbers and names with `::` between them.
fn has_only_elements(term: &Term) -> bool {
    term.subterms().all(|part| {
        matches!(part.kind(), Kind::Int(_) | Kind::Var(_) | Kind::Build(Constructor::Cons, ..))
    })
}
