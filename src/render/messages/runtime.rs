//! Run-time errors, and runs that were stopped.

use crate::language::limits::Stop;
use crate::language::outcome::{CallSite, Cause, Fault, Sort, Stuck};
use crate::language::syntax::{Language, Sources};
use crate::language::term::{Kind, Name, Span, Term, UnaryOp};
use crate::render::values::one_line;
use crate::render::{Code, Diagnostic, ErrorKind, QUOTE_WIDTH, one_short_line};

/// How many different calls on the way to an error are labelled.
const CALLS_LABELLED: usize = 3;

pub fn fault(fault: &Fault, sources: &Sources, language: Language) -> Diagnostic {
    let span = fault.term.as_ref().map_or(Span::NOWHERE, Term::span);

    let mut diagnostic = match (&fault.cause, &fault.term) {
        (Cause::Stopped(stop), _) => return stopped(*stop, span, &fault.calls),
        (Cause::Stuck(Stuck::Unbound(name)), _) => unbound(ErrorKind::Runtime, name, span),
        (Cause::Stuck(Stuck::Operand { index, value }), Some(term)) => {
            wrong_operand(term, *index, value, sources, language)
        }
        (Cause::Stuck(_), _) => {
            Diagnostic::error(ErrorKind::Runtime, Code::DivisionByZero, "Division by zero")
                .label(span, "the right side of this is 0")
        }
    };
    let own_labels = diagnostic.labels.len();
    for call in &fault.calls {
        if diagnostic.labels.len() < own_labels + CALLS_LABELLED && call.site != span {
            let text = match &call.function {
                Some(name) => format!("in this call of `{name}`"),
                None => "in this call".into(),
            };
            diagnostic = diagnostic.label(call.site, text);
        }
    }
    diagnostic
}

pub fn unbound(kind: ErrorKind, name: &Name, span: Span) -> Diagnostic {
    let message = format!("Unbound variable {}", crate::render::fit(name.as_str(), 80));
    Diagnostic::error(kind, Code::UnboundName, message)
        .label(span, "nothing gives this name a value here")
}

fn stopped(stop: Stop, span: Span, calls: &[CallSite]) -> Diagnostic {
    let mut diagnostic = Diagnostic::from(stop);
    // A runaway recursion fills the list of calls, whichever helper happened to be running.
    let named = calls.iter().rev().filter(|call| call.function.is_some());
    let busiest = named
        .max_by_key(|call| calls.iter().filter(|other| other.function == call.function).count());
    if let Some(name) = busiest.and_then(|call| call.function.as_ref()) {
        diagnostic.message += &format!(", in `{name}`");
    }
    match stop {
        Stop::Interrupted => diagnostic,
        Stop::Depth(_) => {
            // The likelier cause comes first.
            diagnostic.hints.insert(
                0,
                "check that the recursion reaches its base case; if it never does, no limit is high enough".into(),
            );
            diagnostic.label(
                busiest.or(calls.first()).map_or(span, |call| call.site),
                "the open calls come from here",
            )
        }
        _ => diagnostic.label(span, "the run had got this far"),
    }
}

fn wrong_operand(
    term: &Term,
    index: usize,
    value: &Term,
    sources: &Sources,
    language: Language,
) -> Diagnostic {
    let operand = term.kind().children()[index].span();
    let span = if operand == Span::NOWHERE { term.span() } else { operand };
    let noun = describe(value);
    let message = operand_message(term, index, value, language);
    let shown = one_line(value, language, QUOTE_WIDTH);
    let label = if one_short_line(sources.slice(span)) == shown {
        format!("this is {noun}")
    } else {
        format!("this is {noun}: {shown}")
    };
    Diagnostic::error(ErrorKind::Runtime, Code::WrongOperand, message).label(span, label)
}

fn operand_message(term: &Term, index: usize, value: &Term, language: Language) -> String {
    let wanted = Sort::wanted_by(term, index);
    let noun = describe(value);
    match (term.kind(), wanted) {
        (Kind::App(..), _) => "Only lambda expressions can be applied to other expressions".into(),
        (Kind::Unary(UnaryOp::ListPart(_), _), _) if matches!(value.kind(), Kind::Nil(_)) => {
            format!(
                "`{}` needs a list with an element, but got the empty list",
                construct(term, language)
            )
        }
        _ => {
            format!("`{}` needs {}, but got {noun}", construct(term, language), noun_of(wanted))
        }
    }
}

/// Why no rule applies to `term`, in a few words.
pub fn stuck_message(term: &Term, stuck: &Stuck, language: Language) -> String {
    match stuck {
        Stuck::Unbound(name) => {
            format!("`{name}` is a variable, and should have been substituted by now")
        }
        Stuck::Operand { index, value } => operand_message(term, *index, value, language),
        Stuck::DivisionByZero => "the divisor is 0".into(),
    }
}

/// The keyword or operator of a construct that takes an operand.
fn construct(term: &Term, language: Language) -> &'static str {
    match term.kind() {
        Kind::Binary(op, ..) => op.symbol(),
        Kind::If(..) => "if",
        Kind::Case(..) => "case",
        Kind::Unary(op, _) => language.unary_word(*op).unwrap_or(match op {
            UnaryOp::Project(side) => side.pick(".1", ".2"),
            UnaryOp::Negate => "-",
            _ => "match",
        }),
        _ => "match",
    }
}

fn noun_of(wanted: Sort) -> &'static str {
    match wanted {
        Sort::Integer => "an integer",
        Sort::Boolean => "a boolean",
        Sort::Function => "a function",
        Sort::List | Sort::NonEmptyList => "a list",
        Sort::Pair => "a pair",
        Sort::Sum => "a sum",
        Sort::Nothing => "a value of the empty type",
    }
}

fn describe(value: &Term) -> &'static str {
    match (Sort::of_value(value), value.kind()) {
        (_, Kind::Unit) => "the unit value",
        (Sort::Nothing, _) => "something that is not a value",
        (sort, _) => noun_of(sort),
    }
}
