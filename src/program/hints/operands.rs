//! Slips that are good syntax, and show as an operand of the wrong sort: in a run, or to the type
//! checker.

use super::context::ErrorContext;
use super::hint::{Advice, Hint, first, hint, say, when};
use super::repair::parameter_count;
use crate::language::outcome::Sort::{self, *};
use crate::language::syntax::{Edit, Language};
use crate::language::term::{BinaryOp, Constructor, Kind, Name, Span, Term};

pub struct WrongOperand<'a> {
    context: &'a ErrorContext<'a>,
    operand: &'a Term,
    /// The construct that takes it.
    parent: &'a Kind,
    is_first: bool,
    /// Whether that construct is the whole of an expression that is run.
    is_outermost: bool,
    /// The operand, as a hint quotes it.
    written: String,
    wanted: Sort,
    found: Sort,
}

type OperandHint = Hint<fn(&WrongOperand) -> Option<Advice>>;
type LineHint = Hint<fn(&Term, &ErrorContext) -> Option<Advice>>;

pub fn for_operand(
    span: Span,
    wanted: Sort,
    found: Sort,
    context: &ErrorContext,
) -> Option<Advice> {
    let path = context.path_to(span);
    let &[.., parent, operand] = &path[..] else { return None };
    let wrong = WrongOperand {
        context,
        operand,
        parent: parent.kind(),
        is_first: parent.kind().children()[0].id() == operand.id(),
        is_outermost: path.len() == 2 && context.expression().is_some(),
        written: context.quote(span),
        wanted,
        found,
    };
    first(HINTS, |recognise| recognise(&wrong))
}

/// `places` are where things went wrong.
pub fn for_run_on_line(places: &[Span], context: &ErrorContext) -> Option<Advice> {
    let mut around = places.iter().rev().take(2).flat_map(|&span| context.path_to(span));
    around.find_map(|term| first(OF_LINES, |recognise| recognise(term, context)))
}

#[rustfmt::skip]
pub const OF_LINES: &[LineHint] = &[
    hint(&["file 1 + 2⏎3 + 4 => line 2 is read as an argument", "file y⏎3 + 4 =/> read as an argument"], |term, context| {
        let (Kind::App(function, argument), sources) = (term.kind(), context.analyser.sources) else { return None };
        let span = argument.span();
        (function.span().end < span.start && text_before(span, context).ends_with('\n')).then(|| {
            let words = format!("line {} is read as an argument of the line before it; if they are two expressions, put `;;` between them", sources.line(span));
            context.checker_at(span)?.suggest(&words, &[Edit::replace(function.span().after(), " ;;")])
        })?
    }),
];

