//! Environments.
//!
//! An ordinary run needs only a map from names to values. A run that is shown to a person keeps
//! frames as well: one for each use of a binder, each pointing to the frame that it extends.

use std::cell::Cell;
use std::rc::Rc;

use smallvec::SmallVec;

use super::value::{Closure, Value};
use crate::language::term::{Binder, Name, PersistentMap, Span, Term};

/// What names stand for. Extending it gives a new environment, and leaves the old one as it was.
#[derive(Clone, Default)]
pub struct Env {
    /// With frames, this holds only the outermost ones' names, so that a long program's definitions
    /// are found at once. It must be dropped before `frame`, which holds the same values.
    map: PersistentMap<Name, Meaning>,
    locals: u32,
    frame: Option<Rc<Frame>>,
}

#[derive(Clone)]
struct Meaning {
    value: Value,
    /// Where a local name comes when the environment is shown. A definition has none.
    position: Option<u32>,
}

/// What one use of a binder adds to an environment.
pub struct Frame {
    /// How many frames the run had made before this one.
    pub id: u64,
    pub parent: Option<Rc<Frame>>,
    pub origin: Origin,
    /// The expression that made it.
    pub site: Span,
    pub bindings: SmallVec<[Binding; 1]>,
    /// Whether its names are in the map too.
    is_in_map: bool,
    /// A number that a query on the run may attach to the frame.
    pub tag: Cell<u64>,
}

pub struct Binding {
    pub binder: Binder,
    pub value: Value,
}

/// What made a frame.
#[derive(Clone)]
pub enum Origin {
    Definition,
    Let,
    /// Applying this function to one argument.
    Call(Rc<Closure>),
    Match,
    Fix,
}

impl Env {
    pub fn get(&self, name: &Name) -> Option<&Value> {
        match self.inner_frame_of(name) {
            Some((_, value)) => Some(value),
            None => self.map.get(name).map(|entry| &entry.value),
        }
    }

    /// What evaluating `name` gives, where that takes no work: a recursive function as a function.
    pub fn looked_up(&self, name: &Name) -> Option<Value> {
        Some(match self.get(name)? {
            Value::Fix(fix) if fix.term.is_function() => {
                Value::Function(Rc::new(self.inside_fix(name, fix)))
            }
            value => value.clone(),
        })
    }

    /// The innermost frame that binds `name` and is not in the map, with the value there.
    fn inner_frame_of(&self, name: &Name) -> Option<(&Rc<Frame>, &Value)> {
        for frame in self.frames().take_while(|frame| !frame.is_in_map) {
            for binding in &frame.bindings {
                if binding.binder.name() == name {
                    return Some((frame, &binding.value));
                }
            }
        }
        None
    }

    /// The body of `fix`, which `name` stands for here. A use of the name makes no new frame.
    pub(super) fn inside_fix(&self, name: &Name, fix: &Rc<Closure>) -> Closure {
        match self.inner_frame_of(name) {
            Some((frame, _)) => fix.body_in(fix.env.under(frame)),
            None => fix.unrolled(),
        }
    }

    pub fn frame(&self) -> Option<&Rc<Frame>> {
        self.frame.as_ref()
    }

    /// The frames from the innermost outwards.
    pub fn frames(&self) -> impl Iterator<Item = &Rc<Frame>> {
        std::iter::successors(self.frame.as_ref(), |frame| frame.parent.as_ref())
    }

    /// This environment extended by `frame`, which was made for it and is not in the map.
    pub(super) fn under(&self, frame: &Rc<Frame>) -> Env {
        Env { map: self.map.clone(), locals: self.locals, frame: Some(frame.clone()) }
    }

    /// `ρ[x ↦ v]` in the map alone.
    pub(super) fn with<const N: usize>(&self, bindings: [(&Binder, Value); N]) -> Env {
        let mut env = self.clone();
        for Binding { binder, value } in distinct(bindings) {
            env.bind(binder.name(), value);
        }
        env
    }

    /// `ρ[x ↦ v]` as a new frame.
    pub(super) fn with_frame<const N: usize>(
        &self,
        id: u64,
        origin: Origin,
        site: Span,
        bindings: [(&Binder, Value); N],
    ) -> Env {
        let mut env = self.clone();
        let mut bindings = distinct(bindings);
        // Outside λ+, `let` is a macro for an application, but to a person it is still a `let`.
        let origin = if bindings[0].binder.is_from_let() && matches!(origin, Origin::Call(_)) {
            Origin::Let
        } else {
            origin
        };
        let is_outermost = self.frame.as_ref().is_none_or(|parent| parent.is_in_map);
        let is_in_map = is_outermost && matches!(origin, Origin::Definition | Origin::Let);
        for Binding { binder, value } in &mut bindings {
            if matches!(origin, Origin::Definition | Origin::Let) {
                value.name_if_anonymous(binder.name());
            }
            if matches!(origin, Origin::Definition) {
                env.define(binder.name(), value.clone());
            } else if is_in_map {
                env.bind(binder.name(), value.clone());
            }
        }
        let parent = env.frame.take();
        let tag = Cell::new(0);
        env.frame = Some(Rc::new(Frame { id, parent, origin, site, bindings, is_in_map, tag }));
        env
    }

