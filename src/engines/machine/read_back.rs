//! From values to the terms that the substitution rules would have given.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::code::{Bytecode, Role};
use super::{Captured, Closed, Datum, Evaluator};
use crate::language::limits::{Budget, Stop};
use crate::language::term::{Constructor, Integer, Kind, Name, Side, Term, UnaryOp, close};

/// How many elements of a list go into one piece.
const PIECE_LENGTH: usize = 4096;
/// A closure prints as several parts, so fewer levels than parts fill the same room.
const PARTS_PER_LEVEL: usize = 8;
const MIN_LEVELS: usize = 24;

impl Evaluator {
    /// Reads about `max_parts` of a value, and puts `…` for the rest.
    pub fn read_back(
        &self,
        value: &Datum,
        max_parts: usize,
        budget: &Budget,
    ) -> Result<Term, Stop> {
        self.program.read_back(value, max_parts, budget)
    }

    /// Terms whose printed forms, one after another, are that of `value`. A list of millions is
    /// several times larger as a term than as a value, and this way it never exists as one.
    pub fn read_back_in_pieces<'a>(
        &'a self,
        value: &'a Datum,
        budget: &'a Budget,
    ) -> impl Iterator<Item = Result<Term, Stop>> {
        let mut rest = Some(value);
        std::iter::from_fn(move || {
            let mut reader = DatumReader::new(&self.program, usize::MAX, budget);
            let start = rest.take()?;
            let mut heads = Vec::new();
            let mut tail = start;
            while let Datum::Cons(cell) = tail
                && heads.len() < PIECE_LENGTH
            {
                heads.push(&*cell.first);
                tail = &cell.second;
            }
            if heads.len() < PIECE_LENGTH {
                return Some(reader.read(start));
            }
            rest = Some(tail);
            Some(reader.read_open_list(&heads))
        })
    }
}

impl Bytecode {
    pub(super) fn read_back(
        &self,
        value: &Datum,
        max_parts: usize,
        budget: &Budget,
    ) -> Result<Term, Stop> {
        DatumReader::new(self, max_parts, budget).read(value)
    }
}

/// How a value was reached.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Way {
    Part,
    /// Several closures can lead to one variable's value, although it has a single owner.
    Variable,
    /// A variable that stands for the `fix` that made its closure.
    FixedPoint,
}

/// A heap value that may be reached again.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct SharedValue {
    address: *const (),
    as_fixed_point: bool,
}

impl SharedValue {
    fn of(value: &Datum, way: Way) -> Option<SharedValue> {
        fn if_shared<T>(pointer: &Rc<T>, way: Way) -> Option<SharedValue> {
            // One of the owners is the task that reads it.
            if way == Way::Part && Rc::strong_count(pointer) <= 2 {
                return None;
            }
            Some(SharedValue {
                address: Rc::as_ptr(pointer).cast(),
                as_fixed_point: way == Way::FixedPoint,
            })
        }
        match value {
            Datum::Cons(parts) | Datum::Pair(parts) | Datum::Left(parts) | Datum::Right(parts) => {
                if_shared(parts, way)
            }
            Datum::Closure(closure) => if_shared(closure, way),
            Datum::LazyPair(lazy) | Datum::LazyCons(lazy) => if_shared(lazy, way),
            _ => None,
        }
    }
}

/// Work still to do. A value can be millions deep, so this takes the place of recursion.
enum Task {
    Read(Datum, Way),
    /// The rest combine the latest finished terms.
    Build(Constructor),
    Inject(Side),
    /// Puts one term in for each name, the last name's being the earliest.
    Close(Term, Box<[Name]>),
    Label(Name),
    Remember(SharedValue),
}

impl Task {
    fn read(value: &Datum) -> Task {
        Task::Read(value.clone(), Way::Part)
    }
}

struct DatumReader<'a> {
    program: &'a Bytecode,
    budget: &'a Budget,
    parts_left: usize,
    /// How many more closures may lie inside one another. Without this bound, a function that calls
    /// a long chain of others would spend all its parts on what is shown by a name.
    levels_left: usize,
    tasks: Vec<Task>,
    finished: Vec<Term>,
    /// Each shared value is read once, so the term is as small a graph as the value.
    known: FxHashMap<SharedValue, Term>,
}

impl<'a> DatumReader<'a> {
    fn new(program: &'a Bytecode, parts_left: usize, budget: &'a Budget) -> Self {
        DatumReader {
            program,
            budget,
            parts_left,
            levels_left: (parts_left / PARTS_PER_LEVEL).max(MIN_LEVELS),
            tasks: Vec::new(),
            finished: Vec::new(),
            known: FxHashMap::default(),
        }
    }

