//! How much memory the system lets this process have. Only Linux says, and elsewhere it is ample.

use std::fs;
use std::path::Path;

use crate::language::limits::{Limits, MIB};

/// With the default memory limit and the allocator's reserves, this fits an address space of 4 GiB.
const MOST_STACK_MIB: usize = 640;
/// The address space that the program and its allocator take before any work.
const BASE_MIB: usize = 128;
const LEAST_MIB: usize = 16;

#[derive(Debug, PartialEq, Eq)]
pub struct MemoryCeiling {
    pub memory_mib: usize,
    pub stack_mib: usize,
}

impl MemoryCeiling {
    pub fn of_this_process() -> MemoryCeiling {
        let read = |path: &Path| fs::read_to_string(path).unwrap_or_default();
        let limits = read("/proc/self/limits".as_ref());
        let groups = read("/proc/self/cgroup".as_ref());
        MemoryCeiling::within(address_space(&limits), container(&groups, read))
    }

    /// A run may pass its limit by a quarter, and the stack takes address space before it is used.
    fn within(address_space_mib: Option<usize>, container_mib: Option<usize>) -> MemoryCeiling {
        let usable = address_space_mib.map(|mib| mib.saturating_sub(BASE_MIB));
        let mut memory_mib = Limits::default().memory_mib;
        if let Some(mib) = usable {
            memory_mib = memory_mib.min(mib / 15 * 8);
        }
        if let Some(mib) = container_mib {
            memory_mib = memory_mib.min(mib / 5 * 3);
        }
        let stack_mib = usable.map_or(MOST_STACK_MIB, |mib| (mib / 6).min(MOST_STACK_MIB));
        MemoryCeiling { memory_mib: memory_mib.max(LEAST_MIB), stack_mib: stack_mib.max(LEAST_MIB) }
    }
}

fn mib(bytes: &str) -> Option<usize> {
    usize::try_from(bytes.split_whitespace().next()?.parse::<u64>().ok()? / MIB as u64).ok()
}

/// The lower of `ulimit -v` and `ulimit -d`.
fn address_space(limits: &str) -> Option<usize> {
    let limit = |line: &str| {
        mib(line.strip_prefix("Max address space").or(line.strip_prefix("Max data size"))?)
    };
    limits.lines().filter_map(limit).min()
}

/// The lowest limit of the process's control group and of those around it, in either version.
fn container(groups: &str, read: impl Fn(&Path) -> String) -> Option<usize> {
    let limit = |line: &str| {
        let (controllers, group) = line.split_once(':')?.1.split_once(':')?;
        let (root, file) = match controllers {
            "" => ("/sys/fs/cgroup", "memory.max"),
            "memory" => ("/sys/fs/cgroup/memory", "memory.limit_in_bytes"),
            _ => return None,
        };
        let folders = Path::new(group.trim_start_matches('/')).ancestors();
        folders.filter_map(|folder| mib(&read(&Path::new(root).join(folder).join(file)))).min()
    };
    groups.lines().filter_map(limit).min()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_limits_fit_what_the_system_allows() {
        let ceiling = |memory_mib, stack_mib| MemoryCeiling { memory_mib, stack_mib };
        assert_eq!(MemoryCeiling::within(None, None), ceiling(2048, 640));
        assert_eq!(MemoryCeiling::within(Some(4096), None), ceiling(2048, 640));
        assert_eq!(MemoryCeiling::within(Some(1028), None), ceiling(480, 150));
        assert_eq!(MemoryCeiling::within(None, Some(500)), ceiling(300, 640));
    }

    #[cfg(unix)]
    #[test]
    fn a_limit_on_an_outer_group_counts() {
        let read = |path: &Path| match path.to_str() {
            Some("/sys/fs/cgroup/class/memory.max") => "536870912\n".to_string(),
            _ => "max\n".to_string(),
        };
        assert_eq!(container("0::/class/job\n", read), Some(512));
        assert_eq!(container("0::/\n", read), None);
    }
}
