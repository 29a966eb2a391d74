//! `verify`, on derivations as people write them and as 0.2.0 wrote them.

use crate::support::{ROOT, pipe, run};

/// Each case starts with `=== VERDICT LINES: WORDS`: the lines that are marked, and words that the
/// text must have.
const CASES: &str = include_str!("derivations.txt");

#[test]
fn each_case_gets_its_verdict() {
    let mut failures = String::new();
    for (heading, text) in CASES.split("=== ").filter_map(|case| case.split_once('\n')) {
        let (expected, words) = heading.split_once(": ").unwrap_or((heading, ""));
        let (ran, json) =
            (pipe(&["verify", "-"], text), pipe(&["verify", "--format=json", "-"], text).json());
        let errors = json["errors"].as_array().unwrap();
        let verdict = ["wrong", "unreadable"]
            .into_iter()
            .find(|kind| errors.iter().any(|error| error["kind"] == *kind));
        let lines: String = errors.iter().map(|error| format!(" {}", error["line"])).collect();
        let is_right = format!("{}{lines}", verdict.unwrap_or("right")) == expected
            && ran.code == i32::from(verdict.is_some())
            && ran.out.contains(&words.replace('⏎', "\n"))
            && ran.out.contains("Not correct") == (verdict == Some("wrong"));
        failures.extend((!is_right).then(|| format!("\n{heading}\n{text}{}", ran.out)));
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
        assert!(ran.code == 0 && ran.lines().len() == 1, "{outline:?}: {ran:?}");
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
