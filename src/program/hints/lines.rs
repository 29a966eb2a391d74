//! The hint for two lines of a file that were meant as two expressions, and are read as one call.

use super::context::ErrorContext;
use super::hint::{Advice, Hint, first, hints};
use crate::language::syntax::Edit;
use crate::language::term::{Kind, Span, Term};

type LineHint = Hint<fn(&Term, &ErrorContext) -> Option<Advice>>;

pub const HINTS: &[LineHint] = hints![line_as_argument];

/// Advice on the terms around the last two of `places`, which are where things went wrong.
pub fn for_run_on_line(places: &[Span], context: &ErrorContext) -> Option<Advice> {
    for &place in places.iter().rev().take(2) {
        for term in context.path_to(place) {
            if !context.analyser.can_search() {
                return None;
            }
            if let Some(advice) = first(HINTS, |recognise| recognise(term, context)) {
                return Some(advice);
            }
        }
    }
    None
}

/// An argument that starts at the margin, on a line of its own.
///
/// ```text
/// | 1 + 2
/// | 3 + 4
/// says: line 2 is read as an argument
///
/// | y
/// | 3 + 4
/// never says: read as an argument
/// ```
fn line_as_argument(term: &Term, context: &ErrorContext) -> Option<Advice> {
    let Kind::App(function, argument) = term.kind() else { return None };
    let span = argument.span();
    if function.span().end >= span.start || !context.text_before(span).ends_with('\n') {
        return None;
    }
    let line = context.analyser.sources.line(span);
    let words = format!(
        "line {line} is read as an argument of the line before it; if they are two expressions, \
         put `;;` between them"
    );
    context.checker_at(span)?.suggest(&words, &[Edit::replace(function.span().after(), " ;;")])
}