#[rustfmt::skip]
pub const HINTS: &[OperandHint] = &[
    hint(&["(lambda x, y. x) -1 => `(lambda x, y. x) (-1)`"], |at| {
        let Kind::Binary(BinaryOp::Subtract, _, right) = at.parent else { return None };
        let number = Span { start: right.span().start.checked_sub(1)?, ..right.span() };
        let has_sign = text_before(right.span(), at.context).ends_with(" -");
        at.tried(at.found == Function && at.is_first && has_sign, &format!("`{} {}` subtracts; a negative argument needs parentheses", at.written, at.context.quote(number)), Edit::parenthesise(number))
    }),
    hint(&[":set strict on⏎1 + 2 :: Nil => `(1 + 2) :: Nil`", "1 :: 2 + 3 => binds tighter", "1 :: 2 + Nil =/> binds tighter", "fun f with a, b = Nil⏎1 :: f 1 + 2 =/> is computed"], |at| {
        let (Kind::Binary(op, left, right), Kind::Build(Constructor::Cons, head, _)) = (at.parent, at.operand.kind()) else { return None };
        let words = format!("`::` binds tighter than `{}` here, so an element that is computed needs parentheses", op.symbol());
        let is_bare = at.found == List && head.span().start == at.operand.span().start;
        at.tried(is_bare && !at.is_first, &words, Edit::parenthesise(left.span().to(head.span()))).or_else(|| when(is_bare && op.is_arithmetic() && [left, right].into_iter().all(has_only_elements), words))
    }),
    hint(&["let l = 1⏎l = Nil => `let l = …`"], |at| {
        let Kind::Binary(BinaryOp::IntEqual, left, _) = at.parent else { return None };
        let Kind::Var(name) = left.kind() else { return None };
        when(at.is_outermost && at.found != Boolean && !at.is_first, format!("`=` compares integers; to define a new `{name}`, write `let {name} = …`"))
    }),
    hint(&["Nil = Nil => with `match`"], |at| when(at.compares(List), "`=` compares integers only; look at a list with `match`")),
    hint(&["true = true => a condition as it is"], |at| when(at.compares(Boolean), "`=` compares integers only; a boolean can be a condition as it is")),
    hint(&["1 < 2 < 3 => do not chain"], |at| {
        let is_chain = matches!((at.parent, at.operand.kind()), (Kind::Binary(BinaryOp::Less | BinaryOp::Greater, ..), Kind::Binary(..)));
        when(is_chain && at.found == Boolean, "comparisons do not chain; test them one after the other with `if`")
    }),
    hint(&["if 1 then 2 else 3 => is not a condition", "fun f with p = if p 1 then 2 else 3⏎f (lambda n. 1) => passed as `p` gives"], |at| {
        let is_condition = matches!(at.parent, Kind::If(..)) && (at.wanted, at.found) == (Boolean, Integer);
        when(is_condition, match at.callee() {
            Some((function, _)) if at.context.is_parameter(function, at.operand.span()) => format!("a condition is `true` or `false`, but the function that was passed as `{function}` gives an integer"),
            Some((function, _)) => format!("a condition is `true` or `false`, but `{function}` gives an integer; change what it gives, or compare that with a number"),
            None => "an integer is not a condition by itself; compare it with another".into(),
        })
    }),
    hint(&["if Nil then 2 else 3 => with `match`"], |at| {
        when(matches!(at.parent, Kind::If(..)) && (at.wanted, at.found) == (Boolean, List), "a list is not a condition; test whether it is empty with `match`")
    }),
    hint(&["fun rec sum with l = match l with Nil -> Nil | h :: t -> h + sum t end⏎sum (1 :: Nil) => gives `Nil` for the empty list"], |at| {
        let ((function, _), Kind::Binary(op, left, right)) = (at.callee()?, at.parent) else { return None };
        let path = at.context.path_to(at.operand.span());
        let is_own = at.context.is_recursion(function, at.operand.span());
        let starts_from_nil = path.iter().any(|term| matches!(term.kind(), Kind::MatchList { on_nil, .. } if matches!(on_nil.kind(), Kind::Nil(_))));
        let joins_lists = [left, right].iter().any(|side| matches!(side.kind(), Kind::Build(..)));
        when(op.is_arithmetic() && at.found == List && is_own && starts_from_nil && !joins_lists, format!("`{function}` gives `Nil` for the empty list, and `{}` cannot use that; to compute a number, start from one, and to build a list, use `::`", op.symbol()))
    }),
    hint(&["Nil + Nil => appending"], |at| {
        let is_sum = matches!(at.parent, Kind::Binary(BinaryOp::Add, ..)) && !matches!(at.parent.children()[usize::from(at.is_first)].kind(), Kind::Int(_));
        when(is_sum && at.found == List && at.is_first, "`+` is for integers; if lists are meant, `h :: t` adds one element, and appending two takes a recursive function")
    }),
    hint(&["fun div with a, b = a⏎3 div 2 => Try `div 3 2`"], |at| {
        let (name, function) = (at.named_argument()?, at.argument()?.span());
        let edits = vec![Edit::replace(at.operand.span(), name.as_str()), Edit::replace(function, at.context.text(at.operand.span()))];
        let is_function = at.context.definitions.iter().rfind(|made| made.binder.name() == name)?.is_function();
        at.tried(is_function && at.operand.kind().children().is_empty(), "a function comes before its arguments", edits)
    }),
    hint(&["let x = 1 x => Try `let x = 1 in x`", "fun rec f with n = if n = 0 then 1 else n f (n - 1)⏎f 2 =/> `in`"], |at| {
        let name = at.named_argument()?;
        let is_being_defined = at.context.scope_at(at.operand.span()).enclosing.iter().any(|around| around.binder.name() == name && around.value.kind().as_fixed_point().is_none());
        at.tried(is_being_defined, &format!("this `{name}` is still part of its own definition, so an `in` is missing"), vec![Edit::before(at.argument()?.span(), "in ")])
    }),
    hint(&["match 1 with Nil -> 0 | h :: t -> 1 end => does not end in `Nil`"], |at| {
        when(matches!((at.parent, at.found), (Kind::MatchList { .. }, Integer | Boolean)), "`match` takes a list apart; either a single element was given for a list, or a list does not end in `Nil`")
    }),
    hint(&[":set typed on⏎1 :: 2 => Try `1 :: 2 :: Nil`"], |at| {
        let is_last = matches!((at.parent, at.operand.kind()), (Kind::Build(Constructor::Cons, ..), Kind::Int(_) | Kind::Bool(_))) && !at.is_first;
        at.tried(is_last, "a list ends in `Nil`", vec![Edit::replace(at.operand.span().after(), " :: Nil")])
    }),
    hint(&["fun fold with f = f 1 2⏎fold (lambda x. x) => passed as `f` takes fewer"], |at| {
        let (function, count) = at.callee().filter(|_| at.argument().is_some())?;
        when(at.context.is_parameter(function, at.operand.span()), format!("`{function}` is given {} arguments here, but the function that was passed as `{function}` takes fewer", count + 1))
    }),
    hint(&["fun f with x = 3x + 2(x + 1)⏎f 1 => needs its `*`"], |at| {
        let touches = at.argument()?.span().start == at.operand.span().end;
        when(touches && matches!(at.operand.kind(), Kind::Int(_)), format!("two expressions side by side are a call, so a product needs its `*`, as in `{} * …`", at.written))
    }),
    hint(&["(lambda x. true) 1 2 => too many arguments", "fun rec f with n, a = if n = 0 then a else f (n - 1) a n⏎f 2 0 =/> Try"], |at| {
        let extra = at.context.quote(at.argument()?.span());
        let spare = Span { start: at.operand.span().end, ..at.argument()?.span() };
        // That the rest has a type shows where the call ends, but not that the argument is unwanted.
        at.tried(matches!(at.operand.kind(), Kind::App(..)), "", vec![Edit::replace(spare, "")])?;
        say(format!("too many arguments: `{}` is a whole call, and `{extra}` is left over; if it is needed, an operator or parentheses are missing", at.written))
    }),
    hint(&["3.1 => whole numbers"], |at| {
        when(at.wanted == Pair && matches!(at.operand.kind(), Kind::Int(_)) && !at.written.ends_with(')') && at.context.analyser.dialect.language == Language::Plus, "λ+ has whole numbers only")
    }),
    hint(&["1 + (1, 2) => one pair", "fun f with l = match l with Nil -> 0 | h :: t -> h end⏎f (3, 8) => `a :: b :: Nil`"], |at| {
        let is_written = matches!(at.operand.kind(), Kind::Build(..)) || at.context.expression().is_some_and(|whole| whole.subterms().any(|part| matches!(part.kind(), Kind::App(_, pair) if matches!(pair.kind(), Kind::Build(Constructor::LazyPair, ..)))));
        let list = if at.wanted == List { "a list is `a :: b :: Nil`, and " } else { "" };
        when(is_written && matches!((at.wanted, at.found), (Integer | List, Pair)), format!("`(a, b)` is one pair, whose parts are `p.1` and `p.2`; {list}arguments are separated by spaces, as in `f a b`"))
    }),
    hint(&["fst (1 :: Nil) => with `match`"], |at| {
        when((at.wanted, at.found) == (Pair, List), "`.1`, `.2`, `fst` and `snd` are for pairs; take a list apart with `match`")
    }),
    hint(&["fun add with a, b = a + b⏎fun f with x = add x⏎f 1 + 2 => a call inside `f`"], |at| {
        let (function, count) = at.callee().filter(|(function, _)| at.found == Function && at.wanted != Function && !at.context.is_parameter(function, at.operand.span()))?;
        let definition = at.context.definitions.iter().rfind(|made| made.binder.name() == function)?;
        when(count >= parameter_count(&definition.value) && definition.is_function(), format!("`{}` has all its arguments and still gives a function; if that is not meant, a call inside `{function}` has too few", at.written))
    }),
    hint(&["2 + (lambda x, y. x + y) 1 => too few arguments"], |at| {
        let is_call = matches!(at.operand.kind(), Kind::App(..)) || at.context.definitions.iter().any(|made| made.binder.name().as_str() == at.written && made.is_function());
        when(at.found == Function && at.wanted != Function && is_call, format!("too few arguments: `{}` is a function that still waits for one", at.written))
    }),
];

