//! Inference as the course teaches it: first gather constraints, then unify them. It is written
//! apart from `infer/`, which is built for speed and for error messages, and a property holds the
//! two to the same types.

mod rules;
mod solve;
mod store;

use rustc_hash::FxHashMap;

pub use rules::{Bound, Conclusion, Constraint, Premises, apply};
pub use solve::{Action, Solver};
pub use store::{Solution, Store};

use super::export::variable_name;
use super::{Generality, TypeError, TypeScope, Typing};
use crate::language::limits::{Budget, Stop};
use crate::language::outcome::Derivation;
use crate::language::syntax::{Assumption, Subject};
use crate::language::term::{Kind, Name, Scopes, Span, Term, Type, TypeIndex, TypeNode};

/// A step lists the constraints that it leaves, if there are at most this many.
const REMAINING_LISTED: usize = 12;
/// The parts that all the types on one worksheet may have.
const MAX_PARTS: usize = 4_000_000;

/// All that a student would write down.
pub struct Worksheet {
    pub derivation: Typing,
    /// The type before solving, unless gathering failed.
    pub ty: Option<Type>,
    pub constraints: Vec<Gathered>,
    pub steps: Vec<Unification>,
    pub result: Result<Type, Unsolved>,
}

pub struct Gathered {
    pub sides: [Type; 2],
    /// The position in the derivation of the rule use that adds it.
    pub origin: usize,
}

pub struct Unification {
    pub sides: [Type; 2],
    pub action: Action,
    pub remaining: Option<Vec<[Type; 2]>>,
}

pub enum Unsolved {
    /// The last step failed.
    Failed,
    Error(TypeError),
}

struct Gatherer<'a> {
    store: Store<'a>,
    scope: &'a TypeScope,
    locals: Scopes<TypeIndex>,
    /// The variables of annotations, of the given context, and of earlier definitions.
    named: FxHashMap<Name, TypeIndex>,
    given: FxHashMap<Name, TypeIndex>,
    shared: FxHashMap<Name, TypeIndex>,
    /// The next link of the outermost chain, where the names in annotations start afresh.
    next_link: Option<Term>,
    derivation: Derivation<Vec<Assumption>, TypeIndex>,
    constraints: Vec<(Constraint, usize)>,
    compared: Vec<(TypeIndex, Span)>,
    parts_used: usize,
}

impl TypeScope {
    pub fn worksheet(&self, subject: Subject, budget: &Budget) -> Result<Worksheet, Stop> {
        let term = subject.term().with_letrec_as_fix(budget)?;
        let next_link = match subject {
            Subject::Expression(_) => Some(term.clone()),
            Subject::Definition(_) => None,
        };
        let mut gatherer = Gatherer {
            store: Store::new(budget),
            scope: self,
            locals: Scopes::default(),
            named: FxHashMap::default(),
            given: FxHashMap::default(),
            shared: FxHashMap::default(),
            next_link,
            derivation: Derivation::default(),
            constraints: Vec::new(),
            compared: Vec::new(),
            parts_used: 0,
        };
        for ty in self.given_types() {
            import(&mut gatherer.store, ty, &mut gatherer.given);
        }
        gatherer.named = gatherer.given.clone();
        let mut gathered = gatherer.premise(&term, &[]);
        if let (Ok(ty), Some(annotation)) = (&mut gathered, subject.annotation()) {
            let written = gatherer.annotated_type(&annotation.ty);
            gatherer.constraints.push(([written, std::mem::replace(ty, written)], 0));
        }
        gatherer.finish(gathered)
    }
}

/// Copies `ty` in. A variable keeps its name where that is free.
fn import(store: &mut Store, ty: &Type, variables: &mut FxHashMap<Name, TypeIndex>) -> TypeIndex {
    store.import(ty, |store, name| {
        let new = || store.unknown_named(name.clone()).unwrap_or_else(|| store.fresh());
        Some(*variables.entry(name.clone()).or_insert_with(new))
    })
}

