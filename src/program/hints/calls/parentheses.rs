//! Hints for a call whose parentheses are missing, or are placed as in another language.

use super::shapes::{
    CallBeforeOperator, WrittenCall, arguments, brackets, callee, pattern_with_head,
};
use super::{CallHint, Mistake, MistakeKind, Repair};
use crate::language::syntax::Edit;
use crate::language::term::{Constructor, Kind, Span, Term, UnaryOp};
use crate::program::hints::context::ErrorContext;
use crate::program::hints::hint::hints;

/// In order of likelihood.
pub const HINTS: &[CallHint] = hints![
    negative_argument,
    arguments_in_a_pair,
    counter_without_parentheses,
    operation_without_parentheses,
    projection_of_call,
    call_as_argument,
];

/// A negative argument without parentheses, which is read as a subtraction.
///
/// ```text
/// > fun add with x, y = x + y
/// > add 1 -2
/// says: `add 1 (-2)`
/// ```
fn negative_argument(term: &Term, context: &ErrorContext) -> Option<Mistake> {
    let shape = CallBeforeOperator::of(term)?;
    if !shape.counts(context) || context.text(shape.operator) != " -" {
        return None;
    }
    let number = Span { start: shape.operator.end - 1, ..shape.operand.span() };
    Some(Mistake {
        kind: MistakeKind::Slip,
        repairs: vec![parenthesise(&shape, number)],
        wording: |written, repaired| {
            format!("`{written}` subtracts; to pass a negative number, write `{repaired}`")
        },
    })
}

/// Two arguments in parentheses with a comma between them, which are read as one pair.
///
/// ```text
/// > fun add with x, y = x + y
/// > add(1, 2)
/// says: write `add 1 2`
///
/// > fun rec f with a, n = if n = 0 then a else f(a, n - 1)
/// > f(1, 2)
/// says: write `f 1 2`, and the other calls likewise
///
/// > fun rec f with a, n = if n = 0 then a else f(a, n - 1)
/// > f 1 2
/// says: write `f a (n - 1)`
/// ```
fn arguments_in_a_pair(term: &Term, context: &ErrorContext) -> Option<Mistake> {
    let call = WrittenCall::of(term)?;
    let Kind::Build(Constructor::LazyPair | Constructor::Pair, a, b) = call.argument.kind() else {
        return None;
    };
    let before = Span { start: call.function.span().end, end: a.span().start, ..call.span };
    let between = Span { start: a.span().end, end: b.span().start, ..call.span };
    let after = Span { start: b.span().end, ..call.span };
    let [open_a, close_a] = brackets(a, context);
    let [open_b, close_b] = brackets(b, context);
    let edits = vec![
        Edit::replace(before, format!(" {open_a}")),
        Edit::replace(between, format!("{close_a} {open_b}")),
        Edit::replace(after, close_b),
    ];
    // Someone who means a pair writes `f (a, b)`, with a space.
    let is_obvious = context.text(before).starts_with('(');
    Some(Mistake {
        kind: MistakeKind::Habit,
        repairs: vec![Repair { is_obvious, ..Repair::new(edits, call.span) }],
        wording: |_, repaired| {
            format!(
                "arguments are separated by spaces, and `(a, b)` is one pair; write `{repaired}`"
            )
        },
    })
}

/// An argument such as `n - 1` or `n+1` without parentheses.
///
/// ```text
/// > fun rec f with n = if n < 2 then n else f n-1 + f n-2
/// > f 5
/// says: `f (n - 1)`
/// ```
fn counter_without_parentheses(term: &Term, context: &ErrorContext) -> Option<Mistake> {
    let shape = CallBeforeOperator::of(term)?;
    if !shape.counts(context) {
        return None;
    }
    let mut repair = parenthesise(&shape, shape.last_argument()?.span().to(shape.operand.span()));
    let operator = context.text(shape.operator);
    // With spaces around it, the operator no longer looks like a part of the name.
    repair.edits.push(Edit::replace(shape.operator, format!(" {} ", operator.trim())));
    repair.is_obvious = !operator.contains(' ') || shape.repeats_header(context);
    Some(Mistake { kind: MistakeKind::Habit, repairs: vec![repair], wording: needs_parentheses })
}

