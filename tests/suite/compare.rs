//! `lambdaplus compare`, on the interpreter in `tests/student`. `COMPARE_SEEDS=10` tries more seeds.

use std::path::{Path, PathBuf};

use crate::support::{BINARY, Ran, run};

const VALUE_BUGS: &str = "skips-right-operand skips-else skips-fix skips-tail lambda-no-shadow let-no-shadow \
    let-shadows-value fix-no-shadow head-no-shadow tail-no-shadow pattern-shadows-nil-arm subtracts-backwards \
    less-or-equal compares-booleans eager-if integer-condition by-name lazy-let lazy-head swaps-pattern \
    anything-is-nil fix-todo fix-floods";
const SUM_BUGS: &str = "arm-shadows-both strict-pair lazy-injection";
const TYPE_BUGS: &str = "no-occurs-check outer-name-wins comparison-is-int branches-may-differ any-argument mixed-lists";

/// A whole `cargo test` builds the interpreter. A run of chosen tests does not.
fn student() -> PathBuf {
    let name = format!("student{}", std::env::consts::EXE_SUFFIX);
    let student = Path::new(BINARY).with_file_name("examples").join(name);
    assert!(student.exists(), "run `cargo build --example student` first");
    student
}

fn compare(options: &str, student_options: &str) -> Ran {
    let student = student();
    let (options, own) = (options.split_whitespace(), student_options.split_whitespace());
    run(&["compare"]
        .into_iter()
        .chain(options)
        .chain(["--", &student.to_string_lossy()])
        .chain(own)
        .collect::<Vec<_>>())
}

fn seeds() -> std::ops::Range<u32> {
    0..std::env::var("COMPARE_SEEDS").ok().and_then(|count| count.parse().ok()).unwrap_or(1)
}

#[track_caller]
fn catches(options: &str, student_options: &str, bugs: &str) {
    for (bug, seed) in bugs.split_whitespace().flat_map(|bug| seeds().map(move |seed| (bug, seed)))
    {
        let ran = compare(
            &format!("{options} --seed {seed} --format json"),
            &format!("{student_options} -bug {bug}"),
        );
        let found = ran.json()["counterexample"].clone();
        let words = found["program"].as_str().map(|program| program.split_whitespace().count());
        assert!(
            ran.code == 1
                && words.is_some_and(|words| words <= 24)
                && found["expected"] != found["actual"],
            "{bug}: {ran:?}"
        );
    }
}

#[test]
fn a_right_interpreter_is_never_accused() {
    for seed in seeds() {
        for (options, own) in [
            ("", ""),
            ("--level functions", ""),
            ("--level sums", ""),
            ("--level sums", "-typed"),
            ("--level sums --typed", "-typed"),
            ("--level sums --types --typing mono", "-typed"),
            ("--level sums --types --typing annotated", "-typed"),
        ] {
            compare(&format!("{options} --seed {seed}"), own).prints(&format!(
                "Your interpreter agrees with the rules on 300 programs (--seed {seed})."
            ));
        }
    }
    assert_eq!(run(&["compare", "--runs=200", "--", BINARY, "--strict", "{}"]).code, 0);
}

#[test]
fn each_bug_in_evaluation_is_caught() {
    catches("", "", VALUE_BUGS);
    catches("--level sums", "", SUM_BUGS);
}

#[test]
fn each_bug_in_typing_is_caught() {
    catches("--types --typing mono", "-typed", TYPE_BUGS);
}

#[test]
fn a_bug_that_nothing_aims_at_is_found_at_random_and_shrunk() {
    catches("--level functions", "", "rare-product");
}

#[test]
fn a_level_keeps_to_its_homework() {
    assert_eq!(compare("--level functions", "-bug fix-todo -bug eager-if -bug lazy-head").code, 0);
    assert_eq!(compare("", "-bug strict-pair").code, 0);
}

#[test]
fn a_finding_shows_the_program_both_answers_and_the_rule() {
    insta::assert_snapshot!(compare("--seed 1", "-bug let-no-shadow").out);
    assert!(compare("", "-bug fix-todo").out.contains("Failure(\"TODO\")"));
    assert!(compare("--types", "-typed").out.contains("add `--typing mono`"));
}

#[cfg(target_os = "linux")]
#[test]
fn a_hang_or_an_interrupt_leaves_nothing_behind() {
    let folder = crate::support::Folder::new();
    folder.write("hang.sh", "grep -q + $1 || exec cat $1\nsleep 600 &\necho $! > pid\nwait\n");
    let is_gone = "sleep 0.2; ! grep -qs 'sleep.*) [RS]' /proc/$(cat pid)/stat && ls tmp | wc -l";
    let ran = folder.shell(&format!("mkdir tmp; TMPDIR=$PWD/tmp lambdaplus compare --timeout 2 -- sh hang.sh | grep -c 'timed out'; {is_gone}"));
    ran.prints("1\n0");
    let start = "rm pid; TMPDIR=$PWD/tmp lambdaplus compare --timeout 200 -- sh hang.sh & until test -s pid; do sleep 0.05; done";
    folder.shell(&format!("{start}; kill -TERM $!; wait; {is_gone}")).prints("0");
}

#[cfg(unix)]
#[test]
fn a_wrong_set_up_is_no_finding() {
    run(&["compare", "--", "./no-such-interpreter"]).fails(2, "Cannot start");
    run(&["compare", "--", "sh", "-c", "echo cannot find bin/repl.exe >&2; exit 1"])
        .fails(2, "set-up is wrong")
        .fails(2, "cannot find bin/repl.exe");
}
