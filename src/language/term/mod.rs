//! The core syntax tree that all four languages share.

mod alpha;
mod close;
mod free;
mod integer;
mod kind;
mod macros;
mod map;
mod name;
mod scopes;
mod span;
mod ty;

use std::cell::OnceCell;
use std::rc::Rc;

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

pub use alpha::{alpha_equivalent, difference_with_names, first_difference};
pub use close::close;
pub use free::NameSet;
pub use integer::{Integer, Rounding};
pub use kind::{BinaryOp, Binder, Constructor, Kind, Side, UnaryOp};
pub use macros::LetForm;
pub use map::{PersistentMap, PersistentVector};
pub use name::Name;
pub use scopes::Scopes;
pub use span::{SourceId, Span};
pub use ty::{Annotation, Type, TypeBuilder, TypeIndex, TypeNode, TypeOperator};

/// An immutable tree. Clones share it, so a term that prints as gigabytes can be a small graph.
#[derive(Clone)]
pub struct Term(Rc<TermNode>);

#[derive(Clone)]
struct TermNode {
    kind: Kind,
    span: Span,
    is_value: bool,
    is_letrec: bool,
    size: u32,
    /// The name that this function was defined with. Only views and messages look at it.
    label: Option<Name>,
    free: OnceCell<NameSet>,
}

/// Identifies a node for as long as it lives, so that a pass can visit a shared one once.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct TermId(*const TermNode);

/// Identifies a node by its children, and so also its copies at other places in the source.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Contents([Option<TermId>; 3]);

/// Identifies a node as [`Contents`] does, and tells apart two constructs over the same children.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct NodeKey(Contents, Builder);

/// What a value's node has beside its children.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Builder {
    Constructor(Constructor),
    Injection(Side),
    Lambda(Name),
}

/// How far along `f a b …` to look for the name `f`.
const MAX_ARGUMENTS_SEARCHED: usize = 16;
/// How much of a value is searched for a list without `Nil`.
const MAX_PARTS_SEARCHED: usize = 10_000;

impl Term {
    /// The memory that one node takes, with its reference counts.
    pub const NODE_BYTES: usize = size_of::<TermNode>() + 2 * size_of::<usize>();

    pub fn new(kind: Kind, span: Span) -> Term {
        let is_value = kind.is_value();
        let size = kind.children().iter().fold(1, |size, child| child.0.size.saturating_add(size));
        Term(Rc::new(TermNode {
            kind,
            span,
            is_value,
            is_letrec: false,
            size,
            label: None,
            free: OnceCell::new(),
        }))
    }

    /// A term that stands nowhere in the source.
    pub fn synthetic(kind: Kind) -> Term {
        Term::new(kind, Span::NOWHERE)
    }

    /// What stands for the part of a value that is left out.
    pub fn ellipsis() -> Term {
        Term::synthetic(Kind::Var(Name::new("…")))
    }

    pub fn kind(&self) -> &Kind {
        &self.0.kind
    }

    pub fn span(&self) -> Span {
        self.0.span
    }

    pub fn is_value(&self) -> bool {
        self.0.is_value
    }

    pub fn is_lambda(&self) -> bool {
        matches!(self.kind(), Kind::Lambda(..))
    }

    /// Whether this is a `lambda`, or a `fix` directly around one.
    pub fn is_function(&self) -> bool {
        self.kind().as_fixed_point().map_or(self, |(_, body)| body).is_lambda()
    }

    /// In a value, what a list ends in if that is not `Nil`.
    pub fn improper_tail(&self) -> Option<&Term> {
        let mut pending = vec![self];
        for _ in 0..MAX_PARTS_SEARCHED {
            match pending.pop()?.kind() {
                Kind::Build(Constructor::Cons, head, tail) => match tail.kind() {
                    // A variable stands for a part that was left out.
                    Kind::Nil(_) | Kind::Build(Constructor::Cons, ..) | Kind::Var(_) => {
                        pending.extend([tail, head]);
                    }
                    _ => return Some(tail),
                },
                Kind::Unary(UnaryOp::Inject(_), payload) => pending.push(payload),
                _ => {}
            }
        }
        None
    }