impl<'a> Premises<'a> for Gatherer<'a> {
    type Error = TypeError;

    fn store(&mut self) -> &mut Store<'a> {
        &mut self.store
    }

    fn premise(&mut self, term: &Term, bound: &[Bound]) -> Result<TypeIndex, TypeError> {
        let outer = self.locals.len();
        for bound in bound.iter().rev() {
            self.locals.bind(bound.binder.name(), bound.ty);
        }
        if self.next_link.take_if(|link| link.id() == term.id()).is_some() {
            self.named = self.given.clone();
            if let Kind::Let(_, _, rest) = term.kind() {
                self.next_link = Some(rest.clone());
            }
        }
        let origin = self.derivation.inferences.len();
        let budget = self.store.budget;
        let context = self.context(term, bound)?;
        self.derivation.open(context, term, budget)?;
        let conclusion = budget.descend(|| apply(term, self))?;
        self.constraints.extend(conclusion.constraints.iter().map(|&sides| (sides, origin)));
        if let Some(ty) = conclusion.compared {
            self.compared.push((ty, term.span()));
        }
        self.derivation.close(conclusion.ty);
        self.locals.truncate(outer);
        Ok(conclusion.ty)
    }

    fn variable(&mut self, term: &Term, name: &Name) -> Result<TypeIndex, TypeError> {
        if let Some(&local) = self.locals.get(name) {
            return Ok(local);
        }
        let (ty, generality) = self.scope.look_up(name, term.span())?;
        Ok(match generality {
            Generality::General => {
                let mut fresh = FxHashMap::default();
                self.store.import(ty, |store, name| {
                    Some(*fresh.entry(name.clone()).or_insert_with(|| store.fresh()))
                })
            }
            Generality::Shared => import(&mut self.store, ty, &mut self.shared),
            Generality::Given => import(&mut self.store, ty, &mut self.given),
        })
    }

    fn annotated_type(&mut self, ty: &Type) -> TypeIndex {
        import(&mut self.store, ty, &mut self.named)
    }
}

