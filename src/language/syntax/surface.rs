//! The surface tree: a program as it was written, with its sugar, its parentheses and a place for
//! every name. The grammars build it, and `lower` makes core terms from it.

use super::SyntaxError;
use crate::language::term::{Annotation, BinaryOp, Binder, Integer, Name, Side, Span, UnaryOp};

/// What a text holds beside its phrases.
#[derive(Default)]
pub struct CommentsAndErrors {
    pub comments: Vec<Span>,
    pub errors: Vec<SyntaxError>,
}

pub struct SurfacePhrase {
    pub tree: Tree,
    pub shape: PhraseShape,
}

pub enum PhraseShape {
    Definition(SurfaceDefinition),
    /// `link in link in … body`
    Expression {
        links: Vec<SurfaceDefinition>,
        body: Node,
    },
    /// A line such as `#load lists.lp`.
    Command(Span),
}

/// The expressions of one phrase, each after its parts. Being flat, it is lowered and freed
/// without recursion.
#[derive(Default)]
pub struct Tree(Vec<(Form, Span)>);

/// One expression of a [`Tree`].
#[derive(Clone, Copy)]
pub struct Node {
    index: u32,
    pub span: Span,
}

impl Node {
    pub fn index(self) -> usize {
        self.index as usize
    }
}

impl Tree {
    pub fn add(&mut self, form: Form, span: Span) -> Node {
        self.0.push((form, span));
        Node { index: self.0.len() as u32 - 1, span }
    }

    /// Every expression with its place, parts first.
    pub fn forms(&self) -> &[(Form, Span)] {
        &self.0
    }
}

pub enum Form {
    /// `42`, `-5`
    Int(Integer),
    /// `true`
    Bool(bool),
    /// `()`
    Unit,
    /// `Nil`, `Nil[Int]`
    Nil(Option<Box<Annotation>>),
    /// `x`
    Var(Name),
    /// `(e)`
    Parenthesised(Node),
    /// `(a, b)`, `{a, b}`
    Pair(Node, Node),
    /// `p.1`
    Project(Node, Side),
    /// `f a`
    Apply(Node, Node),
    /// `head l`, `not b`, `-e`
    Unary(UnaryOp, Node),
    /// `cons h t`
    Cons(Node, Node),
    /// `if c a b`
    If(Box<[Node; 3]>),
    /// `case s f g`
    Case(Box<[Node; 3]>),
    /// `match e with … end`, which has no arms for the empty type
    Match(Node, Option<Box<Arms>>),
    Chain(Box<Chain>),
}

pub enum Arms {
    /// `Nil -> on_nil | head :: tail -> on_cons`
    List { on_nil: Node, pattern: [Binder; 2], on_cons: Node },
    /// `$1 left -> on_left | $2 right -> on_right`
    Sum { left: Binder, on_left: Node, right: Binder, on_right: Node },
}

/// `operand operator operand … : Type`, as a flat run. Grouping it is left to `lower`.
pub struct Chain {
    pub first: Operand,
    pub operations: Vec<Operation<Operand>>,
    pub annotations: Vec<Annotation>,
}

/// An operator with its right operand.
pub struct Operation<Right> {
    pub operator: Operator,
    pub right: Right,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Operator {
    Binary(BinaryOp),
    Cons,
}

pub struct Operand {
    pub prefixes: Vec<Prefix>,
    pub node: Node,
}

/// The start of a form that reaches as far right as it can, with the place of its keyword.
pub enum Prefix {
    /// `let x = e in`
    Let(SurfaceDefinition),
    /// `lambda x, y.`
    Lambda(Span, Vec<Binder>),
    /// `fix f is`
    Fix(Span, Binder),
    /// `if a then b else`
    If(Span, Node, Node),
    /// `$1`
    Inject(Span, Side),
}

impl Prefix {
    pub fn start(&self) -> Span {
        match self {
            Prefix::Let(SurfaceDefinition { span, .. })
            | Prefix::Lambda(span, _)
            | Prefix::Fix(span, _)
            | Prefix::If(span, ..)
            | Prefix::Inject(span, _) => *span,
        }
    }
}

/// `head = body`, up to where `in` may follow.
pub struct SurfaceDefinition {
    pub binder: Binder,
    pub head: Head,
    pub body: Node,
    pub span: Span,
}

pub enum Head {
    /// `let x`
    Let,
    /// `fun rec f: Result with x, y`
    Fun { is_recursive: bool, result: Option<Annotation>, parameters: Vec<Binder> },
    /// `letrec f x`
    LetRec { parameter: Binder },
}
