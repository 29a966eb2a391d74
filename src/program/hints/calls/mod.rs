//! Other ways to read a call. One is given only if the program then has a type or, where it was
//! being run, a value.

mod shapes;

pub use self::shapes::is_name;
use self::shapes::{AroundOperator, arguments, brackets, callee, spine, written_call};
use super::context::ErrorContext;
use super::hint::{Advice, Hint, hint};
use super::repair::{RepairChecker, Symptom};
use crate::language::syntax::{Edit, edited};
use crate::language::term::{Constructor, Kind, Name, Span, Term, UnaryOp};
use crate::render::one_short_line;

const MAX_TRIALS: usize = 24;

/// A way in which people miswrite a call.
pub struct Misreading {
    evidence: Evidence,
    /// The repairs at the root of a term.
    rewrites: fn(&Term, &ErrorContext) -> Option<Vec<Rewrite>>,
    /// Given what was written, and the same mended.
    wording: fn(&str, &str) -> String,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Evidence {
    Plain,
    /// Whoever does it once does it throughout, so mending one place is not enough.
    Habit,
    /// A program can be mended this way by chance, so it takes more to believe it.
    Guess,
}

struct Rewrite {
    edits: Vec<Edit>,
    /// The part of the source to quote.
    shown: Span,
    /// Whether it is a slip even in a program that has a type.
    is_blatant: bool,
    /// Other repairs of the same place. If one of them works too, there is no telling which was meant.
    rivals: Vec<Edit>,
}

/// In order of likelihood.
#[rustfmt::skip]
pub const HINTS: &[Hint<Misreading>] = &[
    hint(&["fun add with x, y = x + y⏎add 1 -2 => `add 1 (-2)`"], Misreading {
        evidence: Evidence::Plain,
        rewrites: |term, context| {
            let near = AroundOperator::of(term).filter(|near| near.counts(context) && context.text(near.gap) == " -")?;
            Some(vec![parenthesised(&near, Span { start: near.gap.end - 1, ..near.operand.span() })])
        },
        wording: |written, mended| format!("`{written}` subtracts; to pass a negative number, write `{mended}`"),
    }),
    hint(&["fun add with x, y = x + y⏎add(1, 2) => write `add 1 2`", "fun rec f with a, n = if n = 0 then a else f(a, n - 1)⏎f(1, 2) => write `f 1 2`, and the other calls likewise", "fun rec f with a, n = if n = 0 then a else f(a, n - 1)⏎f 1 2 => write `f a (n - 1)`"], Misreading {
        evidence: Evidence::Habit,
        rewrites: |term, context| {
            let (function, pair, shown) = written_call(term)?;
            let Kind::Build(Constructor::LazyPair | Constructor::Pair, a, b) = pair.kind() else { return None };
            let ([open_a, close_a], [open_b, close_b]) = (brackets(a, context), brackets(b, context));
            let fill = |start, end, text: String| Edit::replace(Span { start, end, ..shown }, text);
            let edits = vec![
                fill(function.span().end, a.span().start, format!(" {open_a}")),
                fill(a.span().end, b.span().start, format!("{close_a} {open_b}")),
                fill(b.span().end, shown.end, close_b.into()),
            ];
            Some(vec![Rewrite { is_blatant: context.text(edits[0].span).starts_with('('), ..rewrite(edits.clone(), shown) }])
        },
        wording: |_, mended| format!("arguments are separated by spaces, and `(a, b)` is one pair; write `{mended}`"),
    }),
    hint(&["fun rec f with n = if n < 2 then n else f n-1 + f n-2⏎f 5 => `f (n - 1)`"], Misreading {
        evidence: Evidence::Habit,
        rewrites: |term, context| {
            let near = AroundOperator::of(term).filter(|near| near.counts(context))?;
            let mut rewrite = parenthesised(&near, near.argument()?.to(near.operand.span()));
            // Set apart, the operator no longer looks like part of the argument.
            rewrite.edits.push(Edit::replace(near.gap, format!(" {} ", context.text(near.gap).trim())));
            rewrite.is_blatant = !context.text(near.gap).contains(' ') || near.repeats_itself(context);
            Some(vec![rewrite])
        },
        wording: bare_argument,
    }),
    hint(&[
        "fun f with l = match l with Nil -> Nil | h :: t -> t end⏎f 1 :: Nil => `f (1 :: Nil)`",
        "fun rec f with l = match l with Nil -> Nil | h :: t -> f h :: f t end⏎f (1 :: Nil) =/> parentheses",
        ":set typed on⏎fun rec f with l = match l with Nil -> 0 | h :: t -> 1 + f h :: t end =/> `f (h :: t)`",
    ], Misreading {
        evidence: Evidence::Plain,
        rewrites: |term, context| {
            let near = AroundOperator::of(term).filter(|near| !goes_round(near, context))?;
            let (argument, short, long) = (near.argument()?, near.operand.span(), near.right);
            let ends = [(!near.counts(context)).then_some(short), (long != short).then_some(long)];
            Some(ends.into_iter().flatten().map(|end| parenthesised(&near, argument.to(end))).collect())
        },
        wording: bare_argument,
    }),
    hint(&["fun both with a = (a, a)⏎both(3).1 => `(both(3)).1`"], Misreading {
        evidence: Evidence::Habit,
        rewrites: |term, _| {
            let (function, part, shown) = written_call(term)?;
            let Kind::Unary(UnaryOp::Project(_), pair) = part.kind() else { return None };
            (part.span().start == pair.span().start).then(|| vec![rewrite(Edit::parenthesise(function.span().to(pair.span())), shown)])
        },
        wording: |_, mended| format!("`.1` and `.2` bind tighter than a call, so the call needs parentheses: `{mended}`"),
    }),
    hint(&["fun sq with x = x * x⏎sq sq 2 => `sq (sq 2)`", ":set typed on⏎fun rec sum with l = match l with Nil -> 0 | h :: t -> h sum t end =/> parentheses"], Misreading {
        evidence: Evidence::Guess,
        rewrites: |term, _| {
            let (function, _, shown) = written_call(term)?;
            let names = arguments(function).filter(|earlier| matches!(earlier.kind(), Kind::Var(_)));
            let with_operator = |name: &Term| ["+ ", ":: "].map(|operator| Edit::before(name.span(), operator)).into();
            Some(names.map(|name| Rewrite { rivals: with_operator(name), ..rewrite(Edit::parenthesise(name.span().to(shown)), shown) }).collect())
        },
        wording: |_, mended| format!("a call that is an argument needs parentheses: `{mended}`"),
    }),
    hint(&[
        "fun f with b, n = if b then n else 0⏎f 1 true => `f true 1` fits",
        "fun rec go with l, a = match l with Nil -> a | h :: t -> go t (h a) end⏎let l = 1 :: Nil⏎go l Nil =/> swapped",
    ], Misreading {
        evidence: Evidence::Guess,
        rewrites: |term, context| swaps(term, context).filter(|_| !calls_parameter(term, context)),
        wording: |_, mended| format!("are the arguments swapped? `{mended}` fits"),
    }),
    hint(&["fun on with f = f 1 true⏎on (lambda b, n. if b then n else 0) => the function that was passed in takes them"], Misreading {
        evidence: Evidence::Guess,
        rewrites: |term, context| swaps(term, context).filter(|_| calls_parameter(term, context)),
        wording: |written, _| format!("`{written}` gives its arguments in one order, and the function that was passed in takes them in another; look at the order of that function's parameters first"),
    }),
    hint(&["fun rec len with l = match l with Nil -> 0 | h :: t -> 1 + len h end⏎len (7 :: Nil) => as in `len t`"], Misreading {
        evidence: Evidence::Guess,
        rewrites: |term, context| {
            let (_, argument, shown) = written_call(term)?;
            let (tail, arm) = tail_beside(argument, context)?;
            (!arm.free_variables().contains(tail)).then(|| vec![rewrite(vec![Edit::replace(argument.span(), tail.as_str())], shown)])
        },
        wording: |written, mended| format!("`{written}` passes the first element, and the rest of the list is never used; is the rest meant, as in `{mended}`?"),
    }),
    hint(&[
        "fun rec len with l = match l with Nil -> 0 | h :: t -> 1 + len t end⏎len 7 => `len (7 :: Nil)`",
        "fun rec len with l = match l with Nil -> 0 | h :: t -> 1 + len h end⏎len (7 :: Nil) =/> list of one",
        "fun rec map with f, l = match l with Nil -> Nil | h :: t -> f h :: map f t end⏎\
         map (lambda l. match l with Nil -> 0 | h :: t -> 1 end) (7 :: Nil) =/> list of one",
        "fun rec cat with a, b = match a with Nil -> b | h :: t -> h :: cat t b end⏎let l = 1 :: 2 :: Nil⏎\
         fun rec back with l = match l with Nil -> Nil | h :: t -> cat (back t) h end⏎back l => `cat (back t) (h :: Nil)`",
    ], Misreading {
        evidence: Evidence::Guess,
        rewrites: |term, context| {
            let (_, element, shown) = written_call(term).filter(|(_, element, _)| is_element(element, term, context))?;
            Some(vec![rewrite(vec![Edit::replace(element.span(), format!("({} :: Nil)", context.text(element.span())))], shown)])
        },
        wording: |_, mended| format!("as it is defined, the function takes a list here. If that is meant, a list of one is passed as `{mended}`; if not, the slip is in the definition"),
    }),
    hint(&[
        ":set typed on⏎fun rec map with f, l = match l with Nil -> Nil | h :: t -> f h :: map t end => write `map f t`",
        ":set typed on⏎fun rec pow with b, e = if e = 0 then 1 else b * pow b =/> `pow b e`",
    ], Misreading {
        evidence: Evidence::Guess,
        rewrites: |term, _| with_omitted_argument(term),
        wording: |written, mended| format!("`{written}` has one argument too few; if that one stays the same, write `{mended}`"),
    }),
    hint(&["2 (3 + 4) => `2 * (3 + 4)`", "fun f with x = x⏎1 f 2 =/> `1 *"], Misreading {
        evidence: Evidence::Guess,
        rewrites: |term, context| {
            let (number, argument, shown) = written_call(term).filter(|(head, ..)| matches!(head.kind(), Kind::Int(_)))?;
            // Only where algebra leaves it out is the operator known to be `*`.
            let is_product = context.text(argument.span()).starts_with('(') || number.span().end == argument.span().start;
            if !is_product || context.text(number.span()) == "1" { return None; }
            Some(vec![rewrite(vec![Edit::replace(Span { end: argument.span().start, ..number.span().after() }, " * ")], shown)])
        },
        wording: |_, mended| format!("two expressions side by side are a call; is an operator missing, as in `{mended}`?"),
    }),
];

fn bare_argument(_written: &str, mended: &str) -> String {
    format!(
        "a call binds tighter than any operator, so this argument needs parentheses: `{mended}`"
    )
}

/// `places` are where things went wrong.
pub fn for_calls(symptom: Symptom, places: &[Span], context: &ErrorContext) -> Option<Advice> {
    let (trial, sources) = (RepairChecker::for_program(context)?, context.analyser.sources);
    // A value that is odd but well typed was probably meant.
    let was_meant = symptom == Symptom::OddValue && trial.has_type(context.subject);
    let mut candidates = Vec::new();
    for hint in HINTS {
        for rewrite in
            hint.recogniser.rewrites_in(trial.terms(context.subject).into_iter(), context)
        {
            let is_guess = hint.recogniser.evidence == Evidence::Guess;
            let is_far = !places.iter().any(|&place| rewrite.shown.overlaps(place));
            // That a run ends sooner confirms nothing, so there the text itself has to show the slip.
            let needs_proof = was_meant || symptom == Symptom::Endless;
            let is_plausible = if needs_proof { rewrite.is_blatant } else { !(is_guess && is_far) };
            if is_plausible {
                candidates.push((is_guess, is_far, hint, rewrite));
            }
        }
    }
    candidates.sort_by_key(|&(is_guess, is_far, ..)| (is_guess, is_far));
    candidates.into_iter().take(MAX_TRIALS).find_map(
        |(is_guess, _, hint, Rewrite { edits, shown, rivals, .. })| {
            let cures = |edits: &[Edit]| trial.cures(context.subject, edits, symptom, is_guess);
            (cures(&edits)
                && !rivals.chunks(1).any(cures)
                && context.analyser.budget.poll().is_ok())
            .then(|| {
                let mended = one_short_line(&edited(sources.text(shown.source), shown, &edits));
                let mut text = (hint.recogniser.wording)(&context.quote(shown), &mended);
                if edits.iter().any(|edit| !shown.contains(edit.span)) {
                    text += ", and the other calls likewise";
                }
                hint.gave(Advice { text, fix: edits })
            })
        },
    )
}

impl Misreading {
    fn rewrites_in<'a>(
        &self,
        phrases: impl Iterator<Item = &'a Term>,
        context: &ErrorContext,
    ) -> Vec<Rewrite> {
        let written = phrases
            .flat_map(|phrase| phrase.subterms().filter(|term| phrase.span().contains(term.span())))
            .take_while(|_| context.analyser.budget.poll().is_ok());
        let mut found: Vec<Rewrite> =
            written.filter_map(|term| (self.rewrites)(term, context)).flatten().collect();
        if self.evidence == Evidence::Habit && found.len() > 1 {
            let edits = found.iter().flat_map(|one| one.edits.clone()).collect();
            let outermost = found.iter().min_by_key(|one| (one.shown.start, !one.shown.end));
            found.extend(outermost.map(|one| Rewrite {
                is_blatant: found[0].is_blatant,
                ..rewrite(edits, one.shown)
            }));
        }
        found
    }
}

