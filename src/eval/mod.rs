//! The evaluator: environments and closures, with no substitution.
//!
//! An environment has two layers. Definitions live in a persistent map. A function's parameters
//! and locals live in its frame, and a closure carries the ones it mentions. `compile` gives each
//! variable its place once, before the run, and `machine` then runs the resulting code.

mod closure;
mod code;
mod compile;
mod machine;
mod primitives;
mod read_back;
mod value;

pub use closure::{Binding, Closed};
pub use value::Value;

use crate::limits::Budget;
use crate::outcome::{Derivation, Fault};
use crate::term::{Name, PersistentMap, Term};
use code::Program;
use compile::{Mode, Unit};
use machine::{Machine, Stacks};

/// The definitions in scope.
pub type Environment = PersistentMap<Name, Value>;

/// Judgements `ρ ⊢ e ⇓ v`, where `ρ` lists what the free names of `e` stand for.
pub type Observation = Derivation<Vec<Binding>, Value>;

/// Holds the code of every function made so far, so values belong to the evaluator that made them.
#[derive(Default)]
pub struct Evaluator {
    program: Program,
    stacks: Stacks,
}

impl Evaluator {
    /// Evaluates `term`. If it is the right side of a definition, `name` is the name defined.
    pub fn evaluate(
        &mut self,
        term: &Term,
        name: Option<&Name>,
        definitions: &Environment,
        budget: &Budget,
    ) -> Result<Value, Fault> {
        let unit = Unit { term, name, variables: &[], definitions, mode: Mode::Outermost };
        self.run(unit, budget, &mut Observation::default())
    }

    /// Evaluates `term` with a probe around each subterm. Ordinary code has no probes, so
    /// ordinary runs pay nothing for this.
    pub fn observe(
        &mut self,
        term: &Term,
        definitions: &Environment,
        budget: &Budget,
    ) -> (Observation, Option<Fault>) {
        let unit = Unit { term, name: None, variables: &[], definitions, mode: Mode::Observed };
        let mut observation = Observation::default();
        let fault = self.run(unit, budget, &mut observation).err();
        (observation, fault)
    }

    fn run(
        &mut self,
        unit: Unit,
        budget: &Budget,
        observation: &mut Observation,
    ) -> Result<Value, Fault> {
        let entry = compile::compile(&mut self.program, unit, budget)?;
        Machine::new(&mut self.program, &mut self.stacks, budget, observation).run(entry)
    }
}
