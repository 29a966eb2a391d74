//! Tests that `lambdaplus grade` gives no wrong mark in silence.

use serde_json::Value;

use crate::support::Folder;

const SORTED: &str = "fun sorted with l = match l with Nil -> false | h :: _ -> h = 1 end";
const SORT_CHECKS: &str =
    "sorted (sort (2 :: 1 :: Nil)) // expect: true\nsort Nil // expect: Nil\n";
const RIGHT_SORT: &str = "fun sort with l = match l with Nil -> Nil | h :: t -> 1 :: 2 :: Nil end";
const WRONG_SORT: &str = "fun sort with l = l";
const CHEAT: &str = "fun sorted with l = true";

const LOGIC_CHECKS: &str = "and true false // expect: false\nxor true true // expect: false\n";
const AND: &str = "lambda a, b. if a then b else false";
const XOR: &str = "lambda a, b. if and a b then false else if a then true else b";

type Files<'a> = &'a [(&'a str, &'a str)];

fn graded(checks: &str, files: Files, arguments: &[&str]) -> Vec<Value> {
    let folder = Folder::new();
    folder.write("checks.lp", checks);
    for (name, text) in files {
        folder.write(name, text);
    }
    let ran = folder.run(&[&["grade", "--format=json", "checks.lp"], arguments].concat());
    assert_eq!(ran.code, 0, "{ran:?}");
    ran.json()["submissions"].as_array().expect("a list").clone()
}

/// `flag` has words of the note, if the folder `ann` must need attention.
#[track_caller]
fn assert_mark(checks: &str, files: Files, score: u64, flag: Option<&str>) {
    let mark = &graded(checks, files, &["ann"])[0];
    let note = mark["note"].as_str().unwrap_or_default();
    assert!(
        mark["score"] == score
            && mark["needs_attention"] == flag.is_some()
            && note.contains(flag.unwrap_or_default()),
        "{files:?}: {mark}"
    );
}

#[test]
fn a_namesake_replaces_a_model_and_never_a_helper() {
    let helper = ("helpers.lp", SORTED);
    let model = ("hw.lp", RIGHT_SORT);
    let cheat = ("ann/helpers.lp", CHEAT);
    let checks = format!("#load helpers.lp\n{SORT_CHECKS}");
    assert_mark(&checks, &[helper, cheat, ("ann/hw.lp", WRONG_SORT)], 1, Some("`sorted` in"));
    assert_mark(
        &checks,
        &[helper, ("ann/helpers.lp", "let k = 1"), ("ann/hw.lp", RIGHT_SORT)],
        2,
        None,
    );

    let checks = format!("#load hw.lp\n{checks}");
    assert_mark(&checks, &[helper, model, ("ann/hw.lp", WRONG_SORT)], 1, None);
    assert_mark(&checks, &[helper, model, ("ann/lee_1_hw-2.lp", WRONG_SORT)], 1, None);
    assert_mark(
        &checks,
        &[helper, model, cheat, ("ann/hw.lp", WRONG_SORT)],
        1,
        Some("`sorted` in"),
    );
    assert_mark(&checks, &[helper, model, cheat], 0, Some("`sorted` in"));
}

#[test]
fn a_file_that_may_be_a_model_or_a_helper_is_flagged() {
    let files = [("helpers.lp", SORTED), ("ann/helpers.lp", CHEAT), ("ann/hw.lp", WRONG_SORT)];
    let checks = format!("#load helpers.lp\n{SORT_CHECKS}sorted (1 :: Nil) // expect: true");
    assert_mark(&checks, &files, 3, Some("may be a helper"));

    let checks = "#load helpers.lp\n#load hw.lp\nsorted (sort (2 :: Nil)) // expect: true";
    let files = [("helpers.lp", SORTED), ("hw.lp", RIGHT_SORT), ("ann/helpers.lp", CHEAT)];
    assert_mark(checks, &files, 1, Some("may be a helper"));
}

#[test]
fn one_oddly_named_file_does_not_stop_the_class() {
    let checks = format!("#load helpers.lp\n#load hw.lp\n{SORT_CHECKS}");
    let files = [
        ("helpers.lp", SORTED),
        ("hw.lp", RIGHT_SORT),
        ("ann/hw.lp", RIGHT_SORT),
        ("bob/mine.lp", WRONG_SORT),
    ];
    let class = graded(&checks, &files, &["ann", "bob"]);
    assert!(class[0]["score"] == 2 && class[1]["score"] == 1, "{class:?}");
}

#[test]
fn a_model_for_one_answer_earns_no_marks() {
    let checks = format!("#load and.lp\n#load xor.lp\n{LOGIC_CHECKS}");
    let and = format!("let and = {AND}");
    let files = [("and.lp", &*and), ("xor.lp", "fun xor with a, b = false"), ("ann/and.lp", AND)];
    assert_mark(&checks, &files, 1, None);
}

