//! The constructs. Each shows how λ+, or the language that has it, writes it.

use std::rc::Rc;

use smallvec::SmallVec;

use super::{Annotation, Integer, Name, Rounding, Span, Term, Type};

#[derive(Clone)]
pub enum Kind {
    /// `42`
    Int(Integer),
    /// `true`
    Bool(bool),
    /// `()`
    Unit,
    /// `Nil`, or `Nil[Int]` with the element type
    Nil(Option<Type>),
    /// `x`
    Var(Name),
    /// `e.1`, `$1 e`, `head e`, …
    Unary(UnaryOp, Term),
    /// `a + b`, `a < b`, …
    Binary(BinaryOp, Term, Term),
    /// `a :: b`, `(a, b)`, `cons a b`
    Build(Constructor, Term, Term),
    /// `if a then b else c`
    If(Term, Term, Term),
    /// `lambda x. e`
    Lambda(Binder, Term),
    /// `f a`
    App(Term, Term),
    /// `let x = a in b`
    Let(Binder, Term, Term),
    /// `fix f is e`
    Fix(Binder, Term),
    /// `match list with Nil -> on_nil | head :: tail -> on_cons end`
    MatchList { list: Term, on_nil: Term, pattern: [Binder; 2], on_cons: Term },
    /// `match sum with $1 left -> on_left | $2 right -> on_right end`
    MatchSum { sum: Term, left: Binder, on_left: Term, right: Binder, on_right: Term },
    /// `case sum f g`
    Case(Term, Term, Term),
    /// `e : T`
    Annotated(Term, Annotation),
}

/// A half of a pair or of a sum.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Side {
    Left,
    Right,
}

