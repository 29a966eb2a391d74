//! Tests `lambdaplus grade`: its checks, its sandbox and its reports.

use serde_json::{Value, json};

use crate::support::Folder;

const CHECKS: &str =
    "// points: 2.5\ndouble 2 // expect: 4\nhalf 4 // expect: 2\ndouble true // expect: error\n";
pub const RIGHT: &str = "fun double with n = 2 * n\nfun half with n = 2\n";

/// A folder with the checks and a model solution. Full marks are 4.5.
pub fn class() -> Folder {
    let folder = Folder::new();
    folder.write("checks.lp", CHECKS).write("model.lp", RIGHT);
    folder
}

#[derive(Debug)]
pub struct Mark {
    pub score: f64,
    pub needs_attention: bool,
    pub note: String,
}

impl Mark {
    /// Whether the note has `words` in it. If they are empty, there must be no note.
    pub fn says(&self, words: &str) -> bool {
        if words.is_empty() { self.note.is_empty() } else { self.note.contains(words) }
    }
}

/// The mark of each submission among `arguments`.
pub fn marks(folder: &Folder, arguments: &[&str]) -> Vec<Mark> {
    let command = ["grade", "--format=json", "--max-steps=100000", "checks.lp"];
    let ran = folder.run(&[&command, arguments].concat());
    assert_eq!(ran.code, 0, "{ran:?}");
    ran.json()["submissions"].as_array().expect("a list").iter().map(mark_of).collect()
}

fn mark_of(submission: &Value) -> Mark {
    assert_eq!(submission["max_score"], 4.5);
    assert_eq!(submission["results"].as_array().map(Vec::len), Some(3));
    assert_ne!(submission["note"], "");
    Mark {
        score: submission["score"].as_f64().expect("a number"),
        needs_attention: submission["needs_attention"] == true,
        note: submission["note"].as_str().unwrap_or_default().into(),
    }
}

#[test]
fn a_submission_earns_what_its_definitions_deserve() {
    for (text, score, note) in [
        (RIGHT, 4.5, ""),
        ("", 0.0, "defines nothing"),
        ("1 // expect: 1\n2 // expect: 2", 0.0, "defines nothing"),
        ("fun double with n = twice n", 0.0, "passes no check"),
        ("fun twice with n = n", 0.0, "defines twice, and no name"),
        ("fun double with n = 2 * n in\ndouble 1\n\nfun half with n = 2 in\nhalf 4", 4.5, ""),
        ("let k = 2\nlet k = 5 in k\nfun double with n = k * n\nfun half with n = k", 4.5, ""),
        ("fun double with n = 2 * n\nlet x = (", 0.0, "Expected an expression"),
        (
            "let x = fix x is x\nfix y is y\nlet z = 1 + true\nfun double with n = 2 * n",
            3.5,
            "steps",
        ),
        (
            "let x = y in fun double with n = 2 * n in fun half with n = 2 in half true 1",
            4.5,
            "Unbound variable y",
        ),
        ("fun rec double with n = double n\nfun half with n = 2", 1.0, "no check used lib.txt"),
        ("#load ../model.lp", 0.0, "outside the submission"),
        ("#load lib.txt\n#save stolen.lp\n:ast --out stolen.dot 1", 4.5, ""),
    ] {
        let folder = class();
        let graded = marks(folder.write("ann/hw.lp", text).write("ann/lib.txt", RIGHT), &["ann"]);
        assert!(graded[0].score == score && graded[0].says(note), "{text}: {graded:?}");
        assert!(
            !folder.path().join("stolen.lp").exists() && !folder.path().join("stolen.dot").exists()
        );
    }
}

#[test]
fn a_file_can_be_chosen_and_no_other_submission_is_read() {
    let folder = class();
    folder
        .write("two/a.lp", "")
        .write("two/deep/hw.lp", RIGHT)
        .write("none/notes.txt", "")
        .write("copy.lp", "#load model.lp");
    let graded = marks(&folder, &["two", "none", "missing", "model.lp", "copy.lp"]);
    for (mark, words) in graded.iter().zip(["", "no program", "Cannot read", "", "outside"]) {
        assert!(mark.says(words) && (mark.score > 0.0) == words.is_empty(), "{graded:?}");
    }
    assert_eq!(marks(&folder, &["--file=hw.lp", "two"])[0].score, 4.5);
}

#[cfg(unix)]
#[test]
fn no_model_solution_stands_in_for_a_submission() {
    let folder = class();
    folder.shell("mkdir link; ln -s ../model.lp link/hw.lp");
    assert_eq!(marks(&folder, &["link"])[0].score, 0.0);
    folder.write("checks.lp", format!("#load model.lp\n{CHECKS}")).write("ann/model.lp", "");
    assert_eq!(marks(&folder, &["ann"])[0].score, 0.0);
}