    pub(super) fn bind(&mut self, name: &Name, value: Value) {
        self.map.insert(name.clone(), Meaning { value, position: Some(self.locals) });
        self.locals += 1;
    }

    pub fn define(&mut self, name: &Name, value: Value) {
        self.map.insert(name.clone(), Meaning { value, position: None });
    }

    /// Whether the newest binding of `name` is a definition.
    pub fn is_definition(&self, name: &Name) -> bool {
        self.inner_frame_of(name).is_none()
            && self.map.get(name).is_some_and(|entry| entry.position.is_none())
    }

    /// What a closure of `term` keeps. Without frames, that is only the names that `term` uses: a
    /// loop that passes on a new function each time would otherwise hold on to every earlier one.
    pub(super) fn captured_by(&self, term: &Term) -> Env {
        if self.frame.is_some() {
            return self.clone();
        }
        let mut kept = Env::default();
        for name in term.free_variables().iter() {
            match self.map.get(name) {
                Some(Meaning { value, position: Some(_) }) => kept.bind(name, value.clone()),
                Some(Meaning { value, position: None }) => kept.define(name, value.clone()),
                None => {}
            }
        }
        kept
    }

    /// The names in scope that are no definitions, innermost first, hidden ones too.
    pub fn local_names(&self) -> Vec<&Name> {
        let mut names = Vec::new();
        for frame in self.frames().take_while(|frame| !frame.is_definition()) {
            names.extend(frame.bindings.iter().rev().map(|binding| binding.binder.name()));
        }
        names
    }

    /// What the free names of `term` stand for in the map. Parameters come first, since they change
    /// from one line of a derivation to the next, and a narrow view cuts the end.
    pub fn entries_for<'a>(&'a self, term: &'a Term) -> Vec<(&'a Name, &'a Value)> {
        let free = term.free_variables().iter();
        let mut entries: Vec<_> =
            free.filter_map(|name| Some((name, self.map.get(name)?))).collect();
        entries.sort_by_key(|(name, entry)| {
            let rank = match entry {
                Meaning { value: Value::Fix(_), .. } | Meaning { position: None, .. } => u32::MAX,
                Meaning { position: Some(position), .. } => *position,
            };
            (rank, name.as_str())
        });
        entries.into_iter().map(|(name, entry)| (name, &entry.value)).collect()
    }

    /// Empties the map, and gives its values.
    pub(super) fn take_values(&mut self) -> Vec<Value> {
        if self.map.is_empty() {
            return Vec::new();
        }
        let values = self.map.values().map(|entry| entry.value.clone()).collect();
        self.map.clear();
        values
    }
}

/// The bindings without one whose name an earlier one has.
fn distinct<const N: usize>(bindings: [(&Binder, Value); N]) -> SmallVec<[Binding; 1]> {
    let mut distinct: SmallVec<[Binding; 1]> = SmallVec::new();
    for (binder, value) in bindings {
        if distinct.iter().all(|earlier| earlier.binder.name() != binder.name()) {
            distinct.push(Binding { binder: binder.clone(), value });
        }
    }
    distinct
}

impl Frame {
    /// The function whose application made this frame.
    pub fn function(&self) -> Option<&Rc<Closure>> {
        match &self.origin {
            Origin::Call(function) => Some(function),
            Origin::Definition | Origin::Let | Origin::Match | Origin::Fix => None,
        }
    }

    /// The frame of the argument before this one in the same call: that of `a`, for `b` in `f a b`.
    pub fn earlier_argument(&self) -> Option<&Rc<Frame>> {
        let function = self.function().filter(|function| function.name.is_none())?;
        function.partial_application().filter(|earlier| self.site.contains(earlier.site))
    }

    pub fn is_definition(&self) -> bool {
        matches!(self.origin, Origin::Definition)
    }

    /// The value of one of its bindings, with a recursive function as a function.
    pub fn looked_up(self: &Rc<Frame>, binding: &Binding) -> Value {
        match &binding.value {
            Value::Fix(fix) if fix.term.is_function() => {
                Value::Function(Rc::new(fix.body_in(fix.env.under(self))))
            }
            value => value.clone(),
        }
    }
}
