//! Decides whether a type has a term, by Dyckhoff's contraction-free sequent calculus.
//!
//! A sequent is a set of hypotheses and a goal. Each rule replaces it by smaller ones, so the search
//! ends, and it fails only if there is no proof. A hypothesis is replaced according to its shape:
//!
//! ```text
//! a * b            a and b
//! a * b -> r       a -> b -> r
//! a + b -> r       a -> r and b -> r
//! a -> r           r, once a is known
//! a + b            a in one case, and b in the other
//! (c -> d) -> r    r, if c -> d can be proved with the help of d -> r
//! ```

use rustc_hash::FxHashSet;

use super::terms::{
    Abstraction, absurd, call, constant, inject, lambda, match_sum, numbered_binder, pair, project,
    variable,
};
use crate::language::limits::Stop;
use crate::language::term::TypeOperator::{Function, Product, Sum};
use crate::language::term::{Binder, PersistentMap, Side, Term, TypeIndex, TypeNode};
use crate::language::types::constraints::Store;

/// Going through this many hypotheses counts as one step.
const HYPOTHESES_PER_STEP: u64 = 16;

/// A type, and a term that has it.
struct Hypothesis {
    ty: TypeIndex,
    proof: Term,
}

#[derive(Clone, Default)]
struct Hypotheses {
    /// The proof of each type that has been assumed, or follows at once. None is assumed twice.
    known: PersistentMap<TypeIndex, Term>,
    /// The known types that are not used up yet: sums, and functions that lack an argument.
    open: Vec<TypeIndex>,
}

impl Hypotheses {
    /// The same hypotheses, with `ty` used up.
    fn closing(&self, ty: TypeIndex) -> Hypotheses {
        let open = self.open.iter().copied().filter(|&other| other != ty).collect();
        Hypotheses { known: self.known.clone(), open }
    }
}

struct Prover<'s, 'a> {
    store: &'s mut Store<'a>,
    /// How many variables have been made.
    variables: usize,
    /// The sequents that have no proof. Each is its known types, sorted, and then its goal.
    refuted: FxHashSet<Vec<TypeIndex>>,
}

/// A term of the type `goal`, if there is one.
pub fn prove(goal: TypeIndex, store: &mut Store) -> Result<Option<Term>, Stop> {
    let mut prover = Prover { store, variables: 0, refuted: FxHashSet::default() };
    prover.prove(&Hypotheses::default(), goal)
}

impl Prover<'_, '_> {
    fn prove(&mut self, context: &Hypotheses, goal: TypeIndex) -> Result<Option<Term>, Stop> {
        let budget = self.store.budget;
        budget.take_steps(1 + context.known.len() as u64 / HYPOTHESES_PER_STEP)?;
        if let Some(proof) = self.immediate_proof(context, goal) {
            return Ok(Some(proof));
        }
        if let Some(impossible) = context.known.get(&self.store.add(TypeNode::Empty)) {
            return Ok(Some(absurd(impossible.clone())));
        }
        let mut sequent: Vec<TypeIndex> = context.known.keys().copied().collect();
        sequent.sort_unstable();
        sequent.push(goal);
        if self.refuted.contains(&sequent) {
            return Ok(None);
        }
        let proof = budget.descend(|| self.by_rule(context, goal))?;
        if proof.is_none() {
            self.refuted.insert(sequent);
        }
        Ok(proof)
    }

    /// A hypothesis or a constant of the type `ty`.
    fn immediate_proof(&self, context: &Hypotheses, ty: TypeIndex) -> Option<Term> {
        match context.known.get(&ty) {
            Some(proof) => Some(proof.clone()),
            None => constant(self.store.node(ty)),
        }
    }

    fn by_rule(&mut self, context: &Hypotheses, goal: TypeIndex) -> Result<Option<Term>, Stop> {
        // The first three rules lose no proof, so nothing else is tried if one of them fails.
        if let TypeNode::Binary(Function, a, b) = *self.store.node(goal) {
            let function = self.prove_assuming(context, a, b)?;
            return Ok(function.map(|function| lambda(function.parameter, function.body)));
        }
        if let TypeNode::Binary(Product, a, b) = *self.store.node(goal) {
            let Some(first) = self.prove(context, a)? else { return Ok(None) };
            let Some(second) = self.prove(context, b)? else { return Ok(None) };
            return Ok(Some(pair(first, second)));
        }
        for &ty in &context.open {
            if let TypeNode::Binary(Sum, a, b) = *self.store.node(ty) {
                return self.by_cases(&context.closing(ty), &context.known[&ty], [a, b], goal);
            }
        }

        // The other two can be a wrong choice, so each possibility is tried.
        if let TypeNode::Binary(Sum, a, b) = *self.store.node(goal) {
            for (side, half) in [(Side::Left, a), (Side::Right, b)] {
                if let Some(proof) = self.prove(context, half)? {
                    return Ok(Some(inject(side, proof)));
                }
            }
        }
        for &ty in &context.open {
            if let Some(result) = self.call_higher_order(context, ty)? {
                let context = self.assume(&context.closing(ty), result)?;
                return self.prove(&context, goal);
            }
        }
        Ok(None)
    }

    /// A proof of `goal` from a new variable of the type `assumed`.
    fn prove_assuming(
        &mut self,
        context: &Hypotheses,
        assumed: TypeIndex,
        goal: TypeIndex,
    ) -> Result<Option<Abstraction>, Stop> {
        let parameter = self.new_binder(assumed);
        let inner =
            self.assume(context, Hypothesis { ty: assumed, proof: variable(&parameter) })?;
        let body = self.prove(&inner, goal)?;
        Ok(body.map(|body| Abstraction { parameter, body }))
    }

