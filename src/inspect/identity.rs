//! Telling which values are equal, by giving equal ones the same number.
//!
//! Two closures are equal if they have the same source, and its free names have equal values.

use rustc_hash::FxHashMap;

use crate::engines::map::record::Call;
use crate::engines::map::{Closure, Value};
use crate::language::limits::{Budget, Stop};
use crate::language::term::{Constructor, Integer, Side, TermId};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Identity(usize);

/// Tells one closure of a run from another, even an equal one. Each use of a recursive name makes its
/// closure afresh, but with the same term and frame.
#[derive(PartialEq, Eq, Hash)]
pub struct ClosureKey {
    term: TermId,
    frame: Option<u64>,
}

impl ClosureKey {
    pub fn of(closure: &Closure) -> ClosureKey {
        ClosureKey { term: closure.term.id(), frame: closure.env.frame().map(|frame| frame.id) }
    }
}

/// A value, with the identities of its parts in their place.
#[derive(PartialEq, Eq, Hash)]
enum ValueShape {
    Int(Integer),
    Bool(bool),
    Unit,
    Nil,
    Built(Constructor, Identity, Identity),
    Injected(Side, Identity),
    Closure(TermId, Vec<Option<Identity>>),
    Call(Identity, Identity),
    /// A value that was too large to look into, and so is equal to itself alone.
    Unexamined(usize),
}

#[derive(Default)]
pub struct Identities {
    by_shape: FxHashMap<ValueShape, Identity>,
    /// Each value is kept, so that no other can take over its address.
    by_address: FxHashMap<*const (), (Identity, Value)>,
}

impl Identities {
    pub fn of(&mut self, value: &Value, budget: &Budget) -> Identity {
        self.examine(value, budget).unwrap_or_else(|_| {
            let identity = self.of_shape(ValueShape::Unexamined(self.by_shape.len()));
            self.remember(value, identity);
            identity
        })
    }

    /// Equal calls have equal results, or both have none.
    pub fn of_call(&mut self, call: &Call, budget: &Budget) -> Identity {
        let application = call.full_application();
        let mut identity = self.of(&Value::Function(application.function), budget);
        for argument in &application.arguments {
            let argument = self.of(argument, budget);
            identity = self.of_shape(ValueShape::Call(identity, argument));
        }
        identity
    }

    fn known(&self, value: &Value) -> Option<Identity> {
        let (identity, _) = self.by_address.get(&value.address()?)?;
        Some(*identity)
    }

    fn remember(&mut self, value: &Value, identity: Identity) {
        if let Some(address) = value.address() {
            self.by_address.insert(address, (identity, value.clone()));
        }
    }

    fn of_shape(&mut self, shape: ValueShape) -> Identity {
        let next = Identity(self.by_shape.len());
        *self.by_shape.entry(shape).or_insert(next)
    }

    /// Goes along a list with a loop, since a page's stack is too small for a long one.
    fn examine(&mut self, value: &Value, budget: &Budget) -> Result<Identity, Stop> {
        let mut cells = Vec::new();
        let mut rest = value;
        while let Value::Built(constructor, parts) = rest
            && self.known(rest).is_none()
        {
            budget.tick()?;
            cells.push((rest, *constructor, &parts.first));
            rest = &parts.second;
        }
        let mut identity = match self.known(rest) {
            Some(identity) => identity,
            None => {
                let shape = budget.descend(|| self.shape(rest, budget))?;
                self.of_shape(shape)
            }
        };
        self.remember(rest, identity);
        for (cell, constructor, first) in cells.into_iter().rev() {
            let first = budget.descend(|| self.examine(first, budget))?;
            identity = self.of_shape(ValueShape::Built(constructor, first, identity));
            self.remember(cell, identity);
        }
        Ok(identity)
    }

    fn shape(&mut self, value: &Value, budget: &Budget) -> Result<ValueShape, Stop> {
        Ok(match value {
            Value::Int(integer) => ValueShape::Int(integer.clone()),
            Value::Bool(truth) => ValueShape::Bool(*truth),
            Value::Unit => ValueShape::Unit,
            Value::Nil => ValueShape::Nil,
            Value::Built(constructor, parts) => ValueShape::Built(
                *constructor,
                self.examine(&parts.first, budget)?,
                self.examine(&parts.second, budget)?,
            ),
            Value::Injected(side, parts) => {
                ValueShape::Injected(*side, self.examine(&parts.first, budget)?)
            }
            Value::Function(closure) | Value::Lazy(_, closure) | Value::Fix(closure) => {
                self.shape_of_closure(closure, budget)?
            }
        })
    }

    fn shape_of_closure(&mut self, closure: &Closure, budget: &Budget) -> Result<ValueShape, Stop> {
        let mut captured = Vec::new();
        for name in closure.term.free_variables().iter() {
            let value = closure.env.get(name);
            captured.push(value.map(|value| self.examine(value, budget)).transpose()?);
        }
        Ok(ValueShape::Closure(closure.term.id(), captured))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engines::map::record::tests::value_of;

    /// Whether the first two elements of the list that `program` gives are equal.
    fn are_equal(program: &str) -> bool {
        let Value::Built(_, first) = value_of(program) else { panic!("no list") };
        let Value::Built(_, second) = &first.second else { panic!("one element") };
        let mut identities = Identities::default();
        let budget = Budget::default();
        identities.of(&first.first, &budget) == identities.of(&second.first, &budget)
    }

    #[test]
    fn closures_are_equal_if_their_source_and_what_they_use_are() {
        let maker = "fun make with n, unused = let k = n :: Nil in lambda x. x :: k in";
        assert!(are_equal(&format!("{maker} make 1 2 :: make 1 3 :: Nil")));
        assert!(!are_equal(&format!("{maker} make 1 2 :: make 2 2 :: Nil")));
        assert!(!are_equal("(lambda x. x) :: (lambda x. x + 0) :: Nil"));
    }

    #[test]
    fn lists_are_equal_if_their_elements_are() {
        assert!(are_equal("(1 :: 2 :: Nil) :: (1 :: 2 :: Nil) :: Nil"));
        assert!(!are_equal("(1 :: 2 :: Nil) :: (1 :: 3 :: Nil) :: Nil"));
    }
}
