//! Tests `lambdaplus compare` on the interpreter in `tests/student`.
//! `COMPARE_SEEDS=10` tries more seeds.

use std::path::{Path, PathBuf};

use crate::support::{BINARY, Folder, Ran, run};

const VALUE_BUGS: &str = "\
    skips-right-operand skips-else skips-fix skips-tail lambda-no-shadow let-no-shadow \
    let-shadows-value fix-no-shadow head-no-shadow tail-no-shadow pattern-shadows-nil-arm \
    subtracts-backwards less-or-equal compares-booleans eager-if integer-condition by-name \
    lazy-let lazy-head swaps-pattern anything-is-nil fix-todo fix-floods unbound-value \
    free-vars-skips-argument";
const SUM_BUGS: &str = "arm-shadows-both strict-pair lazy-injection";
const TYPE_BUGS: &str = "\
    no-occurs-check outer-name-wins comparison-is-int branches-may-differ any-argument \
    mixed-lists unbound-type trusts-annotation ignores-element-type";

/// A whole `cargo test` builds the interpreter. A run of chosen tests does not.
fn student() -> PathBuf {
    let name = format!("student{}", std::env::consts::EXE_SUFFIX);
    let student = Path::new(BINARY).with_file_name("examples").join(name);
    assert!(student.exists(), "run `cargo build --example student` first");
    student
}

fn compare(options: &str, student_options: &str) -> Ran {
    let student = student();
    let student = student.to_string_lossy();
    let mut arguments = vec!["compare"];
    arguments.extend(options.split_whitespace());
    arguments.extend(["--", &student]);
    arguments.extend(student_options.split_whitespace());
    run(&arguments)
}

fn seeds() -> std::ops::Range<u32> {
    0..std::env::var("COMPARE_SEEDS").ok().and_then(|count| count.parse().ok()).unwrap_or(1)
}

/// Checks that each of `bugs` is found, with a short program.
#[track_caller]
fn catches(options: &str, student_options: &str, bugs: &str) {
    for bug in bugs.split_whitespace() {
        for seed in seeds() {
            let options = format!("{options} --seed {seed} --format json");
            let ran = compare(&options, &format!("{student_options} -bug {bug}"));
            assert_eq!(ran.code, 1, "{bug}: {ran:?}");
            let found = &ran.json()["counterexample"];
            let program = found["program"].as_str().expect("there is a program");
            assert!(program.split_whitespace().count() <= 24, "{bug}: {ran:?}");
            assert_ne!(found["expected"], found["actual"], "{bug}: {ran:?}");
        }
    }
}

#[test]
#[ignore = "slow for its size; `.ci/run` runs it"]
fn a_right_interpreter_is_never_accused() {
    for seed in seeds() {
        for (options, student_options) in [
            ("", ""),
            ("--level functions", ""),
            ("--level sums", ""),
            ("--level sums", "-typed"),
            ("--level sums --typed", "-typed"),
            ("--level sums --types --typing mono", "-typed"),
            ("--level sums --types --typing annotated", "-typed"),
        ] {
            let ran = compare(&format!("{options} --seed {seed} --runs 400"), student_options);
            let agreement =
                format!("Your interpreter agrees with the rules on 400 programs (--seed {seed}).");
            assert!(ran.code == 0 && ran.lines()[0] == agreement, "{options}: {ran:?}");
        }
    }
    assert_eq!(run(&["compare", "--runs=200", "--", BINARY, "--strict", "{}"]).code, 0);
}

fn habits(names: &str) -> String {
    names.split_whitespace().map(|name| format!(" -habit {name}")).collect()
}

#[test]
#[ignore = "slow for its size; `.ci/run` runs it"]
fn the_habits_of_each_edition_are_learnt() {
    for (options, student_options, words) in [
        ("", "functions-only untyped", "evaluator of homework 2."),
        ("--homework 2", "functions-only untyped older", "evaluator of homework 2."),
        ("--homework 3", "untyped raises-stuck", "homework 3, with pairs and sums."),
        ("--homework 3", "untyped older", "with pairs and the spelling `{a, b}`"),
        ("--homework 3", "bonus-todo", "Skipped pairs, which you have not finished writing"),
        ("--homework 3", "bonus-stuck", "Skipped sums, which you have not finished writing"),
        (
            "--homework 3",
            "older bonus-placeholder",
            "Skipped pairs, which you have not finished writing",
        ),
        ("--homework 3", "bonus-half", "Skipped pairs"),
        ("--homework 2 --runs 60", "prints-digits", "could not be read"),
        ("", "checks", "Skipped its types"),
        ("--homework 3", "tail-first", "Remark: in the pattern `x :: x`"),
        ("--homework 3", "chatters", "whose answer could not be read"),
        (
            "--homework 4",
            "checks constructors eval-todo",
            "checker of homework 4, with pairs, sums and `-typed`",
        ),
        (
            "--homework 4",
            "checks older evaluates-first",
            "`(e @ T)` and a lambda around each program",
        ),
        ("--homework 4", "checks older evaluates-first eval-placeholder", "checker of homework 4"),
        ("--homework 4", "checks guesses", "Remark: your checker gives no type error"),
        ("--homework 5", "infers bare-sums", "inference of homework 5, with pairs and sums."),
        ("--homework 5", "infers older eval-placeholder", "inference of homework 5"),
        ("--homework 5", "infers bonus-todo", "Skipped sums"),
        ("", "infers", "homework 5; and the evaluator"),
        ("", "checks eval-todo", "Skipped `eval`"),
        ("--types", "checks", "checker of homework 4"),
    ] {
        let ran = compare(&format!("{options} --seed 1"), &habits(student_options));
        assert!(
            ran.code == 0 && format!("{}{}", ran.err, ran.out).contains(words),
            "{options} {student_options}: {ran:?}"
        );
    }
    // With inference, that flag runs the checker instead.
    assert_eq!(compare("--types --typing mono", "-habit infers -typed").code, 0);
    compare("--homework 3", "-habit eval-placeholder").fails(2, "nothing to test yet");
}

