//! Hints for a call whose arguments are wrong, missing or out of order. All of them are guesses.

use super::shapes::{WrittenCall, arguments, callee, is_name, pattern_with_head, spine};
use super::{CallHint, Mistake, MistakeKind, Repair};
use crate::language::syntax::Edit;
use crate::language::term::{Kind, Name, Span, Term};
use crate::program::hints::context::ErrorContext;
use crate::program::hints::hint::hints;

/// In order of likelihood.
pub const HINTS: &[CallHint] = hints![
    swapped_arguments,
    swapped_parameters,
    head_for_tail,
    element_for_list,
    omitted_argument,
    product_without_star,
];

/// Two arguments in each other's place.
///
/// ```text
/// > fun f with b, n = if b then n else 0
/// > f 1 true
/// says: `f true 1` fits
///
/// > fun rec go with l, a = match l with Nil -> a | h :: t -> go t (h a) end
/// > let l = 1 :: Nil
/// > go l Nil
/// never says: swapped
/// ```
fn swapped_arguments(term: &Term, context: &ErrorContext) -> Option<Mistake> {
    let repairs = swaps(term, context)?;
    if calls_parameter(term, context) {
        return None;
    }
    Some(Mistake {
        kind: MistakeKind::Guess,
        repairs,
        wording: |_, repaired| format!("are the arguments swapped? `{repaired}` fits"),
    })
}

/// The same in a call of a parameter, where the mistake may as well be in the function that was
/// passed in.
///
/// ```text
/// > fun on with f = f 1 true
/// > on (lambda b, n. if b then n else 0)
/// says: the function that was passed in takes them
/// ```
fn swapped_parameters(term: &Term, context: &ErrorContext) -> Option<Mistake> {
    let repairs = swaps(term, context)?;
    if !calls_parameter(term, context) {
        return None;
    }
    Some(Mistake {
        kind: MistakeKind::Guess,
        repairs,
        wording: |written, _| {
            format!(
                "`{written}` gives its arguments in one order, and the function that was passed \
                 in takes them in another; look at the order of that function's parameters first"
            )
        },
    })
}

/// The head of a list as an argument, in an arm that never uses the tail.
///
/// ```text
/// > fun rec len with l = match l with Nil -> 0 | h :: t -> 1 + len h end
/// > len (7 :: Nil)
/// says: as in `len t`
/// ```
fn head_for_tail(term: &Term, context: &ErrorContext) -> Option<Mistake> {
    let call = WrittenCall::of(term)?;
    let pattern = pattern_with_head(call.argument, context)?;
    if pattern.is_tail_used() {
        return None;
    }
    let edit = Edit::replace(call.argument.span(), pattern.tail.as_str());
    Some(Mistake {
        kind: MistakeKind::Guess,
        repairs: vec![Repair::new(vec![edit], call.span)],
        wording: |written, repaired| {
            format!(
                "`{written}` passes the first element, and the rest of the list is never used; is \
                 the rest meant, as in `{repaired}`?"
            )
        },
    })
}

/// A single element as the argument of a function on lists.
///
/// ```text
/// > fun rec len with l = match l with Nil -> 0 | h :: t -> 1 + len t end
/// > len 7
/// says: `len (7 :: Nil)`
///
/// > fun rec len with l = match l with Nil -> 0 | h :: t -> 1 + len h end
/// > len (7 :: Nil)
/// never says: list of one
///
/// > fun rec map with f, l = match l with Nil -> Nil | h :: t -> f h :: map f t end
/// > map (lambda l. match l with Nil -> 0 | h :: t -> 1 end) (7 :: Nil)
/// never says: list of one
///
/// > fun rec cat with a, b = match a with Nil -> b | h :: t -> h :: cat t b end
/// > let l = 1 :: 2 :: Nil
/// > fun rec back with l = match l with Nil -> Nil | h :: t -> cat (back t) h end
/// > back l
/// says: `cat (back t) (h :: Nil)`
/// ```
fn element_for_list(term: &Term, context: &ErrorContext) -> Option<Mistake> {
    let call = WrittenCall::of(term)?;
    if !is_element(call.argument, term, context) {
        return None;
    }
    let element = call.argument.span();
    let edit = Edit::replace(element, format!("({} :: Nil)", context.text(element)));
    Some(Mistake {
        kind: MistakeKind::Guess,
        repairs: vec![Repair::new(vec![edit], call.span)],
        wording: |_, repaired| {
            format!(
                "as it is defined, the function takes a list here. If that is meant, a list of one \
                 is passed as `{repaired}`; if not, the mistake is in the definition"
            )
        },
    })
}

