//! The operating system as the core's host: its clock, memory, stack and files.

mod ceiling;
mod child;
mod disk;
pub mod dune;
pub mod search;
pub mod signals;
mod temporary;
mod write;

use std::sync::LazyLock;
use std::time::Instant;

pub use child::{ChildExit, Transcript, run_child};
pub use disk::Disk;
pub use temporary::TemporaryFile;
pub use write::write_through;

use crate::language::limits::{Limits, Platform, Stack};
use ceiling::MemoryCeiling;

static MEMORY_CEILING: LazyLock<MemoryCeiling> = LazyLock::new(MemoryCeiling::of_this_process);
static START: LazyLock<Instant> = LazyLock::new(Instant::now);

pub fn platform() -> Platform {
    Platform {
        clock: || START.elapsed(),
        memory_in_use: || memory_stats::memory_stats().map(|stats| stats.physical_mem),
        stack: Stack::Growing {
            room: stacker::remaining_stack,
            grow: |bytes, task| stacker::grow(bytes, task),
            most_mib: MEMORY_CEILING.stack_mib,
        },
        max_nesting: 10_000,
    }
}

/// The default limits, with the one on memory lowered to what the system allows.
pub fn limits() -> Limits {
    Limits { memory_mib: MEMORY_CEILING.memory_mib, ..Limits::default() }
}