#[test]
fn let_polymorphism_is_tested_with_its_flag() {
    let student = habits("infers poly-flag");
    let mono = compare("--homework 5 --runs 40", &student);
    assert!(mono.code == 0 && mono.out.contains("Skipped its let-polymorphism"), "{mono:?}");
    for (options, flag) in [("--typing poly", ""), ("--homework 5", "-poly")] {
        let ran =
            compare(&format!("{options} --seed 1 --format json"), &format!("{student} {flag}"));
        let report = ran.json();
        assert!(report["tested"].as_str().unwrap().contains("`-poly`"), "{ran:?}");
        // The stand-in generalises the identity, and nothing else.
        let program = report["counterexample"]["program"].as_str().unwrap();
        assert!(program.contains("= Nil"), "{ran:?}");
    }
}

#[test]
fn what_was_asked_for_is_tested_or_else_it_exits_2() {
    assert_eq!(compare("--typing mono", "-habit infers -bug mixed-lists").code, 1);
    for (options, student_options) in [
        ("--homework 3", "functions-only"),
        ("--level sums", "bonus-todo"),
        ("--level lists", "infers arithmetic-placeholder"),
    ] {
        let ran = compare(&format!("{options} --runs 60 --seed 1"), &habits(student_options));
        assert!(ran.code == 2 && ran.err.contains("was not tested"), "{ran:?}");
    }
}

#[test]
fn a_run_time_error_does_not_count_against_a_checker() {
    let student = habits("checks older evaluates-first lambda-todo");
    let report = compare("--homework 4 --seed 1 --format json", &student).json();
    let findings = report["findings"].as_array().unwrap();
    assert!(!findings.is_empty(), "the unwritten lambda is a finding");
    assert!(findings.iter().all(|finding| finding["actual"] != "runtime error"), "{report}");
}

#[test]
fn the_written_part_of_a_bonus_is_tested() {
    catches("--homework 3", "-habit bonus-half", "strict-pair");
    catches("--homework 5", "-habit infers -habit void", "absurd-is-void");
    let ran = compare(
        "--homework 5",
        "-habit infers -habit older -habit projection-todo -bug swaps-pair",
    );
    assert!(ran.code == 1 && ran.out.contains("⊢ {"), "{ran:?}");
}

/// What the advice of each finding says to look at, which is empty if there is no advice.
#[track_caller]
fn advice(options: &str, student_options: &str) -> Vec<String> {
    let report = compare(&format!("{options} --seed 1 --format json"), student_options).json();
    assert_eq!(report["counterexample"], report["findings"][0]);
    let advice = |finding: &serde_json::Value| {
        let text = finding["advice"].as_str().unwrap();
        text.split("look at ").last().unwrap().split(['.', ',']).next().unwrap().to_string()
    };
    report["findings"].as_array().unwrap().iter().map(advice).collect()
}

#[test]
#[ignore = "slow for its size; `.ci/run` runs it"]
fn advice_names_only_a_confirmed_cause() {
    assert_eq!(advice("--homework 4", "-habit checks -bug ignores-parameters"), ["type equality"]);
    assert_eq!(
        advice("--homework 4", "-habit checks -bug trusts-annotation"),
        ["the rule T-Annot"]
    );
    assert_eq!(advice("--homework 5", "-habit infers -bug no-occurs-check"), ["unification"]);
    assert_eq!(advice("--homework 5", "-habit infers -bug branches-may-differ"), ["the rule T-If"]);
    assert_eq!(
        advice("--homework 3", "-bug skips-else"),
        ["substitution in the three parts of an if"]
    );
    assert_eq!(advice("--homework 2", "-bug rare-product")[0], "");
}

