//! The debugger at a terminal: how long it takes to open and to move, and in how much memory.

#[allow(dead_code, reason = "the tests use the rest")]
#[path = "../../tests/suite/support/terminal.rs"]
mod terminal;

use std::path::Path;
use std::time::Instant;

use terminal::Terminal;

use super::LAMBDAPLUS as BINARY;
use super::inspecting::DEFINITIONS;

/// The seconds from typing `line` until the next prompt.
fn seconds_for(line: &str, terminal: &mut Terminal) -> f64 {
    terminal.wait_until("a prompt", Terminal::is_editing).press("\x0c");
    terminal.wait_until("an empty screen", |terminal| terminal.text().lines().count() == 1);
    let started = Instant::now();
    terminal.press(line).press("\r");
    terminal.wait_until("an answer", |terminal| {
        terminal.is_editing()
            && terminal.text().lines().count() > 1
            && terminal.text().ends_with('>')
    });
    started.elapsed().as_secs_f64()
}

/// It is known only on Linux.
fn peak_megabytes(terminal: &Terminal) -> Option<f64> {
    let status =
        std::fs::read_to_string(format!("/proc/{}/status", terminal.process_id()?)).ok()?;
    let kib: f64 = status.split("VmHWM:").nth(1)?.split_whitespace().next()?.parse().ok()?;
    Some(kib * 1024.0 / 1e6)
}

pub fn measure(scratch: &Path) {
    println!("\n{:<30}{:>9}{:>14}{:>7}", "the debugger", "opens", "slowest move", "MB");
    for size in [25, 30] {
        let terminal = &mut Terminal::start(scratch, 50, &["-i", "-e", DEFINITIONS], &[]);
        // The greeting alone would pass for an empty screen.
        terminal.ends_with("λ+>");
        seconds_for(&format!("fail (fib {size})"), terminal);
        let opens = seconds_for(":debug", terminal);
        let moves = ["b", "-5", "-100000", "", "f", "u", "-1000000", "o", "w", "e"];
        let slowest =
            moves.map(|answer| seconds_for(answer, terminal)).into_iter().fold(0.0, f64::max);
        let peak = peak_megabytes(terminal).map_or("-".into(), |peak| format!("{peak:.0}"));
        println!(
            "{:<30}{opens:>9.3}{slowest:>14.3}{peak:>7}",
            format!("at an error after fib {size}")
        );
    }
}
