//! The open calls after an error, and `trace --calls`.

use serde_json::json;

use crate::support::{ENGINES, Folder, Ran, pipe, run, with_each_engine};

const SUMS: &str = "\
fun rec upto with n = if n = 0 then true :: Nil else n :: upto (n - 1)
fun rec sum with l = match l with
  | Nil -> 0
  | h :: t -> h + sum t end
fun main with n = 1 + sum (upto n)
";
const SUM: &str = "fun rec upto with n = if n = 0 then Nil else n :: upto (n - 1) ;;
fun rec sum with l = match l with Nil -> 0 | h :: t -> h + sum t end ;;";
const FIB: &str = "fun rec fib with n = if n < 2 then n else fib (n - 1) + fib (n - 2) ;;";

/// What follows the excerpt of an error, with single spaces.
fn after_excerpt(ran: &Ran) -> Vec<String> {
    let (_, rest) = ran.err.split_once("╯\n").unwrap_or_else(|| panic!("no excerpt in {ran:?}"));
    let lines = rest.lines().filter(|line| !line.starts_with("Hint"));
    lines.map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ")).collect()
}

fn calls(options: &[&str], program: &str) -> Ran {
    pipe(&[&["trace", "--calls", "-"], options].concat(), program)
}

#[test]
fn an_error_lists_the_open_calls_with_their_arguments() {
    let folder = Folder::new();
    folder.write("sums.lp", format!("{SUMS}main 30"));
    for engine in ENGINES {
        let ran = folder.run(&[engine, "sums.lp"]);
        let lines = after_excerpt(&ran);
        assert_eq!(lines[0], "where h = true, t = Nil");
        assert_eq!(
            lines[1..3],
            ["in sum (true :: Nil) sums.lp:4", "sum (1 :: true :: Nil) sums.lp:4"]
        );
        assert_eq!(lines[4], "… 27 more calls of sum");
        assert!(lines[5].starts_with("sum (30 :: 29 :: 28") && lines[5].ends_with("…) sums.lp:5"));
        assert_eq!(lines[6..], ["main 30 sums.lp:6"]);
        assert!(ran.err.lines().all(|line| line.chars().count() <= 80), "{}", ran.err);
    }
}

#[test]
fn an_error_outside_any_call_has_no_list() {
    assert!(after_excerpt(&run(&["-e", "let x = true in x + 1"])).is_empty());
}

#[test]
fn a_run_that_does_not_end_shows_how_it_began() {
    let down = "fun rec down with n = if n = 0 then 0 else 1 + down (n - 2) ;; down 7";
    for ran in with_each_engine(&["--max-depth", "1000"], down) {
        let lines = after_excerpt(&ran);
        let first_calls: Vec<&str> =
            lines.iter().rev().take(5).filter_map(|line| line.strip_suffix(" stdin")).collect();
        assert_eq!(first_calls, ["down 7", "down 5", "down 3", "down 1", "down (-1)"], "{ran:?}");
    }
    let circle = "fun rec f with n = if n = 0 then f 2 else f (n - 1) ;; f 5";
    run(&["--max-steps", "1000", "-e", circle]).fails(5, "`f 2` leads to the same call again");
}

#[test]
fn a_run_that_is_too_long_to_repeat_says_what_is_missing() {
    let late = "fun rec f with n = if n = 0 then 1 + true else f (n - 1) ;; f 5000000";
    run(&["-e", late]).fails(1, "their arguments are missing").fails(1, "f 5000000");
}

#[test]
fn a_lazy_part_that_is_only_shown_changes_no_result() {
    let program = "fun first with p = p.1 ;; first (1 + 1, (1 + true, fix x is x))";
    let ran = calls(&[], program);
    assert_eq!((ran.code, ran.lines()), (0, vec!["first (2, (…, …)) ⇓ 2"]));
}

