//! The types of a text's phrases, one after another.

use crate::language::limits::Budget;
use crate::language::syntax::{Definition, Expression, Subject};
use crate::language::term::{Name, Type};
use crate::language::types::{SpanType, TypeError, TypeScope};

/// A check in progress. It can go on after an error, since a definition without a type is an error
/// only where it is used.
pub struct TypeCheck {
    scope: TypeScope,
    /// The definitions checked so far, for the hints.
    earlier: Vec<Definition>,
    /// The type of each part so far, if that is wanted.
    pub parts: Option<Vec<SpanType>>,
}

impl TypeCheck {
    pub fn new(scope: TypeScope) -> TypeCheck {
        TypeCheck { scope, earlier: Vec::new(), parts: None }
    }

    /// Runs `task`, and forgets the definitions that it checks.
    pub fn locally<T>(&mut self, task: impl FnOnce(&mut TypeCheck) -> T) -> T {
        let scope = self.scope.clone();
        let count = self.earlier.len();
        let result = task(self);
        self.scope = scope;
        self.earlier.truncate(count);
        result
    }

    /// Gives a name a type without a definition.
    pub fn assume(&mut self, name: &Name, ty: Type) {
        self.scope.assume(name, ty);
    }

    /// Defines the links of a chain, as a run does after a text's final expression.
    pub fn keep_links(&mut self, chain: &Expression, budget: &Budget) {
        for link in self.scope.links_to_keep(chain, budget) {
            let outcome = self.scope.infer_parts(Subject::Definition(&link), None, budget);
            self.scope.define(link.binder.name(), outcome);
            self.earlier.push(link);
        }
    }

    /// The type of the next phrase. `explain` is given the error, and the definitions before `subject`.
    pub fn phrase<E>(
        &mut self,
        subject: Subject,
        budget: &Budget,
        explain: impl FnOnce(&TypeError, &[Definition]) -> E,
    ) -> Result<Type, E> {
        let outcome = self.scope.infer_parts(subject, self.parts.as_mut(), budget);
        let result = match &outcome {
            Ok(principal) => Ok(principal.ty.clone()),
            Err(error) => Err(explain(error, &self.earlier)),
        };
        if let Subject::Definition(definition) = subject {
            if let (Some(parts), Ok(ty)) = (&mut self.parts, &result) {
                parts.push(SpanType { span: definition.binder.span(), ty: ty.clone() });
            }
            self.scope.define(definition.binder.name(), outcome);
            self.earlier.push(definition.clone());
        }
        result
    }
}
