//! Signals. One that the parent has the process ignore, as `nohup` does, stays ignored.

use std::sync::atomic::AtomicBool;
use std::sync::{Arc, Mutex};

use crate::render::ErrorKind;

/// Held while a file is being written.
static WRITING: Mutex<()> = Mutex::new(());

/// Ends the process as Ctrl-C would have. Only then does a shell stop the loop that it is in.
pub fn end_by_interrupt() -> ! {
    let _no_write_is_under_way = WRITING.lock();
    #[cfg(unix)]
    let _ = signal_hook::low_level::emulate_default_handler(signal_hook::consts::SIGINT);
    std::process::exit(ErrorKind::Interrupted.exit_code().into())
}

/// Runs a write that neither Ctrl-C nor a limit on file sizes may end halfway.
pub fn undisturbed<T>(write: impl FnOnce() -> T) -> T {
    // With any handler, passing that limit is an error like a full disk.
    #[cfg(unix)]
    {
        static HANDLED: std::sync::Once = std::sync::Once::new();
        HANDLED.call_once(|| catch(signal_hook::consts::SIGXFSZ, Arc::default()));
    }
    let _writing = WRITING.lock();
    write()
}

/// Sets `flag`, and lets the process live, when it is terminated or its terminal is closed.
#[cfg(unix)]
pub fn catch_termination(flag: &Arc<AtomicBool>) {
    for signal in [signal_hook::consts::SIGTERM, signal_hook::consts::SIGHUP] {
        catch(signal, flag.clone());
    }
}

#[cfg(not(unix))]
pub fn catch_termination(_: &Arc<AtomicBool>) {}

#[cfg(unix)]
fn catch(signal: i32, flag: Arc<AtomicBool>) {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask = status
        .lines()
        .find_map(|line| u128::from_str_radix(line.strip_prefix("SigIgn:")?.trim(), 16).ok());
    // Only Linux says what is ignored. Elsewhere, output that goes to no terminal is the sign of `nohup`.
    let may_be_nohup = signal == signal_hook::consts::SIGHUP
        && !std::io::IsTerminal::is_terminal(&std::io::stdout());
    if !mask.map_or(may_be_nohup, |mask| mask >> (signal - 1) & 1 == 1) {
        let _ = signal_hook::flag::register(signal, flag);
    }
}

/// Ends this process soon after the process `id` has ended. One that cannot be seen now, as from
/// inside a container, is not waited for.
#[cfg(unix)]
pub fn end_with_process(id: i32) {
    use rustix::process::{Pid, test_kill_process};
    let Some(pid) = Pid::from_raw(id.max(0)) else { return };
    let is_alive = move || test_kill_process(pid) != Err(rustix::io::Errno::SRCH);
    if !is_alive() {
        return;
    }
    // Without this thread, the end of the input still ends the process.
    let _ = std::thread::Builder::new().spawn(move || {
        while is_alive() {
            std::thread::sleep(std::time::Duration::from_millis(500));
        }
        std::process::exit(ErrorKind::Runtime.exit_code().into())
    });
}

#[cfg(not(unix))]
pub fn end_with_process(_id: i32) {}
