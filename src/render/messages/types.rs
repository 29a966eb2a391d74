//! Type errors.

use super::runtime::unbound;

use crate::language::syntax::Language;
use crate::language::term::{Name, Span, Type};
use crate::language::types::constraints::Action;
use crate::language::types::{Demand, Hole, Mismatch, TypeError, Unannotated};
use crate::render::values::brief_type;
use crate::render::{Code, Diagnostic, ErrorKind, count, listing};

const TYPE_WIDTH: usize = 72;
const FITTING_NAMES_LISTED: usize = 8;

pub fn type_error(error: &TypeError, language: Language) -> Diagnostic {
    match error {
        TypeError::Stopped(stop) => (*stop).into(),
        TypeError::Unbound { name, span } => unbound(ErrorKind::Type, name, *span),
        TypeError::Unannotated(missing) => annotation_wanted(missing),
        TypeError::Mismatch(details) => mismatch(details, language),
        TypeError::NoEquality { span, ty } => {
            let ty = brief_type(ty, language, TYPE_WIDTH);
            Diagnostic::error(
                ErrorKind::Type,
                Code::NoEquality,
                format!("`=` compares `Int` or `Bool`, but got `{ty}`"),
            )
            .label(*span, format!("this has type `{ty}`"))
        }
        TypeError::UsesUntypable { name, span, cause } => {
            let reason = type_error(&cause.error, language);
            let culprit = &cause.culprit;
            let message = if culprit == name {
                format!("The definition of `{name}` has no type")
            } else {
                format!(
                    "`{name}` has no type, because it uses `{culprit}`, whose definition has none"
                )
            };
            let mut diagnostic = Diagnostic {
                code: Code::UntypableDefinition,
                message,
                labels: Vec::new(),
                ..reason.clone()
            }
            .label(*span, "it is used here");
            diagnostic.labels.extend(reason.labels);
            diagnostic.hints.insert(0, format!("in `{culprit}`: {}", reason.message).into());
            diagnostic
        }
    }
}

pub fn annotation_wanted(missing: &Unannotated) -> Diagnostic {
    let (what, span, form) = match missing {
        Unannotated::Parameter(x) => {
            (format!("The parameter `{}`", x.name()), x.span(), format!("{}: T", x.name()))
        }
        Unannotated::Fix(f) => {
            (format!("The `fix` of `{}`", f.name()), f.span(), format!("fix {}: T is …", f.name()))
        }
        Unannotated::Result(f) => (
            format!("The result of `{}`", f.name()),
            f.span(),
            format!("fun rec {}: T with …", f.name()),
        ),
        Unannotated::Nil(span) => ("This `Nil`".into(), *span, "Nil[T]".into()),
    };
    let message = format!("{what} needs a type annotation");
    Diagnostic::error(ErrorKind::Type, Code::MissingAnnotation, message)
        .label(span, "`--typing annotated` infers no type for this")
        .hint(format!("write `{form}`, with a type for `T`"))
}

/// For constraints whose unification fails at `sides`.
pub fn unsolvable(sides: &[Type; 2], action: Action, language: Language) -> Diagnostic {
    let [left, right] = sides.each_ref().map(|ty| brief_type(ty, language, TYPE_WIDTH));
    let why = if action == Action::Clash { "is a clash" } else { "fails the occurs check" };
    let message = format!("The constraints have no solution: `{left} == {right}` {why}");
    Diagnostic::error(ErrorKind::Type, Code::UnsolvableConstraints, message)
}

fn mismatch(
    Mismatch { found, expected, demand, is_circular }: &Mismatch,
    language: Language,
) -> Diagnostic {
    let has = brief_type(&found.ty, language, TYPE_WIDTH);
    let wants = brief_type(&expected.ty, language, TYPE_WIDTH);
    let reason = match demand {
        Demand::Construct => format!("this needs `{wants}`"),
        Demand::Application => format!("to take this argument, it needs type `{wants}`"),
        Demand::Parameter => format!("this function takes `{wants}`"),
        Demand::OtherBranch => format!("the other branch has type `{wants}`"),
        Demand::OtherOperand => format!("it is compared with this, of type `{wants}`"),
        Demand::Head => format!("with this head, the tail needs type `{wants}`"),
        Demand::Annotation => format!("the annotation says `{wants}`"),
        Demand::Recursion => format!("the recursive use needs `{wants}`"),
    };
    let code = if *is_circular { Code::CircularType } else { Code::TypeMismatch };
    let message = if *is_circular {
        format!("A type would have to contain itself: `{has}` would be the same as `{wants}`")
    } else {
        format!("Expected `{wants}`, but found `{has}`")
    };
    let mut diagnostic = Diagnostic::error(ErrorKind::Type, code, message)
        .label(found.span, format!("this has type `{has}`"))
        .label(expected.span, reason);
    if *is_circular {
        return diagnostic.hint(
            "no finite type is part of itself. This happens when a function is applied to itself, \
             returns itself, or when a value is used both as a list and as one of its elements",
        );
    }
    for side in [found, expected] {
        let is_whole_type = side.part.nodes().len() == side.ty.nodes().len();
        let says_nothing_new = |span: &Span| {
            side.origin.contains(*span) || (is_whole_type && span.contains(side.origin))
        };
        if ![found.span, expected.span].iter().any(says_nothing_new) {
            diagnostic = diagnostic.label(
                side.origin,
                format!("the `{}` comes from here", brief_type(&side.part, language, TYPE_WIDTH)),
            );
        }
    }
    diagnostic
}

/// The hints for an unbound name that stands for a hole.
pub fn hole(name: &Name, hole: &Hole, language: Language) -> [String; 2] {
    let needed =
        format!("`{name}` needs the type `{}`", brief_type(&hole.ty, language, 4 * TYPE_WIDTH));
    let mut names: Vec<String> =
        hole.fitting.iter().take(FITTING_NAMES_LISTED).map(|name| format!("`{name}`")).collect();
    if hole.fitting.len() > names.len() {
        names.push(count(hole.fitting.len() - names.len(), "other"));
    }
    let fitting = match hole.fitting.len() {
        0 => "no name in scope fits there".into(),
        1 => format!("{} fits there", names[0]),
        _ => format!("{} fit there", listing(&names, "and")),
    };
    [needed, fitting]
}
