//! One language's definitions: their values, their history and their types.

use rustc_hash::FxHashSet;

use super::Engine;
use crate::eval::{Environment, Evaluator, Observation, Value};
use crate::limits::{Budget, Stop};
use crate::outcome::Fault;
use crate::rules;
use crate::syntax::{Definition, Language, Phrase, parse_all};
use crate::term::{Name, PersistentMap, SourceId, Term, close};
use crate::types::{TypeError, TypeScope};

/// A value, in the form of the engine that computed it.
#[derive(Clone)]
pub enum Computed {
    Value(Value),
    Term(Term),
}

/// What the defined names stand for. Each name is in one of the two maps, and the other engine
/// converts it when it needs it.
#[derive(Clone, Default)]
pub struct Bindings {
    values: Environment,
    terms: PersistentMap<Name, Term>,
}

impl Bindings {
    pub fn get(&self, name: &Name) -> Option<Computed> {
        let value = || self.values.get(name).cloned().map(Computed::Value);
        self.terms.get(name).cloned().map(Computed::Term).or_else(value)
    }

    pub fn names(&self) -> impl Iterator<Item = &Name> {
        self.values.keys().chain(self.terms.keys())
    }

    /// Binds or unbinds `name`, and gives what it stood for.
    fn replace(&mut self, name: &Name, computed: Option<Computed>) -> Option<Computed> {
        let (value, term) = match computed {
            Some(Computed::Value(value)) if self.terms.is_empty() => {
                (self.values.insert(name.clone(), value), None)
            }
            Some(Computed::Value(value)) => {
                (self.values.insert(name.clone(), value), self.terms.remove(name))
            }
            Some(Computed::Term(term)) => {
                (self.values.remove(name), self.terms.insert(name.clone(), term))
            }
            None => (self.values.remove(name), self.terms.remove(name)),
        };
        value.map(Computed::Value).or(term.map(Computed::Term))
    }
}

pub struct Entry {
    pub definition: Definition,
    /// Whether this is the `it` of an expression, and not a definition that someone wrote.
    pub is_implicit: bool,
    shadowed: Option<Computed>,
}

impl Entry {
    pub fn name(&self) -> &Name {
        self.definition.binder.name()
    }
}

/// A state to return to. Taking one costs O(1), the maps being persistent.
pub struct Checkpoint {
    bindings: Bindings,
    entries: usize,
}

#[derive(Default)]
pub struct Workspace {
    pub evaluator: Evaluator,
    pub bindings: Bindings,
    /// Every definition in the order made, shadowed ones too, since later ones may use them.
    pub history: Vec<Entry>,
    /// How many entries came before the last reset.
    forgotten: usize,
    prelude: Vec<Definition>,
    has_prelude: bool,
    /// The types of the prelude and of the first so many entries, worked out when first needed.
    types: Option<(TypeScope, usize)>,
}

impl Workspace {
    /// `prelude` is the source that holds the language's prelude.
    pub fn new(language: Language, prelude: SourceId) -> Workspace {
        let program = parse_all(language.prelude(), prelude, language, &Budget::default());
        let definition = |phrase| {
            if let Phrase::Definition(definition) = phrase { Some(definition) } else { None }
        };
        Workspace {
            prelude: program.phrases.into_iter().filter_map(definition).collect(),
            ..Workspace::default()
        }
    }

    /// Adds or removes the predefined names, other than those that have been redefined.
    pub fn use_prelude(&mut self, is_wanted: bool) {
        if std::mem::replace(&mut self.has_prelude, is_wanted) == is_wanted {
            return;
        }
        self.types = None;
        for Definition { binder, value, .. } in &self.prelude {
            let (name, none) = (binder.name(), Environment::default());
            let value = self.evaluator.evaluate(value, Some(name), &none, &Budget::default()).ok();
            let predefined = value.filter(|_| is_wanted).map(Computed::Value);
            match self.history.iter_mut().find(|entry| entry.name() == name) {
                Some(first) => first.shadowed = predefined,
                None => drop(self.bindings.replace(name, predefined)),
            }
        }
    }

    pub fn predefined(&self) -> &[Definition] {
        if self.has_prelude { &self.prelude } else { &[] }
    }

    pub fn evaluate(
        &mut self,
        term: &Term,
        name: Option<&Name>,
        engine: Engine,
        budget: &Budget,
    ) -> Result<Computed, Fault> {
        Ok(match engine {
            Engine::Env => {
                self.convert_for(term, budget)?;
                Computed::Value(self.evaluator.evaluate(
                    term,
                    name,
                    &self.bindings.values,
                    budget,
                )?)
            }
            Engine::Subst => {
                let term = self.with_definitions(term, budget)?;
                let term = match name.filter(|_| term.kind().as_fixed_point().is_some()) {
                    Some(name) => term.labelled(name),
                    None => term,
                };
                Computed::Term(rules::evaluate(&term, budget)?)
            }
        })
    }

    /// The evaluator's derivation of `term`, as far as it gets.
    pub fn observe(
        &mut self,
        term: &Term,
        budget: &Budget,
    ) -> Result<(Observation, Option<Fault>), Fault> {
        self.convert_for(term, budget)?;
        Ok(self.evaluator.observe(term, &self.bindings.values, budget))
    }