    fn read(&mut self, value: &Datum) -> Result<Term, Stop> {
        self.tasks.push(Task::read(value));
        while let Some(task) = self.tasks.pop() {
            self.budget.tick()?;
            self.budget.reserve(&mut self.tasks, 4)?;
            let term = match task {
                Task::Read(value, way) => self.start(&value, way),
                Task::Build(constructor) => {
                    let second = self.latest();
                    let first = self.latest();
                    Some(Term::synthetic(Kind::Build(constructor, first, second)))
                }
                Task::Inject(side) => {
                    Some(Term::synthetic(Kind::Unary(UnaryOp::Inject(side), self.latest())))
                }
                Task::Close(term, names) => {
                    self.levels_left += 1;
                    let mut meanings: FxHashMap<&Name, Term> =
                        names.iter().map(|name| (name, self.latest())).collect();
                    Some(close(&term, |name| Ok(meanings.remove(name)), self.budget)?)
                }
                Task::Label(name) => Some(self.latest().labelled(&name)),
                Task::Remember(shared) => {
                    let term = self.latest();
                    self.known.insert(shared, term.clone());
                    Some(term)
                }
            };
            if let Some(term) = term {
                self.finished.push(term);
            }
        }
        Ok(self.latest())
    }

    /// `h1 :: h2 :: `, whose tail is a name that prints as nothing.
    fn read_open_list(&mut self, heads: &[&Datum]) -> Result<Term, Stop> {
        let mut list = Term::synthetic(Kind::Var(Name::new("")));
        for head in heads.iter().rev() {
            list = Term::synthetic(Kind::Build(Constructor::Cons, self.read(head)?, list));
        }
        Ok(list)
    }

    fn latest(&mut self) -> Term {
        self.finished
            .pop()
            .unwrap_or_else(|| unreachable!("each task comes after those for its parts"))
    }

    /// Gives the term for `value`, or adds the tasks that will.
    fn start(&mut self, value: &Datum, way: Way) -> Option<Term> {
        let shared = SharedValue::of(value, way);
        if let Some(term) = shared.and_then(|shared| self.known.get(&shared)) {
            return Some(term.clone());
        }
        let Some(parts_left) = self.parts_left.checked_sub(1) else {
            return Some(Term::ellipsis());
        };
        if self.levels_left == 0 {
            return Some(Term::ellipsis());
        }
        self.parts_left = parts_left;
        if let Some(shared) = shared {
            self.tasks.push(Task::Remember(shared));
        }
        let leaf = |kind| Some(Term::synthetic(kind));
        match value {
            Datum::Int(n) => return leaf(Kind::Int(Integer::Small(*n))),
            Datum::Big(big) => return leaf(Kind::Int(Integer::Big(big.clone()))),
            Datum::False => return leaf(Kind::Bool(false)),
            Datum::True => return leaf(Kind::Bool(true)),
            Datum::Nil => return leaf(Kind::Nil(None)),
            Datum::Unit => return leaf(Kind::Unit),
            Datum::Cons(parts) | Datum::Pair(parts) => {
                let constructor = if matches!(value, Datum::Cons(_)) {
                    Constructor::Cons
                } else {
                    Constructor::Pair
                };
                self.tasks.extend([
                    Task::Build(constructor),
                    Task::read(&parts.second),
                    Task::read(&parts.first),
                ]);
            }
            Datum::Left(parts) => {
                self.tasks.extend([Task::Inject(Side::Left), Task::read(&parts.first)]);
            }
            Datum::Right(parts) => {
                self.tasks.extend([Task::Inject(Side::Right), Task::read(&parts.first)]);
            }
            Datum::Closure(closure) if way == Way::FixedPoint => {
                self.start_closure(self.program.origin(closure));
            }
            _ => self.start_closure(self.program.closed(value)?),
        }
        None
    }

    fn start_closure(&mut self, Closed { term, name, locals, definitions }: Closed) {
        let locals: FxHashMap<&Name, &Captured> =
            locals.iter().map(|binding| (binding.name(), binding)).collect();
        let is_bound = |name: &&Name| locals.contains_key(name) || definitions.contains_key(name);
        let names: Box<[Name]> = term.free_variables().iter().filter(is_bound).cloned().collect();
        if let Some(name) = name {
            self.tasks.push(Task::Label(name));
        }
        self.levels_left -= 1;
        self.tasks.push(Task::Close(term, names.clone()));
        for name in names {
            if let Some(local) = locals.get(&name) {
                let way = if local.variable.role == Role::Value {
                    Way::Variable
                } else {
                    Way::FixedPoint
                };
                self.tasks.push(Task::Read(local.value.clone(), way));
            } else if let Some(defined) = definitions.get(&name) {
                self.tasks.extend([Task::Label(name), Task::Read(defined.clone(), Way::Variable)]);
            }
        }
    }
}
