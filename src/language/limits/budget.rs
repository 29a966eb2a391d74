//! Keeps a pass over one input within the limits on steps, memory and stack, and lets Ctrl-C stop it.

use std::cell::Cell;
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use super::{Limits, MIB, Platform, STEPS_PER_BATCH, Stack, Stop};

const STACK_SEGMENT: usize = 4 * MIB;
const STACK_RED_ZONE: usize = MIB / 8;
const TICKS_PER_POLL: u32 = 256;
/// Asking the system about memory is slow, so it happens by the clock.
const MEMORY_INTERVAL: Duration = Duration::from_millis(2);
/// What an input may always add, however large the process is when it starts.
const MEMORY_SLACK: usize = 4 * MIB;

/// What a front end gives a pass: its platform, a way to stop it, and a way to show progress.
#[derive(Clone, Default)]
pub struct Watch {
    pub platform: Platform,
    /// Set from anywhere to stop the pass.
    pub interrupt: Arc<AtomicBool>,
    /// Called every few milliseconds with the time spent so far.
    pub heartbeat: Option<Rc<dyn Fn(Duration)>>,
}

/// Every loop whose length the input decides calls [`tick`](Self::tick), and every such recursion
/// goes through [`descend`](Self::descend). That is all a pass must do to keep the limits.
pub struct Budget {
    pub limits: Limits,
    watch: Watch,
    started: Cell<Duration>,
    ticks: Cell<u32>,
    /// The evaluation steps of the current phrase.
    steps: Cell<u64>,
    /// Only the budget of a [`search`](Self::search) has an allowance.
    allowance: Option<Rc<Allowance>>,
    /// The steps that all the searches under this budget have used.
    search_steps: Cell<u64>,
    /// The bytes added to a growing stack, or the levels in use on a fixed one.
    stack: Cell<usize>,
    memory_checked: Cell<Duration>,
    memory_at_start: Cell<Option<usize>>,
}

/// The steps that one search may use, for work of any kind. A step is about what the parser does
/// with one token. No clock is read, so a search ends at the same point on a busy machine.
struct Allowance {
    limit: u64,
    used: Cell<u64>,
}

impl Default for Budget {
    fn default() -> Self {
        Budget::new(Limits::default(), Watch::default())
    }
}

impl Budget {
    pub fn new(limits: Limits, watch: Watch) -> Self {
        Budget {
            limits,
            started: Cell::new((watch.platform.clock)()),
            watch,
            ticks: Cell::new(0),
            steps: Cell::new(0),
            allowance: None,
            search_steps: Cell::new(0),
            stack: Cell::new(0),
            memory_checked: Cell::new(Duration::ZERO),
            memory_at_start: Cell::new(None),
        }
    }

    /// A fresh budget for a task on the side. Ctrl-C stops it too, and it shares any allowance.
    pub fn with_limits(&self, limits: Limits) -> Budget {
        Budget { allowance: self.allowance.clone(), ..Budget::new(limits, self.watch.clone()) }
    }

    /// Runs `task` on a budget that stops every pass once they have used `steps` between them.
    /// A tick is one such step, and [`charge`](Self::charge) counts other work.
    pub fn search<T>(&self, steps: u64, limits: Limits, task: impl FnOnce(&Budget) -> T) -> T {
        let allowance = Rc::new(Allowance { limit: steps, used: Cell::new(0) });
        let budget = Budget { allowance: Some(allowance.clone()), ..self.with_limits(limits) };
        let result = task(&budget);
        self.search_steps.set(self.search_steps.get().saturating_add(allowance.used.get()));
        result
    }

    /// The steps that all the searches under this budget have used.
    pub fn search_steps(&self) -> u64 {
        self.search_steps.get()
    }

    /// Counts work against the allowance of a search, and fails if that is used up.
    /// Outside a search it does nothing.
    #[inline]
    pub fn charge(&self, steps: usize) -> Result<(), Stop> {
        let Some(allowance) = &self.allowance else { return Ok(()) };
        let used = allowance.used.get().saturating_add(steps as u64);
        allowance.used.set(used);
        if used > allowance.limit { Err(Stop::Steps(allowance.limit)) } else { Ok(()) }
    }

