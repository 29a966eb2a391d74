//! Runs `verify` on derivations as people write them, and on those that release 0.2.0 stored.

use crate::support::{ROOT, pipe, run};

/// Each case has a heading such as `=== wrong 1 5: words`, and then the text to verify. The heading
/// gives the worst verdict, the lines that are marked, and perhaps words that the report must have.
const CASES: &str = include_str!("derivations.txt");

/// The verdict on `text` and its marked lines, as a case's heading has them.
fn verdict_and_lines(text: &str) -> String {
    let json = pipe(&["verify", "--format=json", "-"], text).json();
    let errors = json["errors"].as_array().unwrap();
    let verdict = if errors.is_empty() {
        "right"
    } else if errors.iter().any(|error| error["kind"] == "wrong") {
        "wrong"
    } else {
        "unreadable"
    };
    let lines: String = errors.iter().map(|error| format!(" {}", error["line"])).collect();
    format!("{verdict}{lines}")
}

#[test]
fn each_case_gets_its_verdict() {
    let mut failures = String::new();
    for case in CASES.split("=== ").skip(1) {
        let (heading, text) = case.split_once('\n').expect("a case has a text");
        let (expected, words) = heading.split_once(": ").unwrap_or((heading, ""));
        let found = verdict_and_lines(text);
        let ran = pipe(&["verify", "-"], text);
        let passes = found == expected
            && ran.code == if expected == "right" { 0 } else { 1 }
            && ran.out.contains(&words.replace('⏎', "\n"))
            && ran.out.contains("Not correct") == expected.starts_with("wrong");
        if !passes {
            failures += &format!("\nexpected {heading}\nfound {found}\n{text}{}", ran.out);
        }
    }
    assert!(failures.is_empty(), "{failures}");
}

#[test]
fn every_outline_of_0_2_0_is_still_correct() {
    let stored = std::fs::read_dir(format!("{ROOT}/tests/fixtures/0.2.0")).unwrap().flatten();
    let outlines: Vec<_> = stored.filter(|file| file.file_name() != "page.json").collect();
    assert!(outlines.len() >= 10);
    for outline in outlines {
        let flag = match outline.file_name().to_string_lossy().split('-').next().unwrap() {
            "name" => "--strategy=name".into(),
            language @ ("k" | "typed" | "untyped") => format!("--lang={language}"),
            _ => "--lang=plus".into(),
        };
        let ran = run(&["verify", &flag, &outline.path().to_string_lossy()]);
        assert!(
            ran.code == 0 && ran.out.starts_with("Correct: ") && !ran.out.contains("missing"),
            "{outline:?}: {ran:?}"
        );
    }
}

#[test]
fn a_deep_tree_is_read_as_trace_prints_it() {
    let tree =
        run(&["trace", "-e", "fun rec f with n = if n = 0 then 0 else 1 + f (n - 1) in f 12"]).out;
    assert!(tree.contains("\n+25 ") && tree.contains(" from "));
    assert_eq!(pipe(&["verify", "-"], tree).code, 0);
}

#[test]
fn call_by_name_has_the_handouts_name_for_its_rule() {
    let text = "(λx. 1) y => 1 (App-Alt2)\n  λx. 1 => λx. 1 (Lambda)\n  1[x |-> y] => 1 (Int)";
    pipe(&["verify", "--strategy=name", "-"], text).prints("Correct: 3 lines checked.");
}

#[test]
fn typings_show_whole_contexts_and_name_the_long_ones() {
    let show = |format, term| {
        run(&["type", "--derivation", "--given=b: Bool, a: Int", format, "-e", term])
    };
    let term = "lambda a: Bool. match Nil[Int] with Nil -> a | h :: t -> a end";
    let outline = show("--format=outline", term);
    assert_eq!(outline.lines()[0], "Γ1 = h: Int, t: List[Int], a: Bool, b: Bool, a: Int");
    assert_eq!(
        outline.lines()[3..],
        [
            "    a: Bool, b: Bool, a: Int |- Nil[Int] : List[Int]  [T-Nil]",
            "    a: Bool, b: Bool, a: Int |- a : Bool  [T-Var]",
            "    Γ1 |- a : Bool  [T-Var]",
        ]
    );
    for format in ["--format=text", "--format=html", "--format=latex"] {
        assert_eq!(
            show(format, term).out.matches("1 = h : Int, t : List[Int], a").count(),
            1,
            "{format}"
        );
    }
    let inner = &show("--format=json", term).json()["premises"][0]["env"];
    assert_eq!(inner.to_string(), r#"{"a":"Bool","b":"Bool"}"#);
    assert_eq!(pipe(&["verify", "-"], show("--format=text", term).out).code, 0);
}

#[test]
fn a_message_keeps_the_names_of_a_sibling() {
    let ran = pipe(&["verify", "--lang=untyped", "-"], "λx1. x1 ⇓ λx1. 2");
    assert!(ran.out.contains("`λx1. x1`"), "{ran:?}");
}

#[test]
fn line_ends_tabs_and_capitals_do_not_matter() {
    let text = "// mine\r\n\r\n1 + 2 ⇓ 3 [ARITH] // sum\r\n\t1 ⇓ 1 [int]\r\n    2=>2[Int]\r\n";
    pipe(&["verify", "-"], text).prints("Correct: 3 lines checked.");
}

#[test]
fn the_outlines_of_the_example_programs_are_accepted() {
    for (language, path) in [
        ("--lang=plus", "programs/factorial.lp"),
        ("--lang=plus", "programs/church.lp"),
        ("--lang=plus", "programs/options.lp"),
        ("--lang=k", "programs/k/factorial.lambda"),
        ("--lang=typed", "programs/typed/fibonacci.tlc"),
    ] {
        let outline = run(&["trace", "--format=outline", path]);
        assert_eq!(outline.code, 0, "{path}");
        assert_eq!(pipe(&["verify", language, "-"], outline.out).code, 0, "{path}");
    }
}

#[test]
fn a_fix_that_does_not_use_its_name_is_accepted() {
    let program =
        "fun rec loop with n = if n = 0 then 1 else (fix g is lambda x. x) (loop 0) ;; loop 1";
    let outline = run(&["trace", "--format=outline", "-e", program]).out;
    assert_eq!(pipe(&["verify", "-"], outline).code, 0);
}

#[test]
fn equality_in_typed_is_only_for_integers_and_booleans() {
    let text = "|- () = () : Bool\n  |- () : Unit\n  |- () : Unit";
    let ran = pipe(&["verify", "--lang=typed", "-"], text);
    assert!(ran.out.contains("`=` compares `Int` or `Bool`, not `Unit`"), "{ran:?}");
}
