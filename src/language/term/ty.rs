//! Types, as annotations give them and as inference reports them.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::{Name, Span};

/// A type as a flat list in which each node refers to earlier ones and the last is the root.
/// No pass over it needs recursion, and repeated parts are stored once.
#[derive(Clone, Debug)]
pub struct Type(Rc<[TypeNode]>);

/// A type as it stands in the source.
#[derive(Clone, Debug)]
pub struct Annotation {
    pub ty: Type,
    pub span: Span,
}

/// A position in a type's list of nodes.
pub type TypeIndex = usize;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum TypeNode {
    Int,
    Bool,
    Unit,
    /// `!`
    Empty,
    /// `'a`, with the quote in the name
    Var(Name),
    List(TypeIndex),
    Binary(TypeOperator, TypeIndex, TypeIndex),
}

/// In order of precedence, loosest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum TypeOperator {
    Function,
    Sum,
    Product,
}

impl TypeNode {
    pub fn children(&self) -> impl DoubleEndedIterator<Item = TypeIndex> + use<> {
        match *self {
            TypeNode::List(element) => [Some(element), None],
            TypeNode::Binary(_, left, right) => [Some(left), Some(right)],
            _ => [None, None],
        }
        .into_iter()
        .flatten()
    }

    /// The same node over other children.
    pub fn map(&self, mut child: impl FnMut(TypeIndex) -> TypeIndex) -> TypeNode {
        match *self {
            TypeNode::List(element) => TypeNode::List(child(element)),
            TypeNode::Binary(op, left, right) => TypeNode::Binary(op, child(left), child(right)),
            _ => self.clone(),
        }
    }
}

impl Type {
    pub fn leaf(node: TypeNode) -> Type {
        Type(Rc::new([node]))
    }

    pub fn nodes(&self) -> &[TypeNode] {
        &self.0
    }

    /// The part whose root is at `index`. It may keep nodes that it does not use.
    pub fn part(&self, index: TypeIndex) -> Type {
        Type(self.0[..=index].into())
    }

    pub fn variables(&self) -> impl Iterator<Item = &Name> {
        self.0
            .iter()
            .filter_map(|node| if let TypeNode::Var(name) = node { Some(name) } else { None })
    }

    pub fn root(&self) -> TypeIndex {
        self.0.len() - 1
    }
}

/// Two types are equal if they print alike, however their parts are stored.
impl PartialEq for Type {
    fn eq(&self, other: &Type) -> bool {
        let mut pending = vec![(self.root(), other.root())];
        let mut seen = FxHashSet::default();
        while let Some((a, b)) = pending.pop() {
            let a = &self.0[a];
            let b = &other.0[b];
            if a.map(|_| 0) != b.map(|_| 0) {
                return false;
            }
            pending.extend(a.children().zip(b.children()).filter(|&pair| seen.insert(pair)));
        }
        true
    }
}

#[derive(Default)]
pub struct TypeBuilder(Vec<TypeNode>);

impl TypeBuilder {
    pub fn push(&mut self, node: TypeNode) -> TypeIndex {
        self.0.push(node);
        self.0.len() - 1
    }

    /// Copies a whole type in, and gives the place of its root.
    pub fn append(&mut self, ty: &Type) -> TypeIndex {
        let offset = self.0.len();
        self.0.extend(ty.nodes().iter().map(|node| node.map(|child| child + offset)));
        offset + ty.root()
    }

    /// The type whose root is the node added last.
    pub fn finish(self) -> Type {
        Type(self.0.into())
    }
}
