//! Runs someone else's program, which may hang, print without end or start other programs.
//!
//! The child gets a process group of its own, so that all it starts can be killed with it. A thread
//! for each output stream forwards what arrives, since a read cannot be given a time limit.

use std::ffi::OsString;
use std::io::{self, Read};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, RecvTimeoutError, SyncSender, sync_channel};
use std::thread;
use std::time::{Duration, Instant};

/// The most that a child may print on one stream.
const MAX_OUTPUT_BYTES: usize = 1 << 20;
/// How often a silent child is looked at.
const POLL_INTERVAL: Duration = Duration::from_millis(5);
/// How often a child is looked at once it has closed its streams, and so is about to exit.
const EXIT_POLL_INTERVAL: Duration = Duration::from_micros(200);
/// How long to wait for more output after the child has exited. Something that it started, and
/// that has left its group, may hold a stream open for ever.
const WAIT_AFTER_EXIT: Duration = Duration::from_millis(200);

/// What one run of a child printed, and how it ended.
#[derive(Clone)]
pub struct Transcript {
    pub out: String,
    pub err: String,
    pub exit: ChildExit,
    pub duration: Duration,
}

#[derive(Clone, Debug, PartialEq)]
pub enum ChildExit {
    Success,
    /// The text is the system's description of the exit code or signal.
    Failure(String),
    TimedOut,
    TooMuchOutput,
}

impl ChildExit {
    /// Whether the child had to be stopped, because it passed a limit.
    pub fn was_stopped(&self) -> bool {
        matches!(self, ChildExit::TimedOut | ChildExit::TooMuchOutput)
    }
}

impl From<ExitStatus> for ChildExit {
    fn from(status: ExitStatus) -> ChildExit {
        if status.success() { ChildExit::Success } else { ChildExit::Failure(status.to_string()) }
    }
}

/// Runs `command`, which is a program and its arguments, with no shell and no input. The result is
/// `None` if `interrupt` is set meanwhile.
pub fn run_child(
    command: &[OsString],
    timeout: Duration,
    interrupt: &AtomicBool,
) -> io::Result<Option<Transcript>> {
    let before_spawn = Instant::now();
    let mut group = ProcessGroup::spawn(command)?;
    let output = group.forward_output()?;
    let started = Instant::now();
    let mut out = Vec::new();
    let mut err = Vec::new();
    let exit = loop {
        let received = output.recv_timeout(POLL_INTERVAL);
        match &received {
            Ok(OutputChunk::Out(bytes)) => out.extend(bytes),
            Ok(OutputChunk::Err(bytes)) => err.extend(bytes),
            Err(_) => {}
        }
        let are_streams_closed = matches!(received, Err(RecvTimeoutError::Disconnected));
        let exited = group.poll_exit()?;
        if interrupt.load(Ordering::Relaxed) {
            return Ok(None);
        }
        if out.len().max(err.len()) > MAX_OUTPUT_BYTES {
            break ChildExit::TooMuchOutput;
        }
        if let Some(Exited { status, at }) = exited {
            if are_streams_closed || (received.is_err() && at.elapsed() > WAIT_AFTER_EXIT) {
                break status.into();
            }
        } else if started.elapsed() > timeout {
            break ChildExit::TimedOut;
        } else if are_streams_closed {
            thread::sleep(EXIT_POLL_INTERVAL);
        }
    };
    Ok(Some(Transcript {
        out: String::from_utf8_lossy(&out).into_owned(),
        err: String::from_utf8_lossy(&err).into_owned(),
        exit,
        duration: before_spawn.elapsed(),
    }))
}

/// Some bytes of standard output or of standard error.
enum OutputChunk {
    Out(Vec<u8>),
    Err(Vec<u8>),
}

#[derive(Clone, Copy)]
struct Exited {
    status: ExitStatus,
    at: Instant,
}

/// A child, and whatever it has started. Dropping this kills them all.
struct ProcessGroup {
    child: Child,
    exited: Option<Exited>,
}

impl ProcessGroup {
    fn spawn(words: &[OsString]) -> io::Result<ProcessGroup> {
        let [program, arguments @ ..] = words else {
            return Err(io::ErrorKind::InvalidInput.into());
        };
        let mut command = Command::new(program);
        command.args(arguments).stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut command, 0);
        Ok(ProcessGroup { child: command.spawn()?, exited: None })
    }

    /// A channel with the output of both streams. It disconnects when both are closed.
    fn forward_output(&mut self) -> io::Result<Receiver<OutputChunk>> {
        let (sender, receiver) = sync_channel(16);
        if let Some(stream) = self.child.stdout.take() {
            forward(stream, OutputChunk::Out, sender.clone())?;
        }
        if let Some(stream) = self.child.stderr.take() {
            forward(stream, OutputChunk::Err, sender)?;
        }
        Ok(receiver)
    }

    /// How the child has exited, if it has. The rest of its group is then killed.
    fn poll_exit(&mut self) -> io::Result<Option<Exited>> {
        if self.exited.is_none()
            && let Some(status) = self.child.try_wait()?
        {
            self.exited = Some(Exited { status, at: Instant::now() });
            self.kill();
        }
        Ok(self.exited)
    }

    /// Errors are ignored, because the processes may have ended already.
    fn kill(&mut self) {
        #[cfg(unix)]
        let _ = rustix::process::kill_process_group(
            rustix::process::Pid::from_child(&self.child),
            rustix::process::Signal::KILL,
        );
        #[cfg(windows)]
        if matches!(self.child.try_wait(), Ok(None)) {
            let id = self.child.id().to_string();
            let _ = Command::new("taskkill").args(["/T", "/F", "/PID", &id]).output();
        }
        let _ = self.child.kill();
    }
}

impl Drop for ProcessGroup {
    fn drop(&mut self) {
        self.kill();
        let _ = self.child.wait();
    }
}

/// Starts a thread that sends on what it reads, until the stream or the channel is closed.
fn forward(
    mut stream: impl Read + Send + 'static,
    chunk: fn(Vec<u8>) -> OutputChunk,
    sender: SyncSender<OutputChunk>,
) -> io::Result<()> {
    thread::Builder::new().spawn(move || {
        let mut buffer = [0; 8192];
        while let Ok(length @ 1..) = stream.read(&mut buffer) {
            if sender.send(chunk(buffer[..length].to_vec())).is_err() {
                break;
            }
        }
    })?;
    Ok(())
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    fn run_script(script: &str, seconds: f64) -> Transcript {
        let command = ["sh", "-c", script].map(OsString::from);
        let timeout = Duration::from_secs_f64(seconds);
        run_child(&command, timeout, &AtomicBool::new(false)).unwrap().unwrap()
    }

    #[test]
    fn the_streams_are_kept_apart() {
        let transcript = run_script("echo a; echo b >&2; exit 3", 60.0);
        assert_eq!(transcript.out, "a\n");
        assert_eq!(transcript.err, "b\n");
        assert!(matches!(transcript.exit, ChildExit::Failure(status) if status.ends_with('3')));
    }

    #[test]
    fn a_child_is_stopped_at_each_limit() {
        assert_eq!(run_script("sleep 60", 0.05).exit, ChildExit::TimedOut);
        assert_eq!(run_script("yes", 60.0).exit, ChildExit::TooMuchOutput);
        assert_eq!(run_script("yes >&2", 60.0).exit, ChildExit::TooMuchOutput);
    }
}
