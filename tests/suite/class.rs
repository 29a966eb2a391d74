//! `lambdaplus grade`.

use serde_json::{Value, json};

use crate::support::Folder;

const CHECKS: &str =
    "// points: 2.5\ndouble 2 // expect: 4\nhalf 4 // expect: 2\ndouble true // expect: error\n";
const RIGHT: &str = "fun double with n = 2 * n\nfun half with n = 2\n";

fn class() -> Folder {
    let folder = Folder::new();
    folder.write("checks.lp", CHECKS).write("model.lp", RIGHT);
    folder
}

/// The score and the note of each submission.
fn marks(folder: &Folder, arguments: &[&str]) -> Vec<(f64, String)> {
    let ran = folder
        .run(&[&["grade", "--format=json", "--max-steps=100000", "checks.lp"], arguments].concat());
    assert_eq!(ran.code, 0, "{ran:?}");
    let mark = |own: &Value| {
        assert_eq!(
            (&own["max_score"], own["results"].as_array().map(Vec::len)),
            (&json!(4.5), Some(3))
        );
        (own["score"].as_f64().unwrap_or(-1.0), own["note"].as_str().unwrap_or_default().into())
    };
    ran.json()["submissions"].as_array().into_iter().flatten().map(mark).collect()
}

#[test]
fn a_submission_earns_what_its_definitions_deserve() {
    for (text, score, note) in [
        (RIGHT, 4.5, ""),
        ("", 0.0, ""),
        ("1 // expect: 1\n2 // expect: 2", 0.0, ""),
        ("fun double with n = twice n", 0.0, ""),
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
        ("fun rec double with n = double n\nfun half with n = 2", 1.0, ""),
        ("#load ../model.lp", 0.0, "outside the submission"),
        ("#load lib.txt\n#save stolen.lp\n:ast --out stolen.dot 1", 4.5, ""),
    ] {
        let folder = class();
        let graded = marks(folder.write("ann/hw.lp", text).write("ann/lib.txt", RIGHT), &["ann"]);
        assert!(graded[0].0 == score && graded[0].1.contains(note), "{text}: {graded:?}");
        assert!(
            !folder.path().join("stolen.lp").exists() && !folder.path().join("stolen.dot").exists()
        );
    }
}

#[test]
fn a_folder_holds_one_program() {
    let folder = class();
    folder
        .write("two/a.lp", "")
        .write("two/deep/hw.lp", RIGHT)
        .write("none/notes.txt", "")
        .write("copy.lp", "#load model.lp");
    let graded = marks(&folder, &["two", "none", "missing", "model.lp", "copy.lp"]);
    for ((score, note), words) in
        graded.iter().zip(["several programs", "no program", "Cannot read", "", "outside"])
    {
        assert!(note.contains(words) && (*score > 0.0) == words.is_empty(), "{graded:?}");
    }
    assert_eq!(marks(&folder, &["--file=hw.lp", "two"])[0].0, 4.5);
}

#[cfg(unix)]
#[test]
fn no_model_solution_stands_in_for_a_submission() {
    let folder = class();
    folder.shell("mkdir link; ln -s ../model.lp link/hw.lp");
    assert_eq!(marks(&folder, &["link"])[0].0, 0.0);
    folder.write("checks.lp", format!("#load model.lp\n{CHECKS}")).write("ann/model.lp", "");
    assert_eq!(marks(&folder, &["ann"])[0].0, 0.0);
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
    ran.prints("submission,score,max_score,note,line 2,line 3,line 4\nhog.lp,0,4.5,,0,0,0\nmodel.lp,4.5,4.5,,2.5,1,1");
}

#[test]
fn no_cell_is_a_formula() {
    let folder = class();
    assert!(
        folder
            .write("=1+1,x.lp", "")
            .run(&["grade", "--format=csv", "checks.lp", "=1+1,x.lp"])
            .lines()[1]
            .starts_with("\"'=1+1,x.lp\",0,")
    );
}

#[test]
fn gradescope_gets_a_test_for_each_check() {
    let folder = class();
    let grade = ["grade", "--format=gradescope", "--visibility=hidden", "checks.lp", "submission"];
    let results = folder.write("submission/hw.lp", "fun double with n = n").run(&grade).json();
    let first = json!({"name": "line 2: double 2", "score": 0, "max_score": 2.5, "output": "expected 4, got 2", "visibility": "hidden"});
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
    let ran = folder
        .write("odd.lp", "// points: two 2\n1 // expect: 1")
        .run(&["grade", "odd.lp", "model.lp", "model.lp"]);
    assert_eq!(ran.err.matches("weighs nothing").count(), 1);
}

#[cfg(unix)]
#[test]
fn the_script_in_the_docs_works() {
    let page = include_str!("../../docs/grading.md");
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
    assert_eq!(marks(folder.write("checks.lp", checks), &["model.lp"])[0].0, 4.5);
}
