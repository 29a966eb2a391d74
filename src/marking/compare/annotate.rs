//! Giving a program the annotations that homework 4 demands.

use rustc_hash::FxHashMap;

use crate::language::limits::Budget;
use crate::language::syntax::{Language, Printer, Subject, parse_term};
use crate::language::term::{
    Annotation, Binder, Kind, Span, Term, Type, TypeBuilder, TypeNode, UnaryOp,
};
use crate::language::types::{Discipline, TypeScope};

/// `term` with the types that inference finds, and `Int` where that leaves one open. An ill-typed
/// term gets what is known when its error is found.
pub fn annotated(term: &Term, budget: &Budget) -> Option<Term> {
    // Inference reports types by their places, so the term needs a source.
    let text = Printer::new(Language::Plus).whole(term, budget).ok()?.text;
    let term = parse_term(&text, budget)?;
    let mut parts = Vec::new();
    let _ = TypeScope::default().under(Discipline::Mono).infer_parts(
        Subject::Expression(&term),
        Some(&mut parts),
        budget,
    );
    Some(with_types(&term, &parts.into_iter().map(|part| (part.span, ground(&part.ty))).collect()))
}

fn ground(ty: &Type) -> Type {
    let mut builder = TypeBuilder::default();
    for node in ty.nodes() {
        builder.push(if matches!(node, TypeNode::Var(_)) { TypeNode::Int } else { node.clone() });
    }
    builder.finish()
}

/// Recurses no deeper than a generated program is.
fn with_types(term: &Term, types: &FxHashMap<Span, Type>) -> Term {
    let mut kind = term.kind().clone();
    for (index, child) in term.kind().children().into_iter().enumerate() {
        kind.set_child(index, with_types(child, types));
    }
    let annotation = |span| Annotation {
        ty: types.get(&span).cloned().unwrap_or(Type::leaf(TypeNode::Int)),
        span,
    };
    let typed = |binder: Binder| {
        Binder::new(
            binder.name().clone(),
            binder.annotation().cloned().or(Some(annotation(binder.span()))),
        )
    };
    Term::synthetic(match kind {
        Kind::Lambda(x, body) => Kind::Lambda(typed(x), body),
        Kind::Fix(f, body) => Kind::Fix(typed(f), body),
        Kind::Nil(None) => {
            let list = annotation(term.span()).ty;
            Kind::Nil(Some(list.part(list.nodes()[list.root()].children().next().unwrap_or(0))))
        }
        // A checker cannot tell the other half of a sum by itself.
        Kind::Unary(UnaryOp::Inject(_), _) if types.contains_key(&term.span()) => {
            Kind::Annotated(Term::synthetic(kind), annotation(term.span()))
        }
        // One that was added before is replaced by the one inside it.
        Kind::Annotated(inner, _) if matches!(inner.kind(), Kind::Annotated(..)) => return inner,
        other => other,
    })
}
