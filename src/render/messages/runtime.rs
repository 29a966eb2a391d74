//! Run-time errors, and runs that were stopped.

use super::Scene;
use super::hints::Sort;
use crate::language::limits::Stop;
use crate::language::outcome::{Call, Cause, Fault, Stuck, Wanted};
use crate::language::syntax::Language;
use crate::language::term::{Constructor, Kind, Name, Span, Term, UnaryOp};
use crate::render::{Code, Diagnostic, ErrorKind};

/// How many different calls on the way to an error are labelled.
const CALLS_LABELLED: usize = 3;

pub fn fault(fault: &Fault, scene: &Scene) -> Diagnostic {
    let span = fault.term.as_ref().map_or(Span::NOWHERE, Term::span);

    let mut diagnostic = match (&fault.cause, &fault.term) {
        (Cause::Stopped(stop), _) => return stopped(*stop, span, &fault.calls),
        (Cause::Stuck(Stuck::Unbound(name)), _) => unbound(ErrorKind::Runtime, name, span),
        (Cause::Stuck(Stuck::Operand { index, value }), Some(term)) => {
            wrong_operand(term, *index, value, scene)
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
    Diagnostic::error(
        kind,
        Code::UnboundName,
        format!("Unbound variable {}", crate::render::fit(name.as_str(), 80)),
    )
    .label(span, "nothing gives this name a value here")
}

fn stopped(stop: Stop, span: Span, calls: &[Call]) -> Diagnostic {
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
            diagnostic.hints.insert(
                0,
                "check that the recursion has a base case, and that each call gets closer to it"
                    .into(),
            );
            diagnostic.label(
                busiest.or(calls.first()).map_or(span, |call| call.site),
                "this call keeps recurring",
            )
        }
        _ => diagnostic.label(span, "the run had got this far"),
    }
}

fn wrong_operand(term: &Term, index: usize, value: &Term, scene: &Scene) -> Diagnostic {
    let wanted = Wanted::by(term, index);
    let operand = term.kind().children()[index].span();
    let span = if operand == Span::NOWHERE { term.span() } else { operand };
    let (sort, noun) = describe(value);
    let message = operand_message(term, index, value, scene.dialect.language);
    let shown = scene.value(value);
    let label = if scene.quote(span) == shown {
        format!("this is {noun}")
    } else {
        format!("this is {noun}: {shown}")
    };
    Diagnostic::error(ErrorKind::Runtime, Code::WrongOperand, message)
        .label(span, label)
        .hints(scene.operand_hint(span, wanted, sort))
}

fn operand_message(term: &Term, index: usize, value: &Term, language: Language) -> String {
    let (wanted, (_, noun)) = (Wanted::by(term, index), describe(value));
    match (term.kind(), wanted) {
        (Kind::App(..), _) => "Only lambda expressions can be applied to other expressions".into(),
        (Kind::Unary(UnaryOp::ListPart(_), _), _) if matches!(value.kind(), Kind::Nil(_)) => {
            format!(
                "`{}` needs a list with an element, but got the empty list",
                construct(term, language)
            )
        }
        _ => {
            format!("`{}` needs {}, but got {noun}", construct(term, language), wanted_noun(wanted))
        }
    }
}

/// Why no rule applies to `term`, in a few words.
pub(super) fn stuck_message(term: &Term, stuck: &Stuck, language: Language) -> String {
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

fn wanted_noun(wanted: Wanted) -> &'static str {
    match wanted {
        Wanted::Integer => "an integer",
        Wanted::Boolean => "a boolean",
        Wanted::Function => "a function",
        Wanted::List | Wanted::NonEmptyList => "a list",
        Wanted::Pair => "a pair",
        Wanted::Sum => "a sum",
        Wanted::Nothing => "a value of the empty type",
    }
}

fn describe(value: &Term) -> (Sort, &'static str) {
    match value.kind() {
        Kind::Int(_) => (Sort::Integer, "an integer"),
        Kind::Bool(_) => (Sort::Boolean, "a boolean"),
        Kind::Lambda(..) => (Sort::Function, "a function"),
        Kind::Nil(_) | Kind::Build(Constructor::Cons | Constructor::LazyCons, ..) => {
            (Sort::List, "a list")
        }
        Kind::Build(..) => (Sort::Pair, "a pair"),
        Kind::Unit => (Sort::Other, "the unit value"),
        Kind::Unary(UnaryOp::Inject(_), _) => (Sort::Other, "a sum"),
        _ => (Sort::Other, "something that is no value"),
    }
}
