//! `ast`, `trace`, `step` and `type --derivation`, in every format.

use insta::assert_snapshot;
use serde_json::{Value, json};

use crate::support::{Folder, rows, run};

const FACT: &str = "fun rec fact with n = if n = 0 then 1 else n * fact (n - 1) ;; fact 3";
const FIB: &str = "fun rec fib with n = if n < 2 then n else fib (n - 1) + fib (n - 2) ;; fib 40";
const AWKWARD_NAMES: &str = "let a_b' = $1 1 < 2 in let größe = 1 in lambda α, 名. a_b'";

fn view(options: &str, program: &str) -> String {
    let ran = run(&[&options.split(' ').collect::<Vec<_>>()[..], &["-e", program]].concat());
    format!(
        "{program}\n\n{}{}",
        ran.out,
        if ran.code == 0 { String::new() } else { format!("\nexit {}\n", ran.code) }
    )
}

#[test]
fn text() {
    assert_snapshot!("trace_small", view("trace", "let x = 1 + 2 in x < 4"));
    assert_snapshot!("trace_fact", view("trace", FACT));
    assert_snapshot!("trace_unfolded", view("trace --unfold --depth 1", FACT));
    assert_snapshot!("trace_depth", view("trace --depth 2", FACT));
    assert_snapshot!("trace_stuck", view("trace", "1 + (2 + true)"));
    assert_snapshot!(
        "trace_env",
        view("trace --env", "let unused = 0 in let add = lambda x, y. x + y in add 6 7")
    );
    assert_snapshot!("step", view("step", "let f = lambda x. x * x in f (1 + 2) :: Nil"));
    assert_snapshot!("step_stuck", view("step", "1 + (2 * 3) 4"));
    assert_snapshot!(
        "ast",
        view("ast", "fun rec f with x, y: Int = match x with Nil -> y | h :: t -> h.1 end in f")
    );
    assert_snapshot!("ast_depth", view("ast --depth 1", "(1 + 2) * f x y"));
    assert_snapshot!("typing", view("type --derivation", "let id = lambda x. x in id 1"));
}

#[test]
fn names_stay_text_on_paper() {
    assert_snapshot!("trace_latex", view("trace --format latex", AWKWARD_NAMES));
    assert_snapshot!("step_latex", view("step --format latex", AWKWARD_NAMES));
    assert_snapshot!("typing_latex", view("type --derivation --format latex", "lambda x_1. x_1"));
    assert_snapshot!("ast_dot", view("ast --format dot", AWKWARD_NAMES));
}

#[test]
fn the_page_is_self_contained_and_escaped() {
    let page = run(&["trace", "--format=html", "-e", "let b = 1 in b<b"]).out;
    assert!(
        page.starts_with("<!DOCTYPE html>") && page.contains("b &lt; b") && !page.contains("b < b")
    );
    assert!(!page.contains("http") && !page.contains("src="));
    assert_eq!([page.matches("<details").count(), page.matches("</details>").count()], [5, 5]);
}

/// The rules of a derivation, as `Rule(premise, …)`.
fn shape(node: &Value) -> String {
    let premises: Vec<String> =
        node["premises"].as_array().into_iter().flatten().map(shape).collect();
    let rule = node["rule"].as_str().unwrap_or_default();
    if premises.is_empty() { rule.into() } else { format!("{rule}({})", premises.join(", ")) }
}

#[test]
fn a_trace_has_the_premises_of_figure_4() {
    for (program, expected) in rows(
        "
        (1 + 2) + 4 => Arith(Arith(Int, Int), Int)
        if 1 < 2 then true else y => IfTrue(PredTrue(Int, Int), Bool)
        if 1 = 2 then y else Nil => IfFalse(PredFalse(Int, Int), Nil)
        (lambda x. x) 1 => App(Lambda, Int, Int)
        let l = 1 :: Nil in l => Let(Cons(Int, Nil), Cons(Int, Nil))
        (fix f is lambda x. x) 1 => App(Fix(Lambda), Int, Int)
        match Nil with Nil -> 0 | h :: t -> h end => MatchNil(Nil, Int)
        match 1 :: Nil with Nil -> 0 | h :: t -> t end => MatchCons(Cons(Int, Nil), Nil)
        (1 + 1, y).1 => Proj1(Pair, Arith(Int, Int))
        match $2 () with $1 x -> x | $2 y -> y : () end => MatchInj2(Inj2(Unit), Annot(Unit))
    ",
    ) {
        assert_eq!(shape(&run(&["trace", "--format=json", "-e", &program]).json()), expected);
    }
}

