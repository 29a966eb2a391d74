//! Hints for a type error that comes from misreading what an annotation is about.

use super::context::ErrorContext;
use super::hint::{Advice, Hint, first, hints, say};
use crate::language::term::{Kind, Span, Type, TypeNode, TypeOperator};
use crate::language::types::Mismatch;

/// A place that one of the two types comes from.
pub struct Suspect<'a> {
    span: Span,
    /// The type that the error has for it.
    ty: &'a Type,
    /// The type that it disagrees with.
    other: &'a Type,
}

type AnnotationHint = Hint<fn(&Suspect, &ErrorContext) -> Option<Advice>>;

pub const HINTS: &[AnnotationHint] =
    hints![list_type_on_nil, function_type_as_result, result_type_on_fix];

pub fn for_annotation(mismatch: &Mismatch, context: &ErrorContext) -> Option<Advice> {
    let Mismatch { found, expected, .. } = mismatch;
    for (side, other) in [(found, expected), (expected, found)] {
        for span in [side.span, side.origin] {
            let suspect = Suspect { span, ty: &side.ty, other: &other.ty };
            if let Some(advice) = first(HINTS, |recognise| recognise(&suspect, context)) {
                return Some(advice);
            }
        }
    }
    None
}

fn is_function(ty: &Type) -> bool {
    matches!(ty.nodes()[ty.root()], TypeNode::Binary(TypeOperator::Function, ..))
}

/// The first two words after `span`.
fn words_after<'a>(span: Span, context: &ErrorContext<'a>) -> Vec<&'a str> {
    let rest = context.source_text(span).get(span.end as usize..).unwrap_or_default();
    rest.split_whitespace().take(2).collect()
}

/// The type of the whole list in the brackets of `Nil`.
///
/// ```text
/// > :set typed on
/// > 1 :: Nil[List[Int]]
/// says: `Nil[Int]` is a `List[Int]`
/// ```
fn list_type_on_nil(suspect: &Suspect, context: &ErrorContext) -> Option<Advice> {
    let Kind::Nil(Some(element)) = context.path_to(suspect.span).pop()?.kind() else { return None };
    if element != suspect.other || !matches!(element.nodes()[element.root()], TypeNode::List(_)) {
        return None;
    }
    say("the brackets of `Nil` hold the type of the elements: `Nil[Int]` is a `List[Int]`")
}

/// The type of the whole function after its name.
///
/// ```text
/// > :set typed on
/// > fun rec f: Int -> Int with n: Int = if n = 0 then 1 else n * f (n - 1)
/// says: type of its result
/// ```
fn function_type_as_result(suspect: &Suspect, context: &ErrorContext) -> Option<Advice> {
    let is_annotation = context.text_before(suspect.span).trim_end().ends_with(':')
        && words_after(suspect.span, context).first() == Some(&"with");
    if !is_annotation || !is_function(suspect.ty) {
        return None;
    }
    say("the type after a function's name is the type of its result: \
         `fun f: Int with n: Int` has the type `Int -> Int`")
}

/// The type of the result on the name that `fix` binds.
///
/// ```text
/// > :set typed on
/// > fix f: Int is lambda n: Int. n
/// says: type of the whole function
/// ```
fn result_type_on_fix(suspect: &Suspect, context: &ErrorContext) -> Option<Advice> {
    let ["is", next] = words_after(suspect.span, context)[..] else { return None };
    let is_before_lambda = next == "lambda" || next.starts_with(['λ', '\\']);
    if !is_before_lambda || is_function(suspect.ty) {
        return None;
    }
    say("the type after `fix f:` is the type of the whole function, \
         as in `fix f: Int -> Int is lambda n: Int. …`")
}