impl WrongOperand<'_> {
    fn tried(&self, applies: bool, words: &str, edits: Vec<Edit>) -> Option<Advice> {
        applies.then(|| self.context.checker_at(self.operand.span())?.suggest(words, &edits))?
    }

    /// Whether `=` was given this sort of thing, and no literal integer beside it.
    fn compares(&self, sort: Sort) -> bool {
        let Kind::Binary(BinaryOp::IntEqual, left, right) = self.parent else { return false };
        self.found == sort && [left, right].iter().all(|side| !matches!(side.kind(), Kind::Int(_)))
    }

    /// What the operand is applied to, although it is no function.
    fn argument(&self) -> Option<&Term> {
        let Kind::App(_, argument) = self.parent else { return None };
        (self.wanted == Function).then_some(argument)
    }

    /// The name that the operand calls, and with how many arguments.
    fn callee(&self) -> Option<(&Name, usize)> {
        let (mut function, mut count) = (self.operand, 0);
        while let Kind::App(inner, _) = function.kind() {
            (function, count) = (inner, count + 1);
        }
        if let (Kind::Var(name), 1..) = (function.kind(), count) {
            Some((name, count))
        } else {
            None
        }
    }

    fn named_argument(&self) -> Option<&Name> {
        if let Kind::Var(name) = self.argument()?.kind() { Some(name) } else { None }
    }
}

/// Whether `term` is made of numbers and names with `::` between them.
fn has_only_elements(term: &Term) -> bool {
    term.subterms().all(|part| {
        matches!(part.kind(), Kind::Int(_) | Kind::Var(_) | Kind::Build(Constructor::Cons, ..))
    })
}

fn text_before<'a>(span: Span, context: &ErrorContext<'a>) -> &'a str {
    context.text(Span { start: 0, end: span.start, ..span })
}