    /// The steps that are left of the allowance, if this is the budget of a search.
    pub fn allowance_left(&self) -> Option<u64> {
        let allowance = self.allowance.as_ref()?;
        Some(allowance.limit.saturating_sub(allowance.used.get()))
    }

    /// Runs a short task although Ctrl-C has been pressed. A second Ctrl-C stops that too.
    pub fn despite_interrupt<T>(&self, task: impl FnOnce() -> T) -> T {
        self.watch.interrupt.store(false, Ordering::Relaxed);
        let result = task();
        self.watch.interrupt.store(true, Ordering::Relaxed);
        result
    }

    /// Lets work go on after Ctrl-C has stopped one part of it.
    pub fn clear_interrupt(&self) {
        self.watch.interrupt.store(false, Ordering::Relaxed);
    }

    pub fn platform(&self) -> Platform {
        self.watch.platform
    }

    pub fn elapsed(&self) -> Duration {
        (self.watch.platform.clock)().saturating_sub(self.started.get())
    }

    /// Starts the clock afresh, after time that was spent waiting and not running.
    pub fn resume(&self) {
        self.started.set((self.watch.platform.clock)());
        self.memory_checked.set(Duration::ZERO);
    }

    /// Accounts for one small piece of work.
    #[inline]
    pub fn tick(&self) -> Result<(), Stop> {
        let ticks = self.ticks.get().wrapping_add(1);
        self.ticks.set(ticks);
        if ticks.is_multiple_of(TICKS_PER_POLL) { self.poll_after_ticks() } else { Ok(()) }
    }

    /// Ticks are charged in batches, which keeps a single one cheap.
    #[cold]
    fn poll_after_ticks(&self) -> Result<(), Stop> {
        self.charge(TICKS_PER_POLL as usize)?;
        self.poll()
    }

    /// Accounts for one large piece of work.
    pub fn poll(&self) -> Result<(), Stop> {
        if self.watch.interrupt.load(Ordering::Relaxed) {
            return Err(Stop::Interrupted);
        }
        self.charge(1)?;
        let elapsed = self.elapsed();
        if elapsed < self.memory_checked.get() + MEMORY_INTERVAL {
            return Ok(());
        }
        self.memory_checked.set(elapsed);
        if let Some(heartbeat) = &self.watch.heartbeat {
            heartbeat(elapsed);
        }
        self.afford(0)
    }

    /// Checks that `bytes` more would stay within the memory limit.
    pub fn afford(&self, bytes: usize) -> Result<(), Stop> {
        let Some(used) = (self.watch.platform.memory_in_use)() else { return Ok(()) };
        let least = self.memory_at_start.get().map_or(used, |start| start.min(used));
        self.memory_at_start.set(Some(least));
        // An allocator keeps freed pages for a while, so after a run that hit the limit the
        // process still looks full. The next run then gets a quarter more, and no more after that.
        let limit = self.limits.memory_mib.saturating_mul(MIB);
        let is_full = least > limit / 4 * 3;
        let allowed =
            if is_full { limit.saturating_add(limit / 4).max(least + MEMORY_SLACK) } else { limit };
        if used + bytes > allowed { Err(Stop::Memory(self.limits.memory_mib)) } else { Ok(()) }
    }

    /// Makes room for `extra` more items in a vector that may become huge, without ever aborting.
    pub fn reserve<T>(&self, items: &mut Vec<T>, extra: usize) -> Result<(), Stop> {
        if items.capacity() - items.len() >= extra {
            return Ok(());
        }
        let extra = extra.max(items.len());
        // Moving the items takes as much memory again, for a moment.
        let bytes = extra * size_of::<T>();
        if bytes > MIB {
            self.afford(bytes)?;
        }
        items.try_reserve_exact(extra).map_err(|_| Stop::SystemMemory)
    }

