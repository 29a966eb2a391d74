//! Runs the student's interpreter on one program, which it gets in a temporary file.

use std::ffi::OsString;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use rustc_hash::FxHashMap;

use super::CompareError;
use crate::language::limits::Stop;
use crate::system::{TemporaryFile, Transcript, run_child};

/// The flag with which some editions check types.
const TYPED_FLAG: &str = "-typed";
/// The flag with which one edition's inference has let-polymorphism.
const POLY_FLAG: &str = "-poly";
/// The name of the program's file replaces this in the command, or else comes last.
const FILE_PLACEHOLDER: &str = "{}";
/// A short time limit is this many times as long as the slowest run that has ended.
const SHORT_LIMIT_FACTOR: u32 = 5;
const MIN_SHORT_LIMIT: Duration = Duration::from_millis(250);
/// The first start may take this many times the full limit.
const FIRST_START_FACTOR: u32 = 4;

pub struct StudentInterpreter<'a> {
    /// The executable and its arguments. It is never empty.
    command: &'a [OsString],
    file: TemporaryFile,
    timeout: Duration,
    interrupt: &'a AtomicBool,
    adds_poly_flag: bool,
    /// How long the slowest run took, of those that ended by themselves.
    slowest: Option<Duration>,
    /// The latest transcript of each call.
    cache: FxHashMap<InterpreterCall, Transcript>,
}

#[derive(PartialEq, Eq, Hash)]
struct InterpreterCall {
    program: String,
    has_typed_flag: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum TimeLimit {
    /// This is enough for nearly every run, but a time-out proves nothing. An earlier run of the
    /// same program is reused.
    Short,
    /// The limit that the user has set.
    Full,
    /// This is longer still, since a system may scan a new executable or fetch it from a slow disk.
    FirstStart,
}

impl<'a> StudentInterpreter<'a> {
    pub fn new(
        command: &'a [OsString],
        timeout: Duration,
        interrupt: &'a AtomicBool,
    ) -> Result<Self, CompareError> {
        let file = TemporaryFile::new("program.lp").map_err(CompareError::CannotStart)?;
        let cache = FxHashMap::default();
        Ok(StudentInterpreter {
            command,
            file,
            timeout,
            interrupt,
            adds_poly_flag: false,
            slowest: None,
            cache,
        })
    }

    /// Whether the calls have `-poly` in them, from the user's command or not.
    pub(super) fn has_poly_flag(&self) -> bool {
        self.adds_poly_flag || self.command[1..].iter().any(|word| word == POLY_FLAG)
    }

    pub(super) fn set_adds_poly_flag(&mut self, adds: bool) {
        self.adds_poly_flag = adds;
        self.cache.clear();
    }

    /// Whether the user's command has `-typed` in it.
    pub(super) fn was_given_typed_flag(&self) -> bool {
        self.command[1..].iter().any(|word| word == TYPED_FLAG)
    }

    pub(super) fn run(
        &mut self,
        program: &str,
        has_typed_flag: bool,
        limit: TimeLimit,
    ) -> Result<Transcript, CompareError> {
        let call = InterpreterCall { program: program.into(), has_typed_flag };
        if limit == TimeLimit::Short
            && let Some(printed) = self.cache.get(&call)
        {
            return Ok(printed.clone());
        }
        self.file.write(&format!("{program}\n")).map_err(CompareError::CannotStart)?;
        let command = self.full_command(has_typed_flag);
        let outcome = run_child(&command, self.duration_of(limit), self.interrupt);
        let Some(printed) = outcome.map_err(CompareError::CannotStart)? else {
            return Err(Stop::Interrupted.into());
        };
        if limit != TimeLimit::FirstStart && !printed.exit.was_stopped() {
            self.slowest = self.slowest.max(Some(printed.duration));
        }
        self.cache.insert(call, printed.clone());
        Ok(printed)
    }

    fn duration_of(&self, limit: TimeLimit) -> Duration {
        match (limit, self.slowest) {
            (TimeLimit::Short, Some(slowest)) => {
                (SHORT_LIMIT_FACTOR * slowest).max(MIN_SHORT_LIMIT).min(self.timeout)
            }
            (TimeLimit::Short, None) | (TimeLimit::Full, _) => self.timeout,
            (TimeLimit::FirstStart, _) => self.timeout.saturating_mul(FIRST_START_FACTOR),
        }
    }

    /// The user's command with the program's file in it, and with `-typed` added or taken out.
    fn full_command(&self, has_typed_flag: bool) -> Vec<OsString> {
        let path = self.file.path();
        let mut words = vec![self.command[0].clone()];
        let mut has_file = false;
        for word in &self.command[1..] {
            if let Some(text) = word.to_str()
                && text.contains(FILE_PLACEHOLDER)
            {
                words.push(text.replace(FILE_PLACEHOLDER, &path.to_string_lossy()).into());
                has_file = true;
            } else if has_typed_flag || word != TYPED_FLAG {
                words.push(word.clone());
            }
        }
        if has_typed_flag && !self.was_given_typed_flag() {
            words.push(TYPED_FLAG.into());
        }
        if self.adds_poly_flag {
            words.push(POLY_FLAG.into());
        }
        if !has_file {
            words.push(path.into());
        }
        words
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn full_command(given: &str, has_typed_flag: bool) -> String {
        let given: Vec<OsString> = given.split(' ').map(OsString::from).collect();
        let interrupt = AtomicBool::new(false);
        let Ok(interpreter) = StudentInterpreter::new(&given, Duration::ZERO, &interrupt) else {
            panic!("there is no temporary folder")
        };
        let words = interpreter.full_command(has_typed_flag).join(" ".as_ref());
        words.to_string_lossy().replace(&*interpreter.file.path().to_string_lossy(), "FILE")
    }

    #[test]
    fn the_file_and_the_flag_are_put_into_the_command() {
        assert_eq!(full_command("repl -q", true), "repl -q -typed FILE");
        assert_eq!(full_command("repl -typed -q", true), "repl -typed -q FILE");
        assert_eq!(full_command("repl -typed --in={} -q", false), "repl --in=FILE -q");
    }
}
