//! Dyckhoff's contraction-free sequent calculus, with proof terms. Every rule makes the sequent
//! smaller, so the search ends, and it fails only where there is no proof.

use rustc_hash::FxHashSet;

use super::{constant, node_of, variable};
use crate::language::limits::Stop;
use crate::language::term::TypeOperator::{Function, Product, Sum};
use crate::language::term::{
    Binder, Constructor, Kind, PersistentMap, Side, Term, TypeIndex, TypeNode, UnaryOp,
};
use crate::language::types::constraints::Store;

/// What is assumed, each with the term that proves it.
#[derive(Clone, Default)]
struct Hypotheses {
    /// Everything that has been assumed or follows at once. What is here is not assumed again.
    known: PersistentMap<TypeIndex, Term>,
    /// Those that are not taken apart yet: sums, and functions whose argument is not at hand.
    open: Vec<TypeIndex>,
}

struct Prover<'s, 'a> {
    store: &'s mut Store<'a>,
    variables: usize,
    /// Sequents that have no proof: the known types in order, and then the goal.
    refuted: FxHashSet<Vec<TypeIndex>>,
}

type Witness = Result<Option<Term>, Stop>;

pub fn prove(goal: TypeIndex, store: &mut Store) -> Witness {
    Prover { store, variables: 0, refuted: FxHashSet::default() }
        .prove(&Hypotheses::default(), goal)
}

fn call(function: &Term, argument: Term) -> Term {
    node_of(Kind::App(function.clone(), argument))
}

fn lambda(parameter: Binder, body: Term) -> Term {
    node_of(Kind::Lambda(parameter, body))
}

fn unary(op: UnaryOp, operand: &Term) -> Term {
    node_of(Kind::Unary(op, operand.clone()))
}

fn pair(first: Term, second: Term) -> Term {
    node_of(Kind::Build(Constructor::LazyPair, first, second))
}

impl Prover<'_, '_> {
    fn variable(&mut self, ty: TypeIndex) -> (Binder, Term) {
        self.variables += 1;
        variable(self.variables, self.store.node(ty))
    }

    fn at_hand(&self, context: &Hypotheses, ty: TypeIndex) -> Option<Term> {
        context.known.get(&ty).cloned().or_else(|| constant(self.store.node(ty)))
    }

    /// `context` with `proof` of `ty`, and with all that follows without a choice.
    fn assume(
        &mut self,
        context: &Hypotheses,
        ty: TypeIndex,
        proof: Term,
    ) -> Result<Hypotheses, Stop> {
        let (mut context, mut new) = (context.clone(), vec![(ty, proof)]);
        while let Some((ty, proof)) = new.pop() {
            self.store.budget.tick()?;
            if !context.known.contains_key(&ty) {
                context.known.insert(ty, proof.clone());
                if !self.take_apart(ty, &proof, &mut new) {
                    context.open.push(ty);
                }
            }
            // A function whose argument is at hand gives its result.
            for ty in std::mem::take(&mut context.open) {
                match *self.store.node(ty) {
                    TypeNode::Binary(Function, a, b)
                        if let Some(argument) = self.at_hand(&context, a) =>
                    {
                        new.push((b, call(&context.known[&ty], argument)))
                    }
                    _ => context.open.push(ty),
                }
            }
        }
        Ok(context)
    }

    /// Adds to `new` what says the same as `ty` in smaller parts, unless `ty` has to stay open.
    fn take_apart(
        &mut self,
        ty: TypeIndex,
        proof: &Term,
        new: &mut Vec<(TypeIndex, Term)>,
    ) -> bool {
        match *self.store.node(ty) {
            TypeNode::Binary(Product, a, b) => {
                new.extend(
                    [(b, Side::Right), (a, Side::Left)]
                        .map(|(part, side)| (part, unary(UnaryOp::Project(side), proof))),
                );
            }
            TypeNode::Binary(Sum, ..) => return false,
            TypeNode::Binary(Function, argument, result) => match *self.store.node(argument) {
                // From `a * b -> c`, `a -> b -> c`.
                TypeNode::Binary(Product, a, b) => {
                    let ((x, first), (y, second)) = (self.variable(a), self.variable(b));
                    let rest = self.store.binary(Function, b, result);
                    let curried = lambda(x, lambda(y, call(proof, pair(first, second))));
                    new.push((self.store.binary(Function, a, rest), curried));
                }
                // From `a + b -> c`, both `a -> c` and `b -> c`.
                TypeNode::Binary(Sum, a, b) => {
                    for (half, side) in [(b, Side::Right), (a, Side::Left)] {
                        let (x, payload) = self.variable(half);
                        let case = lambda(x, call(proof, unary(UnaryOp::Inject(side), &payload)));
                        new.push((self.store.binary(Function, half, result), case));
                    }
                }
                _ => return false,
            },
            _ => {}
        }
        true
    }

