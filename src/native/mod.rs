//! The operating system as the core's host: its clock, memory, stack and files.

mod disk;

use std::sync::LazyLock;
use std::time::Instant;

pub use disk::Disk;

use crate::limits::{Platform, Stack};

static START: LazyLock<Instant> = LazyLock::new(Instant::now);

pub const PLATFORM: Platform = Platform {
    clock: || START.elapsed(),
    memory_in_use: || memory_stats::memory_stats().map(|stats| stats.physical_mem),
    stack: Stack::Growing {
        room: stacker::remaining_stack,
        grow: |bytes, task| stacker::grow(bytes, task),
    },
    max_nesting: 10_000,
};
