//! The walk over a phrase: scopes, generalisation, annotations and the record of rule uses.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::error::MismatchSide;
use super::export::Exporter;
use super::unify::{Arena, Clash, LetDepth};
use super::{Demand, Discipline, Generality, Mismatch, TypeError, TypeScope};
use crate::language::limits::{Budget, Stop};
use crate::language::syntax::Subject;
use crate::language::term::{
    Annotation, Binder, Kind, Name, Scopes, Span, Term, Type, TypeIndex, TypeNode,
};

mod blame;
mod constructs;
mod record;

pub use record::{Premise, Record};

/// The type parts that any phrase may make, and those that each node of it adds to that. Only a
/// type that grows exponentially needs more.
const BASE_CELLS: usize = 1_000_000;
const CELLS_PER_NODE: usize = 30;
const MAX_CELLS: usize = 20_000_000;
/// The level inside a definition or a link of the outermost chain, where `'a` belongs.
const LINK_LEVEL: LetDepth = 2;
/// The level of the unknowns that come from outside the phrase, and are never generalised.
const OUTERMOST_LEVEL: LetDepth = LINK_LEVEL - 1;

type Inferred<T = TypeIndex> = Result<T, TypeError>;
#[derive(Clone)]
pub struct LocalType {
    pub ty: TypeIndex,
    pub general: Rc<[TypeIndex]>,
}

/// A type, and the place that has it or asks for it.
#[derive(Clone, Copy)]
pub struct Placed {
    pub ty: TypeIndex,
    pub span: Span,
}

pub struct Inferrer<'a> {
    pub arena: Arena<'a>,
    definitions: &'a TypeScope,
    locals: Scopes<LocalType>,
    level: LetDepth,
    /// The unknowns that annotations have named in the current link.
    named: FxHashMap<Name, TypeIndex>,
    /// The unknowns of the given context, and those that definitions share.
    given: FxHashMap<Name, TypeIndex>,
    shared: FxHashMap<Name, TypeIndex>,
    /// The operands of each `=` that takes integers or booleans, checked at the end.
    compared: Vec<Placed>,
    /// The position and type of each outermost `let` macro that leaves one of those open.
    pub undecided_links: Vec<(usize, TypeIndex)>,
    pub record: Option<Record>,
    /// For each rule use that is being recorded, how many locals were in scope at its start.
    open_scopes: Vec<usize>,
    pub cut: Option<Stop>,
    /// The type of each subterm and binder, if that is wanted.
    pub parts: Option<Vec<Placed>>,
}

impl<'a> Inferrer<'a> {
    pub fn new(definitions: &'a TypeScope, term: &Term, budget: &'a Budget) -> Result<Self, Stop> {
        let max_cells = (BASE_CELLS
            + CELLS_PER_NODE.saturating_mul(term.size()) / BASE_CELLS * BASE_CELLS)
            .min(MAX_CELLS);
        let mut arena = Arena::new(max_cells, budget);
        let mut given = FxHashMap::default();
        for ty in definitions.given_types() {
            arena.import(ty, &mut given, OUTERMOST_LEVEL, Span::NOWHERE)?;
        }
        Ok(Inferrer {
            arena,
            definitions,
            locals: Scopes::default(),
            level: LINK_LEVEL,
            named: given.clone(),
            given,
            shared: FxHashMap::default(),
            compared: Vec::new(),
            undecided_links: Vec::new(),
            record: None,
            open_scopes: Vec::new(),
            cut: None,
            parts: None,
        })
    }

