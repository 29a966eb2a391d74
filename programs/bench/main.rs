//! `cargo bench`: the release binary beside CPython, Lua, LuaJIT's interpreter and OCaml's toplevel.
//!
//! Times are of whole processes, and each is the median of several runs. Words after `--` choose
//! workloads by name, `scale` the figures on start-up, large files and memory, `editing` those
//! of the language server, `lazy` those of lazy parts, and `inspecting` those of errors and views.

#[cfg(unix)]
mod debugging;
mod editing;
mod inspecting;
mod sharing;

use std::ffi::OsStr;
use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;
use std::{env, fs};

const LAMBDAPLUS: &str = env!("CARGO_BIN_EXE_lambdaplus");
const RUNS: usize = 9;

struct Workload {
    name: &'static str,
    /// The size at which `--engine subst` is timed.
    small_size: u32,
    has_bignums: bool,
}

const fn workload(name: &'static str, small_size: u32) -> Workload {
    Workload { name, small_size, has_bignums: false }
}

const WORKLOADS: [Workload; 9] = [
    workload("fib", 23),
    workload("tak", 6),
    workload("queens", 7),
    workload("merge_sort", 2000),
    workload("pipeline", 20),
    workload("church", 30),
    workload("continuations", 2),
    workload("sieve", 40),
    Workload { has_bignums: true, ..workload("factorial", 5000) },
];

struct Peer {
    name: &'static str,
    program: PathBuf,
    flags: &'static [&'static str],
    extension: &'static str,
    /// Our time over this peer's, for each workload without bignums.
    ratios: Vec<f64>,
}

struct Run {
    seconds: f64,
    output: String,
}

fn run_once(program: impl AsRef<OsStr>, arguments: &[impl AsRef<OsStr>]) -> Option<Run> {
    let started = Instant::now();
    let output = Command::new(program)
        .args(arguments)
        .output()
        .ok()
        .filter(|output| output.status.success())?;
    let seconds = started.elapsed().as_secs_f64();
    Some(Run { seconds, output: String::from_utf8_lossy(&output.stdout).trim().into() })
}

fn median(program: impl AsRef<OsStr>, arguments: &[impl AsRef<OsStr>], runs: usize) -> Run {
    let program = program.as_ref();
    let run = |_| {
        run_once(program, arguments).unwrap_or_else(|| {
            panic!("{program:?} failed on {:?}", arguments.last().map(AsRef::as_ref))
        })
    };
    middle((0..runs).map(run).collect()).expect("there are runs")
}

fn middle(mut runs: Vec<Run>) -> Option<Run> {
    runs.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
    let half = runs.len() / 2;
    runs.into_iter().nth(half)
}

fn peers() -> Vec<Peer> {
    let known = [
        ("CPython", "python3", "--version", "py"),
        ("Lua", "lua5.4", "-v", "lua"),
        ("LuaJIT", "luajit", "-v", "lua"),
        ("OCaml", "ocaml", "-version", "ml"),
    ];
    let find =
        |(name, command, version_flag, extension): (&'static str, &str, &str, &'static str)| {
            let Some(version) = run_once(command, &[version_flag]) else {
                println!("{name}: skipped, because `{command}` is not installed");
                return None;
            };
            println!("{name}: {}", version.output);
            // A version manager's `python3` is a script whose own start-up must not be counted.
            let mut program = PathBuf::from(command);
            if extension == "py"
                && let Some(run) = run_once(command, &["-c", "import sys; print(sys.executable)"])
            {
                program = run.output.into();
            }
            Some(Peer {
                name,
                program,
                flags: if command == "luajit" { &["-joff"] } else { &[] },
                extension,
                ratios: Vec::new(),
            })
        };
    known.into_iter().filter_map(find).collect()
}

fn compare(workload: &Workload, peers: &mut [Peer], scratch: &Path) {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("programs/bench").join(workload.name);
    // Taking turns spreads the machine's slow spells over all of them.
    let mut ours = Vec::new();
    let mut theirs: Vec<Vec<Run>> = peers.iter().map(|_| Vec::new()).collect();
    for _ in 0..RUNS {
        if let Some(run) = run_once(LAMBDAPLUS, &[path.with_extension("lp")]) {
            ours.push(run);
        }
        for (peer, runs) in peers.iter().zip(&mut theirs) {
            let mut arguments: Vec<PathBuf> = peer.flags.iter().map(PathBuf::from).collect();
            arguments.push(path.with_extension(peer.extension));
            if let Some(run) = run_once(&peer.program, &arguments) {
                runs.push(run);
            }
        }
    }
    let ours = middle(ours).expect("the workload runs");
    print!("{:<14}{:>8.3}", workload.name, ours.seconds);
    for (peer, runs) in peers.iter_mut().zip(theirs) {
        let Some(theirs) = middle(runs) else {
            print!(
                "{:>16}",
                if path.with_extension(peer.extension).exists() { "fails" } else { "-" }
            );
            continue;
        };
        assert!(ours.output == theirs.output, "{} disagrees on {}", peer.name, workload.name);
        let ratio = ours.seconds / theirs.seconds;
        if !workload.has_bignums {
            peer.ratios.push(ratio);
        }
        print!("{:>9.3} ({ratio:.2})", theirs.seconds);
    }

    let source = fs::read_to_string(path.with_extension("lp")).expect("the workload exists");
    let (_, rest) = source.split_once('\n').expect("the first line gives the size");
    let small = scratch.join("small.lp");
    fs::write(&small, format!("let size = {}\n{rest}", workload.small_size))
        .expect("scratch is writable");
    let [env, subst] = ["--engine=env", "--engine=subst"]
        .map(|engine| median(LAMBDAPLUS, &[engine.as_ref(), small.as_os_str()], 3));
    assert!(env.output == subst.output, "the engines disagree on {}", workload.name);
    println!("{:>8}{:>8.3}{:>8.3}", workload.small_size, env.seconds, subst.seconds);
}

