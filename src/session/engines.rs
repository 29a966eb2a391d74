//! What the defined names stand for, and running a term with them on any engine.

use crate::engines::machine::{self, Evaluator};
use crate::engines::map;
use crate::engines::subst::{self, Strategy};
use crate::language::limits::{Budget, Stop};
use crate::language::outcome::Fault;
use crate::language::term::{Name, PersistentMap, Term, close};
use crate::program::options::{Engine, Options};

/// A value, in the form of the engine that computed it. Another converts it when it needs it.
#[derive(Clone)]
pub enum Computed {
    Env(machine::Datum),
    Map(map::Value),
    Subst(Term),
}

/// Persistent, so a copy to go back to costs O(1).
pub type Bindings = PersistentMap<Name, Computed>;

/// The three engines, and the values of the definitions.
#[derive(Default)]
pub struct Engines {
    pub machine: Evaluator,
    pub bindings: Bindings,
    /// Whether the slower engines have run. If not, the machine has nothing to convert.
    is_mixed: bool,
}

impl Engines {
    /// Binds or unbinds `name`, and gives what it stood for.
    pub fn replace(&mut self, name: &Name, value: Option<Computed>) -> Option<Computed> {
        match value {
            Some(value) => self.bindings.insert(name.clone(), value),
            None => self.bindings.remove(name),
        }
    }

    /// Evaluates `term`. If it is the right side of a definition, `name` is the name defined.
    pub fn evaluate(
        &mut self,
        term: &Term,
        name: Option<&Name>,
        options: &Options,
        budget: &Budget,
    ) -> Result<Computed, Fault> {
        // Only the rules know the other strategies.
        let strategy = options.strategy;
        let engine = if strategy == Strategy::Value { options.engine } else { Engine::Subst };
        if engine != Engine::Env {
            self.is_mixed = true;
        }
        match engine {
            Engine::Env => self.by_machine(term, name, budget).map(Computed::Env),
            Engine::Map => self.by_map(term, name, budget).map(Computed::Map),
            Engine::Subst => {
                self.by_substitution(term, name, strategy, budget).map(Computed::Subst)
            }
        }
    }

    fn by_machine(
        &mut self,
        term: &Term,
        name: Option<&Name>,
        budget: &Budget,
    ) -> Result<machine::Datum, Fault> {
        self.convert_for_machine(term, budget)?;
        let definitions = |name: &Name| match self.bindings.get(name)? {
            Computed::Env(value) => Some(value.clone()),
            Computed::Map(_) | Computed::Subst(_) => None,
        };
        self.machine.evaluate(term, name, &definitions, budget)
    }

    fn by_map(
        &mut self,
        term: &Term,
        name: Option<&Name>,
        budget: &Budget,
    ) -> Result<map::Value, Fault> {
        let env = self.environment(term, budget)?;
        // The converted values are kept, so that the next phrase need not convert them again.
        for (name, value) in env.entries_for(term) {
            self.bindings.insert(name.clone(), Computed::Map(value.clone()));
        }
        map::evaluate(&env, term, name, budget)
    }

    fn by_substitution(
        &self,
        term: &Term,
        name: Option<&Name>,
        strategy: Strategy,
        budget: &Budget,
    ) -> Result<Term, Fault> {
        let term = self.with_definitions(term, budget)?;
        let is_fixed_point = term.kind().as_fixed_point().is_some();
        match name {
            // A definition is a `let`, which by name does not evaluate its right side.
            Some(name) if strategy != Strategy::Value => Ok(term.labelled(name)),
            Some(name) if is_fixed_point => subst::evaluate(&term.labelled(name), strategy, budget),
            _ => subst::evaluate(&term, strategy, budget),
        }
    }

    /// Gives the machine its own form of each definition that `term` uses.
    fn convert_for_machine(&mut self, term: &Term, budget: &Budget) -> Result<(), Fault> {
        if !self.is_mixed {
            return Ok(());
        }
        for name in term.free_variables().iter() {
            if let Some(other @ (Computed::Map(_) | Computed::Subst(_))) = self.bindings.get(name) {
                let value = self.term_of(other, usize::MAX, budget)?;
                let value = self.machine.import(&value, Some(name), budget)?;
                self.bindings.insert(name.clone(), Computed::Env(value));
            }
        }
        Ok(())
    }

    /// The definitions that `term` uses, as `map` needs them.
    pub fn environment(&self, term: &Term, budget: &Budget) -> Result<map::Env, Fault> {
        let mut env = map::Env::default();
        let mut converter = map::Converter::new(&self.machine, budget);
        for name in term.free_variables().iter() {
            if let Some(value) = self.bindings.get(name) {
                env.define(name, map_value(value, name, &mut converter, budget)?);
            }
        }
        Ok(env)
    }

    /// `term` with the value of each definition in place of its name, as the rules need it.
    pub fn with_definitions(&self, term: &Term, budget: &Budget) -> Result<Term, Stop> {
        let meaning = |name: &Name| match self.bindings.get(name) {
            Some(value) => Ok(Some(self.term_of(value, usize::MAX, budget)?.labelled(name))),
            None => Ok(None),
        };
        close(term, meaning, budget)
    }

    /// A value as a term, with `…` after about `max_parts` of it.
    pub fn term_of(
        &self,
        value: &Computed,
        max_parts: usize,
        budget: &Budget,
    ) -> Result<Term, Stop> {
        match value {
            Computed::Env(value) => self.machine.read_back(value, max_parts, budget),
            Computed::Map(value) => map::read_back(value, max_parts, budget),
            Computed::Subst(term) => Ok(term.clone()),
        }
    }
}

/// The value of the definition `name` in the form that `map` needs.
pub fn map_value(
    value: &Computed,
    name: &Name,
    converter: &mut map::Converter,
    budget: &Budget,
) -> Result<map::Value, Fault> {
    match value {
        Computed::Env(value) => Ok(converter.value(value)?),
        Computed::Map(value) => Ok(value.clone()),
        Computed::Subst(value) if value.is_value() => Ok(converter.term(value)?),
        // By name, a definition is left unevaluated.
        Computed::Subst(term) => map::evaluate(&map::Env::default(), term, Some(name), budget),
    }
}
