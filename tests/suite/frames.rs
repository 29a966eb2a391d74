//! `trace --frames`, and `step --env` on a pipe.

use serde_json::json;

use crate::support::{Folder, pipe, run};

const SHADOWING: &str = "let x = 1\nfun f with y = x + y\nlet x = 2\nlet unused = 3\nf (x + 3)";
const FACT: &str = "fun rec fact with n = if n = 0 then 1 else n * fact (n - 1) in fact 3";

#[test]
fn a_call_extends_the_frame_of_its_closure_and_a_hidden_row_stays() {
    pipe(&["trace", "--frames", "-"], SHADOWING).prints(
        "\
┌─ definitions ──────────────┐
│ D1  x = 1  (hidden)        │
│ D2  f ──▶ C1               │
│ D3  x = 2                  │
├─ E1: call f 5, extends D1 ─┤
│ y = 5                      │
└────────────────────────────┘
C1  lambda y. x + y  ──▶ D1
value = 6",
    );
}

#[test]
fn json_has_one_frame_for_each_use_of_a_binder() {
    let program = "let add = lambda a, b. a + b in add 1 2";
    let json = run(&["trace", "--frames", "--format=json", "-e", program]).json();
    let add = json!({ "name": "add", "value": "lambda a. lambda b. a + b", "closure": 0 });
    let expected = json!({
        "frames": [
            { "id": 0, "parent": null, "kind": "let", "bindings": [add] },
            { "id": 1, "parent": null, "kind": "call", "bindings": [{ "name": "a", "value": "1" }] },
            { "id": 2, "parent": 1, "kind": "call", "bindings": [{ "name": "b", "value": "2" }] },
        ],
        "closures": [
            { "id": 0, "frame": null, "term": "lambda a. lambda b. a + b" },
            { "id": 1, "frame": 1, "term": "lambda b. a + b" },
        ],
        "value": "3",
        "error": null,
    });
    assert_eq!(json, expected);
}

#[test]
fn a_recursive_function_has_one_closure_and_one_fix_frame() {
    let letrec = "letrec fact n = if n <= 0 then 1 else n * fact (n + -1) in fact 3";
    for (language, program) in [("--lang=plus", FACT), ("--lang=k", letrec)] {
        let json = run(&["trace", "--frames", "--format=json", language, "-e", program]).json();
        let frames = json["frames"].as_array().expect("a list");
        let kinds: Vec<_> =
            frames.iter().map(|frame| frame["kind"].as_str().expect("a word")).collect();
        assert_eq!(kinds, ["fix", "let", "call", "call", "call", "call"], "{language}");
        assert!(frames[2..].iter().all(|call| call["parent"] == 0));
        assert_eq!(json["closures"].as_array().map(Vec::len), Some(1));
    }
}

#[test]
fn a_long_run_counts_the_frames_that_it_leaves_out() {
    let ran = run(&["trace", "--frames", "-e", &FACT.replace("fact 3", "fact 100")]);
    assert!(ran.out.contains("Not shown: 103 finished frames"), "{ran:?}");
    let ran = run(&["trace", "--at", "9", "-e", FACT]);
    assert!(ran.out.contains("call fact 3, extends E1  ◀ current"), "{ran:?}");
}

#[test]
fn the_prompt_draws_its_own_definitions() {
    let ran = Folder::new()
        .session("fun adder with n = lambda x. x + n\nlet add5 = adder 5\n:trace --frames\n");
    assert!(
        ran.out.contains("D2  add5 ──▶ C2") && ran.out.contains("C2  lambda x. x + n  ──▶ E1"),
        "{ran:?}"
    );
}

#[test]
fn a_programs_text_stays_text_in_each_format() {
    let program = "let a_b = lambda x. x < 1 in $1 a_b";
    let drawn = |view, option, format| run(&[view, option, "--format", format, "-e", program]).out;
    assert!(drawn("trace", "--frames", "svg").contains("x &lt; 1"));
    assert!(
        drawn("trace", "--frames", "latex").contains(r"a\_b")
            && drawn("trace", "--frames", "latex").contains(r"\$1")
    );
    let page = run(&["step", "--env", "--format=html", "-e", "1 // </script><b>"]).out;
    assert_eq!(page.matches("</script>").count(), 2);
}

#[test]
fn a_pipe_gets_every_stop() {
    let ran = run(&["step", "--env", "-e", "let x = 1 in x + true"]);
    ran.fails(1, "needs an integer");
    assert_eq!(ran.out.matches("── step").count(), 5);
    assert!(
        ran.out.contains("── the run fails after step 4") && ran.out.contains("where x = 1"),
        "{ran:?}"
    );

    let json = run(&["step", "--env", "--format=json", "-e", "let x = 1 in x"]).json();
    assert_eq!(
        json["steps"][2],
        json!({ "expr": "x", "frame": 0, "value": "1", "place": "-e:1:14" })
    );
}

#[test]
fn the_new_views_refuse_what_they_cannot_do() {
    run(&["trace", "--frames", "--strategy=name", "-e", "1"]).fails(2, "--strategy");
    run(&["step", "--env", "--strategy=normal", "-e", "1"]).fails(2, "--strategy");
    run(&["trace", "--frames", "--calls", "-e", "1"]).fails(2, "--calls");
    run(&["trace", "--env", "--format=outline", "-e", "1"])
        .fails(2, "`trace --env` has no format outline");
    run(&["trace", "--frames", "--max-steps=50", "-e", "fix x is x"]).fails(5, "limit of 50 steps");
}
