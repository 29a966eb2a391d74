//! The parts of a call, as it was written.

use crate::language::term::{BinaryOp, Constructor, Kind, Name, Span, Term};
use crate::program::hints::context::ErrorContext;

/// Only the last arguments of a call are rearranged.
const MAX_ARGUMENTS: usize = 8;

/// The `f a b`, `f a` and `f` of a call.
pub fn spine(call: &Term) -> Vec<&Term> {
    std::iter::successors(Some(call), |&call| Some(written_call(call)?.0))
        .take(MAX_ARGUMENTS)
        .collect()
}

pub fn is_name(term: &Term, name: &Name) -> bool {
    matches!(term.kind(), Kind::Var(own) if own == name)
}

/// The `f` of `f a b`.
pub fn callee(call: &Term) -> Option<&Name> {
    if let Kind::Var(name) = spine(call).pop()?.kind() { Some(name) } else { None }
}

/// The function, the argument and the place of a call that someone wrote. The application that a
/// macro makes has its argument in the middle of the text.
pub fn written_call(term: &Term) -> Option<(&Term, &Term, Span)> {
    let Kind::App(function, argument) = term.kind() else { return None };
    (function.span().end <= argument.span().start)
        .then(|| (function, argument, function.span().to(argument.span())))
}

/// The `b` and the `a` of `f a b`.
pub fn arguments(mut call: &Term) -> impl Iterator<Item = &Term> {
    let all = std::iter::from_fn(move || {
        let (Kind::App(function, argument), false) = (call.kind(), is_enclosed(call)) else {
            return None;
        };
        call = function;
        Some(argument)
    });
    all.take(MAX_ARGUMENTS)
}

/// The `f n - 1` of `n * f n - 1 acc`.
pub struct AroundOperator<'a> {
    pub call: &'a Term,
    is_minus: bool,
    /// The operator, with the space around it.
    pub gap: Span,
    pub operand: &'a Term,
    /// All that stands on the operator's right.
    pub right: Span,
}

impl<'a> AroundOperator<'a> {
    pub fn of(term: &'a Term) -> Option<Self> {
        let (Kind::Binary(_, left, right) | Kind::Build(Constructor::Cons, left, right)) =
            term.kind()
        else {
            return None;
        };
        let (call, operand) = (last_operand(left), first_atom(right));
        let is_minus = matches!(term.kind(), Kind::Binary(BinaryOp::Subtract, ..));
        let gap = Span { end: operand.span().start, ..left.span().after() };
        Some(AroundOperator { call, is_minus, gap, operand, right: right.span() })
    }

    /// Whether it looks like `n - 1` or `n+1`.
    pub fn counts(&self, context: &ErrorContext) -> bool {
        matches!(self.operand.kind(), Kind::Int(_))
            && (self.is_minus || context.text(self.gap) == "+")
    }

    /// Whether the call is the very `f a n` that a `fun rec f with a, n` before it begins with.
    pub fn repeats_itself(&self, context: &ErrorContext) -> bool {
        let words: Vec<&str> = context.text(self.call.span()).split_whitespace().collect();
        let before = context.text(Span { start: 0, end: self.call.span().start, ..self.gap });
        let header = before
            .rsplit_once("fun rec ")
            .and_then(|(_, rest)| rest.split_once('='))
            .map(|(header, _)| header.replace(',', " "));
        header.is_some_and(|header| {
            header.split_whitespace().filter(|word| *word != "with").eq(words)
        })
    }

    pub fn argument(&self) -> Option<Span> {
        arguments(self.call).next().map(Term::span)
    }
}

/// What goes around `term` to make it an argument.
pub fn brackets(term: &Term, context: &ErrorContext) -> [&'static str; 2] {
    let text = context.text(term.span());
    let is_atom = (term.kind().children().is_empty() && !text.starts_with('-'))
        || is_enclosed(term) && text.starts_with('(');
    if is_atom { ["", ""] } else { ["(", ")"] }
}

/// Whether the term's span takes in more than its parts at both ends, as parentheses do.
fn is_enclosed(term: &Term) -> bool {
    let parts = term.kind().children();
    parts
        .iter()
        .all(|part| term.span().start < part.span().start && part.span().end < term.span().end)
}

/// The `f n` of `n * f n`.
fn last_operand(mut term: &Term) -> &Term {
    while let (Kind::Binary(_, _, right) | Kind::Build(Constructor::Cons, _, right), false) =
        (term.kind(), is_enclosed(term))
    {
        term = right;
    }
    term
}

/// The `1` of `1 acc * 2`.
fn first_atom(mut term: &Term) -> &Term {
    while let (
        Kind::Binary(_, left, _) | Kind::Build(Constructor::Cons, left, _) | Kind::App(left, _),
        false,
    ) = (term.kind(), is_enclosed(term))
    {
        term = left;
    }
    term
}