/// `count` definitions that each use the one before, and an expression that uses the last.
fn definitions(count: usize, ending: &str) -> String {
    let mut text = format!("fun f0 with x = x{ending}\n");
    for n in 1..count {
        writeln!(text, "fun f{n} with x = if x < {n} then f{} x + 1 else x{ending}", n - 1)
            .expect("a string takes it");
    }
    text + &format!("f{} 0\n", count - 1)
}

fn scale(peers: &[Peer], scratch: &Path) {
    let ours = median(LAMBDAPLUS, &["-e", "1"], 51).seconds;
    print!("\nstart-up: {:.1} ms", ours * 1e3);
    if let Some(python) = peers.iter().find(|peer| peer.extension == "py") {
        let theirs = median(&python.program, &["-c", "print(1)"], 51).seconds;
        print!(", CPython {:.1} ms ({:.2})", theirs * 1e3, ours / theirs);
    }
    println!("\n\n{:<28}{:>10}{:>10}", "seconds", "10,000", "100,000");
    let time = |label: &str, flags: &[&str], program: &dyn Fn(usize) -> String| {
        let path = scratch.join("large.lp");
        let [small, large] = [10_000, 100_000].map(|count| {
            fs::write(&path, program(count)).expect("scratch is writable");
            let arguments: Vec<&OsStr> =
                flags.iter().map(OsStr::new).chain([path.as_os_str()]).collect();
            median(LAMBDAPLUS, &arguments, 3).seconds
        });
        println!("{label:<28}{small:>10.3}{large:>10.3}");
    };
    time("`let` chain", &[], &|count| {
        let links: String =
            (1..count).map(|n| format!("let x{n} = x{} + {n} in\n", n - 1)).collect();
        format!("let x0 = 0 in\n{links}x{}\n", count - 1)
    });
    time("function definitions", &[], &|count| definitions(count, ""));
    time("the same, with --typed", &["--typed"], &|count| definitions(count, ""));
    time("the same, as a `fun` chain", &[], &|count| definitions(count, " in"));
    time("list literal", &[], &|count| "1 :: ".repeat(count) + "Nil");
    time("operator chain", &[], &|count| "1 + ".repeat(count) + "1");

    let deep = "fun rec sum with n = if n = 0 then 0 else n + sum (n - 1) in sum 1000000";
    match peak_megabytes(&["-e".as_ref(), deep.as_ref()], scratch) {
        Some(peak) => println!("\npeak memory for recursion a million deep: {peak:.0} MB"),
        None => println!("\npeak memory: skipped, because GNU `time` is not installed"),
    }
}

/// The most memory that a run takes, if GNU `time` is there to tell.
fn peak_megabytes(arguments: &[&OsStr], scratch: &Path) -> Option<f64> {
    let report = scratch.join("memory");
    let mut command = Command::new("time");
    command.args(["-f", "%M", "-o"]).arg(&report).arg(LAMBDAPLUS).args(arguments).output().ok()?;
    let kib: f64 = fs::read_to_string(&report).ok()?.lines().last()?.parse().ok()?;
    Some(kib * 1024.0 / 1e6)
}

fn main() {
    let chosen: Vec<String> = env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    let is_chosen = |name: &str| chosen.is_empty() || chosen.iter().any(|word| word == name);
    let scratch = tempfile::tempdir().expect("there is a folder for temporary files");
    let mut peers = peers();

    println!(
        "\nSeconds, and in brackets our time over the peer's. \
         The last three columns compare the engines.\n"
    );
    print!("{:<14}{:>8}", "workload", "ours");
    for peer in &peers {
        print!("{:>16}", peer.name);
    }
    println!("{:>8}{:>8}{:>8}", "size", "env", "subst");
    for workload in WORKLOADS.iter().filter(|workload| is_chosen(workload.name)) {
        compare(workload, &mut peers, scratch.path());
    }
    print!("{:<22}", "geometric mean");
    for Peer { ratios, .. } in peers.iter().filter(|peer| !peer.ratios.is_empty()) {
        print!(
            "{:>16}",
            format!("({:.2})", ratios.iter().product::<f64>().powf(1.0 / ratios.len() as f64))
        );
    }
    println!("   without bignums");
    if is_chosen("scale") {
        scale(&peers, scratch.path());
    }
    if is_chosen("lazy") {
        sharing::measure(scratch.path());
    }
    if is_chosen("inspecting") {
        inspecting::measure(scratch.path());
        #[cfg(unix)]
        debugging::measure(scratch.path());
    }
    if is_chosen("editing") {
        editing::measure(LAMBDAPLUS, &definitions(999, ""));
    }
}