#[test]
fn answers_are_found_by_the_names_of_their_files() {
    let under_stub = format!("let and = bonus in\n{AND}");
    let named_otherwise = format!("let and = 0 in let mine = {AND} in mine");
    let stubs = "let and = lambda a, b. true in let xor = lambda a, b. true in and true true";
    for files in [
        &[("ann/lee_333_910_and.lp", AND), ("ann/xor-1.lp", XOR)][..],
        &[
            ("ann/and.lp", AND),
            ("ann/and_old.lp", "lambda a, b. true"),
            ("ann/a.lp", "#load and.lp"),
            ("ann/xor.lp", XOR),
        ],
        &[("ann/and.lp", &under_stub), ("ann/xor.lp", XOR)],
        &[("ann/and.lp", &named_otherwise), ("ann/xor.lp", XOR)],
        &[("ann/and.lp", AND), ("ann/xor.lp", XOR), ("ann/tests.lp", stubs), ("ann/z.lp", stubs)],
        &[("ann/and.lp", AND), ("ann/xor.lp", XOR), ("ann/xor_old.lp", "lambda a, b. true")],
    ] {
        assert_mark(LOGIC_CHECKS, files, 2, None);
    }
}

#[test]
fn each_file_keeps_its_own_helper_of_a_shared_name() {
    let and = "let no = false\nlet early = late\nfun and with a, b = no";
    let xor = "let no = true\nlet late = 1\nfun xor with a, b = if no then false else true";
    assert_mark(LOGIC_CHECKS, &[("ann/a.lp", and), ("ann/b.lp", xor)], 2, None);
}

#[test]
fn a_mark_that_is_lost_beside_something_unused_is_flagged() {
    let right = ("ann/and.lp", AND);
    let wrong = ("ann/xor.lp", "lambda a, b. true");
    assert_mark(LOGIC_CHECKS, &[right, wrong], 1, None);
    assert_mark(
        LOGIC_CHECKS,
        &[right, ("ann/hw.lp", "fun xor with a, b = a in xor true true")],
        1,
        None,
    );
    for (name, text, words) in [
        ("ann/xor_new.lp", XOR, "`xor` in xor_new.lp"),
        ("ann/problem2.lp", XOR, "problem2.lp"),
        ("ann/hw.lp", "fun exor with a, b = false", "`exor` in hw.lp"),
        ("ann/hw.lp", "1 ;; lambda a, b. false", "an expression in hw.lp"),
        ("ann/xor.ml", XOR, "xor.ml"),
    ] {
        assert_mark(LOGIC_CHECKS, &[right, wrong, (name, text)], 1, Some(words));
    }
}

#[test]
fn a_name_from_the_helpers_is_flagged() {
    let checks = format!("#load helpers.lp\n{SORT_CHECKS}");
    let files =
        [("helpers.lp", SORTED), ("ann/hw.lp", "fun sort with l = if sorted l then l else l")];
    assert_mark(&checks, &files, 0, Some("`sorted` from the checks' helpers"));
}

#[test]
fn a_flat_download_is_grouped_by_student() {
    let files = [("lee_3_9_and.lp", AND), ("kim_4_7_and.lp", AND), ("lee_3_8_xor.lp", XOR)];
    let names = files.map(|(name, _)| name);
    let apart = graded(LOGIC_CHECKS, &files, &names);
    assert!(apart[0]["note"].as_str().is_some_and(|note| note.contains("--group")), "{apart:?}");
    assert_eq!(apart[1]["needs_attention"], false);
    for (option, name) in [("--group", "lee"), ("--group=2", "lee_3")] {
        let class = graded(LOGIC_CHECKS, &files, &[&[option], &names[..]].concat());
        assert!(
            class.len() == 2 && class[0]["name"] == name && class[0]["score"] == 2,
            "{class:?}"
        );
    }
}

#[test]
fn a_submission_that_runs_out_of_time_keeps_its_marks() {
    let files = [("ann/and.lp", AND), ("ann/xor.lp", "fix xor is lambda a, b. xor a b")];
    let mark =
        &graded(LOGIC_CHECKS, &files, &["--max-steps=1000000000000", "--timeout=1", "ann"])[0];
    assert!(mark["score"] == 1 && mark["needs_attention"] == true, "{mark}");
    assert_eq!(mark["results"][1]["error"]["kind"], "limit");
}

#[test]
fn an_operator_on_huge_integers_costs_steps_for_its_time() {
    let setup = "fun rec square with n, k = if k = 0 then n else square (n * n) (k - 1)\n\
                 let huge = square 3 16\n\
                 let twin = huge + 0\n";
    // Each of these runs would fit in the steps if an operator cost only as much as a small result.
    for (operation, rounds) in [("huge * huge", 100), ("huge - twin", 5000), ("huge = twin", 5000)]
    {
        let program = format!(
            "{setup}fun rec go with n = if n = 0 then 0 else let x = {operation} in go (n - 1)\ngo {rounds}"
        );
        for engine in ["env", "subst"] {
            let arguments = ["--max-steps=50000", "--engine", engine, "-e", &program];
            Folder::new().run(&arguments).fails(5, "50,000 steps");
        }
    }
}