    /// Turns the definitions that `term` uses into the evaluator's values, where they are terms.
    fn convert_for(&mut self, term: &Term, budget: &Budget) -> Result<(), Fault> {
        if !self.bindings.terms.is_empty() {
            for name in term.free_variables().iter() {
                if let Some(value) = self.bindings.terms.get(name) {
                    let value = self.evaluator.evaluate(
                        value,
                        Some(name),
                        &Environment::default(),
                        budget,
                    )?;
                    self.bindings.replace(name, Some(Computed::Value(value)));
                }
            }
        }
        Ok(())
    }

    /// `term` with the value of each definition in place of its name, as the rules need it.
    pub fn with_definitions(&self, term: &Term, budget: &Budget) -> Result<Term, Stop> {
        let meaning = |name: &Name| {
            let value =
                self.bindings.get(name).map(|computed| self.term_of(&computed, usize::MAX, budget));
            Ok(value.transpose()?.map(|value| value.labelled(name)))
        };
        close(term, meaning, budget)
    }

    /// A value as a term, with `…` after about `max_parts` of it.
    pub fn term_of(
        &self,
        computed: &Computed,
        max_parts: usize,
        budget: &Budget,
    ) -> Result<Term, Stop> {
        match computed {
            Computed::Value(value) => self.evaluator.read_back(value, max_parts, budget),
            Computed::Term(term) => Ok(term.clone()),
        }
    }

    /// Adds a definition. One without a value serves for its type alone.
    pub fn define(&mut self, definition: Definition, computed: Option<Computed>) {
        let shadowed = self.bindings.replace(definition.binder.name(), computed);
        self.history.push(Entry { definition, is_implicit: false, shadowed });
    }

    pub fn define_it(&mut self, definition: Definition, computed: Computed) {
        let mut shadowed = self.bindings.replace(definition.binder.name(), Some(computed));
        // A run of `it`s is only ever undone as a whole, so the values between can go.
        if let Some(previous) = self.history.last().filter(|previous| previous.is_implicit) {
            shadowed = previous.shadowed.clone();
        }
        self.history.push(Entry { definition, is_implicit: true, shadowed });
    }

    /// Takes back the last written definition, and gives it with its value. `it` stays, unless it
    /// may have come from that definition.
    pub fn undo(&mut self) -> Option<(Definition, Option<Computed>)> {
        let index = self.history.iter().rposition(|entry| !entry.is_implicit)?;
        let it = self.history[index + 1..].last().map(|it| {
            (it.definition.clone(), self.bindings.replace(it.name(), it.shadowed.clone()))
        });
        self.history.truncate(index + 1);
        let Entry { definition, shadowed, .. } = self.history.pop()?;
        let value = self.bindings.replace(definition.binder.name(), shadowed);
        self.types.take_if(|(_, typed)| *typed > index);
        if let Some((it, Some(computed))) = it {
            let used = it.value.free_variables();
            if !used.contains(definition.binder.name()) && !used.contains(it.binder.name()) {
                self.define_it(it, computed);
            }
        }
        Some((definition, value))
    }

    pub fn reset(&mut self) {
        let (prelude, forgotten) = (std::mem::take(&mut self.prelude), self.entries_made());
        *self = Workspace { prelude, forgotten, ..Workspace::default() };
    }

    /// The number of the next entry. A reset does not start the count again.
    pub fn entries_made(&self) -> usize {
        self.forgotten + self.history.len()
    }

    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint { bindings: self.bindings.clone(), entries: self.history.len() }
    }

    /// Forgets the definitions made since `checkpoint`. Nothing may have been undone or reset since.
    pub fn restore(&mut self, checkpoint: Checkpoint) {
        self.bindings = checkpoint.bindings;
        self.history.truncate(checkpoint.entries);
        self.types.take_if(|(_, typed)| *typed > checkpoint.entries);
    }

    /// The names written from entry `start` on that nothing has shadowed, oldest first.
    pub fn visible_since(&self, start: usize) -> Vec<Name> {
        let mut seen = FxHashSet::default();
        let newest_first = self.history.iter().skip(start.saturating_sub(self.forgotten)).rev();
        let mut visible: Vec<Name> = newest_first
            .filter(|entry| seen.insert(entry.name()) && !entry.is_implicit)
            .map(|entry| entry.name().clone())
            .collect();
        visible.reverse();
        visible
    }

    pub fn types(&mut self, budget: &Budget) -> Result<TypeScope, Stop> {
        let (mut scope, typed) = self.types.take().unwrap_or_default();
        let prelude = if typed == 0 { self.predefined() } else { &[] };
        let written = self.history[typed..].iter().map(|entry| &entry.definition);
        for Definition { binder, value, .. } in prelude.iter().chain(written) {
            match scope.infer(value, binder.annotation(), budget) {
                // A type that is too large is that definition's own fault. Other limits are not.
                Err(TypeError::Stopped(stop)) if !matches!(stop, Stop::TypeSize(_)) => {
                    return Err(stop);
                }
                outcome => scope.define(binder.name(), outcome),
            }
        }
        self.types = Some((scope.clone(), self.history.len()));
        Ok(scope)
    }
}
