//! Unification as the course teaches it: always the first constraint, one step at a time.

use std::collections::VecDeque;

use super::{Constraint, Solution, Store};
use crate::language::limits::Stop;
use crate::language::term::Side;

/// What is done with the first constraint.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    /// Its sides are equal.
    Drop,
    /// The variable on this side is bound to the other side.
    Bind(Side),
    /// Its sides have the same shape, and their parts take its place.
    Split,
    /// Its sides have different shapes.
    Clash,
    /// The variable on this side occurs in the other side.
    Occurs(Side),
}

impl Action {
    pub fn is_failure(self) -> bool {
        matches!(self, Action::Clash | Action::Occurs(_))
    }
}

#[derive(Default)]
pub struct Solver {
    /// Bindings are put into a constraint when its turn comes.
    pub waiting: VecDeque<Constraint>,
    pub solution: Solution,
}

impl Solver {
    /// Takes the first constraint, and gives it as it stands by now.
    pub fn step(&mut self, store: &mut Store) -> Result<Option<(Constraint, Action)>, Stop> {
        let Some(first) = self.waiting.pop_front() else { return Ok(None) };
        let [left, right] = self.current(first, store)?;
        let variable = [Side::Left, Side::Right]
            .into_iter()
            .find(|side| store.is_unknown(side.pick(left, right)));
        let a = store.node(left);
        let b = store.node(right);
        let action = match variable {
            _ if left == right => Action::Drop,
            Some(side) => {
                let (variable, other) = side.pick((left, right), (right, left));
                if store.parts(other)?.contains(&variable) {
                    Action::Occurs(side)
                } else {
                    self.solution.insert(variable, other);
                    Action::Bind(side)
                }
            }
            None if a.map(|_| 0) == b.map(|_| 0) => {
                for parts in a.children().rev().zip(b.children().rev()) {
                    self.waiting.push_front(parts.into());
                }
                Action::Split
            }
            None => Action::Clash,
        };
        Ok(Some(([left, right], action)))
    }

    pub fn current(
        &self,
        [left, right]: Constraint,
        store: &mut Store,
    ) -> Result<Constraint, Stop> {
        Ok([store.resolve(left, &self.solution)?, store.resolve(right, &self.solution)?])
    }

    /// Whether `constraint` can hold beside those solved so far.
    pub fn admits(&mut self, constraint: Constraint, store: &mut Store) -> Result<bool, Stop> {
        self.waiting = [constraint].into();
        while let Some((_, action)) = self.step(store)? {
            if action.is_failure() {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
