//! `--engine env`, the machine: environments and closures as in `map/`, made fast.
//!
//! An environment has two layers. Definitions live in a persistent map. A function's parameters
//! and locals live in its frame, and a closure carries the ones it mentions. `compile` gives each
//! variable its place once, before the run, and `machine` then runs the resulting code.

mod closure;
mod code;
mod compact;
mod compile;
mod primitives;
mod read_back;
mod run;
mod slot_set;
mod value;
mod values;

pub use closure::{Captured, Closed};
pub use value::{Datum, Parts};

use rustc_hash::FxHashMap;

use crate::language::limits::{Budget, Stop};
use crate::language::outcome::Fault;
use crate::language::term::{Name, NodeKey, PersistentMap, Term};
use code::Bytecode;
use compile::{Mode, Unit};
use run::{Machine, Stacks};

/// The definitions in scope.
pub type Environment = PersistentMap<Name, Datum>;

/// Gives the value of a defined name.
pub type Definitions<'a> = &'a dyn Fn(&Name) -> Option<Datum>;

/// Holds the code of every function made so far, so values belong to the evaluator that made them.
#[derive(Default)]
pub struct Evaluator {
    program: Bytecode,
    stacks: Stacks,
}

/// A smaller value is compiled again wherever it occurs.
const SHARED_SIZE: usize = 64;

impl Evaluator {
    /// Evaluates a closed term that was made by substitution, and so may be a small graph although
    /// it is a huge tree. Each large value in it is evaluated once, and then used as a constant.
    pub fn import(
        &mut self,
        term: &Term,
        name: Option<&Name>,
        budget: &Budget,
    ) -> Result<Datum, Fault> {
        let outcome = repeated_values(term, budget)?.into_iter().try_for_each(|(key, part)| {
            let value = self.evaluate(part, None, &|_| None, budget)?;
            self.program.shared.insert(key, value);
            Ok(())
        });
        let outcome = outcome.and_then(|()| self.evaluate(term, name, &|_| None, budget));
        self.program.shared.clear();
        outcome
    }

    /// Evaluates `term`. If it is the right side of a definition, `name` is the name defined.
    pub fn evaluate(
        &mut self,
        term: &Term,
        name: Option<&Name>,
        definitions: Definitions,
        budget: &Budget,
    ) -> Result<Datum, Fault> {
        let unit = Unit { term, name, variables: &[], definitions, mode: Mode::Outermost };
        let entry = compile::compile(&mut self.program, unit, budget)?;
        Machine::new(&mut self.program, &mut self.stacks, budget).run(entry)
    }
}

/// The large values that occur more than once in `whole`, each after those inside it.
fn repeated_values<'t>(whole: &'t Term, budget: &Budget) -> Result<Vec<(NodeKey, &'t Term)>, Stop> {
    let (mut finished, mut visits) = (Vec::new(), FxHashMap::<NodeKey, usize>::default());
    let mut pending = vec![(whole, false)];
    while let Some((term, is_finished)) = pending.pop() {
        budget.tick()?;
        let key = term.key().filter(|_| term.is_value());
        if is_finished {
            finished.extend(key.map(|key| (key, term)));
        } else if key
            .is_none_or(|key| *visits.entry(key).and_modify(|count| *count += 1).or_insert(1) == 1)
        {
            pending.push((term, true));
            let large =
                term.kind().children().into_iter().filter(|child| child.size() > SHARED_SIZE);
            pending.extend(large.map(|part| (part, false)));
        }
    }
    finished.retain(|(key, _)| visits[key] > 1);
    Ok(finished)
}