#[test]
fn a_typing_has_the_courses_rule_names() {
    let program = "let f = fix f is lambda l. match l with Nil -> true | h :: t -> h + 1 < 2 \
        end in if f (1 :: Nil) then false else true : Bool";
    assert_eq!(
        shape(&run(&["type", "--derivation", "--format=json", "-e", program]).json()),
        "T-Let(T-Fix(T-Lambda(T-Match(T-Var, T-True, T-Rel(T-Arith(T-Var, T-Int), T-Int)))), \
         T-If(T-App(T-Var, T-Cons(T-Int, T-Nil)), T-False, T-Annot(T-True)))"
    );
}

#[test]
fn json_has_the_documented_keys() {
    let json = |view, program| run(&[view, "--format=json", "-e", program]).json();
    let int = |n| json!({"rule": "Int", "expr": n, "value": n, "premises": []});
    assert_eq!(
        json("trace", "1 + 2"),
        json!({"rule": "Arith", "expr": "1 + 2", "value": "3", "premises": [int("1"), int("2")]})
    );
    let error = "Unbound variable y";
    let stuck = json!({"rule": "Var", "expr": "y", "value": null, "error": error, "premises": []});
    assert_eq!(
        json("trace", "1 + y"),
        json!({"rule": "Arith", "expr": "1 + y", "value": null, "error": error, "premises": [int("1"), stuck]})
    );
    assert_eq!(json("trace", "let f = lambda x. x ;; f 1")["expr"], "(lambda x. x) 1");

    let steps = json!([
        {"rule": "E-Add", "context": ["E-Mul1", "E-App2"], "term": "(lambda x. x) 3 * y"},
        {"rule": "E-App-Abs", "context": ["E-Mul1"], "term": "3 * y"},
    ]);
    assert_eq!(
        json("step", "(lambda x. x) (1 + 2) * y"),
        json!({"start": "(lambda x. x) (1 + 2) * y", "steps": steps, "error": error})
    );
    let var = json!({"node": "Var", "name": "x", "children": []});
    assert_eq!(
        json("ast", "lambda x. x"),
        json!({"node": "Lambda", "name": "x", "children": [var]})
    );
    assert_eq!(json("type", "Nil"), json!({"type": "List['a]"}));

    let observed = run(&["trace", "--env", "--format=json", "-e", "let x = 1 in x"]).json();
    assert_eq!(
        observed["premises"][1],
        json!({"rule": "Var", "env": {"x": "1"}, "expr": "x", "value": "1", "premises": []})
    );
}

#[test]
fn a_long_view_is_cut_and_says_so() {
    for view in [&["trace"][..], &["trace", "--env"], &["step"]] {
        let ran = run(&[view, &["--max-steps=500", "-e", FIB]].concat());
        assert!(
            ran.fails(5, "--max-steps").out.contains("Cut at the limit of 500 rule applications")
        );
    }
    run(&["trace", "--depth=3", "-e", FIB]).fails(5, "100,000 rule applications");
    let steps = run(&["step", "--format=json", "--max-steps=7", "-e", FIB]).json();
    assert_eq!(steps["steps"].as_array().map(Vec::len), Some(7));
    assert_eq!(run(&["trace", "--max-steps=3", "-e", "1 + 2"]).code, 0);
    assert_eq!(run(&["trace", "--max-steps=2", "-e", "1 + 2"]).code, 5);
}

#[test]
fn out_writes_a_file_in_the_format_of_its_extension() {
    let folder = Folder::new();
    folder
        .write("a.lp", "let n = 1\nn + 1\nn + 2")
        .run(&["trace", "a.lp", "--out", "a.tex"])
        .prints("");
    assert!(
        folder.read("a.tex").contains("\\begin{prooftree}")
            && folder.read("a.tex").contains("1 + 2")
    );
    folder.session(":ast --out \"my tree.dot\" 1\n").prints("Wrote my tree.dot");
    assert!(folder.read("my tree.dot").starts_with("digraph"));
    folder.run(&["ast", "a.lp", "--out", "missing/a"]).fails(2, "Cannot write");
    folder.run(&["ast", "a.lp", "--out", "a.png"]).fails(2, "cannot make a .png");
}

#[test]
fn out_never_overwrites_a_program() {
    let folder = Folder::new();
    folder
        .write("a.lp", "1")
        .write("b.txt", "2")
        .session(":ast --out a.lp 3\n")
        .fails(2, "will not overwrite");
    folder.run(&["trace", "b.txt", "--out", "./b.txt"]).fails(2, "will not overwrite");
    std::fs::hard_link(folder.path().join("b.txt"), folder.path().join("twin")).unwrap();
    folder.run(&["trace", "b.txt", "--out", "twin"]).fails(2, "will not overwrite");
    assert_eq!([folder.read("a.lp"), folder.read("b.txt")], ["1", "2"]);
}