#[test]
fn test_gives_the_calls_as_text_and_as_json() {
    let folder = Folder::new();
    folder.write("sums.lp", format!("{SUMS}main 1 // expect: 2"));
    let text = folder.run(&["test", "sums.lp"]).out;
    assert!(text.contains("checked:  main 1\n") && text.contains("in call:  sum (true :: Nil)\n"));
    let error = &folder.run(&["test", "--format", "json", "sums.lp"]).json()["results"][0]["error"];
    assert_eq!(error["depth"], 3);
    assert_eq!(
        error["calls"],
        json!([
            {"call": "sum (true :: Nil)", "place": "sums.lp:4:19"},
            {"call": "sum (1 :: true :: Nil)", "place": "sums.lp:5:23"},
            {"call": "main 1", "place": "sums.lp:6:1"},
        ])
    );
}

#[test]
fn a_tree_of_calls_counts_steps_and_folds_a_long_run() {
    let ran = calls(&[], &format!("{SUM} sum (upto 220)"));
    assert!(ran.code == 0 && ran.out.starts_with("sum (upto 220) ⇓ 24310\n"), "{ran:?}");
    assert!(ran.out.contains("… 215 more calls of sum") && ran.lines().len() < 20, "{ran:?}");
    assert_eq!(calls(&[], &format!("{FIB} fib 20")).lines().len(), 21_891);
    calls(&["--max-steps", "100"], &format!("{FIB} fib 20")).fails(5, "100 steps");
}

#[test]
fn the_way_to_a_stuck_call_is_never_folded() {
    let ran = calls(&[], "fun rec f with n = if n = 150 then n + true else 1 + f (n + 1) ;; f 0");
    assert!(ran.code == 1 && ran.lines().len() == 151 && ran.lines()[150].contains("f 150 ⇓ ? ✗"));
}

#[test]
fn only_keeps_the_calls_of_the_named_functions() {
    let ran = calls(&["--only", "sum"], &format!("{SUM} sum (upto 1)"));
    assert_eq!(ran.lines(), ["sum (upto 1) ⇓ 1", "└ sum (1 :: Nil) ⇓ 1", "  └ sum Nil ⇓ 0"]);
}

#[test]
fn a_pair_is_shown_by_the_values_of_its_parts() {
    let split = "fun rec split with l = match l with Nil -> (Nil, Nil)
        | h :: t -> let p = split t in (h :: p.2, p.1) end ;; split (1 :: 2 :: 3 :: Nil)";
    let ran = calls(&[], split);
    assert_eq!(ran.lines()[0], "split (1 :: 2 :: 3 :: Nil) ⇓ (1 :: 3 :: Nil, 2 :: Nil)");
}

#[test]
fn namesakes_are_told_apart() {
    let program = "fun f with x = x + 1 ;; let g = f ;; fun f with x = x * 2 ;; g 5 + f 5";
    assert_eq!(calls(&[], program).lines()[1..3], ["├ f#2 5 ⇓ 6", "└ f 5 ⇓ 10"]);
    let makers = "fun make with n = (fun add with x = x + n in add) in
        let a = make 1 in let b = make 2 in a 0 + b 0";
    let ran = run(&["trace", "--env", "-e", makers]);
    assert!(
        ran.out.contains("a ↦ closure(add)") && ran.out.contains("b ↦ closure(add#2)"),
        "{ran:?}"
    );
}

#[test]
fn an_environment_keeps_the_bindings_that_are_hidden() {
    let ran = run(&["trace", "--env", "-e", "let x = 1 in let x = 2 in x"]);
    assert!(ran.out.contains("x ↦ 2, x ↦ 1 ⊢ x ⇓ 2"), "{ran:?}");
    let long = run(&[
        "trace",
        "--env",
        "-e",
        "let first = 100 in let second = 200 in let third = 300 in 4",
    ]);
    assert!(long.out.starts_with("ρ1 = second ↦ 200, first ↦ 100\n"), "{long:?}");
    assert!(long.out.contains("third ↦ 300, ρ1 ⊢ 4 ⇓ 4"), "{long:?}");
}
