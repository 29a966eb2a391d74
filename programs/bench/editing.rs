//! How fast the language server answers an edit, and whether its memory grows.

#[path = "../../tests/suite/support/client.rs"]
mod client;

use std::time::Instant;

use client::Client;

const FILE: &str = "untitled:large";
const EDITS: usize = 10_000;

pub fn measure(binary: &str, text: &str) {
    let mut client = Client::start(binary, serde_json::json!({ "typed": true }));
    client.open(FILE, text);
    let status = format!("/proc/{}/status", client.server.id());
    let resident = || {
        let status = std::fs::read_to_string(&status).unwrap_or_default();
        let line = status.lines().find_map(|line| line.strip_prefix("VmRSS:"));
        line.map_or("unknown".into(), |size| size.trim().to_string())
    };
    let mut times = Vec::new();
    let mut early = String::new();
    for number in 0..EDITS {
        // In turn a syntax error, an unbound name, a type error and none, in the middle of the file.
        let body = ["(", "y", "1 2", "x"][number % 4];
        let started = Instant::now();
        client.edit(FILE, [500, 0, 500, 999], &format!("fun f500 with x = {body}"));
        times.push(started.elapsed().as_secs_f64() * 1e3);
        if number == EDITS / 10 {
            early = resident();
        }
    }
    times.sort_by(f64::total_cmp);
    let median = times[EDITS / 2];
    let slow = times[EDITS * 99 / 100];
    println!(
        "\nan edit to {} lines: median {median:.1} ms, 99th percentile {slow:.1} ms",
        text.lines().count()
    );
    println!("memory after {} edits: {early}; after {EDITS}: {}", EDITS / 10, resident());
    client.finish();
}
