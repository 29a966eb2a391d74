//! Mistakes that parse, and show as an operand of the wrong sort, in a run or to the type checker.
//!
//! In `Nil + Nil`, the operand is the first `Nil`: its parent, `+`, wanted an integer and found a
//! list.

pub mod functions;
pub mod operators;

use super::context::ErrorContext;
use super::hint::{Advice, Hint, first};
use crate::language::outcome::Sort;
use crate::language::syntax::Edit;
use crate::language::term::{Kind, Name, Span, Term};

pub struct WrongOperand<'a> {
    context: &'a ErrorContext<'a>,
    operand: &'a Term,
    /// The construct that takes the operand.
    parent: &'a Kind,
    /// Whether the operand is the parent's first child.
    is_first: bool,
    /// Whether the parent is the whole of an expression that is run.
    is_outermost: bool,
    /// The operand, as a hint quotes it.
    written: String,
    wanted: Sort,
    found: Sort,
}

/// An operand of the form `f a b`.
struct NamedCall<'a> {
    function: &'a Name,
    argument_count: usize,
}

type OperandHint = Hint<fn(&WrongOperand) -> Option<Advice>>;

/// Advice on the operand at `span`, whose sort is `found` and should have been `wanted`.
pub fn for_operand(
    span: Span,
    wanted: Sort,
    found: Sort,
    context: &ErrorContext,
) -> Option<Advice> {
    let path = context.path_to(span);
    let [.., parent, operand] = path[..] else { return None };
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
    first(operators::HINTS, |recognise| recognise(&wrong))
        .or_else(|| first(functions::HINTS, |recognise| recognise(&wrong)))
}

impl<'a> WrongOperand<'a> {
    /// The advice to make these edits, if the phrase then works.
    fn suggest(&self, words: &str, edits: &[Edit]) -> Option<Advice> {
        self.context.checker_at(self.operand.span())?.suggest(words, edits)
    }

    /// What the operand is applied to, although it is no function.
    fn argument(&self) -> Option<&'a Term> {
        match self.parent {
            Kind::App(_, argument) if self.wanted == Sort::Function => Some(argument),
            _ => None,
        }
    }

    /// The operand, if it is a call of a name.
    fn as_call(&self) -> Option<NamedCall<'a>> {
        let mut head = self.operand;
        let mut argument_count = 0;
        while let Kind::App(function, _) = head.kind() {
            head = function;
            argument_count += 1;
        }
        match head.kind() {
            Kind::Var(function) if argument_count > 0 => {
                Some(NamedCall { function, argument_count })
            }
            _ => None,
        }
    }

    /// Whether `name` is a parameter of a function around the operand.
    fn is_parameter(&self, name: &Name) -> bool {
        self.context.is_parameter(name, self.operand.span())
    }
}

fn is_number(term: &Term) -> bool {
    matches!(term.kind(), Kind::Int(_))
}
