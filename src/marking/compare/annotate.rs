//! Gives a program the type annotations that the checker of homework 4 demands.
//!
//! `(lambda x. Nil) true` becomes `(lambda x: Bool. Nil[Int]) true`.

use rustc_hash::FxHashMap;

use crate::language::limits::Budget;
use crate::language::syntax::{Language, Printer, Subject, parse_term};
use crate::language::term::{
    Annotation, Binder, Kind, Span, Term, Type, TypeBuilder, TypeNode, UnaryOp,
};
use crate::language::types::{Discipline, TypeScope};

/// `term` with the types that inference finds, and `Int` where that leaves one open.
pub fn annotated(term: &Term, budget: &Budget) -> Option<Term> {
    // Inference reports types by their places, so the term needs a source.
    let text = Printer::new(Language::Plus).whole(term, budget).ok()?.text;
    let term = parse_term(&text, budget)?;
    let mut parts = Vec::new();
    // An ill-typed term gets the types that are known when its error is found.
    let _ = TypeScope::default().under(Discipline::Mono).infer_parts(
        Subject::Expression(&term),
        Some(&mut parts),
        budget,
    );
    let types = parts.into_iter().map(|part| (part.span, without_variables(&part.ty))).collect();
    Some(Annotator { types }.annotate(&term))
}

/// `ty` with `Int` for each type variable.
fn without_variables(ty: &Type) -> Type {
    let mut builder = TypeBuilder::default();
    for node in ty.nodes() {
        builder.push(if matches!(node, TypeNode::Var(_)) { TypeNode::Int } else { node.clone() });
    }
    builder.finish()
}

struct Annotator {
    /// The type of each subterm and binder, by its place.
    types: FxHashMap<Span, Type>,
}

impl Annotator {
    /// A generated program is shallow, so this recursion needs no budget.
    fn annotate(&self, term: &Term) -> Term {
        let mut kind = term.kind().clone();
        for (index, child) in term.kind().children().into_iter().enumerate() {
            kind.set_child(index, self.annotate(child));
        }
        Term::synthetic(match kind {
            Kind::Lambda(x, body) => Kind::Lambda(self.annotate_binder(&x), body),
            Kind::Fix(f, body) => Kind::Fix(self.annotate_binder(&f), body),
            Kind::Nil(None) => Kind::Nil(Some(element_type(&self.annotation_at(term.span()).ty))),
            // A checker cannot tell the other half of a sum by itself.
            Kind::Unary(UnaryOp::Inject(_), _) if self.types.contains_key(&term.span()) => {
                Kind::Annotated(Term::synthetic(kind), self.annotation_at(term.span()))
            }
            // Shrinking annotates a term again, and the new annotation replaces the old one.
            Kind::Annotated(inner, _) if matches!(inner.kind(), Kind::Annotated(..)) => {
                return inner;
            }
            other => other,
        })
    }

    fn annotate_binder(&self, binder: &Binder) -> Binder {
        let annotation = match binder.annotation() {
            Some(written) => written.clone(),
            None => self.annotation_at(binder.span()),
        };
        Binder::new(binder.name().clone(), Some(annotation))
    }

    fn annotation_at(&self, span: Span) -> Annotation {
        let ty = self.types.get(&span).cloned().unwrap_or(Type::leaf(TypeNode::Int));
        Annotation { ty, span }
    }
}

/// The `T` of `List[T]`. The `Int` that stands for an unknown type gives `Int`.
fn element_type(list: &Type) -> Type {
    list.part(list.nodes()[list.root()].children().next().unwrap_or(0))
}
