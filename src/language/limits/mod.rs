//! The limits, and the one mechanism by which every pass keeps to them.

mod budget;
mod platform;

pub use budget::{Budget, Watch};
pub use platform::{Platform, Stack};

pub const MIB: usize = 1 << 20;
/// The largest source text, in bytes.
pub const MAX_SOURCE_BYTES: usize = 16 * MIB;
/// The longest printed value, type or view, in bytes.
pub const MAX_PRINTED_BYTES: usize = 64 * MIB;

/// The steps that the machine takes from its budget at once. Between two batches it polls.
pub const STEPS_PER_BATCH: u64 = 4096;
/// The steps that `synth` gets unless a limit is given. They take some seconds.
pub const SEARCH_STEPS: u64 = 10_000_000;
/// The steps that `test` gives each phrase unless a limit is given. They take some seconds.
pub const CHECK_STEPS: u64 = 100_000_000;

/// The limits that a user or a front end can change.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    /// Function calls in one evaluation, or rule uses in one view.
    pub steps: Option<u64>,
    /// The rule uses that a view gets when there is no limit on steps.
    pub view_steps: u64,
    /// The call depth: how many calls may be pending at once.
    pub depth: usize,
    /// Decimal digits in one integer.
    pub digits: usize,
    pub memory_mib: usize,
    /// The most that the remembered values of lazy parts may weigh, in about bytes.
    pub cache_bytes: usize,
    /// The syntax errors after which a text is read no further.
    pub syntax_errors: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Limits {
            steps: None,
            view_steps: 100_000,
            depth: 5_000_000,
            digits: 1_000_000,
            memory_mib: 2048,
            cache_bytes: 256 * MIB,
            syntax_errors: 20,
        }
    }
}

impl Limits {
    /// What remembered values may weigh. They must leave most of the memory to the program.
    pub fn cache_weight(&self) -> usize {
        self.cache_bytes.min((self.memory_mib / 4).saturating_mul(MIB))
    }

    /// The rule uses that one view gets.
    pub fn rule_uses(&self) -> u64 {
        self.steps.unwrap_or(self.view_steps)
    }
}

/// Why a pass gave up before it had an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Stop {
    #[error("Interrupted")]
    Interrupted,
    #[error("Stopped at the limit of {} steps", grouped(*.0))]
    Steps(u64),
    #[error("Cut at the limit of {} rule applications", grouped(*.0))]
    RuleUses(u64),
    #[error("Recursion went past the depth limit of {} open calls", grouped(*.0 as u64))]
    Depth(usize),
    #[error("An integer went past the limit of {} digits", grouped(*.0 as u64))]
    Digits(usize),
    #[error("Memory use went past the limit of {} MiB", grouped(*.0 as u64))]
    Memory(usize),
    #[error("The system has no more memory to give, although the memory limit is not reached")]
    SystemMemory,
    #[error("This is nested so deeply that it passes the limit of {} MiB of stack", .0)]
    Stack(usize),
    #[error("Brackets and binders are nested past the limit of {} levels", grouped(*.0 as u64))]
    Nesting(usize),
    #[error("This goes deeper than the limit of {} levels that the stack has here", grouped(*.0 as u64))]
    Levels(usize),
    #[error("The source is larger than the limit of {} MiB", MAX_SOURCE_BYTES / MIB)]
    SourceSize,
    #[error("The printed form is longer than the limit of {} MiB", MAX_PRINTED_BYTES / MIB)]
    PrintedSize,
    #[error("Cut at the limit of {} MiB for one view", MAX_PRINTED_BYTES / MIB)]
    ViewSize,
    #[error("A type grew past the size limit of {} parts", grouped(*.0 as u64))]
    TypeSize(usize),
}

impl Stop {
    /// The option that raises this limit, if there is one.
    pub fn option(self) -> Option<&'static str> {
        match self {
            Stop::Steps(_) | Stop::RuleUses(_) => Some("max-steps"),
            Stop::Depth(_) => Some("max-depth"),
            Stop::Digits(_) => Some("max-digits"),
            Stop::Memory(_) => Some("max-memory"),
            Stop::Interrupted
            | Stop::SystemMemory
            | Stop::Stack(_)
            | Stop::Nesting(_)
            | Stop::Levels(_)
            | Stop::SourceSize
            | Stop::PrintedSize
            | Stop::ViewSize
            | Stop::TypeSize(_) => None,
        }
    }
}

/// Writes a count with commas between the thousands.
pub fn grouped(count: u64) -> String {
    match count {
        0..1000 => count.to_string(),
        _ => format!("{},{:03}", grouped(count / 1000), count % 1000),
    }
}
