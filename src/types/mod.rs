//! Hindley-Milner type inference.

mod error;
mod export;
mod infer;
mod unify;

use std::rc::Rc;

pub use error::{Demand, Mismatch, TypeError};

use crate::limits::{Budget, Stop};
use crate::outcome::Derivation;
use crate::syntax::Subject;
use crate::term::{Name, PersistentMap, Span, Term, Type};
use infer::Inferrer;

/// A name in a typing context. Its type is general in the `quantified` variables.
pub struct Assumption {
    pub name: Name,
    pub quantified: Vec<Name>,
    pub ty: Type,
}

/// Judgements `Γ ⊢ e : T`, where `Γ` lists the free names of `e`.
pub type Typing = Derivation<Vec<Assumption>, Type>;

/// The type of a part of the source.
#[cfg_attr(not(test), expect(dead_code))]
pub struct SpanType {
    pub span: Span,
    pub ty: Type,
}

/// Why a definition has no type. That is an error only where the definition is used.
pub struct Untypable {
    /// The definition that is at fault: this one, or one that it uses.
    pub culprit: Name,
    pub error: TypeError,
}

/// The types of the definitions in scope. Every variable in them is general.
#[derive(Clone, Default)]
pub struct TypeScope(PersistentMap<Name, Result<Type, Rc<Untypable>>>);

impl TypeScope {
    pub fn get(&self, name: &Name) -> Option<&Type> {
        self.0.get(name)?.as_ref().ok()
    }

    /// Records the outcome of inference for a definition.
    pub fn define(&mut self, name: &Name, outcome: Result<Type, TypeError>) {
        let entry = outcome.map_err(|error| match error {
            TypeError::UsesUntypable { cause, .. } => cause,
            error => Rc::new(Untypable { culprit: name.clone(), error }),
        });
        self.0.insert(name.clone(), entry);
    }

    /// The principal type.
    pub fn infer(&self, subject: Subject, budget: &Budget) -> Result<Type, TypeError> {
        self.infer_parts(subject, None, budget)
    }

    /// Like [`infer`](Self::infer), and adds the type of each subterm and binder to `parts`. After
    /// an error, those that were reached have what was known of their types by then.
    pub fn infer_parts(
        &self,
        subject: Subject,
        parts: Option<&mut Vec<SpanType>>,
        budget: &Budget,
    ) -> Result<Type, TypeError> {
        let mut inferrer = Inferrer::new(self, subject.term(), budget);
        inferrer.parts = parts.is_some().then(Vec::new);
        let outcome = inferrer.phrase(subject);
        let mut exporter = export::Exporter::new(&inferrer.arena);
        let ty = outcome.and_then(|ty| Ok(exporter.export(ty)?));
        if let Some(parts) = parts {
            for part in inferrer.parts.iter().flatten() {
                parts.push(SpanType { span: part.span, ty: exporter.export(part.ty)? });
            }
        }
        ty
    }

    /// The links of the outermost chain of `let` macros whose `=` other parts of `term` may decide:
    /// their positions, and the types that they end up with.
    pub fn undecided_links(
        &self,
        term: &Term,
        budget: &Budget,
    ) -> Result<Vec<(usize, Type)>, TypeError> {
        let mut inferrer = Inferrer::new(self, term, budget);
        inferrer.phrase(Subject::Expression(term))?;
        let export = |&(index, ty)| Ok((index, export::Exporter::new(&inferrer.arena).export(ty)?));
        inferrer.undecided_links.iter().map(export).collect()
    }

    /// The typing derivation of `term`, and the limit that cut it, if one did.
    pub fn derive(
        &self,
        subject: Subject,
        budget: &Budget,
    ) -> Result<(Typing, Option<Stop>), TypeError> {
        let mut inferrer = Inferrer::new(self, subject.term(), budget);
        inferrer.record = Some(Derivation::default());
        inferrer.phrase(subject)?;
        let record = inferrer.record.unwrap_or_default();
        Ok((export::Exporter::new(&inferrer.arena).derivation(record)?, inferrer.cut))
    }
}
