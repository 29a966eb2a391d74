//! Lazy parts that are used more than once, beside OCaml's `Lazy`, at one size and at ten times that.

use std::fs;
use std::path::{Path, PathBuf};

use super::{LAMBDAPLUS, median, peak_megabytes, run_once};

const RUNS: usize = 5;

/// A copy of a workload in which the size on its first line is `size`.
fn resized(file: &str, size: u32, scratch: &Path) -> PathBuf {
    let source = fs::read_to_string(
        Path::new(env!("CARGO_MANIFEST_DIR")).join("programs/bench/lazy").join(file),
    );
    let source = source.expect("the workload exists");
    let (_, rest) = source.split_once('\n').expect("the first line gives the size");
    let path = scratch.join(file);
    fs::write(&path, format!("let size = {size}\n{rest}")).expect("scratch is writable");
    path
}

pub fn measure(scratch: &Path) {
    let has_ocaml = run_once("ocaml", &["-version"]).is_some();
    println!("\n{:<22}{:>10}{:>9}{:>9}", "lazy parts", "size", "ours", "OCaml");
    for (name, size) in [("pairs", 10_000), ("stream", 10_000), ("lists", 100_000)] {
        for size in [size, 10 * size] {
            let ours = median(LAMBDAPLUS, &[resized(&format!("{name}.lp"), size, scratch)], RUNS);
            print!("{name:<22}{size:>10}{:>9.3}", ours.seconds);
            if has_ocaml {
                // By default, OCaml's stack is too small for these.
                let program = resized(&format!("{name}.ml"), size, scratch);
                let theirs =
                    median("env", &["OCAMLRUNPARAM=l=100M".into(), "ocaml".into(), program], RUNS);
                assert!(ours.output == theirs.output, "OCaml disagrees on {name}");
                print!("{:>9.3}", theirs.seconds);
            }
            println!();
        }
    }
    let fibonacci =
        "fun rec f with n = if n = 0 then (0, 1) else let p = f (n - 1) in (p.2, p.1 + p.2) in";
    for size in [10_000, 100_000] {
        let run = median(LAMBDAPLUS, &["-e", &format!("{fibonacci} (f {size}).1 > 0")], RUNS);
        println!("{:<22}{size:>10}{:>9.3}", "pairs of big integers", run.seconds);
    }
    let walk = "fun rec from with n = (n, from (n + 1)) ;; let s = from 0 ;; \
        fun rec nth with n, s = if n = 0 then s.1 else nth (n - 1) s.2 ;; nth 100000000 s + nth 100000000 s";
    let arguments = ["--max-memory=300".as_ref(), "-e".as_ref(), walk.as_ref()];
    let peak = peak_megabytes(&arguments, scratch).map_or("-".into(), |peak| format!("{peak:.0}"));
    let seconds = median(LAMBDAPLUS, &arguments, 1).seconds;
    println!("a held stream of 100,000,000, twice: {seconds:.1} s, {peak} MB");
}