/// Any other argument with an operator and without parentheses. It may end at the operator's next
/// atom, or take in all that is on the operator's right.
///
/// ```text
/// > fun f with l = match l with Nil -> Nil | h :: t -> t end
/// > f 1 :: Nil
/// says: `f (1 :: Nil)`
///
/// > fun rec f with l = match l with Nil -> Nil | h :: t -> f h :: f t end
/// > f (1 :: Nil)
/// never says: parentheses
///
/// > :set typed on
/// > fun rec f with l = match l with Nil -> 0 | h :: t -> 1 + f h :: t end
/// never says: `f (h :: t)`
///
/// > fun rec map with f, l = match l with Nil -> Nil | h :: t -> f h :: map f t end
/// > map (lambda l. match l with Nil -> Nil | h :: t -> t end) (1 :: Nil)
/// never says: parentheses
/// ```
fn operation_without_parentheses(term: &Term, context: &ErrorContext) -> Option<Mistake> {
    let shape = CallBeforeOperator::of(term)?;
    let argument = shape.last_argument()?;
    if would_recurse_for_ever(&shape, context) {
        return None;
    }
    let mut repairs = Vec::new();
    if !shape.counts(context) {
        repairs.push(parenthesise(&shape, argument.span().to(shape.operand.span())));
    }
    if shape.right != shape.operand.span() {
        repairs.push(parenthesise(&shape, argument.span().to(shape.right)));
    }
    Some(Mistake { kind: MistakeKind::Slip, repairs, wording: needs_parentheses })
}

/// `.1` or `.2` after a call, which is read as a part of the argument.
///
/// ```text
/// > fun both with a = (a, a)
/// > both(3).1
/// says: `(both(3)).1`
/// ```
fn projection_of_call(term: &Term, _: &ErrorContext) -> Option<Mistake> {
    let call = WrittenCall::of(term)?;
    let Kind::Unary(UnaryOp::Project(_), pair) = call.argument.kind() else { return None };
    if call.argument.span().start != pair.span().start {
        return None;
    }
    let edits = Edit::parenthesise(call.function.span().to(pair.span()));
    Some(Mistake {
        kind: MistakeKind::Habit,
        repairs: vec![Repair::new(edits, call.span)],
        wording: |_, repaired| {
            format!(
                "`.1` and `.2` bind tighter than a call, so the call needs parentheses: \
                 `{repaired}`"
            )
        },
    })
}

/// A call as the last argument of another, without parentheses.
///
/// ```text
/// > fun sq with x = x * x
/// > sq sq 2
/// says: `sq (sq 2)`
///
/// > :set typed on
/// > fun rec sum with l = match l with Nil -> 0 | h :: t -> h sum t end
/// never says: parentheses
/// ```
fn call_as_argument(term: &Term, _: &ErrorContext) -> Option<Mistake> {
    let call = WrittenCall::of(term)?;
    let mut repairs = Vec::new();
    for name in arguments(call.function) {
        if !matches!(name.kind(), Kind::Var(_)) {
            continue;
        }
        let edits = Edit::parenthesise(name.span().to(call.span));
        // In `h sum t`, it is an operator that is missing.
        let alternatives = vec![Edit::before(name.span(), "+ "), Edit::before(name.span(), ":: ")];
        repairs.push(Repair { alternatives, ..Repair::new(edits, call.span) });
    }
    Some(Mistake {
        kind: MistakeKind::Guess,
        repairs,
        wording: |_, repaired| {
            format!("a call that is an argument needs parentheses: `{repaired}`")
        },
    })
}

fn needs_parentheses(_written: &str, repaired: &str) -> String {
    format!(
        "a call binds tighter than any operator, so this argument needs parentheses: `{repaired}`"
    )
}

/// Puts `span` in parentheses, and quotes the call up to there.
fn parenthesise(shape: &CallBeforeOperator, span: Span) -> Repair {
    Repair::new(Edit::parenthesise(span), shape.call.span().to(span))
}

/// Whether parentheses would make a recursive call take the whole list again, as in `f (h :: t)`, or
/// its own result, as in `f (h :: f t)`.
fn would_recurse_for_ever(shape: &CallBeforeOperator, context: &ErrorContext) -> bool {
    let Some(function) = callee(shape.call) else { return false };
    let Kind::Var(operand) = shape.operand.kind() else { return false };
    let Some(head) = shape.last_argument() else { return false };
    let Some(pattern) = pattern_with_head(head, context) else { return false };
    if !context.is_recursion(function, shape.call.span()) {
        return false;
    }
    // A function on two lists may rightly pass one of them on whole.
    let path = context.path_to(shape.call.span());
    let lists = path.iter().filter(|term| matches!(term.kind(), Kind::MatchList { .. })).count();
    operand == function || (operand == pattern.tail && lists == 1)
}
