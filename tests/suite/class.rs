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
        ("", 0.0, "defines nothing"),
        ("1 // expect: 1\n2 // expect: 2", 0.0, ""),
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
fn a_file_can_be_chosen_and_no_other_submission_is_read() {
    let folder = class();
    folder
        .write("two/a.lp", "")
        .write("two/deep/hw.lp", RIGHT)
        .write("none/notes.txt", "")
        .write("copy.lp", "#load model.lp");
    let graded = marks(&folder, &["two", "none", "missing", "model.lp", "copy.lp"]);
    for ((score, note), words) in
        graded.iter().zip(["", "no program", "Cannot read", "", "outside"])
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
    ran.prints("submission,score,max_score,note,line 2,line 3,line 4\nhog.lp,0,4.5,\"It was read, and passes no check\",0,0,0\nmodel.lp,4.5,4.5,,2.5,1,1");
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
    for (checks, words) in [
        ("// points: two\ndouble 1 // expect: 2", "weighs nothing"),
        ("double 1 // expect: 2 // points: -1", "weighs nothing"),
        ("double 2 // expect: [4]", "neither a value"),
        ("// expect: 4\ndouble 2", "No expression ends"),
        ("double 1 // expect: 2\ndouble 2 // expected: 4", "checks nothing"),
    ] {
        folder.write("odd.lp", checks).run(&["grade", "odd.lp", "model.lp"]).fails(3, words);
    }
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

#[test]
fn checks_that_an_empty_file_passes_are_refused() {
    let folder = class();
    folder.write("checks.lp", format!("#load model.lp\n{CHECKS}")).write("answers.lp", "");
    folder.run(&["grade", "checks.lp", "answers.lp"]).fails(2, "`#load model.lp` stands in");
    assert_eq!(marks(folder.write("ann/Model (1).lp.txt", ""), &["ann"])[0].0, 0.0);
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

/// The score, whether it needs attention, and the note, for a folder of these files.
fn handed_in(files: &[(&str, &str)], options: &[&str]) -> (f64, bool, String) {
    let folder = class();
    for (name, text) in files {
        folder.write(&format!("ann/{name}"), text);
    }
    let report =
        folder.run(&[&["grade", "--format=json", "checks.lp", "ann"], options].concat()).json();
    let own = &report["submissions"][0];
    (own["score"].as_f64().unwrap(), own["needs_attention"] == true, own["note"].to_string())
}

#[test]
fn right_work_gets_full_marks_however_it_is_packed() {
    let [double, half] = ["fun double with n = 2 * n", "fun half with n = 2"];
    for files in [
        &[("p1.lp", double), ("deep/p2.LP", half), ("report.pdf", "%PDF")][..],
        &[
            ("my hw (1).lp.txt", RIGHT),
            ("._hw.lp", "\0"),
            ("__MACOSX/hw.lp", "("),
            ("hw.lp~", "("),
            ("#hw.lp", "("),
        ],
        &[("hw.lp", RIGHT), ("hw (1).lp", "fun double with m = 2 * m")],
        &[("Double.lp", "let k = 2 in lambda n. k * n"), ("half.lp", "// mine\nlambda n. 2")],
        &[("hw.lp", RIGHT), ("double.lp", "double 4")],
        &[
            ("hw.lp", "    fun double with n = 2 * n\n\n    let two = 2"),
            ("half", half),
            ("README", "("),
        ],
        &[
            ("a.lp", "let two = 2\nfun double with n = k * n"),
            ("b.lp", "let k = two\nfun half with n = k"),
        ],
        &[
            ("a.lp", "#load lib.lp\nfun half with n = 2"),
            ("lib.lp", "fun double with n = 2 * n\nlet half = 0"),
        ],
    ] {
        assert_eq!(handed_in(files, &[]), (4.5, false, "null".into()), "{files:?}");
    }
    assert_eq!(
        handed_in(&[("HW (2).lp.txt", RIGHT), ("old.lp", "(")], &["--file=hw.lp"]),
        (4.5, false, "null".into())
    );
}

#[test]
fn what_could_not_be_read_is_kept_apart_from_a_wrong_answer() {
    let broken = "fun double with n = 2 * n\nlet x = (1 +\nfun half with n = 2\n";
    for (files, options, score, is_flagged, words) in [
        (&[("hw.lp", "fun double with n = n")][..], &[][..], 0.0, false, "passes no check"),
        (&[("hw.zip", "PK")], &[], 0.0, true, "unpack it"),
        (&[("hw.lp", "\0\0\u{1}")], &[], 0.0, true, "hw.lp"),
        (&[("hw.lp", broken)], &[], 0.0, true, "hw.lp:"),
        (&[("hw.lp", broken)], &["--partial"], 4.5, false, "hw.lp:"),
        (
            &[(
                "hw.lp",
                "fun double with n = 2 * n in // one\nfun bad with = 1 in\nfun half with n = 2 in\nhalf 2",
            )],
            &["--partial"],
            4.5,
            false,
            "hw.lp:2",
        ),
        (
            &[("a.lp", "fun double with n = 2 * n"), ("b.lp", "fun half with")],
            &[],
            3.5,
            true,
            "b.lp:1",
        ),
        (&[("hw.lp", "let half = 0"), ("hw (1).lp", RIGHT)], &[], 4.5, true, "differently"),
        (
            &[("hw.lp", "fun double with n = 2 * n\n(* two *)\nfun half with n = 2")],
            &["--partial"],
            4.5,
            false,
            "hw.lp:2",
        ),
        (
            &[("a.lp", "let half = 0"), ("b.lp", RIGHT)],
            &[],
            4.5,
            true,
            "a.lp and b.lp define `half` differently",
        ),
    ] {
        let graded = handed_in(files, options);
        assert!(
            (graded.0, graded.1) == (score, is_flagged) && graded.2.contains(words),
            "{files:?}: {graded:?}"
        );
    }
    let folder = class();
    folder.write("ann.zip", "PK");
    for (format, words) in [
        ("text", "deserve:\n  ann.zip\n"),
        ("csv", "Needs attention: ann.zip"),
        ("gradescope", "Needs attention"),
    ] {
        assert!(
            folder.run(&["grade", "--format", format, "checks.lp", "ann.zip"]).out.contains(words)
        );
    }
}

#[test]
fn marks_depend_on_no_other_submission_no_order_and_no_split() {
    let mut rng = fastrand::Rng::with_seed(1);
    let folder = class();
    let mut names = Vec::new();
    for number in 0..40 {
        // Each definition uses earlier ones, and some fail or are wrong.
        let mut lines = vec!["let v0 = 2".to_string()];
        for at in 1..8 {
            let [a, b] = [(); 2].map(|()| rng.usize(..at));
            let value = [
                format!("v{a}"),
                format!("v{a} * v{b} - v{a}"),
                format!("v{a} + v{b}"),
                format!("v{a} true"),
            ];
            lines.push(format!("let v{at} = {}", value[[0, 0, 1, 1, 1, 1, 2, 3][rng.usize(..8)]]));
        }
        lines.extend([
            format!("fun double with n = v{} * n", rng.usize(..8)),
            "fun half with n = double 1 + v7 - v6".into(),
        ]);
        let mut files = vec![String::new(); 4];
        lines.iter().for_each(|line| files[rng.usize(..4)] += &format!("{line}\n"));
        folder.write(&format!("whole{number}/hw.lp"), lines.join("\n"));
        for (part, text) in files.iter().enumerate() {
            folder.write(&format!("split{number}/{part}.lp"), text);
        }
        names.extend([format!("whole{number}"), format!("split{number}")]);
    }
    let scores = |names: &[String]| -> Vec<f64> {
        marks(&folder, &names.iter().map(String::as_str).collect::<Vec<_>>())
            .iter()
            .map(|mark| mark.0)
            .collect()
    };
    let all = scores(&names);
    assert!(all.contains(&4.5) && all.contains(&0.0));
    assert!(all.chunks(2).all(|pair| pair[0] == pair[1]), "{all:?}");
    for _ in 0..5 {
        let chosen: Vec<usize> = (0..rng.usize(1..30)).map(|_| rng.usize(..names.len())).collect();
        let class: Vec<String> = chosen.iter().map(|&at| names[at].clone()).collect();
        assert_eq!(scores(&class), chosen.iter().map(|&at| all[at]).collect::<Vec<_>>());
    }
}

/// The score under `--partial` of a file in which `rest` follows a bracket that is never closed.
fn score_after_open_bracket(rest: &str) -> f64 {
    let text = format!("let k = 2\nfun double with n = k * n\nlet x = (1 +\n{rest}");
    handed_in(&[("hw.lp", &text)], &["--partial"]).0
}

#[test]
fn partial_marks_recover_a_definition_after_an_open_bracket() {
    for rest in [
        "fun\thalf with n = 2",
        "fun\n  half with n = 2",
        "#let half = lambda n. 2",
        "fun half with n = 2;;",
        "fun half with n = 2\nhalf 4",
        "fun half with n = 2 in half 4",
        "fun half with n = 2 in\n  half 4",
        "fun half with n = 2 in\nhalf (4",
        "fun half with n = 2\n(* a test *)\nhalf 4",
        "fun half with n = 2\n/* a test */\nhalf 4",
        "fun half with n = 2\n/*\nfun half with n = 0\nlet y = 0\n*/",
        // A chain in the middle of a file hides no earlier definition.
        "let k = 5 in\nk\nfun half with n = k",
    ] {
        assert_eq!(score_after_open_bracket(rest), 4.5, "{rest}");
    }
}

#[test]
fn partial_marks_take_nothing_from_a_comment() {
    for rest in [
        "/*\nfun half with n = 2\nlet y = 0\n*/",
        "(*\nfun half with n = 2\nlet y = 0\n*)",
        "let y = 0 /* old:\nfun half with n = 2\n(* *)\n*/",
        "// fun half with n = 2",
    ] {
        assert_eq!(score_after_open_bracket(rest), 3.5, "{rest}");
    }
}
