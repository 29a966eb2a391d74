//! Tells from its text that a recursion cannot end, so that nobody raises a limit for it.
//!
//! A recursive call is endless if every test on the way to it depends only on parameters that the
//! call passes on unchanged: the next round then makes the same choices, and reaches it again.

use rustc_hash::FxHashSet;

use super::calls::is_name;
use super::context::{ErrorContext, child_index};
use super::hint::{Advice, Hint, first, hints, say};
use crate::language::limits::Stop;
use crate::language::term::{Binder, Constructor, Kind, Name, Span, Term};
use crate::render::Wording;

/// A recursive call that, once it is reached, is reached again in every round.
pub struct EndlessCall<'a> {
    function: &'a Name,
    /// The call, as a hint quotes it.
    call: String,
    /// The parameters that decide whether the call is reached.
    tested: Vec<&'a Name>,
}

type EndlessHint = Hint<fn(&EndlessCall) -> Option<Advice>>;

pub const HINTS: &[EndlessHint] = hints![unchanged_argument, no_base_case];

/// A recursive call that does not change what the function tests.
///
/// ```text
/// > fun rec len with l = match l with Nil -> 0 | h :: t -> 1 + len l end
/// > len (1 :: Nil)
/// says: `len l` passes `l` on unchanged
///
/// > fun rec f with n, a = if n = 0 then a else let b = a + 1 in f n b
/// > f 3 0
/// says: `f n b` passes `n` on unchanged
///
/// > fun rec f with n = if n = 0 then 0 else 1 + f (n - 1)
/// > f 99999
/// never says: unchanged
///
/// > fun rec f with n = if n < 0 then f n else if n = 0 then 0 else 1 + f (n - 1)
/// > f 99999
/// never says: unchanged
///
/// > fun rec f with n, a = let b = a in if b > n then a else f n (a + 1)
/// > f 99999 0
/// never says: unchanged
///
/// > fun rec f with n = if n = 0 then 0 else let n = n - 1 in 1 + f n
/// > f 99999
/// never says: unchanged
/// ```
fn unchanged_argument(endless: &EndlessCall) -> Option<Advice> {
    let EndlessCall { function, call, tested } = endless;
    if tested.is_empty() {
        return None;
    }
    let names: Vec<String> = tested.iter().map(|name| format!("`{name}`")).collect();
    say(format!(
        "`{call}` passes {} on unchanged, so `{function}` never gets nearer to its base case",
        names.join(" and ")
    ))
}

/// A recursive call with no test before it.
///
/// ```text
/// > fun rec f with n = n * f (n - 1)
/// > f 3
/// says: never reaches its base case
/// ```
fn no_base_case(endless: &EndlessCall) -> Option<Advice> {
    let EndlessCall { function, call, .. } = endless;
    say(format!(
        "`{function}` calls `{call}` whatever it is given, so it never reaches its base case; test \
         for that first, with `if` or `match`"
    ))
}

/// Advice on a run that was at `places` when it reached the limit of `stop`.
pub fn for_endless(stop: Stop, places: &[Span], context: &ErrorContext) -> Option<Advice> {
    // A tail call is not among the places. But if the running function has only one recursive call,
    // that must be the one.
    let mut calls = places.to_vec();
    let path = context.path_to(*places.last()?);
    if let Some(running) = path.into_iter().rfind(|term| is_recursive(term)) {
        calls.extend(calls_if_only_one_is_recursive(running));
    }
    for call in calls {
        if !context.analyser.can_search() {
            break;
        }
        let Some(endless) = endless_call_at(call, context) else { continue };
        let mut advice = first(HINTS, |recognise| recognise(&endless))?;
        if let Some(option) = stop.option() {
            let before = format!("{}. Raising `", advice.words.text);
            advice.words =
                Wording::with_shell_words(&before, "--", &format!("{option}` would not help"));
        }
        return Some(advice);
    }
    None
}