    /// The `f` of `f a b`, as it is written or as the function there was named.
    pub fn called_name(&self) -> Option<&Name> {
        let heads = std::iter::successors(Some(self), |term| match term.kind() {
            Kind::App(function, _) => Some(function),
            _ => None,
        });
        heads.take(MAX_ARGUMENTS_SEARCHED).find_map(|head| match head.kind() {
            // The calls that `letrec` adds go through `$x`, which nobody wrote.
            Kind::Var(name) => Some(name).filter(|name| !name.as_str().starts_with('$')),
            _ => head.label(),
        })
    }

    /// The number of nodes with all sharing spelt out, or `u32::MAX` if there are more.
    pub fn size(&self) -> usize {
        self.0.size as usize
    }

    pub fn label(&self) -> Option<&Name> {
        self.0.label.as_ref()
    }

    pub fn id(&self) -> TermId {
        TermId(Rc::as_ptr(&self.0))
    }

    pub fn contents(&self) -> Contents {
        let children = self.kind().children();
        Contents([0, 1, 2].map(|index| children.get(index).map(|child| child.id())))
    }

    /// The key of a value that has parts.
    pub fn key(&self) -> Option<NodeKey> {
        let builder = match self.kind() {
            Kind::Build(constructor, ..) => Builder::Constructor(*constructor),
            Kind::Unary(UnaryOp::Inject(side), _) => Builder::Injection(*side),
            Kind::Lambda(parameter, _) => Builder::Lambda(parameter.name().clone()),
            _ => return None,
        };
        Some(NodeKey(self.contents(), builder))
    }

    /// Whether another node has one of this node's children too, or another parent has this node.
    fn is_shared(&self) -> bool {
        self.kind().children().into_iter().chain([self]).any(|term| Rc::strong_count(&term.0) > 1)
    }

    /// This term and those inside it, a shared one only once.
    pub fn subterms(&self) -> impl Iterator<Item = &Term> {
        let mut pending = vec![self];
        let mut seen = FxHashSet::default();
        std::iter::from_fn(move || {
            let term = pending.pop()?;
            pending
                .extend(term.kind().children().into_iter().filter(|child| seen.insert(child.id())));
            Some(term)
        })
    }

    /// The same term, placed at `span`.
    pub fn at(mut self, span: Span) -> Term {
        Rc::make_mut(&mut self.0).span = span;
        self
    }

    /// Remembers `name` for a function or fixed point that has no name yet.
    pub fn labelled(mut self, name: &Name) -> Term {
        let nameable =
            matches!(self.kind(), Kind::Lambda(..) | Kind::Fix(..) | Kind::Unary(UnaryOp::Fix, _));
        if nameable && self.label().is_none() {
            Rc::make_mut(&mut self.0).label = Some(name.clone());
        }
        self
    }

    /// The same node with another child at `index`.
    pub fn with_child(&self, index: usize, child: Term) -> Term {
        let mut kind = self.kind().clone();
        kind.set_child(index, child);
        Term::new(kind, self.span())
    }
}

/// A term of this size is certain to be shallow enough to free by recursion.
const SHALLOW: u32 = 64;

/// Frees with a work list, since a long list is a tree too deep for the native stack.
impl Drop for TermNode {
    fn drop(&mut self) {
        fn detach(node: &mut TermNode, orphans: &mut SmallVec<[Term; 8]>) {
            let kind = std::mem::replace(&mut node.kind, Kind::Unit);
            orphans.extend(kind.children().into_iter().cloned());
        }
        if self.size <= SHALLOW || matches!(self.kind, Kind::Unit) {
            return;
        }
        let mut orphans = SmallVec::new();
        detach(self, &mut orphans);
        while let Some(mut orphan) = orphans.pop() {
            if let Some(node) = Rc::get_mut(&mut orphan.0) {
                detach(node, &mut orphans);
            }
        }
    }
}