#[test]
fn an_obscure_finding_hides_no_ordinary_one() {
    let found = advice("--homework 3", "-bug compares-booleans -bug lazy-let -bug swaps-pattern");
    assert_eq!(found, ["the rule MatchCons", "the rule Let", "the rules PredTrue and PredFalse"]);
}

/// A project, and a `dune` that logs its calls and builds a script which calls the student.
#[cfg(unix)]
fn homework(source: &str, student_options: &str) -> Folder {
    let folder = Folder::new();
    folder.write("hw/dune-project", "");
    folder.write("hw/test/dune", "(executable (name checks))");
    folder.write(
        "hw/lib/dune",
        "; (executable (name old))\n(executable\n (public_name lamp)\n (name repl))",
    );
    folder.write(&format!("hw/lib/{source}"), "");
    folder.write(
        "tools/repl",
        format!("#!/bin/sh\nexec '{}' {student_options} \"$@\"\n", student().display()),
    );
    folder.write(
        "tools/dune",
        r#"#!/bin/sh
        cd "$(dirname "$0")/.."; echo "$@" >> calls
        if test -e hw/broken; then 
          printf 'File "a.ml"\nWarning 27\nFile "eval.ml"\nError: Unbound value e3\n' >&2; exit 1
        fi
        mkdir -p hw/_build/default/lib; cp tools/repl hw/_build/default/lib/repl.exe"#,
    );
    assert_eq!(folder.shell("chmod +x tools/*").code, 0);
    folder
}

#[cfg(unix)]
#[test]
#[ignore = "slow for its size; `.ci/run` runs it"]
fn a_project_is_built_once_and_its_homework_is_seen() {
    let inside = "PATH=$PWD/tools:$PATH; cd hw/lib; lambdaplus compare --runs 60";
    for (source, student_options, tested) in [
        ("eval.ml", "untyped", "evaluator of homework 3"),
        ("typecheck.ml", "checks", "checker of homework 4"),
        ("typeinfer.ml", "infers", "inference of homework 5"),
        ("renamed.ml", "checks", "checker of homework 4"),
    ] {
        let ran = homework(source, &habits(student_options)).shell(inside);
        assert!(ran.code == 0 && ran.err.contains(tested), "{ran:?}");
    }
    let folder = homework("eval.ml", "-habit untyped");
    for call in ["lib/repl.exe --", "-- lamp"] {
        let command = format!(
            "PATH=$PWD/tools:$PATH; cd hw; lambdaplus compare -- dune exec {call} -bug eager-if"
        );
        assert_eq!(folder.shell(&command).code, 1);
    }
    folder.shell("cat calls").prints("build ./lib/repl.exe\nbuild ./lib/repl.exe");
    folder.write("hw/broken", "");
    folder.shell(inside).fails(2, "Unbound value e3").fails(2, "also shows 1 warning");
    folder.shell("lambdaplus compare").fails(2, "no `dune-project`");
}

#[cfg(unix)]
#[test]
fn a_slow_start_or_one_crash_is_no_finding() {
    let folder = Folder::new();
    let once = "test -e started || { touch started; sleep 1.5; }\n\
        grep -q - $1 && ! test -e crashed && { touch crashed; exit 3; }";
    folder.write("slow.sh", format!("{once}\nexec '{}' $1\n", student().display()));
    let ran = folder.shell("lambdaplus compare --timeout 1 --runs 20 -- sh slow.sh && ls crashed");
    assert!(ran.code == 0 && ran.out.contains("on 20 programs"), "{ran:?}");
}

#[test]
#[ignore = "slow for its size; `.ci/run` runs it"]
fn each_bug_in_evaluation_is_caught() {
    catches("", "", VALUE_BUGS);
    catches("--level sums", "", SUM_BUGS);
}

#[test]
#[ignore = "slow for its size; `.ci/run` runs it"]
fn each_bug_in_typing_is_caught() {
    catches("--types --typing mono", "-typed", TYPE_BUGS);
}

#[test]
fn a_bug_that_no_probe_targets_is_found_at_random_and_shrunk() {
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
    assert_eq!(compare("--types --typing poly", "-typed").code, 1);
}

#[cfg(target_os = "linux")]
#[test]
fn a_hang_or_an_interrupt_leaves_nothing_behind() {
    let folder = Folder::new();
    folder.write("hang.sh", "grep -q + $1 || exec cat $1\nsleep 600 &\necho $! > pid\nwait\n");
    let is_gone = "sleep 0.2; ! grep -qs 'sleep.*) [RS]' /proc/$(cat pid)/stat && ls tmp | wc -l";
    let compare = "TMPDIR=$PWD/tmp lambdaplus compare";
    let hang = format!("mkdir tmp; {compare} --timeout 2 -- sh hang.sh | grep -c 'timed out'");
    folder.shell(&format!("{hang}; {is_gone}")).prints("1\n0");
    let start = format!(
        "rm pid; {compare} --timeout 200 -- sh hang.sh & until test -s pid; do sleep 0.05; done"
    );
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