/// The places of all the calls in a recursive `function`, if it mentions itself just once.
fn calls_if_only_one_is_recursive(function: &Term) -> Vec<Span> {
    let Some((binder, body)) = function.kind().as_fixed_point() else { return Vec::new() };
    if body.subterms().filter(|term| is_name(term, binder.name())).count() != 1 {
        return Vec::new();
    }
    body.subterms().filter(|term| matches!(term.kind(), Kind::App(..))).map(Term::span).collect()
}

/// The call at `span`, if it is an endless call of the innermost recursive function around it.
fn endless_call_at<'a>(span: Span, context: &ErrorContext<'a>) -> Option<EndlessCall<'a>> {
    let path = context.path_to(span);
    let definition = path.iter().rposition(|term| is_recursive(term))?;
    let function = path[definition].kind().as_fixed_point()?.0.name();
    let path = &path[definition + 1..];
    let parameters: Vec<&Name> = path.iter().map_while(|term| parameter_of(term)).collect();
    if parameters.is_empty() {
        return None;
    }

    let changed = changed_parameters(path.last()?, function, &parameters)?;
    let mut reserved: FxHashSet<&Name> = parameters.iter().copied().collect();
    reserved.insert(function);
    let way = way_to_call(&path[parameters.len()..], &reserved, context)?;
    if way.tested.iter().any(|name| changed.contains(name) || way.locals.contains(name)) {
        return None;
    }

    let tested: Vec<&Name> =
        parameters.into_iter().filter(|name| way.tested.contains(name)).collect();
    // Where only outer names are tested, there is no parameter to point at.
    if tested.is_empty() && !way.tested.is_empty() {
        return None;
    }
    Some(EndlessCall { function, call: context.quote(span), tested })
}

/// The parameters that `call` does not pass on as they are. It is `None` unless `call` calls
/// `function` with one argument for each parameter.
fn changed_parameters<'a>(
    mut call: &Term,
    function: &Name,
    parameters: &[&'a Name],
) -> Option<FxHashSet<&'a Name>> {
    let mut changed = FxHashSet::default();
    for &parameter in parameters.iter().rev() {
        let Kind::App(inner, argument) = call.kind() else { return None };
        if !is_name(argument, parameter) {
            changed.insert(parameter);
        }
        call = inner;
    }
    if is_name(call, function) { Some(changed) } else { None }
}

/// The names on the way from a function's body to a call in it.
#[derive(Default)]
struct WayToCall<'a> {
    /// Those on which it depends whether the call is reached.
    tested: FxHashSet<&'a Name>,
    /// Those that a `let` defines. They may have another value in each round.
    locals: FxHashSet<&'a Name>,
}

/// Follows `path` from a function's body down to a call. It is `None` if one of the `reserved` names
/// is shadowed on the way, or if something other than a test may keep the call from being made.
fn way_to_call<'a>(
    path: &[&'a Term],
    reserved: &FxHashSet<&Name>,
    context: &ErrorContext,
) -> Option<WayToCall<'a>> {
    let mut way = WayToCall::default();
    for &[parent, child] in path.array_windows() {
        let index = child_index(parent, child)?;
        let bound = parent.kind().binders(index).iter().map(Binder::name);
        if bound.clone().any(|name| reserved.contains(name)) {
            return None;
        }
        match parent.kind() {
            Kind::If(test, ..)
            | Kind::MatchList { list: test, .. }
            | Kind::MatchSum { sum: test, .. }
                if index > 0 =>
            {
                context.analyser.budget.charge(test.size()).ok()?;
                way.tested.extend(test.free_variables().iter());
            }
            Kind::Let(..) => way.locals.extend(bound),
            Kind::Lambda(binder, _) if binder.is_from_let() => way.locals.extend(bound),
            Kind::If(..)
            | Kind::MatchList { .. }
            | Kind::App(..)
            | Kind::Build(Constructor::Cons, ..) => {}
            Kind::Binary(op, ..) if op.is_arithmetic() => {}
            // Anything else may put the call off, or leave it out.
            _ => return None,
        }
    }
    Some(way)
}

fn is_recursive(term: &Term) -> bool {
    matches!(term.kind(), Kind::Fix(..))
}

fn parameter_of(term: &Term) -> Option<&Name> {
    let Kind::Lambda(parameter, _) = term.kind() else { return None };
    Some(parameter.name())
}
