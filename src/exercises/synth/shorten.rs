//! Finds the shortest term of a type that is known to have one.
//!
//! `decide` finds some term quickly. This search then tries each smaller size from 1 up, and gives
//! up when that takes too long. A term either starts from a variable, which it calls, projects or
//! matches on, or it is built to suit the goal: a lambda, a pair, an injection or a constant.

use rustc_hash::FxHashMap;

use super::terms::{
    Abstraction, absurd, call, constant, inject, lambda, match_sum, numbered_binder, pair, project,
    variable,
};
use crate::language::limits::Stop;
use crate::language::term::TypeOperator::{Function, Product, Sum};
use crate::language::term::{Side, Term, TypeIndex, TypeNode};
use crate::language::types::constraints::Store;

/// The search gives up after this much effort. Trying one goal costs 1, or more in a large scope.
const MAX_EFFORT: usize = 150_000;
const VARIABLES_PER_EFFORT: usize = 16;
/// A larger term is out of the search's reach.
const MAX_SIZE: usize = 100;

struct SizeSearch<'s, 'a> {
    store: &'s Store<'a>,
    /// The variables in scope.
    scope: Vec<TypedTerm>,
    /// For a sequent, a size up to which it has no term. The key is the types in scope, sorted, and
    /// then the goal.
    too_small: FxHashMap<Vec<TypeIndex>, usize>,
    effort: usize,
}

#[derive(Clone)]
struct TypedTerm {
    term: Term,
    ty: TypeIndex,
}

/// The shortest term for one goal so far.
struct Shortest {
    term: Option<Term>,
    /// The largest size that would be an improvement.
    max_size: usize,
}

impl Shortest {
    fn consider(&mut self, term: Term) {
        if term.size() <= self.max_size {
            self.max_size = term.size() - 1;
            self.term = Some(term);
        }
    }

    /// How large one part of a better term can be, if its other parts have `others` nodes.
    fn room_beside(&self, others: usize) -> usize {
        self.max_size.saturating_sub(others)
    }
}

/// The shortest term for `goal`, if one is found that has fewer than `size` nodes.
pub fn shortest(goal: TypeIndex, size: usize, store: &Store) -> Result<Option<Term>, Stop> {
    let mut search =
        SizeSearch { store, scope: Vec::new(), too_small: FxHashMap::default(), effort: 0 };
    for max_size in 1..size.min(MAX_SIZE) {
        if let Some(term) = search.find(goal, max_size)? {
            return Ok(Some(term));
        }
    }
    Ok(None)
}

impl SizeSearch<'_, '_> {
    /// The shortest term for `goal` that has at most `max_size` nodes.
    fn find(&mut self, goal: TypeIndex, max_size: usize) -> Result<Option<Term>, Stop> {
        self.effort += 1 + self.scope.len() / VARIABLES_PER_EFFORT;
        if max_size == 0 || self.effort > MAX_EFFORT {
            return Ok(None);
        }
        let mut sequent: Vec<TypeIndex> = self.scope.iter().map(|bound| bound.ty).collect();
        sequent.sort_unstable();
        sequent.dedup();
        sequent.push(goal);
        if self.too_small.get(&sequent).is_some_and(|&size| size >= max_size) {
            return Ok(None);
        }
        let mut best = Shortest { term: None, max_size };
        self.store.budget.descend(|| {
            for start in self.scope.clone() {
                self.try_using(start, goal, &mut best)?;
            }
            self.try_building(goal, &mut best)
        })?;
        self.too_small.insert(sequent, best.max_size);
        Ok(best.term)
    }

    /// The same, with a new variable of the type `assumed` in scope.
    fn find_assuming(
        &mut self,
        assumed: TypeIndex,
        goal: TypeIndex,
        max_size: usize,
    ) -> Result<Option<Abstraction>, Stop> {
        let parameter = numbered_binder(self.scope.len(), self.store.node(assumed));
        self.scope.push(TypedTerm { term: variable(&parameter), ty: assumed });
        let body = self.find(goal, max_size)?;
        self.scope.pop();
        Ok(body.map(|body| Abstraction { parameter, body }))
    }

