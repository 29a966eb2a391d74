//! Run-time values.

use std::cell::Cell;
use std::mem::{self, ManuallyDrop};
use std::rc::Rc;

use dashu_int::IBig;

use super::code::{Address, FunctionId};
use super::values::Values;
use crate::language::term::{Integer, Side};

/// Two words, so that it travels in registers. Everything from `Big` on owns heap memory.
///
/// With a tag as wide as the payload, a move is one wide load, which stalls after two narrow stores.
#[derive(Default)]
#[repr(u32)]
pub enum Datum {
    Int(i64),
    False,
    True,
    Nil,
    #[default]
    Unit,
    Big(Rc<IBig>),
    Cons(Rc<Parts>),
    Pair(Rc<Parts>),
    /// An injection's payload is its first part.
    Left(Rc<Parts>),
    Right(Rc<Parts>),
    Closure(Rc<FlatClosure>),
    LazyPair(Rc<Lazy>),
    LazyCons(Rc<Lazy>),
}

/// The parts are let go of by `release`, after which the usual drop would only cost time.
pub struct Parts {
    pub first: ManuallyDrop<Datum>,
    pub second: ManuallyDrop<Datum>,
}

impl Parts {
    #[inline(always)]
    pub(super) fn new(first: Datum, second: Datum) -> Rc<Parts> {
        Rc::new(Parts { first: ManuallyDrop::new(first), second: ManuallyDrop::new(second) })
    }
}

/// Code with the values of the local variables that it mentions, or a partial application.
#[derive(Default)]
pub struct FlatClosure {
    /// These two change only when the code is moved, between runs.
    pub(super) function: Cell<FunctionId>,
    pub(super) entry: Cell<Address>,
    /// The arguments that `lambda x. lambda y. …` still takes in one call.
    pub(super) arity: u8,
    /// The arguments that it has had. If there are any, `values` holds the function and then those.
    pub(super) given: u8,
    pub(super) values: Values,
}

/// Two unevaluated parts that share one closure. A `fix` that is no function is one with just a first part.
pub struct Lazy {
    pub(super) closure: FlatClosure,
    /// The values that `run/cache.rs` has let it remember. They are let go of by `release`.
    known: ManuallyDrop<[Cell<Option<Datum>>; 2]>,
}

impl Lazy {
    #[inline(always)]
    pub(super) fn new(closure: FlatClosure) -> Rc<Lazy> {
        Rc::new(Lazy { closure, known: ManuallyDrop::new([const { Cell::new(None) }; 2]) })
    }

    #[inline(always)]
    pub(super) fn known(&self, side: Side) -> Option<Datum> {
        let value = self.known[side as usize].take()?;
        let copy = value.clone();
        // What comes out is the `None` that has just gone in.
        mem::forget(self.known[side as usize].replace(Some(value)));
        Some(copy)
    }

    #[inline(always)]
    pub(super) fn set_known(&self, side: Side, value: Option<Datum>) {
        if let Some(old) = self.known[side as usize].replace(value) {
            old.discard();
        }
    }

    #[inline(always)]
    fn visit_known(&mut self, mut visit: impl FnMut(&mut Datum)) {
        for known in self.known.iter_mut() {
            if let Some(value) = known.get_mut() {
                visit(value);
            }
        }
    }
}

impl Drop for Lazy {
    #[inline]
    fn drop(&mut self) {
        self.visit_known(Datum::release);
    }
}

impl Clone for Datum {
    /// Tests for the commonest cases first, which beats the jump table of a derived clone.
    #[inline(always)]
    fn clone(&self) -> Datum {
        #[inline(never)]
        fn other(value: &Datum) -> Datum {
            use Datum::*;
            match value {
                Int(n) => Int(*n),
                False => False,
                True => True,
                Nil => Nil,
                Unit => Unit,
                Big(big) => Big(big.clone()),
                Cons(parts) => Cons(parts.clone()),
                Pair(parts) => Pair(parts.clone()),
                Left(parts) => Left(parts.clone()),
                Right(parts) => Right(parts.clone()),
                Closure(closure) => Closure(closure.clone()),
                LazyPair(lazy) => LazyPair(lazy.clone()),
                LazyCons(lazy) => LazyCons(lazy.clone()),
            }
        }
        if let Datum::Int(n) = self {
            return Datum::Int(*n);
        }
        std::hint::cold_path();
        match self {
            Datum::Cons(parts) => Datum::Cons(parts.clone()),
            Datum::Closure(closure) => Datum::Closure(closure.clone()),
            _ => other(self),
        }
    }
}

impl From<bool> for Datum {
    fn from(truth: bool) -> Datum {
        if truth { Datum::True } else { Datum::False }
    }
}

impl From<Integer> for Datum {
    fn from(integer: Integer) -> Datum {
        match integer {
            Integer::Small(n) => Datum::Int(n),
            Integer::Big(big) => Datum::Big(big),
        }
    }
}

