//! Hindley-Milner type inference.

pub mod constraints;
mod error;
mod export;
mod holes;
mod infer;
mod scope;
mod unify;

use crate::language::limits::{Budget, Stop};
use crate::language::outcome::Derivation;
use crate::language::syntax::{Assumption, Definition, Expression, Subject};
use crate::language::term::{Annotation, Binder, Span, Type};
use infer::Inferrer;
use scope::Generality;

pub use constraints::with_usual_names;
pub use error::{Demand, Mismatch, TypeError, Unannotated};
pub use holes::{Hole, is_hole};
pub use scope::{Discipline, Principal, TypeScope, Untypable};

/// Judgements `Γ ⊢ e : T`, each with only what it adds to the `Γ` of its conclusion, newest first.
pub type Typing = Derivation<Vec<Assumption>, Type>;

/// What the types of a phrase's parts may take up: so much for each part, and so much besides.
const TYPE_NODES_PER_PART: usize = 16;
const SPARE_TYPE_NODES: usize = 1_000_000;

/// The type of a part of the source.
pub struct SpanType {
    pub span: Span,
    pub ty: Type,
}

impl TypeScope {
    /// The scope of a new program. Predefined names are general under any discipline.
    pub fn starting_with(
        predefined: &[Definition],
        discipline: Discipline,
        budget: &Budget,
    ) -> TypeScope {
        let mut scope = TypeScope::default();
        for definition in predefined {
            scope.define(
                definition.binder.name(),
                scope.infer_parts(Subject::Definition(definition), None, budget),
            );
        }
        scope.under(discipline)
    }

    /// The principal type.
    pub fn infer(&self, subject: Subject, budget: &Budget) -> Result<Type, TypeError> {
        self.infer_parts(subject, None, budget).map(|principal| principal.ty)
    }

    /// Like [`infer`](Self::infer), and adds the type of each subterm and binder to `parts`. After
    /// an error, those that were reached have what was known of their types by then.
    pub fn infer_parts(
        &self,
        subject: Subject,
        parts: Option<&mut Vec<SpanType>>,
        budget: &Budget,
    ) -> Result<Principal, TypeError> {
        let mut inferrer = Inferrer::new(self, subject.term(), budget)?;
        if parts.is_some() {
            inferrer.parts = Some(Vec::new());
        }
        let outcome = inferrer.phrase(subject);
        let shared = match subject {
            Subject::Definition(_) => inferrer.shared_definitions()?,
            Subject::Expression(_) => Vec::new(),
        };
        let mut exporter = inferrer.exporter();
        let principal = outcome.and_then(|ty| {
            let ty = exporter.export(ty)?;
            let refined = shared.into_iter().map(|(name, ty)| Ok((name, exporter.export(ty)?)));
            Ok(Principal { ty, refined: refined.collect::<Result<_, Stop>>()? })
        });
        if let Some(parts) = parts {
            // Under thousands of lambdas, the types together are quadratic. An editor can do without some.
            let mut room = SPARE_TYPE_NODES;
            for part in inferrer.parts.iter().flatten() {
                let ty = exporter.export(part.ty)?;
                let Some(left) = (room + TYPE_NODES_PER_PART).checked_sub(ty.nodes().len()) else {
                    break;
                };
                room = left;
                parts.push(SpanType { span: part.span, ty });
            }
        }
        principal
    }

    /// The links of a chain, to be kept as definitions. In `typed`, a later link can decide what an
    /// earlier one's `=` compares. Kept by itself, that link needs the decision as an annotation.
    pub fn links_to_keep(
        &self,
        Expression { whole, links, .. }: &Expression,
        budget: &Budget,
    ) -> Vec<Definition> {
        let mut links = links.clone();
        let Ok(mut inferrer) = Inferrer::new(self, whole, budget) else { return links };
        if inferrer.phrase(Subject::Expression(whole)).is_ok() {
            for &(index, ty) in &inferrer.undecided_links {
                if let (Some(Definition { binder, span, .. }), Ok(ty)) =
                    (links.get_mut(index), inferrer.exporter().export(ty))
                {
                    *binder = Binder::written(
                        binder.name().clone(),
                        Some(Annotation { ty, span: *span }),
                        binder.span(),
                    );
                }
            }
        }
        links
    }

    /// The typing derivation as far as it gets, and the error or the limit that ended it.
    pub fn derive(
        &self,
        subject: Subject,
        budget: &Budget,
    ) -> Result<(Typing, Option<TypeError>), Stop> {
        let term = subject.term().with_letrec_as_fix(budget)?;
        let definition;
        let subject = match subject {
            Subject::Expression(_) => Subject::Expression(&term),
            Subject::Definition(original) => {
                definition = Definition { value: term.clone(), ..original.clone() };
                Subject::Definition(&definition)
            }
        };
        let mut inferrer = Inferrer::new(self, &term, budget)?;
        inferrer.record = Some(Derivation::default());
        let error = match inferrer.phrase(subject) {
            Err(TypeError::Stopped(stop)) => return Err(stop),
            outcome => outcome.err().or(inferrer.cut.map(TypeError::Stopped)),
        };
        let record = inferrer.record.take().unwrap_or_default();
        Ok((inferrer.exporter().derivation(record)?, error))
    }
}