    /// Tries each way to build a value of the type `goal`.
    fn try_building(&mut self, goal: TypeIndex, best: &mut Shortest) -> Result<(), Stop> {
        let TypeNode::Binary(operator, a, b) = *self.store.node(goal) else {
            if let Some(value) = constant(self.store.node(goal)) {
                best.consider(value);
            }
            return Ok(());
        };
        match operator {
            Function => {
                if let Some(function) = self.find_assuming(a, b, best.room_beside(1))? {
                    best.consider(lambda(function.parameter, function.body));
                }
            }
            Product => {
                // The pair itself takes one node, and its second part at least one more.
                if let Some(first) = self.find(a, best.room_beside(2))?
                    && let Some(second) = self.find(b, best.room_beside(1 + first.size()))?
                {
                    best.consider(pair(first, second));
                }
            }
            Sum => {
                for (side, half) in [(Side::Left, a), (Side::Right, b)] {
                    if let Some(payload) = self.find(half, best.room_beside(1))? {
                        best.consider(inject(side, payload));
                    }
                }
            }
        }
        Ok(())
    }

    /// Tries each way to get from `start` to `goal` by calls, projections and a `match`.
    fn try_using(
        &mut self,
        start: TypedTerm,
        goal: TypeIndex,
        best: &mut Shortest,
    ) -> Result<(), Stop> {
        let TypedTerm { term, ty } = start;
        if ty == goal {
            best.consider(term);
            return Ok(());
        }
        if term.size() >= best.max_size || !self.may_lead_to(ty, goal) {
            return Ok(());
        }
        match *self.store.node(ty) {
            TypeNode::Empty => best.consider(absurd(term)),
            TypeNode::Binary(Function, a, b) => {
                if let Some(argument) = self.find(a, best.room_beside(1 + term.size()))? {
                    self.try_using(TypedTerm { term: call(&term, argument), ty: b }, goal, best)?;
                }
            }
            TypeNode::Binary(Product, a, b) => {
                for (side, ty) in [(Side::Left, a), (Side::Right, b)] {
                    self.try_using(TypedTerm { term: project(side, &term), ty }, goal, best)?;
                }
            }
            TypeNode::Binary(Sum, a, b) => self.try_matching(term, [a, b], goal, best)?,
            TypeNode::Int | TypeNode::Bool | TypeNode::Unit => {}
            TypeNode::List(_) | TypeNode::Var(_) => {}
        }
        Ok(())
    }

    /// Tries a `match` on `sum`, whose type is `a + b`.
    fn try_matching(
        &mut self,
        sum: Term,
        [a, b]: [TypeIndex; 2],
        goal: TypeIndex,
        best: &mut Shortest,
    ) -> Result<(), Stop> {
        // If an arm's type is in scope already, that arm alone would be a shorter term.
        if self.scope.iter().any(|bound| bound.ty == a || bound.ty == b) {
            return Ok(());
        }
        // The `match` itself takes one node, and its second arm at least one more.
        let room = best.room_beside(2 + sum.size());
        let Some(left) = self.find_assuming(a, goal, room)? else { return Ok(()) };
        let room = best.room_beside(1 + sum.size() + left.body.size());
        let Some(right) = self.find_assuming(b, goal, room)? else { return Ok(()) };
        best.consider(match_sum(sum, left, right));
        Ok(())
    }

    /// Whether calls and projections can lead from `ty` to `goal`, to a sum or to the empty type.
    /// For a very large type, it gives up and says yes.
    fn may_lead_to(&self, ty: TypeIndex, goal: TypeIndex) -> bool {
        let mut pending = vec![ty];
        for _ in 0..MAX_SIZE {
            let Some(part) = pending.pop() else { return false };
            if part == goal {
                return true;
            }
            match *self.store.node(part) {
                TypeNode::Empty | TypeNode::Binary(Sum, ..) => return true,
                TypeNode::Binary(Function, _, result) => pending.push(result),
                TypeNode::Binary(Product, a, b) => pending.extend([a, b]),
                TypeNode::Int | TypeNode::Bool | TypeNode::Unit => {}
                TypeNode::List(_) | TypeNode::Var(_) => {}
            }
        }
        true
    }
}