    /// Runs one level of a recursive pass, on more stack if it needs that.
    #[inline]
    pub fn descend<T, E: From<Stop>>(&self, level: impl FnOnce() -> Result<T, E>) -> Result<T, E> {
        self.tick()?;
        let before = self.stack.get();
        match self.watch.platform.stack {
            Stack::Growing { room, .. } if room().is_some_and(|left| left > STACK_RED_ZONE) => {}
            Stack::Growing { grow, most_mib, .. } => {
                if before + STACK_SEGMENT > most_mib * MIB {
                    return Err(Stop::Stack(most_mib).into());
                }
                self.stack.set(before + STACK_SEGMENT);
                let result = on_new_stack(grow, level);
                self.stack.set(before);
                return result;
            }
            Stack::Fixed { levels } if before >= levels => return Err(Stop::Levels(levels).into()),
            Stack::Fixed { .. } => self.stack.set(before + 1),
        }
        let result = level();
        self.stack.set(before);
        result
    }

    /// Takes up to `wanted` evaluation steps, and says how many were granted: at least one.
    pub fn take_steps(&self, wanted: u64) -> Result<u64, Stop> {
        let granted = match self.limits.steps {
            Some(limit) if self.steps.get() >= limit => return Err(Stop::Steps(limit)),
            Some(limit) => wanted.min(limit - self.steps.get()),
            None => wanted,
        };
        self.steps.set(self.steps.get() + granted);
        Ok(granted)
    }

    /// The evaluation steps taken so far.
    pub fn steps_taken(&self) -> u64 {
        self.steps.get()
    }

    /// Counts the steps of one large operation. The count may include a batch that the machine has
    /// taken and not used, so only what passes the limit by more than that is refused at once.
    pub fn add_steps(&self, steps: u64) -> Result<(), Stop> {
        self.steps.set(self.steps.get() + steps);
        match self.limits.steps {
            Some(limit) if self.steps.get().saturating_sub(STEPS_PER_BATCH) > limit => {
                Err(Stop::Steps(limit))
            }
            _ => self.poll(),
        }
    }

    /// Gives back steps that were taken and not used.
    pub fn return_steps(&self, unused: u64) {
        self.steps.set(self.steps.get() - unused);
    }

    /// Starts the step count afresh: the step limit holds for each phrase.
    pub fn reset_steps(&self) {
        self.steps.set(0);
    }
}

/// `grow` is not generic, so it takes a `FnMut`, which it calls once.
#[inline(never)]
fn on_new_stack<T>(grow: fn(usize, &mut dyn FnMut()), level: impl FnOnce() -> T) -> T {
    let mut level = Some(level);
    let mut result = None;
    grow(STACK_SEGMENT, &mut || result = level.take().map(|level| level()));
    result.unwrap_or_else(|| unreachable!("`grow` runs its task"))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn recurse(levels: usize, budget: &Budget) -> Result<(), Stop> {
        if levels == 0 { Ok(()) } else { budget.descend(|| recurse(levels - 1, budget)) }
    }

    #[test]
    fn a_search_and_its_side_tasks_share_one_allowance() {
        let budget = Budget::default();
        budget.search(1000, budget.limits, |search| {
            assert_eq!(search.charge(600), Ok(()));
            let side_task = search.with_limits(search.limits);
            let ticks = (1..10_000).find(|_| side_task.tick().is_err());
            assert_eq!(ticks, Some(2 * TICKS_PER_POLL));
            assert_eq!(search.poll(), Err(Stop::Steps(1000)));
        });
        // The two polls cost a step each.
        assert_eq!(budget.search_steps(), 600 + 2 * u64::from(TICKS_PER_POLL) + 2);
        assert_eq!(budget.charge(usize::MAX), Ok(()));
    }

    #[test]
    fn a_fixed_stack_counts_its_levels() {
        let platform = Platform { stack: Stack::Fixed { levels: 10 }, ..Platform::default() };
        let budget = Budget::new(Limits::default(), Watch { platform, ..Watch::default() });
        assert_eq!(
            [11, 10].map(|levels| recurse(levels, &budget)),
            [Err(Stop::Levels(10)), Ok(())]
        );
    }
}
