//! The types of a text's phrases, one after another.

use crate::language::syntax::{Definition, Subject};
use crate::language::term::{Name, Type};
use crate::language::types::{SpanType, TypeError, TypeScope};
use crate::program::Analyser;
use crate::render::{Code, Diagnostic, ErrorKind};

/// A check in progress. It can go on after an error, since a definition without a type is an error
/// only where it is used.
pub struct TypeCheck {
    scope: TypeScope,
    /// The definitions checked so far, for the hints.
    earlier: Vec<Definition>,
    /// The type of each part so far, if that is wanted.
    pub parts: Option<Vec<SpanType>>,
}

/// Why a phrase has no type.
pub struct Untyped {
    pub diagnostic: Diagnostic,
    /// Whether the fault is that of a name: nothing binds it, or its definition has no type.
    pub is_inherited: bool,
}

impl TypeCheck {
    pub fn new(scope: TypeScope) -> TypeCheck {
        TypeCheck { scope, earlier: Vec::new(), parts: None }
    }

    pub fn with_parts(scope: TypeScope) -> TypeCheck {
        TypeCheck { parts: Some(Vec::new()), ..TypeCheck::new(scope) }
    }

    /// Runs `task`, and forgets the definitions that it checks.
    pub fn locally<T>(&mut self, task: impl FnOnce(&mut TypeCheck) -> T) -> T {
        let (scope, count) = (self.scope.clone(), self.earlier.len());
        let result = task(self);
        self.scope = scope;
        self.earlier.truncate(count);
        result
    }

    /// Gives a name a type without a definition.
    pub fn assume(&mut self, name: &Name, ty: Type) {
        self.scope.assume(name, ty);
    }

    pub fn phrase(&mut self, subject: Subject, analyser: &Analyser) -> Result<Type, Untyped> {
        let outcome = self.scope.infer_parts(subject, self.parts.as_mut(), analyser.budget);
        let result = outcome.as_ref().map(|principal| principal.ty.clone()).map_err(|error| {
            let is_inherited =
                matches!(error, TypeError::Unbound { .. } | TypeError::UsesUntypable { .. });
            // A survey reports such a fault where it began, and one slip can have a thousand heirs.
            let diagnostic = match is_inherited && self.parts.is_some() {
                true => Diagnostic::error(ErrorKind::Type, Code::UntypableDefinition, ""),
                false => analyser.explain_type_error(error, &self.earlier, subject),
            };
            Untyped { diagnostic, is_inherited }
        });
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