/// The call with its last argument in the place of each other one.
fn swaps(call: &Term, context: &ErrorContext) -> Option<Vec<Rewrite>> {
    let (function, last, shown) = written_call(call)?;
    let put = |place: &Term, other: &Term| Edit::replace(place.span(), context.text(other.span()));
    // Over `Nil`, a run merely ends before the slip.
    let others = arguments(function).filter(|earlier| {
        [*earlier, last].iter().all(|moved| !matches!(moved.kind(), Kind::Nil(_)))
    });
    Some(
        others
            .map(|earlier| rewrite(vec![put(earlier, last), put(last, earlier)], shown))
            .collect(),
    )
}

/// If so, the slip may as well be in the function that was passed in.
fn calls_parameter(call: &Term, context: &ErrorContext) -> bool {
    callee(call).is_some_and(|name| context.is_parameter(name, call.span()))
}

/// Whether this argument of `call` is known to be no list, and no list was likelier meant in its place.
fn is_element(argument: &Term, call: &Term, context: &ErrorContext) -> bool {
    let is_head = tail_beside(argument, context)
        .is_some_and(|(tail, arm)| arm.free_variables().contains(tail));
    let is_own = |name| context.is_recursion(name, call.span());

    matches!(argument.kind(), Kind::Int(_))
        || (is_head && !calls_parameter(call, context) && !callee(call).is_some_and(is_own))
}