#[test]
fn two_functions_of_one_name_are_told_apart() {
    let shadowed =
        "let f = lambda x. 1 ;; let g = lambda y. f y ;; let f = lambda x. 2 ;; g 0 + f 0";
    assert!(run(&["step", "-e", shadowed]).out.contains("→ f#2 0 + f 0"));
    let recursive = run(&["trace", "-e", FACT]).out;
    assert!(!recursive.contains('\''), "{recursive}");
}

#[test]
fn steps_find_no_function_when_the_definition_says() {
    run(&["step", "-e", "1 y"]).fails(1, "Only lambda expressions");
    run(&["step", "--lang=untyped", "-e", "1 y"]).fails(1, "Unbound variable y");
}

const DEEP: &str = "fun rec sum with n = if n = 0 then 0 else n + sum (n - 1) ;; sum 170";

#[test]
fn flat_json_gives_premises_by_id() {
    let int = |id, n| json!({"id": id, "rule": "Int", "expr": n, "value": n, "premises": []});
    let root = json!({"id": 0, "rule": "Arith", "expr": "1 + 2", "value": "3", "premises": [1, 2]});
    assert_eq!(
        run(&["trace", "--format=json", "--flat", "-e", "1 + 2"]).json(),
        json!({"root": 0, "nodes": [root, int(1, "1"), int(2, "2")]})
    );
    assert_eq!(run(&["trace", "--flat", "-e", DEEP]).json()["nodes"][0]["value"], "14535");
    run(&["trace", "--flat", "--format=html", "-e", "1"]).fails(2, "needs `--format json`");
}

#[test]
fn the_markup_of_a_deep_page_nests_no_deeper_than_browsers_allow() {
    let page = run(&["trace", "--format=html", "-e", DEEP]).out;
    let depths = page.split('<').scan(0, |depth, tag| {
        *depth += i32::from(tag.starts_with("details")) - i32::from(tag.starts_with("/details"));
        Some(*depth)
    });
    assert_eq!(
        (depths.max(), page.matches("class=\"later\"").count()),
        (Some(200), page.matches("<section").count())
    );
}

#[test]
fn large_latex_is_split_into_named_trees() {
    let latex = run(&["trace", "--format=latex", "-e", &FIB.replace("40", "7")]).out;
    let trees = latex.matches("\\begin{prooftree}").count();
    assert!(trees > 5 && !latex.contains("resizebox"));
    for number in 1..trees {
        let name = format!("\\normalsize$\\mathcal{{D}}_{{{number}}}$");
        assert!(
            latex.contains(&format!("{name} is")) && latex.contains(&format!("\\AxiomC{{{name}}}")),
            "{name}"
        );
    }
}

#[test]
fn printed_terms_suit_the_courses_parsers() {
    for term in [
        "lambda f. f (match f with Nil -> 0 | h :: t -> 1 end)",
        "lambda x. (match x with end) 1",
        "lambda x. (match x with $1 a -> a | $2 b -> b end).1",
        "lambda x. $1 (x + 1)",
        "lambda x. $2 (x 1)",
    ] {
        run(&["-e", term]).prints(term);
        run(&["-e", &term.replace(['(', ')'], "")]).prints(term);
    }
}

#[test]
fn latex_lists_the_premises_that_no_bar_has_room_for() {
    let program =
        "fun f with x = x ;; fun g with x = f 1 + f 2 + f 3 + f 4 + f 5 + f 6 + f 7 ;; g 0";
    let latex = run(&["trace", "--calls", "--format=latex", "-e", program]).out;
    let list = latex.lines().find(|line| line.contains("\\AxiomC{\\shortstack")).unwrap();
    assert_eq!(
        (list.matches("mathcal").count(), latex.matches("\\begin{prooftree}").count()),
        (7, 8)
    );
}

#[test]
fn a_call_shows_its_argument_as_the_strategy_passes_it() {
    let program = "fun double with x = x + x in 1 + double (1 + 2)";
    let calls = |strategy| run(&["trace", "--calls", "--strategy", strategy, "-e", program]).out;
    assert!(calls("value").contains("└ double 3 ⇓ 6"));
    assert!(calls("name").contains("└ double (1 + 2) ⇓ 6"));
}
