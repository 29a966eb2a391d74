//! From values to the terms that the substitution rules would have given.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::code::{Program, Role};
use super::{Binding, Closed, Evaluator, Value};
use crate::limits::{Budget, Stop};
use crate::term::{Constructor, Integer, Kind, Name, Side, Term, UnaryOp, close};

/// How many elements of a list go into one piece.
const PIECE_LENGTH: usize = 4096;

impl Evaluator {
    /// Reads about `max_parts` of a value, and puts `…` for the rest.
    pub fn read_back(
        &self,
        value: &Value,
        max_parts: usize,
        budget: &Budget,
    ) -> Result<Term, Stop> {
        self.program.read_back(value, max_parts, budget)
    }

    /// Terms whose printed forms, one after another, are that of `value`. A list of millions is
    /// several times larger as a term than as a value, and this way it never exists as one.
    pub fn read_back_in_pieces<'a>(
        &'a self,
        value: &'a Value,
        budget: &'a Budget,
    ) -> impl Iterator<Item = Result<Term, Stop>> {
        let mut rest = Some(value);
        std::iter::from_fn(move || {
            let mut reader = Reader::new(&self.program, usize::MAX, budget);
            let start = rest.take()?;
            let Some(next) = tails(start).nth(PIECE_LENGTH) else {
                return Some(reader.value(start));
            };
            rest = Some(next);
            let heads = reader.heads(start, PIECE_LENGTH);
            Some(heads.map(|heads| list(heads, placeholder(""))))
        })
    }
}

impl Program {
    pub(super) fn read_back(
        &self,
        value: &Value,
        max_parts: usize,
        budget: &Budget,
    ) -> Result<Term, Stop> {
        Reader::new(self, max_parts, budget).value(value)
    }
}

/// `list`, its tail, that one's tail, and so on.
fn tails(list: &Value) -> impl Iterator<Item = &Value> {
    std::iter::successors(Some(list), |list| match list {
        Value::Cons(cell) => Some(&cell.second),
        _ => None,
    })
}

fn list(heads: Vec<Term>, end: Term) -> Term {
    heads
        .into_iter()
        .rfold(end, |tail, head| Term::synthetic(Kind::Build(Constructor::Cons, head, tail)))
}

fn placeholder(text: &str) -> Term {
    Term::synthetic(Kind::Var(Name::new(text)))
}

/// A heap value that has several owners, and whether it is read as the `fix` that made it.
#[derive(PartialEq, Eq, Hash)]
struct Shared {
    address: *const (),
    as_fixed_point: bool,
}

fn shared_address(value: &Value) -> Option<*const ()> {
    fn if_shared<T>(pointer: &Rc<T>) -> Option<*const ()> {
        (Rc::strong_count(pointer) > 1).then_some(Rc::as_ptr(pointer).cast())
    }
    match value {
        Value::Cons(parts) | Value::Pair(parts) | Value::Left(parts) | Value::Right(parts) => {
            if_shared(parts)
        }
        Value::Closure(closure) | Value::Partial(closure) => if_shared(closure),
        Value::LazyPair(lazy) | Value::LazyCons(lazy) => if_shared(lazy),
        _ => None,
    }
}

struct Reader<'a> {
    program: &'a Program,
    budget: &'a Budget,
    parts_left: usize,
    /// Each shared value is read once, so the term is as small a graph as the value.
    read: FxHashMap<Shared, Term>,
}

impl<'a> Reader<'a> {
    fn new(program: &'a Program, parts_left: usize, budget: &'a Budget) -> Self {
        Reader { program, budget, parts_left, read: FxHashMap::default() }
    }

    fn value(&mut self, value: &Value) -> Result<Term, Stop> {
        self.once(value, false)
    }

    fn once(&mut self, value: &Value, as_fixed_point: bool) -> Result<Term, Stop> {
        let key = shared_address(value).map(|address| Shared { address, as_fixed_point });
        if let Some(term) = key.as_ref().and_then(|key| self.read.get(key)) {
            return Ok(term.clone());
        }
        let Some(parts_left) = self.parts_left.checked_sub(1) else {
            return Ok(placeholder("…"));
        };
        self.parts_left = parts_left;
        let term = self.budget.descend(|| self.unshared(value, as_fixed_point))?;
        self.read.extend(key.map(|key| (key, term.clone())));
        Ok(term)
    }

    fn unshared(&mut self, value: &Value, as_fixed_point: bool) -> Result<Term, Stop> {
        Ok(Term::synthetic(match value {
            Value::Int(n) => Kind::Int(Integer::Small(*n)),
            Value::Big(big) => Kind::Int(Integer::Big(big.clone())),
            Value::False => Kind::Bool(false),
            Value::True => Kind::Bool(true),
            Value::Nil => Kind::Nil(None),
            Value::Unit => Kind::Unit,
            Value::Cons(_) => return self.list(value),
            Value::Pair(parts) => Kind::Build(
                Constructor::Pair,
                self.value(&parts.first)?,
                self.value(&parts.second)?,
            ),
            Value::Left(parts) => {
                Kind::Unary(UnaryOp::Inject(Side::Left), self.value(&parts.first)?)
            }
            Value::Right(parts) => {
                Kind::Unary(UnaryOp::Inject(Side::Right), self.value(&parts.first)?)
            }
            _ => return self.closure(value, as_fixed_point),
        }))
    }

    /// Loops along the list as far as its next shared tail.
    #[inline(never)]
    fn list(&mut self, start: &Value) -> Result<Term, Stop> {
        let is_own_cell =
            |tail: &&Value| matches!(tail, Value::Cons(_)) && shared_address(tail).is_none();
        let length = 1 + tails(start).skip(1).take(self.parts_left).take_while(is_own_cell).count();
        let heads = self.heads(start, length)?;
        let end = self.value(tails(start).nth(length).unwrap_or(&Value::Nil))?;
        Ok(list(heads, end))
    }

    fn heads(&mut self, start: &Value, count: usize) -> Result<Vec<Term>, Stop> {
        let mut heads = Vec::new();
        // The cells are built in one go afterwards, so their memory is asked for now.
        if count > PIECE_LENGTH {
            self.budget.afford(count * Term::NODE_BYTES * 2)?;
        }
        for tail in tails(start).take(count) {
            if let Value::Cons(cell) = tail {
                heads.push(self.value(&cell.first)?);
            }
        }
        Ok(heads)
    }

    #[inline(never)]
    fn closure(&mut self, value: &Value, as_fixed_point: bool) -> Result<Term, Stop> {
        let closed = match value {
            Value::Closure(closure) if as_fixed_point => Some(self.program.origin(closure)),
            _ => self.program.closed(value),
        };
        let Some(Closed { term, name, locals, definitions }) = closed else {
            return Ok(placeholder("…"));
        };
        let locals: FxHashMap<&Name, &Binding> =
            locals.iter().map(|binding| (binding.name(), binding)).collect();
        let budget = self.budget;
        let meaning = |name: &Name| match (locals.get(name), definitions.get(name)) {
            (Some(local), _) => {
                self.once(&local.value, local.variable.role != Role::Value).map(Some)
            }
            (None, Some(defined)) => Ok(Some(self.value(defined)?.labelled(name))),
            (None, None) => Ok(None),
        };
        let term = close(&term, meaning, budget)?;
        Ok(match name {
            Some(name) => term.labelled(&name),
            None => term,
        })
    }
}