/// Whether parentheses would make a recursive call take the whole list again, or its own result.
fn goes_round(near: &AroundOperator, context: &ErrorContext) -> bool {
    let (Some(function), Kind::Var(operand)) = (callee(near.call), near.operand.kind()) else {
        return false;
    };
    let tail = arguments(near.call).next().and_then(|head| tail_beside(head, context));
    let path = context.path_to(near.call.span());
    let is_only_list =
        path.iter().filter(|term| matches!(term.kind(), Kind::MatchList { .. })).count() == 1;
    context.is_recursion(function, near.call.span())
        && tail.is_some_and(|(tail, _)| operand == function || (operand == tail && is_only_list))
}

/// If `head` is the `h` of a pattern `h :: t`: the `t`, and the arm.
fn tail_beside<'a>(head: &Term, context: &ErrorContext<'a>) -> Option<(&'a Name, &'a Term)> {
    let Kind::Var(name) = head.kind() else { return None };
    context.path_to(head.span()).into_iter().rev().find_map(|around| match around.kind() {
        Kind::MatchList { pattern: [head, tail], on_cons, .. } if head.name() == name => {
            Some((tail.name(), on_cons))
        }
        _ => None,
    })
}

/// Passes on the parameter that a recursive call leaves out, if that is a function. Any other is as
/// likely to change from call to call.
fn with_omitted_argument(definition: &Term) -> Option<Vec<Rewrite>> {
    let (function, mut body) = definition.kind().as_fixed_point()?;
    let mut parameters = Vec::new();
    while let Kind::Lambda(parameter, inner) = body.kind() {
        parameters.push(parameter.name());
        body = inner;
    }

    let spine = body
        .subterms()
        .map(spine)
        .filter(|spine| spine.last().is_some_and(|last| is_name(last, function.name())))
        .max_by_key(Vec::len)?;
    let is_omitted = |name| {
        let calls =
            |term: &Term| matches!(term.kind(), Kind::App(function, _) if is_name(function, name));
        !spine[0].free_variables().contains(name) && body.subterms().any(calls)
    };
    let omitted: Vec<usize> =
        (0..parameters.len()).filter(|&index| is_omitted(parameters[index])).collect();
    let ([index], true) = (&omitted[..], spine.len() == parameters.len()) else { return None };
    let (_, _, shown) = written_call(spine[0])?;
    let before = spine[spine.len() - 1 - index];
    let end = written_call(before).map_or(before.span(), |(.., call)| call).after();
    Some(vec![rewrite(vec![Edit::replace(end, format!(" {}", parameters[*index]))], shown)])
}

fn rewrite(edits: Vec<Edit>, shown: Span) -> Rewrite {
    Rewrite { edits, shown, is_blatant: false, rivals: Vec::new() }
}

/// Puts `span` in parentheses, and shows the call up to there.
fn parenthesised(near: &AroundOperator, span: Span) -> Rewrite {
    rewrite(Edit::parenthesise(span), near.call.span().to(span))
}