impl Datum {
    /// Identifies a value that has parts, for as long as it lives.
    pub fn address(&self) -> Option<*const ()> {
        match self {
            Datum::Cons(parts) | Datum::Pair(parts) | Datum::Left(parts) | Datum::Right(parts) => {
                Some(Rc::as_ptr(parts).cast())
            }
            Datum::Closure(closure) => Some(Rc::as_ptr(closure).cast()),
            Datum::LazyPair(lazy) | Datum::LazyCons(lazy) => Some(Rc::as_ptr(lazy).cast()),
            _ => None,
        }
    }

    pub(super) fn as_integer(&self) -> Option<Integer> {
        match self {
            Datum::Int(n) => Some(Integer::Small(*n)),
            Datum::Big(big) => Some(Integer::Big(big.clone())),
            _ => None,
        }
    }

    pub(super) fn as_bool(&self) -> Option<bool> {
        match self {
            Datum::True => Some(true),
            Datum::False => Some(false),
            _ => None,
        }
    }

    #[inline(always)]
    pub fn is_function(&self) -> bool {
        matches!(self, Datum::Closure(_))
    }

    #[inline(always)]
    pub(super) fn is_plain(&self) -> bool {
        matches!(self, Datum::Int(_) | Datum::False | Datum::True | Datum::Nil | Datum::Unit)
    }

    /// Unlike a `match` on the value, this leaves the caller nothing to drop in the other cases.
    #[inline(always)]
    pub(super) fn into_cons(self) -> Result<Rc<Parts>, Datum> {
        match self {
            Datum::Cons(cell) => Ok(cell),
            other => Err(other),
        }
    }

    #[inline(always)]
    pub(super) fn into_closure(self) -> Result<Rc<FlatClosure>, Datum> {
        match self {
            Datum::Closure(closure) => Ok(closure),
            other => Err(other),
        }
    }

    #[inline(always)]
    pub(super) fn take(&mut self) -> Datum {
        mem::take(self)
    }

    /// `*self = value`, without the call to drop glue, for a place that owns no memory.
    #[inline(always)]
    pub(super) fn fill(&mut self, value: Datum) {
        debug_assert!(self.is_plain());
        mem::forget(mem::replace(self, value));
    }

    /// Lets go of any heap memory.
    #[inline(always)]
    fn clear(&mut self) {
        if !self.is_plain() {
            self.take().discard();
        }
    }

    /// `drop`, with the commonest cases tested first. That beats the jump table of drop glue.
    #[inline(always)]
    pub(super) fn discard(self) {
        #[inline(never)]
        fn other(value: Datum) {
            drop(value);
        }
        match self {
            Datum::Cons(parts) => drop(parts),
            Datum::Closure(closure) => drop(closure),
            value => other(value),
        }
    }

    /// Runs `visit` on each value inside this one, if nothing else refers to it.
    #[inline]
    fn visit_owned(&mut self, mut visit: impl FnMut(&mut Datum)) {
        match self {
            Datum::Cons(parts) | Datum::Pair(parts) | Datum::Left(parts) | Datum::Right(parts) => {
                if let Some(Parts { first, second }) = Rc::get_mut(parts) {
                    visit(first);
                    visit(second);
                }
            }
            Datum::Closure(closure) => {
                if let Some(closure) = Rc::get_mut(closure) {
                    closure.values.visit_all(visit);
                }
            }
            Datum::LazyPair(lazy) | Datum::LazyCons(lazy) => {
                if let Some(lazy) = Rc::get_mut(lazy) {
                    lazy.visit_known(&mut visit);
                    lazy.closure.values.visit_all(visit);
                } else if let Datum::LazyPair(lazy) | Datum::LazyCons(lazy) = self.take()
                    && let Some(mut lazy) = Rc::into_inner(lazy)
                {
                    // The cache's weak pointer forbids changing it in place.
                    lazy.visit_known(&mut visit);
                    lazy.closure.values.visit_all(visit);
                }
            }
            _ => {}
        }
    }

    #[inline(always)]
    pub(super) fn is_last_owner(&self) -> bool {
        match self {
            Datum::Cons(parts) | Datum::Pair(parts) | Datum::Left(parts) | Datum::Right(parts) => {
                Rc::strong_count(parts) == 1
            }
            Datum::Closure(closure) => Rc::strong_count(closure) == 1,
            Datum::LazyPair(lazy) | Datum::LazyCons(lazy) => Rc::strong_count(lazy) == 1,
            _ => false,
        }
    }

    /// Lets go of this value in a loop, since a list or a chain of closures can be millions deep.
    #[inline(always)]
    pub(super) fn release(&mut self) {
        if !self.is_plain() {
            let value = self.take();
            if value.is_last_owner() { dismantle(value) } else { value.discard() }
        }
    }
}

#[inline(never)]
fn dismantle(mut value: Datum) {
    let mut waiting = Vec::new();
    loop {
        let mut next = None;
        value.visit_owned(|inner| {
            if !inner.is_last_owner() {
                inner.clear();
            } else if next.is_none() {
                next = Some(inner.take());
            } else {
                waiting.push(inner.take());
            }
        });
        match next.or_else(|| waiting.pop()) {
            Some(next) => value = next,
            None => return,
        }
    }
}

impl Drop for Parts {
    #[inline]
    fn drop(&mut self) {
        self.first.release();
        self.second.release();
    }
}
