//! Running someone else's program, which may hang, flood its output or start others.

use std::io::{self, Read};
use std::process::{Child, Command, Stdio};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{RecvTimeoutError, SyncSender, sync_channel};
use std::thread;
use std::time::{Duration, Instant};

const MAX_OUTPUT_BYTES: usize = 1 << 20;
const POLL: Duration = Duration::from_millis(5);
/// How long the output of a program that has ended is waited for. Something that it started, and
/// that has left its group, may hold the stream open for ever.
const LINGER: Duration = Duration::from_millis(200);

/// What one run of an interpreter left.
#[derive(Clone)]
pub struct Transcript {
    pub out: String,
    pub err: String,
    pub ending: Ending,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Ending {
    Success,
    /// With the system's words for its exit code or signal.
    Failure(String),
    TimedOut,
    Flooded,
}

/// Some output, and whether it came from standard error.
type Chunk = (bool, Vec<u8>);

/// A child that does not outlive this, and nor does what it started.
struct Group(Child);

impl Group {
    fn kill(&mut self) {
        // It may have ended already.
        #[cfg(unix)]
        let _ = rustix::process::kill_process_group(
            rustix::process::Pid::from_child(&self.0),
            rustix::process::Signal::KILL,
        );
        #[cfg(windows)]
        if matches!(self.0.try_wait(), Ok(None)) {
            let _ = Command::new("taskkill")
                .args(["/T", "/F", "/PID", &self.0.id().to_string()])
                .output();
        }
        let _ = self.0.kill();
    }
}

impl Drop for Group {
    fn drop(&mut self) {
        self.kill();
        let _ = self.0.wait();
    }
}

fn forward(
    mut stream: impl Read + Send + 'static,
    is_error: bool,
    pieces: SyncSender<Chunk>,
) -> io::Result<()> {
    let reader = move || {
        let mut buffer = [0; 8192];
        while let Ok(length @ 1..) = stream.read(&mut buffer)
            && pieces.send((is_error, buffer[..length].to_vec())).is_ok()
        {}
    };
    thread::Builder::new().spawn(reader).map(drop)
}

/// Gives `None` if `interrupt` is set meanwhile.
pub fn run_child(
    command: &mut Command,
    timeout: Duration,
    interrupt: &AtomicBool,
) -> io::Result<Option<Transcript>> {
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(command, 0);
    let mut group =
        Group(command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn()?);
    let (sender, pieces) = sync_channel(16);
    group.0.stdout.take().map_or(Ok(()), |stream| forward(stream, false, sender.clone()))?;
    group.0.stderr.take().map_or(Ok(()), |stream| forward(stream, true, sender))?;

    let (started, mut streams, mut ended) = (Instant::now(), [Vec::new(), Vec::new()], None);
    let ending = loop {
        let received = pieces.recv_timeout(POLL);
        if let Ok((is_error, bytes)) = &received {
            streams[usize::from(*is_error)].extend(bytes);
        }
        if ended.is_none()
            && let Some(status) = group.0.try_wait()?
        {
            ended = Some((status, Instant::now()));
            group.kill();
        }
        let is_closed = received == Err(RecvTimeoutError::Disconnected);
        match ended {
            _ if interrupt.load(Ordering::Relaxed) => return Ok(None),
            _ if streams.iter().any(|bytes| bytes.len() > MAX_OUTPUT_BYTES) => {
                break Ending::Flooded;
            }
            Some((status, at)) if is_closed || (received.is_err() && at.elapsed() > LINGER) => {
                break if status.success() {
                    Ending::Success
                } else {
                    Ending::Failure(status.to_string())
                };
            }
            None if started.elapsed() > timeout => break Ending::TimedOut,
            _ if is_closed => thread::sleep(POLL / 25),
            _ => {}
        }
    };
    let [out, err] = streams.map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
    Ok(Some(Transcript { out, err, ending }))
}