/// A recursive call that does not pass on a parameter that is a function. Any other parameter is
/// as likely to change from call to call, so there is no telling what to pass for it.
///
/// ```text
/// > :set typed on
/// > fun rec map with f, l = match l with Nil -> Nil | h :: t -> f h :: map t end
/// says: write `map f t`
///
/// > :set typed on
/// > fun rec pow with b, e = if e = 0 then 1 else b * pow b
/// never says: `pow b e`
/// ```
fn omitted_argument(term: &Term, context: &ErrorContext) -> Option<Mistake> {
    let (function, mut body) = term.kind().as_fixed_point()?;
    let mut parameters = Vec::new();
    while let Kind::Lambda(parameter, inner) = body.kind() {
        parameters.push(parameter.name());
        body = inner;
    }
    context.analyser.charge(body.size() * 4);
    let spine = longest_call_of(function.name(), body)?;
    // A spine has one term more than the call has arguments.
    if spine.len() != parameters.len() {
        return None;
    }
    let call = spine[0];

    context.analyser.charge(body.size() * parameters.len());
    let is_omitted = |name: &Name| !call.free_variables().contains(name) && is_called(name, body);
    let omitted: Vec<usize> =
        (0..parameters.len()).filter(|&index| is_omitted(parameters[index])).collect();
    let [index] = omitted[..] else { return None };

    let before = spine[spine.len() - 1 - index];
    let end = WrittenCall::of(before).map_or(before.span(), |call| call.span).after();
    let edit = Edit::replace(end, format!(" {}", parameters[index]));
    Some(Mistake {
        kind: MistakeKind::Guess,
        repairs: vec![Repair::new(vec![edit], WrittenCall::of(call)?.span)],
        wording: |written, repaired| {
            format!(
                "`{written}` has one argument too few; if that one stays the same, write \
                 `{repaired}`"
            )
        },
    })
}

/// A product that is written without its `*`, and so is read as a call of a number.
///
/// ```text
/// > 2 (3 + 4)
/// says: `2 * (3 + 4)`
///
/// > fun f with x = x
/// > 1 f 2
/// never says: `1 *
/// ```
fn product_without_star(term: &Term, context: &ErrorContext) -> Option<Mistake> {
    let call = WrittenCall::of(term)?;
    let Kind::Int(_) = call.function.kind() else { return None };
    let number = call.function.span();
    let factor = call.argument.span();
    // The operator is known to be `*` only where algebra leaves it out.
    let is_product = context.text(factor).starts_with('(') || number.end == factor.start;
    if !is_product || context.text(number) == "1" {
        return None;
    }
    let gap = Span { end: factor.start, ..number.after() };
    Some(Mistake {
        kind: MistakeKind::Guess,
        repairs: vec![Repair::new(vec![Edit::replace(gap, " * ")], call.span)],
        wording: |_, repaired| {
            format!(
                "two expressions side by side are a call; is an operator missing, as in \
                 `{repaired}`?"
            )
        },
    })
}

/// The repairs that swap the last argument of a call with one of the others, if there are any.
fn swaps(term: &Term, context: &ErrorContext) -> Option<Vec<Repair>> {
    let call = WrittenCall::of(term)?;
    let last = call.argument;
    let mut repairs = Vec::new();
    for earlier in arguments(call.function) {
        // With `Nil` in another place, a run may merely end before it reaches the mistake.
        if matches!(earlier.kind(), Kind::Nil(_)) || matches!(last.kind(), Kind::Nil(_)) {
            continue;
        }
        let both = context.text(earlier.span().to(last.span()));
        context.analyser.charge_for_text(both);
        let edits = vec![
            Edit::replace(earlier.span(), context.text(last.span())),
            Edit::replace(last.span(), context.text(earlier.span())),
        ];
        repairs.push(Repair::new(edits, call.span));
    }
    if repairs.is_empty() { None } else { Some(repairs) }
}

/// Whether the function of `call` is a parameter of a function around it.
fn calls_parameter(call: &Term, context: &ErrorContext) -> bool {
    callee(call).is_some_and(|name| context.is_parameter(name, call.span()))
}

/// Whether this argument of `call` is known to be no list, and no list was more likely meant in its
/// place.
fn is_element(argument: &Term, call: &Term, context: &ErrorContext) -> bool {
    if matches!(argument.kind(), Kind::Int(_)) {
        return true;
    }
    let Some(pattern) = pattern_with_head(argument, context) else { return false };
    let is_recursive = callee(call).is_some_and(|name| context.is_recursion(name, call.span()));
    pattern.is_tail_used() && !is_recursive && !calls_parameter(call, context)
}

/// The spine of the call of `function` in `body` that has the most arguments.
fn longest_call_of<'a>(function: &Name, body: &'a Term) -> Option<Vec<&'a Term>> {
    let spines = body.subterms().map(spine);
    let calls = spines.filter(|spine| spine.last().is_some_and(|head| is_name(head, function)));
    calls.max_by_key(Vec::len)
}

fn is_called(name: &Name, body: &Term) -> bool {
    body.subterms().any(|term| matches!(term.kind(), Kind::App(head, _) if is_name(head, name)))
}