impl Side {
    pub fn pick<T>(self, left: T, right: T) -> T {
        match self {
            Side::Left => left,
            Side::Right => right,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum UnaryOp {
    /// `-e`
    Negate,
    /// `not e`, `~ e`
    Not,
    /// `isnil e`
    IsNil,
    /// `head e`, `tail e`
    ListPart(Side),
    /// `e.1`, `fst e`
    Project(Side),
    /// `$1 e`, `left e`
    Inject(Side),
    /// `fix e`, where `e` gives a function
    Fix,
    /// `match e with end`
    Absurd,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BinaryOp {
    Add,
    Subtract,
    Multiply,
    Divide(Rounding),
    Less,
    Greater,
    AtMost,
    /// `=` on integers alone
    IntEqual,
    /// `=` on two integers or two booleans
    ScalarEqual,
    /// `=` on any two values, up to bound names
    AlphaEqual,
    And,
    Or,
}

impl BinaryOp {
    /// Whether the result is an integer.
    pub fn is_arithmetic(self) -> bool {
        use BinaryOp::*;
        match self {
            Add | Subtract | Multiply | Divide(_) => true,
            Less | Greater | AtMost | IntEqual | ScalarEqual | AlphaEqual | And | Or => false,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Constructor {
    Cons,
    Pair,
    LazyCons,
    LazyPair,
}

impl Constructor {
    /// Whether the result is a value as it stands, with its parts unevaluated.
    pub fn is_lazy(self) -> bool {
        matches!(self, Constructor::LazyCons | Constructor::LazyPair)
    }
}

/// A name where it is introduced.
#[derive(Clone)]
pub struct Binder(Rc<BinderData>);

#[derive(Clone)]
struct BinderData {
    name: Name,
    annotation: Option<Annotation>,
    span: Span,
    from_let: bool,
}

impl Binder {
    pub fn new(name: Name, annotation: Option<Annotation>) -> Binder {
        Binder::written(name, annotation, Span::NOWHERE)
    }

    pub fn written(name: Name, annotation: Option<Annotation>, span: Span) -> Binder {
        Binder(Rc::new(BinderData { name, annotation, span, from_let: false }))
    }

    /// Where the name stands.
    pub fn span(&self) -> Span {
        self.0.span
    }

    pub fn name(&self) -> &Name {
        &self.0.name
    }

    pub fn annotation(&self) -> Option<&Annotation> {
        self.0.annotation.as_ref()
    }

    /// Whether this is the parameter of a lambda that a `let` macro made, and so names its argument.
    pub fn is_from_let(&self) -> bool {
        self.0.from_let
    }

    pub fn for_let_macro(&self) -> Binder {
        Binder(Rc::new(BinderData { from_let: true, ..(*self.0).clone() }))
    }

    pub fn renamed(&self, name: Name) -> Binder {
        Binder(Rc::new(BinderData { name, ..(*self.0).clone() }))
    }
}

/// One body for the shared and the mutable listing of children. It gives three options.
macro_rules! children {
    ($kind:expr) => {
        match $kind {
            Kind::Int(_) | Kind::Bool(_) | Kind::Unit | Kind::Nil(_) | Kind::Var(_) => {
                [None, None, None]
            }
            Kind::Unary(_, a) | Kind::Lambda(_, a) | Kind::Fix(_, a) | Kind::Annotated(a, _) => {
                [Some(a), None, None]
            }
            Kind::Binary(_, a, b) | Kind::Build(_, a, b) | Kind::App(a, b) | Kind::Let(_, a, b) => {
                [Some(a), Some(b), None]
            }
            Kind::If(a, b, c)
            | Kind::Case(a, b, c)
            | Kind::MatchList { list: a, on_nil: b, on_cons: c, .. }
            | Kind::MatchSum { sum: a, on_left: b, on_right: c, .. } => [Some(a), Some(b), Some(c)],
        }
    };
}

/// One body for the shared and the mutable listing of binders.
macro_rules! binders {
    ($kind:expr, $child:expr, $one:path) => {
        match ($kind, $child) {
            (Kind::Lambda(binder, _) | Kind::Fix(binder, _), 0)
            | (Kind::Let(binder, ..) | Kind::MatchSum { left: binder, .. }, 1)
            | (Kind::MatchSum { right: binder, .. }, 2) => $one(binder),
            (Kind::MatchList { pattern, .. }, 2) => pattern,
            _ => Default::default(),
        }
    };
}

impl Kind {
    /// The subterms, left to right.
    #[inline]
    pub fn children(&self) -> SmallVec<[&Term; 3]> {
        match children!(self) {
            [Some(a), Some(b), Some(c)] => SmallVec::from_buf([a, b, c]),
            [Some(a), Some(b), None] => SmallVec::from_buf_and_len([a, b, b], 2),
            [Some(a), ..] => SmallVec::from_buf_and_len([a, a, a], 1),
            [None, ..] => SmallVec::new(),
        }
    }

    /// Replaces the child at `index`.
    pub fn set_child(&mut self, index: usize, child: Term) {
        if let Some(slot) = &mut children!(self)[index] {
            **slot = child;
        }
    }

    /// The binders that scope over the child at `child`. Of two with one name, the first counts.
    pub fn binders(&self, child: usize) -> &[Binder] {
        binders!(self, child, std::slice::from_ref)
    }

    pub fn binders_mut(&mut self, child: usize) -> &mut [Binder] {
        binders!(self, child, std::slice::from_mut)
    }

    /// The name and body of `fix f is e`, and of `fix (lambda f. e)`, which means the same.
    pub fn as_fixed_point(&self) -> Option<(&Binder, &Term)> {
        match self {
            Kind::Fix(binder, body) => Some((binder, body)),
            Kind::Unary(UnaryOp::Fix, function) => match function.kind() {
                Kind::Lambda(binder, body) => Some((binder, body)),
                _ => None,
            },
            _ => None,
        }
    }

    /// The parameter, the argument and the body of `(lambda x. body) argument`.
    pub fn as_applied_lambda(&self) -> Option<(&Binder, &Term, &Term)> {
        let Kind::App(function, argument) = self else { return None };
        let Kind::Lambda(parameter, body) = function.kind() else { return None };
        Some((parameter, argument, body))
    }

    pub(super) fn is_value(&self) -> bool {
        match self {
            Kind::Int(_) | Kind::Bool(_) | Kind::Unit | Kind::Nil(None) | Kind::Lambda(..) => true,
            Kind::Build(constructor, a, b) => {
                constructor.is_lazy() || (a.is_value() && b.is_value())
            }
            Kind::Unary(UnaryOp::Inject(_), payload) => payload.is_value(),
            Kind::Nil(Some(_)) | Kind::Var(_) | Kind::Unary(..) | Kind::Binary(..) => false,
            Kind::If(..) | Kind::App(..) | Kind::Let(..) | Kind::Fix(..) | Kind::Case(..) => false,
            Kind::MatchList { .. } | Kind::MatchSum { .. } | Kind::Annotated(..) => false,
        }
    }
}
