//! `--engine env`, the machine: environments and closures as in `map/`, made fast.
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
pub use value::{Parts, Value};

use crate::limits::Budget;
use crate::outcome::Fault;
use crate::term::{Name, PersistentMap, Term};
use code::Bytecode;
use compile::{Mode, Unit};
use machine::{Machine, Stacks};

/// The definitions in scope.
pub type Environment = PersistentMap<Name, Value>;

/// Gives the value of a defined name.
pub type Definitions<'a> = &'a dyn Fn(&Name) -> Option<Value>;

/// Holds the code of every function made so far, so values belong to the evaluator that made them.
#[derive(Default)]
pub struct Evaluator {
    program: Bytecode,
    stacks: Stacks,
}

impl Evaluator {
    /// Evaluates `term`. If it is the right side of a definition, `name` is the name defined.
    pub fn evaluate(
        &mut self,
        term: &Term,
        name: Option<&Name>,
        definitions: Definitions,
        budget: &Budget,
    ) -> Result<Value, Fault> {
        let unit = Unit { term, name, variables: &[], definitions, mode: Mode::Outermost };
        let entry = compile::compile(&mut self.program, unit, budget)?;
        Machine::new(&mut self.program, &mut self.stacks, budget).run(entry)
    }
}
