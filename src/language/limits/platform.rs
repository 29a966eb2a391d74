//! What the core takes from its host: a clock, a memory gauge and a stack.

use std::time::Duration;

#[derive(Clone, Copy)]
pub struct Platform {
    /// The time since some fixed moment.
    pub clock: fn() -> Duration,
    /// The bytes that the process uses, if that can be known.
    pub memory_in_use: fn() -> Option<usize>,
    pub stack: Stack,
    /// How many brackets and binders may lie inside one another. The parser recurses for each.
    pub max_nesting: usize,
}

#[derive(Clone, Copy)]
pub enum Stack {
    Growing {
        /// The bytes left on the current piece of stack.
        room: fn() -> Option<usize>,
        /// Runs a task on a new piece of this many bytes.
        grow: fn(usize, &mut dyn FnMut()),
        /// How much the pieces may take together.
        most_mib: usize,
    },
    /// It cannot grow, so the levels of recursion are counted.
    Fixed { levels: usize },
}

/// A host that offers nothing, and has a thread's usual stack.
impl Default for Platform {
    fn default() -> Platform {
        Platform {
            clock: || Duration::ZERO,
            memory_in_use: || None,
            stack: Stack::Fixed { levels: 400 },
            max_nesting: 100,
        }
    }
}
