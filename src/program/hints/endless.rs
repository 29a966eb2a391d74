//! Telling from its text that a recursion cannot end, so that nobody raises a limit for it.

use super::calls::is_name;
use super::context::ErrorContext;
use super::hint::{Advice, Hint, first, hint, say};
use crate::language::limits::Stop;
use crate::language::term::{Binder, Constructor, Kind, Name, Span, Term};
use crate::render::in_shell;

/// A recursive call that, once it is reached, is reached again by the call that it makes.
pub struct Cycle<'a> {
    function: &'a Name,
    /// As a hint quotes it.
    call: String,
    /// The parameters that decide whether the call is reached.
    tested: Vec<&'a Name>,
}

type CycleHint = Hint<fn(&Cycle) -> Option<Advice>>;

#[rustfmt::skip]
pub const HINTS: &[CycleHint] = &[
    hint(&[
        "fun rec len with l = match l with Nil -> 0 | h :: t -> 1 + len l end⏎len (1 :: Nil) => `len l` passes `l` on unchanged",
        "fun rec f with n, a = if n = 0 then a else let b = a + 1 in f n b⏎f 3 0 => `f n b` passes `n` on unchanged",
        "fun rec f with n = if n = 0 then 0 else 1 + f (n - 1)⏎f 99999 =/> unchanged",
        "fun rec f with n = if n < 0 then f n else if n = 0 then 0 else 1 + f (n - 1)⏎f 99999 =/> unchanged",
        "fun rec f with n, a = let b = a in if b > n then a else f n (a + 1)⏎f 99999 0 =/> unchanged",
        "fun rec f with n = if n = 0 then 0 else let n = n - 1 in 1 + f n⏎f 99999 =/> unchanged",
    ], |Cycle { function, call, tested }| {
        let names: Vec<String> = tested.iter().map(|name| format!("`{name}`")).collect();
        say(format!("`{call}` passes {} on unchanged, so `{function}` never gets nearer to its base case", (!names.is_empty()).then(|| names.join(" and "))?))
    }),
    hint(&["fun rec f with n = n * f (n - 1)⏎f 3 => never reaches its base case"], |Cycle { function, call, .. }| {
        say(format!("`{function}` calls `{call}` whatever it is given, so it never reaches its base case; test for that first, with `if` or `match`"))
    }),
];

/// `places` are where the run was when it reached the limit of `stop`.
pub fn for_endless(stop: Stop, places: &[Span], context: &ErrorContext) -> Option<Advice> {
    // A tail call leaves no trace among them, but a function's only recursive call is the one at work.
    let running = context.path_to(*places.last()?).into_iter().rfind(|term| is_recursive(term));
    let tail_calls = running.into_iter().flat_map(calls_if_only_one);
    let mut calls = places
        .iter()
        .copied()
        .chain(tail_calls)
        .take_while(|_| context.analyser.budget.poll().is_ok());
    let cycle = calls.find_map(|call| cycle_at(call, context))?;
    let advice = first(HINTS, |advise| advise(&cycle))?.text;
    let option = stop
        .option()
        .map(|option| format!(". Raising `{}{option}` would not help", in_shell("--")));
    say(advice + &option.unwrap_or_default())
}

/// The places of the calls in a recursive `function`, if it mentions itself just once.
fn calls_if_only_one(function: &Term) -> Vec<Span> {
    let Some((own, body)) = function.kind().as_fixed_point() else { return Vec::new() };
    let is_single = body.subterms().filter(|term| is_name(term, own.name())).count() == 1;
    body.subterms()
        .filter(|term| is_single && matches!(term.kind(), Kind::App(..)))
        .map(Term::span)
        .collect()
}

fn cycle_at<'a>(call: Span, context: &ErrorContext<'a>) -> Option<Cycle<'a>> {
    let path = context.path_to(call);
    let definition = path.iter().rposition(|term| is_recursive(term))?;
    let (function, _) = path[definition].kind().as_fixed_point()?;
    let path = &path[definition + 1..];
    let parameters: Vec<&Name> =
        path.iter().map_while(|term| parameter(term)).map(Binder::name).collect();

    // What may be different in the next round: at first, the parameters that are not passed as themselves.
    let (mut called, mut changing) = (*path.last()?, Vec::new());
    for &name in parameters.iter().rev() {
        let Kind::App(inner, argument) = called.kind() else { return None };
        changing.extend((!is_name(argument, name)).then_some(name));
        called = inner;
    }

    let mut tested = Vec::new();
    for step in path[parameters.len()..].windows(2) {
        let (kind, child) = (step[0].kind(), step[1]);
        let index = kind.children().iter().position(|other| other.id() == child.id())?;
        let binders = kind.binders(index).iter().map(Binder::name);
        if binders.clone().any(|name| name == function.name() || parameters.contains(&name)) {
            return None;
        }
        match kind {
            Kind::If(test, ..)
            | Kind::MatchList { list: test, .. }
            | Kind::MatchSum { sum: test, .. }
                if index > 0 =>
            {
                tested.extend(test.free_variables().iter())
            }
            Kind::Let(..) => changing.extend(binders),
            Kind::Lambda(binder, _) if binder.is_from_let() => changing.extend(binders),
            Kind::If(..)
            | Kind::MatchList { .. }
            | Kind::App(..)
            | Kind::Build(Constructor::Cons, ..) => {}
            Kind::Binary(op, ..) if op.is_arithmetic() => {}
            // Anything else may put the call off, or leave it out.
            _ => return None,
        }
    }
    let is_endless = !parameters.is_empty()
        && is_name(called, function.name())
        && !tested.iter().any(|name| changing.contains(name));
    let is_unconditional = tested.is_empty();
    let tested: Vec<&Name> = parameters.into_iter().filter(|name| tested.contains(name)).collect();
    // Where only outer names are tested, there is no parameter to point at.
    (is_endless && (is_unconditional || !tested.is_empty())).then(|| Cycle {
        function: function.name(),
        call: context.quote(call),
        tested,
    })
}

fn is_recursive(term: &Term) -> bool {
    matches!(term.kind(), Kind::Fix(..))
}

fn parameter(term: &Term) -> Option<&Binder> {
    if let Kind::Lambda(binder, _) = term.kind() { Some(binder) } else { None }
}