#[test]
fn one_that_fills_memory_costs_only_its_own_marks() {
    let folder = class();
    folder.write("hog.lp", "fun rec grow with l = grow (1 :: l)\nfun double with n = grow Nil");
    let ran = folder.run(&[
        "grade",
        "--format=csv",
        "--max-memory=100",
        "checks.lp",
        "hog.lp",
        "model.lp",
    ]);
    ran.prints(
        "submission,score,max_score,note,line 2,line 3,line 4\n\
         hog.lp,0,4.5,\"It was read, and passes no check\",0,0,0\n\
         model.lp,4.5,4.5,,2.5,1,1",
    );
}

#[test]
fn no_cell_is_a_formula() {
    let folder = class();
    let ran =
        folder.write("=1+1,x.lp", "").run(&["grade", "--format=csv", "checks.lp", "=1+1,x.lp"]);
    assert!(ran.lines()[1].starts_with("\"'=1+1,x.lp\",0,"), "{ran:?}");
}

#[test]
fn gradescope_gets_a_test_for_each_check() {
    let folder = class();
    let grade = ["grade", "--format=gradescope", "--visibility=hidden", "checks.lp", "submission"];
    let results = folder.write("submission/hw.lp", "fun double with n = n").run(&grade).json();
    let first = json!({
        "name": "line 2: double 2",
        "score": 0,
        "max_score": 2.5,
        "status": "failed",
        "output": "expected 4, got 2\n\nIt was read, and passes no check",
        "visibility": "hidden",
    });
    assert_eq!((&results["output"], &results["output_format"]), (&json!(""), &json!("text")));
    assert_eq!((&results["score"], &results["tests"][0]), (&json!(0), &first));
    folder.run(&[&grade[..], &["model.lp"]].concat()).fails(2, "one submission");
}

#[test]
fn checks_that_cannot_be_used_grade_nobody() {
    let folder = class();
    folder.run(&["grade", "model.lp", "model.lp"]).fails(2, "Nothing to check");
    folder
        .write("bad.lp", "1 + // expect: 2")
        .run(&["grade", "bad.lp", "model.lp"])
        .fails(3, "Syntax error");
    for (checks, words) in [
        ("// points: two\ndouble 1 // expect: 2", "gives no points"),
        ("double 1 // expect: 2 // points: -1", "gives no points"),
        ("double 2 // expect: [4]", "needs a value or the word `error`"),
        ("// expect: 4\ndouble 2", "No expression ends"),
        ("double 1 // expect: 2\ndouble 2 // expected: 4", "checks nothing"),
    ] {
        folder.write("odd.lp", checks).run(&["grade", "odd.lp", "model.lp"]).fails(3, words);
    }
}

#[cfg(unix)]
#[test]
fn the_script_in_the_docs_works() {
    let page = include_str!("../../docs/instructors/grading.md");
    let script = page
        .split("# run_autograder")
        .nth(1)
        .and_then(|rest| rest.split("```").next())
        .expect("it is there");
    let folder = Folder::new();
    folder
        .write("source/checks.lp", CHECKS)
        .write("submission/hw.lp", RIGHT)
        .write("run", script.replace("/autograder", "."));
    let ran = folder.shell(
        "mkdir results; ln -s $(command -v lambdaplus) source/; sh run; cat results/results.json",
    );
    assert_eq!(ran.json()["score"], 4.5);
}

#[test]
fn a_weight_may_follow_its_check() {
    let folder = class();
    let checks = "double 2 // expect: 4 // points: 2.5\nhalf 4 // expect: 2\ndouble true // expect: error // why";
    assert_eq!(marks(folder.write("checks.lp", checks), &["model.lp"])[0].score, 4.5);
}

#[test]
fn checks_that_an_empty_file_passes_are_refused() {
    let folder = class();
    folder.write("checks.lp", format!("#load model.lp\n{CHECKS}")).write("answers.lp", "");
    folder
        .run(&["grade", "checks.lp", "answers.lp"])
        .fails(2, "`#load model.lp` defines the same names");
    assert_eq!(marks(folder.write("ann/Model (1).lp.txt", ""), &["ann"])[0].score, 0.0);
    let ran = folder.write("some.lp", "1 // expect: 1\nf // expect: 1").run(&[
        "grade",
        "some.lp",
        "answers.lp",
    ]);
    assert!(ran.code == 0 && ran.err.contains("would pass the checks on line 1"), "{ran:?}");
    let ran = folder
        .write("slip.lp", "doubel 1 // expect: 2")
        .run(&["grade", "slip.lp", "model.lp", "model.lp", "ann"]);
    assert!(ran.err.contains("No submission passes the checks on line 1"), "{ran:?}");
}

#[cfg(unix)]
#[test]
fn the_checks_may_come_from_a_pipe() {
    class()
        .shell(
            "cat checks.lp | lambdaplus grade /dev/stdin model.lp model.lp | grep -c '4.5 / 4.5'",
        )
        .prints("2");
}
