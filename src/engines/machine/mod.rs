//! `--engine env`, the machine: environments and closures as in `map/`, made fast.
//!
//! `compile` turns a term into instructions, and `run` carries them out. No name is looked up during
//! a run, because `compile` has given each one its place:
//!
//! - A parameter or a local is a slot in its function's frame.
//! - A variable of an enclosing function is copied into the closure when that is made.
//! - A definition is looked up while compiling, and its value becomes a constant in the code.
//!
//! `read_back` turns a value into the term that the substitution rules would have given.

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
use compile::{CompilationUnit, Mode};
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
        let outcome = self.evaluate_with_sharing(term, name, budget);
        self.program.shared.clear();
        outcome
    }

    fn evaluate_with_sharing(
        &mut self,
        term: &Term,
        name: Option<&Name>,
        budget: &Budget,
    ) -> Result<Datum, Fault> {
        for (key, part) in repeated_values(term, budget)? {
            let value = self.evaluate(part, None, &|_| None, budget)?;
            self.program.shared.insert(key, value);
        }
        self.evaluate(term, name, &|_| None, budget)
    }

    /// Evaluates `term`. If it is the right side of a definition, `name` is the name defined.
    pub fn evaluate(
        &mut self,
        term: &Term,
        name: Option<&Name>,
        definitions: Definitions,
        budget: &Budget,
    ) -> Result<Datum, Fault> {
        let unit =
            CompilationUnit { term, name, variables: &[], definitions, mode: Mode::Outermost };
        let entry = compile::compile(&mut self.program, unit, budget)?;
        Machine::new(&mut self.program, &mut self.stacks, budget).run(entry)
    }
}

/// The large values that occur more than once in `whole`, each after those inside it.
fn repeated_values<'t>(whole: &'t Term, budget: &Budget) -> Result<Vec<(NodeKey, &'t Term)>, Stop> {
    enum Traversal<'t> {
        Enter(&'t Term),
        Leave(NodeKey, &'t Term),
    }
    let mut finished = Vec::new();
    let mut visits = FxHashMap::<NodeKey, usize>::default();
    let mut pending = vec![Traversal::Enter(whole)];
    while let Some(visit) = pending.pop() {
        budget.tick()?;
        let term = match visit {
            Traversal::Enter(term) => term,
            Traversal::Leave(key, term) => {
                finished.push((key, term));
                continue;
            }
        };
        if let Some(key) = term.key()
            && term.is_value()
        {
            let count = visits.entry(key.clone()).or_insert(0);
            *count += 1;
            if *count > 1 {
                continue;
            }
            pending.push(Traversal::Leave(key, term));
        }
        for child in term.kind().children() {
            if child.size() > SHARED_SIZE {
                pending.push(Traversal::Enter(child));
            }
        }
    }
    finished.retain(|(key, _)| visits[key] > 1);
    Ok(finished)
}
