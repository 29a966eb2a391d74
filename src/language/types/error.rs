//! Type errors, as data.

use std::rc::Rc;

use super::Untypable;
use crate::language::limits::Stop;
use crate::language::term::{Binder, Name, Span, Type};

pub enum TypeError {
    Unbound {
        name: Name,
        span: Span,
    },
    Mismatch(Box<Mismatch>),
    /// `=` on something that is neither an integer nor a boolean.
    NoEquality {
        span: Span,
        ty: Type,
    },
    UsesUntypable {
        name: Name,
        span: Span,
        cause: Rc<Untypable>,
    },
    Unannotated(Unannotated),
    Stopped(Stop),
}

/// What lacks the annotation that `--typing annotated` demands.
pub enum Unannotated {
    Parameter(Binder),
    Fix(Binder),
    /// The result of a `fun rec`.
    Result(Binder),
    Nil(Span),
}

/// One side of a disagreement.
pub struct MismatchSide {
    pub span: Span,
    pub ty: Type,
    /// The part of the type that disagrees, and the place that settled it.
    pub part: Type,
    pub origin: Span,
}

pub struct Mismatch {
    pub found: MismatchSide,
    pub expected: MismatchSide,
    pub demand: Demand,
    /// Whether the two could agree only in a type that contains itself.
    pub is_circular: bool,
}

/// What asks for the expected type.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Demand {
    /// An operator, `if` or `match`, of its operand.
    Construct,
    /// An argument, of what is applied to it.
    Application,
    /// A function, of its argument.
    Parameter,
    /// The first branch or arm, of the second.
    OtherBranch,
    /// The left side of `=`, of the right.
    OtherOperand,
    /// A list's head, of its tail.
    Head,
    Annotation,
    /// The uses of a recursive name, of its definition.
    Recursion,
}

impl TypeError {
    /// The error inside the definition that this one is inherited from, or else this one.
    pub fn root_cause(&self) -> &TypeError {
        match self {
            TypeError::UsesUntypable { cause, .. } => &cause.error,
            root => root,
        }
    }
}

impl From<Stop> for TypeError {
    fn from(stop: Stop) -> TypeError {
        TypeError::Stopped(stop)
    }
}
