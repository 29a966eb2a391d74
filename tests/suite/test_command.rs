//! Tests `lambdaplus test`, and runs the example programs through it.

use serde_json::json;

use crate::support::{Folder, ROOT, run};

#[test]
fn the_example_programs_give_what_they_expect() {
    let ran = run(&["test", "programs"]);
    assert!(ran.code == 0 && ran.out.contains(" passed, 0 failed"), "{ran:?}");
}

#[test]
fn the_rules_agree_on_the_example_programs() {
    let entries = std::fs::read_dir(format!("{}/programs", ROOT)).expect("the folder exists");
    let paths: Vec<String> = entries
        .flatten()
        .filter(|entry| entry.file_name() != "bench")
        .map(|entry| entry.path().display().to_string())
        .collect();
    let mut arguments = vec!["test", "--engine=subst"];
    arguments.extend(paths.iter().map(String::as_str));
    let ran = run(&arguments);
    assert!(ran.code == 0, "{ran:?}");
    run(&["--typed", "programs/options.lp"]).prints("$2 1\n$1 ()");
}

#[test]
fn each_comment_checks_the_expression_before_it() {
    let folder = Folder::new();
    folder.write(
        "a.lp",
        "lambda x. x // expect: lambda y. y\n1 + 1\n// expect: 2\n\
         y // expect: error\nlet n = 3 // expect: 3\n",
    );
    folder
        .write("deep/b.lp", "1 + 1 // expect: 2\n2 + 2 // expect: 4")
        .write("deep/c.tlc", "1 + true // expect: error");
    folder
        .write("d.lp", "1 + // expect: error")
        .write("notes.txt", "1 // expect: 2")
        .write("library.lp", "y");
    folder.run(&["test", "."]).prints("8 passed, 0 failed, in 4 files");
}

#[test]
fn a_failure_shows_expected_and_actual_and_the_rest_go_on() {
    let folder = Folder::new();
    folder.write(
        "a.lp",
        "1 + 1 // expect: 3\n;; fix x is x // expect: error\n\
         ;; 2 // expect: error\n;; y\n;; 5 // expect: 5",
    );
    folder
        .write("b.lp", "// expect: 1\n1 // expect: )")
        .write("c.lp", "1 // expect: 1\n;; 2 + // expect: error");
    let ran = folder.run(&["test", "a.lp", "b.lp", "c.lp"]);
    assert_eq!(ran.code, 1);
    insta::assert_snapshot!(ran.out);
}

#[test]
fn json_has_a_result_for_each_check() {
    let folder = Folder::new();
    let ran = folder.write("a.lp", "1 // expect: 1\n;; y // expect: 2").run(&[
        "test",
        "--format=json",
        "a.lp",
    ]);
    let error = json!({
        "kind": "runtime",
        "message": "Unbound variable y",
        "place": "a.lp:2:4",
        "depth": 0,
        "calls": [],
    });
    let results = json!([
        {"file": "a.lp", "line": 1, "passed": true, "expected": "1", "actual": "1", "error": null},
        {"file": "a.lp", "line": 2, "passed": false, "expected": "2", "actual": null, "error": error},
    ]);
    assert_eq!(
        (ran.code, ran.json()),
        (1, json!({"passed": 1, "failed": 1, "results": results, "unchecked": []}))
    );
}

#[test]
fn a_comment_can_name_the_error() {
    let folder = Folder::new();
    folder.write(
        "a.lp",
        "1 + true // expect: error: needs an integer\n\
         ;; double true // expect: error: needs an integer",
    );
    assert!(
        folder
            .run(&["test", "a.lp"])
            .out
            .ends_with("at a.lp:2:4: Unbound variable double\n1 passed, 1 failed, in 1 file\n")
    );
}

#[test]
fn what_goes_unchecked_is_pointed_out() {
    let folder = Folder::new();
    folder
        .write("a.lp", "1 // expect: 1\n;; 2 // Expected: 3")
        .write("b.lp", "// expect nothing of this file\n1");
    let warnings = folder.run(&["test", "."]).prints("1 passed, 0 failed, in 1 file").err.clone();
    assert!(
        warnings.contains("a.lp:2:6")
            && warnings.contains("not run: ./b.lp")
            && !warnings.contains("b.lp:1"),
        "{warnings}"
    );
}

#[test]
fn nothing_to_check_is_a_failure() {
    let folder = Folder::new();
    folder.write("a.lp", "1").run(&["test", "."]).fails(1, "Nothing to check");
    folder.run(&["test", "missing"]).fails(2, "no such file");
}

#[test]
fn a_submission_cannot_write_files() {
    let folder = Folder::new();
    folder
        .write("a.lp", "#save out.lp\n:ast --out out.dot 1\n1 // expect: 1")
        .run(&["test", "."])
        .prints("1 passed, 0 failed, in 1 file");
    assert_eq!(folder.path().read_dir().expect("the folder exists").count(), 1);
}

#[test]
fn a_lazy_part_also_matches_by_its_value() {
    let folder = Folder::new();
    let right = "(1 + 2, 1) // expect: (3, 1)\n\
        (1 + 2, 1) // expect: (1 + 2, 1)\n\
        ($1 (0, (2 * 2, 1 :: Nil))) :: Nil // expect: ($1 (0, (4, 1 :: Nil))) :: Nil";
    folder
        .write("a.lp", right)
        .write("a.ulc", "cons (1 + 1) (tail (cons 1 nil)) // expect: cons 2 nil");
    folder.run(&["test", "."]).prints("4 passed, 0 failed, in 2 files");
    folder.write(
        "b.lp",
        "(1 + 2, 1) // expect: (4, 1)\n(y, 1) // expect: (3, 1)\n(fix x is x, 1) // expect: (3, 1)",
    );
    assert!(
        folder
            .run(&["test", "--max-steps=1000", "b.lp"])
            .out
            .ends_with("0 passed, 3 failed, in 1 file\n")
    );
}

#[test]
fn each_doubtful_check_gets_a_warning() {
    let folder = Folder::new();
    folder.write(
        "a.lp",
        "f 3 // expect: error\n1 + true // expect: error\n1 // Expect: 1\n2 // expected: 2",
    );
    let warnings =
        folder.run(&["test", "a.lp"]).prints("2 passed, 0 failed, in 1 file").err.clone();
    assert_eq!(
        ["checks nothing", "name is not defined"].map(|words| warnings.matches(words).count()),
        [2, 1]
    );
}
