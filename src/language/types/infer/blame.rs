//! Which of two branches that disagree is at fault.

use crate::language::term::{Annotation, Kind, Span, Term};
use crate::language::types::error::MismatchSide;
use crate::language::types::{Demand, TypeError};

/// The later branch is blamed by default. If that one has the type that `annotation` gives to
/// `term`, the earlier one is wrong.
pub fn by_annotation(mut error: TypeError, term: &Term, annotation: &Annotation) -> TypeError {
    if let TypeError::Mismatch(mismatch) = &mut error
        && mismatch.demand == Demand::OtherBranch
        && mismatch.found.ty == annotation.ty
        && gives_result(term, mismatch.found.span)
    {
        let Annotation { ty, span } = annotation;
        let wanted = MismatchSide { span: *span, ty: ty.clone(), part: ty.clone(), origin: *span };
        mismatch.found = std::mem::replace(&mut mismatch.expected, wanted);
        mismatch.demand = Demand::Annotation;
    }
    error
}

/// Whether the value of the part at `span` may become that of `term`.
fn gives_result(mut term: &Term, span: Span) -> bool {
    while term.span() != span {
        let children = term.kind().children();
        let results = match term.kind() {
            Kind::If(..) | Kind::MatchList { .. } | Kind::MatchSum { .. } | Kind::Let(..) => {
                &children[1..]
            }
            _ => return false,
        };
        match results.iter().find(|result| result.span().contains(span)) {
            Some(result) => term = result,
            None => return false,
        }
    }
    true
}
