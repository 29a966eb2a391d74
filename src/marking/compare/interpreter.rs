//! Running the interpreter under test on one program.

use std::ffi::OsString;
use std::path::PathBuf;
use std::process::Command;
use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};

use rustc_hash::FxHashMap;

use super::Halt;
use crate::language::limits::Stop;
use crate::system::{Ending, Transcript, run_child};

const TYPED_FLAG: &str = "-typed";
/// A hasty run gets at least this, and several times what the slowest good run took.
const LEAST_PATIENCE: Duration = Duration::from_millis(250);

pub struct Interpreter<'a> {
    /// The program's file replaces `{}`, or comes last.
    words: &'a [OsString],
    file: PathBuf,
    timeout: Duration,
    interrupt: &'a AtomicBool,
    slowest: Option<Duration>,
    /// The latest run of each program, with the flag and without.
    seen: FxHashMap<(String, bool), Transcript>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Patience {
    /// Enough for nearly every run. A time-out then proves nothing.
    Hasty,
    Full,
    /// A system may first scan a new executable, or fetch it from a slow disk.
    FirstStart,
}

impl<'a> Interpreter<'a> {
    pub fn new(
        words: &'a [OsString],
        file: PathBuf,
        timeout: Duration,
        interrupt: &'a AtomicBool,
    ) -> Self {
        Interpreter { words, file, timeout, interrupt, slowest: None, seen: FxHashMap::default() }
    }

    pub(super) fn was_given_typed_flag(&self) -> bool {
        self.words[1..].iter().any(|word| word == TYPED_FLAG)
    }

    fn command(&self, has_typed_flag: bool) -> Command {
        let (arguments, file) = (&self.words[1..], self.file.to_string_lossy());
        let has_hole = |word: &OsString| word.to_str().is_some_and(|word| word.contains("{}"));
        let filled = |word: &OsString| {
            if has_hole(word) {
                word.to_string_lossy().replace("{}", &file).into()
            } else {
                word.clone()
            }
        };
        let mut command = Command::new(&self.words[0]);
        command
            .args(arguments.iter().filter(|word| has_typed_flag || *word != TYPED_FLAG).map(filled))
            .args((has_typed_flag && !self.was_given_typed_flag()).then_some(TYPED_FLAG))
            .args((!arguments.iter().any(has_hole)).then_some(&self.file));
        command
    }

    pub(super) fn run(
        &mut self,
        program: &str,
        has_typed_flag: bool,
        patience: Patience,
    ) -> Result<Transcript, Halt> {
        let call = (program.to_string(), has_typed_flag);
        if let Some(printed) = self.seen.get(&call).filter(|_| patience == Patience::Hasty) {
            return Ok(printed.clone());
        }
        let timeout = match (patience, self.slowest) {
            (Patience::Hasty, Some(slowest)) => (5 * slowest).max(LEAST_PATIENCE).min(self.timeout),
            (Patience::FirstStart, _) => self.timeout.saturating_mul(4),
            _ => self.timeout,
        };
        std::fs::write(&self.file, format!("{program}\n")).map_err(Halt::CannotStart)?;
        let started = Instant::now();
        let printed = run_child(&mut self.command(has_typed_flag), timeout, self.interrupt);
        let printed = printed.map_err(Halt::CannotStart)?.ok_or(Stop::Interrupted)?;
        if patience != Patience::FirstStart
            && !matches!(printed.ending, Ending::TimedOut | Ending::Flooded)
        {
            self.slowest = self.slowest.max(Some(started.elapsed()));
        }
        self.seen.insert(call, printed.clone());
        Ok(printed)
    }
}