    pub fn exporter(&self) -> Exporter<'_> {
        Exporter::new(&self.arena).keeping(&self.given)
    }

    /// The definitions that share their unknowns, each with its type as it is now.
    pub fn shared_definitions(&mut self) -> Result<Vec<(Name, TypeIndex)>, Stop> {
        let mut definitions = Vec::new();
        for name in self.definitions.names_that_are(Generality::Shared) {
            let Some(ty) = self.definitions.get(name) else { continue };
            let ty = self.arena.import(ty, &mut self.shared, OUTERMOST_LEVEL, Span::NOWHERE)?;
            definitions.push((name.clone(), ty));
        }
        Ok(definitions)
    }

    pub fn phrase(&mut self, subject: Subject) -> Inferred {
        let mut recorded_links = 0;
        let mut body = subject.term();
        // Each link of an expression has its own `'a`. A definition has one for all that is in it.
        while let (Kind::Let(binder, value, rest), Subject::Expression(_)) = (body.kind(), subject)
        {
            if self.open(body)? {
                recorded_links += 1;
            }
            self.level = OUTERMOST_LEVEL;
            self.let_binding(binder, value)?;
            self.named.clone_from(&self.given);
            body = rest;
        }
        self.level = LINK_LEVEL;
        for index in 0.. {
            let Some((binder, value, rest)) = self.as_let_macro(body) else { break };
            let earlier = self.compared.len();
            let ty = self.macro_binding(binder, value)?;
            // An earlier link's type can decide it too, and that is more general when kept alone.
            let may_be_decided = |operand: &Placed| match self.arena.node(operand.ty) {
                Some(node) => *node == TypeNode::Bool && value.free_variables().len() > 0,
                None => true,
            };
            if self.compared[earlier..].iter().any(may_be_decided) {
                self.undecided_links.push((index, ty));
            }
            body = rest;
        }
        let found = self.infer_annotated(body, subject.annotation())?;
        for _ in 0..recorded_links {
            self.close(found.ty);
        }
        self.settle_comparisons()?;
        Ok(found.ty)
    }

    fn infer(&mut self, term: &Term) -> Inferred<Placed> {
        let is_recorded = self.open(term)?;
        if let Some(missing) = self.definitions.missing_annotation(term) {
            return Err(TypeError::Unannotated(missing));
        }
        let ty = self.arena.budget.descend(|| match term.as_plain_letrec() {
            // The macro's self-application has no type, but what it stands for does.
            Some((name, function)) => self.fix(name, function, term.span()),
            _ => self.construct(term),
        })?;
        if is_recorded {
            self.close(ty);
        }
        let placed = Placed { ty, span: term.span() };
        if let Some(parts) = &mut self.parts {
            parts.push(placed);
        }
        Ok(placed)
    }

    fn bind(&mut self, binder: &Binder, ty: TypeIndex, general: Rc<[TypeIndex]>) {
        if let Some(parts) = &mut self.parts {
            parts.push(Placed { ty, span: binder.span() });
        }
        self.locals.bind(binder.name(), LocalType { ty, general });
    }

    /// Infers `body` with each binder at its type.
    fn infer_under(
        &mut self,
        binders: &[Binder],
        types: &[TypeIndex],
        body: &Term,
    ) -> Inferred<Placed> {
        let scope = self.locals.len();
        for (binder, &ty) in binders.iter().zip(types).rev() {
            self.bind(binder, ty, Rc::default());
        }
        let body = self.infer(body)?;
        self.locals.truncate(scope);
        Ok(body)
    }

    fn let_binding(&mut self, binder: &Binder, value: &Term) -> Inferred<()> {
        self.level += 1;
        let found = self.infer_annotated(value, binder.annotation())?;
        self.level -= 1;
        let mut general = Vec::new();
        if self.definitions.discipline() == Discipline::Poly {
            self.arena.generalise(found.ty, self.level, &mut general)?;
        }
        self.bind(binder, found.ty, general.into());
        Ok(())
    }

    /// A `let` macro is read in the order it was written, so that errors point at the use. A
    /// derivation has to show the application that it is.
    fn as_let_macro<'t>(&self, term: &'t Term) -> Option<(&'t Binder, &'t Term, &'t Term)> {
        term.kind()
            .as_applied_lambda()
            .filter(|(binder, ..)| binder.is_from_let() && self.record.is_none())
    }

    /// Binds a `let` macro's name, which as a parameter is not generalised.
    fn macro_binding(&mut self, binder: &Binder, value: &Term) -> Inferred {
        let found = self.infer_annotated(value, binder.annotation())?;
        self.bind(binder, found.ty, Rc::default());
        Ok(found.ty)
    }

    fn variable(&mut self, term: &Term, name: &Name) -> Inferred {
        if let Some(local) = self.locals.get(name) {
            return Ok(self.arena.instantiate(local.ty, self.level, &mut FxHashMap::default())?);
        }
        let (ty, generality) = self.definitions.look_up(name, term.span())?;
        let (variables, level) = match generality {
            Generality::General => (&mut FxHashMap::default(), self.level),
            Generality::Shared => (&mut self.shared, OUTERMOST_LEVEL),
            Generality::Given => (&mut self.given, OUTERMOST_LEVEL),
        };
        Ok(self.arena.import(ty, variables, level, term.span())?)
    }

    fn fix(&mut self, binder: &Binder, body: &Term, span: Span) -> Inferred {
        let ty = self.binder_type(binder)?;
        let found = self.infer_under(std::slice::from_ref(binder), &[ty], body)?;
        match binder.annotation() {
            Some(annotation) => {
                self.expect(found, Placed { ty, span: annotation.span }, Demand::Annotation)?;
            }
            None => {
                let first_use = self.arena.origin(ty);
                let span = if first_use == Span::NOWHERE { span } else { first_use };
                self.expect(found, Placed { ty, span }, Demand::Recursion)?;
            }
        }
        Ok(ty)
    }

    fn unknown(&mut self) -> Result<TypeIndex, Stop> {
        self.arena.unknown(self.level)
    }

    fn written(&mut self, ty: &Type, span: Span) -> Result<TypeIndex, Stop> {
        self.arena.import(ty, &mut self.named, LINK_LEVEL, span)
    }

    fn binder_type(&mut self, binder: &Binder) -> Result<TypeIndex, Stop> {
        match binder.annotation() {
            Some(annotation) => self.written(&annotation.ty, annotation.span),
            None => self.unknown(),
        }
    }

    fn infer_annotated(
        &mut self,
        term: &Term,
        annotation: Option<&Annotation>,
    ) -> Inferred<Placed> {
        let Some(annotation) = annotation else { return self.infer(term) };
        let found =
            self.infer(term).map_err(|error| blame::by_annotation(error, term, annotation))?;
        let expected =
            Placed { ty: self.written(&annotation.ty, annotation.span)?, span: annotation.span };
        self.expect(found, expected, Demand::Annotation)?;
        Ok(found)
    }

    fn expect(&mut self, found: Placed, expected: Placed, demand: Demand) -> Inferred<()> {
        let (parts, is_circular) = match self.arena.unify(found.ty, expected.ty) {
            Ok(()) => return Ok(()),
            Err(Clash::Stopped(stop)) => return Err(stop.into()),
            Err(Clash::Different(parts)) => (parts, false),
            Err(Clash::Circular(parts)) => (parts, true),
        };
        let mut exporter = self.exporter();
        let mut typed = |placed: Placed, part| {
            let origin = self.arena.origin(part);
            Ok::<_, Stop>(MismatchSide {
                span: placed.span,
                ty: exporter.export(placed.ty)?,
                part: exporter.export(part)?,
                origin,
            })
        };
        let found = typed(found, parts[0])?;
        let expected = typed(expected, parts[1])?;
        Err(TypeError::Mismatch(Box::new(Mismatch { found, expected, demand, is_circular })))
    }

    /// A comparison that nothing else decided is one of integers.
    fn settle_comparisons(&mut self) -> Inferred<()> {
        for operand in std::mem::take(&mut self.compared) {
            match self.arena.node(operand.ty) {
                Some(TypeNode::Int | TypeNode::Bool) => {}
                None => {
                    let int = self.arena.known(TypeNode::Int, operand.span)?;
                    self.expect(operand, Placed { ty: int, ..operand }, Demand::Construct)?;
                }
                Some(_) => {
                    let ty = self.exporter().export(operand.ty)?;
                    return Err(TypeError::NoEquality { span: operand.span, ty });
                }
            }
        }
        Ok(())
    }
}
