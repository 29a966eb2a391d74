//! Takes a call apart, as it was written.

use crate::language::term::{BinaryOp, Constructor, Kind, Name, Span, Term};
use crate::program::hints::context::ErrorContext;

/// Only so many of a call's last arguments are looked at.
const MAX_ARGUMENTS: usize = 8;

/// A call that someone wrote. In `f a b`, the function is `f a` and the argument is `b`.
pub struct WrittenCall<'a> {
    pub function: &'a Term,
    pub argument: &'a Term,
    /// The place of the call, without any parentheses around it.
    pub span: Span,
}

impl<'a> WrittenCall<'a> {
    /// The application that a macro makes is no such call: its argument is in the middle of its text.
    pub fn of(term: &'a Term) -> Option<Self> {
        let Kind::App(function, argument) = term.kind() else { return None };
        if function.span().end > argument.span().start {
            return None;
        }
        Some(WrittenCall { function, argument, span: function.span().to(argument.span()) })
    }
}

/// The `f a b`, `f a` and `f` of `f a b`.
pub fn spine(mut call: &Term) -> Vec<&Term> {
    let mut spine = vec![call];
    while spine.len() < MAX_ARGUMENTS
        && let Some(WrittenCall { function, .. }) = WrittenCall::of(call)
    {
        spine.push(function);
        call = function;
    }
    spine
}

/// The `f` of `f a b`, if that is a name.
pub fn callee(call: &Term) -> Option<&Name> {
    let Kind::Var(name) = spine(call).pop()?.kind() else { return None };
    Some(name)
}

/// The `b` and the `a` of `f a b`. A call in parentheses has none.
pub fn arguments(mut call: &Term) -> Vec<&Term> {
    let mut arguments = Vec::new();
    while arguments.len() < MAX_ARGUMENTS
        && let Kind::App(function, argument) = call.kind()
        && !is_enclosed(call)
    {
        arguments.push(argument);
        call = function;
    }
    arguments
}

pub fn is_name(term: &Term, name: &Name) -> bool {
    matches!(term.kind(), Kind::Var(variable) if variable == name)
}

/// What stands next to an operator on both sides, such as the `f n - 1` of `n * f n - 1 acc`.
pub struct CallBeforeOperator<'a> {
    /// The `f n`. It need not be a call.
    pub call: &'a Term,
    /// The `-`, with the space around it.
    pub operator: Span,
    is_minus: bool,
    /// The `1`.
    pub operand: &'a Term,
    /// The `1 acc`: all that stands on the operator's right.
    pub right: Span,
}

impl<'a> CallBeforeOperator<'a> {
    /// The shape around the outermost operator of `term`.
    pub fn of(term: &'a Term) -> Option<Self> {
        let [left, right] = operands(term)?;
        let operand = first_atom(right);
        Some(CallBeforeOperator {
            call: last_operand(left),
            operator: Span { end: operand.span().start, ..left.span().after() },
            is_minus: matches!(term.kind(), Kind::Binary(BinaryOp::Subtract, ..)),
            operand,
            right: right.span(),
        })
    }

    /// Whether it looks like `n - 1` or `n+1`.
    pub fn counts(&self, context: &ErrorContext) -> bool {
        matches!(self.operand.kind(), Kind::Int(_))
            && (self.is_minus || context.text(self.operator) == "+")
    }

    /// Whether the call is `f a n`, and the last `fun rec` before it is `fun rec f with a, n`.
    pub fn repeats_header(&self, context: &ErrorContext) -> bool {
        let start = self.call.span().start;
        let before = context.text_before(Span { start, ..self.operator });
        let Some((_, definition)) = before.rsplit_once("fun rec ") else {
            context.analyser.charge(before.len() / 64);
            return false;
        };
        context.analyser.charge(definition.len() / 64);
        let Some((header, _)) = definition.split_once('=') else { return false };
        context.analyser.charge_for_text(header);
        let header = header.replace(',', " ");
        let names = header.split_whitespace().filter(|word| *word != "with");
        names.eq(context.text(self.call.span()).split_whitespace())
    }

    /// The `n` of `f n`.
    pub fn last_argument(&self) -> Option<&'a Term> {
        arguments(self.call).first().copied()
    }
}

/// The arm `h :: t -> …` of a `match`.
pub struct ConsPattern<'a> {
    pub tail: &'a Name,
    body: &'a Term,
}

impl ConsPattern<'_> {
    pub fn is_tail_used(&self) -> bool {
        self.body.free_variables().contains(self.tail)
    }
}

/// The innermost pattern `h :: t` around `term`, if that term is its `h`.
pub fn pattern_with_head<'a>(term: &Term, context: &ErrorContext<'a>) -> Option<ConsPattern<'a>> {
    let Kind::Var(name) = term.kind() else { return None };
    for around in context.path_to(term.span()).into_iter().rev() {
        if let Kind::MatchList { pattern: [head, tail], on_cons, .. } = around.kind()
            && head.name() == name
        {
            return Some(ConsPattern { tail: tail.name(), body: on_cons });
        }
    }
    None
}

/// What must go before and after `term` to make it an argument.
pub fn brackets(term: &Term, context: &ErrorContext) -> [&'static str; 2] {
    let text = context.text(term.span());
    let is_atom = term.kind().children().is_empty() && !text.starts_with('-');
    let has_parentheses = is_enclosed(term) && text.starts_with('(');
    if is_atom || has_parentheses { ["", ""] } else { ["(", ")"] }
}

/// Whether the term's text goes beyond its parts at both ends, as it does with parentheses.
fn is_enclosed(term: &Term) -> bool {
    let Span { start, end, .. } = term.span();
    term.kind().children().iter().all(|part| start < part.span().start && part.span().end < end)
}

/// The two sides of a binary operator or of `::`.
fn operands(term: &Term) -> Option<[&Term; 2]> {
    match term.kind() {
        Kind::Binary(_, left, right) | Kind::Build(Constructor::Cons, left, right) => {
            Some([left, right])
        }
        _ => None,
    }
}

/// The `f n` of `n * f n`.
fn last_operand(mut term: &Term) -> &Term {
    while let Some([_, right]) = operands(term)
        && !is_enclosed(term)
    {
        term = right;
    }
    term
}

/// The `1` of `1 acc * 2`.
fn first_atom(mut term: &Term) -> &Term {
    while !is_enclosed(term) {
        if let Some([left, _]) = operands(term) {
            term = left;
        } else if let Kind::App(function, _) = term.kind() {
            term = function;
        } else {
            break;
        }
    }
    term
}
