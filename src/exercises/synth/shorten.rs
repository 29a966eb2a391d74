//! The shortest term of a type that is known to have one. The decision procedure finds some term
//! quickly; this tries every smaller size, for as long as that stays quick too.

use rustc_hash::FxHashMap;

use super::{constant, node_of, variable};
use crate::language::limits::Stop;
use crate::language::term::TypeOperator::{Function, Product, Sum};
use crate::language::term::{Binder, Constructor, Kind, Side, Term, TypeIndex, TypeNode, UnaryOp};
use crate::language::types::constraints::Store;

/// How many goals are tried in all.
const EFFORT: usize = 150_000;
/// A larger term is out of the search's reach.
const MAX_SIZE: usize = 100;

struct Search<'s, 'a> {
    store: &'s Store<'a>,
    /// The variables in scope, with their types.
    scope: Vec<(TypeIndex, Term)>,
    /// For the types in scope in order, and then a goal: a size within which it has no term.
    too_small: FxHashMap<Vec<TypeIndex>, usize>,
    effort: usize,
}

/// The best term so far, and so the size that another must keep to.
struct Best {
    term: Option<Term>,
    room: usize,
}

impl Best {
    fn offer(&mut self, term: Term) {
        if term.size() <= self.room {
            (self.room, self.term) = (term.size() - 1, Some(term));
        }
    }

    /// What is left of the room beside `taken` nodes.
    fn beside(&self, taken: usize) -> usize {
        self.room.saturating_sub(taken)
    }
}

/// The shortest term for `goal`, if one is found that has fewer than `size` nodes.
pub fn shortest(goal: TypeIndex, size: usize, store: &Store) -> Result<Option<Term>, Stop> {
    let mut search =
        Search { store, scope: Vec::new(), too_small: FxHashMap::default(), effort: 0 };
    (1..size.min(MAX_SIZE)).find_map(|room| search.within(goal, room).transpose()).transpose()
}

impl Search<'_, '_> {
    /// The shortest term for `goal` of at most `room` nodes.
    fn within(&mut self, goal: TypeIndex, room: usize) -> Result<Option<Term>, Stop> {
        self.effort += 1 + self.scope.len() / 16;
        if room == 0 || self.effort > EFFORT {
            return Ok(None);
        }
        let mut key: Vec<TypeIndex> = self.scope.iter().map(|(ty, _)| *ty).collect();
        key.sort_unstable();
        key.dedup();
        key.push(goal);
        if self.too_small.get(&key).is_some_and(|&known| known >= room) {
            return Ok(None);
        }
        let mut best = Best { term: None, room };
        self.store.budget.descend(|| {
            for (ty, variable) in self.scope.clone() {
                self.use_value(variable, ty, goal, &mut best)?;
            }
            self.build(goal, &mut best)
        })?;
        self.too_small.insert(key, best.room);
        Ok(best.term)
    }

    fn under(
        &mut self,
        assumed: TypeIndex,
        goal: TypeIndex,
        room: usize,
    ) -> Result<Option<(Binder, Term)>, Stop> {
        let (x, used) = variable(self.scope.len(), self.store.node(assumed));
        self.scope.push((assumed, used));
        let body = self.within(goal, room);
        self.scope.pop();
        Ok(body?.map(|body| (x, body)))
    }

    fn build(&mut self, goal: TypeIndex, best: &mut Best) -> Result<(), Stop> {
        match *self.store.node(goal) {
            TypeNode::Binary(Function, a, b) => {
                if let Some((x, body)) = self.under(a, b, best.beside(1))? {
                    best.offer(node_of(Kind::Lambda(x, body)));
                }
            }
            TypeNode::Binary(Product, a, b) => {
                if let Some(first) = self.within(a, best.beside(2))?
                    && let Some(second) = self.within(b, best.beside(1 + first.size()))?
                {
                    best.offer(node_of(Kind::Build(Constructor::LazyPair, first, second)));
                }
            }
            TypeNode::Binary(Sum, a, b) => {
                for (half, side) in [(a, Side::Left), (b, Side::Right)] {
                    if let Some(payload) = self.within(half, best.beside(1))? {
                        best.offer(node_of(Kind::Unary(UnaryOp::Inject(side), payload)));
                    }
                }
            }
            ref other => constant(other).into_iter().for_each(|value| best.offer(value)),
        }
        Ok(())
    }

    /// Offers each way to get from `value`, of type `ty`, to `goal`.
    fn use_value(
        &mut self,
        value: Term,
        ty: TypeIndex,
        goal: TypeIndex,
        best: &mut Best,
    ) -> Result<(), Stop> {
        if ty == goal {
            best.offer(value);
            return Ok(());
        }
        let size = value.size();
        match *self.store.node(ty) {
            _ if size >= best.room || !self.may_lead_to(ty, goal) => {}
            TypeNode::Empty => best.offer(node_of(Kind::Unary(UnaryOp::Absurd, value))),
            TypeNode::Binary(Function, a, b) => {
                if let Some(argument) = self.within(a, best.beside(1 + size))? {
                    self.use_value(node_of(Kind::App(value, argument)), b, goal, best)?;
                }
            }
            TypeNode::Binary(Product, a, b) => {
                for (part, side) in [(a, Side::Left), (b, Side::Right)] {
                    self.use_value(
                        node_of(Kind::Unary(UnaryOp::Project(side), value.clone())),
                        part,
                        goal,
                        best,
                    )?;
                }
            }
            TypeNode::Binary(Sum, a, b)
                if self.scope.iter().all(|(bound, _)| ![a, b].contains(bound)) =>
            {
                if let Some((left, on_left)) = self.under(a, goal, best.beside(2 + size))?
                    && let Some((right, on_right)) =
                        self.under(b, goal, best.beside(1 + size + on_left.size()))?
                {
                    best.offer(node_of(Kind::MatchSum {
                        sum: value,
                        left,
                        on_left,
                        right,
                        on_right,
                    }));
                }
            }
            _ => {}
        }
        Ok(())
    }

    /// Whether calls and projections can lead from `ty` to `goal`, to a sum or to the empty type.
    fn may_lead_to(&self, ty: TypeIndex, goal: TypeIndex) -> bool {
        let mut pending = vec![ty];
        for _ in 0..MAX_SIZE {
            let Some(part) = pending.pop() else { return false };
            match *self.store.node(part) {
                _ if part == goal => break,
                TypeNode::Empty | TypeNode::Binary(Sum, ..) => break,
                TypeNode::Binary(Function, _, result) => pending.push(result),
                TypeNode::Binary(Product, a, b) => pending.extend([a, b]),
                _ => {}
            }
        }
        true
    }
}
