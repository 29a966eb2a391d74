//! Orders the definitions of several programs, so that marks do not depend on the files' names.
//!
//! Each program keeps its own order. When one of its definitions uses a name from another program,
//! that program goes first, as far as the definition of the name. These are made as numbered:
//!
//! ```text
//! a.lp   1  let two = 2                     b.lp   2  let k = two
//!        3  fun double with n = k * n              4  fun half with n = n / k
//! ```

use rustc_hash::{FxHashMap, FxHashSet};

use super::definitions::{SubmittedDefinition, SubmittedProgram};
use crate::language::term::Name;

/// Which definition of which program of a submission.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct DefinitionId {
    pub program: usize,
    pub index: usize,
}

impl DefinitionId {
    pub fn get(self, programs: &[SubmittedProgram]) -> &SubmittedDefinition {
        &programs[self.program].definitions[self.index]
    }
}

/// How much of one program has been put in order.
#[derive(Clone, Default)]
struct ProgramProgress<'a> {
    /// The index of its first definition that has no place yet.
    next: usize,
    /// The names of the definitions before that.
    defined: FxHashSet<&'a Name>,
    /// Whether it is under way. Its next definition may be waiting, so nothing may wait for that.
    is_active: bool,
}

/// All the definitions of `programs`. `providers` says which definition of each name counts.
pub fn dependency_order(
    programs: &[SubmittedProgram],
    providers: &FxHashMap<Name, DefinitionId>,
) -> Vec<DefinitionId> {
    let mut order = Vec::new();
    let mut progress = vec![ProgramProgress::default(); programs.len()];
    // A stack of definitions, each of which is wanted with all that precede it in its program.
    let mut goals = Vec::new();
    for (program, SubmittedProgram { definitions, .. }) in programs.iter().enumerate().rev() {
        if let Some(index) = definitions.len().checked_sub(1) {
            goals.push(DefinitionId { program, index });
        }
    }
    while let Some(&goal) = goals.last() {
        let next = DefinitionId { program: goal.program, index: progress[goal.program].next };
        if next.index > goal.index {
            progress[goal.program].is_active = false;
            goals.pop();
            continue;
        }
        progress[goal.program].is_active = true;
        if let Some(dependency) = first_missing_dependency(next, programs, providers, &progress) {
            goals.push(dependency);
            continue;
        }
        order.push(next);
        progress[goal.program].defined.insert(next.get(programs).name());
        progress[goal.program].next += 1;
    }
    order
}

/// The first definition in another program that `user` needs, and that can still go before it.
fn first_missing_dependency(
    user: DefinitionId,
    programs: &[SubmittedProgram],
    providers: &FxHashMap<Name, DefinitionId>,
    progress: &[ProgramProgress],
) -> Option<DefinitionId> {
    let is_missing = |provider: &DefinitionId| {
        let program = &progress[provider.program];
        !program.is_active && program.next <= provider.index
    };
    let used = user.get(programs).definition.value.free_variables().iter();
    let foreign = used.filter(|name| !progress[user.program].defined.contains(name));
    foreign.filter_map(|name| providers.get(name).copied()).filter(is_missing).min()
}