impl Gatherer<'_> {
    /// What a rule use adds to the context. The first has all that comes from outside.
    fn context(&mut self, term: &Term, bound: &[Bound]) -> Result<Vec<Assumption>, Stop> {
        let plain = |name: &Name, ty| Assumption { name: name.clone(), quantified: Vec::new(), ty };
        let mut context = Vec::new();
        for Bound { binder, ty, .. } in bound {
            context.push(plain(binder.name(), self.export(*ty)?));
        }
        let outer = if self.derivation.inferences.is_empty() {
            self.scope.context_of(term)
        } else {
            Vec::new()
        };
        for name in outer {
            match self.scope.look_up(&name, term.span()) {
                Ok((_, Generality::General)) => context.extend(self.scope.assumption(&name)),
                _ if let Ok(ty) = self.variable(term, &name) => {
                    context.push(plain(&name, self.export(ty)?));
                }
                _ => {}
            }
        }
        Ok(context)
    }

    fn spend(&mut self, parts: usize) -> Result<(), Stop> {
        self.parts_used += parts;
        if self.parts_used > MAX_PARTS { Err(Stop::TypeSize(MAX_PARTS)) } else { Ok(()) }
    }

    fn export(&mut self, ty: TypeIndex) -> Result<Type, Stop> {
        let ty = self.store.export(ty)?;
        self.spend(ty.nodes().len()).map(|()| ty)
    }

    fn export_sides(&mut self, [left, right]: Constraint) -> Result<[Type; 2], Stop> {
        Ok([self.export(left)?, self.export(right)?])
    }

    /// The constraints that are left, as they stand by now.
    fn export_waiting(&mut self, solver: &Solver) -> Result<Vec<[Type; 2]>, Stop> {
        let mut exported = Vec::new();
        for &sides in &solver.waiting {
            let current = solver.current(sides, &mut self.store)?;
            exported.push(self.export_sides(current)?);
        }
        Ok(exported)
    }

    fn finish(mut self, gathered: Result<TypeIndex, TypeError>) -> Result<Worksheet, Stop> {
        let derivation = std::mem::take(&mut self.derivation)
            .try_map(|context, ty| Ok((context, ty.map(|ty| self.export(ty)).transpose()?)))?;
        let mut constraints = Vec::new();
        let mut steps = Vec::new();
        let mut solver = Solver::default();
        for (sides, origin) in std::mem::take(&mut self.constraints) {
            constraints.push(Gathered { sides: self.export_sides(sides)?, origin });
            solver.waiting.push_back(sides);
        }
        let (ty, result) = match gathered {
            Ok(ty) => (Some(self.export(ty)?), self.solve(ty, solver, &mut steps)?),
            Err(TypeError::Stopped(stop)) => return Err(stop),
            Err(error) => (None, Err(Unsolved::Error(error))),
        };
        Ok(Worksheet { derivation, ty, constraints, steps, result })
    }

    fn solve(
        &mut self,
        ty: TypeIndex,
        mut solver: Solver,
        steps: &mut Vec<Unification>,
    ) -> Result<Result<Type, Unsolved>, Stop> {
        let limit = self.store.budget.limits.rule_uses();
        while let Some((sides, action)) = solver.step(&mut self.store)? {
            if steps.len() as u64 >= limit {
                return Err(Stop::RuleUses(limit));
            }
            let mut remaining = None;
            if solver.waiting.len() <= REMAINING_LISTED && !action.is_failure() {
                remaining = Some(self.export_waiting(&solver)?);
            }
            steps.push(Unification { sides: self.export_sides(sides)?, action, remaining });
            if action.is_failure() {
                return Ok(Err(Unsolved::Failed));
            }
        }
        // A comparison that nothing else decided is one of integers.
        for (compared, span) in std::mem::take(&mut self.compared) {
            let compared = self.store.resolve(compared, &solver.solution)?;
            let int = self.store.add(TypeNode::Int);
            if *self.store.node(compared) != TypeNode::Bool
                && !solver.admits([compared, int], &mut self.store)?
            {
                return Ok(Err(Unsolved::Error(TypeError::NoEquality {
                    span,
                    ty: self.export(compared)?,
                })));
            }
        }
        let solved = self.store.resolve(ty, &solver.solution)?;
        // An unknown that a given variable has become goes by that name, or by the first of several.
        let mut given: Vec<_> = self.given.iter().collect();
        given.sort_by_key(|(name, _)| name.as_str());
        let mut names = Solution::default();
        for (_, &variable) in given {
            let meaning = self.store.resolve(variable, &solver.solution)?;
            if self.store.is_unknown(meaning) {
                names.entry(meaning).or_insert(variable);
            }
        }
        names.retain(|unknown, variable| unknown != variable);
        let solved = self.store.resolve(solved, &names)?;
        with_usual_names(
            &self.store.export(solved)?,
            |name| self.given.contains_key(name),
            self.store.budget,
        )
        .map(Ok)
    }
}

/// `ty` as `type` prints it: its variables are `'a`, `'b`, … but for those that keep their names.
pub fn with_usual_names(
    ty: &Type,
    keeps: impl Fn(&Name) -> bool,
    budget: &Budget,
) -> Result<Type, Stop> {
    let mut store = Store::new(budget);
    let mut renamed = Store::new(budget);
    // Stored and read out again, it has each variable once, in the order of the text.
    let stored = store.import(ty, |_, _| None);
    let mut names = (0..).map(variable_name).filter(|name| !keeps(name));
    let ty = renamed.import(&store.export(stored)?, |renamed, name| {
        let name = if keeps(name) { name.clone() } else { names.next()? };
        Some(renamed.add(TypeNode::Var(name)))
    });
    renamed.export(ty)
}