    fn prove(&mut self, context: &Hypotheses, goal: TypeIndex) -> Witness {
        let (budget, empty) = (self.store.budget, self.store.add(TypeNode::Empty));
        budget.take_steps(1 + context.known.len() as u64 / 16)?;
        let absurd = || context.known.get(&empty).map(|nothing| unary(UnaryOp::Absurd, nothing));
        if let Some(proof) = self.at_hand(context, goal).or_else(absurd) {
            return Ok(Some(proof));
        }
        let mut sequent: Vec<TypeIndex> = context.known.keys().copied().collect();
        sequent.sort_unstable();
        sequent.push(goal);
        if self.refuted.contains(&sequent) {
            return Ok(None);
        }
        let proof = budget.descend(|| self.by_rule(context, goal))?;
        self.refuted.extend(proof.is_none().then_some(sequent));
        Ok(proof)
    }

    fn by_rule(&mut self, context: &Hypotheses, goal: TypeIndex) -> Witness {
        match *self.store.node(goal) {
            TypeNode::Binary(Function, a, b) => {
                let (x, body) = self.under(context, a, b)?;
                return Ok(body.map(|body| lambda(x, body)));
            }
            TypeNode::Binary(Product, a, b) => {
                let Some(first) = self.prove(context, a)? else { return Ok(None) };
                return Ok(self.prove(context, b)?.map(|second| pair(first, second)));
            }
            _ => {}
        }
        let without = |ty| Hypotheses {
            open: context.open.iter().copied().filter(|&other| other != ty).collect(),
            known: context.known.clone(),
        };
        for &ty in &context.open {
            if let TypeNode::Binary(Sum, a, b) = *self.store.node(ty) {
                return self.by_cases(&without(ty), &context.known[&ty], [a, b], goal);
            }
        }
        // Only the rules from here on can be a wrong choice.
        if let TypeNode::Binary(Sum, a, b) = *self.store.node(goal) {
            for (half, side) in [(a, Side::Left), (b, Side::Right)] {
                if let Some(proof) = self.prove(context, half)? {
                    return Ok(Some(unary(UnaryOp::Inject(side), &proof)));
                }
            }
        }
        for &ty in &context.open {
            let TypeNode::Binary(Function, argument, result) = *self.store.node(ty) else {
                continue;
            };
            let TypeNode::Binary(Function, c, d) = *self.store.node(argument) else { continue };
            // To use `(c -> d) -> result`, prove `c -> d` with the weaker `d -> result` in its place.
            let (function, rest) = (&context.known[&ty], without(ty));
            let ((y, given), (unused, _)) = (self.variable(d), self.variable(c));
            let weaker = self.store.binary(Function, d, result);
            let inner =
                self.assume(&rest, weaker, lambda(y, call(function, lambda(unused, given))))?;
            if let Some(argument) = self.prove(&inner, argument)? {
                let rest = self.assume(&rest, result, call(function, argument))?;
                return self.prove(&rest, goal);
            }
        }
        Ok(None)
    }

    /// A proof of `goal` from a new variable of type `assumed`.
    fn under(
        &mut self,
        context: &Hypotheses,
        assumed: TypeIndex,
        goal: TypeIndex,
    ) -> Result<(Binder, Option<Term>), Stop> {
        let (x, used) = self.variable(assumed);
        let inner = self.assume(context, assumed, used)?;
        Ok((x, self.prove(&inner, goal)?))
    }

    /// An arm that does not use its variable is a proof by itself.
    fn by_cases(
        &mut self,
        context: &Hypotheses,
        sum: &Term,
        [a, b]: [TypeIndex; 2],
        goal: TypeIndex,
    ) -> Witness {
        let (left, on_left) = match self.under(context, a, goal)? {
            (x, Some(arm)) if arm.free_variables().contains(x.name()) => (x, arm),
            (_, other) => return Ok(other),
        };
        Ok(match self.under(context, b, goal)? {
            (right, Some(on_right)) if on_right.free_variables().contains(right.name()) => {
                Some(node_of(Kind::MatchSum { sum: sum.clone(), left, on_left, right, on_right }))
            }
            (_, other) => other,
        })
    }
}
