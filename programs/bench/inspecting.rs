//! What it costs to look inside a run.

use std::ffi::OsStr;
use std::path::Path;
use std::process::Command;
use std::time::Instant;

use super::{LAMBDAPLUS, peak_megabytes};

const RUNS: usize = 5;
pub const DEFINITIONS: &str = "\
fun rec fib with n = if n < 2 then n else fib (n - 1) + fib (n - 2)
fun rec upto with n = if n = 0 then Nil else n :: upto (n - 1)
fun rec sum with l = match l with Nil -> 0 | h :: t -> h + sum t end
fun fail with n = n + true
;;";

/// Prints the median time of a command, and its peak memory.
fn row(label: &str, command: &[&str], expression: &str, scratch: &Path) {
    let program = format!("{DEFINITIONS} {expression}");
    let mut arguments: Vec<&OsStr> = command.iter().map(OsStr::new).collect();
    arguments.extend([OsStr::new("-e"), OsStr::new(&program)]);
    let mut times = Vec::new();
    for _ in 0..RUNS {
        let started = Instant::now();
        Command::new(LAMBDAPLUS).args(&arguments).output().expect("the binary starts");
        times.push(started.elapsed().as_secs_f64());
    }
    times.sort_by(f64::total_cmp);
    let peak = peak_megabytes(&arguments, scratch).map_or("-".into(), |peak| format!("{peak:.0}"));
    println!("{label:<44}{:>9.3}{peak:>7}", times[RUNS / 2]);
}

pub fn measure(scratch: &Path) {
    println!("\n{:<44}{:>9}{:>7}", "", "seconds", "MB");
    row("trace --calls, fib 20", &["trace", "--calls"], "fib 20", scratch);
    row(
        "trace --calls, the sum of 5,000 numbers",
        &["trace", "--calls"],
        "sum (upto 5000)",
        scratch,
    );
    row("fib 30", &[], "fib 30", scratch);
    row("fib 30, and then an error", &[], "fail (fib 30)", scratch);
}