    /// Proves `goal` by a `match` on `sum`, whose type is `a + b`. An arm that does not use its
    /// variable is a proof by itself.
    fn by_cases(
        &mut self,
        context: &Hypotheses,
        sum: &Term,
        [a, b]: [TypeIndex; 2],
        goal: TypeIndex,
    ) -> Result<Option<Term>, Stop> {
        let Some(left) = self.prove_assuming(context, a, goal)? else { return Ok(None) };
        if !left.uses_parameter() {
            return Ok(Some(left.body));
        }
        let Some(right) = self.prove_assuming(context, b, goal)? else { return Ok(None) };
        if !right.uses_parameter() {
            return Ok(Some(right.body));
        }
        Ok(Some(match_sum(sum.clone(), left, right)))
    }

    /// If the hypothesis `ty` is `(c -> d) -> result`, tries to find it an argument and call it.
    fn call_higher_order(
        &mut self,
        context: &Hypotheses,
        ty: TypeIndex,
    ) -> Result<Option<Hypothesis>, Stop> {
        let TypeNode::Binary(Function, wanted, result) = *self.store.node(ty) else {
            return Ok(None);
        };
        let TypeNode::Binary(Function, c, d) = *self.store.node(wanted) else { return Ok(None) };
        let function = &context.known[&ty];
        // While the argument is sought, the function is weakened to `d -> result`, so that the
        // search ends. Its proof is `lambda y. function (lambda unused. y)`.
        let y = self.new_binder(d);
        let always_y = lambda(self.new_binder(c), variable(&y));
        let weaker = Hypothesis {
            ty: self.store.binary(Function, d, result),
            proof: lambda(y, call(function, always_y)),
        };
        let inner = self.assume(&context.closing(ty), weaker)?;
        let Some(argument) = self.prove(&inner, wanted)? else { return Ok(None) };
        Ok(Some(Hypothesis { ty: result, proof: call(function, argument) }))
    }

    /// `context` with one more hypothesis, and with all that follows without a choice.
    fn assume(&mut self, context: &Hypotheses, first: Hypothesis) -> Result<Hypotheses, Stop> {
        let mut context = context.clone();
        let mut pending = vec![first];
        while let Some(Hypothesis { ty, proof }) = pending.pop() {
            self.store.budget.tick()?;
            if !context.known.contains_key(&ty) {
                match self.take_apart(ty, &proof) {
                    // They are pushed in reverse, so that the first is assumed first.
                    Some(parts) => pending.extend(parts.into_iter().rev()),
                    None => context.open.push(ty),
                }
                context.known.insert(ty, proof);
            }
            self.call_open_functions(&mut context, &mut pending);
        }
        Ok(context)
    }

    /// Calls each open function whose argument is at hand, and adds its result to `results`.
    fn call_open_functions(&self, context: &mut Hypotheses, results: &mut Vec<Hypothesis>) {
        for ty in std::mem::take(&mut context.open) {
            if let TypeNode::Binary(Function, a, b) = *self.store.node(ty)
                && let Some(argument) = self.immediate_proof(context, a)
            {
                results.push(Hypothesis { ty: b, proof: call(&context.known[&ty], argument) });
            } else {
                context.open.push(ty);
            }
        }
    }

    /// Smaller hypotheses that say the same as `ty`, or `None` if it has to stay open.
    fn take_apart(&mut self, ty: TypeIndex, proof: &Term) -> Option<Vec<Hypothesis>> {
        let TypeNode::Binary(operator, a, b) = *self.store.node(ty) else {
            return Some(Vec::new());
        };
        match operator {
            Product => Some(vec![
                Hypothesis { ty: a, proof: project(Side::Left, proof) },
                Hypothesis { ty: b, proof: project(Side::Right, proof) },
            ]),
            Function => self.take_argument_apart(proof, a, b),
            Sum => None,
        }
    }

    /// The same for a `function` from `argument` to `result`.
    fn take_argument_apart(
        &mut self,
        function: &Term,
        argument: TypeIndex,
        result: TypeIndex,
    ) -> Option<Vec<Hypothesis>> {
        let TypeNode::Binary(operator, a, b) = *self.store.node(argument) else { return None };
        match operator {
            // `lambda x, y. function (x, y)`
            Product => {
                let x = self.new_binder(a);
                let y = self.new_binder(b);
                let body = call(function, pair(variable(&x), variable(&y)));
                let rest = self.store.binary(Function, b, result);
                let ty = self.store.binary(Function, a, rest);
                Some(vec![Hypothesis { ty, proof: lambda(x, lambda(y, body)) }])
            }
            // `lambda x. function ($1 x)` and `lambda x. function ($2 x)`
            Sum => {
                let mut halves = Vec::new();
                for (side, half) in [(Side::Left, a), (Side::Right, b)] {
                    let x = self.new_binder(half);
                    let body = call(function, inject(side, variable(&x)));
                    let ty = self.store.binary(Function, half, result);
                    halves.push(Hypothesis { ty, proof: lambda(x, body) });
                }
                Some(halves)
            }
            Function => None,
        }
    }

    fn new_binder(&mut self, ty: TypeIndex) -> Binder {
        self.variables += 1;
        numbered_binder(self.variables, self.store.node(ty))
    }
}
